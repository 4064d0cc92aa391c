//! Reads the simulated chips after each frame: their light for the stage, their current, and the voltage along them.

use glowbench_project::{Design, Strip, StripKey};
use glowbench_protocol::{Milliamps, Nanos, Volts, WordKind};
use glowbench_sim::Chip;
use glowbench_sim::light::FlashDetector;
use glowbench_sim::power::{Copper, Draw, Ladder, Ohms};
use wide::f32x4;

use crate::StripStatus;

/// The size of one LED's record for the stage: the duties of red, green, blue and white; the gains of the first three;
/// the [`light_flag`]s; the PWM rate in hertz (low byte first); its phase in 256ths; and its supply in steps of 25 mV,
/// which is 0 only where there is none to show. A strip that is made for another voltage than the rig's supply has it in
/// proportion, as if it were not.
pub const LIGHT_BYTES: usize = 12;

/// The bits of an LED's flags.
pub mod light_flag {
    /// It sleeps.
    pub const ASLEEP: u8 = 1;
    /// Its supply is below its part's minimum.
    pub const STARVED: u8 = 2;
    /// It is unplugged.
    pub const UNPLUGGED: u8 = 4;
    /// Its channels have 16 bits, whose low bytes stand in place of the gains.
    pub const DEEP: u8 = 8;
    /// It was broken on purpose.
    pub const BROKEN: u8 = 16;
}

/// The resistances that feed a strip.
pub fn copper_of(strip: &Strip) -> Copper {
    Copper {
        pitch: Ohms(strip.feed.strip_ohms_per_m * strip.spacing_mm() / 1_000.0),
        feed: Ohms::of_wire_pair(strip.feed.wire_m, strip.feed.wire_mm2),
        injections: strip.feed.injections.iter().map(|&led| led as usize).collect(),
    }
}

/// What an LED has in common with its neighbours, so that it is worked out once for them all.
struct Usual {
    draw: Draw,
    /// Its record after the duties, with no phase and no supply.
    record: u64,
}

impl Usual {
    #[inline(never)]
    fn of(chip: &Chip, connected: bool) -> Self {
        let flags = if connected { u8::from(chip.asleep()) * light_flag::ASLEEP } else { light_flag::UNPLUGGED };
        let flags = flags | (u8::from(chip.fault().is_some()) * light_flag::BROKEN);
        let ([red, green, blue], [low, high]) = (chip.setup().gain.map(u8::from), (chip.pwm_hz() as u16).to_le_bytes());
        Self { draw: Draw::like(chip), record: u64::from_le_bytes([red, green, blue, flags, low, high, 0, 0]) }
    }
}

/// The values four at a time, filled up with zeros.
#[inline(always)]
fn in_fours(values: &[f32]) -> impl Iterator<Item = f32x4> {
    let filled_up = |rest: &[f32]| std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0.0));
    values.chunks(4).map(move |chunk| f32x4::from_array(chunk.try_into().unwrap_or_else(|_| filled_up(chunk))))
}

#[derive(Debug)]
struct StripMeter {
    first_led: usize,
    volts: Volts,
    ladder: Ladder,
    flashes: FlashDetector,
    read_at: Option<Nanos>,
    status: StripStatus,
}

#[derive(Debug, Default)]
pub struct Meter {
    volts: Volts,
    strips: Vec<StripMeter>,
    pub lights: Vec<[u8; LIGHT_BYTES]>,
    /// Each LED's current, and then its drop.
    scratch: Vec<f32>,
    pub peak: Milliamps,
    pub demand: Milliamps,
}

impl Meter {
    pub fn new(design: &Design) -> Self {
        let meter = |(strip, leds): (&Strip, std::ops::Range<usize>)| StripMeter {
            first_led: leds.start,
            volts: design.volts_of(strip),
            ladder: Ladder::new(&copper_of(strip), leds.len()),
            flashes: FlashDetector::default(),
            read_at: None,
            status: StripStatus { key: strip.key, ..StripStatus::default() },
        };
        let (volts, lights) = (Volts(design.supply.volts), vec![[0; LIGHT_BYTES]; design.leds()]);
        Self { volts, strips: design.spans().map(meter).collect(), lights, ..Self::default() }
    }

