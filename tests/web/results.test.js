// The page gives what the command gives.

import assert from "node:assert/strict";
import { file, hopsum, named, scenario } from "./support.js";

async function assertSame(user, files, ...words) {
  const ofPage = JSON.parse((await user.download("json")).buffer);
  assert.deepEqual(ofPage, JSON.parse(hopsum(files, "check", ...words, "--format=json").stdout));
}

scenario("each format gives the command's results", async (user) => {
  for (const path of [
    "examples/annual-2025.pdf",
    "examples/balance-sheet.csv",
    "examples/notes.html",
    "examples/report-2025.md",
    "examples/unlabelled.csv",
    "tests/cli/check/files/saved.xls",
    "tests/cli/check/files/saved.xlsx",
  ]) {
    const report = file(path);
    await user.check(report);
    await assertSame(user, [report], report.name);
  }
});

scenario("of two files dropped together, the earlier is last year's", async (user) => {
  const files = [file("examples/annual-2024.pdf"), file("examples/report-2025.md")];
  await user.drop("#check", ...files);
  await user.seesReport("report-2025.md");
  await user.sees("#findings", "2 comparatives differ from the prior report");
  await assertSame(user, files, "report-2025.md", "--prior", "annual-2024.pdf");
});

scenario("last year's report may come first, and the two can be swapped", async (user, page) => {
  await user.drop("#welcome [data-drop=prior]", file("examples/annual-2025.pdf"));
  await user.sees("#prior-name", "annual-2025.pdf");
  await user.check(file("examples/annual-2024.pdf"));
  await user.sees("#faults", "annual-2025.pdf is the wrong file for the prior report");
  await page.getByText("Swap the two").click();
  await user.sees("#basis", "against annual-2024.pdf");
});

scenario("options act as the command's flags do", async (user, page) => {
  const report = named(
    "costs.csv",
    "Rent,1204,1150\nWages,8431,7904\nFees,312,277\nTotal,9948,9331\n",
  );
  await user.check(report);
  await user.sees("#verdict", "No findings");
  await page.click("#show-options");
  await page.check("[name=strict]");
  await page.getByText("Apply").click();
  await user.sees("#verdict", "1 finding");
  await assertSame(user, [report], "costs.csv", "--strict");
});

scenario("a document's words are shown as words", async (user, page) => {
  const label = "<b id=bold>Total</b>";
  await user.check(named("costs.csv", `Rent,1200,1150\nWages,8431,7904\n"${label}",9631,9504\n`));
  await user.sees("#findings", label);
  assert.equal(await page.locator("#bold").count(), 0);
});
