// The page with no pointer at all.

import assert from "node:assert/strict";
import * as h from "./harness.js";

const test = h.suite();
const still = { reducedMotion: "reduce" };

async function type(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

const button = (page, within, name) => page.locator(within).getByRole("button", { name }).first();
const hasFocus = (control) => control.evaluate((element) => element === document.activeElement);
const isOn = (control) => h.eventually(async () => assert.ok(await hasFocus(control), `${control} has the focus`));

async function tabTo(control) {
  for (let presses = 0; !(await hasFocus(control)); presses++) {
    assert.ok(presses < 30, `Tab does not reach ${control}`);
    await type(control.page(), "Tab");
  }
}

test("a strip is added, moved, given an effect and tuned by keys alone", still, async (page) => {
  await tabTo(button(page, ".rig", "Add"));
  await type(page, "Enter");
  await page.locator("#add button").first().waitFor();
  await type(page, "ArrowDown", "ArrowDown", "ArrowDown");
  await isOn(button(page, "#add", "Ring"));
  await type(page, "Enter");
  const ring = async () => (await h.saved(page)).outputs.at(-1).strips.find(({ name }) => name === "Ring");
  const [left] = await h.eventually(async () => (await ring()).place.at);
  await type(page, "s", "ArrowRight");
  await h.eventually(async () => assert.ok((await ring()).place.at[0] > left));

  await type(page, "r");
  await isOn(h.rigRow(page, "Ring"));
  await type(page, "Home", "ArrowDown");
  await isOn(h.rigRow(page, "Wall"));

  await type(page, "2", "1");
  await tabTo(button(page, ".cards", "Aurora"));
  await type(page, "ArrowDown", "ArrowUp", "ArrowRight", "Enter");
  await page.locator(".inspector").getByRole("heading", { name: "Hearth" }).waitFor();
  await page.locator(".inspector").getByRole("slider").first().waitFor();
  await type(page, "i", "End");
  const layer = async () => (await h.saved(page)).show.scenes[0].layers.at(-1);
  await h.eventually(async () => assert.deepEqual(Object.values((await layer()).controls), [[1]]));
  assert.deepEqual((await layer()).source, { gallery: "hearth" });
});

test("Tab, or an arrow from where Tab leads, reaches every control of every panel", still, async (page) => {
  for (const tab of await page.getByRole("tab").all()) {
    await tab.press("Enter");
    await page.waitForTimeout(300);
    const unreachable = await page.evaluate(() => {
      const roving = "[role=tablist], .rig-list, .cards";
      const controls = document.querySelectorAll(
        "button, input, select, a, canvas[role=application], [role=separator]",
      );
      const isStop = (element) => element.tabIndex >= 0;
      return [...controls]
        .filter((control) => control.checkVisibility() && !control.disabled && !isStop(control))
        .filter((control) => ![...(control.closest(roving)?.querySelectorAll("button") ?? [])].some(isStop))
        .map((control) => control.outerHTML.slice(0, 80));
    });
    assert.deepEqual(unreachable, [], await tab.innerText());
  }
});
