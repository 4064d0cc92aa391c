//! From a pixel's colour to a strip's emitters: lighting the white one, and matching the screen with the other three.

use glowbench_project::{Design, Strip, StripOptions, WhiteMode};
use glowbench_sim::light::{Kelvin, Primaries};
use wide::bytemuck::cast;
use wide::{f32x4, i32x4, u32x4};

use crate::pixel::Four;

/// The light of a strip's emitters, from the middle of its datasheet's ranges.
pub fn primaries(strip: &Strip, options: StripOptions) -> Primaries {
    Primaries::typical(strip.part).with_white(Kelvin(options.white_kelvin))
}

/// How a strip makes white from red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq)]
struct White {
    /// The colour that looks like the white emitter fully on, and the inverses of its channels.
    equivalent: [u32; 3],
    inverse: [u32; 3],
    /// The level of each channel from which it allows all the white that there is.
    enough: [u32; 3],
    /// Whether red, green and blue give up what white takes over.
    replaces: bool,
}

/// How one strip shares a colour out among its emitters.
///
/// The result is scaled until its highest level is as high as the colour's was. So red is still full red, and a white that
/// matches the white emitter drives it fully.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EmitterMix {
    white: Option<White>,
    /// See [`Primaries::screen_matrix`].
    matrix: Option<[[u32; 3]; 3]>,
}

/// Factors are fixed-point numbers with this many bits of fraction. Floats would cost a tenth of the whole frame.
const FRACTION: u32 = 12;
const ONE: u32 = 1 << FRACTION;

fn fixed(factor: f32) -> u32 {
    (factor * ONE as f32).round() as u32
}

impl EmitterMix {
    /// `rgb_only` leaves the white emitter out.
    pub fn of(design: &Design, strip: &Strip, rgb_only: bool) -> Self {
        let options = design.options(strip.key);
        let primaries = primaries(strip, options);
        let white = (strip.has_white() && !rgb_only && options.white != WhiteMode::None).then(|| {
            // A pixel is a colour on a screen whose white is as bright as the other three emitters can match it.
            let balanced = primaries.0.iter().zip(primaries.screen_balance());
            let full: f32 = balanced.map(|(emitter, share)| emitter.millicandela() * share).sum();
            let equivalent = primaries.0[3].to_linear_rgb().0.map(|light| (light / full).clamp(1e-3, 8.0));
            let inverse = equivalent.map(f32::recip).map(fixed);
            let enough = inverse.map(|inverse| (ONE << 16).div_ceil(inverse));
            White { equivalent: equivalent.map(fixed), inverse, enough, replaces: options.white == WhiteMode::Accurate }
        });
        Self { white, matrix: design.match_screen.then(|| primaries.screen_matrix().map(|row| row.map(fixed))) }
    }

    /// The same without the correction, for a file that is tuned wherever it is played.
    pub fn untuned(self) -> Self {
        Self { matrix: None, ..self }
    }

    /// The levels of the four emitters for those of pixels, all from 0 to `full`, which has 16 bits.
    #[inline(always)]
    pub fn apply(&self, levels: Four, full: u32) -> Four {
        let [red, green, blue, own] = levels;
        let color = [red, green, blue];
        let ([red, green, blue], white) = match &self.white {
            Some(white) => self.with_white(color, white, u32x4::splat(full) - own),
            None if self.matrix.is_some() => self.share_out(color, color, u32x4::ZERO),
            None => return levels,
        };
        [red, green, blue, own + white]
    }

    /// `room` is how much more the white emitter can give.
    fn with_white(&self, color: [u32x4; 3], white: &White, room: u32x4) -> ([u32x4; 3], u32x4) {
        let White { equivalent, inverse, enough, replaces } = white;
        let most =
            |channel: usize| times(color[channel].min(u32x4::splat(enough[channel])), u32x4::splat(inverse[channel]));
        let white = most(0).min(most(1)).min(most(2)).min(room);
        let left = |channel: usize| less(color[channel], times(white, u32x4::splat(equivalent[channel])));
        let (left, white) = self.share_out(color, [left(0), left(1), left(2)], white);
        (if *replaces { left } else { self.share_out(color, color, u32x4::ZERO).0 }, white.min(room))
    }

    /// The emitters for a colour of which `white` goes to the white one, and `left` to the others.
    #[inline(always)]
    fn share_out(
        &self,
        [red, green, blue]: [u32x4; 3],
        [mut r, mut g, mut b]: [u32x4; 3],
        white: u32x4,
    ) -> ([u32x4; 3], u32x4) {
        let highest = red.max(green).max(blue);
        if let Some([to_red, to_green, to_blue]) = &self.matrix {
            // An LED's primaries are purer than a screen's, which cannot show the difference. So the nearer a colour is
            // to one, the less of the other two is added, and pure red lights only the red emitter.
            let middle = red.min(green).max(red.max(green).min(blue));
            let squared = |factor| times(factor, factor);
            let withheld = squared(squared(over((highest - middle) << FRACTION, highest)));
            let spill = |left, own| less(left, times(less(own, middle), withheld));
            let (from_red, from_green, from_blue) = (spill(r, red), spill(g, green), spill(b, blue));
            let sum = |row: &[u32; 3], r: u32x4, g: u32x4, b: u32x4| {
                (u32x4::splat(row[0]) * r + u32x4::splat(row[1]) * g + u32x4::splat(row[2]) * b) >> FRACTION
            };
            (r, g, b) = (
                sum(to_red, r, from_green, from_blue),
                sum(to_green, from_red, g, from_blue),
                sum(to_blue, from_red, from_green, b),
            );
        }
        let boost = over(highest << 15, r.max(g).max(b).max(white)) + u32x4::ONE;
        let boosted = |level: u32x4| highest.min((level * boost) >> 15);
        ([boosted(r), boosted(g), boosted(b)], boosted(white))
    }
}

#[inline(always)]
fn times(level: u32x4, factor: u32x4) -> u32x4 {
    (level * factor) >> FRACTION
}

/// The difference, or 0.
#[inline(always)]
fn less(a: u32x4, b: u32x4) -> u32x4 {
    a.max(b) - b
}

/// The whole quotient, with 1 in place of a divisor of 0. Vectors divide only floats, which is exact but for rounding,
/// since both numbers have few bits and the quotient is under 2 to the 22nd.
#[inline(always)]
fn over(a: u32x4, b: u32x4) -> u32x4 {
    let [a, b]: [i32x4; 2] = [cast(a), cast(b.max(u32x4::ONE))];
    // Adding this leaves the nearest whole number in the low bits.
    let whole = f32x4::splat(8_388_608.0);
    let nearest = cast::<_, i32x4>(a.round_float() / b.round_float() + whole) - cast::<_, i32x4>(whole);
    cast(nearest + ((a - nearest * b) >> 31))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_by_floats_is_exact() {
        for (top, bottom) in
            (0..=65_535).step_by(15).flat_map(|top| (top / 100..70_000).step_by(61).map(move |b| (top, b)))
        {
            let shifts = [12, 13, 14, 15];
            let quotients = over(u32x4::from_array(shifts.map(|shift| top << shift)), u32x4::splat(bottom));
            let exact = shifts.map(|shift| (top << shift) / bottom.max(1));
            assert!(quotients.to_array() == exact || exact[3] >= 1 << 22, "{top} / {bottom}");
        }
    }
}
