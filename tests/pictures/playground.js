// Serves the playground that is in the folder given as the first argument, and uses it as a
// student would. The second argument is the tycert command, whose answers the page's must be.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { launch } from "./browser.js";

const [folder, command] = process.argv.slice(2);
const scratch = fs.mkdtempSync(path.join(tmpdir(), "playground-"));
const tycert = (...words) => execFileSync(path.resolve(command), words, { cwd: scratch, encoding: "utf8" });
const files = new Map(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]));
const complaints = [];

// The plainest of servers: the page is in a subfolder, and `.wasm` has no type of its own.
const server = http.createServer(({ url, method }, response) => {
  const name = url.replace(/^\/course\//, "") || "index.html";
  if (method !== "GET" || !files.has(name)) complaints.push(`${method} ${url}`);
  const sort = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" }[path.extname(name)];
  response.writeHead(200, { "content-type": sort ?? "application/octet-stream" }).end(files.get(name));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const home = `http://127.0.0.1:${server.address().port}/course/`;
const browser = await launch();

const text = (page, selector) => page.$eval(selector, (element) => element.textContent);
const texts = (page, selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));
const code = (page) => page.$eval("#code", (area) => area.value);
const idle = (page) => page.waitForSelector("body[aria-busy=false]:not(:has(iframe.loading))");

async function open(address = {}, width = 1300) {
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  await page.setViewport({ width, height: 800 });
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("dialog", (dialog) => (complaints.push(dialog.message()), dialog.dismiss()));
  page.on("request", (request) => request.url().startsWith(home) || /^(data|blob):/.test(request.url()) || complaints.push(request.url()));
  await page.goto(typeof address === "string" ? address : `${home}#${new URLSearchParams(address)}`);
  await idle(page);
  return page;
}

async function explorer(page, pane = "#derivation") {
  const frame = await (await page.waitForSelector(`${pane} iframe`)).contentFrame();
  await frame.waitForSelector("[aria-selected=true]");
  return frame;
}

async function type(page, selector, words) {
  await page.$eval(selector, (field) => (field.focus(), field.select()));
  await page.keyboard.type(words);
  await idle(page);
}

async function paste(page, words) {
  await page.$eval("#code", (area, value) => ((area.value = value), area.dispatchEvent(new Event("input"))), words);
}

async function choose(page, selector, value) {
  await page.select(selector, value);
  await idle(page);
}

async function aTermIsTypedBrokenAndShared() {
  const page = await open();
  await type(page, "#code", "fun f x -> f (f x)");
  assert.match(await text(page, "#status"), /checked by the kernel/);
  assert.equal(await text(page, "#report"), "- : ('a -> 'a) -> 'a -> 'a\n");
  let frame = await explorer(page);
  assert.match(await text(frame, "#stage [aria-selected=true] .judgement"), /⊢ λf.* : \(α → α\) → α → α$/);
  assert.equal(await page.evaluate(() => document.activeElement.id), "code");

  // A step and its source choose each other.
  await frame.click("#stage");
  await page.keyboard.press("ArrowUp");
  await page.waitForSelector("#editor .chosen");
  await page.$eval("#code", (area) => (area.focus(), area.setSelectionRange(14, 17)));
  await frame.waitForFunction(() => /⊢ f x :/.test(document.querySelector("#details").textContent));

  // The definition that is being edited is the one in sight, though another is larger.
  await type(page, "#code", "let twice f x = f (f x)\nlet two = (1 + 1)");
  assert.match(await text(await explorer(page), "#contents [aria-current]"), /^two/);

  await type(page, "#code", "fun f x -> f (f 1) + f true");
  assert.match(await text(page, "#report"), /^line 1: this expression has type bool, but int was expected/);
  assert.deepEqual(await texts(page, "#editor .error"), ["true"]);
  assert.match(await text(await explorer(page), "#details h2"), /fails$/);
  await type(page, "#code", "fun f x ->");
  assert.match(await text(page, "#status"), /Syntax error/);
  assert.ok(await page.$eval("#derivation", (pane) => pane.inert));

  await type(page, "#code", "let f = (λx. x) (λy. y) in (f 1, f \"é & #\")");
  assert.match(await text(page, "#report"), /value restriction/);
  await choose(page, "#calculus", "pure");
  await choose(page, "#system", "dm");
  const linked = await open(page.url());
  assert.equal(await code(linked), await code(page));
  assert.equal(await text(linked, "#report"), "- : int * string\n");
  frame = await explorer(linked);
  assert.match(await text(frame, "main"), /GEN/);
}

async function theExamples() {
  const page = await open({ code: "my own" });
  const titles = (await texts(page, "#examples option")).slice(1);
  assert.ok(titles.length > 10);
  for (const [n, title] of titles.entries()) {
    await choose(page, "#examples", String(n));
    assert.match(await text(page, "#status"), title.startsWith("Error") ? /Type error/ : /Well typed/, title);
    assert.ok(await page.$("#absent[hidden]"), title);
    if (n > 0) continue;
    await page.goBack();
    await page.waitForFunction(() => document.querySelector("#code").value === "my own");
  }
}

async function theStepperByKeyboard() {
  const page = await open({ code: "fun id -> (id 1, id true)" });
  await page.focus("#tab-derivation");
  await page.keyboard.press("ArrowRight");
  await idle(page);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.match(await text(page, "#count"), /^2 of /);
  await page.keyboard.press("End");
  assert.match(await text(page, "#steps [aria-current]"), /bool and int can never be equal/);
  assert.deepEqual(await texts(page, "#clash code"), ["int = 't6", "bool = 't6"]);
  await page.click("#clash button");
  assert.deepEqual(await texts(page, "#editor .chosen"), ["1"]);
  assert.match(await text(page, "#known .changed"), /^id : int -> /);
}

async function anExercise() {
  const page = await open({ code: "fun x -> (x, 1)", tab: "exercise" });
  const marks = () => page.$$eval(".row:has(input)", (rows) => rows.map((row) => row.querySelector(".sign").textContent || "-").join(""));
  const fill = (line, words) => type(page, `input[aria-label^="Line ${line},"]`, words);
  const lines = await page.$$eval(".row:has(input) .number", (all) => all.map((number) => number.textContent));
  assert.doesNotMatch(await page.$eval("#program", (pane) => pane.innerText), /\* int/);
  assert.equal(await marks(), "-----");
  for (const [n, words] of ["'b -> 'b * int", "'b * int", "'b", "bool", "'b"].entries()) await fill(lines[n], words);
  assert.match(await marks(), /^✓.✓✗/);
  assert.match(await text(page, "#grade"), /is wrong/);
  await fill(lines[3], "int");
  assert.match(await marks(), /^✓✓✓✓/);
  assert.match(await text(page, "#grade"), /The kernel accepts/);

  // The link holds the answer, which the command line grades alike.
  const linked = await open(page.url());
  assert.match(await text(linked, "#grade"), /The kernel accepts/);
  await linked.click("#as-text");
  const answer = await linked.$eval("#free textarea", (area) => area.value);
  fs.writeFileSync(path.join(scratch, "answer.txt"), answer);
  tycert("grade", "answer.txt", "-e", "fun x -> (x, 1)");
  await type(linked, "#free textarea", "|- fun x -> (x, 1) : int by Var");
  assert.match(await text(linked, "#grade"), /Line 1 is wrong: /);
}

async function hostileText() {
  const hostile = `</script></textarea><img src=x onerror=alert(1)><b id=hostile>`;
  const program = `let a = "${hostile}" (* ${hostile} *)`;
  const everywhere = Object.fromEntries(["calculus", "system", "subtypes", "def", "tab", "blanks", "__proto__"].map((name) => [name, hostile]));
  const addresses = [
    ...["derivation", "inference", "exercise"].map((tab) => ({ code: program, tab })),
    { code: `${program} let b = 1 + "${hostile}"` },
    { code: hostile },
    { code: "1", calculus: "hmx", subtypes: hostile },
    { code: program, tab: "exercise", answer: hostile },
    { ...everywhere, code: program },
  ];
  for (const address of addresses) {
    const page = await open(address);
    assert.equal(await code(page), address.code);
    assert.equal((await texts(page, "#editor .mirror div")).join("\n"), address.code);
    for (const frame of page.frames()) assert.equal(await frame.$("img, #hostile"), null);
    await page.close();
  }
  const garbled = await open(`${home}#code=%E0%A4%A&tab`);
  assert.match(await text(garbled, "#status"), /Syntax error/);
}

async function hugeAndDeepInput() {
  const page = await open({ code: "1" });
  const recovers = async () => {
    await type(page, "#code", "true");
    assert.equal(await text(page, "#report"), "- : bool\n");
  };
  for (const [input, words] of [[`${"(".repeat(100_000)}1${")".repeat(100_000)}`, /nested too deeply/], ["1+".repeat(500_000), /too long/]]) {
    await paste(page, input);
    await idle(page);
    assert.match(await text(page, "#report"), words);
    await recovers();
  }

  // A worker that never answers gives way to the next edit, or else to the time limit.
  const hang = () => page.workers().at(-1).evaluate(() => void (self.onmessage = () => {}));
  await hang();
  await paste(page, "2");
  await page.waitForSelector("body[data-slow]");
  await recovers();
  await hang();
  await type(page, "#code", "3");
  assert.match(await text(page, "#report"), /was stopped/);
  await recovers();
}

async function drop(page, name, bytes) {
  await page.evaluate((own, numbers) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(numbers)], own));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, name, [...bytes]);
}

