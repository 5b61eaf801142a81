// How the type was found, one step at a time.

import { element, find, make, prose, reveal } from "./dom.js";
/** @import { Replies, Span, Step } from "./engine.js" */

/** How many steps are listed on each side of the present one. */
const AROUND = 60;

/** @type {Record<string, number | undefined>} */
const MOVES = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

/** A formula, with its type variables picked out. */
function formula(/** @type {string} */ text) {
  return make("code", "", ...text.split(/('t\d+\b)/).map((part, n) => (n % 2 ? make("var", "", part) : part)));
}

export class Stepper {
  /** @type {Replies["steps"]} */
  run = { steps: [], clash: [], cut: false };
  at = 0;
  list = element("steps");
  slider = find("slider", HTMLInputElement);

  /** @param {(span: Span | null) => void} onStep */
  constructor(onStep) {
    this.onStep = onStep;
    element("back").onclick = () => this.go(this.at - 1);
    element("next").onclick = () => this.go(this.at + 1);
    this.slider.oninput = () => this.go(this.slider.valueAsNumber - 1);
    element("inference").onkeydown = (event) => {
      const move = MOVES[event.key];
      if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.go(this.at + move);
    };
  }

  /** @param {Replies["steps"]} run */
  show(run) {
    this.run = run;
    this.slider.max = String(run.steps.length);
    const links = run.clash.slice(-AROUND).map(({ step, equation }) => {
      const button = make("button", "", make("span", "number", `step ${step + 1} `), formula(equation));
      button.onclick = () => this.go(step);
      return button;
    });
    const heading = run.clash.length > 1 ? "These equations cannot all hold" : "This equation has no solution";
    element("clash").hidden = run.clash.length === 0;
    element("clash").replaceChildren(make("h2", "", heading), ...links);
    this.go(this.at);
  }

  /** Goes to the first step about the smallest piece of the source that has this one in it. */
  select(/** @type {Span} */ [start, end]) {
    const length = (/** @type {Step} */ { span }) => (span[0] <= start && end <= span[1] ? span[1] - span[0] : Infinity);
    const lengths = this.run.steps.map(length);
    const shortest = Math.min(...lengths);
    if (shortest < Infinity) this.go(lengths.indexOf(shortest));
  }

  /** @param {number} wanted */
  go(wanted) {
    const { steps, cut } = this.run;
    const at = (this.at = Math.max(0, Math.min(wanted, steps.length - 1)));
    this.slider.valueAsNumber = at + 1;
    element("count").textContent = `${at + 1} of ${cut ? "the first " : ""}${steps.length}`;
    element("back").ariaDisabled = String(at === 0);
    element("next").ariaDisabled = String(at === steps.length - 1);
    const first = Math.max(0, at - AROUND);
    this.list.replaceChildren(...steps.slice(first, at + AROUND).map((step, n) => this.entry(step, first + n)));
    reveal(this.list, this.list.children[at - first + 1]);
    reveal(this.list, this.list.children[at - first]);
    const known = (steps[at]?.context ?? []).map((entry) => {
      return make("p", steps[at - 1]?.context.includes(entry) ? "" : "changed", formula(entry));
    });
    element("known").replaceChildren(make("h2", "", "Known so far"), ...known);
    this.onStep(steps[at]?.span ?? null);
  }

  /**
   * A step that is still to come shows no more than its words.
   * @param {Step} step
   * @param {number} n
   */
  entry({ words, facts, definition }, n) {
    const lines = facts.flatMap(({ action, text }) => [make("dt", action === "clash" ? action : "", action), make("dd", "", formula(text))]);
    const body = make("div", "", make("p", "", ...prose(words)), n > this.at ? "" : make("dl", "", ...lines));
    const entry = make("li", n > this.at ? "later" : "", make("span", "number", String(n + 1)), body);
    if (definition !== null && definition !== this.run.steps[n - 1]?.definition) entry.prepend(make("h2", "", definition));
    if (n === this.at) entry.ariaCurrent = "step";
    entry.onclick = () => getSelection()?.isCollapsed && this.go(n);
    return entry;
  }
}
