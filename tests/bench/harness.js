// What the benchmarks share: a page with the exports of crates/app/src/bench, a timer, and the way figures are printed.

import { launch, serve } from "../browser/harness.js";

export { skipRasterising } from "../browser/harness.js";

/** Lends `use` a page in which `window.bench` has the module's exports, and returns its result. */
export async function withBenchPage(use) {
  const [site, browser] = await Promise.all([serve("target/bench"), launch()]);
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    await page.evaluate(async () => {
      window.bench = await import("./bench.js");
      await window.bench.default();
    });
    return await use(page);
  } finally {
    await browser.close();
    site.close();
  }
}

/**
 * Runs `work` in Chromium and returns its result. It is given the module's exports and `medians`, which times several
 * functions in turns, so that all meet the same noise, and returns the median milliseconds of one call to each.
 */
export const inChromium = (work) => withBenchPage((page) => page.evaluate(`(${work})(window.bench, ${medians})`));

function medians(...tasks) {
  const batch = (task) => {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 40; calls++) {
      task();
    }
    return (performance.now() - start) / calls;
  };
  // The first rounds let the browser's optimising compiler finish.
  const rounds = Array.from({ length: 41 }, () => tasks.map(batch)).slice(10);
  return tasks.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[15]);
}

/** Prints a figure beside its target. */
export function report(name, figure, target, met) {
  console.log(`${met ? "met   " : "MISSED"}  ${name}: ${figure} (target: ${target})`);
}
