// Whatever goes wrong is said clearly, and costs neither the report nor the review.

import assert from "node:assert/strict";
import { file, hopsum, named, scenario } from "./support.js";

async function startReview(user) {
  await user.tryExample();
  await user.decide("Total inventories", "c", "Ask the client");
}

async function assertSurvived(user) {
  assert.equal(await user.text("#subject"), "annual-2025.pdf");
  await user.sees("[data-decision=confirmed]", "Ask the client");
  assert.ok((await user.download("html")).buffer.includes("Ask the client"));
}

scenario("a bad file is named, with the cause", async (user) => {
  await startReview(user);
  const whole = file("tests/cli/check/files/saved.xlsx").buffer;
  await user.open("report", named("cut.xlsx", whole.subarray(0, 900)));
  await user.sees(".is-error", /^cut\.xlsx: .*(damaged|truncated)/);
  await user.open("review", named("list.json", "[1, 2]"));
  await user.sees(".is-error", "list.json: this is not a review file");
  await user.open("review", named("later.json", '{"version": 2, "decisions": []}'));
  await user.sees(".is-error", "later.json: the review has version 2");
  await assertSurvived(user);
});

scenario("a file without tables is no pass", async (user) => {
  await user.check(named("letter.md", "Dear reader,\n\nall is well.\n"));
  await user.sees("#verdict .unexplained", "Nothing was checked");
});

scenario("a password is asked for until it is right", async (user, page) => {
  await startReview(user);
  await user.open("report", file("host/tables/tests/readers/fixtures/aes256.pdf"));
  await user.sees(".is-error", "aes256.pdf is protected by a password");
  await page.keyboard.type("guess\n");
  await user.sees(".is-error", "the password does not open the file");
  await user.sees("[data-decision=confirmed]", "Ask the client");
  await page.keyboard.type("sesame\n");
  await user.seesReport("aes256.pdf");
  await user.sees("#stage .text", "Stock");
  const marked = await user.download("pdf");
  assert.match(hopsum([marked], "check", marked.name).stderr, /protected by a password/);
  assert.match(hopsum([marked], "check", marked.name, "--password=sesame").stdout, /1 table/);
});

scenario("a crash in the module is survived", async (user) => {
  await startReview(user);
  await user.sabotage(() => {
    throw new WebAssembly.RuntimeError("unreachable");
  });
  await user.open("report", file("examples/notes.html"));
  await user.sees(".is-error", /hopsum stopped.*unreachable/);
  await assertSurvived(user);
  await user.check(file("examples/notes.html"));
});

scenario("work that never ends leaves the page alive, and can be cancelled", async (user, page) => {
  await startReview(user);
  await user.sabotage((text) => {
    postMessage({ kind: "progress", text });
    for (;;);
  });
  await user.open("report", file("examples/notes.html"));
  await user.sees(".work", /Checking notes\.html\s*reading/);
  await user.choose("Operating profit");
  assert.deepEqual(await user.lit(".active"), ["6,778"]);
  await page.locator(".work button", { hasText: "Cancel" }).click();
  await user.sees(".notice", "Cancelled");
  await assertSurvived(user);
});

scenario("a huge table gives its findings, and is not laid out unasked", async (user, page) => {
  const row = (_, at) => {
    const [a, b] = [1000 + ((at * 7919) % 8999), 1000 + ((at * 104729) % 7993)];
    return `Line ${at},${a},${b},${a + b + (at === 12_345 ? 90 : 0)}\n`;
  };
  await user.open(
    "report",
    named("long.csv", `Item,A,B,Total\n${Array.from({ length: 20_000 }, row).join("")}`),
  );
  await user.sees("#findings", "Line 12345");
  await user.sees(".notice", "so large that showing them may stall this page");
  assert.equal(await page.locator("#stage td").count(), 0);
  await user.sees("#stage button", "Show the document");
});
