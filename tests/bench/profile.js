// Where the engine's frame goes, by Chromium's sampling profiler. A function includes what was inlined into it.

import { withBenchPage } from "./harness.js";

const { nodes } = await withBenchPage(async (page) => {
  await page.evaluate(() => {
    const wall = new window.bench.EngineBench(40, 500);
    window.run = (frames) => Array.from({ length: frames }, () => wall.frame(true));
    // This lets the browser's optimising compiler finish.
    window.run(300);
  });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Profiler.enable");
  await devtools.send("Profiler.start");
  await page.evaluate(() => window.run(1000).length);
  return (await devtools.send("Profiler.stop")).profile;
});

const samples = new Map();
for (const { callFrame, hitCount } of nodes.filter((node) => node.callFrame.url)) {
  // An effect is compiled in the browser, so its module came from no file.
  const isEffect = callFrame.url.startsWith("wasm://");
  const name = isEffect ? "the compiled effect" : callFrame.functionName.replace(/\[\w+\]|::h\w{16}$/g, "");
  samples.set(name, (samples.get(name) ?? 0) + hitCount);
}
const total = [...samples.values()].reduce((sum, count) => sum + count);
console.log("A frame of 20,000 LEDs on 40 outputs:");
for (const [name, count] of [...samples].sort((a, b) => b[1] - a[1]).filter(([, count]) => count > total / 100)) {
  console.log(`${((100 * count) / total).toFixed(0).padStart(4)} %  ${name}`);
}
