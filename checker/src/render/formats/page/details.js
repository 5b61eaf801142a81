// All about the chosen step: its judgement, its contexts in full, and its rule in general.

import { about, element } from "./data.js";
import { make, styled } from "./text.js";
/** @import { Derivation } from "./data.js" */

/** The lines of a list that are shown until the rest is asked for. */
const LINES = 200;

/**
 * @param {Derivation} derivation
 * @param {number} n The step.
 * @param {string} link
 */
export function describe(derivation, n, link) {
  const step = derivation.steps[n];
  const anchor = make("a", "", step.place);
  // A page that a frame was given as text has no address to link to.
  if (location.protocol !== "about:") anchor.setAttribute("href", link);
  const title = make("h2", "", step.rule && `${step.rule} · `, anchor, step.failed ? " · fails" : "");
  const own = [step.conclusion, ...step.conditions.map((text) => [text])];
  const sections = [make("section", "", title, list(own, (texts) => styled("p", "", derivation.runs(texts))))];

  // The compact view draws a variable with no rule.
  const name = step.rule || (step.subject === null ? "" : "Var");
  const figure = about.figures.find(([rule]) => rule === name);
  if (figure) {
    const [, above, conclusion, words] = figure;
    const premises = make("div", "premises", ...above.map((premise) => make("span", "", premise)));
    const drawn = make("div", "figure math", premises, conclusion);
    sections.push(make("section", "", make("h2", "", "The rule"), make("p", "words", words), drawn));
  }
  const named = meanings(derivation, step.proof, own.flat());
  if (named.size > 0) sections.push(make("section", "", make("h2", "", "In full")));
  for (const [defined, entries] of named) {
    const lines = list(entries, (entry) => styled("p", "", derivation.runs([entry])));
    sections.at(-1)?.append(make("div", "meaning", styled("p", "", [["d", defined], ["r", " ="]]), lines));
  }
  if (derivation.note !== null) sections[0].append(make("p", "note", derivation.plain(derivation.note)));
  element("details").replaceChildren(...sections);
}

/** @type {WeakMap<object, Map<string, number[]>>} */
const legends = new WeakMap();

/**
 * The names in some texts and in their meanings, each with its entries. A context has those
 * of the contexts that it extends.
 * @param {Derivation} derivation
 * @param {number} proof
 * @param {number[]} texts
 */
function meanings(derivation, proof, texts) {
  const stored = derivation.proofs[proof].legend;
  const legend = legends.get(stored) ?? new Map(stored);
  legends.set(stored, legend);
  /** @type {Map<string, number[]>} */
  const found = new Map();
  const pending = [...texts];
  for (const text of pending) {
    for (const [style, name] of derivation.runs([text])) {
      if (style !== "d" || found.has(name) || !legend.has(name) || found.size === LINES) continue;
      /** @type {number[][]} */
      const layers = [];
      for (let layer = legend.get(name); layer && layers.length <= legend.size; ) {
        const outer = layer.length > 1 ? legend.get(derivation.plain(layer[0])) : undefined;
        layers.push(outer ? layer.slice(1) : layer);
        layer = outer;
      }
      const entries = layers.reverse().flat();
      found.set(name, entries);
      pending.push(...entries.slice(-LINES));
    }
  }
  return found;
}

/**
 * The last items of a list, and a button for those before them.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} show
 * @returns {HTMLElement}
 */
function list(items, show) {
  const made = make("div", "", ...items.slice(-LINES).map(show));
  if (items.length > LINES) {
    const more = make("button", "", `${items.length - LINES} more`);
    more.onclick = () => more.replaceWith(list(items.slice(0, -LINES), show));
    made.prepend(more);
  }
  return made;
}
