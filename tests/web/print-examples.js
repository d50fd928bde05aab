// Prints the page's built-in example from the Markdown ones: node tests/web/print-examples.js

import { writeFileSync } from "node:fs";
import { example, launch, printed, ROOT } from "./browser.js";

const reports = {
  2024: example("report-2024.md"),
  // With a broken sum, beside the broken ties that it has already.
  2025: String(example("report-2025.md")).replace("(5,127)", "(5,217)"),
};
const browser = await launch();
for (const [year, markdown] of Object.entries(reports)) {
  writeFileSync(`${ROOT}examples/annual-${year}.pdf`, await printed(browser, markdown));
}
await browser.close();
