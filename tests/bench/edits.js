// What renaming or moving one strip of a large project costs the page's own thread.

import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { PNG } from "pngjs";
import { eventually, launch, open, rigRow, saved, serve } from "../browser/harness.js";
import { report, skipRasterising } from "./harness.js";

const ROUNDS = 7;
/** The edit is on the stage by then, and its autosave has not begun. */
const SHOWN_MS = 250;
const SAVED_MS = 750;
const SETTLE_MS = 500;

/** Noise does not compress, so this is 20 MB. */
const noise = Object.assign(new PNG({ width: 3000, height: 2230 }), {
  data: randomBytes(4 * 3000 * 2230).map((byte, at) => (at % 4 === 3 ? 255 : byte)),
});
const photo = { name: "hall.png", mimeType: "image/png", buffer: PNG.sync.write(noise, { colorType: 2 }) };

/** 100,000 LEDs on 100 outputs. */
function project(strips, layout) {
  const strip = (key) => {
    const at = [(key % 40) * 500, Math.floor(key / 40) * 500, 0];
    return {
      key,
      name: `Strip ${key}`,
      part: "ws2812b",
      leds: 100_000 / strips,
      layout: layout(),
      place: { at, pitch_mm: 10 },
    };
  };
  const output = (_, index) => ({
    name: `Output ${index + 1}`,
    strips: Array.from({ length: strips / 100 }, (_, place) => strip((index * strips) / 100 + place + 1)),
  });
  return { format: 2, name: "Hall", outputs: Array.from({ length: 100 }, output) };
}

const scattered = () => ({
  points: { points: Array.from({ length: 1000 }, () => [40 * Math.random(), 25 * Math.random(), 0]) },
});
const rigs = {
  "100 panels": project(100, () => ({ matrix: { width: 40, start: "top_left", vertical: false, serpentine: true } })),
  "1,000 rings": project(1000, () => "ring"),
  "100 imported maps": project(100, scattered),
};

/** Each runs in the page, and is what the browser does when the user presses a key. */
const edits = {
  Renaming: (round) => {
    const box = document.querySelector(".inspector input");
    box.value = `Renamed ${round}`;
    box.dispatchEvent(new Event("change", { bubbles: true }));
  },
  Moving: () =>
    void document
      .querySelector("canvas[aria-label=Stage]")
      .dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })),
};

/**
 * The worker's reports of the running rig come four times a second, edit or no edit, and would drown the figure. This holds
 * them back, but for one, from which it returns how often the simulation has been built.
 */
const builds = (page) =>
  page.workers()[0].evaluate(
    () =>
      new Promise((resolve) => {
        globalThis.post ??= postMessage;
        let wanted = true;
        globalThis.postMessage = (message, moved) => {
          if (wanted || !message[0].Live) {
            globalThis.post(message, moved);
          }
          if (message[0].Live) {
            wanted = false;
            resolve(Number(message[0].Live.builds));
          }
        };
      }),
  );

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const [site, browser] = await Promise.all([serve(), launch()]);
for (const [name, design] of Object.entries(rigs)) {
  const page = await open(browser, site, { reducedMotion: "reduce", init: skipRasterising });
  page.setDefaultTimeout(120_000);
  const file = { name: "hall.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(design)) };
  await page.getByLabel("File to open").setInputFiles([file, photo]);
  await page.getByRole("button", { name: "Behind them" }).click();
  await page.getByText("Remove photo").waitFor();
  await page.getByRole("button", { name: "Fold the panel" }).click();
  await rigRow(page, "Strip 1").click();
  await eventually(async () => (await saved(page)).stage.photo.asset);

  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () =>
    1000 * (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const cost = async (edit, round) => {
    // The page replaces a worker that it does not hear from.
    await builds(page);
    await sleep(SETTLE_MS);
    const before = await busy();
    await page.evaluate(edit, round);
    await sleep(SHOWN_MS);
    const shown = await busy();
    await sleep(SAVED_MS);
    const stored = await busy();
    return { all: stored - before, saving: stored - shown };
  };
  const costs = async (edit) => {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push(await cost(edit, round));
    }
    return ["all", "saving"].map((part) => median(rounds.map((round) => round[part])));
  };
  // What the measuring itself costs the thread.
  const [overhead, built] = [await costs(() => {}), await builds(page)];
  for (const [verb, edit] of Object.entries(edits)) {
    const first = JSON.stringify(await saved(page));
    const [all, saving] = (await costs(edit)).map((ms, part) => ms - overhead[part]);
    const rebuilt = (await builds(page)) - built;
    if (JSON.stringify(await saved(page)) === first) {
      throw new Error(`${verb} changed nothing`);
    }
    const figure = `${all.toFixed(1)} ms (${saving.toFixed(1)} of it the autosave), and ${rebuilt} rebuilds`;
    report(
      `${verb} one of ${name}, with a ${(photo.buffer.length / 1e6).toFixed(0)} MB photo`,
      figure,
      "16 ms, and none",
      all < 16 && rebuilt === 0,
    );
  }
  await page.context().close();
}
await browser.close();
site.close();
