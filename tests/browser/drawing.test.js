// Laying out a place on the stage. What each edit does is tested in crates/editor; this is the wiring of pointer and keys.

import assert from "node:assert/strict";
import { PNG } from "pngjs";
import * as h from "./harness.js";

const test = h.suite();
const empty = { project: h.rig([], { solid: "ff0000" }), reducedMotion: "reduce" };
const inspector = (page) => page.locator(".inspector");
const strips = async (page) => (await h.saved(page))?.outputs.flatMap((output) => output.strips) ?? [];
const holds = (page, read, expected) =>
  h.eventually(async () => assert.deepEqual((await strips(page)).map(read), expected));
const shows = (page, label, value) =>
  h.eventually(async () => assert.equal(await inspector(page).getByLabel(label).first().inputValue(), value));

/** The pointer, in pixels from the middle of the stage. An empty stage has 0.15 pixels for each millimetre. */
async function pointer(page) {
  const box = await h.stage(page).boundingBox();
  const on = ([x, y]) => [box.x + box.width / 2 + x, box.y + box.height / 2 + y];
  return {
    move: (at) => page.mouse.move(...on(at), { steps: 2 }),
    click: (at) => page.mouse.click(...on(at)),
    twice: (at) => page.mouse.dblclick(...on(at)),
    async drag(from, ...way) {
      await this.move(from);
      await page.mouse.down();
      for (const at of way) {
        await this.move(at);
      }
      await page.mouse.up();
    },
  };
}

async function draw(page, mouse, corners) {
  await h.press(page, "Pen");
  await page.getByText("Click for corners").waitFor();
  for (const corner of corners) {
    await mouse.click(corner);
  }
  await page.keyboard.press("Enter");
  await page.getByText("Click for corners").waitFor({ state: "hidden" });
}

/** A plan on white paper, at 200 pixels a metre: a counter of 4 m by 2 m, and three shelves of 2.5 m that are 400 mm apart. */
function barPlan() {
  const plan = new PNG({ width: 1100, height: 600 });
  plan.data.fill(255);
  const lines = [[150, 500, 950, 500], [950, 100, 950, 500], ...[110, 190, 270].map((y) => [200, y, 700, y])];
  for (const [left, top, right, bottom] of lines) {
    for (let y = top - 1; y <= bottom + 1; y++) {
      for (let x = left - 1; x <= right + 1; x++) {
        plan.data.fill(0, 4 * (y * plan.width + x), 4 * (y * plan.width + x) + 3);
      }
    }
  }
  return { name: "bar.png", mimeType: "image/png", buffer: PNG.sync.write(plan) };
}

/** Where the plan's pixels are on the stage, found as a user would: by looking. */
async function onPlan(page) {
  const { width, height, data } = await h.pixels(page.locator("canvas.photo"));
  const covered = Array.from({ length: width }, (_, x) => data[4 * ((height >> 1) * width + x) + 3]).filter(Boolean);
  assert.ok(covered.length > 300);
  return ([x, y]) => [x - 550, y - 300].map((pixels) => (pixels * covered.length) / 1100);
}

test("a bar is built from its plan in at most 25 actions", { viewport: { width: 1440, height: 900 } }, async (page) => {
  let actions = 0;
  const user = async (action) => {
    actions++;
    await action;
  };
  const mouse = await pointer(page);
  await user(h.press(page, "File"));
  await user(page.getByRole("button", { name: /^New project/ }).click());
  await user(page.getByLabel("Choose a photo").setInputFiles(barPlan()));
  await user(h.press(page, "Mark two points"));
  const on = await h.eventually(() => onPlan(page));
  await user(mouse.click(on([150, 500])));
  await user(mouse.click(on([950, 500])));
  await page.getByLabel("How far apart?").waitFor();
  await user(page.keyboard.type("4\n"));
  await page.getByText("How far apart?").waitFor({ state: "hidden" });

  // No hand is exact. The second and third corners are two pixels out of line.
  await user(h.press(page, "Pen"));
  await user(mouse.click(on([150, 500])));
  await user(mouse.click(on([950, 503])));
  await user(mouse.twice(on([947, 100])));
  await user(inspector(page).getByLabel("Part").selectOption("SK6812RGBW"));
  await user(inspector(page).getByLabel("Cover").selectOption("Neon flex"));
  await user(page.getByRole("button", { name: "White", exact: true }).click());
  await user(h.enter(inspector(page), "Kelvin", 3000));

  await user(h.press(page, "Pen"));
  await user(mouse.click(on([200, 110])));
  await user(mouse.twice(on([700, 112])));
  await user(h.press(page, "Repeat…"));
  await user(h.enter(inspector(page), "Step down", "40 cm"));
  await user(h.press(page, "Make the copies"));
  await user(page.getByRole("button", { name: "Gradient", exact: true }).click());
  assert.ok(actions <= 25, `${actions} actions`);

  await h.eventually(async () => {
    const [project, [counter, ...shelves]] = [await h.saved(page), await strips(page)];
    assert.ok(Math.abs(counter.leds - 360) <= 2 && shelves.length === 3, `${counter.leds} LEDs`);
    const [first, corner, last] = project.outlines[counter.key].map(([at]) => at);
    assert.deepEqual([first[1], corner[0]], [corner[1], last[0]], "its legs are square");
    for (const [index, { part, leds, place, group }] of shelves.entries()) {
      const down = Math.round(place.at[1] - shelves[0].place.at[1]);
      assert.deepEqual([part, place.degrees, down, group], ["sk6812rgbw", 0, 400 * index, "Group 1"]);
      assert.ok(Math.abs(leds - 150) <= 1, `${leds} LEDs`);
    }
    assert.ok(project.stage.photo.inverted && Math.abs(project.stage.photo.width_mm - 5500) < 30);
    const layers = project.show.scenes[0].layers.map(({ source, target }) => [source.gallery, target]);
    assert.deepEqual(layers.slice(1), [
      ["white", { strip: counter.key }],
      ["gradient", { group: "Group 1" }],
    ]);
  });
  await h.eventually(async () => {
    const { width, height, at } = await h.pixels(h.stage(page));
    const along = (x) => at(width / 2 + on([x, 500])[0], height / 2 + on([x, 500])[1]);
    const colors = Array.from({ length: 40 }, (_, step) => along(400 + step));
    assert.ok(
      colors.every(([red, green, blue]) => red > green && green > blue && blue > 50),
      `warm: ${colors[0]}`,
    );
    assert.ok(
      colors.every(([red]) => Math.abs(red - colors[0][0]) < 6),
      "a line, with no dots",
    );
  });
});

