// The page cannot reach the network. The server here is the test's own.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { scenario } from "./support.js";

scenario("the policy stops requests from the page and its workers", async (user, page, faults) => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.end();
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const address = `http://127.0.0.1:${server.address().port}`;
  const ask = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "answered",
      () => "refused",
    );

  await user.tryExample();
  assert.deepEqual(faults, []);
  assert.ok(page.workers().length >= 2);
  for (const place of [page, ...page.workers()]) {
    assert.equal(await place.evaluate(ask, `${address}/with-policy`), "refused");
  }
  await page.evaluate(
    (src) => new Promise((onerror) => Object.assign(new Image(), { onerror, src })),
    `${address}/picture`,
  );

  const unguarded = await page.context().newPage();
  await unguarded.goto(`${address}/without-policy`);
  assert.deepEqual(
    asked.filter((url) => url !== "/favicon.ico"),
    ["/without-policy"],
  );
  server.close();
  await page.close();
  faults.length = 0;
});
