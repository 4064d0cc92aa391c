// Installing the page as an app. Chromium offers that only in a lasting profile, so this has a browser of its own.

import assert from "node:assert/strict";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { eventually, launchOptions, ready, serve } from "./harness.js";

test("Chromium finds nothing that keeps the page from being installed", async () => {
  // An empty path makes a temporary profile.
  const [site, context] = await Promise.all([serve(), chromium.launchPersistentContext("", launchOptions())]);
  try {
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    const obstacles = async () => (await session.send("Page.getInstallabilityErrors")).installabilityErrors;
    await page.goto(`${site.url}icon.svg`);
    assert.notDeepEqual(await obstacles(), [], "a page with no manifest");
    await page.goto(site.url);
    await ready(page);
    await eventually(async () => assert.deepEqual(await obstacles(), []));
  } finally {
    await context.close();
    site.close();
  }
});
