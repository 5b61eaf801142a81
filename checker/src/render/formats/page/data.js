// The data that html.rs writes into the page, and a derivation read from it.

/**
 * @typedef {object} About
 * @property {string} title
 * @property {string | null} failure Why this is no proof.
 * @property {string | null} source
 * @property {[rule: string, premises: string[], conclusion: string, words: string][]} figures
 * @property {{system: string, view: string}[]} versions Each view is `compact`, `full` or `nameless`.
 * @property {string} view The view to open in.
 * @property {"tree" | null} layout The layout to open in, if one was asked for.
 * @property {string | null} project The address of the project's page, for that of a unit.
 */

/**
 * A step. Its words are numbers in the table of texts. Steps are listed proof by proof and
 * level by level, so the number of premises of each says which they are.
 * @typedef {[rule: number, mark: number, premises: number, conclusion: number[],
 *   conditions: number[], span: [start: number, end: number] | null,
 *   row: [table: number, row: number] | null, subject: number | null,
 *   title: number | null]} StoredStep
 * @typedef {[heading: number, root: number, legend: [name: string, entries: number[]][]]} StoredProof
 * @typedef {[texts: string[], steps: StoredStep[], proofs: StoredProof[], note: number | null]} Stored
 */

/**
 * @typedef {object} Step
 * @property {string} rule
 * @property {boolean} failed
 * @property {boolean} elided
 * @property {boolean} unchecked
 * @property {number[]} conclusion
 * @property {number[]} conditions
 * @property {[start: number, end: number] | null} span
 * @property {string} place Such as `step 7`.
 * @property {number | null} subject The row of its term, which is the same in every system.
 * @property {number | null} title What it defines, if that is an item of a module.
 * @property {number} proof
 * @property {number} parent The step of which it is a premise, or -1.
 * @property {number} first Its first premise. The others follow.
 * @property {number} count How many premises it has.
 * @property {number} size How many steps its derivation has.
 * @property {number} rank Its place in reading order.
 */

/**
 * The element with this id.
 * @param {string} id
 */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {About} */
export const about = JSON.parse(element("about").textContent);

/** One system in one view. */
export class Derivation {
  /** @param {number} version */
  constructor(version) {
    /** @type {Stored} */
    const [texts, steps, proofs, note] = JSON.parse(element(`version-${version}`).textContent);
    this.system = about.versions[version].system;
    this.view = about.versions[version].view;
    this.texts = texts;
    this.note = note;
    this.proofs = proofs.map(([heading, root, legend]) => ({ heading, root, legend }));
    /** @type {Step[]} */
    this.steps = steps.map(([rule, mark, count, conclusion, conditions, span, row, subject, title], n) => ({
      rule: this.plain(rule),
      failed: mark === 1,
      elided: mark === 2,
      unchecked: mark === 3,
      place: row ? `${this.plain(row[0])} ${row[1]}` : `node ${n}`,
      count, conclusion, conditions, span, subject, title,
      proof: 0, parent: -1, first: 0, size: 1, rank: n,
    }));
    this.link();
  }

  /** Works out each step's place in its tree. */
  link() {
    const steps = this.steps;
    let [proof, next] = [-1, 0];
    steps.forEach((step, n) => {
      if (n === next) [proof, next] = [proof + 1, next + 1];
      step.proof = proof;
      step.first = next;
      for (let k = 0; k < step.count; k++) steps[next++].parent = n;
    });
    for (let n = steps.length - 1; n >= 0; n--) {
      if (steps[n].parent >= 0) steps[steps[n].parent].size += steps[n].size;
    }
    for (const step of steps) {
      let rank = step.rank + 1;
      for (let k = step.first; k < step.first + step.count; k++) {
        steps[k].rank = rank;
        rank += steps[k].size;
      }
    }
  }

  /**
   * A text without its styles.
   * @param {number} text
   */
  plain(text) {
    const stored = this.texts[text];
    return stored.slice(stored.indexOf("|") + 1);
  }

  /**
   * The runs of some texts, one after another. A style is a letter, and a class of page.css.
   * @param {number[]} texts
   * @returns {[style: string, run: string][]}
   */
  runs(texts) {
    return texts.flatMap((text) => {
      const stored = this.texts[text];
      let end = stored.indexOf("|") + 1;
      return Array.from(stored.slice(0, end).matchAll(/([a-z])(\d+)/g), ([, style, length]) => {
        const start = end;
        end += Number(length);
        return /** @type {[string, string]} */ ([style, stored.slice(start, end)]);
      });
    });
  }

  /**
   * A step's premises.
   * @param {number} n
   */
  premises(n) {
    const { first, count } = this.steps[n];
    return Array.from({ length: count }, (_, k) => first + k);
  }
}
