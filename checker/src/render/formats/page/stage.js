// The tree on the screen. Only the steps in sight are elements, and they are placed from the
// camera, since a browser cannot place anything millions of pixels away.

import { element } from "./data.js";
import { BESIDE, LEVEL, Layout, folds, ruleName } from "./layout.js";
import { make, styled } from "./text.js";
/** @import { Derivation } from "./data.js" */
/** @import { Box } from "./layout.js" */

const [SMALLEST, LARGEST, LEGIBLE] = [0.15, 3, 0.85];
/** The pixels kept clear around the tree, and those that a click may move. */
const [EDGE, SLIP] = [30, 4];
/** The steps that a proof may have unfolded when it is first shown. */
const FIRST_STEPS = 120;

export class Stage {
  frame = element("stage");
  world = element("world");
  /** The point of the tree at the frame's upper left corner, and the scale. */
  camera = { x: 0, y: 0, scale: 1 };
  /** @type {Box[]} */
  boxes = [];
  /** @type {Map<number, HTMLElement>} */
  drawn = new Map();
  /** @type {Set<number>} */
  hits = new Set();
  chosen = -1;

  /**
   * @param {Derivation} derivation
   * @param {(step: number, toggle: boolean) => void} onChoose
   */
  constructor(derivation, onChoose) {
    this.layout = new Layout(derivation);
    this.listen(onChoose);
    new ResizeObserver(() => this.draw()).observe(this.frame);
  }

