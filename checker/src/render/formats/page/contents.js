// The list of the definitions, with their schemes.

import { about, element } from "./data.js";
import { make, styled } from "./text.js";
/** @import { Derivation } from "./data.js" */

export class Contents {
  pane = element("contents");
  /** @type {HTMLElement[]} */
  entries = [];
  /** @type {HTMLElement | undefined} */
  marked;

  /** @param {(proof: number) => void} onChoose */
  constructor(onChoose) {
    this.onChoose = onChoose;
  }

  /** @param {Derivation} derivation */
  show(derivation) {
    const failing = new Set(derivation.steps.filter((step) => step.failed).map((step) => step.proof));
    this.entries = derivation.proofs.map(({ heading, root }, proof) => {
      const words = derivation.plain(heading) ? [heading] : derivation.steps[root].conclusion;
      const entry = styled("button", failing.has(proof) ? "failed" : "", derivation.runs(words));
      entry.title = entry.textContent;
      entry.tabIndex = -1;
      entry.onclick = () => this.onChoose(proof);
      return entry;
    });
    this.pane.replaceChildren(make("h2", "", "Definitions"));
    if (about.project) {
      const up = make("a", "", "← All the units");
      up.setAttribute("href", about.project);
      this.pane.prepend(up);
    }
    for (const entry of this.entries) this.pane.append(entry);
  }

  /**
   * Only the marked entry is a stop for Tab.
   * @param {number} proof
   */
  mark(proof) {
    if (this.marked === this.entries[proof]) return;
    if (this.marked) [this.marked.ariaCurrent, this.marked.tabIndex] = [null, -1];
    this.marked = this.entries[proof];
    [this.marked.ariaCurrent, this.marked.tabIndex] = ["true", 0];
    this.marked.scrollIntoView({ block: "nearest" });
  }
}
