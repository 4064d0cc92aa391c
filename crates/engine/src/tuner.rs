//! Pixels to wire bytes: gamma, the emitters, white balance, brightness, the current limit, dithering and colour order.

use std::collections::BTreeMap;
use std::ops::Range;

use glowbench_project::{StripKey, Tuning};
use glowbench_protocol::{Milliamps, SetupWord, WordKind};
use glowbench_sim::power::{self, Budget};
use wide::u32x4;

use crate::pixel::{Four, Pixel, in_fours, one_by_one};
use crate::plan::StripPlan;
use crate::{OutputPlan, cap};

fn share(ceiling: Milliamps, idle: Milliamps, lit: Milliamps) -> f32 {
    if lit.0 > 0.0 { ((ceiling - idle) / lit).clamp(0.0, 1.0) } else { 1.0 }
}

/// The level of a channel that is fully on.
const FULL: u32 = 255 << 8;

fn along(curve: &[u16; 257], levels: Four) -> Four {
    let level = |linear: u32| {
        let [below, above] = [0, 1].map(|next| u32::from(curve[(linear >> 8) as usize + next]));
        below + (((above - below) * (linear & 255)) >> 8)
    };
    levels.map(|channel| u32x4::from_array(channel.to_array().map(level)))
}

#[derive(Debug)]
pub struct Tuner {
    /// Each 8-bit value after gamma, in 256ths, and the last once more. There is none for a gamma of 1.
    curve: Option<[u16; 257]>,
    /// What rounding has lost of each LED, in 256ths, with a byte for each channel. Three more fill up the last four.
    /// It is empty without dither.
    carry: Vec<u32>,
    /// Whether the low bytes of 16-bit channels are sent as zeros. See [`cap::worst_case`].
    pub drops_low_bytes: bool,
}

impl Tuner {
    pub fn new(tuning: &Tuning, leds: usize) -> Self {
        let point = |value: usize| ((value.min(255) as f32 / 255.0).powf(tuning.gamma) * FULL as f32).round() as u16;
        let curve = (tuning.gamma != 1.0).then(|| std::array::from_fn(point));
        // Neighbours start with different carries, or a plain colour would blink in step.
        let carry = (0..if tuning.dither { leds + 3 } else { 0 })
            .map(|led| u32::from_le_bytes([(led * 159) as u8; 4]))
            .collect();
        Self { curve, carry, drops_low_bytes: false }
    }

    /// Pixels' levels on a strip, in 256ths of a step on the wire. They are shared out after gamma, where levels add up
    /// as light does.
    #[inline(always)]
    fn levels(&self, [red, green, blue, white]: Four, strip: &StripPlan) -> Four {
        let linear = [red - (red >> 8), green - (green >> 8), blue - (blue >> 8), white - (white >> 8)];
        strip.mix.apply(self.curve.as_ref().map_or(linear, |curve| along(curve, linear)), FULL)
    }

