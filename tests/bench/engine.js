// The simulator's and the engine's targets, in Chromium's WebAssembly.

import { inChromium, report } from "./harness.js";

const { wireMs, wires, bytes, engine } = await inChromium(async ({ WireBench, EngineBench }, medians) => {
  const released = await import("./released/bench.js");
  await released.default();
  const sizes = [1024, 10240, 10000, 100000];
  const benches = sizes.map((leds) => new WireBench(leds));
  const [wall, huge] = [40, 200].map((outputs) => new EngineBench(outputs, 500));
  const before = new released.EngineBench(40, 500);
  return {
    wireMs: benches[0].frame(),
    wires: medians(...benches.map((bench) => () => bench.frame())),
    bytes: sizes.map((leds) => WireBench.peak_bytes(leds)),
    engine: medians(
      () => wall.frame(true),
      () => wall.frame(false),
      () => before.frame(true),
      () => huge.frame(true),
    ),
  };
});

const speed = wireMs / wires[0];
const took = `${(wires[0] * 1000).toFixed(0)} µs, 1/${speed.toFixed(0)} of the wire's ${wireMs.toFixed(2)} ms`;
report("Encode and simulate 1,024 LEDs", took, "1/1,000", speed >= 1000);

for (const [name, index] of [
  ["1,024 to 10,240 LEDs", 0],
  ["10,000 to 100,000 LEDs", 2],
]) {
  const [time, memory] = [wires, bytes].map((figures) => figures[index + 1] / figures[index]);
  const each = (bytes[index + 1] / (index ? 100000 : 10240)).toFixed(0);
  const figure = `${time.toFixed(1)} × the time, ${memory.toFixed(1)} × the memory (${each} bytes an LED)`;
  report(name, figure, "12 × each", time <= 12 && memory <= 12);
}

const [whole, bare, baseline, largest] = engine;
report(
  "20,000 LEDs on 40 outputs, effect to light",
  `${whole.toFixed(2)} ms, ${(whole / baseline).toFixed(2)} × the first release's ${baseline.toFixed(2)} ms`,
  "0.5 ×",
  whole <= 0.5 * baseline,
);
report("100,000 LEDs on 200 outputs", `${largest.toFixed(2)} ms`, "8.33 ms", largest < 1000 / 120);
const added = (100 * (whole - bare)) / bare;
report("Light and power models", `add ${added.toFixed(0)} % to ${bare.toFixed(2)} ms`, "30 %", added <= 30);
