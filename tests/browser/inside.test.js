// Seeing into an effect from the Code tab, and what an error at run time does.

import assert from "node:assert/strict";
import { enter, eventually, openTab, press, saved, spots, stage, suite } from "./harness.js";
import { duties, paused, playing } from "./show-helpers.js";

const test = suite();
const notes = (page, kind) =>
  page.locator(`.cm-line[data-${kind}]`).evaluateAll((lines, kind) => lines.map((line) => line.dataset[kind]), kind);
const lights = (page, expected) => eventually(async () => assert.deepEqual(await duties(page), expected));
const layer = async (page) => (await saved(page)).show.scenes[0].layers[0];

const RAMP = `export function render(index) {
  var x = index / 4
  rgb(1, x * 0.0, 0)
}`;

test(
  "a click on an LED shows its values, and a dragged number changes the light",
  paused(playing(RAMP)),
  async (page) => {
    await openTab(page, "Code");
    const [, , third] = await eventually(async () => {
      const found = await spots(page);
      assert.equal(found.length, 3);
      return found;
    });
    await stage(page).click({ position: third });
    await page.getByRole("heading", { name: "Values for LED 3 of Strip 1" }).waitFor();
    await eventually(async () =>
      assert.deepEqual(await notes(page, "values"), ["index = 2", "x = 0.5", "rgb(1, 0, 0)"]),
    );

    const { x, y, width, height } = await page.locator(".cm-line").getByText("0.0", { exact: true }).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 52, y, { steps: 5 });
    await lights(page, ["ff0000", "ff4000", "ff8000"]);
    await page.mouse.up();
    await eventually(async () => assert.equal((await notes(page, "values"))[2], "rgb(1, 0.5, 0)"));
    await page.keyboard.press("Alt+ArrowDown");
    await eventually(async () => assert.match((await layer(page)).source.code.text, /x \* 0\.9,/));
    await page.keyboard.press("ControlOrMeta+z");
    await page.keyboard.press("ControlOrMeta+z");
    await lights(page, ["ff0000", "ff0000", "ff0000"]);

    await press(page, "Hide the values");
    await eventually(async () => assert.deepEqual(await notes(page, "values"), []));
  },
);

const SLIPPING = `a = array(pixelCount).mutate(() => random(1))
export function render(index) { rgb(1, a[index + 1], 0) }`;

test(
  "a bad index darkens one LED and stands beside its line, and Shuffle gives other chances",
  paused(playing(SLIPPING)),
  async (page) => {
    await openTab(page, "Code");
    await eventually(async () =>
      assert.deepEqual(await notes(page, "error"), ["index 3 is out of range: the array's length is 3"]),
    );
    const before = await duties(page);
    assert.deepEqual(
      before.map((duty) => duty.slice(0, 2)),
      ["ff", "ff", "00"],
    );
    await press(page, "Shuffle");
    await eventually(async () => assert.notDeepEqual(await duties(page), before));
    await eventually(async () => assert.equal((await layer(page)).seed, 1));
    await page.keyboard.press("ControlOrMeta+z");
    await lights(page, before);
  },
);

const LONG = `var red = 0.5
export function sliderGreen(v) { green = v }
${"\n".repeat(40)}export function render(index) { rgb(red, green, 0) }`;

test(
  "values scroll into view beside the controls, and a drag survives Esc and the page's Undo",
  paused(playing(LONG)),
  async (page) => {
    await openTab(page, "Code");
    const dragBy = async (number, pixels, key) => {
      await page.locator(".cm-line").getByText(number, { exact: true }).hover();
      const { x, y, width } = await page.locator(".cm-line").getByText(number, { exact: true }).boundingBox();
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + pixels, y);
      await (key && page.keyboard.press(key));
      await page.mouse.up();
    };
    const red = (hex) => lights(page, Array(3).fill(`${hex}0000`));
    await dragBy("0.5", 12, "Escape");
    await dragBy("0.5", 27);
    await red("ff");
    await enter(page, "Green", 0);
    await eventually(async () => assert.deepEqual(await notes(page, "values"), ["set to 0.00 in the inspector"]));
    await dragBy("1.0", -42);
    await red("33");
    await press(page, "Undo");
    await red("ff");
    await dragBy("1.0", 0, "ControlOrMeta+z");
    await red("80");

    await stage(page).click({ position: (await spots(page))[0] });
    await page.getByRole("slider", { name: "Green" }).waitFor();
    const shown = page.locator(".cm-line[data-values^=index]");
    await eventually(async () => assert.ok((await shown.boundingBox()).y < page.viewportSize().height));
  },
);