  /** @param {(step: number, toggle: boolean) => void} onChoose */
  listen(onChoose) {
    /** @type {(event: MouseEvent, toggles: string) => void} */
    const choose = ({ target }, toggles) => {
      if (!(target instanceof Element)) return;
      const step = target.closest(".step")?.getAttribute("data-step");
      if (step) onChoose(Number(step), target.closest(toggles) !== null);
    };
    let dragged = 0;
    this.frame.onclick = (event) => {
      if (dragged <= SLIP) choose(event, event.detail === 2 ? ".judgement" : ".rule, .more");
    };
    this.frame.onpointerdown = (down) => {
      let last = down;
      dragged = 0;
      this.frame.onpointermove = (move) => {
        if (!move.buttons) return;
        dragged += Math.hypot(move.x - last.x, move.y - last.y);
        if (dragged > SLIP) this.frame.setPointerCapture(move.pointerId);
        this.pan(last.x - move.x, last.y - move.y);
        last = move;
      };
    };
    this.frame.onpointerup = () => (this.frame.onpointermove = null);
    this.frame.onwheel = (event) => {
      event.preventDefault();
      if (!event.ctrlKey && !event.metaKey) return this.pan(event.deltaX, event.deltaY);
      const { left, top } = this.frame.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 300), event.x - left, event.y - top);
    };
  }

  /**
   * Unfolds a proof level by level, as far as it stays legible in the frame.
   * @param {Derivation} derivation
   * @param {number} root
   * @param {Uint8Array} open
   */
  unfoldToFit(derivation, root, open) {
    this.use(derivation);
    const queue = [root];
    for (const step of queue) {
      open[step] = 1;
      const boxes = this.layout.boxes(root, open);
      if (step !== root && (!this.holds(boxes) || boxes.length > FIRST_STEPS)) open[step] = 0;
      else if (boxes.length <= FIRST_STEPS) queue.push(...derivation.premises(step));
    }
  }

  /**
   * Whether the whole of a step's proof can be read in the frame.
   * @param {Derivation} derivation
   * @param {number} step
   */
  holdsAll(derivation, step) {
    const { root } = derivation.proofs[derivation.steps[step].proof];
    if (derivation.steps[root].size > FIRST_STEPS) return false;
    this.use(derivation);
    return this.holds(this.layout.boxes(root, new Uint8Array(derivation.steps.length).fill(1)));
  }

  /** @param {Box[]} boxes */
  holds(boxes) {
    const [width, height] = size(boxes);
    return width * LEGIBLE < this.frame.clientWidth - 2 * EDGE && height * LEGIBLE < this.frame.clientHeight - 2 * EDGE;
  }

  /** @param {Derivation} derivation */
  use(derivation) {
    if (this.layout.derivation !== derivation) this.layout = new Layout(derivation);
  }

  /**
   * Lays a proof out anew, with its step `chosen` where the step `before` was.
   * @param {Derivation} derivation
   * @param {Uint8Array} open
   * @param {number} chosen
   * @param {number} before
   */
  show(derivation, open, chosen, before) {
    const old = this.box(before);
    this.use(derivation);
    this.boxes = this.layout.boxes(derivation.proofs[derivation.steps[chosen].proof].root, open);
    this.chosen = chosen;
    const now = this.box(chosen);
    if (old && now) {
      this.camera.x += middle(now) - middle(old);
      this.camera.y += LEVEL * (old.level - now.level);
    }
    this.redraw();
  }

  /** @param {number} step */
  box(step) {
    return this.boxes.find((box) => box.step === step);
  }

  /** @param {number} step */
  has(step) {
    return this.box(step) !== undefined;
  }

  /**
   * The next or the previous step in sight on the chosen one's level, or else that one.
   * @param {number} way
   */
  beside(way) {
    const at = this.boxes.findIndex((box) => box.step === this.chosen);
    return this.boxes[at + way]?.level === this.boxes[at].level ? this.boxes[at + way].step : this.chosen;
  }

  /** @type {(right: number, down: number) => void} */
  pan(right, down) {
    this.camera.x += right / this.camera.scale;
    this.camera.y += down / this.camera.scale;
    this.draw();
  }

  /** Zooms about a point of the frame. */
  zoom(factor = 1, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2) {
    const old = this.camera.scale;
    const scale = Math.min(LARGEST, Math.max(SMALLEST, old * factor));
    this.camera.scale = scale;
    this.pan(x * (scale / old - 1), y * (scale / old - 1));
  }

  /** Shows the whole tree, or else as much as can be read around the chosen step. */
  fit() {
    const { clientWidth, clientHeight } = this.frame;
    const [width, height] = size(this.boxes);
    const whole = Math.min((clientWidth - 2 * EDGE) / width, (clientHeight - 2 * EDGE) / height);
    const scale = Math.min(1.15, Math.max(LEGIBLE, whole));
    const [across, down] = [clientWidth / scale, clientHeight / scale];
    const y = LEVEL - Math.min((height + down) / 2, down - EDGE);
    this.camera = { x: (width - across) / 2, y, scale };
    this.follow();
  }

  /** Brings the chosen step into sight. */
  follow() {
    const [box, camera] = [this.box(this.chosen), this.camera];
    if (!box) return;
    const [across, down] = [this.frame.clientWidth / camera.scale, this.frame.clientHeight / camera.scale];
    if (box.x + box.left < camera.x || box.x + box.right > camera.x + across) {
      camera.x = Math.min(middle(box) - across / 2, box.x + box.left - EDGE);
    }
    const y = -LEVEL * box.level;
    if (y - LEVEL < camera.y || y + LEVEL > camera.y + down) camera.y = y - down / 2;
    this.draw();
  }

  /** Draws with new elements, for when more than the camera has changed. */
  redraw() {
    this.drawn.clear();
    this.world.replaceChildren();
    this.draw();
  }

  draw() {
    const { x, y, scale } = this.camera;
    const [across, down] = [this.frame.clientWidth / scale, this.frame.clientHeight / scale];
    const drawn = new Map();
    for (const box of this.boxes) {
      const [left, top] = [box.x - x, -LEVEL * box.level - y];
      if (top < -LEVEL || top > down + LEVEL || left > across || left + box.width < 0) continue;
      const step = this.drawn.get(box.step) ?? this.world.appendChild(this.step(box));
      drawn.set(box.step, step);
      step.setAttribute("aria-selected", String(box.step === this.chosen));
      const [start, end] = [left + box.bar, left + box.bar + box.span];
      const [judgement, bar, rule, ...remarks] = Array.from(step.children);
      place(judgement, left + box.left, top);
      place(bar, Math.max(start, 0), top - 3, Math.min(end, across) - Math.max(start, 0));
      place(rule, end + BESIDE, top - 14);
      remarks.forEach((remark, n) => place(remark, box.remarks[n].x - x, top - LEVEL));
    }
    for (const [n, step] of this.drawn) if (!drawn.has(n)) step.remove();
    this.drawn = drawn;
    this.world.style.transform = `scale(${scale})`;
    this.frame.setAttribute("aria-activedescendant", `node-${this.chosen}`);
  }

  /** @param {Box} box */
  step(box) {
    const derivation = this.layout.derivation;
    const step = derivation.steps[box.step];
    const made = make("div", "step", styled("div", "judgement", derivation.runs(step.conclusion)));
    made.append(make("div", step.rule || step.elided ? "bar" : ""), styled("div", "rule", ruleName(step)));
    for (const { className, runs } of box.remarks) made.append(styled("div", className, runs));
    made.classList.toggle("failed", step.failed);
    made.classList.toggle("elided", step.elided || step.unchecked);
    made.classList.toggle("hit", this.hits.has(box.step));
    made.id = `node-${box.step}`;
    made.dataset.step = String(box.step);
    made.role = "treeitem";
    made.ariaLevel = String(box.level + 1);
    if (folds(step)) made.ariaExpanded = String(!box.folded);
    return made;
  }
}

/** @type {(boxes: Box[]) => [width: number, height: number]} */
function size(boxes) {
  return [boxes[0].width, LEVEL * (boxes[boxes.length - 1].level + 2)];
}

/** @type {(box: Box) => number} */
function middle(box) {
  return box.x + (box.left + box.right) / 2;
}

/** @type {(part: Element, x: number, y: number, width?: number) => void} */
function place(part, x, y, width) {
  if (!(part instanceof HTMLElement)) return;
  part.style.left = `${x}px`;
  part.style.top = `${y}px`;
  if (width !== undefined) part.style.width = `${Math.max(width, 0)}px`;
}
