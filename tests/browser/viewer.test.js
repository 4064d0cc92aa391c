// Showing a design: the link for viewing, Present, and the editor on a phone.

import assert from "node:assert/strict";
import * as h from "./harness.js";

const test = h.suite();
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

async function share(page, purpose) {
  await h.openExample(page, "Bar");
  await h.press(page, "Share");
  await h.press(page, purpose);
  await page.locator(`.share [aria-pressed=true]:text("${purpose}")`).waitFor();
  return page.getByLabel("Link to this project").inputValue();
}

/** How far the lit pixels reach to the left and the right. */
async function lit(page) {
  const { width, data } = await h.pixels(h.stage(page));
  const columns = [...data.keys()].filter((at) => at % 4 === 0 && data[at] > 150).map((at) => (at / 4) % width);
  assert.ok(columns.length > 100);
  return columns.reduce(([left, right], x) => [Math.min(left, x), Math.max(right, x)], [width, 0]);
}

test("a client's link fills a phone, and touch moves only the view", {}, async (page, { browser, site }) => {
  const { hash } = new URL(await share(page, "Viewing"));
  const phone = await browser.newContext({ ...PHONE, serviceWorkers: "block" }).then((context) => context.newPage());
  await phone.goto(site.url + hash);
  await phone.getByRole("heading", { name: "Bar" }).waitFor();
  assert.deepEqual(await h.stage(phone).boundingBox(), { x: 0, y: 0, ...PHONE.viewport });
  assert.deepEqual((await phone.locator("body").innerText()).split(/\n+/), [
    "Bar",
    "Open in the editor",
    "Evening",
    "Late",
  ]);
  const [left, right] = await h.eventually(() => lit(phone));

  const session = await phone.context().newCDPSession(phone);
  const touch = async (...steps) => {
    for (const [index, fingers] of steps.entries()) {
      const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
      await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  // Two fingers come together, and then one drags from where the counter's upright leg has got to.
  await touch(...[100, 75, 50].map((apart) => [-apart, apart].map((x) => [195 + x, 422])));
  const leg = await h.eventually(async () => {
    const [from, to] = await lit(phone);
    assert.ok(Math.abs((to - from) / (right - left) - 0.5) < 0.06, `${from} to ${to}`);
    return to - 2;
  });
  await touch(...[0, 20, 60].map((x) => [[leg + x, 422]]));
  await h.eventually(async () => assert.ok(Math.abs((await lit(phone))[1] - leg - 62) < 5));
  await h.stage(phone).press("Control+a");
  await h.stage(phone).press("Delete");
  await h.press(phone, "Late");
  await phone.getByRole("button", { name: "Late", pressed: true }).waitFor();
  await h.press(phone, "Pause");

  await h.press(phone, "Open in the editor");
  await phone.getByText("Shared with you").waitFor();
  assert.equal(await phone.getByRole("button", { name: "Undo" }).isDisabled(), true);
  assert.equal(new URL(phone.url()).hash, hash.replace("&view", ""));
  await phone.context().close();
});

test("the view is embedded in another page, whatever the project is called", {}, async (page) => {
  const name = `"><b>Bar & grill`;
  await h.enter(page.locator(".inspector"), "Name", name);
  await h.press(page, "Share");
  await h.press(page, "Embedding");
  const box = page.getByLabel("Link to this project");
  await h.eventually(async () => assert.match(await box.inputValue(), /^<iframe/));
  const client = await page.context().newPage();
  await client.route("http://localhost/client", async (route) =>
    route.fulfill({ contentType: "text/html", body: await box.inputValue() }),
  );
  await client
    .context()
    .grantPermissions(["local-network-access"])
    .catch(() => {});
  await client.goto("http://localhost/client");
  const frame = client.frameLocator("iframe");
  await frame.getByRole("heading", { name }).waitFor();
  assert.deepEqual(
    [await client.locator("iframe").getAttribute("title"), await client.locator("b").count()],
    [name, 0],
  );
  await h.firstLight(frame);
  assert.match(await frame.getByRole("link", { name: "Open in the editor" }).getAttribute("href"), /#project=[\w-]+$/);
});

test("Present is the same view, and Esc comes back from it", {}, async (page) => {
  await h.press(page, "Present");
  await page.getByRole("heading", { name: "Studio wall" }).waitFor();
  assert.deepEqual(await h.stage(page).boundingBox(), { x: 0, y: 0, ...page.viewportSize() });
  await page.keyboard.press("Escape");
  await h.ready(page);
});

test(
  "on a phone the editor gives the stage half the height, and nothing overlaps",
  {},
  async (page, { browser, site }) => {
    const { hash } = new URL(await share(page, "Editing"));
    const phone = await h.open(browser, site, { ...PHONE, hash, tour: true, reducedMotion: "reduce" });
    const check = async (panel) => {
      const parts = ".topbar > :is(h1, button), .transport > *, .stage, .shared, .notices .notice, .tour, .dock-bar";
      const boxes = await phone
        .locator(`${parts}, .rig, .inspector, .dock-panel`)
        .evaluateAll((all) =>
          all
            .filter((element) => element.checkVisibility())
            .map((element) => ({ name: element.className, ...element.getBoundingClientRect().toJSON() })),
        );
      const panels = boxes.filter(({ name }) => ["rig", "inspector", "dock-panel"].includes(name));
      assert.deepEqual(
        panels.map(({ name, height }) => [name, height > 150]),
        [[panel, true]],
      );
      assert.ok(boxes.find(({ name }) => name === "stage").height >= 844 / 2);
      for (const [index, a] of boxes.entries()) {
        assert.ok(a.left >= 0 && a.right <= 390 && a.bottom <= 844, `${a.name} is on the screen`);
        const covers = (b) =>
          a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
        assert.deepEqual(boxes.slice(index + 1).filter(covers), [], a.name);
      }
    };
    await phone.getByText("Shared with you").waitFor();
    await check("dock-panel");
    for (const column of ["Rig", "Inspector"]) {
      await h.press(phone, column);
      await h.eventually(() => check(column.toLowerCase()));
    }
    for (const tab of await phone.getByRole("tab").all()) {
      await tab.click();
      await h.eventually(() => check("dock-panel"));
    }
    await phone.context().close();
  },
);
