// Drives the pages that `formats.rs` has written to the folder given as the argument.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { launch } from "./browser.js";

const browser = await launch();
const complaints = [];

async function open(name, fragment = "", width = 1500) {
  const page = await browser.newPage();
  await page.setViewport({ width, height: 800 });
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || complaints.push(request.url()));
  await page.goto(pathToFileURL(`${process.argv[2]}/${name}.html`).href + fragment);
  await page.waitForSelector("[aria-selected=true]");
  return page;
}

const text = (page, selector) => page.$eval(selector, (element) => element.textContent);
const steps = (page) => page.$$eval(".step", (all) => all.length);
const rules = (page) => page.$$eval(".step .rule", (all) => all.map((rule) => rule.textContent).join(" "));
const lines = (page) => page.$$eval(".line", (all) => all.map((line) => line.querySelector(".words").textContent));
const chosen = (page) => text(page, "#details section p");
const isInSight = (page, selector) =>
  page.$eval(selector, (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const there = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return left >= 0 && right <= innerWidth && element.contains(there);
  });

async function theOutline() {
  // A real file opens on its largest definition, as a compact outline.
  const page = await open("queens");
  assert.match(await text(page, "#contents [aria-current]"), /^safe : int → int list → bool/);
  await page.keyboard.press("]");
  assert.match(await text(page, "#contents [aria-current]"), /^solutions : int → int list list/);
  assert.equal(await text(page, "#views [aria-pressed=true]"), "Compact");
  assert.match(await text(page, "#details"), /abbreviates the full derivation/);
  assert.match(await text(page, "#details .words"), /parameter added to the context/);
  const all = await lines(page);
  assert.ok(all.length > 20 && all.some((line) => /CALL/.test(line)));

  // It folds and moves by keyboard.
  await page.keyboard.press("ArrowDown");
  const second = await chosen(page);
  assert.match(second, /let columns/);
  await page.keyboard.press("ArrowLeft");
  assert.equal((await lines(page)).length, 2);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await lines(page), all);
  await page.keyboard.press("ArrowRight");
  assert.equal(await text(page, "#source mark"), "List.init size Fun.id");

  // Back retraces the steps, also across definitions.
  await page.click("#contents button");
  assert.match(await text(page, "#contents [aria-current]"), /^safe/);
  await page.goBack();
  assert.equal(await text(page, "#source mark"), "List.init size Fun.id");
  await page.goBack();
  assert.equal(await chosen(page), second);
  await page.goBack();
  assert.match(await chosen(page), /λsize/);
  await page.goForward();
  assert.equal(await chosen(page), second);

  // The tree keeps the step, and Fit keeps it legible.
  await page.keyboard.press("o");
  await page.click("#unfold");
  await page.click("#fit");
  assert.equal(await chosen(page), second);
  const height = await page.$eval(".step .judgement", (it) => it.getBoundingClientRect().height / 22);
  assert.ok(14 * height > 11, `Fit gives text of ${14 * height} pixels`);
}

async function aNarrowScreen() {
  const page = await open("queens", "", 390);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  assert.ok(await page.$$eval(".line .judgement", (all) => all.every((it) => it.getBoundingClientRect().right <= 390)));
  assert.ok(await page.$eval("#outline", (it) => it.clientHeight > 350));
  assert.ok(await isInSight(page, "#details h2"));
  await page.click("#panes button:nth-child(2)");
  await page.click("#contents button:nth-of-type(2)");
  assert.match((await lines(page))[0], /λsize/);
  await page.click("#panes button:nth-child(3)");
  assert.ok(await isInSight(page, "#source"));
  await page.click("#panes button:nth-child(4)");
  assert.ok(await isInSight(page, "#notation dd"));
}

async function aFailure() {
  for (const width of [1500, 390]) {
    const page = await open("failure", "", width);
    assert.match(await text(page, "#failure"), /a\.ml:7:\d+/);
    assert.match(await text(page, "#details h2"), /fails$/);
    assert.equal(await text(page, "#source mark"), "Node (l, y, insert x)");
    assert.ok(await isInSight(page, "[role=tree]:not([hidden]) .failed[aria-selected=true] .rule"));
  }
}

async function aFunctorAndAProject() {
  // The definitions within a functor are listed too.
  const page = await open("sets");
  await page.keyboard.press("]");
  await page.keyboard.press("]");
  assert.match(await text(page, "#contents [aria-current]"), /^add : Key\.t → Key\.t list/);
  assert.match(await chosen(page), /⊢ rec add x/);

  await page.goto(pathToFileURL(`${process.argv[2]}/project.html`).href);
  await Promise.all([page.waitForNavigation(), page.click("section:last-of-type h2 a")]);
  await page.waitForSelector("[aria-selected=true]");
  assert.match(await text(page, "#source"), /Util\.twice/);
  await Promise.all([page.waitForNavigation(), page.click("#contents a")]);
  assert.match(await text(page, "h1"), /A project of 3 units/);
}

try {
  await aFunctorAndAProject();
  await theOutline();
  await aNarrowScreen();
  await aFailure();

  const page = await open("identity", "#view=full");

  // Folding, which a zoom leaves as it is.
  await page.click("#unfold");
  assert.equal(await steps(page), 10);
  await page.click("#fold");
  await page.click("#larger");
  assert.equal(await steps(page), 1);
  await page.click("#unfold");
  await page.click("#fit");

  // Choosing a step marks its source, by keyboard and by mouse.
  await page.focus("#stage");
  await page.keyboard.press("ArrowUp");
  assert.equal(await text(page, "#source mark"), "λx. x");
  await page.keyboard.press("ArrowRight");
  assert.match(await text(page, "#source mark"), /id 1, id true/);
  assert.match(await text(page, "#details"), /id : ∀α\. α → α/);
  await page.type("#search", "α := bool");
  assert.equal(await text(page, "#hits"), "1 of 1");
  assert.match(await text(page, "#details h2"), /^Var/);

  // The other system keeps the place, and the address is a link to it.
  assert.doesNotMatch(await rules(page), /INST/);
  await page.click("#systems button[aria-pressed=false]");
  assert.match(await rules(page), /INST/);
  assert.equal(await text(page, "#source mark"), "id");
  const linked = await open("identity", new URL(page.url()).hash);
  assert.equal(await text(linked, "#details h2"), await text(page, "#details h2"));
  await linked.click("#views button:last-child");
  assert.match(await text(linked, "#details"), /x₀/);

  // And the source chooses a step.
  const word = await linked.$eval("#source", (source) => {
    const { left, top } = source.querySelector("div").getBoundingClientRect();
    return { x: left + 8, y: top + 8 };
  });
  await linked.mouse.click(word.x, word.y);
  assert.match(await text(linked, "#details h2"), /^Let/);

  const hostile = await open("hostile");
  assert.match(await text(hostile, "#source"), /<\/script><b>&amp;/);
  assert.equal(await hostile.$("b"), null);

  const start = Date.now();
  const large = await open("large");
  console.log(`50,000 steps open in ${Date.now() - start} ms`);
  assert.ok((await lines(large)).length < 500);
  await large.keyboard.press("End");
  assert.match(await chosen(large), /⊢ succ \(succ 1\) : int$/);
  assert.ok(await isInSight(large, ".line[aria-selected=true]"));

  assert.deepEqual(complaints, []);
} finally {
  await browser.close();
}
