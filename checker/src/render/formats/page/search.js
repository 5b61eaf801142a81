// Finding steps: by their words, by their place, by their source, and in another derivation.

/** @import { Derivation, Step } from "./data.js" */

/** What can be typed for the signs that a keyboard lacks. */
const TYPED = Object.entries({
  "|-": "⊢", "->": "→", "<-": "←", "<=": "≤", "*": "×", "\\": "λ", "forall": "∀",
  "'a": "α", "'b": "β", "'c": "γ", "'d": "δ",
});

/** @param {string} text */
function normal(text) {
  const plain = text.normalize("NFKC").toLowerCase();
  return TYPED.reduce((result, [typed, sign]) => result.replaceAll(typed, sign), plain);
}

/** @type {WeakMap<Derivation, string[]>} */
const indices = new WeakMap();

/**
 * The steps, in reading order, at this place or whose rule, judgement or conditions have
 * these words.
 * @param {Derivation} derivation
 * @param {string} query
 */
export function search(derivation, query) {
  const [steps, words] = [derivation.steps, normal(query.trim())];
  if (!words) return [];
  const placed = steps.findIndex((step) => step.place === words);
  if (placed >= 0) return [placed];
  let index = indices.get(derivation);
  if (!index) {
    const texts = derivation.texts.map((_, n) => normal(derivation.plain(n)));
    index = steps.map(({ rule, conclusion, conditions }) =>
      [rule.toLowerCase(), conclusion.map((n) => texts[n]).join(""), conditions.map((n) => texts[n])].join("\n"));
    indices.set(derivation, index);
  }
  const hits = index.flatMap((text, n) => (text.includes(words) ? [n] : []));
  return hits.sort((a, b) => steps[a].rank - steps[b].rank);
}

/**
 * The step for the smallest piece of source that has this one in it, or -1. Of several, it
 * is the one nearest to the root.
 * @param {Derivation} derivation
 * @param {number} start
 * @param {number} end
 */
export function stepAt(derivation, start, end) {
  let [best, shortest] = [-1, Infinity];
  derivation.steps.forEach(({ span }, n) => {
    if (span && span[0] <= start && end <= span[1] && span[1] - span[0] < shortest) {
      [best, shortest] = [n, span[1] - span[0]];
    }
  });
  return best;
}

/**
 * The root of the proof whose source is nearest to an offset.
 * @param {Derivation} derivation
 * @param {number} offset
 */
export function nearestRoot({ steps, proofs }, offset) {
  const distance = (/** @type {number} */ n) => {
    const [start, end] = steps[n].span ?? [Infinity, 0];
    return Math.max(start - offset, offset - end);
  };
  return proofs.reduce((best, { root }) => (distance(root) < distance(best) ? root : best), proofs[0].root);
}

/**
 * The step to open on: the failing one whose source ends first, or else the root of the largest proof.
 * @param {Derivation} derivation
 */
export function opening({ steps, proofs }) {
  const failing = steps.flatMap((step, n) => (step.failed ? [n] : []));
  const end = (/** @type {number} */ n) => steps[n].span?.[1] ?? 0;
  failing.sort((a, b) => end(a) - end(b) || steps[a].size - steps[b].size);
  const largest = proofs.reduce((best, { root }) => (steps[root].size > steps[best].size ? root : best), 0);
  return failing[0] ?? largest;
}

/**
 * The step of `to` that is the step `n` of `from`, or is about the same term. If `to` leaves it
 * out, it is the nearest below.
 * @param {Derivation} from
 * @param {number} n
 * @param {Derivation} to
 */
export function counterpart(from, n, to) {
  const { proof } = from.steps[n];
  const key = (/** @type {Step} */ step) => (from.system === to.system ? step.place : step.subject);
  /** @type {Map<string | number | null, number>} */
  const places = new Map();
  to.steps.forEach((step, k) => step.proof === proof && !places.has(key(step)) && places.set(key(step), k));
  places.delete(null);
  for (let below = n; below >= 0; below = from.steps[below].parent) {
    const found = places.get(key(from.steps[below]));
    if (found !== undefined) return found;
  }
  return to.proofs[proof].root;
}
