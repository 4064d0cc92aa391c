// How soon the page shows the frame of a seek, in a five-minute show on 2,000 LEDs that has been prepared.

import { setTimeout as sleep } from "node:timers/promises";
import { launch, open, openTab, serve } from "../browser/harness.js";
import { wav } from "../browser/made.js";
import { report, skipRasterising } from "./harness.js";

const SEEKS = 60;
const gallery = (id, more) => ({ source: { gallery: id }, ...more });
const ramp = { keyframes: [0, 60].map((at) => ({ at, values: [0.2 + at / 100] })) };
const matrix = { matrix: { width: 25, start: "top_left", vertical: false, serpentine: true } };
const project = {
  format: 2,
  outputs: [0, 1, 2, 3].map((index) => ({
    strips: [
      {
        key: index + 1,
        part: "sk6112mini",
        leds: 500,
        layout: matrix,
        place: { at: [250 * index, 0, 0], pitch_mm: 10 },
      },
    ],
  })),
  show: {
    cycle: true,
    scenes: [
      ["aurora", "fireworks"],
      ["hearth", "spectrum"],
      ["caustics", "digital-rain"],
      ["sound-clouds", "ripples"],
      ["nebula", "snowfall"],
    ].map(([below, above]) => ({
      seconds: 60,
      fade_seconds: 20,
      layers: [gallery(below, { motions: { sliderSpeed: ramp } }), gallery(above, { blend: "add" })],
    })),
  },
};

/** Runs in the page. Times each seek from its request to the first lights of an exact frame of that moment. */
function watchTheWorker() {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (...values) {
    const seconds = values[0][0]?.Show?.Seek;
    if (typeof seconds === "number") {
      const start = performance.now();
      let lit = Number.NaN;
      window.seek = new Promise((resolve) => {
        const hear = ({ data: [message] }) => {
          const position = message.Show?.Moment?.position;
          lit = message === "Lights" ? performance.now() : lit;
          if (position && Math.abs(position.seconds - seconds) < 0.001 && !position.is_approximate) {
            this.removeEventListener("message", hear);
            resolve(lit - start);
          }
        };
        this.addEventListener("message", hear);
      });
    }
    post.apply(this, values);
  };
}

const [site, browser] = await Promise.all([serve(), launch()]);
const init = `(${skipRasterising})(); (${watchTheWorker})()`;
const page = await open(browser, site, { init, reducedMotion: "reduce" });
const choose = (name, mimeType, buffer) => page.getByLabel("File to open").setInputFiles({ name, mimeType, buffer });
await choose("show.json", "application/json", Buffer.from(JSON.stringify(project)));
await page.getByText("2,000 LEDs").waitFor();
const beat = (at) => Math.sin(at / 9) * Math.exp(-(at % 4000) / 500) + 0.1 * Math.sin(at * (1 + Math.sin(at / 1e5)));
await choose(
  "beat.wav",
  "audio/wav",
  wav(
    Float32Array.from({ length: 300 * 8000 }, (_, at) => beat(at)),
    8000,
  ),
);
await page.getByText("beat.wav plays with the show").waitFor();
await openTab(page, "Timeline");

async function seek(seconds) {
  await page.getByRole("textbox", { name: "Position" }).fill(seconds.toFixed(2));
  await page.keyboard.press("Enter");
  const took = await page.evaluate(() => window.seek);
  await sleep(100);
  return took;
}

const start = performance.now();
await page.locator(".preparing").waitFor();
await page.locator(".preparing").waitFor({ state: "detached", timeout: 600_000 });
console.log(`        Preparing the show took ${((performance.now() - start) / 1000).toFixed(0)} s`);
const times = [];
for (let count = 1; count <= SEEKS; count++) {
  times.push(await seek(300 * ((count * 0.618034) % 1)));
}
times.sort((a, b) => a - b);
const figure = `${times[SEEKS / 2].toFixed(0)} ms in the middle and ${times.at(-1).toFixed(0)} ms at worst, of ${SEEKS}`;
report(
  "A seek in five minutes on 2,000 LEDs",
  figure,
  "200 ms",
  times.every((time) => time <= 200),
);

await browser.close();
site.close();
