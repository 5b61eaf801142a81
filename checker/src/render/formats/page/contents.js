// The list of the definitions, with their schemes.

import { about, element } from "./data.js";
import { make, styled } from "./text.js";
/** @import { Derivation } from "./data.js" */

export class Contents {
  pane = element("contents");
  /**
   * The entry for each step that derives a definition.
   * @type {Map<number, HTMLElement>}
   */
  entries = new Map();
  /** @type {HTMLElement | undefined} */
  marked;

  /** @param {(step: number) => void} onChoose */
  constructor(onChoose) {
    this.onChoose = onChoose;
  }

  /** @param {Derivation} derivation */
  show(derivation) {
    const { steps, proofs } = derivation;
    const failing = new Set(steps.filter((step) => step.failed).map((step) => step.proof));
    const listed = steps.flatMap((step, n) => (step.parent < 0 || step.title !== null ? [n] : []));
    this.entries.clear();
    for (const n of listed.sort((a, b) => steps[a].rank - steps[b].rank)) {
      const { parent, proof, title, conclusion } = steps[n];
      const heading = parent < 0 || title === null ? proofs[proof].heading : title;
      const className = parent >= 0 ? "inner" : failing.has(proof) ? "failed" : "";
      const entry = styled("button", className, derivation.runs(derivation.plain(heading) ? [heading] : conclusion));
      entry.title = entry.textContent;
      entry.tabIndex = -1;
      entry.onclick = () => this.onChoose(n);
      this.entries.set(n, entry);
    }
    this.pane.replaceChildren(make("h2", "", "Definitions"));
    if (about.project) {
      const up = make("a", "", "← All the units");
      up.setAttribute("href", about.project);
      this.pane.prepend(up);
    }
    for (const entry of this.entries.values()) this.pane.append(entry);
  }

  /**
   * The step of the definition this many entries after the marked one, or -1.
   * @param {number} distance
   */
  after(distance) {
    const all = [...this.entries];
    return all[all.findIndex(([, entry]) => entry === this.marked) + distance]?.[0] ?? -1;
  }

  /**
   * Marks the definition that a step is in. Only that entry is a stop for Tab.
   * @param {Derivation} derivation
   * @param {number} step
   */
  mark(derivation, step) {
    let below = step;
    while (below >= 0 && !this.entries.has(below)) below = derivation.steps[below].parent;
    const entry = this.entries.get(below);
    if (!entry || entry === this.marked) return;
    if (this.marked) [this.marked.ariaCurrent, this.marked.tabIndex] = [null, -1];
    [this.marked, entry.ariaCurrent, entry.tabIndex] = [entry, "true", 0];
    entry.scrollIntoView({ block: "nearest" });
  }
}
