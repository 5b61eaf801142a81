// Files in and out: those that are dropped or chosen, and downloads.

import { element, find } from "./dom.js";
import { Failure, ask } from "./engine.js";
import { sandbox } from "./explorer.js";

const LARGEST = 64 << 20;

/** @type {Record<string, [name: string, type: string]>} */
const DOWNLOADS = {
  certificate: ["certificate.json", "application/json"],
  svg: ["derivation.svg", "image/svg+xml"],
  latex: ["derivation.tex", "application/x-tex"],
  typst: ["derivation.typ", "text/plain"],
};

/** @type {Record<string, string>} */
const VERDICTS = {
  certified: "✓ The kernel accepts this certificate",
  rejected: "✗ The kernel rejects this certificate",
  declined: "This certificate is past a limit, so it has no verdict",
};

/**
 * @param {string} format
 * @param {Record<string, string>} program
 */
export async function download(format, program) {
  const { content } = await ask(`download ${format}`, "download", { ...program, format });
  const [[name, type], link] = [DOWNLOADS[format], document.createElement("a")];
  [link.href, link.download] = [URL.createObjectURL(new Blob([content], { type })), name];
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Shows the verdict on a certificate, or gives the text of a program.
 * @param {File} file
 */
export async function read(file) {
  if (file.size > LARGEST) throw new Failure(`${file.name} is too large for the page, which takes ${LARGEST >> 20} MB.`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Failure(`${file.name} cannot be read.`);
  });
  const reply = await ask("file", "open", { name: file.name }, new Uint8Array(bytes));
  if ("source" in reply) return reply.source;
  const dialog = find("certificate", HTMLDialogElement);
  [element("verdict").textContent, element("verdict").className] = [VERDICTS[reply.status], reply.status];
  element("statement").textContent = reply.report;
  dialog.showModal();
  element("picture").replaceChildren(reply.html ? sandbox(reply.html) : "");
  element("close").onclick = () => dialog.close();
  dialog.onclose = () => element("picture").replaceChildren();
  return null;
}

/** Covers the page and its frames, so that a file can be dropped anywhere. */
export function awaitDrop() {
  element("drop").hidden = false;
}

/** @param {(file: File) => void} onFile */
export function listenForFiles(onFile) {
  const [cover, chooser] = [element("drop"), find("file", HTMLInputElement)];
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragenter", (event) => hasFiles(event) && awaitDrop());
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  cover.ondragleave = cover.onpointermove = () => (cover.hidden = true);
  addEventListener("drop", (event) => {
    cover.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    onFile(file);
  });
  element("open").onclick = () => chooser.click();
  chooser.onchange = () => {
    if (chooser.files?.length) onFile(chooser.files[0]);
    chooser.value = "";
  };
}
