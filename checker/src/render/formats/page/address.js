// The address of a step, such as `#step=12&system=dm&view=full`, and the browser's history of them.

import { about } from "./data.js";
import { wish } from "./host.js";
/** @import { Derivation } from "./data.js" */

/** What the address asks for. It has no place if it names no step. */
export function address() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const names = fields.get("names");
  const [table, row] = [...fields].find(([, value]) => /^\d+$/.test(value)) ?? [];
  return {
    system: fields.get("system")?.replace("-prime", "'").toUpperCase() ?? about.versions[0].system,
    view: fields.get("view") ?? (names ? (names === "no" ? "nameless" : "full") : (wish?.view ?? about.view)),
    place: table && `${table.replaceAll("-", " ")} ${row}`,
  };
}

/**
 * @param {Derivation} derivation
 * @param {number} step
 */
export function link(derivation, step) {
  const place = derivation.steps[step].place.replace(/ (?=\d)/, "=").replaceAll(" ", "-");
  const system = derivation.system.toLowerCase().replace("'", "-prime");
  return system ? `#${place}&system=${system}&view=${derivation.view}` : `#${place}`;
}

/**
 * Puts a link in the history: as a new entry, or in place of the last.
 * @param {string} target
 * @param {boolean} isNew
 */
export function remember(target, isNew) {
  if (location.hash === target) return;
  try {
    if (isNew) history.pushState(null, "", target);
    else history.replaceState(null, "", target);
  } catch {
    // A sandboxed frame has no history, and a browser limits how fast one may grow.
  }
}
