// The explorer that `tycert render` writes, in a sandboxed frame. Its end of the messages is `host.js`.

import { make } from "./dom.js";
/** @import { Span } from "./engine.js" */

/** A frame that can run its own script, and reach nothing else. */
export function sandbox(/** @type {string} */ html) {
  const frame = make("iframe", "");
  frame.title = "The derivation";
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = html;
  return frame;
}

export class Explorer {
  /** @type {{view?: string, layout?: string}} What the user has chosen, for the next frame to keep. */
  preferences = {};
  /** @type {HTMLIFrameElement | undefined} */
  frame;

  /**
   * @param {HTMLElement} pane
   * @param {(span: Span | null) => void} onChoose
   * @param {() => void} onDrag Is told when a file is dragged over the frame, which hides that from the page.
   */
  constructor(pane, onChoose, onDrag) {
    this.pane = pane;
    addEventListener("message", ({ source, data }) => {
      if (source !== this.frame?.contentWindow) return;
      const { span, dragging, ...preferences } = data;
      if (dragging) onDrag();
      if (span !== undefined) onChoose(span);
      Object.assign(this.preferences, preferences);
    });
  }

  /**
   * Shows a page, open at the definition that is being edited. The last stays in sight until that is drawn.
   * @param {string} html
   * @param {number | null} caret
   */
  show(html, caret) {
    if (this.frame?.srcdoc === html) return;
    this.pane.querySelector(".loading")?.remove();
    const frame = (this.frame = sandbox(html));
    frame.name = JSON.stringify({ caret, ...this.preferences });
    frame.className = "loading";
    frame.onload = () => {
      while (frame.previousSibling) frame.previousSibling.remove();
      frame.className = "";
    };
    this.pane.append(frame);
  }

  /** Chooses the step for a piece of the source. */
  select(/** @type {Span} */ span) {
    this.frame?.contentWindow?.postMessage(span, "*");
  }
}
