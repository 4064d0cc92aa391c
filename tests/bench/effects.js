// Compiled effects against the same source as plain JavaScript.

import { floatBuiltins } from "./float-runtime.js";
import { inChromium, report } from "./harness.js";

/** Noise, waves, a loop over arrays, polar coordinates, and a strip in HSV. */
const EFFECTS = ["aurora", "plasma", "lava-lamp", "bloom", "rainbow-silk"];
const [WIDTH, HEIGHT] = [128, 64];

/** Runs in the browser. The baseline is the effect's own source, with the floating-point built-in functions. */
function race({ EffectBench }, medians, builtins, ids, width, height) {
  const pixels = width * height;
  const xs = Float64Array.from({ length: pixels }, (_, index) => Math.min((index % width) / (width - 1), 0.99998));
  const ys = xs.map((_, index) => Math.min(Math.floor(index / width) / (height - 1), 0.99998));
  return ids.map((id) => {
    const compiled = new EffectBench(id, width, height);
    const source = compiled.source().replaceAll("export ", "");
    const draw = source.includes("render2D") ? "render2D(index, xs[index], ys[index])" : "render(index)";
    // Each effect gets its own copy of the built-in functions, so that one cannot spoil another's optimisation.
    const code = `
      const { ${Object.keys(builtins(0))} } = (${builtins})(pixelCount);
      ${source}
      return (delta) => {
        beforeRender(delta);
        for (let index = 0; index < pixelCount; index++) { seek(index); ${draw}; }
        return out;
      };`;
    const plain = new Function("pixelCount", "xs", "ys", code)(pixels, xs, ys);
    const [ours, theirs] = [compiled.frame(0), plain(0)];
    const apart = ours.reduce((sum, byte, at) => sum + Math.abs(byte - theirs[at]), 0) / ours.length;
    if (!(apart < 1)) {
      throw new Error(`${id} draws another picture as JavaScript: bytes are ${apart} apart on average`);
    }
    return medians(
      () => compiled.frame(16),
      () => plain(16),
    );
  });
}

const settings = JSON.stringify([EFFECTS, WIDTH, HEIGHT]);
const times = await inChromium(`(module, medians) => (${race})(module, medians, ${floatBuiltins}, ...${settings})`);
const rate = (ms) => ((WIDTH * HEIGHT) / ms / 1000).toFixed(1);
for (const [index, [compiled, plain]] of times.entries()) {
  console.log(`        ${EFFECTS[index]}: ${rate(compiled)} million pixels/s, and ${rate(plain)} as JavaScript`);
}
const ratio = times.reduce((product, [compiled, plain]) => (product * plain) / compiled, 1) ** (1 / times.length);
report("Effects against plain JavaScript", `${ratio.toFixed(2)} × the pixels/s (geometric mean)`, "1 ×", ratio >= 1);
