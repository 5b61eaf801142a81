// Styled text: as elements, and by its width. Users' text is only ever set as text.

import { element } from "./data.js";

/** @typedef {[style: string, run: string][]} Runs */

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {Runs} runs
 */
export function styled(tag, className, runs) {
  const made = make(tag, `math ${className}`);
  for (const [style, run] of runs) made.append(make("span", style, run));
  return made;
}

/**
 * Fills a group with buttons of which one is pressed. A group with no choice is hidden.
 * @param {string} id
 * @param {string[]} labels
 * @param {number} pressed
 * @param {(n: number) => void} onPress
 */
export function switches(id, labels, pressed, onPress) {
  const group = element(id);
  group.hidden = labels.length < 2;
  labels.forEach((label, n) => {
    const button = /** @type {HTMLElement} */ (group.children[n] ?? group.appendChild(make("button", "", label)));
    button.ariaPressed = String(n === pressed);
    button.onclick = () => onPress(n);
  });
}

/** @type {Map<string, {font: string, advances: Map<string, number>}>} */
const fonts = new Map();
const ruler = document.createElement("canvas").getContext("2d");

/** @param {string} style */
function fontOf(style) {
  let known = fonts.get(style);
  if (!known) {
    const sample = document.body.appendChild(styled("div", "", [[style, "x"]]));
    const { fontStyle, fontWeight, fontSize, fontFamily } = getComputedStyle(sample.children[0]);
    known = { font: `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`, advances: new Map() };
    sample.remove();
    fonts.set(style, known);
  }
  return known;
}

/**
 * The width of a text in pixels, found without laying it out.
 * @param {Runs} runs
 */
export function measure(runs) {
  let width = 0;
  for (const [style, run] of runs) {
    const { font, advances } = fontOf(style);
    for (const character of run) {
      let advance = advances.get(character);
      if (advance === undefined) {
        if (ruler) ruler.font = font;
        advance = ruler?.measureText(character).width ?? 14;
        advances.set(character, advance);
      }
      width += advance;
    }
  }
  return width;
}
