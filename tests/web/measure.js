// Times the page on reports of your own, and compares its results with the command's:
//
//   HOPSUM=target/release/hopsum node tests/web/measure.js REPORT[,PRIOR]...
//
// Each gets a fresh page. The clock runs from the choice of the file.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { HOPSUM, LAPTOP, launch, PAGE } from "./browser.js";

/** Without the names of the files, which the page knows only in part. */
function results(json) {
  const named = ["path", "options"];
  return JSON.parse(json, (key, value) => (named.includes(key) ? undefined : value));
}

async function choose(page, what, path) {
  const coming = page.waitForEvent("filechooser");
  await page.click(`#welcome [data-open=${what}]`);
  const chooser = await coming;
  const started = performance.now();
  await chooser.setFiles(path);
  return started;
}

const browser = await launch();
console.log("report\tpages\tfindings (s)\tdocument (s)\tresults");
for (const [report, prior] of process.argv.slice(2).map((pair) => pair.split(","))) {
  const page = await browser.newPage({ viewport: LAPTOP });
  page.setDefaultTimeout(120_000);
  await page.goto(PAGE);
  if (prior) await choose(page, "prior", prior);
  const started = await choose(page, "report", report);
  const until = async (selector) => {
    await page.waitForFunction((it) => document.querySelector(it), `${selector}, .is-error`);
    return ((performance.now() - started) / 1000).toFixed(2);
  };
  const times = [await until("#verdict strong"), await until("#stage :is(canvas, .tables)")];
  let outcome = (await page.locator(".notice p").allInnerTexts()).join(" ");
  if (!outcome) {
    const coming = page.waitForEvent("download");
    await page.click("#show-downloads");
    await page.click("#download-json");
    const ofPage = readFileSync(await (await coming).path(), "utf8");
    const words = ["check", report, ...(prior ? ["--prior", prior] : []), "--format=json"];
    const { stdout } = spawnSync(HOPSUM, words, { encoding: "utf8", maxBuffer: 1 << 28 });
    outcome = isDeepStrictEqual(results(ofPage), results(stdout)) ? "equal" : "DIFFERENT";
  }
  if (outcome !== "equal") process.exitCode = 1;
  const pages = await page.locator(".surface:not([inert]) .page").count();
  console.log([basename(report), pages, ...times, outcome].join("\t"));
  await page.close();
}
await browser.close();