async function droppedFiles() {
  const page = await open();
  const verdict = async (name, bytes) => {
    await drop(page, name, bytes);
    await page.waitForSelector("dialog[open]");
    await explorer(page, "#picture");
    const words = [await text(page, "#verdict"), await text(page, "#statement")];
    await page.click("#close");
    await page.waitForSelector("#picture:empty", { hidden: false });
    return words;
  };
  for (const name of ["a.tyc", "a.json"]) {
    tycert("infer", "-e", "List.map succ [1]", "-o", name);
    const [headline, statement] = await verdict(name, fs.readFileSync(path.join(scratch, name)));
    assert.match(headline, /accepts/);
    assert.equal(statement, tycert("check", name));
  }
  const forged = fs.readFileSync(path.join(scratch, "a.json"), "utf8").replace(/"int": ?"?1"?/, '"bool":true');
  assert.match((await verdict("forged.json", Buffer.from(forged)))[0], /rejects/);
  await drop(page, "cut.json", Buffer.from(forged.slice(0, 200)));
  await page.waitForSelector("#toast:not([hidden])");
  assert.match(await text(page, "#toast"), /^cut\.json: /);
  await drop(page, "a.ml", Buffer.from("let dropped = 'a'"));
  await page.waitForFunction(() => document.querySelector("#report").textContent === "val dropped : char\n");
}

