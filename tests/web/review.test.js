// Decisions and notes: in the downloads, in the next draft, and at the command.

import assert from "node:assert/strict";
import { inflateRawSync } from "node:zlib";
import { example, printed } from "./browser.js";
import { browser, file, hopsum, named, scenario } from "./support.js";

/** The texts of a workbook, found by way of its zip directory. */
function sharedStrings(xlsx) {
  const entry = xlsx.lastIndexOf("xl/sharedStrings.xml") - 46;
  const header = xlsx.readUInt32LE(entry + 42);
  const start = header + 30 + xlsx.readUInt16LE(header + 26) + xlsx.readUInt16LE(header + 28);
  return String(inflateRawSync(xlsx.subarray(start, start + xlsx.readUInt32LE(entry + 20))));
}

const hasPdfText = (pdf, text) => {
  const wide = Buffer.from(text, "utf16le").swap16();
  return [text, wide, wide.toString("hex").toUpperCase()].some((form) => pdf.includes(form));
};

scenario("the downloads carry the decisions and their notes", async (user) => {
  await user.tryExample();
  await user.decide("comparatives differ", "a", "Reclassified, see note 3");
  await user.decide("Total inventories", "c", "Client to correct");
  await user.sees("#verdict", "1 accepted · 1 confirmed · 2 to review");

  const pdf = await user.download("pdf");
  const original = example("annual-2025.pdf");
  assert.equal(pdf.name, "annual-2025-marked.pdf");
  assert.deepEqual(pdf.buffer.subarray(0, original.length), original);
  const [workpaper, html] = [await user.download("xlsx"), await user.download("html")];
  for (const note of ["Reclassified, see note 3", "Client to correct"]) {
    assert.ok(hasPdfText(pdf.buffer, note), note);
    assert.ok(sharedStrings(workpaper.buffer).includes(note), note);
    assert.ok(html.buffer.includes(note), note);
  }
});

scenario(
  "an accepted finding stays accepted while its figures are the same",
  async (user, page) => {
    const first = String(example("report-2025.md"));
    const second = first.replace("## Income", "---\n\n## Income").replace("8.7%", "8.9%");
    const draft = named("draft-2.pdf", await printed(browser, second));
    await user.check(named("draft-1.pdf", await printed(browser, first)));
    await user.decide("Total inventories", "a", "Consignment stock");
    await user.decide("Administrative expenses", "a", "Like for like");
    await user.decide("The text says", "a", "");
    await user.sees("#verdict", "No open findings");
    const review = await user.save("#save-review");
    assert.equal(review.name, "draft-1-review.json");
    assert.equal(JSON.parse(review.buffer).version, 1);

    await page.reload();
    await user.check(draft, review);
    await user.sees("#verdict", "2 accepted · 1 to review");
    await user.sees("[data-decision=accepted]", /Consignment stock\s*p\. 3/);
    await user.sees("[data-decision=open]", "8.9%");
    await user.sees("#lapsed", "1 decision fits no finding here");
    const status = (review) =>
      hopsum([draft, review], "check", draft.name, "--review", review.name).status;
    assert.equal(status(review), 1);

    await user.decide("8.9%", "a", "Like for like");
    const next = await user.save("#save-review");
    assert.equal(JSON.parse(next.buffer).decisions.length, 3);
    assert.equal(status(next), 0);
  },
);

scenario("a decision follows a relabelled line, and can be taken back", async (user) => {
  const costs = (name, total) =>
    named(name, `Rent,1200,1150\nWages,8431,7904\n${total},9631,9504\n`);
  await user.check(costs("first.csv", "Total"));
  await user.decide("Total", "a", "Known");
  await user.check(costs("second.csv", "Total costs"));
  await user.check(costs("third.csv", "Total expenses"));
  await user.sees("[data-decision=accepted]", "Known");
  await user.press("a");
  await user.sees("#verdict", "1 to review");
});

scenario("the notes on one report stay out of the review of another", async (user) => {
  await user.tryExample();
  await user.decide("Total inventories", "c", "Confidential");
  await user.check(file("examples/notes.html"));
  assert.equal(await user.text("#basis"), "");
  assert.deepEqual(JSON.parse((await user.save("#save-review")).buffer).decisions, []);
});
