// The time from a key in the editor to new light on the stage.

import { launch, open, openTab, serve } from "../browser/harness.js";
import { playing, shows, solid } from "../browser/show-helpers.js";
import { report } from "./harness.js";

/** Runs in the page: the milliseconds from the next key until the stage has drawn its middle LED lit, or dark. */
function timeNextKey(lit) {
  const gl = document.querySelector("canvas[aria-label=Stage]").getContext("webgl2");
  const pixel = new Uint8Array(4);
  window.measured = new Promise((resolve) => {
    const watch = ({ timeStamp }) => {
      // Looking only after each frame's callbacks keeps this from adding a frame of its own.
      const look = () => {
        const now = performance.now();
        gl.readPixels(gl.drawingBufferWidth >> 1, gl.drawingBufferHeight >> 1, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        pixel[0] > 200 === lit ? resolve(now - timeStamp) : next();
      };
      const next = () => requestAnimationFrame(() => setTimeout(look));
      next();
    };
    addEventListener("keydown", watch, { once: true, capture: true });
  });
}

const [site, browser] = await Promise.all([serve(), launch()]);
// A small window, because with no GPU the stage's drawing would be all that is measured.
const project = playing(`${solid("level, 0, 0")}\nlevel = 0`);
const page = await open(browser, site, { project, viewport: { width: 920, height: 360 } });
await openTab(page, "Code");
await page.getByRole("textbox", { name: "Effect code" }).press("ControlOrMeta+End");
await shows(page, null);
const delays = [];
for (let turn = 0; turn < 21; turn++) {
  await page.evaluate(timeNextKey, turn % 2 === 0);
  await page.keyboard.press(turn % 2 === 0 ? "1" : "Backspace");
  delays.push(await page.evaluate(() => window.measured));
}
const debounce = await page.evaluate(async () => (await import("./editor.js")).DEBOUNCE_MS);
const late = delays.sort((a, b) => a - b)[10] - debounce;
report("From a key to new light", `${late.toFixed(0)} ms after the ${debounce} ms debounce`, "50 ms", late <= 50);
await browser.close();
site.close();
