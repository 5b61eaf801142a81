// Runs tycert, off the page's thread. The first message is the compiled module, and each later one a request.

import init, { reply } from "./tycert.js";

/** @type {Promise<unknown> | undefined} */
let started;

onmessage = async ({ data }) => {
  if (!started) return void (started = init({ module_or_path: data }));
  try {
    await started;
    postMessage({ reply: JSON.parse(reply(JSON.stringify(data.request), data.file)) });
  } catch (error) {
    postMessage({ trap: String(error) });
  }
};
