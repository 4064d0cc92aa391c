// What a drag of 200 selected strips costs the page's own thread in script, for each frame of the display.

import assert from "node:assert/strict";
import { eventually, launch, open, saved, serve, stage } from "../browser/harness.js";
import { report, skipRasterising } from "./harness.js";

const FRAMES = 240;

const strip = (key) => ({
  key,
  name: `Strip ${key}`,
  part: "ws2812b",
  leds: 100,
  place: { at: [((key - 1) % 5) * 2000, Math.floor((key - 1) / 5) * 120, 0], pitch_mm: 16.7 },
});
const output = (_, index) => ({
  name: `Output ${index + 1}`,
  strips: Array.from({ length: 5 }, (_, place) => strip(5 * index + place + 1)),
});
const project = { format: 2, name: "Ceiling", outputs: Array.from({ length: 40 }, output) };

const [site, browser] = await Promise.all([serve(), launch()]);
const page = await open(browser, site, { init: skipRasterising });
const file = { name: "ceiling.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(project)) };
await page.getByLabel("File to open").setInputFiles(file);
await page.getByText("20,000 LEDs").waitFor();
await stage(page).press("Control+a");
await page.getByText("200 strips, 20,000 LEDs").waitFor();

const session = await page.context().newCDPSession(page);
await session.send("Performance.enable", { timeDomain: "threadTicks" });
const spent = async () => {
  const { metrics } = await session.send("Performance.getMetrics");
  return ["ScriptDuration", "TaskDuration"].map((wanted) => 1000 * metrics.find(({ name }) => name === wanted).value);
};
const box = await stage(page).boundingBox();
const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
await page.mouse.move(x, y);
await page.mouse.down();
/** Each move waits for its frame, so that none is merged with the next. */
async function drag(frames) {
  for (let frame = 1; frame <= frames; frame++) {
    await page.mouse.move(x + 20 + frame, y + frame / 3);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}
// This lets the browser's optimising compiler finish.
await drag(FRAMES / 2);
const before = await spent();
await drag(FRAMES);
const [script, all] = (await spent()).map((ms, index) => (ms - before[index]) / FRAMES);
await page.mouse.up();
await eventually(async () => assert.ok((await saved(page)).outputs[39].strips[0].place.at[0] > 1000));
const figure = `${script.toFixed(1)} ms of script a frame, and ${all.toFixed(1)} ms with layout and painting`;
report("Dragging 200 strips of 100 LEDs", figure, "8 ms of script", script < 8);
await browser.close();
site.close();
