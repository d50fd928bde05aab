// Takes docs/page.png: node tests/web/picture.js

import { launch, PAGE, ROOT } from "./browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
await page.goto(PAGE);
// The same on every machine, and near to a laptop's own.
await page.addStyleTag({ content: "body { font-family: Lato }" });
await page.click("#example");
await page.locator(".head", { hasText: "comparatives differ" }).click();
await page.click("#accept");
await page.fill("#note", "Reclassified, as note 3 explains");
await page.locator(".head", { hasText: "Operating profit" }).click();
await page.locator("#stage .page:has(.active) canvas").waitFor();
await page.evaluate(() => {
  document.activeElement.blur();
  document.querySelector(".surface").scrollTop = 70;
});
await page.mouse.move(640, 20);
await page.screenshot({ path: `${ROOT}docs/page.png` });
await browser.close();
