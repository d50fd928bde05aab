// The licences of all that is inside the page, which travels without any other file.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Crate {
  name: string;
  version: string;
  license: string | null;
  source: string | null;
  manifest_path: string;
}

const TARGET = "wasm32-unknown-unknown";

function cargo(command: string): string {
  const options = { encoding: "utf8", maxBuffer: 1 << 28 } as const;
  return execFileSync("cargo", [...command.split(" "), "--locked"], options);
}

/** The crates of others that the module is compiled from. */
function crates(): Crate[] {
  const tree = cargo(`tree -p hopsum-web --target ${TARGET} -e normal,no-proc-macro --prefix none`);
  const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const metadata = cargo(`metadata --format-version 1 --filter-platform ${TARGET}`);
  const all: Crate[] = JSON.parse(metadata).packages;
  return all.filter((crate) => crate.source && used.has(`${crate.name} v${crate.version}`));
}

function textsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[cs]e|copying|notice)(?!.*quickjs)/i.test(file.name))
    .map((file) => readFileSync(join(folder, file.name), "utf8").trim())
    .sort();
}

/** Each text stands once, under the names of all that it covers. */
export function licences(pdfjs: string): string {
  const covered = new Map<string, string[]>();
  const add = (name: string, texts: string[]): void => {
    for (const text of texts) covered.set(text, [...(covered.get(text) ?? []), name]);
  };
  add("hopsum", textsIn("../.."));
  add("PDF.js", textsIn(pdfjs));
  add("the character maps of PDF.js", textsIn(`${pdfjs}/cmaps`));
  add("the fonts of PDF.js", textsIn(`${pdfjs}/standard_fonts`));
  add("the image decoders of PDF.js", textsIn(`${pdfjs}/wasm`));
  for (const crate of crates()) {
    const texts = textsIn(dirname(crate.manifest_path));
    add(`${crate.name} ${crate.version}`, texts.length ? texts : [`Licence: ${crate.license}`]);
  }
  return [...covered].map(([text, names]) => `=== ${names.join(", ")}\n\n${text}\n`).join("\n");
}
