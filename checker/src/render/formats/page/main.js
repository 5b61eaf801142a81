// The state of the page, and its controls. The state is a derivation, a step of it, and
// which steps are unfolded; the address says the first two.

import { Derivation, about, element } from "./data.js";
import { describe } from "./details.js";
import { counterpart, search, stepAt } from "./search.js";
import { Source } from "./source.js";
import { Stage } from "./stage.js";
import { make } from "./text.js";

/** @type {Derivation[]} */
const loaded = [];
/**
 * The unfolded steps and the proofs seen so far, which the notations of a system share.
 * @type {Map<string, {open: Uint8Array, seen: Set<number>}>}
 */
const foldings = new Map();
const systems = [...new Set(about.versions.map(({ system }) => system))].sort();
const proofs = /** @type {HTMLSelectElement} */ (element("proofs"));
const query = /** @type {HTMLInputElement} */ (element("search"));

const asked = address();
let current = version(asked.system, asked.nameless);
let chosen = -1;
/** @type {number[]} */
let hits = [];

const stage = new Stage(current, (step, toggles) => (toggles ? toggle(step) : choose(step)));
const source = new Source(about.source, (start, end) => {
  choose(stepAt(current, start, end));
  stage.frame.focus();
});

/** @type {(system: string, nameless: boolean) => Derivation} */
function version(system, nameless) {
  const n = Math.max(0, about.versions.findIndex((v) => v.system === system && v.nameless === nameless));
  return (loaded[n] ??= new Derivation(n));
}

function folding() {
  const known = foldings.get(current.system) ?? { open: new Uint8Array(current.steps.length), seen: new Set() };
  foldings.set(current.system, known);
  return known;
}

/** What the address asks for, such as `#step=12&system=DM&names=no`. */
function address() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [first, names] = [about.versions[0], fields.get("names")];
  return {
    system: fields.get("system")?.replace("-prime", "'").toUpperCase() ?? first.system,
    nameless: names ? names === "no" : first.nameless,
    place: [...fields][0]?.join(" ").replaceAll("-", " "),
  };
}

function link() {
  const place = current.steps[chosen].place.replace(/ (?=\d)/, "=").replaceAll(" ", "-");
  const system = current.system.toLowerCase().replace("'", "-prime");
  return system ? `#${place}&system=${system}&names=${current.nameless ? "no" : "yes"}` : `#${place}`;
}

/**
 * Chooses a step, and unfolds the way to it.
 * @param {number} step
 * @param {Derivation} derivation
 */
function choose(step, derivation = current) {
  if (!derivation.steps[step]) return;
  const [before, switched] = [current.steps[chosen], derivation !== current];
  const anchor = switched || !stage.box(step) ? chosen : step;
  const { proof, parent } = derivation.steps[step];
  [current, chosen] = [derivation, step];
  const { open, seen } = folding();
  const unseen = !seen.has(proof);
  if (unseen) stage.unfoldToFit(current, current.proofs[proof].root, open);
  seen.add(proof);
  let moved = switched || proof !== before?.proof;
  for (let below = parent; below >= 0; below = current.steps[below].parent) {
    moved ||= !open[below];
    open[below] = 1;
  }
  if (switched || !before) showVersion();
  if (moved) stage.show(current, open, step, anchor);
  stage.chosen = step;
  if (unseen || proof !== before?.proof) stage.fit(0.7);
  else stage.follow();

  proofs.selectedIndex = proof;
  source.highlight(current.steps[step].span);
  describe(current, step, link());
  const hit = hits.indexOf(step) + 1;
  element("hits").textContent = !query.value ? "" : hit ? `${hit} of ${hits.length}` : `${hits.length} found`;
  if (before) history.replaceState(null, "", link());
}

/** @param {number} step */
function toggle(step) {
  choose(step);
  folding().open[step] ^= 1;
  stage.show(current, folding().open, step, step);
}

/** Folds or unfolds all that is above the chosen step. */
function setAll(/** @type {boolean} */ unfolded) {
  const [steps, { open }] = [[chosen], folding()];
  for (const step of steps) {
    open[step] = Number(unfolded);
    for (const premise of current.premises(step)) steps.push(premise);
  }
  stage.show(current, open, chosen, chosen);
}

/** @type {(system: string, nameless: boolean) => void} */
function switchTo(system, nameless) {
  const other = version(system, nameless);
  choose(counterpart(current, chosen, other), other);
}