test("the pen shows the length that the strip then has, and corners stay editable", empty, async (page) => {
  const mouse = await pointer(page);
  await page.keyboard.press("p");
  await page.getByText("Click for corners").waitFor();
  await mouse.click([-150, 0]);
  await page.keyboard.down("Shift");
  await mouse.move([150, 40]);
  await page.getByText("2.00 m · 120 LEDs").waitFor();
  await mouse.click([150, 40]);
  await page.keyboard.up("Shift");
  await mouse.click([200, 100]);
  await page.keyboard.press("Backspace");
  await h.press(page, "Done");
  await shows(page, "Length", "2");
  await holds(page, ({ layout, leds, place }) => [layout, leds, place.degrees], [["line", 120, 0]]);

  await page.waitForTimeout(700);
  await mouse.twice([0, 0]);
  await inspector(page).getByText("Corner 2 of 3").waitFor();
  await mouse.drag([0, 0], [0, 50], [0, 112.5]);
  await holds(page, ({ leds }) => leds, [150]);
  await inspector(page).getByLabel("Curved").check();
  await h.eventually(async () => assert.ok((await strips(page))[0].layout.path.points.length > 10));
  await h.stage(page).press("Delete");
  await holds(page, ({ layout, leds }) => [layout, leds], [["line", 120]]);
});

test("a drag of the pen makes a curve, freehand is smoothed, and a strip can be redrawn", empty, async (page) => {
  const mouse = await pointer(page);
  await h.press(page, "Pen");
  await mouse.click([-200, 0]);
  await mouse.drag([-100, -60], [-50, -60]);
  await mouse.twice([0, 0]);
  await h.eventually(async () => assert.deepEqual((await h.saved(page)).outlines[1][1][2].map(Math.round), [333, 0]));
  await h.press(page, "Draw its path");
  await h.press(page, "Freehand");
  await mouse.drag(...Array.from({ length: 16 }, (_, step) => [-150 + 20 * step, 80 + (step % 2) * 2]));
  await holds(page, ({ layout, leds }) => [layout, leds], [["line", 120]]);
  await h.press(page, "Keep the count");
  await h.eventually(async () => assert.notEqual((await strips(page))[0].leds, 120));
  await shows(page, "Length", "2");
});

test("strips in a box are moved, scaled and turned together, each in one step", empty, async (page) => {
  const mouse = await pointer(page);
  for (const y of [-60, 0, 90]) {
    await draw(page, mouse, [
      [-150, y],
      [0, y],
    ]);
  }
  // A pixel is nearly 7 mm.
  const place = ({ leds, place: { at, degrees } }) => [
    leds,
    ...[at[0], at[1]].map((mm) => 20 * Math.round(mm / 20)),
    degrees,
  ];
  const third = [60, -500, 600, 0];
  await mouse.drag([-200, -100], [-100, 20]);
  await inspector(page).getByText("2 strips, 120 LEDs").waitFor();
  // Three pixels short of the third strip's end, to which they snap.
  await mouse.drag([-75, 0], [0, 10], [72, 15]);
  const moved = [[60, 500, -300, 0], [60, 500, 100, 0], third];
  await holds(page, place, moved);
  await mouse.drag([165, -15], [200, -15], [315, -15]);
  await holds(page, place, [[120, 1000, -300, 0], [120, 1000, 100, 0], third]);
  await h.press(page, "Undo");
  await holds(page, place, moved);
  await page.keyboard.down("Shift");
  await mouse.drag([75, -80], [130, -60], [200, -10]);
  await page.keyboard.up("Shift");
  await holds(page, place, [[60, 700, -100, 90], [60, 300, -100, 90], third]);

  await mouse.move([-75, 90]);
  await page.mouse.down();
  await mouse.move([-75, 130]);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await h.press(page, "Undo");
  await holds(page, place, moved);
});

