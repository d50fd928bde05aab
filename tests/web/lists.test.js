// The second tab gives what `solve` and `reconcile` give.

import assert from "node:assert/strict";
import { file, hopsum, named, scenario } from "./support.js";

const untimed = (json) => ({ ...JSON.parse(json), seconds: 0 });

scenario("a pasted list is solved as the command solves it", async (user, page) => {
  const list = "Invoice\tAmount\nA-1\t1.204,50\nA-2\t75,00\nA-3\t19,99\nA-4\t-30,25\n";
  const files = [named("Amounts", list)];
  await page.click("#lists-tab");
  await page.fill("#solve textarea", list);
  await page.fill("[name=target]", "1.194,24");
  await user.press("Enter");
  await user.sees("#solve-result", /3 of the 4 amounts make 1194\.24:\s+line 2 .*A-1/);
  assert.deepEqual(
    untimed((await user.save("#solve-result button")).buffer),
    untimed(hopsum(files, "solve", "Amounts", "--target=1.194,24", "--format=json").stdout),
  );

  await page.check("[name=nearest]");
  await page.fill("[name=target]", "95");
  await user.press("Enter");
  await user.sees("#solve-result", /This is proved[\s\S]*short by\s+0\.01/);
});

scenario("a bad line is named, and leaves no old answer standing", async (user, page) => {
  await page.click("#lists-tab");
  await page.click("#solve >> text=Try an example");
  await user.sees("#solve-result", "4 of the 12 amounts make 7412.35");
  await page.fill("#solve textarea", "120.50\n75.00\n1x9.99\n");
  await page.click("#solve .primary");
  await user.sees("#lists .is-error", /Amounts.*line 3/);
  assert.equal(await user.text("#solve-result"), "");
});

scenario("a long search shows its progress, and can be cancelled", async (user, page) => {
  let state = 1n;
  const next = () => {
    state = (state * 6364136223846793005n + 1442695040888963407n) % 2n ** 64n;
    return state >> 9n;
  };
  const amounts = Array.from({ length: 100 }, next);
  await page.click("#lists-tab");
  await page.fill("#solve textarea", amounts.join("\n"));
  await page.fill("[name=target]", String(amounts.reduce((a, b) => a + b) / 2n));
  await user.press("Enter");
  await user.sees("#lists .work", /Searching.*\d s/);
  await page.click("#lists .work button");
  await page.click("#solve >> text=Try an example");
  await user.sees("#solve-result", "4 of the 12 amounts");
});

scenario("dropped lists are reconciled as the command does it", async (user, page) => {
  const files = [file("examples/bank.csv"), file("examples/cash-book.csv")];
  await page.click("#lists-tab");
  await page.click("#show-reconcile");
  await user.drop("#reconcile .list-box >> nth=0", files[0]);
  await user.drop("#reconcile .list-box >> nth=1", files[1]);
  await user.sees("#reconcile .file", "cash-book.csv");
  await page.fill("[name=days]", "30");
  await page.click("text=How to read the left list");
  await page.fill("[name=left-description]", "Description");
  await user.press("Enter");
  await user.sees("#reconcile-result article:has(h3:text('Open'))", /ACCOUNT FEE.*-12\.50/);
  await user.sees("#reconcile-result .match", /NORDWIND.*7,412\.35.*INV-2041.*[^-]5,120\.10/);

  const flags = ["--days=30", "--left-description=Description", "--format=json"];
  assert.deepEqual(
    JSON.parse((await user.save("#reconcile-result >> text=Download JSON")).buffer),
    JSON.parse(hopsum(files, "reconcile", "bank.csv", "cash-book.csv", ...flags).stdout),
  );
  const workbook = await user.save("text=Download workbook");
  assert.match(hopsum([workbook], "check", workbook.name).stdout, /sums? (and .* )?holds?/);
});