async function downloads() {
  const program = "let twice f x = f (f x)";
  const page = await open({ code: program, system: "dm" });
  await (await browser.target().createCDPSession()).send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: scratch });
  fs.writeFileSync(path.join(scratch, "playground.ml"), program);
  const names = { certificate: "certificate.json", svg: "derivation.svg", latex: "derivation.tex", typst: "derivation.typ" };
  for (const [format, name] of Object.entries(names)) {
    await page.click("#downloads summary");
    await page.click(`#downloads [value=${format}]`);
    const file = path.join(scratch, name);
    for (let tries = 0; tries < 600 && !fs.statSync(file, { throwIfNoEntry: false })?.size; tries++) await sleep(100);
    if (format === "certificate") {
      assert.match(tycert("check", name, "--source", "playground.ml", "--system", "dm"), /valid for playground\.ml/);
    } else {
      const standalone = format === "svg" ? [] : ["--standalone"];
      assert.equal(fs.readFileSync(file, "utf8"), tycert("render", "playground.ml", "--system", "dm", "--format", format, ...standalone));
    }
  }
}

async function aPhone() {
  for (const tab of ["derivation", "inference", "exercise"]) {
    const page = await open({ code: "let rec map f = function [] -> [] | x :: rest -> f x :: map f rest", tab }, 360);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.ok(await page.$eval(`#${tab}`, (pane) => pane.clientHeight > 500));
  }
}

async function sizeAndSpeed() {
  const size = [...files.values()].reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);
  assert.ok(size < 2_000_000, `the download is ${size} bytes`);
  const program = ["calculator", "paths"].map((name) => fs.readFileSync(`examples/programs/${name}.ml`, "utf8")).join("");
  const page = await open({ code: program });
  const runs = [];
  for (let n = 0; n < 9; n++) {
    // A change of control asks at once, where typing first waits for a pause.
    runs.push(await page.evaluate(async (suffix) => {
      const changed = (selector, options) => new Promise((resolve) => {
        new MutationObserver(() => resolve(performance.now() - start)).observe(document.querySelector(selector), options);
      });
      document.querySelector("#code").value += suffix;
      const start = performance.now();
      document.querySelector("#system").dispatchEvent(new Event("change"));
      return Promise.all([changed("#report", { childList: true }), changed("#derivation", { subtree: true, attributeFilter: ["class"] })]);
    }, `let v${n} = ${n}\n`));
    await idle(page);
  }
  assert.match(await text(page, "#report"), /val v8 : int/);
  const [types, drawn] = [0, 1].map((k) => Math.round(runs.map((run) => run[k]).sort((a, b) => a - b)[4]));
  console.log(`${size} bytes compressed. For ${program.split("\n").length - 1} lines: the types in ${types} ms, the explorer in ${drawn} ms`);
}

try {
  const tests = [
    aTermIsTypedBrokenAndShared, theExamples, theStepperByKeyboard, anExercise, hostileText, hugeAndDeepInput,
    droppedFiles, downloads, aPhone, sizeAndSpeed,
  ];
  for (const test of tests) {
    await test();
    assert.deepEqual(complaints, [], test.name);
    for (const page of (await browser.pages()).slice(1)) await page.close();
  }
} finally {
  await browser.close();
  server.close();
  fs.rmSync(scratch, { recursive: true });
}
