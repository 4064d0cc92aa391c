//! Colour as the show mixes it. It is rounded to bytes once, by the tuner.

use glowbench_protocol::{Color, DeepColor};
use wide::u32x4;

/// Red, green, blue and white from 0 to [`Pixel::FULL`], proportional to light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pixel(pub [u16; 4]);

impl Pixel {
    pub const BLACK: Self = Self([0; 4]);
    pub const FULL: u32 = 65_535;

    /// With its white mixed from red, green and blue, for an LED that has no white emitter.
    #[inline]
    pub fn without_white(self) -> Self {
        let [red, green, blue, white] = self.0;
        Self([red.saturating_add(white), green.saturating_add(white), blue.saturating_add(white), 0])
    }

    #[inline]
    pub fn rounded(self) -> Color {
        let [red, green, blue, white] = self.0;
        DeepColor::new([red, green, blue, white, 0]).rounded()
    }
}

impl From<Color> for Pixel {
    #[inline]
    fn from(color: Color) -> Self {
        Self(color.channels().map(|byte| u16::from(byte) * 257))
    }
}

/// Red, green, blue and white of four pixels, with a pixel in each lane.
pub type Four = [u32x4; 4];

/// The pixels four at a time, filled up with black.
#[inline(always)]
pub fn in_fours(pixels: &[Pixel]) -> impl Iterator<Item = Four> {
    pixels.chunks(4).map(|chunk| {
        let four: [Pixel; 4] = chunk.try_into().unwrap_or_else(|_| filled_up(chunk));
        let pairs = |first: usize| {
            let pair = |pixel: usize| u32::from(four[pixel].0[first]) | u32::from(four[pixel].0[first + 1]) << 16;
            u32x4::from_array([pair(0), pair(1), pair(2), pair(3)])
        };
        let (red_green, blue_white, low) = (pairs(0), pairs(2), u32x4::splat(0xFFFF));
        [red_green & low, red_green >> 16, blue_white & low, blue_white >> 16]
    })
}

#[cold]
fn filled_up(pixels: &[Pixel]) -> [Pixel; 4] {
    std::array::from_fn(|index| pixels.get(index).copied().unwrap_or_default())
}

/// The channels of each of the four in turn.
pub fn one_by_one(four: Four) -> [[u32; 4]; 4] {
    u32x4::transpose(four).map(u32x4::to_array)
}
