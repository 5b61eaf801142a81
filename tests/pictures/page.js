// Drives the pages that `formats.rs` has written to the folder given as the argument.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
  pipe: true,
});
const complaints = [];

async function open(name, fragment = "") {
  const page = await browser.newPage();
  await page.setViewport({ width: 1500, height: 800 });
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (request) => /^(file|data):/.test(request.url()) || complaints.push(request.url()));
  await page.goto(pathToFileURL(`${process.argv[2]}/${name}.html`).href + fragment);
  await page.waitForSelector(".step");
  return page;
}

const text = (page, selector) => page.$eval(selector, (element) => element.textContent);
const steps = (page) => page.$$eval(".step", (all) => all.length);
const rules = (page) => page.$$eval(".step .rule", (all) => all.map((rule) => rule.textContent).join(" "));

try {
  const page = await open("identity");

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
  await linked.click("#notations button[aria-pressed=false]");
  assert.match(await text(linked, "#world"), /x₀/);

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
  assert.ok((await steps(large)) < 500);

  assert.deepEqual(complaints, []);
} finally {
  await browser.close();
}
