//! From a pixel's colour to a strip's emitters: lighting the white one, and matching the screen with the other three.

use glowbench_project::{Design, Strip, StripOptions, WhiteMode};
use glowbench_sim::light::{Kelvin, Primaries};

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
            White { equivalent: equivalent.map(fixed), inverse, replaces: options.white == WhiteMode::Accurate }
        });
        Self { white, matrix: design.match_screen.then(|| primaries.screen_matrix().map(|row| row.map(fixed))) }
    }

    /// The same without the correction, for a file that is tuned wherever it is played.
    pub fn untuned(self) -> Self {
        Self { matrix: None, ..self }
    }

    /// The levels of the four emitters for those of a pixel, all from 0 to `full`, which has 16 bits.
    #[inline(always)]
    pub fn apply(&self, levels: [u32; 4], full: u32) -> [u32; 4] {
        let [red, green, blue, own] = levels;
        let color = [red, green, blue];
        let ([red, green, blue], white) = match &self.white {
            Some(white) => self.with_white(color, white, full - own),
            None if self.matrix.is_some() => self.share_out(color, color, 0),
            None => return levels,
        };
        [red, green, blue, own + white]
    }

    /// `room` is how much more the white emitter can give.
    fn with_white(
        &self,
        color: [u32; 3],
        White { equivalent, inverse, replaces }: &White,
        room: u32,
    ) -> ([u32; 3], u32) {
        let most = |channel: usize| (u64::from(color[channel]) * u64::from(inverse[channel])) >> FRACTION;
        let white = most(0).min(most(1)).min(most(2)).min(room.into()) as u32;
        let left = [0, 1, 2].map(|channel| color[channel].saturating_sub((white * equivalent[channel]) >> FRACTION));
        let (left, white) = self.share_out(color, left, white);
        (if *replaces { left } else { self.share_out(color, color, 0).0 }, white.min(room))
    }

    /// The emitters for a colour of which `white` goes to the white one, and `left` to the others.
    #[inline(always)]
    fn share_out(&self, [red, green, blue]: [u32; 3], [mut r, mut g, mut b]: [u32; 3], white: u32) -> ([u32; 3], u32) {
        let highest = red.max(green).max(blue);
        if let Some([to_red, to_green, to_blue]) = &self.matrix {
            // An LED's primaries are purer than a screen's, which cannot show the difference. So the nearer a colour is
            // to one, the less of the other two is added, and pure red lights only the red emitter.
            let middle = red.min(green).max(red.max(green).min(blue));
            let squared = |factor: u32| (factor * factor) >> FRACTION;
            let withheld = squared(squared(((highest - middle) << FRACTION) / highest.max(1)));
            let spill = |left: u32, own: u32| left.saturating_sub(((own.max(middle) - middle) * withheld) >> FRACTION);
            let (from_red, from_green, from_blue) = (spill(r, red), spill(g, green), spill(b, blue));
            r = (to_red[0] * r + to_red[1] * from_green + to_red[2] * from_blue) >> FRACTION;
            g = (to_green[0] * from_red + to_green[1] * g + to_green[2] * from_blue) >> FRACTION;
            b = (to_blue[0] * from_red + to_blue[1] * from_green + to_blue[2] * b) >> FRACTION;
        }
        let boost = (highest << 15) / r.max(g).max(b).max(white).max(1) + 1;
        let boosted = |level: u32| ((level * boost) >> 15).min(highest);
        ([boosted(r), boosted(g), boosted(b)], boosted(white))
    }
}
