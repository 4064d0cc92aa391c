// The built-in functions, written in the language itself and compiled into each effect that uses them.
//
// Three things are special in these files. A hexadecimal literal gives the 32 bits themselves, so 0x4 is four bytes
// and 0x10000 is the number 1. A name that starts with $ is hidden from effects: those not declared here come from
// memory.rs and tables.rs. And these operations exist, in codegen/call.rs, codegen/batch/value.rs and c/call.rs:
//
//   $load(address), $store(address, value)
//   $product(a, b, shift)         the 64-bit product of the bits, shifted right
//   $rootOfProduct(a, b)          the square root of a * b, with no overflow on the way
//   $leadingZeros(v)              how many of the 32 bits are zero before the first one
//   $descriptor(v)                the offset of v's array descriptor, or of the empty one
//   $cycles(interval)             how many such intervals have passed, wrapped like any number
//   $trail(), $trap()             the place of the call in the effect, and the end of its run
//   $slip(a, b, why)              abandons the host's call, or the nearest $attempt
//   $attempt(fn, ...)             a call that comes back even if it is abandoned
//
// A comment that starts with three slashes is the editor's help for the function below it.

$prngSeed = 0
$wrapX = $wrapY = $wrapZ = 256
$xx = $yy = $zz = 1

function $halt(a, b, why) {
  $stop = why
  $stopTrail = $trail()
  $stopA = a
  $stopB = b
  $trap()
}

function $noteSlip(a, b, why) {
  $abandoning = 1
  if ($slipped) return
  $slipped = why
  $slipTrail = $trail()
  $slipA = a
  $slipB = b
}

function $note(address, value) {
  $store(address, value)
  $store(address + 0x4, $load(address + 0x4) + 0x1)
  return value
}

function $notAFunction() { $slip(0, 0, $NOT_A_FUNCTION) }

// The pixel loop, from one index up to another. An effect drawn in more dimensions than its map has is cut through
// the middle.
function $frame(render, index, end) {
  var point = $map + (index >> 16) * 12, out = $colors + (index >> 13)
  var moved = $transforms
  // A transform made while rendering applies from the next frame on.
  var xx = $xx, xy = $xy, xz = $xz, xw = $xw, yx = $yx, yy = $yy, yz = $yz, yw = $yw
  var zx = $zx, zy = $zy, zz = $zz, zw = $zw
  for (; index < end; index++) {
    var x = $load(point), y = $load(point + 0x4), z = $load(point + 0x8)
    if (moved) {
      var u = x, v = y
      x = xx * u + xy * v + xz * z + xw
      y = yx * u + yy * v + yz * z + yw
      z = zx * u + zy * v + zz * z + zw
    }
    $redGreen = $blueWhite = 0
    $attempt(render, index, x, y, z)
    $store(out, $redGreen)
    $store(out + 0x4, $blueWhite)
    point += 0xc
    out += 0x8
  }
}

// Colour

function $unit(v) { return min(max(v, 0), 1) }
// A channel has 16 bits, so 1 becomes the number just below it.
function $channel(v) { return min(max(v, 0), 0xffff) }

/// Sets the pixel from red, green and blue, each 0 to 1.
function rgb(red, green, blue) {
  $redGreen = $channel(red) | $channel(green) << 16
  $blueWhite = $channel(blue)
}

/// Like rgb, with white for the white emitter. A strip that has none mixes it from the other three. Not on a Pixelblaze.
function rgbw(red, green, blue, white) {
  $redGreen = $channel(red) | $channel(green) << 16
  $blueWhite = $channel(blue) | $channel(white) << 16
}

/// Sets the pixel from hue, saturation and value, each 0 to 1. The hue wraps round.
function hsv(hue, saturation, value) {
  var sixths = (hue & 0xffff) * 6
  value = $unit(value)
  var chroma = value * $unit(saturation), grey = value - chroma
  $redGreen = min(grey + chroma * $unit(abs(sixths - 3) - 1), 0xffff)
    | min(grey + chroma * $unit(2 - abs(sixths - 2)), 0xffff) << 16
  $blueWhite = min(grey + chroma * $unit(2 - abs(sixths - 4)), 0xffff)
}

/// The same as hsv.
function hsv24(hue, saturation, value) { hsv(hue, saturation, value) }

/// Sets the gradient that paint uses: an array of position, red, green, blue for each stop.
function setPalette(stops) {
  $paletteBytes = floor(arrayLength(stops) / 4) >> 12
  $palette = $load($DESCRIPTORS + $descriptor(stops))
}

