// A text area with line numbers, colours and marks. The area's own text is invisible, and lies
// exactly over a mirror that has them.

import { make, reveal } from "./dom.js";
/** @import { Span } from "./engine.js" */

/** A longer text has no mirror, which would take too long to lay out at each key. */
const LONGEST = 30_000;

const KEYWORDS =
  "and as assert begin do done downto else end exception external for fun function functor if in include lazy let " +
  "match method module mutable object of open private rec sig struct then to try type val when while with";

/** The groups are named for their classes. This is for colour alone, so comments need not nest. */
export const OCAML = new RegExp(
  [
    String.raw`(?<comment>\(\*[^]*?(?:\*\)|$))`,
    String.raw`(?<constant>"(?:[^"\\]|\\[^])*"?|'(?:[^'\\\n]|\\.)'|\b(?:\d[\w.]*|true|false)\b)`,
    String.raw`(?<keyword>λ|\b(?:${KEYWORDS.replaceAll(" ", "|")})\b(?!'))`,
  ].join("|"),
  "g",
);

export class Editor {
  /** @type {Map<string, Span[]>} The places that have each class. */
  marks = new Map();
  /** @type {Map<number, string>} The class of a line, by its number from 1. */
  lines = new Map();

  /**
   * @param {HTMLElement} frame
   * @param {RegExp} tokens
   * @param {() => void} onEdit
   */
  constructor(frame, tokens, onEdit) {
    this.frame = frame;
    this.tokens = tokens;
    this.area = /** @type {HTMLTextAreaElement} */ (frame.querySelector("textarea"));
    this.mirror = /** @type {HTMLElement} */ (frame.querySelector(".mirror"));
    this.area.oninput = () => {
      this.marks.clear();
      this.draw();
      onEdit();
    };
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.marks.clear();
    this.draw();
  }

  /**
   * Gives these places a class, in place of those that had it, and shows the first if the user is elsewhere.
   * @param {string} className
   * @param {Span[]} spans
   */
  mark(className, spans) {
    // An empty place, such as the end of the text, is shown by the character before it.
    const last = this.text.trimEnd().length;
    const widened = (/** @type {number} */ at) => /** @type {Span} */ ([Math.min(at + 1, last) - 1, Math.min(at + 1, last)]);
    this.marks.set(className, spans.map(([start, end]) => (start < Math.min(end, last) ? [start, end] : widened(start))));
    this.draw();
    if (document.activeElement !== this.area) reveal(this.frame, this.mirror.querySelector(`.${className}`));
  }

  draw() {
    const text = this.text;
    this.frame.classList.toggle("plain", text.length > LONGEST);
    if (text.length > LONGEST) return this.mirror.replaceChildren();
    /** @type {string[]} */
    const classes = new Array(text.length).fill("");
    for (const { index, 0: token, groups } of text.matchAll(this.tokens)) {
      const name = Object.keys(groups ?? {}).find((group) => groups?.[group]);
      classes.fill(name ?? "", index, index + token.length);
    }
    for (const [name, spans] of this.marks) {
      for (const [start, end] of spans) {
        for (let at = Math.max(start, 0); at < Math.min(end, text.length); at++) classes[at] += ` ${name}`;
      }
    }
    const lines = document.createDocumentFragment();
    let start = 0;
    text.split("\n").forEach((own, n) => {
      const [line, end] = [lines.appendChild(make("div", this.lines.get(n + 1) ?? "")), start + own.length];
      for (let at = start + 1; at <= end; at++) {
        if (at < end && classes[at] === classes[start]) continue;
        line.append(classes[start] ? make("span", classes[start], text.slice(start, at)) : text.slice(start, at));
        start = at;
      }
      start = end + 1;
    });
    this.mirror.replaceChildren(lines);
  }
}

/**
 * The place in a text of a span of its rewriting, which has the same lines. It is whole lines, if those differ.
 * @param {string} text
 * @param {string} rewritten
 * @param {Span} span
 * @returns {Span}
 */
export function asWritten(text, rewritten, span) {
  const [own, theirs] = [text.split("\n"), rewritten.split("\n")];
  const [start, end] = span.map((offset, isEnd) => {
    const before = rewritten.slice(0, offset).split("\n");
    const n = before.length - 1;
    const column = own[n] === theirs[n] ? before[n].length : isEnd * (own[n]?.length ?? 0);
    return own.slice(0, n).reduce((sum, line) => sum + line.length + 1, column);
  });
  return [start, end];
}
