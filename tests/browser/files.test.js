import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { enter, eventually, lists, myProjects, press, ready, rig, rigRow, saved, suite } from "./harness.js";
import { drop, fileFrom, glowbench, on, playing, savedFile, shows, solid } from "./show-helpers.js";

const test = suite();

test(
  "dropped patterns and maps join the project, and a bad file changes nothing",
  on(playing(solid("1, 0, 0"))),
  async (page) => {
    await drop(page, [
      "x.epe",
      `\ufeff${JSON.stringify({ name: "<b>Blue</b>", sources: { main: solid("0, 0, 1") } })}`,
    ]);
    await shows(page, "blue");
    await page.getByRole("list", { name: "Layers" }).getByText("<b>Blue</b>").waitFor();
    await drop(page, ["green.js", solid("0, 1, 0")]);
    await shows(page, "green");

    await drop(
      page,
      ["box.json", "[[0, 0], [1, 0], [1, 1], [0, 1],]"],
      ["ledmap.json", '{"width": 2, "map": [0, -1, 1, 2]}'],
      ["bad.csv", "x,y\n1,2\n3,four"],
      ["star.xmodel", '<custommodel CustomModel="1,,2"/>'],
      ["scan.csv", Buffer.from("\ufeffX;Y\r\n1,5;2", "utf16le")],
    );
    for (const name of ["box.json", "ledmap.json", "star.xmodel", "scan.csv"]) {
      await page.getByRole("dialog").getByText(name).waitFor();
      await press(page, "Add to the rig");
    }
    await page.getByText('bad.csv was not opened: line 3: y is "four"').waitFor();
    const strips = async () => (await saved(page)).outputs.flatMap((output) => output.strips);
    await eventually(async () =>
      assert.deepEqual(
        (await strips()).map((strip) => strip.leds),
        [3, 4, 3, 2, 1],
      ),
    );
  },
);

test("a saved project opens again", on(playing(solid("1, 0, 0"))), async (page) => {
  const file = await fileFrom(page, "File", "Save project");
  await drop(page, ["green.js", solid("0, 1, 0")]);
  await shows(page, "green");
  await press(page, "File");
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open…" }).click();
  await (await chooser).setFiles({ name: file.name, mimeType: "application/json", buffer: file.bytes });
  await shows(page, "red");
});

test(
  "a link plays its project and leaves the visitor's own alone",
  on({ ...playing(solid("0, 0, 1")), name: "Theirs" }),
  async (page, { site }) => {
    await press(page, "Share");
    const link = await page.getByLabel("Link to this project").inputValue();
    await page.keyboard.press("Escape");
    await drop(page, ["own.json", JSON.stringify({ ...playing(solid("1, 0, 0")), name: "Own" })]);
    await shows(page, "red");

    await page.goto("about:blank");
    await page.goto(link);
    await shows(page, "blue");
    await drop(page, ["green.js", solid("0, 1, 0")]);
    await shows(page, "green");
    await page.goto(site.url);
    await ready(page);
    await shows(page, "red");
    await lists(await myProjects(page), ["Own", "Theirs", "Theirs"]);
    await page.keyboard.press("Escape");

    await page.goto(link.slice(0, -9));
    await page.getByText("damaged or cut short").waitFor();
    await page.goto(link);
    await press(page, "Back to my project");
    await shows(page, "red");
    await page.goto(link);
    await press(page, "Keep it");
    await eventually(async () => assert.equal((await saved(page)).name, "Theirs"));
    assert.equal(page.url(), site.url);
    await press(page, "Undo");
    await shows(page, "red");
  },
);

const EVERY_KIND_OF_SUM = `
  export function beforeRender(delta) { resetTransform(); rotate(t += delta / 700) }
  export function render2D(index, x, y) {
    var a = tan(x) + asin(y) + exp(x) + log(y + 2) + pow(abs(x), y) + hypot3(x, y, 1) / x + time(0.003) % y
    rgb(frac(abs(a) * 50), random(1), frac(50 * perlinRidge(x, y, t, 2, 0.5, 1, 3)))
  }`;

test("the page and the command give the same bytes", on(rig([{ part: "ws2812b", leds: 1 }], "ruler")), async (page) => {
  const matrix = { matrix: { width: 8, start: "top_left", vertical: false, serpentine: false } };
  const grid = rig([{ part: "ws2812b", leds: 64, layout: matrix, place: { pitch_mm: 16 } }]);
  const aurora = {
    source: { gallery: "aurora" },
    controls: { sliderSpeed: [0.9] },
    palette: [
      { at: 0.9, srgb: [255, 9, 90] },
      { at: 0.1, srgb: [0, 200, 255] },
    ],
  };
  for (const [index, layer] of [aurora, { source: { gallery: "fireworks" } }, EVERY_KIND_OF_SUM].entries()) {
    await drop(page, ["grid.json", JSON.stringify({ ...grid, name: `Grid ${index}`, show: playing(layer).show })]);
    await rigRow(page, `Grid ${index}`).waitFor();
    const pattern = await fileFrom(page, "Export", "Pixelblaze pattern");
    const { bytes } = await fileFrom(page, "Export", "Sequence", () => enter(page, "Length", 1));
    const [project, map] = [await savedFile(page), `${pattern.path}.json`];
    writeFileSync(map, JSON.stringify({ width: 8, map: [...Array(64).keys()] }));
    // That seed is the first layer's in a new project.
    const [alone, inProject] = [[pattern.path, "--map", map, "--seed", String(0x7f4a7c14)], [project]].map((words) =>
      Buffer.from(
        glowbench("render", ...words)
          .frames.flat()
          .join(""),
        "hex",
      ),
    );
    // The pattern has the settings as literals, which lose their last bit.
    const allowed = layer === aurora ? 1 : 0;
    assert.ok(
      alone.length === inProject.length && alone.every((byte, at) => Math.abs(byte - inProject[at]) <= allowed),
    );
    const { frames } = glowbench("render", project, "--frames", "40", "--fps", "40");
    assert.deepEqual(
      [bytes.toString("latin1", 0, 4), bytes.readUInt32LE(10), bytes.readUInt32LE(14), bytes[18]],
      ["PSEQ", 192, 40, 25],
    );
    assert.ok(new Set(frames.flat()).size > 50);
    assert.equal(bytes.subarray(bytes.readUInt16LE(4)).toString("hex"), frames.flat().join(""));
  }
});

test("the wire is exported as a capture that decodes", on(playing(solid("1, 0.2, 0"))), async (page) => {
  await shows(page, "red");
  const { name, path } = await fileFrom(page, "Export", "Wire");
  copyFileSync(path, `${path}.vcd`);
  const { frames, violations } = glowbench("decode", `${path}.vcd`, "--part", "ws2812b");
  assert.deepEqual(
    [name, frames.map((frame) => frame.pixels), violations],
    ["test-rig-output-1.vcd", [Array(3).fill("ff3300")], []],
  );
});