    /// The share of their light that these pixels may keep if the rig is to stay within `ceiling`, and the current that
    /// they would draw with all of it.
    pub fn headroom<'a>(
        &self,
        plans: impl Iterator<Item = &'a OutputPlan>,
        pixels: &[Pixel],
        ceiling: Milliamps,
    ) -> (f32, Milliamps) {
        let (mut idle, mut lit) = (Milliamps::default(), Milliamps::default());
        for plan in plans {
            // A series string has a supply of its own, and draws the same whatever it shows.
            for strip in plan.strips.iter().filter(|strip| strip.part.electrical.series.is_none()) {
                idle = idle + Budget::of(strip.part, strip.pixels.len()).idle;
                let source = &plan.strips[strip.shows];
                let load = match strip.part.traits.shares_current {
                    true => self.shared_load(source, pixels),
                    false => self.load(source, strip.peak, pixels),
                };
                lit = lit + power::lit_current(strip.part, load);
            }
        }
        (share(ceiling, idle, lit), idle + lit)
    }

    /// The share that they may keep under this computer's cap. Every strip counts at full gain, since real ones may not
    /// take their setup, and as the brighter of its own data and any that it mirrors.
    pub fn headroom_under_cap<'a>(
        &self,
        plans: impl Iterator<Item = &'a OutputPlan>,
        pixels: &[Pixel],
        cap: Milliamps,
        copies: &BTreeMap<StripKey, u32>,
    ) -> f32 {
        let (mut idle, mut lit) = (Milliamps::default(), Milliamps::default());
        for plan in plans {
            let loads: Vec<_> = plan.strips.iter().map(|strip| self.load(strip, SetupWord::POWER_ON, pixels)).collect();
            for (strip, own) in plan.strips.iter().zip(&loads) {
                let (part, copies) = (cap::counted_as(strip.part), *copies.get(&strip.key).unwrap_or(&1) as f32);
                idle = idle + Budget::of(part, strip.pixels.len()).idle * copies;
                lit = lit + power::lit_current(part, own.max(loads[strip.shows])) * copies;
            }
        }
        share(cap, idle, lit)
    }

    fn load(&self, source: &StripPlan, setup: SetupWord, pixels: &[Pixel]) -> f32 {
        let mut sums = [0_u64; 4];
        // So few levels cannot overflow their lanes.
        for chunk in pixels[source.pixels.clone()].chunks(1 << 16) {
            let mut lanes = [u32x4::ZERO; 4];
            for four in in_fours(chunk) {
                lanes.iter_mut().zip(self.levels(four, source)).for_each(|(sum, level)| *sum += level);
            }
            sums.iter_mut()
                .zip(lanes)
                .for_each(|(sum, lanes)| *sum += lanes.to_array().into_iter().map(u64::from).sum::<u64>());
        }
        let gains = glowbench_sim::light::gains(setup);
        let duties = (0..source.format.order().bytes())
            .map(|channel| sums[channel] as f32 / FULL as f32 * source.scale[channel] * gains[channel]);
        duties.sum::<f32>() * power::FULL_LOAD as f32
    }

    /// The load of LEDs that draw as much as their brightest channel.
    fn shared_load(&self, source: &StripPlan, pixels: &[Pixel]) -> f32 {
        let brightest = |levels: [u32; 4]| {
            f64::from(
                levels.into_iter().zip(source.scale).map(|(level, scale)| level as f32 * scale).fold(0.0, f32::max),
            )
        };
        let levels = in_fours(&pixels[source.pixels.clone()]).flat_map(|four| one_by_one(self.levels(four, source)));
        levels.map(brightest).sum::<f64>() as f32 / FULL as f32 * power::FULL_LOAD as f32
    }

    /// Fills a frame's data from the rig's pixels.
    pub fn fill(&mut self, plan: &OutputPlan, data: &mut [u8], pixels: &[Pixel], headroom: f32) {
        // Rounding up could break the limit.
        let half = if headroom < 1.0 { 0 } else { 128 };
        for strip in &plan.strips {
            let scale = strip.scale.map(|scale| u32x4::splat((scale * headroom * 65_536.0) as u32));
            let (size, order) = (strip.format.bytes(), strip.format.order());
            // How far up a word's little-endian bytes each channel goes. White goes last if the word has none.
            let shifts = [0, 1, 2, 3].map(|channel| order.channels().iter().position(|&own| own as usize == channel));
            let shifts = shifts.map(|place| 8 * place.unwrap_or(3) as u32);
            let fours = in_fours(&pixels[strip.pixels.clone()]).zip((strip.pixels.start..).step_by(4));
            for (words, (four, led)) in data[strip.bytes.clone()].chunks_mut(4 * size).zip(fours) {
                let levels = self.levels(four, strip);
                let scaled = |channel: usize| (levels[channel] * scale[channel]) >> 16;
                let levels = [scaled(0), scaled(1), scaled(2), scaled(3)];
                let bytes = self.round(levels, led..strip.pixels.end, half);
                if strip.format.kind() != WordKind::Plain {
                    self.write_wide(strip, levels, bytes, words);
                    continue;
                }
                let packed: u32x4 =
                    bytes[0] << shifts[0] | bytes[1] << shifts[1] | bytes[2] << shifts[2] | bytes[3] << shifts[3];
                write_plain(packed.to_array(), size, words);
            }
        }
    }

    #[inline(never)]
    fn write_wide(&self, strip: &StripPlan, levels: Four, bytes: Four, words: &mut [u8]) {
        let duties = match strip.format.kind() {
            WordKind::SixteenBits if !self.drops_low_bytes => levels.map(|level| level + (level >> 8)),
            WordKind::SixteenBits => bytes.map(|byte| byte << 8),
            _ => bytes.map(|byte| byte << 8 | byte),
        };
        for (word, duties) in words.chunks_exact_mut(strip.format.bytes()).zip(one_by_one(duties)) {
            word.copy_from_slice(&strip.format.to_wire(strip.with_whites(Pixel(duties.map(|duty| duty as u16)))));
        }
    }

    /// The levels of the first four of these LEDs as bytes. Without dither, `half` is added to them first.
    #[inline(always)]
    fn round(&mut self, [red, green, blue, white]: Four, leds: Range<usize>, half: u32) -> Four {
        let carry = self.carry.get_mut(leds.start..).and_then(<[u32]>::first_chunk_mut::<4>);
        let added = carry.as_deref().map_or(u32x4::splat(half * 0x0101_0101), |carry| u32x4::from_array(*carry));
        let byte = u32x4::splat(255);
        let sums =
            [red + (added & byte), green + (added >> 8 & byte), blue + (added >> 16 & byte), white + (added >> 24)];
        if let Some(carry) = carry {
            let lost: u32x4 = sums[0] & byte | (sums[1] & byte) << 8 | (sums[2] & byte) << 16 | sums[3] << 24;
            carry.iter_mut().zip(lost.to_array()).take(leds.len()).for_each(|(carry, lost)| *carry = lost);
        }
        [sums[0] >> 8 & byte, sums[1] >> 8 & byte, sums[2] >> 8 & byte, sums[3] >> 8 & byte]
    }
}

/// Writes the first `size` bytes of each word, for as many as there is room for.
#[inline(always)]
fn write_plain(packed: [u32; 4], size: usize, words: &mut [u8]) {
    if let (3, Some(words)) = (size, words.first_chunk_mut::<12>()) {
        // Each word's fourth byte is written over by the next.
        (0..3).for_each(|led| words[3 * led..][..4].copy_from_slice(&packed[led].to_le_bytes()));
        words[9..].copy_from_slice(&packed[3].to_le_bytes()[..3]);
    } else if let (4, Some(words)) = (size, words.first_chunk_mut::<16>()) {
        (0..4).for_each(|led| words[4 * led..][..4].copy_from_slice(&packed[led].to_le_bytes()));
    } else {
        words
            .chunks_exact_mut(size)
            .zip(packed)
            .for_each(|(word, packed)| word.copy_from_slice(&packed.to_le_bytes()[..size]));
    }
}
