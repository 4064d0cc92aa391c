// Compiled effects against the same source as plain JavaScript.

import { readFileSync } from "node:fs";
import { floatBuiltins } from "./float-runtime.js";
import { inChromium, report } from "./harness.js";

/** Noise, waves, a loop over arrays, polar coordinates, HSV, particles in two ways, cells, and two in space. */
const FLAT = ["aurora", "plasma", "lava-lamp", "bloom", "rainbow-silk", "fireworks", "bounce", "stained-glass"];
const EFFECTS = [...FLAT.map((id) => [id, 128, 64, 1]), ...["helix", "nebula"].map((id) => [id, 32, 16, 16])];
const PIXELS = 8192;

/** Runs in the browser. The baseline is the effect's own source, with the floating-point built-in functions. */
function race({ EffectBench }, medians, builtins, effects, pixels, noise) {
  return effects.map(([id, width, height, depth]) => {
    const axis = (stride, size) =>
      Float64Array.from({ length: pixels }, (_, at) =>
        Math.min((Math.floor(at / stride) % size) / (size - 1), 0.99998),
      );
    const compiled = new EffectBench(id, width, height, depth, 0);
    const source = compiled.source().replaceAll("export ", "");
    const flat = source.includes("render2D") ? "render2D(index, xs[index], ys[index])" : "render(index)";
    const draw = depth > 1 ? "render3D(index, xs[index], ys[index], zs[index])" : flat;
    // Each effect gets its own copy of the built-in functions, so that one cannot spoil another's optimisation.
    const code = `
      const { ${Object.keys(builtins(0, noise))} } = (${builtins})(pixelCount, noise);
      ${source}
      return (delta) => {
        beforeRender(delta);
        for (let index = 0; index < pixelCount; index++) { seek(index); ${draw}; }
        return out;
      };`;
    const plain = new Function("pixelCount", "xs", "ys", "zs", "noise", code)(
      pixels,
      axis(1, width),
      axis(width, height),
      axis(width * height, depth),
      noise,
    );
    const ours = new Uint8Array(3 * pixels);
    compiled.frame(0, ours);
    compiled.frame(400, ours);
    const [, theirs] = [plain(0), plain(400)];
    const apart = ours.reduce((sum, byte, at) => sum + Math.abs(byte - theirs[at]), 0) / ours.length;
    if (!(apart < 1)) {
      throw new Error(`${id} draws another picture as JavaScript: bytes are ${apart} apart on average`);
    }
    return medians(
      () => compiled.frame(16, ours),
      () => plain(16),
    );
  });
}

// The compiler's own lattice, so that the two pictures can be compared.
const tables = readFileSync("crates/effects/src/tables.rs", "utf8");
const table = (name) => tables.split(`const ${name}: [u8; 256] = [`)[1].split("]")[0].match(/\d+/g).map(Number);
const settings = JSON.stringify([EFFECTS, PIXELS, ["SHUFFLE", "GRADIENTS"].map(table)]);
const times = await inChromium(`(module, medians) => (${race})(module, medians, ${floatBuiltins}, ...${settings})`);
const rate = (ms) => (PIXELS / ms / 1000).toFixed(1);
const ratios = times.map(([compiled, plain]) => plain / compiled);
for (const [index, [compiled, plain]] of times.entries()) {
  const rates = `${rate(compiled)} million pixels/s, and ${rate(plain)} as JavaScript`;
  console.log(`        ${EFFECTS[index][0]}: ${rates}: ${ratios[index].toFixed(2)} ×`);
}
const [mean, least] = [ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length), Math.min(...ratios)];
report("Effects against plain JavaScript", `${mean.toFixed(2)} × the pixels/s (geometric mean)`, "2 ×", mean >= 2);
report("The slowest of them", `${least.toFixed(2)} ×`, "1 ×", least >= 1);
