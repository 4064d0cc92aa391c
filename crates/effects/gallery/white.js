// White
// Steady white, from candlelight at 2,000 K to blue sky at 10,000 K.

var kelvin = 4500, brightness = 1
export function inputNumberKelvin(v) { kelvin = v }
export function sliderBrightness(v) { brightness = v }

// A black body's green and blue against its red, on a screen's primaries, fitted in 2000 / kelvin.
var red, green, blue
export function beforeRender(delta) {
  var m = 2000 / clamp(kelvin, 2000, 10000)
  var g = 1.4839 + m * (-1.3073 + m * (-3.5552 + m * (8.9479 + m * (-7.68 + m * 2.3675))))
  var b = 3.9193 + m * (-16.0344 + m * (28.0203 + m * (-25.7424 + m * (12.1778 - m * 2.3325))))
  red = brightness / max(1, max(g, b))
  green = g * red
  blue = b * red
}

export function render(index) { rgb(red, green, blue) }
