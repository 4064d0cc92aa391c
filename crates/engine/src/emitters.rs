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
    equivalent: [f32; 3],
    inverse: [f32; 3],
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
    matrix: Option<[[f32; 3]; 3]>,
}

/// `f32::max` also looks after NaN, which WebAssembly needs a call for.
#[inline]
fn higher(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline]
fn lower(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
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
            let equivalent = primaries.0[3].to_linear_rgb().0.map(|light| higher(light / full, 1e-3));
            White { equivalent, inverse: equivalent.map(f32::recip), replaces: options.white == WhiteMode::Accurate }
        });
        Self { white, matrix: design.match_screen.then(|| primaries.screen_matrix()) }
    }

    /// The same without the correction, for a file that is tuned wherever it is played.
    pub fn untuned(self) -> Self {
        Self { matrix: None, ..self }
    }

    /// The levels of the four emitters for those of a pixel, all from 0 to `full`.
    #[inline]
    pub fn apply(&self, levels: [u32; 4], full: u32) -> [u32; 4] {
        if self.white.is_none() && self.matrix.is_none() || levels[..3] == [0; 3] {
            return levels;
        }
        let [red, green, blue, own] = levels.map(|level| level as f32);
        let (color, room) = ([red, green, blue], full as f32 - own);
        let ([red, green, blue], white) = match self.white {
            None => self.share_out(color, color, 0.0),
            Some(White { equivalent, inverse, replaces }) => {
                let white = lower(lower(red * inverse[0], green * inverse[1]), lower(blue * inverse[2], room));
                let left = [0, 1, 2].map(|channel| higher(color[channel] - white * equivalent[channel], 0.0));
                let (left, white) = self.share_out(color, left, white);
                (if replaces { left } else { self.share_out(color, color, 0.0).0 }, lower(white, room))
            }
        };
        [red, green, blue, own + white].map(|level| ((level + 0.5) as u32).min(full))
    }

    /// The emitters for a colour of which `white` goes to the white one, and `left` to the others.
    #[inline]
    fn share_out(&self, color: [f32; 3], mut left: [f32; 3], white: f32) -> ([f32; 3], f32) {
        let [red, green, blue] = color;
        let highest = higher(higher(red, green), blue);
        if let Some(matrix) = self.matrix {
            // An LED's primaries are purer than a screen's, which cannot show the difference. So the nearer a colour is
            // to one, the less of the other two is added, and pure red lights only the red emitter.
            let middle = higher(lower(red, green), lower(higher(red, green), blue));
            let purity = (1.0 - middle / highest) * (1.0 - middle / highest);
            let spill = [0, 1, 2].map(|from| left[from] - higher(color[from] - middle, 0.0) * purity * purity);
            left = [0, 1, 2].map(|to| {
                let [a, b] = [(to + 1) % 3, (to + 2) % 3].map(|from| matrix[to][from] * spill[from]);
                higher(matrix[to][to] * left[to] + a + b, 0.0)
            });
        }
        let boost = highest / higher(higher(left[0], left[1]), higher(left[2], white));
        (left.map(|level| level * boost), white * boost)
    }
}
