// Light on the stage, read from its pixels: it must be what the chips decoded, and nothing else.

import assert from "node:assert/strict";
import * as h from "./harness.js";

const test = h.suite();
const solid = (color, strip = {}) => ({
  project: h.rig([{ part: "sk6812rare", leds: 5, ...strip }], { solid: color }),
});
const hues = async (page) => (await h.spots(page)).map((spot) => spot.hue);
const shows = (page, hue) => h.eventually(async () => assert.deepEqual(await hues(page), Array(5).fill(hue)));

test("a first visit opens on light that moves, with no dialog in the way", { tour: true }, async (page) => {
  await h.firstLight(page);
  const first = await h.pixels(h.stage(page));
  await h.eventually(async () => assert.ok(!(await h.pixels(h.stage(page))).data.equals(first.data)));
  assert.equal(await page.locator("dialog[open]").count(), 0);
  await h.press(page, "Skip");
  await page.reload();
  await h.ready(page);
  assert.equal(await page.locator(".tour").count(), 0);
});

test("LEDs are separate round points with a glow between them", solid("00ff00"), async (page) => {
  await shows(page, "green");
  const [[first, second], { at }] = [await h.spots(page), await h.pixels(h.stage(page))];
  const pitch = second.x - first.x;
  const green = (dx, dy) => at(first.x + dx * pitch, first.y + dy * pitch)[1];
  assert.ok(green(0.15, 0) > 200 && green(0, 0.15) > 200 && green(0.2, 0.2) < green(0.15, 0) - 30, "round");
  assert.ok(green(0.5, 0) > 20 && green(0.5, 0) < 140, "a dimmer glow between");
});

test(
  "GRB data to an RGB part swaps red and green",
  solid("ff0000", { part: "sk6812rare", order: "RGB" }),
  async (page) => {
    await shows(page, "red");
    await h.rigRow(page, "Strip 1").click();
    await page.getByLabel("We send").selectOption("GRB");
    await shows(page, "green");
    await page.locator(".inspector").getByText("colours are swapped").waitFor();
    await h.press(page, "Undo");
    await shows(page, "red");
  },
);

test("zeros that are too long turn the strip white, with a warning that says why", solid("0000ff"), async (page) => {
  await shows(page, "blue");
  await h.openTab(page, "Waveform");
  await page.getByRole("slider", { name: "T0H" }).fill("500");
  await shows(page, "white");
  await page.getByText("may read those zeros as ones").waitFor();
  await h.press(page, "Use safe timing");
  await shows(page, "blue");
});

test("a strip is dragged, and the view is panned and zoomed", solid("ff0000"), async (page) => {
  await shows(page, "red");
  const [box, before] = [await h.stage(page).boundingBox(), await h.spots(page)];
  const drag = async (x, y, dx, button) => {
    await page.mouse.move(box.x + x, box.y + y);
    await page.mouse.down({ button });
    await page.mouse.move(box.x + x + dx, box.y + y, { steps: 3 });
    await page.mouse.up({ button });
  };
  const shifted = (dx) =>
    h.eventually(async () => assert.ok(Math.abs((await h.spots(page))[0].x - before[0].x - dx) <= 2));
  await drag(before[0].x, before[0].y, 30);
  await shifted(30);
  await h.eventually(async () => assert.ok((await h.saved(page)).outputs[0].strips[0].place.at[0] > 1));
  await drag(80, before[0].y - 80, -30, "right");
  await shifted(0);
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.wheel(0, 200);
  await h.eventually(async () => {
    const after = await h.spots(page);
    assert.ok(after[1].x - after[0].x < 0.8 * (before[1].x - before[0].x));
  });
});

test("a strip that is moved is drawn as it is after a reload", {
  // The middle one begins and ends inside a row of the stage's textures, and fills another.
  project: h.rig(
    [100, 700, 100].map((leds, index) => ({
      part: "ws2812b",
      leds,
      layout: "ring",
      place: { at: [2000 * index, 0, 0], pitch_mm: 10 },
    })),
    { solid: "ffffff" },
  ),
}, async (page) => {
  const picture = async () => (await h.pixels(h.stage(page))).data;
  await h.firstLight(page);
  const before = await picture();
  await h.rigRow(page, "Strip 2").click();
  await h.stage(page).press("Shift+ArrowLeft");
  await h.eventually(async () => assert.ok((await h.saved(page)).outputs[0].strips[1].place.at[0] < 2000));
  await h.eventually(async () => assert.ok(!(await picture()).equals(before)));
  const moved = await picture();
  await page.reload();
  await h.eventually(async () => assert.ok((await picture()).equals(moved)));
});

