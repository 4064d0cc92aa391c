// Gradient noise on the lattice of stb_perlin's wrapping noise, which is what a controller has. See core.js for what is
// special in these files.
//
// Inside, numbers have 14 bits of fraction, so that every product fits in 32 bits.

/// Makes noise repeat at these whole intervals, each from 2 to 256.
function setPerlinWrap(x, y, z) {
  $wrapX = $period(x)
  $wrapY = $period(y)
  $wrapZ = $period(z)
  $wrapped = $wrapX + $wrapY + $wrapZ != 768
}
function $period(v) { return v < 1 ? 256 : min(floor(v), 256) }

function $times(a, b) { return $product(a, b, 0) + 0x2000 >> 14 }
function $blend(a, b, weight) { return a + $times(b - a, weight) }
function $ease(t) {
  // The cube has 16 bits of fraction, since its error is multiplied by up to 10.
  var square = $product(t, t, 0) + 0x800 >> 12, cube = $times(square, t)
  return $product(cube, (square * 6 >> 2) - t * 15 + 0x28000 >> 1, 0) >>> 15
}

// A word of a table holds two neighbouring entries. This is the first at one offset with the first at another.
function $pair(a, b) { return a & 0xffff | b << 16 }

/// Smooth noise from about -1 to 1. Each whole seed from 0 to 255 gives a different field.
function perlin(x, y, z, seed) {
  // The lattice points on either side, as byte offsets into the tables.
  var x0 = x >> 14 & 0x3fc, y0 = y >> 14 & 0x3fc, z0 = z >> 14 & 0x3fc, x1 = 0, y1 = 0, z1 = 0
  if ($wrapped) {
    x0 = $cell(x, $wrapX); x1 = $cell(x + 1, $wrapX)
    y0 = $cell(y, $wrapY); y1 = $cell(y + 1, $wrapY)
    z0 = $cell(z, $wrapZ); z1 = $cell(z + 1, $wrapZ)
  }
  seed = trunc(seed) >> 14 & 0x3fc
  x = x >> 2 & 0x3fff; y = y >> 2 & 0x3fff; z = z >> 2 & 0x3fff
  var sides = $shuffled(0, x0, x1), v = $ease(y), w = $ease(z)
  return $blend(
    $face($shuffled(sides & 0x3fc, seed, seed), y0, y1, z0, z1, x, y, z, v, w),
    $face($shuffled(sides >> 16 & 0x3fc, seed, seed), y0, y1, z0, z1, x - 0x4000, y, z, v, w),
    $ease(x)) << 2
}

function $cell(v, period) { return mod(floor(v), period) >> 14 & 0x3fc }

function $shuffled(row, a, b) {
  var both = $load($SHUFFLE + (row + a))
  return $wrapped ? $pair(both, $load($SHUFFLE + (row + b))) : both
}

// The noise across one face of the lattice cell.
function $face(row, y0, y1, z0, z1, x, y, z, v, w) {
  var edges = $shuffled(row & 0x3fc, y0, y1)
  return $blend($edge(edges & 0x3fc, z0, z1, x, y, z, w), $edge(edges >> 16 & 0x3fc, z0, z1, x, y - 0x4000, z, w), v)
}

// The noise along one edge of it, between its two corners in z.
function $edge(row, z0, z1, x, y, z, w) {
  var slopes = $load($SLOPES + (row + z0))
  if ($wrapped) slopes = $pair(slopes, $load($SLOPES + (row + z1)))
  return $blend(
    $product(slopes << 30 >> 30, x, 0) + $product(slopes << 28 >> 30, y, 0) + $product(slopes << 16 >> 30, z, 0),
    $product(slopes << 14 >> 30, x, 0) + $product(slopes << 12 >> 30, y, 0) + $product(slopes >> 30, z - 0x4000, 0),
    w)
}

/// Layers of noise, each finer by lacunarity (try 2) and weaker by gain (try 0.5).
function perlinFbm(x, y, z, lacunarity, gain, octaves) {
  var sum = 0, frequency = 1, amplitude = 1
  for (var octave = 0; octave < floor(octaves); octave++) {
    sum += perlin(x * frequency, y * frequency, z * frequency, octave) * amplitude
    frequency *= lacunarity
    amplitude *= gain
  }
  return sum
}

/// Layers of noise folded into sharp ridges. Try an offset of 1.
function perlinRidge(x, y, z, lacunarity, gain, offset, octaves) {
  var sum = 0, frequency = 1, amplitude = 0.5, previous = 1
  for (var octave = 0; octave < floor(octaves); octave++) {
    var ridge = offset - abs(perlin(x * frequency, y * frequency, z * frequency, octave))
    ridge *= ridge
    sum += ridge * amplitude * previous
    previous = ridge
    frequency *= lacunarity
    amplitude *= gain
  }
  return sum
}

/// Layers of noise without their signs, which billow like smoke.
function perlinTurbulence(x, y, z, lacunarity, gain, octaves) {
  var sum = 0, frequency = 1, amplitude = 1
  for (var octave = 0; octave < floor(octaves); octave++) {
    sum += abs(perlin(x * frequency, y * frequency, z * frequency, octave) * amplitude)
    frequency *= lacunarity
    amplitude *= gain
  }
  return sum
}
