// Nothing is lost: not to a crash, a stall, the network or an update.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as h from "./harness.js";

const test = h.suite();
const red = { project: h.rig([{ part: "sk6112mini", leds: 5 }], { solid: "ff0000" }) };
const lit = (page, leds) => h.eventually(async () => assert.equal((await h.spots(page)).length, leds));

async function setLength(page, leds) {
  await h.rigRow(page, "Strip 1").click();
  await h.enter(page, "LED count", leds);
  await h.press(page, "Fit the rig");
}

test("a lost WebGL context comes back", red, async (page) => {
  await lit(page, 5);
  await h.stage(page).evaluate(async (canvas) => {
    const extension = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const lost = new Promise((resolve) => canvas.addEventListener("webglcontextlost", () => setTimeout(resolve, 300)));
    extension.loseContext();
    await lost;
    extension.restoreContext();
  });
  await setLength(page, 7);
  await lit(page, 7);
});

test("a crashed worker is replaced, and carries on with the project", { ...red, errors: true }, async (page) => {
  const restarted = page.waitForEvent("worker");
  await page.workers()[0].evaluate(() => void setTimeout(() => reportError(new Error("crash"))));
  await restarted;
  await page.getByText("The engine stopped").waitFor();
  await setLength(page, 7);
  await lit(page, 7);
});

test("an hour of frames leaves the engine's memory as it was", {}, async (page) => {
  await h.openExample(page, "Mixed cable");
  await h.rigRow(page, "Gen1 strip").waitFor();
  await h.press(page, "Pause");
  // A minute at a time, so that the worker is heard from in between. Returns its memory, and its count of frames.
  const after = async (minutes) => {
    for (let minute = 0; minute < minutes; minute++) {
      await page.workers()[0].evaluate(() => dispatchEvent(new MessageEvent("message", { data: [{ Step: 3600 }] })));
    }
    return page.workers()[0].evaluate(
      () =>
        new Promise((resolve) => {
          const post = postMessage;
          globalThis.postMessage = (message, moved) => {
            post(message, moved);
            if (message[0].Live) {
              globalThis.postMessage = post;
              resolve([globalThis.engine.memory.buffer.byteLength, Number(message[0].Live.status.outputs[0].frames)]);
            }
          };
        }),
    );
  };
  const [warm, frames] = await after(1);
  assert.deepEqual(await after(60), [warm, frames + 216_000]);
});

test("a message that cannot be read is reported, in either direction", red, async (page) => {
  const [worker] = page.workers();
  await worker.evaluate(() => dispatchEvent(new MessageEvent("message", { data: [{ Step: "many" }] })));
  await page.getByText(/did not understand each other: .*"many"/).waitFor();
  await worker.evaluate(() => postMessage(["Gossip"]));
  await page.getByText(/did not understand each other: .*Gossip/).waitFor();
});

test("a worker that stops answering is replaced", red, async (page) => {
  const [stuck] = page.workers();
  await stuck.evaluate(
    () =>
      void setTimeout(() => {
        for (;;);
      }),
  );
  await page.getByText("The engine stopped and is being restarted").waitFor();
  await h.eventually(() => assert.ok(page.workers().length === 1 && page.workers()[0] !== stuck));
  await h.openExample(page, "1,024 LEDs on one wire");
  await page.getByText("wire limit 32 fps").waitFor();
});

test(
  "it stays on its own origin, works offline, and updates without losing work",
  { ...red, serviceWorkers: "allow" },
  async (page, { site }) => {
    const requests = [];
    page.context().on("request", (request) => requests.push(request.url()));
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    site.down = true;
    await page.context().setOffline(true);
    await page.reload();
    await lit(page, 5);

    const newer = {
      "service-worker.js": ['version: "', 'version: "newer '],
      "index.html": ["<title>", "<title>Newer "],
    };
    site.rewrite = (name, bytes) => (newer[name] ? bytes.toString().replace(...newer[name]) : bytes);
    site.down = false;
    await page.context().setOffline(false);
    await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
    await page.getByText("A new version").waitFor();
    await setLength(page, 7);
    await h.press(page, "Reload");
    await h.eventually(async () => assert.match(await page.title(), /^Newer/));
    await lit(page, 7);
    assert.deepEqual(
      requests.filter((url) => !url.startsWith(site.url)),
      [],
    );
  },
);

test("Back leaves a shared link for the user's own project", red, async (page) => {
  const link = readFileSync("crates/project/tests/fixtures/format-1.link", "utf8").trim();
  await page.evaluate((hash) => Object.assign(location, { hash }) && null, link.slice(link.indexOf("#")));
  await page.getByText("Shared with you").waitFor();
  await page.goBack();
  await h.rigRow(page, "Test rig").waitFor();
  await lit(page, 5);
});
