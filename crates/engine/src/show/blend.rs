//! Joins one layer's light to what is below it. Values are proportional to light, so they mix as lamps do.

use glowbench_project::show::Blend;

use crate::pixel::Pixel;

/// An opacity of 1. It is the most that leaves room for the sum of two channels in 32 bits.
const OPAQUE: u32 = 1 << 15;

pub fn onto(below: &mut [Pixel], above: impl Iterator<Item = Pixel>, blend: Blend, opacity: f32) {
    let weight = ((opacity * OPAQUE as f32).round() as u32).min(OPAQUE);
    match blend {
        Blend::Normal if weight == OPAQUE => below.iter_mut().zip(above).for_each(|(below, above)| *below = above),
        Blend::Normal => mix(below, above, weight, |_, b| b),
        Blend::Add => mix(below, above, weight, |a, b| a + b),
        Blend::Screen => mix(below, above, weight, |a, b| a + b - a * b / Pixel::FULL),
        Blend::Multiply => mix(below, above.map(as_filter), weight, |a, b| a * b / Pixel::FULL),
        Blend::Lighten => mix(below, above, weight, u32::max),
        Blend::Darken => mix(below, above.map(as_filter), weight, u32::min),
        Blend::Difference => mix(below, above, weight, u32::abs_diff),
    }
}

/// A colour that lets red, green and blue through lets as much white through, and white lets everything through.
fn as_filter(pixel: Pixel) -> Pixel {
    let [red, green, blue, _] = pixel.without_white().0;
    Pixel([red, green, blue, red.min(green).min(blue)])
}

fn mix(below: &mut [Pixel], above: impl Iterator<Item = Pixel>, weight: u32, join: impl Fn(u32, u32) -> u32) {
    for (below, above) in below.iter_mut().zip(above) {
        let (a, b) = (below.0.map(u32::from), above.0.map(u32::from));
        let channel = |at: usize| (a[at] * (OPAQUE - weight) + join(a[at], b[at]) * weight + OPAQUE / 2) / OPAQUE;
        *below = Pixel(std::array::from_fn(|at| channel(at).min(Pixel::FULL) as u16));
    }
}
