// The state of the page, and its controls. The state is a derivation, a step of it, a layout, and
// which steps are unfolded; the address says the first two.

import { address, link, remember } from "./address.js";
import { Contents } from "./contents.js";
import { Derivation, about, element } from "./data.js";
import { describe } from "./details.js";
import { listenToHost, tellHost, wish } from "./host.js";
import { Outline } from "./outline.js";
import { counterpart, nearestRoot, opening, search, stepAt } from "./search.js";
import { Source } from "./source.js";
import { Stage } from "./stage.js";
import { make, switches } from "./text.js";

/** @type {Derivation[]} */
const loaded = [];
/**
 * The unfolded steps and the proofs seen so far, for each layout of each shape of tree.
 * @type {Map<string, {open: Uint8Array, seen: Set<number>}>}
 */
const foldings = new Map();
const systems = [...new Set(about.versions.map(({ system }) => system))].sort();
const views = ["compact", "full", "nameless"].filter((view) => about.versions.some((v) => v.view === view));
const query = /** @type {HTMLInputElement} */ (element("search"));
const panes = /** @type {HTMLElement} */ (document.querySelector("main"));
const notation = /** @type {HTMLDetailsElement} */ (element("notation"));

let current = version(address().system, address().view);
let chosen = -1;
/** @type {number[]} */
let hits = [];
/** Whether the next step that is chosen takes the place of the last in the history. */
let isPassing = true;

/** @type {(step: number, toggles: boolean) => void} */
const onChoose = (step, toggles) => (toggles ? toggle(step) : choose(step));
const [stage, outline] = [new Stage(current, onChoose), new Outline(current, onChoose)];
/** @type {Stage | Outline} */
let layout = stage;
const contents = new Contents((step) => (choose(step), layout.frame.focus()));
const source = new Source(about.source, (start, end) => {
  choose(stepAt(current, start, end));
  layout.frame.focus();
});

/** @type {(system: string, view: string) => Derivation} */
function version(system, view) {
  const place = (/** @type {string} */ name) => about.versions.findIndex((v) => v.system === system && v.view === name);
  const n = [place(view), place("full")].find((found) => found >= 0) ?? 0;
  return (loaded[n] ??= new Derivation(n));
}

function folding() {
  const key = `${layout.frame.id} ${current.system} ${current.view === "compact"}`;
  const known = foldings.get(key) ?? { open: new Uint8Array(current.steps.length), seen: new Set() };
  foldings.set(key, known);
  return known;
}

/**
 * Chooses a step, and unfolds the way to it.
 * @param {number} step
 * @param {Derivation} derivation
 * @param {boolean} isAfresh Whether the layout has just come into sight.
 */
function choose(step, derivation = current, isAfresh = false) {
  if (!derivation.steps[step]) return;
  const [before, switched] = [current.steps[chosen], derivation !== current];
  const anchor = switched || !layout.has(step) ? chosen : step;
  const { proof, parent } = derivation.steps[step];
  [current, chosen] = [derivation, step];
  const { open, seen } = folding();
  const isNew = isAfresh || !seen.has(proof) || proof !== before?.proof;
  if (!seen.has(proof)) layout.unfoldToFit(current, current.proofs[proof].root, open);
  seen.add(proof);
  let moved = switched || isNew;
  // The premises of a step that fails are what explains it.
  for (let below = isNew && current.steps[step].failed ? step : parent; below >= 0; below = current.steps[below].parent) {
    moved ||= !open[below];
    open[below] = 1;
  }
  if (switched || !before) showVersion();
  if (moved) layout.show(current, open, step, anchor);
  layout.chosen = step;
  if (isNew) layout.fit();
  else layout.follow();

  contents.mark(current, step);
  source.highlight(current.steps[step].span);
  describe(current, step, link(current, step));
  const hit = hits.indexOf(step) + 1;
  element("hits").textContent = !query.value ? "" : hit ? `${hit} of ${hits.length}` : `${hits.length} found`;
  if (before) tellHost({ span: current.steps[step].span });
  if (before && !wish) remember(link(current, step), !isPassing);
}

