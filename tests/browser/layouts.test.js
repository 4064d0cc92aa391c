// The wiring of the layout preview, its worker and the exports. The readers themselves are tested natively.

import assert from "node:assert/strict";
import { enter, eventually, firstLight, press, saved, suite } from "./harness.js";
import { drop, fileFrom, on, playing, solid } from "./show-helpers.js";

const test = suite();
const dark = on(playing({ source: { code: { name: "Off", text: solid("0, 0, 0") } }, target: { strip: 1 } }));

const preview = (page) => page.getByRole("dialog", { name: "Import a layout" });
const says = (page, text) => preview(page).getByText(text).waitFor();
const strips = async (page) => (await saved(page)).outputs.flatMap((output) => output.strips);
const hasStrips = (page, expected) =>
  eventually(async () => {
    const found = (await strips(page)).map((strip) => [strip.name, strip.leds]);
    assert.deepEqual(found, expected);
  });

const line = (name, leds, start) =>
  `<model name="${name}" DisplayAs="Single Line" parm1="1" parm2="${leds}" X2="50" WorldPosX="0"
    WorldPosY="${leds}" StartChannel="${start}"/>`;

test("a show is previewed with its controllers' file, lights up, and is one step of undo", dark, async (page) => {
  const models = line("&lt;b&gt;Roof", 9, "!Attic:1") + line("Hedge", 5, "!Yard:1");
  const networks = ["Yard", "Attic"].map(
    (name) => `<Controller Name="${name}"><network MaxChannels="15"/></Controller>`,
  );
  await drop(
    page,
    ["xlights_networks.xml", `<Networks>${networks.join("")}</Networks>`],
    ["xlights_rgbeffects.xml", `<xrgb><models>${models}</models></xrgb>`],
  );
  await says(page, "14 LEDs in 2 strips");
  assert.deepEqual(await preview(page).locator("li .name").allTextContents(), ["Hedge", "<b>Roof"]);
  await press(page, "Add to the rig");
  await hasStrips(page, [
    ["Strip 1", 3],
    ["Hedge", 5],
    ["<b>Roof", 9],
  ]);
  await firstLight(page);
  await press(page, "Undo");
  await hasStrips(page, [["Strip 1", 3]]);
});

test("the preview settles a grid's columns and its real width, and Escape adds nothing", dark, async (page) => {
  await drop(page, ["other.json", "[[0, 0], [1, 1]]"], ["2d-gaps.json", "[1, 1, 1, 1, 1, 1]"]);
  await says(page, "other.json");
  await page.keyboard.press("Escape");
  await says(page, "The guess is 3 columns");
  await enter(preview(page), "Columns", 2);
  await preview(page).getByText("The guess is 3 columns").waitFor({ state: "detached" });
  await enter(preview(page), "Width", 0.25);
  await press(page, "Open as a new project");
  await hasStrips(page, [["2d-gaps", 6]]);
  const [{ layout, place }] = await strips(page);
  const xs = layout.points.points.map(([x]) => Math.round(x * place.pitch_mm));
  assert.deepEqual(xs, [-125, 125, -125, 125, -125, 125]);
});

test("a function runs apart from the page, for the number of LEDs that is typed", dark, async (page, { site }) => {
  assert.ok(!site.served.includes("sandbox.wasm"), "the engine is loaded only for a function");
  const names = ["fetch", "self", "window", "indexedDB", "postMessage", "importScripts", "WebAssembly"];
  const source = `function (pixelCount) {
    if (pixelCount > 20) throw new Error("too long; can reach [" + ${JSON.stringify(names)}.filter(name => name in globalThis) + "]")
    return Array.from({ length: pixelCount }, (_, i) => [i, 0])
  }`;
  await drop(page, ["row.js", source]);
  await says(page, "the function fails at line 2: too long; can reach []");
  await enter(preview(page), "LEDs", 7);
  await says(page, "7 LEDs");
  await press(page, "Add to the rig");
  await hasStrips(page, [
    ["Strip 1", 3],
    ["row", 7],
  ]);
});

test("a function that never ends, or takes all memory, is stopped while the page answers", dark, async (page) => {
  await drop(page, ["loop.js", "function () { for (;;) {} }"]);
  await says(page, "Reading…");
  await page.getByText("loop.js was not opened: the function was stopped after 5 seconds").waitFor();
  await drop(page, ["greedy.js", "function () { for (all = []; ; ) all.push(new Float64Array(1e6)) }"]);
  await page.getByText("greedy.js was not opened: the function needs more than 128 MB").waitFor();
  await drop(page, ["deep.js", "function () { const again = () => 1 + again(); again() }"]);
  await page.getByText(/deep.js was not opened: .* calls itself without end/).waitFor();
});

test("each export of the layout opens again", dark, async (page) => {
  for (const [item, kind] of [
    ["WLED ledmap", "WLED ledmap"],
    ["Pixelblaze map", "Pixelblaze map"],
    ["xLights model", "xLights model"],
    ["Coordinates (.csv)", "Table of coordinates"],
  ]) {
    const { name, bytes } = await fileFrom(page, "Export", item);
    await drop(page, [name, bytes]);
    await says(page, kind);
    await says(page, "3 LEDs");
    await press(page, "Cancel");
  }
});
