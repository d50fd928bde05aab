// Packs the page, its workers and the WebAssembly module into one file. Runs in host/web.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { licences } from "./licences";

const OUTPUT = "../../dist/hopsum.html";
const MAX_BYTES = 15_000_000;
const PDFJS = "node_modules/pdfjs-dist";

function bundled(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    // A page that is opened from disk cannot start a worker that is a module.
    format: "iife",
    target: ["chrome120", "firefox128", "safari17.4"],
    legalComments: "none",
    logOverride: { "empty-import-meta": "silent" },
  });
  return outputFiles.map((file) => file.text).join("");
}

/** What `page/assets.ts` unpacks, by name. */
function assets(): Map<string, string | Uint8Array> {
  const all = new Map<string, string | Uint8Array>([
    ["hopsum.wasm", readFileSync("pkg/hopsum_web_bg.wasm")],
    ["hopsum.worker.js", bundled("page/worker/main.ts")],
    ["pdf.worker.js", bundled(`${PDFJS}/legacy/build/pdf.worker.mjs`)],
    ["licences.txt", licences(PDFJS)],
  ]);
  const addFolder = (folder: string, wanted: RegExp): void => {
    for (const name of readdirSync(folder).sort()) {
      if (wanted.test(name)) all.set(name, readFileSync(`${folder}/${name}`));
    }
  };
  addFolder(`${PDFJS}/cmaps`, /\.bcmap$/);
  addFolder(`${PDFJS}/standard_fonts`, /\.(pfb|ttf)$/);
  addFolder(`${PDFJS}/wasm`, /^(jbig2|openjpeg)\.wasm$/);
  addFolder("../../examples", /^(annual-\d+\.pdf|(invoices|bank|cash-book)\.csv)$/);
  return all;
}

function embedded([name, content]: [string, string | Uint8Array]): string {
  const packed = gzipSync(content, { level: 9 }).toString("base64");
  return `<script type="application/gzip" id="asset:${name}">${packed}</script>`;
}

/** Only this script may run, and nothing may be loaded or sent. Workers inherit the policy. */
function policy(script: string): string {
  const digest = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${digest}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

const script = bundled("page/main.ts");
if (/<\/script|<!--/i.test(script)) throw new Error("the script cannot stand inside HTML");
const slots: Record<string, string> = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy(script)}">`,
  style: `<style>${bundled("page/styles/main.css")}</style>`,
  scripts: [...[...assets()].map(embedded), `<script>${script}</script>`].join("\n"),
};
const page = readFileSync("page/index.html", "utf8").replace(/<!-- (\w+) -->/g, (_, name) => {
  const content = slots[name];
  if (content === undefined) throw new Error(`page/index.html has an unknown slot, ${name}`);
  return content;
});

const size = Buffer.byteLength(page);
if (size >= MAX_BYTES)
  throw new Error(`the page has ${size} bytes, and must stay below ${MAX_BYTES}`);
mkdirSync("../../dist", { recursive: true });
writeFileSync(OUTPUT, page);
console.log(`dist/hopsum.html: ${(size / 1e6).toFixed(1)} MB`);