/**
 * Does something that Back should not have to undo bit by bit.
 * @param {(() => void) | undefined} action
 */
function inPassing(action) {
  isPassing = true;
  action?.();
  isPassing = false;
}

/** @param {number} step */
function toggle(step) {
  choose(step);
  folding().open[step] ^= 1;
  layout.show(current, folding().open, step, step);
}

/** Folds or unfolds the whole derivation of the chosen step. */
function setAll(/** @type {boolean} */ unfolded) {
  const [steps, { open }] = [[chosen], folding()];
  for (const step of steps) {
    open[step] = Number(unfolded);
    for (const premise of current.premises(step)) steps.push(premise);
  }
  layout.show(current, open, chosen, chosen);
}

/** @type {(system: string, view: string) => void} */
function switchTo(system, view) {
  const other = version(system, view);
  tellHost({ view });
  choose(counterpart(current, chosen, other), other);
  layout.frame.focus();
}

/** @param {Stage | Outline} wanted */
function setLayout(wanted) {
  layout = wanted;
  stage.frame.hidden = element("zoom").hidden = layout !== stage;
  outline.frame.hidden = layout !== outline;
  switches("layouts", ["Outline", "Tree"], layout === stage ? 1 : 0, (n) => prefer([outline, stage][n]));
  choose(chosen, current, true);
  // A frame that has just loaded leaves the focus in the editor.
  if (!wish || document.hasFocus()) layout.frame.focus();
}

/** Sets the layout that the user has asked for. */
function prefer(/** @type {Stage | Outline} */ wanted) {
  setLayout(wanted);
  tellHost({ layout: wanted === stage ? "tree" : "outline" });
}

/** On a narrow screen, one pane is in sight at a time. */
function setPane(/** @type {number} */ n) {
  panes.dataset.pane = ["details", "contents", "source", "notation"][n];
  notation.open ||= n === 3;
  switches("panes", ["Step", "Definitions", "Source", "Notation"], n, setPane);
  source.highlight(current.steps[chosen]?.span ?? null);
}

/** Sets the controls that depend on the derivation. */
function showVersion() {
  const { system, view } = current;
  element("title").textContent = document.title = about.title.replace(about.versions[0].system, system);
  switches("systems", systems, systems.indexOf(system), (n) => switchTo(systems[n], view));
  const labels = views.map((name) => name[0].toUpperCase() + name.slice(1));
  switches("views", labels, views.indexOf(view), (n) => switchTo(system, views[n]));
  contents.show(current);
  find();
}

function find() {
  hits = search(current, query.value);
  stage.hits = outline.hits = new Set(hits);
}

/** Goes to the next or the previous step that the search has found. */
function nextHit(/** @type {number} */ way) {
  const rank = (/** @type {number} */ step) => way * current.steps[step].rank;
  const ordered = way > 0 ? hits : hits.toReversed();
  choose(ordered.find((step) => rank(step) > rank(chosen)) ?? ordered[0] ?? chosen);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
}

/** The derivation and the step that the address names, or else those to open on. */
function addressed() {
  const { system, view, place } = address();
  for (const derivation of place ? [view, "full"].map((name) => () => version(system, name)) : []) {
    const step = derivation().steps.findIndex((it) => it.place === place);
    if (step >= 0) return { step, derivation: derivation() };
  }
  const derivation = version(system, view);
  const caret = about.failure === null ? (wish?.caret ?? null) : null;
  return { step: caret === null ? opening(derivation) : nearestRoot(derivation, caret), derivation };
}

const toPremise = () => choose(current.premises(chosen)[0] ?? chosen);
const toConclusion = () => choose(current.steps[chosen].parent);
const isUnfolded = () => current.steps[chosen].count > 0 && folding().open[chosen] === 1;

/** @typedef {Record<string, (() => void) | undefined>} Keys */

/** @type {Keys} */
const TREE_KEYS = {
  ArrowUp: toPremise,
  ArrowDown: toConclusion,
  ArrowLeft: () => choose(stage.beside(-1)),
  ArrowRight: () => choose(stage.beside(1)),
  "+": () => stage.zoom(1.25),
  "=": () => stage.zoom(1.25),
  "-": () => stage.zoom(0.8),
  0: () => stage.fit(),
};

