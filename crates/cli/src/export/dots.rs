//! A rig from the front, as a round dot for each LED. The stage's light model needs a graphics card.

use glowbench_project::palette::to_srgb;
use glowbench_project::{Bounds, Design};
use glowbench_protocol::Color;

/// A dot's radius, as a share of the distance to the next; and the least and the most pixels that it has.
const RADIUS: f32 = 0.4;
const RADIUS_PIXELS: [f32; 2] = [0.8, 24.0];
/// An LED that is off still shows where it is.
const UNLIT: u8 = 22;

pub struct Dots {
    pub size: [u16; 2],
    /// The LED that each pixel shows, if any.
    leds: Vec<Option<usize>>,
    srgb: [u8; 256],
}

impl Dots {
    /// With so many pixels on its longer side.
    pub fn of(design: &Design, longer_side: u16) -> Self {
        let positions = design.positions();
        let (extent, centre) =
            Bounds::of(&positions).map(|bounds| (bounds.size(), bounds.centre())).unwrap_or_default();
        let margin = 2.0 * design.strips().map(|strip| strip.spacing_mm()).fold(0.0, f32::max);
        let scale = f32::from(longer_side) / (extent[0].max(extent[1]) + margin);
        let size = [0, 1].map(|axis| (((extent[axis] + margin) * scale).round() as u16).clamp(8, longer_side));
        let [width, height] = size.map(usize::from);
        let mut leds = vec![None; width * height];
        for (strip, span) in design.spans() {
            let radius = (RADIUS * strip.spacing_mm() * scale).clamp(RADIUS_PIXELS[0], RADIUS_PIXELS[1]);
            for led in span {
                let [x, y] =
                    [0, 1].map(|axis| (positions[led][axis] - centre[axis]) * scale + f32::from(size[axis]) / 2.0);
                let around =
                    |middle: f32, end: usize| (middle - radius) as usize..end.min((middle + radius) as usize + 1);
                for (row, column) in around(y, height).flat_map(|row| around(x, width).map(move |column| (row, column)))
                {
                    if (column as f32 + 0.5 - x).hypot(row as f32 + 0.5 - y) <= radius {
                        leds[row * width + column] = Some(led);
                    }
                }
            }
        }
        Self { size, leds, srgb: std::array::from_fn(|light| to_srgb(light as f64 / 255.0)) }
    }

    /// Rows of sRGB and alpha bytes.
    pub fn paint(&self, colors: &[Color]) -> Vec<u8> {
        let dot = |led: usize| {
            let [rgb @ .., white] = colors[led].channels();
            Some(rgb.map(|own| self.srgb[usize::from(own.saturating_add(white))]))
                .filter(|it| *it != [0; 3])
                .unwrap_or([UNLIT; 3])
        };
        self.leds
            .iter()
            .map(|led| led.map_or([0; 3], dot))
            .flat_map(|[red, green, blue]| [red, green, blue, 255])
            .collect()
    }
}