test("a photo goes behind the stage and into the project", solid("000000"), async (page) => {
  const buffer = await page.screenshot();
  await page.getByLabel("Choose a photo").setInputFiles({ name: "room.png", mimeType: "image/png", buffer });
  await h.eventually(async () => assert.equal((await h.saved(page)).stage.photo.asset.media_type, "image/png"));
  const { data } = await h.pixels(page.locator("canvas.photo"));
  assert.ok(data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length > data.length / 8);
});

test("a flat strip dims when it is seen from the side in 3D", solid("400000", { leds: 1 }), async (page) => {
  const centre = async () => {
    const { width, height, at } = await h.pixels(h.stage(page));
    return at(width / 2, height / 2)[0];
  };
  await h.eventually(async () => assert.ok((await centre()) > 230));
  await h.press(page, "3D view");
  for (let turn = 0; turn < 3; turn++) {
    await h.stage(page).press("Shift+ArrowLeft");
  }
  await h.eventually(async () => assert.ok((await centre()) < 120));
});

test(
  "the camera's bands are a PWM period apart, and go at a whole number of periods",
  solid("600000", { leds: 1 }),
  async (page) => {
    await h.press(page, "Pause");
    await h.openTab(page, "Light");
    await h.press(page, "Camera");
    // Where the light steps up, down a column beside the LED's face.
    const bands = async () => {
      const { width, height, at } = await h.pixels(h.stage(page));
      const red = (y) => at(width / 2 + 40, y)[0];
      const rises = (y) => red(y) <= 14 && red(y + 1) > 14;
      const rows = Array.from({ length: 160 }, (_, y) => Math.floor(height / 2) - 80 + y);
      return { height, rows: rows.filter(rises) };
    };
    await h.eventually(async () => {
      const { height, rows } = await bands();
      // 25 ms of readout at 1 kHz is 25 bands down the picture.
      assert.ok(
        rows.length >= 5 && Math.abs((rows.at(-1) - rows[0]) / (rows.length - 1) - height / 25) < 0.3,
        `${rows}`,
      );
    });
    await page.getByLabel("Shutter").selectOption("1/500 s");
    await h.eventually(async () => assert.deepEqual((await bands()).rows, []));
  },
);

test("a moving eye sees 1 kHz PWM as a dotted trail", solid("400000", { leds: 1 }), async (page) => {
  await h.openTab(page, "Light");
  await h.press(page, "Moving eye");
  for (let step = 0; step < 7; step++) {
    await h.press(page, "Zoom out");
  }
  await h.eventually(async () => {
    const { width, height, at } = await h.pixels(h.stage(page));
    const lit = (x) => at(x, height / 2)[0] > 110;
    const dots = Array.from({ length: width - 1 }, (_, x) => x).filter((x) => !lit(x) && lit(x + 1));
    assert.ok(dots.length >= 3 && Math.abs(dots[2] - dots[1] - 30) <= 3, `at 30 px/ms: ${dots}`);
  });
});

const noWebGl = () => {
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind === "webgl2" ? null : getContext.call(this, kind, ...rest);
  };
};

test("without WebGL2 the stage says so and the rest works", { ...solid("ff0000"), init: noWebGl }, async (page) => {
  await page.getByText("The stage needs WebGL2").waitFor();
  await h.eventually(async () => assert.match(await page.locator(".readout").innerText(), /61\.[78] mA/));
});

test("a rig that is opened is framed afresh, wherever the view had been moved", solid("ff0000"), async (page) => {
  await shows(page, "red");
  for (let presses = 0; presses < 12; presses++) {
    await h.stage(page).press("Shift+ArrowUp");
  }
  await h.eventually(async () => assert.deepEqual(await hues(page), []));
  await h.openExample(page, "One strip");
  await h.press(await h.myProjects(page), "Open Test rig");
  await shows(page, "red");
});