/** @type {Keys} */
const OUTLINE_KEYS = {
  ArrowUp: () => choose(outline.below(-1)),
  ArrowDown: () => choose(outline.below(1)),
  ArrowLeft: () => (isUnfolded() ? toggle(chosen) : toConclusion()),
  ArrowRight: () => (isUnfolded() ? toPremise() : toggle(chosen)),
  PageUp: () => choose(outline.below(-20)),
  PageDown: () => choose(outline.below(20)),
  End: () => choose(outline.below(Infinity)),
};

/** @type {Keys} */
const KEYS = {
  Home: () => choose(current.proofs[current.steps[chosen].proof].root),
  Enter: () => toggle(chosen),
  " ": () => toggle(chosen),
  "[": () => choose(contents.after(-1)),
  "]": () => choose(contents.after(1)),
  "/": () => (query.focus(), query.select()),
  "?": () => (notation.open = !notation.open),
  n: () => nextHit(1),
  N: () => nextHit(-1),
  u: () => setAll(true),
  f: () => setAll(false),
  o: () => prefer(layout === stage ? outline : stage),
  s: () => switchTo(systems.find((system) => system !== current.system) ?? current.system, current.view),
  c: () => switchTo(current.system, current.view === "compact" ? "full" : "compact"),
  x: () => switchTo(current.system, current.view === "nameless" ? "full" : "nameless"),
  t: switchTheme,
};

function listen() {
  const buttons = { unfold: "u", fold: "f", smaller: "-", fit: "0", larger: "+", theme: "t" };
  for (const [id, key] of Object.entries(buttons)) element(id).onclick = () => (KEYS[key] ?? TREE_KEYS[key])?.();
  document.onkeydown = (event) => {
    const { key, target } = event;
    const isElsewhere = target !== layout.frame && target !== document.body;
    const activates = (key === "Enter" || key === " ") && isElsewhere;
    const scrolls = key.length > 1 && target instanceof Element && target.matches(".pane");
    const isBack = event.altKey && key.startsWith("Arrow");
    if (target === query || activates || scrolls || isBack || event.ctrlKey || event.metaKey) return;
    const action = (layout === stage ? TREE_KEYS : OUTLINE_KEYS)[key] ?? KEYS[key];
    if (action) event.preventDefault();
    if (event.repeat) inPassing(action);
    else action?.();
  };
  // A search is one move, however many letters it takes.
  let hasMoved = false;
  query.onfocus = () => (hasMoved = false);
  query.oninput = () => {
    find();
    layout.redraw();
    const step = hits[0] ?? chosen;
    const moves = step !== chosen;
    if (hasMoved) inPassing(() => choose(step));
    else choose(step);
    hasMoved ||= moves;
  };
  query.onkeydown = ({ key, shiftKey }) => {
    if (key === "Enter") nextHit(shiftKey ? -1 : 1);
    if (key === "Escape") layout.frame.focus();
  };
  listenToHost((start, end) => choose(stepAt(current, start, end)));
  addEventListener("popstate", () => {
    const { step, derivation } = addressed();
    inPassing(() => choose(step, derivation));
  });
}

const narrow = matchMedia("(max-width: 700px)");
const fitScreen = () => document.documentElement.classList.toggle("narrow", narrow.matches || wish !== null);
narrow.addEventListener("change", fitScreen);
fitScreen();
document.documentElement.classList.toggle("hosted", wish !== null);
if (about.failure !== null) {
  element("failure").hidden = false;
  element("failure").append(make("strong", "", "No proof: "), about.failure);
}
setPane(0);
outline.frame.hidden = true;
if (current.steps.length === 0) {
  showVersion();
  element("details").append(make("p", "", "There is no term to draw."));
} else {
  listen();
  const { step, derivation } = addressed();
  const asked = wish?.layout ?? about.layout;
  setLayout((asked ? asked === "tree" : stage.holdsAll(derivation, step)) ? stage : outline);
  inPassing(() => choose(step, derivation));
}
