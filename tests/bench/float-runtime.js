// The baseline for the effect benchmark: the built-in functions in plain floating-point JavaScript.
// It is written to be fast: they are constants beside the pattern, which the JIT can inline, and nothing is
// checked. It has only the functions that the benchmarked effects use.

export function floatBuiltins(pixelCount, [permutation, gradients]) {
  const { abs, floor, min, max, sqrt, sin, cos, acos, atan2, pow, PI } = Math;
  const PI2 = 2 * PI;
  const out = new Uint8Array(3 * pixelCount);
  let [at, stops] = [0, []];

  // Comparisons, because Math.min and Math.max must also look out for NaN and -0.
  const clamp = (v, low, high) => {
    if (v < low) return low;
    if (v > high) return high;
    return v;
  };
  const unit = (v) => clamp(v, 0, 1);
  const wrap = (v) => v - floor(v);
  const mix = (low, high, weight) => low + (high - low) * weight;
  const mod = (x, y) => x - y * floor(x / y);
  const frac = (v) => v - Math.trunc(v);
  // Math.hypot is several times slower.
  const hypot = (x, y) => sqrt(x * x + y * y);
  const wave = (v) => 0.5 + 0.5 * sin(v * PI2);
  const array = (length) => new Float64Array(length);
  Float64Array.prototype.mutate ??= function (change) {
    this.set(this.map(change));
  };
  const smoothstep = (low, high, v) => {
    const t = unit((v - low) / (high - low));
    return t * t * (3 - 2 * t);
  };

  function rgb(red, green, blue) {
    out[at] = unit(red) * 255 + 0.5;
    out[at + 1] = unit(green) * 255 + 0.5;
    out[at + 2] = unit(blue) * 255 + 0.5;
  }
  function hsv(hue, saturation, value) {
    const sixths = wrap(hue) * 6;
    const chroma = unit(value) * unit(saturation);
    const grey = unit(value) - chroma;
    rgb(
      grey + chroma * unit(abs(sixths - 3) - 1),
      grey + chroma * unit(2 - abs(sixths - 2)),
      grey + chroma * unit(2 - abs(sixths - 4)),
    );
  }
  function setPalette(palette) {
    stops = Float64Array.from(palette);
  }
  function paint(position, brightness = 1) {
    const p = wrap(position);
    let high = 4;
    while (high < stops.length - 4 && stops[high] <= p) high += 4;
    const low = high - 4;
    const t = unit((p - stops[low]) / (stops[high] - stops[low]));
    const level = unit(brightness);
    rgb(
      mix(stops[low + 1], stops[high + 1], t) * level,
      mix(stops[low + 2], stops[high + 2], t) * level,
      mix(stops[low + 3], stops[high + 3], t) * level,
    );
  }

  const shuffle = Uint8Array.from([...permutation, ...permutation]);
  const slope = (axis) =>
    Float64Array.from([...gradients, ...gradients], (gradient) =>
      [1 - 2 * (gradient & 1), 1 - (gradient & 2)].toSpliced(2 - (gradient >> 2), 0, 0).at(axis),
    );
  const [slopeX, slopeY, slopeZ] = [slope(0), slope(1), slope(2)];
  const ease = (t) => t * t * t * (t * (t * 6 - 15) + 10);
  function edge(row, z0, x, y, z, w) {
    const a = row + z0;
    const b = row + ((z0 + 1) & 255);
    return mix(slopeX[a] * x + slopeY[a] * y + slopeZ[a] * z, slopeX[b] * x + slopeY[b] * y + slopeZ[b] * (z - 1), w);
  }
  function perlin(px, py, pz, seed) {
    const x = wrap(px);
    const y = wrap(py);
    const z = wrap(pz);
    const x0 = floor(px) & 255;
    const y0 = floor(py) & 255;
    const z0 = floor(pz) & 255;
    const y1 = (y0 + 1) & 255;
    const left = shuffle[shuffle[x0] + seed];
    const right = shuffle[shuffle[x0 + 1] + seed];
    const v = ease(y);
    const w = ease(z);
    return mix(
      mix(edge(shuffle[left + y0], z0, x, y, z, w), edge(shuffle[left + y1], z0, x, y - 1, z, w), v),
      mix(edge(shuffle[right + y0], z0, x - 1, y, z, w), edge(shuffle[right + y1], z0, x - 1, y - 1, z, w), v),
      ease(x),
    );
  }

  function perlinFbm(x, y, z, lacunarity, gain, octaves) {
    let sum = 0;
    for (let octave = 0, frequency = 1, amplitude = 1; octave < octaves; octave++) {
      sum += perlin(x * frequency, y * frequency, z * frequency, octave) * amplitude;
      frequency *= lacunarity;
      amplitude *= gain;
    }
    return sum;
  }

  // The compiler's sequence, which is no slower than Math.random.
  const count = Int32Array.of(0x2f6e2b1);
  function random(limit) {
    count[0] += 0x9e3779b9;
    let bits = Math.imul(count[0] ^ (count[0] >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 1) * 2 ** -31 * limit;
  }

  const seek = (index) => {
    at = 3 * index;
  };
  const math = { abs, floor, min, max, sqrt, sin, cos, atan2, pow, PI, PI2, clamp, mix, mod, frac, hypot, wave };
  return { ...math, array, smoothstep, rgb, hsv, setPalette, paint, perlin, perlinFbm, random, acos, out, seek };
}
