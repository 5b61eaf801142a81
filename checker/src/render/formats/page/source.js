// The source beside the tree. It is set in chunks, so that the browser lays out only those
// in sight, and a highlight changes only those that it touches.

import { element } from "./data.js";
import { make } from "./text.js";

/** The characters after which a chunk ends with its line, and those after which it just ends. */
const [CHUNK, LONGEST_CHUNK] = [2000, 6000];

export class Source {
  pane = element("source");
  /** @type {{start: number, end: number, view: HTMLElement, marked: boolean}[]} */
  chunks = [];

  /**
   * @param {string | null} source
   * @param {(start: number, end: number) => void} onChoose
   */
  constructor(source, onChoose) {
    // What could hide or reorder text is shown, by a character of the same length.
    this.text = (source ?? "").replace(/(?![\n\t\r])(?=[\0-\uffff])[\p{Cc}\p{Cf}]/gu, "\ufffd");
    this.pane.hidden = !source;
    for (let start = 0; start < this.text.length; ) {
      const rest = this.text.slice(start, start + LONGEST_CHUNK);
      const text = rest.slice(0, rest.indexOf("\n", CHUNK) + 1 || undefined);
      const view = this.pane.appendChild(make("div", "", text));
      const lines = Math.max(text.split("\n").length, text.length / 60);
      view.style.containIntrinsicHeight = `auto ${18 * lines}px`;
      this.chunks.push({ start, end: start + text.length, view, marked: false });
      start += text.length;
    }
    this.pane.onclick = () => {
      const selection = getSelection();
      if (!selection?.rangeCount) return;
      const range = selection.getRangeAt(0);
      const start = this.offset(range.startContainer, range.startOffset);
      const end = this.offset(range.endContainer, range.endOffset);
      if (start >= 0 && end >= 0) onChoose(start, end);
    };
  }

  /**
   * The offset in the source of a place in the document, or -1.
   * @param {Node} node
   * @param {number} offset
   */
  offset(node, offset) {
    const chunk = this.chunks.find(({ view }) => view.contains(node));
    if (!chunk) return -1;
    const before = new Range();
    before.setStart(chunk.view, 0);
    before.setEnd(node, offset);
    return chunk.start + before.toString().length;
  }

  /** @param {[start: number, end: number] | null} span */
  highlight(span) {
    const [from, to] = span ?? [0, 0];
    for (const chunk of this.chunks) {
      const [start, end] = [Math.max(from, chunk.start), Math.min(to, chunk.end)];
      if (start < end) {
        const mark = make("mark", "", this.text.slice(start, end));
        chunk.view.replaceChildren(this.text.slice(chunk.start, start), mark, this.text.slice(end, chunk.end));
      } else if (chunk.marked) {
        chunk.view.replaceChildren(this.text.slice(chunk.start, chunk.end));
      }
      chunk.marked = start < end;
    }
    const first = this.pane.querySelector("mark")?.getClientRects()[0];
    const { top, bottom, height } = this.pane.getBoundingClientRect();
    if (first && (first.top < top || first.bottom > bottom)) this.pane.scrollTop += first.top - top - height / 3;
  }
}