    /// Reads the strip with this place in the rig. `frame_start` is on its wire's clock and `now` on the engine's.
    pub fn read(&mut self, index: usize, chips: &[Chip], connected: bool, frame_start: Nanos, now: Nanos) {
        let (meter, Some(first)) = (&mut self.strips[index], chips.first()) else { return };
        let (part, lights) = (first.part(), &mut self.lights[meter.first_led..][..chips.len()]);
        self.scratch.resize(chips.len(), 0.0);
        let mut usual = Usual::of(first, connected);
        for ((chip, light), current) in chips.iter().zip(&mut *lights).zip(&mut self.scratch) {
            if !usual.draw.fits(chip) {
                usual = Usual::of(chip, connected);
            }
            light[..4].copy_from_slice(&chip.color().channels());
            light[4..].copy_from_slice(&(usual.record | u64::from(chip.pwm_step(frame_start)) << 48).to_le_bytes());
            *current = usual.draw.of(chip).0;
        }
        if part.traits.word == WordKind::SixteenBits {
            for (chip, light) in chips.iter().zip(&mut *lights) {
                for (channel, duty) in chip.deep_color().channels().into_iter().take(3).enumerate() {
                    [light[channel], light[4 + channel]] = duty.to_be_bytes();
                }
                light[7] |= light_flag::DEEP;
            }
        }
        let parallel: Milliamps = Milliamps(in_fours(&self.scratch).sum::<f32x4>().reduce_add());
        let currents = if part.traits.shares_current { 1 } else { 3 };
        let (idle, full) =
            (part.electrical.idle * chips.len() as f32, part.electrical.channel * (currents * chips.len()) as f32);

        let status = &mut meter.status;
        status.connected = connected;
        // Edits and seeks of a paused show all come at one time, and are no flashes of the show's.
        if meter.read_at.replace(now) != Some(now) {
            status.flashing = meter.flashes.push(now, (parallel - idle) / full);
        }
        status.current = if connected { part.electrical.series.unwrap_or(parallel) } else { Milliamps(0.0) };
        (status.lowest, status.starved) = (meter.volts, 0);
        if part.electrical.series.is_none() && connected {
            meter.ladder.drops(&mut self.scratch);
            let (steps, supply) = (f32x4::splat(40.0 * (self.volts / meter.volts)), f32x4::splat(meter.volts.0));
            let (least, mut lowest) = (f32x4::splat(part.electrical.vdd[0].0), supply);
            for (lights, drops) in lights.chunks_mut(4).zip(in_fours(&self.scratch)) {
                let volts = (supply - drops * 0.001).fast_max(f32x4::ZERO);
                let shown = (volts * steps).fast_max(f32x4::ONE).fast_min(f32x4::splat(255.0)).fast_trunc_int();
                lights.iter_mut().zip(shown.to_array()).for_each(|(light, shown)| light[11] = shown as u8);
                if volts.simd_lt(least).any() {
                    for (light, _) in
                        lights.iter_mut().zip(volts.to_array()).filter(|it| it.1 < part.electrical.vdd[0].0)
                    {
                        light[7] |= light_flag::STARVED;
                        status.starved += 1;
                    }
                }
                lowest = lowest.fast_min(volts);
            }
            status.lowest = Volts(lowest.to_array().into_iter().fold(meter.volts.0, f32::min));
        }
        status.own_supply = part.electrical.series.is_some();
    }

    /// Raises the peaks to the present currents. `undimmed` is what the rig would draw, if the limit is dimming it.
    pub fn note_peaks(&mut self, undimmed: Option<Milliamps>) {
        for StripMeter { status, .. } in &mut self.strips {
            status.peak.0 = status.peak.0.max(status.current.0);
        }
        self.peak.0 = self.peak.0.max(self.total().0);
        self.demand.0 = self.demand.0.max(undimmed.unwrap_or(self.peak).0);
    }

    pub fn forget_peaks(&mut self) {
        self.strips.iter_mut().for_each(|strip| strip.status.peak = Milliamps(0.0));
        (self.peak, self.demand) = Default::default();
    }

    /// The current from the rig's supply, which series strings do not use.
    pub fn total(&self) -> Milliamps {
        self.statuses().filter(|strip| !strip.own_supply).map(|strip| strip.current).sum()
    }

    pub fn statuses(&self) -> impl Iterator<Item = &StripStatus> {
        self.strips.iter().map(|strip| &strip.status)
    }

    /// The supply at an LED.
    pub fn volts_at(&self, key: StripKey, led: usize) -> Volts {
        let Some(strip) = self.strips.iter().find(|strip| strip.status.key == key) else { return Volts(0.0) };
        let steps = self.lights.get(strip.first_led + led).map_or(0, |light| light[11]);
        Volts(f32::from(steps) / 40.0 * (strip.volts / self.volts))
    }
}
