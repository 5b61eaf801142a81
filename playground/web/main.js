// The page's state is in its controls, and mirrored in its address. Each change asks for the types,
// and then for what the open tab shows.

import { addressed, complete, remember } from "./address.js";
import { element, find, offer, prose } from "./dom.js";
import { Editor, OCAML, asWritten } from "./editor.js";
import { Failure, Outdated, abandon, ask } from "./engine.js";
import { EXAMPLES } from "./examples.js";
import { Exercise } from "./exercise.js";
import { Explorer } from "./explorer.js";
import { awaitDrop, download, listenForFiles, read } from "./files.js";
import { Stepper } from "./stepper.js";
/** @import { State } from "./address.js" */
/** @import { Span, Status, Types } from "./engine.js" */

/** How long typing must pause before the page answers, in milliseconds. */
const PAUSE = 120;

const TABS = ["derivation", "inference", "exercise"];

/** @type {Record<string, [value: string, label: string][]>} The first is the one that inference writes. */
const SYSTEMS = {
  ml: [["", "DM'"], ["dm", "DM"]],
  hmx: [["", "HM(X)"], ["ground", "B(T)"]],
};

/** @type {Partial<Record<Status, string>>} */
const HEADLINES = {
  certified: "✓ Well typed, and checked by the kernel",
  syntax: "✗ Syntax error",
  type: "✗ Type error",
  unsupported: "Not supported, though it may well be right",
  declined: "No answer",
};

const [calculus, system, def, blanks, examples] = ["calculus", "system", "def", "blanks", "examples"].map((id) =>
  find(id, HTMLSelectElement),
);
const subtypes = find("subtypes", HTMLInputElement);

let tab = TABS[0];
/** The answer that the address came with, until its exercise is shown. */
let linkedAnswer = "";
/** @type {string | null} The program as OCaml, if it is in another notation. */
let rewritten = null;
let [pause, toastTimer] = [0, 0];

const editor = new Editor(element("editor"), OCAML, () => soon(update));
const explorer = new Explorer(element("derivation"), highlight, awaitDrop);
const stepper = new Stepper(highlight);
const exercise = new Exercise(() => soon(regrade));

/** What a reply depends on. */
function program() {
  return { code: editor.text, calculus: calculus.value, system: system.value, subtypes: subtypes.value, def: def.value };
}

/** @returns {State} */
function state() {
  const answer = linkedAnswer || (tab === "exercise" && exercise.answer !== exercise.outline ? exercise.answer : "");
  return { ...program(), tab, blanks: blanks.value, answer };
}

/** Sets the controls. A value that one does not offer becomes its first. */
function load(/** @type {State} */ wanted) {
  editor.text = wanted.code;
  subtypes.value = wanted.subtypes;
  for (const [list, value] of /** @type {const} */ ([[calculus, wanted.calculus], [blanks, wanted.blanks]])) {
    list.selectedIndex = Math.max(0, [...list.options].findIndex((option) => option.value === value));
  }
  offerSystems(wanted.system);
  offerDefinitions(wanted.def ? [wanted.def] : [], wanted.def);
  [linkedAnswer, stepper.at] = [wanted.answer, 0];
  setTab(TABS.includes(wanted.tab) ? wanted.tab : TABS[0]);
}

/** Loads another program. Back returns to the present one. */
function replace(/** @type {Partial<State>} */ wanted) {
  remember(state());
  remember(complete(wanted), true);
  load(complete(wanted));
}

function offerSystems(value = system.value) {
  offer(system, SYSTEMS[calculus.value] ?? SYSTEMS.ml, value);
  element("order").hidden = calculus.value !== "hmx";
}

function offerDefinitions(/** @type {string[]} */ names, value = def.value) {
  const choices = [...new Set(names)].map((name) => /** @type {[string, string]} */ ([name, name]));
  offer(def, [["", "All definitions"], ...choices], value);
  def.hidden = choices.length < 2 && !def.value;
}

function setTab(/** @type {string} */ wanted) {
  tab = document.body.dataset.tab = wanted;
  for (const name of TABS) {
    Object.assign(element(`tab-${name}`), { ariaSelected: String(name === tab), tabIndex: name === tab ? 0 : -1 });
  }
  showPane(null);
  highlight(null);
  update();
}

/** Shows the pane of the open tab, or why it has nothing to show. */
function showPane(/** @type {string | null} */ absence) {
  for (const name of TABS) element(name).hidden = name !== tab || absence !== null;
  [element("absent").hidden, element("absent").textContent] = [absence === null, absence];
}

/** @type {(span: Span) => Span} */
const written = (span) => (rewritten === null ? span : asWritten(editor.text, rewritten, span));

/** @param {Span | null} span */
function highlight(span) {
  editor.mark("chosen", span ? [written(span)] : []);
}

/** Does something once typing pauses. What is being worked out is out of date at once. */
function soon(/** @type {() => void} */ action) {
  if (action === update) ["program", "grade"].forEach(abandon);
  document.body.ariaBusy = "true";
  clearTimeout(pause);
  pause = setTimeout(action, PAUSE);
}

/** @type {(className: string, headline: string, report: string) => void} */
function setStatus(className, headline, report) {
  element("program").dataset.status = className;
  element("status").textContent = headline;
  // A signature is code, and an error is sentences.
  element("report").replaceChildren(...(className === "certified" ? [report] : prose(report)));
}

