// Plays other people's patterns for two minutes each, and lists those that do not just work. They are not ours to
// ship: GLOWBENCH_PATTERNS names a folder of .js and .epe files.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { withBenchPage } from "./harness.js";

const GRIDS = [
  [64, 1, 1],
  [144, 1, 1],
  [300, 1, 1],
  [16, 16, 1],
  [8, 8, 8],
];
const FRAMES = 120 * 60;

/** Runs in the browser. Returns what went wrong on each grid, if anything, and the warnings. */
function play([source, grids, frames]) {
  let warnings = [];
  const troubles = grids.map((grid, seed) => {
    let effect;
    try {
      effect = new window.bench.EffectBench(source, ...grid, seed);
      warnings = effect.warnings();
      const [lit, slip] = [effect.play(frames), effect.slip()];
      return [lit === 0 && "black", slip && `abandons a call at ${slip}`].filter(Boolean).join(", ");
    } catch (error) {
      return `${effect ? "stops" : "refused"} at ${error.message}`;
    } finally {
      effect?.free();
    }
  });
  return { troubles, warnings };
}

const folder = process.env.GLOWBENCH_PATTERNS;
const names = folder ? readdirSync(folder, { recursive: true }).filter((name) => /\.(js|epe)$/.test(name)) : [];
const kinds = { refused: 0, stops: 0, black: 0, abandons: 0 };
await withBenchPage(async (page) => {
  for (const name of names.sort()) {
    const text = readFileSync(join(folder, name), "utf8").replace(/^\uFEFF/, "");
    const source = name.endsWith(".epe") ? JSON.parse(text).sources.main : text;
    const { troubles, warnings } = await page.evaluate(play, [source, GRIDS, FRAMES]);
    for (const [index, trouble] of [...troubles.entries()].filter(([, trouble]) => trouble)) {
      console.log(`        ${name}, on ${GRIDS[index].filter((size) => size > 1).join(" × ")}: ${trouble}`);
    }
    for (const warning of warnings) {
      console.log(`        ${name}: warning at ${warning}`);
    }
    const worst = Object.keys(kinds).find((kind) => troubles.some((trouble) => trouble.startsWith(kind)));
    if (worst) {
      kinds[worst]++;
    }
  }
});
const { refused, stops, black, abandons } = kinds;
const tally = `${refused} are refused. On some grid ${stops} stop, ${black} stay black, and ${abandons} abandon a call and play on`;
console.log(folder ? `Of ${names.length} patterns, ${tally}.` : "Set GLOWBENCH_PATTERNS to a folder of patterns.");
