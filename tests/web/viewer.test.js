// Findings beside the document: the marks, the lights and the keys.

import assert from "node:assert/strict";
import { file, named, scenario } from "./support.js";

const inView = (page, selector) =>
  page.locator(selector).evaluate((figure) => {
    const { x, y, width, height } = figure.getBoundingClientRect();
    return document.elementFromPoint(x + width / 2, y + height / 2) === figure;
  });

/** The text that PDF.js has put under the middle of each mark. */
async function textUnder(page, selector) {
  const sheet = page.locator(selector).first().locator("xpath=../..");
  await sheet.locator(".text span").first().waitFor();
  return page.locator(selector).evaluateAll((marks) =>
    marks.map((mark) => {
      const { x, y, width, height } = mark.getBoundingClientRect();
      const under = document.elementsFromPoint(x + width / 2, y + height / 2);
      return under.find((it) => it.matches(".text span"))?.textContent;
    }),
  );
}

/** One page with a sum, whose crop box is off the origin. `matrix` turns the text. */
function turnedPdf(rotate, matrix) {
  const rows = [
    ["Rent", "1,200", "1,150"],
    ["Wages", "8,431", "7,904"],
    ["Total", "9,631", "9,504"],
  ];
  const cells = rows.flatMap((row, y) =>
    row.map((text, x) => `BT /F 10 Tf ${x * 80 - 100} ${-y * 16} Td (${text}) Tj ET`),
  );
  const stream = `${matrix} 300 300 cm ${cells.join(" ")}`;
  const font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 600]/CropBox[90 130 520 480]/Rotate ${rotate}/Contents 4 0 R/Resources<</Font<</F ${font}>>>>>>`,
    `<</Length ${stream.length}>>stream\n${stream}\nendstream`,
  ];
  let [pdf, index] = ["%PDF-1.4\n", "xref\n0 5\n0000000000 65535 f \n"];
  objects.forEach((object, at) => {
    index += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  return `${pdf}${index}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n${pdf.length}\n%%EOF\n`;
}

scenario("a finding lights its total and its parts on the real page", async (user, page) => {
  await user.tryExample();
  await user.choose("Operating profit");
  assert.deepEqual(await user.lit(".active"), ["6,778"]);
  assert.deepEqual(await textUnder(page, "#stage .part"), ["18,344", "(5,217)", "(6,439)"]);
  const inked = await page
    .locator("#stage canvas")
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value) => value < 100).length;
    });
  assert.ok(inked > 1000);
});

scenario(
  "marks lie on their figures however the page is cropped and turned",
  async (user, page) => {
    const turns = [
      [0, "1 0 0 1"],
      [90, "0 1 -1 0"],
      [180, "-1 0 0 -1"],
      [270, "0 -1 1 0"],
      [0, "0 1 -1 0"],
    ];
    for (const [index, [rotate, matrix]] of turns.entries()) {
      await user.check(named(`turned-${index}.pdf`, turnedPdf(rotate, matrix)));
      const under = await textUnder(page, "#stage :is(.part, .active)");
      assert.deepEqual(under, ["1,150", "7,904", "9,504"], `${rotate}, ${matrix}`);
    }
  },
);

scenario("a twin on another page is shown, gone to and come back from", async (user, page) => {
  await user.tryExample();
  await user.choose("Total inventories");
  assert.deepEqual(await user.lit(".active"), ["15,847"]);
  assert.ok(await inView(page, "#stage .active"));
  assert.deepEqual(await textUnder(page, "#twin .twin"), ["15,487"]);
  await user.press("d", "Enter");
  assert.deepEqual(await user.lit(":focus"), ["15,487"]);
  assert.ok(await inView(page, "#stage .active"));
  await user.sees("#tip", "differs from p. 2");
  await user.press("Backspace");
  assert.deepEqual(await user.lit(":focus"), ["15,847"]);
});

scenario("a comparative leads to last year's page", async (user, page) => {
  await user.tryExample();
  await user.choose("comparatives differ");
  await user.sees("#twin-places", "last year's page 1");
  await page.click("#twin-go");
  assert.deepEqual(await user.lit(":focus"), ["2,416"]);
  assert.ok(await inView(page, "#stage .active"));
  assert.equal(await page.getAttribute("#show-prior", "aria-pressed"), "true");
});

scenario("the keys reach every finding and every marked figure", async (user, page) => {
  await user.tryExample();
  const numbers = [];
  for (const key of ["ArrowDown", "j", "j", "j", "k"]) {
    await user.press(key);
    numbers.push(await user.text(".head:focus .number"));
  }
  assert.deepEqual(numbers, ["2", "3", "4", "4", "3"]);

  await user.choose("Operating profit");
  await user.press("ArrowRight", "ArrowDown");
  assert.deepEqual(await user.lit(":focus"), ["5,015"]);
  assert.deepEqual(await user.lit(".part"), ["6,778", "(1,763)"]);
  await user.sees("#tip", "adds up");

  const all = await page.locator(".surface:not([inert]) :is(.total, .tied, .suspect)").count();
  await user.press(...Array(all).fill("ArrowLeft"));
  const reached = new Set();
  for (let step = 0; step < all + 5; step++) {
    reached.add(await page.evaluate(() => document.activeElement.id));
    await user.press("ArrowRight");
  }
  assert.equal(reached.size, all);

  await page.fill("#page-number", "1");
  await user.press("Enter", "ArrowDown");
  assert.deepEqual(await user.lit(":focus"), ["48,215"]);
});

scenario("other formats, and a PDF on request, are shown as tables", async (user, page) => {
  await user.check(file("examples/notes.html"));
  assert.deepEqual(await user.lit(".part"), ["1,150", "5,394", "1,207"]);
  assert.ok(await inView(page, "#stage .active"));
  await page.locator("#stage td.total", { hasText: "18,907" }).click();
  assert.deepEqual(await user.lit(".part"), ["9,046", "6,128", "3,733"]);

  await user.check(file("examples/annual-2025.pdf"));
  await user.choose("Total inventories");
  await page.click("#as-tables");
  await user.sees("#stage td.active", "15,847");
  await user.sees("#twin td.twin", "15,487");
});