/** Sets the controls that depend on the derivation. */
function showVersion() {
  /** @type {(label: string, pressed: boolean, action: () => void) => HTMLElement} */
  const button = (label, pressed, action) => {
    const made = make("button", "", label);
    made.ariaPressed = String(pressed);
    made.onclick = () => (action(), stage.frame.focus());
    return made;
  };
  const { system, nameless } = current;
  element("title").textContent = document.title = about.title.replace(about.versions[0].system, system);
  element("systems").hidden = systems.length < 2;
  element("systems").replaceChildren(...systems.map((s) => button(s, s === system, () => switchTo(s, nameless))));
  element("notations").hidden = about.versions.length < 2;
  element("notations").replaceChildren(
    button("Names", !nameless, () => switchTo(system, false)),
    button("Nameless", nameless, () => switchTo(system, true)),
  );
  proofs.hidden = current.proofs.length < 2;
  proofs.replaceChildren();
  for (const { heading, root } of current.proofs) {
    const words = current.plain(heading) || current.steps[root].conclusion.map((n) => current.plain(n)).join("");
    proofs.add(new Option(words.slice(0, 80)));
  }
  find();
}

function find() {
  hits = search(current, query.value);
  stage.hits = new Set(hits);
}

/** Goes to the next or the previous step that the search has found. */
function nextHit(/** @type {number} */ way) {
  const rank = (/** @type {number} */ step) => way * current.steps[step].rank;
  const ordered = way > 0 ? hits : hits.toReversed();
  choose(ordered.find((step) => rank(step) > rank(chosen)) ?? ordered[0] ?? chosen);
}

/** Goes to the next or the previous step in sight on the same level. */
function sideways(/** @type {number} */ way) {
  const at = stage.boxes.findIndex((box) => box.step === chosen);
  if (stage.boxes[at + way]?.level === stage.boxes[at].level) choose(stage.boxes[at + way].step);
}

/** @param {number} proof */
function showProof(proof) {
  choose(current.proofs[proof]?.root ?? chosen);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
}

function followAddress() {
  const { system, nameless, place } = address();
  const derivation = version(system, nameless);
  const linked = derivation.steps.findIndex((step) => step.place === place);
  choose(linked >= 0 ? linked : Math.max(0, derivation.steps.findIndex((step) => step.failed)), derivation);
}

/** @type {Record<string, (() => void) | undefined>} */
const KEYS = {
  ArrowUp: () => choose(current.premises(chosen)[0] ?? chosen),
  ArrowDown: () => choose(current.steps[chosen].parent),
  ArrowLeft: () => sideways(-1),
  ArrowRight: () => sideways(1),
  Home: () => showProof(current.steps[chosen].proof),
  Enter: () => toggle(chosen),
  " ": () => toggle(chosen),
  "[": () => showProof(current.steps[chosen].proof - 1),
  "]": () => showProof(current.steps[chosen].proof + 1),
  "/": () => (query.focus(), query.select()),
  "+": () => stage.zoom(1.25),
  "=": () => stage.zoom(1.25),
  "-": () => stage.zoom(0.8),
  0: () => stage.fit(),
  n: () => nextHit(1),
  N: () => nextHit(-1),
  u: () => setAll(true),
  f: () => setAll(false),
  s: () => switchTo(systems.find((system) => system !== current.system) ?? current.system, current.nameless),
  x: () => switchTo(current.system, !current.nameless),
  t: switchTheme,
};

function listen() {
  const buttons = { unfold: "u", fold: "f", smaller: "-", fit: "0", larger: "+", theme: "t" };
  for (const [id, key] of Object.entries(buttons)) element(id).onclick = () => KEYS[key]?.();
  document.onkeydown = (event) => {
    const { key, target } = event;
    const activates = (key === "Enter" || key === " ") && target !== stage.frame && target !== document.body;
    if (target === query || target === proofs || activates || event.ctrlKey || event.metaKey) return;
    const action = event.altKey && key.startsWith("Arrow") ? undefined : KEYS[key];
    if (action) event.preventDefault();
    action?.();
  };
  proofs.onchange = () => showProof(proofs.selectedIndex);
  query.oninput = () => {
    find();
    stage.redraw();
    choose(hits[0] ?? chosen);
  };
  query.onkeydown = ({ key, shiftKey }) => {
    if (key === "Enter") nextHit(shiftKey ? -1 : 1);
    if (key === "Escape") stage.frame.focus();
  };
  addEventListener("hashchange", followAddress);
}

if (about.failure !== null) {
  element("failure").hidden = false;
  element("failure").append(make("strong", "", "No proof: "), about.failure);
}
if (current.steps.length === 0) {
  showVersion();
  element("details").append(make("p", "", "There is no term to draw."));
} else {
  listen();
  followAddress();
  stage.frame.focus();
}
