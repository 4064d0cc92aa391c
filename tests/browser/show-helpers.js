// What the tests of shows and of files share.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { enter, eventually, hueOf, pixels, press, rig, skipRasterising, stage } from "./harness.js";

/** Three LEDs in a row, showing these layers. A string is an effect's code. */
export function playing(...layers) {
  const layer = (it) => (typeof it === "string" ? { source: { code: { name: "Mine", text: it } } } : it);
  return { ...rig([{ part: "ws2812b", leds: 3 }]), show: { scenes: [{ layers: layers.map(layer) }] } };
}

/**
 * Options for a test of this project that keep the stage's drawing from taking all the time where there is no GPU:
 * a low window and, unless the test needs motion, a paused show.
 */
export const on = (project, { moving = false } = {}) => ({
  project,
  viewport: { width: 1280, height: 480 },
  reducedMotion: moving ? "no-preference" : "reduce",
});

export const solid = (color) => `export function render(index) { rgb(${color}) }`;

/** Waits until the light on the stage, all taken together, has this hue, or with none until it is dark. */
export const shows = (page, hue) =>
  eventually(async () => {
    const { data } = await pixels(stage(page));
    let [sum, lit] = [[0, 0, 0], false];
    for (let at = 0; at < data.length; at += 4) {
      const brightest = Math.max(data[at], data[at + 1], data[at + 2]);
      lit ||= brightest > 200;
      sum = brightest > 60 ? sum.map((total, channel) => total + data[at + channel]) : sum;
    }
    assert.equal(lit ? hueOf(sum) : null, hue);
  });

/** Drops files on the page, each as its name, its content and perhaps its type. */
export async function drop(page, ...files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const data = new DataTransfer();
      for (const [name, bytes, type] of files) {
        data.items.add(new File([new Uint8Array(bytes)], name, { type }));
      }
      return data;
    },
    files.map(([name, content, type]) => [name, [...Buffer.from(content)], type]),
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/** Chooses an item of a menu, after `prepare`, and returns the file that it gives. */
export async function fileFrom(page, menu, item, prepare) {
  await press(page, menu);
  await prepare?.();
  const coming = page.waitForEvent("download", { timeout: 200_000 });
  await page.locator(".menu").getByRole("button", { name: item }).click();
  const download = await coming;
  const path = await download.path();
  return { name: download.suggestedFilename(), path, bytes: await readFile(path) };
}

/** Runs the command, and returns its JSON. */
export const glowbench = (...words) =>
  JSON.parse(execFileSync("target/debug/glowbench", [...words, "--json"], { maxBuffer: 1 << 28 }));

/** Saves the project as a file that the command takes. With `EXAMPLES=write` it also becomes the example of this name. */
export async function savedFile(page, example) {
  const { path, bytes } = await fileFrom(page, "File", "Save project");
  writeFileSync(`${path}.json`, bytes);
  if (example && process.env.EXAMPLES === "write") {
    writeFileSync(`www/examples/${example}.json`, bytes);
  }
  return `${path}.json`;
}

/** Runs in the page. Keeps what the engine last said of each LED's duties, and of where the show is. */
export function overhear() {
  const Original = Worker;
  globalThis.Worker = class extends Original {
    constructor(...values) {
      super(...values);
      this.addEventListener("message", ({ data }) => {
        globalThis.lights = data[0] === "Lights" ? data[1] : globalThis.lights;
        globalThis.moment = data[0]?.Show?.Moment ?? globalThis.moment;
      });
    }
  };
}

/** What each simulated LED shows, as `rrggbb`. The page must [overhear]. */
export const duties = async (page) =>
  Buffer.from(await page.evaluate(() => [...(globalThis.lights ?? [])]))
    .toString("hex")
    .match(/.{24}/g)
    ?.map((record) => record.slice(0, 6));

/**
 * Has the command play a project from `start` to `end`, which takes it a while. Gives a function that waits until a page's
 * LEDs show what the command put on the wire at some quarter of a second after `start`.
 */
export function asTheCommand(file, end, start = 0) {
  const flags = { "--start": start, "--fps": 4, "--frames": 1 + 4 * (end - start) };
  const { frames } = glowbench("render", file, "--wire", ...Object.entries(flags).flat().map(String));
  return (page, seconds) => {
    const expected = frames[4 * (seconds - start)];
    assert.ok(new Set(expected).size > 1, `there is something to see at ${seconds} s`);
    return eventually(async () => assert.deepEqual(await duties(page), expected, `at ${seconds} s`));
  };
}

/** Puts the playhead of a paused show at a time. */
export const seek = (page, seconds) => enter(page.locator(".clock"), "Position", seconds);

/** A Python script with Pillow reads a GIF: each frame's size, delay, and colour in the middle. */
export function gifFrames(path) {
  const script = `import json, sys; from PIL import Image, ImageSequence as Frames
print(json.dumps([[*it.size, it.info["duration"], it.convert("RGB").getpixel((it.width // 2, it.height // 2))]
  for it in Frames.Iterator(Image.open(sys.argv[1]))]))`;
  return JSON.parse(execFileSync(process.env.GLOWBENCH_PYTHON ?? "python3", ["-c", script, path]));
}

/** Options for a test of this project that starts paused, and can ask for the LEDs' duties. */
export const paused = (project) => ({
  project,
  init: overhear,
  reducedMotion: "reduce",
  viewport: { width: 1280, height: 800 },
});

/** The same for a long test that never looks at the stage, whose light is slow to draw without a graphics card. */
export const unseen = { ...paused(), init: `(${overhear})(); (${skipRasterising})()` };
