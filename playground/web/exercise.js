// A derivation to fill in: a form with a box for each blank, or the same as text. Either gives
// an answer as `tycert grade` reads it.

import { element, make, prose } from "./dom.js";
import { Editor } from "./editor.js";
/** @import { Grade } from "./engine.js" */

/** A `?` that is a word of its own. If it is in a string, an empty box gives it back. */
const BLANK = /(?<=^|\s)\?(?=$|[\s,;])/;

const TOKENS = /(?<comment>^#.*)|(?<keyword>\bby\b|⊢)|(?<blank>\?)/gm;

const HINTS = {
  type: "Write types as in OCaml, such as `'a -> 'a list`, and schemes as `forall 'a. 'a -> 'a`.",
  rule: "The main rules are `Const`, `Var`, `Abs`, `App` and `Let`. DM has `Taut`, `Inst` and `Gen` in place of `Var`.",
};

/** Keeps `by` on the line of its rule. */
const unbroken = (/** @type {string} */ piece) => piece.replace(/ {2}by (?=\S*$)/, "by\u00a0");

const SIGNS = { right: "✓", wrong: "✗", blank: "", "not-judged": "" };

/**
 * What a line has between these pieces, or null if it is not made of them.
 * @param {string[]} pieces
 * @param {string} line
 */
function between([first, ...others], line) {
  if (!line.startsWith(first)) return null;
  let at = first.length;
  const fills = [];
  for (const [n, piece] of others.entries()) {
    const end = n === others.length - 1 ? line.length - piece.length : line.indexOf(piece, at);
    if (end < at || !line.startsWith(piece, end)) return null;
    fills.push(line.slice(at, end));
    at = end + piece.length;
  }
  return at === line.length ? fills : null;
}

export class Exercise {
  outline = "";
  /** @type {Map<string, string>} The answer to each outline so far, so that a change of program loses none. */
  answers = new Map();
  form = element("form");

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.onEdit = onEdit;
    this.editor = new Editor(element("free"), TOKENS, () => this.edited(this.editor.text));
    element("as-text").onclick = () => {
      const wantsForm = this.form.hidden;
      this.lay(!wantsForm);
      if (wantsForm && this.form.hidden) this.say("", "Only an answer with the lines of the exercise fits its form.");
      else onEdit();
    };
    element("restart").onclick = () => {
      if (this.answer !== this.outline && !confirm("Clear your answer?")) return;
      this.answers.delete(this.outline);
      this.lay(false);
      onEdit();
    };
  }

  get answer() {
    return this.answers.get(this.outline) ?? this.outline;
  }

  /**
   * @param {string} outline
   * @param {string} answer The one to start from, if any.
   */
  show(outline, answer) {
    if (outline === this.outline && !answer) return;
    this.outline = outline;
    if (answer) this.answers.set(outline, answer);
    this.lay(false);
  }

  edited(/** @type {string} */ answer) {
    this.answers.set(this.outline, answer);
    this.onEdit();
  }

  /** Shows the answer as a form, unless it does not fit that or text is wanted. */
  lay(/** @type {boolean} */ asText) {
    const [pieces, lines] = [this.outline.split("\n").map((line) => line.split(BLANK)), this.answer.split("\n")];
    const fills = pieces.map((own, n) => between(own, lines[n] ?? ""));
    const isForm = !asText && lines.length === pieces.length && !fills.includes(null);
    [this.form.hidden, this.editor.frame.hidden, element("as-text").ariaPressed] = [!isForm, isForm, String(!isForm)];
    this.editor.text = this.answer;
    this.form.replaceChildren(...(isForm ? pieces.map((own, n) => this.row(own, fills[n] ?? [], n + 1)) : []));
  }

  /**
   * @param {string[]} pieces
   * @param {string[]} fills
   * @param {number} number
   */
  row([first, ...others], fills, number) {
    const words = make("div", first.startsWith("#") ? "words comment" : "words", unbroken(first.trimStart()));
    words.style.setProperty("--indent", String(first.length - first.trimStart().length));
    const boxes = others.map((piece, n) => {
      const box = make("input", "");
      const sort = [first, ...others][n].endsWith(" by ") ? "rule" : "type";
      Object.assign(box, { value: fills[n] === "?" ? "" : fills[n], placeholder: sort, spellcheck: false, autocapitalize: "off" });
      box.ariaLabel = `Line ${number}, ${sort}${others.length > 1 ? ` ${n + 1}` : ""}`;
      box.setAttribute("aria-describedby", `reason-${number}`);
      words.append(box, unbroken(piece));
      return box;
    });
    const fit = () => boxes.forEach((box) => (box.style.width = `${Math.max(box.value.length + 2, 9)}ch`));
    fit();
    words.oninput = () => {
      fit();
      const line = first + boxes.map((box, n) => (box.value.trim() || "?") + others[n]).join("");
      this.edited(this.answer.split("\n").with(number - 1, line).join("\n"));
    };
    const reason = make("p", "reason");
    reason.id = `reason-${number}`;
    return make("div", "row", make("span", "number", first || others.length ? String(number) : ""), make("span", "sign"), words, reason);
  }

  /** @param {Grade} report */
  mark({ grade, line, reason, notes, lines }) {
    const marks = new Map(lines.map((own) => [own.line, own]));
    [...this.form.children].forEach((row, n) => {
      const own = marks.get(n + 1);
      row.className = `row ${own?.mark ?? ""}`;
      row.querySelector(".sign")?.replaceChildren(SIGNS[own?.mark ?? "blank"]);
      row.querySelector(".reason")?.replaceChildren(...prose(own?.reason ?? ""));
    });
    this.editor.lines = new Map(lines.map((own) => [own.line, own.mark]));
    this.editor.draw();
    const hints = [/: \?/.test(this.outline) ? HINTS.type : [], /by \?/.test(this.outline) ? HINTS.rule : []].flat();
    const words = {
      right: "✓ The kernel accepts your derivation.",
      wrong: `✗ Line ${line} is wrong${this.form.hidden ? `: ${reason}` : "."}`,
      unfinished: ["A step is marked once it and its premises are filled in.", ...hints].join(" "),
      declined: `${line ? `Line ${line}` : "This"} cannot be judged: ${reason}`,
    };
    this.say(grade, [words[grade], ...notes].join("\n"));
  }

  /** @type {(className: string, words: string) => void} */
  say(className, words) {
    element("grade").className = className;
    element("grade").replaceChildren(...prose(words));
  }
}