async function update() {
  clearTimeout(pause);
  document.body.ariaBusy = "true";
  abandon("grade");
  const slow = setTimeout(() => (document.body.dataset.slow = ""), 500);
  /** @type {Types | undefined} */
  let types;
  try {
    types = await ask("program", "types", program());
    showTypes(types);
    await fillPane(types);
  } catch (error) {
    if (error instanceof Outdated) return;
    if (!(error instanceof Failure)) throw error;
    if (!types) setStatus("declined", "No answer", error.message);
    showPane(types ? error.message : "There is nothing to show.");
  } finally {
    clearTimeout(slow);
    delete document.body.dataset.slow;
  }
  remember(state());
  document.body.ariaBusy = "false";
}

/** @param {Types} types */
function showTypes({ status, report, notes, errors, warnings, definitions, ...rest }) {
  rewritten = rest.rewritten;
  const headline = editor.text.trim() ? HEADLINES[status] : "Type an expression, or choose an example";
  setStatus(editor.text.trim() ? status : "", headline ?? "", [report, ...notes.map((note) => `note: ${note}`)].join("\n"));
  editor.mark("warning", warnings.map(written));
  editor.mark("error", errors.map(written));
  if (definitions) offerDefinitions(definitions);
}

/** @param {Types} types */
async function fillPane({ status }) {
  // While a phrase is half typed, the last picture stays, and is dimmed.
  const isStale = status === "syntax" && !element(tab).hidden && element(tab).dataset.filled !== undefined;
  element(tab).inert = isStale;
  if (isStale) return;
  if (status === "syntax" || !editor.text.trim()) throw new Failure("There is no program yet.");
  if (tab === "derivation") {
    const { html } = await ask("program", "explorer", program());
    showPane(null);
    explorer.show(html, document.activeElement === editor.area ? editor.area.selectionStart : null);
  } else if (tab === "inference") {
    const run = await ask("program", "steps", program());
    if (run.steps.length === 0) throw new Failure("Inference has no step to take here.");
    showPane(null);
    stepper.show(run);
  } else {
    const { outline } = await ask("program", "exercise", { ...program(), blanks: blanks.value });
    showPane(null);
    exercise.show(outline, linkedAnswer);
    linkedAnswer = "";
    await grade();
  }
  element(tab).dataset.filled = "";
}

async function grade() {
  remember(state());
  try {
    exercise.mark(await ask("grade", "grade", { ...program(), answer: exercise.answer }));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    exercise.mark({ grade: "declined", line: null, reason: error.message, notes: [], lines: [] });
  }
}

/** Marks an answer that has been edited. */
function regrade() {
  attempt(grade().then(() => (document.body.ariaBusy = "false")));
}

function toast(/** @type {string} */ words) {
  [element("toast").hidden, element("toast").textContent] = [false, words];
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element("toast").hidden = true), 2000 + 60 * Math.min(words.length, 200));
}

/** Says why something that the user asked for fails. */
function attempt(/** @type {Promise<unknown>} */ action) {
  action.catch((error) => {
    if (error instanceof Failure) toast(error.message);
    else if (!(error instanceof Outdated)) throw error;
  });
}

async function share() {
  if (!remember(state())) return toast("This program is too long for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied. It holds the program, and all your choices.");
  } catch {
    toast("Copy the link from the address bar. It holds the program, and all your choices.");
  }
}

function listen() {
  EXAMPLES.forEach(([title], n) => examples.add(new Option(title, String(n))));
  examples.onchange = () => examples.value && replace(EXAMPLES[Number(examples.value)][1]);
  editor.area.addEventListener("input", () => (examples.value = ""));
  calculus.onchange = () => (offerSystems(), update());
  system.onchange = blanks.onchange = update;
  def.onchange = () => ((stepper.at = 0), update());
  subtypes.oninput = () => soon(update);
  editor.area.onclick = editor.area.onselect = () => {
    if (rewritten !== null || element(tab).inert || document.body.ariaBusy === "true") return;
    ({ derivation: explorer, inference: stepper })[tab]?.select([editor.area.selectionStart, editor.area.selectionEnd]);
  };
  for (const name of TABS) element(`tab-${name}`).onclick = () => setTab(name);
  element("tabs").onkeydown = ({ key }) => {
    const move = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[key];
    if (!move) return;
    setTab(TABS[(TABS.indexOf(tab) + move) % TABS.length]);
    element(`tab-${tab}`).focus();
  };

  const menu = find("downloads", HTMLDetailsElement);
  const closeMenu = () => ((menu.open = false), menu.querySelector("summary")?.focus());
  for (const button of menu.querySelectorAll("button")) {
    button.onclick = () => (closeMenu(), attempt(download(button.value, program())));
  }
  menu.onkeydown = ({ key }) => key === "Escape" && closeMenu();
  addEventListener("pointerdown", ({ target }) => (menu.open &&= target instanceof Node && menu.contains(target)));
  addEventListener("blur", () => (menu.open = false));
  element("share").onclick = share;
  listenForFiles((file) => attempt(read(file).then((code) => code !== null && replace({ code, calculus: calculus.value }))));
  addEventListener("hashchange", () => ((examples.value = ""), loadAddress()));
}

function loadAddress() {
  load(addressed() ?? complete(EXAMPLES[0][1]));
}

setStatus("", "Loading…", "");
listen();
loadAddress();
