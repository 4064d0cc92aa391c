// Arithmetic and waveforms. See core.js for what is special in these files.

/// The number without its sign.
function abs(v) { return v < 0 ? -v : v }
/// The smaller of two numbers.
function min(a, b) { return a < b ? a : b }
/// The larger of two numbers.
function max(a, b) { return a > b ? a : b }
/// The value, kept between low and high.
function clamp(value, low, high) { return min(max(value, low), high) }
/// Rounds down.
function floor(v) { return v & 0xffff0000 }
/// Rounds up.
function ceil(v) { return (v + 0xffff) & 0xffff0000 }
/// Rounds to the nearest whole number.
function round(v) { return (v + 0.5) & 0xffff0000 }
/// Drops the fraction: trunc(-5.5) is -5.
function trunc(v) { return v - v % 1 }
/// The fraction, with the number's sign: frac(-5.5) is -0.5.
function frac(v) { return v % 1 }
/// The remainder with the sign of y, so that it wraps: mod(-1, 3) is 2.
function mod(x, y) {
  var rest = x % y
  return rest && (rest ^ y) < 0 ? rest + y : rest
}

/// The square root. That of a negative number is the negative of its size's root.
function sqrt(v) { return v < 0 ? -$rootOfProduct(v, -1) : $rootOfProduct(v, 1) }
/// The distance from the origin to (x, y), up to 181: beyond that its square wraps round.
function hypot(x, y) { return sqrt(x * x + y * y) }
/// The distance from the origin to (x, y, z), up to 181.
function hypot3(x, y, z) { return sqrt(x * x + y * y + z * z) }

// Reads a table between its steps. All 32 bits of `at` are a fraction, and the result has 29 bits of fraction.
function $curve(table, at) {
  var address = table + (at >>> 22 << 2), low = $load(address)
  return low + $product($load(address + 0x4) - low, at & 0x3fffff, 22)
}
function $fromCurve(v) { return (v + 0x1000) >> 13 }
// Radians as a 32-bit fraction of a turn.
function $turns(angle) { return $product(angle, 0x28be60dc, 16) }

/// The sine of an angle in radians.
function sin(angle) { return $fromCurve($curve($SINE, $turns(angle))) }
/// The cosine of an angle in radians.
function cos(angle) { return $fromCurve($curve($SINE, $turns(angle) + 0x40000000)) }
/// The tangent of an angle in radians.
function tan(angle) {
  var sine = $curve($SINE, $turns(angle)), cosine = $curve($SINE, $turns(angle) + 0x40000000)
  if (abs(cosine) <= abs(sine) >> 15) return (sine ^ cosine) < 0 ? -32767 : 32767
  return sine / cosine
}
/// The angle of the point (x, y) from the x axis, from -PI to PI.
function atan2(y, x) {
  var across = abs(x), up = abs(y), ratio = min(across, up) / max(across, up)
  var angle = ratio == 1 ? PI / 4 : $fromCurve($curve($ARCTANGENT, ratio << 16))
  angle = up > across ? 1.5707963 - angle : angle
  angle = x < 0 ? PI - angle : angle
  return y < 0 ? -angle : angle
}
/// The angle, in radians, that has this tangent.
function atan(v) { return atan2(v, 1) }
/// The angle, in radians, that has this sine.
function asin(v) {
  v = clamp(v, -1, 1)
  return atan2(v, $rootOfProduct(1 - v, 1 + v))
}
/// The angle, in radians, that has this cosine.
function acos(v) { return 1.5707963 - asin(v) }

// The base 2 logarithm of a positive number, with 26 bits of fraction.
function $log2(v) {
  var zeros = $leadingZeros(v)
  return ((15 - zeros) << 10) + ($curve($LOGARITHM, v << zeros << 1) >> 3)
}
// 2 to the power of a * b, where b has 26 bits of fraction. It saturates.
function $exp2(a, b) {
  var whole = $product(a, b, 42)
  if (whole >= 0xf) return 0x7fffffff
  if (whole < -0x11) return 0
  var power = $curve($POWER, $product(a, b, 10)), shift = 13 - (whole << 16)
  return shift > 0 ? ((power >> (shift - 1)) + 0x1) >> 1 : power << -shift
}

/// The base 2 logarithm.
function log2(v) { return v > 0 ? ($log2(v) + 0x200) >> 10 : -32768 }
/// The natural logarithm.
function log(v) { return v > 0 ? ($product($log2(v), 0x2c5c85fe, 30) + 0x200) >> 10 : -32768 }
/// E to the power of v.
function exp(v) { return $exp2(v, 0x5c551d9) }
/// The base to the power of the exponent. A negative base needs a whole exponent.
function pow(base, exponent) {
  if (exponent == 2 && abs(base) < 181) return base * base
  if (!base) return !exponent
  var isWhole = !(exponent & 0xffff)
  if (base < 0 && !isWhole) return -32768
  var power = $exp2(exponent, $log2(abs(base)))
  if (isWhole && exponent > 0 && !(base & 0xffff) && power < 32767) power = round(power)
  return base < 0 && exponent & 1 ? (power == 0x7fffffff ? -32768 : -power) : power
}

// Chance. Both generators count in steps of the golden ratio and scramble the count.

// 31 bits of chance.
function $scramble(bits) {
  bits = $product(bits ^ bits >>> 16, 0x21f0aaad, 0)
  bits = $product(bits ^ bits >>> 15, 0x735a2d97, 0)
  return (bits ^ bits >>> 15) >>> 1
}
/// A random number from 0 up to, but not including, the limit. With a negative limit it can be any number.
function random(limit) {
  // A controller takes the limit's 32 bits without a sign.
  var bits = $scramble($seed += 0x9e3779b9)
  return $product(bits, limit, 31) + (limit < 0 ? bits << 1 : 0)
}
/// The next number, from 0 up to the limit, of the sequence that prngSeed chose.
function prng(limit) { return $product($scramble($prngSeed += 0x9e3779b9), limit, 31) }
/// Chooses the sequence that prng gives, and returns the old seed.
function prngSeed(seed) {
  var old = $prngSeed
  $prngSeed = seed
  return old
}

// Waveforms

/// Rises from 0 to 1 and starts again, every 65.536 × interval seconds: 0.015 is about one second.
function time(interval) { return interval ? $cycles(interval) & 0xffff : 0 }
/// A sine wave from 0 to 1 that repeats each time v grows by 1.
function wave(v) { return 0.5 + $fromCurve($curve($SINE, v << 16) >> 1) }
/// Rises from 0 to 1 and falls back, each time v grows by 1.
function triangle(v) { return 1 - abs((v & 0xffff) * 2 - 1) }
/// 1 for the first part of each cycle of v, as long as duty, and 0 for the rest.
function square(v, duty) { return (v & 0xffff) < duty }
/// Blends from low to high as weight goes from 0 to 1.
function mix(low, high, weight) { return low + (high - low) * weight }
/// Eases from 0 to 1 as v goes from low to high.
function smoothstep(low, high, v) {
  if (low <= high) {
    if (v >= high) return 1
    if (v <= low) return 0
  }
  var t = $unit((v - low) / (high - low))
  return t * t * (3 - t * 2)
}
/// The point at t on a curve from p0 to p2 that is drawn towards p1.
function bezierQuadratic(t, p0, p1, p2) { return mix(mix(p0, p1, t), mix(p1, p2, t), t) }
/// The point at t on a curve from p0 to p3 that is drawn towards p1 and p2.
function bezierCubic(t, p0, p1, p2, p3) {
  return bezierQuadratic(t, mix(p0, p1, t), mix(p1, p2, t), mix(p2, p3, t))
}
