//! Joins one layer's light to what is below it. Values are proportional to light, so they mix as lamps do.

use glowbench_project::show::Blend;
use glowbench_project::timeline::Transition;

use super::rig::Rig;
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

/// [`onto`] for one LED.
pub fn one(below: &mut Pixel, above: Pixel, blend: Blend, opacity: f32) {
    onto(std::slice::from_mut(below), std::iter::once(above), blend, opacity);
}

/// Lays what is left of the scene before over the new one, whose transition has gone this share of its way.
pub fn transition(new: &mut [Pixel], old: &[Pixel], kind: Transition, share: f32, rig: &Rig) {
    /// The share of a wipe or a dissolve that each LED takes to change.
    const SOFTNESS: f32 = 0.125;
    let change = |((new, old), turn): ((&mut Pixel, &Pixel), f32)| {
        one(new, *old, Blend::Normal, 1.0 - ((share - turn * (1.0 - SOFTNESS)) / SOFTNESS).clamp(0.0, 1.0));
    };
    match kind {
        Transition::Wipe => new.iter_mut().zip(old).zip(rig.sweep()).for_each(change),
        Transition::Dissolve => new.iter_mut().zip(old).zip((0..).map(scattered)).for_each(change),
        _ => onto(new, old.iter().copied(), Blend::Normal, 1.0 - share),
    }
}

/// A number from 0 to 1 that has nothing to do with those of the LED's neighbours.
fn scattered(led: u32) -> f32 {
    let stir = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9E37_79B1);
    (stir(stir(stir(led + 1))) >> 8) as f32 / (1 << 24) as f32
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
