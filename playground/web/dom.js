// Finding and making elements. Users' text is only ever set as text.

/**
 * The element with this id, which is of this class.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} sort
 * @returns {T}
 */
export function find(id, sort) {
  const found = document.getElementById(id);
  if (!(found instanceof sort)) throw new Error(`the page has no such #${id}`);
  return found;
}

/** @param {string} id */
export const element = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** A sentence whose code is between backquotes, or between quotes if it has a tag. */
export function prose(/** @type {string} */ words) {
  return words.split(/(“[^”\n]*”|"[^"\n]*`[^"\n]*"|`[^`\n]*`)/).map((part, n) => (n % 2 ? make("code", "", part.slice(1, -1)) : part));
}

/**
 * Gives a list these choices. It keeps its value if that is among them, and else takes the first.
 * @param {HTMLSelectElement} list
 * @param {[value: string, label: string][]} choices
 * @param {string} value
 */
export function offer(list, choices, value = list.value) {
  list.replaceChildren(...choices.map(([own, label]) => new Option(label, own, false, own === value)));
}

/** Scrolls a box, and nothing around it, as little as will show something in it. */
export function reveal(/** @type {HTMLElement} */ box, /** @type {Element | null | undefined} */ inner) {
  if (!inner) return;
  const [frame, { top, bottom }] = [box.getBoundingClientRect(), inner.getBoundingClientRect()];
  box.scrollTop += Math.min(top - frame.top - 8, Math.max(0, bottom - frame.bottom + 8));
}
