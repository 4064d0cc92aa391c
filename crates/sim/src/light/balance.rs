//! White balance and dimming, through gain first so that all 256 levels of each channel survive.

use glowbench_protocol::Gain;

use super::{Kelvin, Primaries, Xyz};

/// The screen's red, green and blue (IEC 61966-2-1).
const SCREEN: [Xyz; 3] = [Xyz([0.4124, 0.2126, 0.0193]), Xyz([0.3576, 0.7152, 0.1192]), Xyz([0.1805, 0.0722, 0.9505])];

fn with_greatest_at_1(shares: [f32; 3]) -> [f32; 3] {
    let greatest = shares.into_iter().fold(f32::MIN_POSITIVE, f32::max);
    shares.map(|share| share / greatest)
}

impl Primaries {
    /// The shares of red, green and blue that mix to a black body's colour. The greatest is 1.
    pub fn white_balance(&self, temperature: Kelvin) -> [f32; 3] {
        with_greatest_at_1(self.shares(Xyz::of_temperature(temperature)))
    }

    /// The same for a screen's white.
    pub fn screen_balance(&self) -> [f32; 3] {
        with_greatest_at_1(self.shares(SCREEN[0] + SCREEN[1] + SCREEN[2]))
    }

    /// For each emitter, how much of it each of a screen's primaries needs once white is balanced. Each row adds up to 1.
    pub fn screen_matrix(&self) -> [[f32; 3]; 3] {
        let columns = SCREEN.map(|primary| self.shares(primary));
        [0, 1, 2].map(|emitter| {
            let row = columns.map(|column| column[emitter]);
            row.map(|share| share / row.iter().sum::<f32>())
        })
    }

    /// The shares of red, green and blue that come nearest to a light.
    fn shares(&self, light: Xyz) -> [f32; 3] {
        let determinant = |[a, b, c]: [Xyz; 3]| {
            (0..3).map(|i| a.0[i] * (b.0[(i + 1) % 3] * c.0[(i + 2) % 3] - b.0[(i + 2) % 3] * c.0[(i + 1) % 3])).sum()
        };
        let [emitters @ .., _] = self.0;
        let whole: f32 = determinant(emitters);
        // Cramer's rule.
        [0, 1, 2].map(|channel| {
            let mut columns = emitters;
            columns[channel] = light;
            (determinant(columns) / whole).max(0.0)
        })
    }
}

/// How one channel reaches a share of its full light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drive {
    /// The gain to send in the setup word.
    pub gain: Gain,
    /// What is left to do by scaling the 8-bit values. At 1, gain alone gets there.
    pub scale: f32,
}

impl Drive {
    /// Gain goes down to half current; a part without gain, or a lower share, costs levels.
    pub fn for_share(share: f32, has_gain: bool) -> Self {
        let gain = if has_gain { Gain::nearest(share) } else { Gain::MAX };
        let reached = has_gain && share >= Gain::MIN.factor();
        Self { gain, scale: if reached { 1.0 } else { (share / gain.factor()).clamp(0.0, 1.0) } }
    }

    /// How many of the 256 levels are still distinct.
    pub fn levels(self) -> u16 {
        (255.0 * self.scale).round() as u16 + 1
    }
}
