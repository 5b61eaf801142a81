// The state of the page, as the fragment of its address, which a browser sends to no server.

/** Each field, with the value that the address leaves out. */
const DEFAULTS = { code: "", calculus: "ocaml", system: "", subtypes: "", def: "", tab: "derivation", blanks: "types", answer: "" };

/** @typedef {typeof DEFAULTS} State */

/** Longer addresses are refused by some browsers. */
const LONGEST = 500_000;

/** @returns {State} */
export function complete(/** @type {Partial<State>} */ given) {
  return { ...DEFAULTS, ...given };
}

/** The state that the address gives, if it has a program. */
export function addressed() {
  const fields = [...new URLSearchParams(location.hash.slice(1))].filter(([name]) => Object.hasOwn(DEFAULTS, name));
  return fields.some(([name]) => name === "code") ? complete(Object.fromEntries(fields)) : null;
}

/**
 * Puts a state in the address, and says whether that could be done.
 * @param {State} state
 * @param {boolean} isNew Whether Back is to return to the state before.
 */
export function remember(state, isNew = false) {
  const fields = Object.entries(state).filter(([name, value]) => name === "code" || value !== Reflect.get(DEFAULTS, name));
  const fragment = `#${new URLSearchParams(fields)}`;
  if (fragment.length > LONGEST) return false;
  try {
    if (fragment !== location.hash) history[isNew ? "pushState" : "replaceState"](null, "", fragment);
    return true;
  } catch {
    // A browser limits how often the address may change.
    return false;
  }
}
