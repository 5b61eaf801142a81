// The page as a frame beside an editor, which then serves as its source pane.

/**
 * What the host wants to see first. It gives this in JSON, as the name of the frame.
 * @typedef {object} Wish
 * @property {number | null} caret Where the source is being edited, if it is.
 * @property {string} [view]
 * @property {string} [layout]
 */

/** @type {Wish | null} */
export const wish = parent !== window && window.name.startsWith('{"caret":') ? JSON.parse(window.name) : null;

/**
 * Tells the host what the user has done.
 * @param {{span?: [number, number] | null, view?: string, layout?: string, dragging?: true}} news
 */
export function tellHost(news) {
  if (wish) parent.postMessage(news, "*");
}

/** @param {(start: number, end: number) => void} onSelect Is told of each selection in the editor. */
export function listenToHost(onSelect) {
  if (!wish) return;
  addEventListener("message", ({ source, data }) => source === parent && onSelect(data[0], data[1]));
  addEventListener("dragenter", () => tellHost({ dragging: true }));
}
