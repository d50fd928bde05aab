// Headless Chromium, and PDFs printed by it.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const PAGE = new URL("../../dist/hopsum.html", import.meta.url).href;
export const HOPSUM = resolve(ROOT, process.env.HOPSUM ?? "target/debug/hopsum");
export const LAPTOP = { width: 1366, height: 680 };

const { chromium } = createRequire(`${ROOT}host/web/`)("playwright-core");

export function launch() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}

export function example(name) {
  return readFileSync(`${ROOT}examples/${name}`);
}

const STYLE = `
  @page { size: A4; margin: 20mm 22mm }
  body { font: 10pt/1.6 Lato, sans-serif; color: #222 }
  h1 { font-size: 18pt; color: #1d3a5f } h2 { margin: 18pt 0 2pt; font-size: 11pt; color: #1d3a5f }
  table { width: 100%; border-collapse: collapse; line-height: 1.45 }
  td + td { width: 60pt; text-align: right }
  tr:first-child td { border-bottom: 0.7pt solid; font-weight: bold }
  .total td { border-top: 0.4pt solid; font-weight: bold }
  .new-page { break-before: page }`;

function block(text) {
  const [, hashes, title] = /^(#+) (.*)/.exec(text) ?? [];
  const breaks = /^Note 1\b/.test(title) ? ' class="new-page"' : "";
  if (hashes) return `<h${hashes.length}${breaks}>${title}</h${hashes.length}>`;
  if (text === "---") return '<div class="new-page"></div>';
  if (!text.startsWith("|")) return `<p>${text}</p>`;
  const row = (line) => {
    const cells = line.split("|").slice(1, -1);
    const look = /total|profit/i.test(cells[0]) ? ' class="total"' : "";
    return `<tr${look}>${cells.map((cell) => `<td>${cell.trim()}</td>`).join("")}</tr>`;
  };
  const lines = text.split("\n").filter((line) => !line.includes("---"));
  return `<table>${lines.map(row).join("")}</table>`;
}

/** Markdown like that of examples/ as a PDF. The notes start a new page, as does a rule. */
export async function printed(browser, markdown) {
  const page = await browser.newPage();
  const blocks = String(markdown).trim().split("\n\n").map(block);
  await page.setContent(`<title>Annual report</title><style>${STYLE}</style>${blocks.join("")}`);
  const pdf = await page.pdf({ preferCSSPageSize: true });
  await page.close();
  return pdf;
}
