// Asks the worker, one request at a time. A worker that traps or takes too long is replaced.
// The other end of these types is `src/playground/mod.rs`.

/** @typedef {[start: number, end: number]} Span */
/** @typedef {"certified" | "syntax" | "type" | "unsupported" | "declined" | "rejected"} Status */

/**
 * @typedef {object} Types
 * @property {Status} status
 * @property {string} report The signature and the warnings, or the error.
 * @property {string[]} notes
 * @property {string | null} rewritten The program as OCaml, if it is in another notation. Spans refer to that.
 * @property {Span[]} errors
 * @property {Span[]} warnings Or the other places that the error points at.
 * @property {string[]} [definitions]
 */

/**
 * @typedef {object} Step
 * @property {Span} span
 * @property {string | null} definition
 * @property {string} words
 * @property {{action: string, text: string}[]} facts
 * @property {string[]} context
 */

/**
 * @typedef {object} Grade
 * @property {"right" | "wrong" | "unfinished" | "declined"} grade
 * @property {number | null} line
 * @property {string | null} reason
 * @property {string[]} notes
 * @property {{line: number, mark: "right" | "wrong" | "blank" | "not-judged", reason?: string}[]} lines
 */

/**
 * The reply to each task.
 * @typedef {object} Replies
 * @property {Types} types
 * @property {{html: string}} explorer
 * @property {{steps: Step[], clash: {step: number, equation: string}[], cut: boolean}} steps
 * @property {{outline: string}} exercise
 * @property {Grade} grade
 * @property {{content: string}} download
 * @property {{source: string} | {status: Status, report: string, html: string | null}} open
 */

/** How long a request may take, and how long it may keep a newer one waiting, in milliseconds. */
const [LIMIT, PATIENCE] = [10_000, 400];

/** Why a request has no reply. The message is for the user. */
export class Failure extends Error {}

/** A request that a newer one of its channel has replaced. */
export class Outdated extends Error {}

/**
 * @typedef {object} Job
 * @property {string} channel
 * @property {{request: object, file: Uint8Array}} message
 * @property {(reply: any) => void} resolve
 * @property {(why: Error) => void} reject
 */

const compiled = fetch(new URL("tycert_bg.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`the server says ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** @type {Worker | undefined} */
let worker;
/** @type {Job[]} The first is running. */
const jobs = [];
/** @type {number[]} */
let timers = [];

/**
 * @template {keyof Replies} Task
 * @param {string} channel Of the requests of one channel, only the last is answered.
 * @param {Task} task
 * @param {Record<string, string>} fields
 * @param {Uint8Array} file
 * @returns {Promise<Replies[Task]>}
 */
export async function ask(channel, task, fields, file = new Uint8Array()) {
  const module = await compiled.catch((error) => {
    throw new Failure(`tycert could not be loaded: ${error.message}`);
  });
  return new Promise((resolve, reject) => {
    abandon(channel);
    jobs.push({ channel, message: { request: { ...fields, task }, file }, resolve, reject });
    if (jobs.length === 1) start(module);
  });
}

/** Gives up the requests of a channel. One that is running may still end by itself, which spares the worker. */
export function abandon(/** @type {string} */ channel) {
  const n = jobs.findIndex((job) => job.channel === channel);
  if (n < 0) return;
  jobs[n].reject(new Outdated());
  if (n > 0) return void jobs.splice(n, 1);
  jobs[0].channel = "";
  timers.push(setTimeout(() => worker?.dispatchEvent(new Event("outdated")), PATIENCE));
}

/** @param {WebAssembly.Module} module */
function start(module) {
  const job = jobs[0];
  if (!job) return;
  if (!worker) {
    worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.postMessage(module);
  }
  const [running, listening] = [worker, new AbortController()];
  const finish = () => {
    listening.abort();
    timers.forEach(clearTimeout);
    jobs.shift();
    start(module);
  };
  // After a trap the module's memory is in no known state.
  const stop = (/** @type {string} */ why) => {
    running.terminate();
    worker = undefined;
    job.reject(new Failure(why));
    finish();
  };
  const { signal } = listening;
  const receive = (/** @type {MessageEvent} */ { data }) => {
    if ("trap" in data) return stop(aboutTrap(data.trap));
    if ("failure" in data.reply) job.reject(new Failure(data.reply.failure));
    else job.resolve(data.reply);
    finish();
  };
  running.addEventListener("message", receive, { signal });
  running.addEventListener("error", () => stop("tycert could not be started in this browser."), { signal });
  running.addEventListener("outdated", () => stop(""), { signal });
  const tooLong = `This took more than ${LIMIT / 1000} seconds, and was stopped. The command line has no time limit.`;
  timers = [setTimeout(() => stop(tooLong), LIMIT)];
  running.postMessage(job.message);
}

/** The browser's stack overflows with the first two, and the module's own with the last. */
function aboutTrap(/** @type {string} */ trap) {
  return /call stack|recursion|out of bounds/i.test(trap)
    ? "This is nested too deeply for the browser's stack. The command line takes any depth."
    : `tycert ran out of memory, or met an internal error (${trap}). The command line can tell which.`;
}
