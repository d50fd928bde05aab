// A user at the page, and the command to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { HOPSUM, LAPTOP, launch, PAGE, ROOT } from "./browser.js";

export let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

/** From the root of the repository. */
export function file(path) {
  return { name: basename(path), buffer: readFileSync(ROOT + path) };
}

export function named(name, content) {
  return { name, buffer: Buffer.from(content) };
}

/** Runs the command in a folder that holds `files`. */
export function hopsum(files, ...words) {
  const cwd = mkdtempSync(join(tmpdir(), "hopsum-"));
  for (const { name, buffer } of files) writeFileSync(join(cwd, name), buffer);
  const result = spawnSync(HOPSUM, words, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  rmSync(cwd, { recursive: true });
  if (result.error) throw new Error(`cannot run ${HOPSUM}; build it, or set HOPSUM`);
  return result;
}

class User {
  constructor(page) {
    this.page = page;
  }

  text(selector) {
    return this.page.locator(selector).first().innerText();
  }

  sees(selector, text) {
    return this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async drop(selector, ...files) {
    const packed = files.map(({ name, buffer }) => [name, buffer.toString("base64")]);
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) {
        transfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
      }
      return transfer;
    }, packed);
    await this.page.dispatchEvent(selector, "drop", { dataTransfer });
  }

  /** `what` is report, prior or review. */
  async open(what, file) {
    await this.page.click("#show-open");
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.page.click(`#open-menu [data-open=${what}]`),
    ]);
    await chooser.setFiles({ ...file, mimeType: "application/octet-stream" });
  }

  async seesReport(name) {
    await this.sees("#subject", name);
    await this.page.locator("#stage[aria-busy=false] .surface").first().waitFor();
  }

  async check(report, ...others) {
    await this.drop("#check", report, ...others);
    await this.seesReport(report.name);
  }

  async tryExample() {
    await this.page.click("#example");
    await this.seesReport("annual-2025.pdf");
  }

  async choose(headline) {
    await this.page.locator("#findings .head", { hasText: headline }).click();
  }

  /** With the keys: `a` accepts and `c` confirms. */
  async decide(headline, key, note) {
    await this.choose(headline);
    await this.press(key, "n");
    await this.page.keyboard.type(note);
    await this.press("Enter");
  }

  /** The printed figures that have this class, in reading order. */
  lit(selector, within = "#stage") {
    const figures = this.page.locator(`${within} :is(${selector})`);
    return figures.evaluateAll((all) => all.map((it) => it.ariaLabel ?? it.firstChild.textContent));
  }

  async save(...buttons) {
    const coming = this.page.waitForEvent("download");
    for (const button of buttons) await this.page.click(button);
    const download = await coming;
    return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
  }

  download(extension) {
    return this.save("#show-downloads", `#download-${extension}`);
  }

  /** Has the module run `action` when it next reports progress, in the middle of its work. */
  async sabotage(action) {
    const isReady = (worker) => worker.evaluate(() => "hopsumHost" in self).catch(() => false);
    for (;;) {
      for (const worker of this.page.workers()) {
        if (await isReady(worker)) return worker.evaluate(`hopsumHost.progress = ${action}; 0`);
      }
      await this.page.waitForTimeout(20);
    }
  }
}

/** A test at the page as opened from disk. It also fails on any request or uncaught error. */
export function scenario(name, steps) {
  test(name, { timeout: 300_000 }, async () => {
    const context = await browser.newContext({ viewport: LAPTOP });
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      if (request.url() !== PAGE && !/^(blob|data):/.test(request.url()))
        faults.push(request.url());
    });
    try {
      await page.goto(PAGE);
      await steps(new User(page), page, faults);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
