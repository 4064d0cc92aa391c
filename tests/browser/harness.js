// A static server for the built site and a Chromium to look at it, for the browser tests and the benchmarks.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/** Everything is served from a sub-path and with no special headers, as a plain static host would. */
const BASE = "/some/sub-path/";

/**
 * Serves a folder on loopback. `site.rewrite` may change a file on its way out, `site.served` lists what went, and
 * `site.down` cuts every connection.
 */
export async function serve(folder = "dist") {
  const site = { served: [], rewrite: (_name, bytes) => bytes };
  const server = createServer(async (request, response) => {
    if (site.down) {
      return request.destroy();
    }
    const { pathname } = new URL(request.url, "http://localhost");
    const name = normalize(pathname.slice(BASE.length) || "index.html");
    const bytes = pathname.startsWith(BASE) && (await readFile(join(folder, name)).catch(() => null));
    if (!bytes) {
      return response.writeHead(404).end();
    }
    site.served.push(name);
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(site.rewrite(name, bytes));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.url = `http://127.0.0.1:${server.address().port}${BASE}`;
  site.close = () => {
    server.close();
    server.closeAllConnections();
  };
  return site;
}

export function launchOptions(args = []) {
  const quiet = ["background-networking", "component-update", "sync", "quic"].map((name) => `--disable-${name}`);
  return {
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: [...quiet, "--no-first-run", "--enable-unsafe-swiftshader", ...args],
  };
}

export const launch = (args) => chromium.launch(launchOptions(args));

/**
 * Opens the page in a fresh profile. `project` is put where the first release autosaved, `init` runs before the page's scripts, and
 * `hash` is added to the address. Other options go to Playwright's context. `page.errors` collects what went wrong.
 */
export async function open(browser, site, { project, init, hash = "", tour = false, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    serviceWorkers: "block",
    ...options,
  });
  context.setDefaultTimeout(30_000);
  const saved = typeof project === "object" ? JSON.stringify(project) : project;
  await context.addInitScript(
    ([saved, tour]) => {
      if (location.protocol === "http:" && !localStorage.getItem("prepared")) {
        localStorage.setItem("prepared", "yes");
        tour || localStorage.setItem("glowbench.toured", "yes");
        saved && localStorage.setItem("glowbench.project", saved);
      }
    },
    [saved, tour],
  );
  if (init) {
    await context.addInitScript(init);
  }
  const page = await context.newPage();
  page.errors = [];
  page.on("pageerror", (error) => page.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  await page.goto(site.url + hash);
  await ready(page);
  return page;
}

/** Waits until the engine has reported. */
export const ready = (page) => page.locator(".readout").waitFor();

/**
 * Starts a server and a browser for one test file, and returns a `test` whose body gets an open page. The test fails if
 * the page logs an error, unless `options.errors` is true.
 */
export function suite() {
  const shared = {};
  before(async () => Object.assign(shared, { site: await serve(), browser: await launch() }));
  after(async () => {
    await shared.browser.close();
    shared.site.close();
  });
  return (name, { errors = false, ...options }, body) =>
    test(name, { timeout: 300_000 }, async () => {
      const page = await open(shared.browser, shared.site, options);
      try {
        await body(page, shared);
        assert.deepEqual(errors ? [] : page.errors, []);
      } finally {
        await page.context().close();
      }
    });
}

/** Runs an assertion again and again until it holds, since light takes a few frames to follow an edit. */
export async function eventually(check, seconds = 30) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

export const stage = (page) => page.getByLabel("Stage", { exact: true });
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const openTab = (page, name) => page.getByRole("tab", { name }).click();
export const rigRow = (page, name) => page.locator(".rig .row", { has: page.getByText(name, { exact: true }) });

export async function openExample(page, title) {
  await press(page, "Examples");
  await page.locator("#examples").getByRole("button", { name: title }).first().click();
}

/** Types into a box of the inspector or a panel, and commits it. */
export async function enter(scope, label, value) {
  await scope.getByLabel(label).first().fill(String(value));
  await scope.getByLabel(label).first().press("Enter");
}

/** The pixels of a canvas: `at(x, y)` gives [red, green, blue]. */
export async function pixels(canvas) {
  const url = await canvas.evaluate((element) => element.toDataURL());
  const { width, height, data } = PNG.sync.read(Buffer.from(url.split(",")[1], "base64"));
  const at = (x, y) => [...data.subarray(4 * (Math.floor(y) * width + Math.floor(x))).subarray(0, 3)];
  return { width, height, data, at };
}

/** The separate bright spots along the stage's middle row, left to right, each with its colour at its rim. */
export async function spots(page) {
  const { width, height, at } = await pixels(stage(page));
  const runs = [];
  for (let x = 0, inside = false; x < width; x++) {
    const bright = Math.max(...at(x, height / 2)) > 200;
    if (bright) {
      inside ? runs.at(-1).push(x) : runs.push([x]);
    }
    inside = bright;
  }
  const middle = (run) => run[run.length >> 1];
  return runs.map((run) => ({ x: middle(run), y: height / 2, hue: hueOf(at(run[0], height / 2)) }));
}

/** "red", "green", "blue" or "white" (which for real LEDs is bluish); otherwise the numbers. */
export function hueOf(color) {
  const strong = color.map((value) => value > 0.6 * Math.max(...color)).join();
  const names = { "true,false,false": "red", "false,true,false": "green", "false,false,true": "blue" };
  return names[strong] ?? (strong === "true,true,true" ? "white" : color.join());
}

/** A project with one output of straight strips, showing a test pattern such as "rainbow" or `{ solid: "ff0000" }`. */
export function rig(strips, pattern, output = {}) {
  return {
    format: 1,
    name: "Test rig",
    outputs: [
      {
        name: "Output 1",
        strips: strips.map((strip, index) => ({ key: index + 1, name: `Strip ${index + 1}`, ...strip })),
        ...output,
      },
    ],
    show: { scenes: [{ layers: [{ source: { pattern } }] }] },
  };
}

/** Everything in a store of the page's IndexedDB, by key. */
export const stored = (page, name) =>
  page.evaluate(async (name) => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await result(indexedDB.open("glowbench"));
    const store = database.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(result));
    database.close();
    return Object.fromEntries(keys.map((key, at) => [key, values[at] instanceof Blob ? values[at].size : values[at]]));
  }, name);

/** The autosaved project. */
export async function saved(page) {
  const key = await page.evaluate(() => JSON.parse(sessionStorage.getItem("glowbench.open")));
  return JSON.parse((await stored(page, "texts"))[key] ?? null);
}

/** Opens File ▸ My projects, and returns the dialog. */
export async function myProjects(page) {
  await press(page, "File");
  await page
    .locator("#file")
    .getByRole("button", { name: /^My projects/ })
    .click();
  return page.getByRole("dialog", { name: "My projects" });
}

/** Waits until that dialog lists these names, in any order. */
export const lists = (dialog, names) =>
  eventually(async () => {
    const shown = await dialog.getByRole("textbox").evaluateAll((boxes) => boxes.map((box) => box.value));
    assert.deepEqual(shown.sort(), names.toSorted());
  });

/** Waits until something on the stage is brightly lit. */
export const firstLight = (page) =>
  eventually(async () => assert.ok((await pixels(stage(page))).data.some((value, at) => at % 4 < 3 && value > 180)));

/**
 * Runs in the page. Without a graphics card a picture of a large rig takes half a second of both cores, in another process.
 * This leaves out that alone, so that frames come as they would with a card. The page still prepares and uploads each picture.
 */
export function skipRasterising() {
  WebGL2RenderingContext.prototype.drawArrays = () => {};
}
