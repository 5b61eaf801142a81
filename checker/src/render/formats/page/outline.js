// A proof as an outline: a step on each line, with its premises indented below it. Only the lines
// around the chosen step are elements.

import { element } from "./data.js";
import { folds, ruleName } from "./layout.js";
import { make, styled } from "./text.js";
/** @import { Derivation } from "./data.js" */

/** The lines that are elements at one time, and those that a proof first has unfolded. */
const [WINDOW, FIRST_LINES] = [300, 120];

export class Outline {
  frame = element("outline");
  /** @type {{step: number, level: number}[]} */
  lines = [];
  /** The first line that is an element. */
  start = 0;
  /** @type {Set<number>} */
  hits = new Set();
  chosen = -1;
  /** @type {Uint8Array} */
  open = new Uint8Array();

  /**
   * @param {Derivation} derivation
   * @param {(step: number, toggle: boolean) => void} onChoose
   */
  constructor(derivation, onChoose) {
    this.derivation = derivation;
    this.frame.onclick = ({ target, detail }) => {
      if (!(target instanceof Element)) return;
      const step = target.closest("[data-step]")?.getAttribute("data-step");
      const toggles = target.closest(detail === 2 ? ".judgement" : ".twist, .more") !== null;
      if (step) onChoose(Number(step), toggles);
    };
  }

  /**
   * Unfolds a proof level by level, as far as its lines are few.
   * @param {Derivation} derivation
   * @param {number} root
   * @param {Uint8Array} open
   */
  unfoldToFit(derivation, root, open) {
    const queue = [root];
    for (const step of queue) {
      if (step !== root && queue.length + derivation.steps[step].count > FIRST_LINES) continue;
      open[step] = 1;
      for (const premise of derivation.premises(step)) queue.push(premise);
    }
  }

  /**
   * @param {Derivation} derivation
   * @param {Uint8Array} open
   * @param {number} chosen
   */
  show(derivation, open, chosen) {
    [this.derivation, this.open, this.chosen, this.lines] = [derivation, open, chosen, []];
    const pending = [{ step: derivation.proofs[derivation.steps[chosen].proof].root, level: 0 }];
    for (let line = pending.pop(); line; line = pending.pop()) {
      this.lines.push(line);
      if (!open[line.step]) continue;
      for (const step of derivation.premises(line.step).reverse()) pending.push({ step, level: line.level + 1 });
    }
    this.redraw();
  }

  /** @param {number} step */
  has(step) {
    return this.lines.some((line) => line.step === step);
  }

  /**
   * The step this many lines below the chosen one, or the nearest to that.
   * @param {number} distance
   */
  below(distance) {
    return this.lines[Math.min(Math.max(this.place() + distance, 0), this.lines.length - 1)].step;
  }

  place() {
    return this.lines.findIndex((line) => line.step === this.chosen);
  }

  isInWindow() {
    const place = this.place() - this.start;
    return 0 <= place && place < WINDOW;
  }

  redraw() {
    if (!this.isInWindow() || this.lines.length <= WINDOW) {
      this.start = Math.max(0, Math.min(this.place() - WINDOW / 2, this.lines.length - WINDOW));
    }
    const [shown, top] = [this.lines.slice(this.start, this.start + WINDOW), this.frame.scrollTop];
    const levels = shown.map((line) => line.level);
    const least = Math.min(...levels);
    // However deep the lines are, their indentation leaves most of the width to their text.
    this.frame.style.setProperty("--levels", String(Math.max(...levels) - least || 1));
    /** @type {(count: number, where: string, line: number) => HTMLElement[]} */
    const beyond = (count, where, line) => {
      if (count <= 0) return [];
      const made = make("div", "beyond", `${count} more lines ${where}`);
      made.dataset.step = String(this.lines[line].step);
      return [made];
    };
    const end = this.start + shown.length;
    this.frame.replaceChildren(
      ...beyond(this.start, "above", this.start - 1),
      ...shown.map(({ step, level }) => this.line(step, level, level - least)),
      ...beyond(this.lines.length - end, "below", end),
    );
    this.frame.scrollTop = top;
    this.select();
  }

  select() {
    this.frame.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", "false");
    const line = document.getElementById(`line-${this.chosen}`);
    line?.setAttribute("aria-selected", "true");
    this.frame.setAttribute("aria-activedescendant", `line-${this.chosen}`);
    return line;
  }

  /** Brings the chosen step into sight. */
  follow() {
    if (!this.isInWindow()) this.redraw();
    this.select()?.scrollIntoView({ block: "nearest" });
  }

  /** The same, for a proof that has just been opened. */
  fit() {
    this.follow();
    this.select()?.scrollIntoView({ block: "center" });
  }

  /** @type {(n: number, level: number, indent: number) => HTMLElement} */
  line(n, level, indent) {
    const { derivation } = this;
    const step = derivation.steps[n];
    const folded = folds(step) && !this.open[n];
    const words = make("div", "words", styled("span", "judgement", derivation.runs(step.conclusion)), " ");
    words.append(styled("span", "rule", ruleName(step)));
    for (const text of step.conditions) words.append(" ", styled("span", "condition", derivation.runs([text])));
    if (folded) words.append(" ", make("span", "more", `+ ${step.size - 1}`));
    if (step.elided) words.append(" ", styled("span", "condition", [["s", "⋮"]]));
    const made = make("div", "line", make("span", "twist", folds(step) ? (folded ? "▸" : "▾") : ""), words);
    made.classList.toggle("failed", step.failed);
    made.classList.toggle("hit", this.hits.has(n));
    made.style.setProperty("--level", String(indent));
    made.id = `line-${n}`;
    made.dataset.step = String(n);
    made.role = "treeitem";
    made.ariaLevel = String(level + 1);
    if (folds(step)) made.ariaExpanded = String(!folded);
    return made;
  }
}