/// Sets the pixel to the palette's colour at a position from 0 to 1, which wraps round beyond them. Brightness is optional.
function paint(position, brightness) {
  position = position >= 1 && !(position & 0xffff) ? 1 : position & 0xffff
  brightness = $unit(brightness)
  var first = $chosenPaletteBytes ? $chosenPalette : $palette
  var bytes = $chosenPaletteBytes ? $chosenPaletteBytes : $paletteBytes
  if (!bytes) return hsv(0, 0, position * brightness)
  var last = first + bytes - 0x10, high = first, reached = -32768
  // Past its last stop an effect's own palette is black, as on a controller.
  if (position > $load(last) && !$chosenPaletteBytes) brightness = 0
  // This finds the first stop beyond the position in as many steps for any pixel.
  for (var stop = first; stop <= last; stop += 0x10) {
    reached = max(reached, $load(stop))
    high += reached > position ? 0 : 0x10
  }
  var low = max(high - 0x10, first)
  high = min(high, last)
  var t = $unit((position - $load(low)) / ($load(high) - $load(low)))
  rgb(
    mix($load(low + 0x4), $load(high + 0x4), t) * brightness,
    mix($load(low + 0x8), $load(high + 0x8), t) * brightness,
    mix($load(low + 0xc), $load(high + 0xc), t) * brightness)
}

// Coordinates

/// Forgets every transform.
function resetTransform() {
  $xy = $xz = $xw = $yx = $yz = $yw = $zx = $zy = $zw = $transforms = 0
  $xx = $yy = $zz = 1
}

/// Applies a 4 by 4 matrix, given column by column, to the map. Up to 31 transforms add up.
function transform(m11, m21, m31, m41, m12, m22, m32, m42, m13, m23, m33, m43, m14, m24, m34, m44) {
  if ($transforms == 31) return
  $transforms++
  var x = $xx, y = $yx, z = $zx
  $xx = m11 * x + m12 * y + m13 * z; $yx = m21 * x + m22 * y + m23 * z; $zx = m31 * x + m32 * y + m33 * z
  x = $xy; y = $yy; z = $zy
  $xy = m11 * x + m12 * y + m13 * z; $yy = m21 * x + m22 * y + m23 * z; $zy = m31 * x + m32 * y + m33 * z
  x = $xz; y = $yz; z = $zz
  $xz = m11 * x + m12 * y + m13 * z; $yz = m21 * x + m22 * y + m23 * z; $zz = m31 * x + m32 * y + m33 * z
  x = $xw; y = $yw; z = $zw
  $xw = m11 * x + m12 * y + m13 * z + m14
  $yw = m21 * x + m22 * y + m23 * z + m24
  $zw = m31 * x + m32 * y + m33 * z + m34
}

/// Adds to every pixel's x and y.
function translate(x, y) { translate3D(x, y, 0) }
/// Adds to every pixel's x, y and z.
function translate3D(x, y, z) { transform(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1) }
/// Multiplies every pixel's x and y, so that 2 makes things look half as large.
function scale(x, y) { scale3D(x, y, 1) }
/// Multiplies every pixel's x, y and z.
function scale3D(x, y, z) { transform(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1) }
/// Turns the map about its origin, in radians.
function rotate(angle) { rotateZ(angle) }
/// Turns the map about the x axis, in radians.
function rotateX(angle) {
  var c = cos(angle), s = sin(angle)
  transform(1, 0, 0, 0, 0, c, s, 0, 0, -s, c, 0, 0, 0, 0, 1)
}
/// Turns the map about the y axis, in radians.
function rotateY(angle) {
  var c = cos(angle), s = sin(angle)
  transform(c, 0, -s, 0, 0, 1, 0, 0, s, 0, c, 0, 0, 0, 0, 1)
}
/// Turns the map about the z axis, in radians.
function rotateZ(angle) {
  var c = cos(angle), s = sin(angle)
  transform(c, s, 0, 0, -s, c, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)
}

/// 2 or 3 for a map, and 0 for a plain strip.
function pixelMapDimensions() { return $dimensions }
/// Whether the pixels have a flat map.
function has2DMap() { return $dimensions == 2 }
/// Whether the pixels have a map in space.
function has3DMap() { return $dimensions == 3 }

function $movedX(x, y, z) { return $xx * x + $xy * y + $xz * z + $xw }
function $movedY(x, y, z) { return $yx * x + $yy * y + $yz * z + $yw }
function $movedZ(x, y, z) { return $zx * x + $zy * y + $zz * z + $zw }

/// Calls fn(index, x, y, z) for every pixel, with the transforms applied.
function mapPixels(fn) {
  var point = $map
  for (var index = 0; index < pixelCount; index++) {
    var x = $load(point), y = $load(point + 0x4), z = $dimensions == 3 ? $load(point + 0x8) : 0
    if ($dimensions) {
      fn(index, $movedX(x, y, z), $movedY(x, y, z), $movedZ(x, y, z))
    } else {
      fn(index, x, 0, 0)
    }
    point += 0xc
  }
}