test("a strip is drawn, copied to another tab, grouped and sized by keys alone", empty, async (page, { site }) => {
  const keys = async (target, all) => {
    for (const key of all.split(" ")) {
      await target.keyboard.press(key);
      await target.evaluate(() => new Promise(requestAnimationFrame));
    }
  };
  await keys(page, "g p Space Shift+ArrowRight Shift+ArrowRight Space Shift+ArrowDown Space Enter");
  await shows(page, "Length", "0.9");
  await keys(page, "Enter ] ArrowRight Enter Control+d Control+a Control+g Control+c");
  await page.locator(".rig").getByRole("button", { name: "Group 1 2 strips" }).waitFor();
  const drawn = await h.eventually(async () => {
    assert.equal((await strips(page))[1].group, "Group 1");
    return strips(page);
  });
  assert.ok(drawn[0].leds > 54);

  const other = await page.context().newPage();
  await other.goto(site.url);
  await h.ready(other);
  await h.openExample(other, "One strip");
  await keys(other, "s Control+v");
  await h.enter(inspector(other), "Density", 120);
  await holds(other, ({ leds }) => leds, [60, ...drawn.map(({ leds }) => 2 * leds)]);
  await h.rigRow(other, "One strip").click();
  await inspector(other).getByLabel("Units").selectOption("Feet and inches");
  await h.rigRow(other, "Strip").click();
  await h.enter(inspector(other), "Length", `6' 6"`);
  await shows(other, "LED count", "119");
  assert.match(await other.locator(".scale-bar").innerText(), /^\d+ (in|ft)$/);
});

test("a photo moves only while it is unlocked, and Fit shows all of it", empty, async (page) => {
  const mouse = await pointer(page);
  await page.getByLabel("Choose a photo").setInputFiles(barPlan());
  await h.eventually(() => onPlan(page));
  await mouse.drag([0, -50], [60, -50]);
  await page.getByLabel("Lock the photo").uncheck();
  await shows(page, "Across", "0");
  await mouse.drag([0, -50], [200, -50]);
  await h.eventually(async () => assert.ok((await h.saved(page)).stage.photo.at[0] > 100));
  await h.press(page, "Fit the rig");
  await h.eventually(async () => {
    const { width, height, data } = await h.pixels(page.locator("canvas.photo"));
    const row = Array.from({ length: width }, (_, x) => data[4 * ((height >> 1) * width + x) + 3] > 0);
    assert.ok(Math.abs(row.indexOf(true) - (width - row.lastIndexOf(true))) <= 3);
  });
});

test("a warning moves no field, and Ctrl Z in a box undoes its typing and then its edit", {
  project: h.rig([{ part: "ws2812b", leds: 10 }], { solid: "ffffff" }),
}, async (page) => {
  await h.rigRow(page, "Strip 1").click();
  const [box, warnings] = [inspector(page).getByLabel("LED count"), inspector(page).locator(".cautions")];
  const place = await box.boundingBox();
  assert.doesNotMatch(await warnings.textContent(), /voltage/);
  await h.enter(inspector(page), "LED count", 600);
  await h.eventually(async () => assert.match(await warnings.textContent(), /voltage/));
  assert.deepEqual(await box.boundingBox(), place);
  await box.press("End");
  await box.press("7");
  await box.press("Control+z");
  await shows(page, "LED count", "600");
  await holds(page, (strip) => strip.leds, [600]);
  await box.press("Control+z");
  await holds(page, (strip) => strip.leds, [10]);
});

test("a denser strip gives more light, and a slider's number can be typed", {
  project: h.rig([{ part: "ws2812b", leds: 180, place: { pitch_mm: 33.333 } }], { solid: "200000" }),
}, async (page) => {
  const light = async () => {
    const { width, height, at } = await h.pixels(h.stage(page));
    const patch = Array.from({ length: 1100 }, (_, n) =>
      at(width / 2 + (n % 100), height / 2 - 5 + Math.floor(n / 100)),
    );
    return patch.reduce((sum, [red]) => sum + (red / 255) ** 2.2, 0);
  };
  await h.rigRow(page, "Strip 1").click();
  await page.waitForTimeout(1000);
  let last = await light();
  for (const density of ["60", "144"]) {
    await h.press(page, density);
    await shows(page, "LED count", String(6 * density));
    await h.eventually(async () => assert.ok((await light()) > 1.2 * last, `${await light()} after ${last}`));
    last = await light();
  }
  const box = inspector(page).getByRole("textbox", { name: "Rotation" });
  await h.enter(inspector(page), "Rotation, as a number", 400);
  assert.equal(await box.evaluate((input) => input.validationMessage), "Type a number from -180° to 180°.");
  await h.enter(inspector(page), "Rotation, as a number", "22,5°");
  await holds(page, ({ place }) => place.degrees, [22.5]);
});
