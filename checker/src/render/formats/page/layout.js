// Where the unfolded steps of a proof stand. It is the arithmetic of sheet/geometry.rs, with
// no recursion and no elements, so its cost does not depend on what is folded.

import { measure } from "./text.js";
/** @import { Derivation, Step } from "./data.js" */
/** @import { Runs } from "./text.js" */

/** In pixels: a level of the tree, the room between premises, and that before a rule's name. */
export const LEVEL = 28;
const GAP = 26;
export const BESIDE = 5;

/**
 * Something that stands above a bar. `left` and `right` are the ends of its conclusion, from
 * its own left end, `x`.
 * @typedef {{x: number, width: number, left: number, right: number}} Extent
 * @typedef {Extent & {className: string, runs: Runs}} Remark
 * @typedef {Extent & {step: number, level: number, bar: number, span: number, folded: boolean,
 *   premises: Box[], remarks: Remark[]}} Box
 */

/**
 * Whether a step has a derivation that can be folded away.
 * @param {Step} step
 */
export function folds(step) {
  return step.count > 0;
}

/**
 * @param {Step} step
 * @returns {Runs}
 */
export function ruleName(step) {
  return [["l", step.elided ? "" : step.rule.toUpperCase() + (step.failed ? " ✗ fails" : step.unchecked ? " ? not judged" : "")]];
}

export class Layout {
  /** @param {Derivation} derivation */
  constructor(derivation) {
    this.derivation = derivation;
    /** The width of each text, once it is known. */
    this.widths = new Float32Array(derivation.texts.length).fill(-1);
  }

  /**
   * The boxes of a proof, level by level from its root.
   * @param {number} root
   * @param {Uint8Array} open Which steps are unfolded.
   */
  boxes(root, open) {
    /** @type {(step: number, level: number) => Box} */
    const box = (step, level) => ({
      step, level, x: 0, width: 0, left: 0, right: 0, bar: 0, span: 0, premises: [], remarks: [],
      folded: folds(this.derivation.steps[step]) && !open[step],
    });
    const boxes = [box(root, 0)];
    for (const below of boxes) {
      if (below.folded) continue;
      below.premises = this.derivation.premises(below.step).map((n) => box(n, below.level + 1));
      for (const premise of below.premises) boxes.push(premise);
    }
    for (let n = boxes.length - 1; n >= 0; n--) this.arrange(boxes[n]);
    for (const below of boxes) {
      for (const above of [below.premises, below.remarks].flat()) above.x += below.x;
    }
    return boxes;
  }

  /**
   * Measures a box, and places what stands above its bar from its own left end.
   * @param {Box} box
   */
  arrange(box) {
    const step = this.derivation.steps[box.step];
    box.remarks = this.remarks(step, box.folded);
    /** @type {Extent[]} */
    const row = [...box.premises, ...box.remarks];
    let end = 0;
    for (const above of row) {
      above.x = end;
      end += above.width + GAP;
    }
    const last = row.at(-1);
    const [left, right] = last ? [row[0].left, last.x + last.right] : [0, 0];
    const own = step.conclusion.reduce((sum, text) => sum + this.width(text), 0);
    box.span = Math.max(own, right - left);
    const overhang = (box.span - (right - left)) / 2;
    const shift = Math.max(0, overhang - left);
    for (const above of row) above.x += shift;
    box.bar = shift + left - overhang;
    box.left = box.bar + (box.span - own) / 2;
    box.right = box.left + own;
    box.width = Math.max(shift + end - GAP, box.bar + box.span + BESIDE + measure(ruleName(step)));
  }

  /**
   * @param {Step} step
   * @param {boolean} folded
   */
  remarks(step, folded) {
    /** @type {(className: string, runs: Runs) => Remark} */
    const remark = (className, runs) => {
      const width = measure(runs);
      return { className, runs, x: 0, width, left: 0, right: width };
    };
    const hidden = step.size - 1;
    if (folded) return [remark("more", [["l", `+ ${hidden} step${hidden > 1 ? "s" : ""}`]])];
    if (step.elided) return [remark("condition", [["s", "⋮"]])];
    return step.conditions.map((text) => remark("condition", this.derivation.runs([text])));
  }

  /** @param {number} text */
  width(text) {
    if (this.widths[text] < 0) this.widths[text] = measure(this.derivation.runs([text]));
    return this.widths[text];
  }
}
