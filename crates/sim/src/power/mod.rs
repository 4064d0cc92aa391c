//! What chips draw, and what that asks of the supply and the copper.

mod data_line;
mod ladder;
mod series;

use std::fmt;

pub use data_line::{BRIDGE_LOGIC, bridge_resistor};
use glowbench_protocol::gen2::SLEEP_CURRENT;
use glowbench_protocol::{Color, Milliamps, Part, SetupWord, Traits, Volts};
pub use ladder::{Copper, Ladder};
pub use series::SeriesString;

use crate::{Chip, Fault};

/// A resistance.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Ohms(pub f32);

impl Ohms {
    /// Out and back along copper wire of this length and cross-section, at 20 °C.
    pub fn of_wire_pair(metres: f32, square_mm: f32) -> Self {
        Self(2.0 * metres * 0.017_24 / square_mm)
    }
}

/// A power.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Watts(pub f32);

impl Watts {
    /// Voltage times current.
    pub fn of(volts: Volts, current: Milliamps) -> Self {
        Self(volts.0 * current.0 / 1_000.0)
    }
}

impl fmt::Display for Watts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.*} W", if self.0 < 10.0 { 2 } else { 1 }, self.0)
    }
}

/// The full duty of one channel at full gain, in the units of [`load`].
pub const FULL_LOAD: u32 = 255 * 62;

/// Duty times gain, summed over the channels. Gain step g is (31 + g) / 62 of full current, so this is exact.
#[inline]
pub fn load(color: Color, setup: SetupWord) -> u32 {
    weighed(color, gains(setup))
}

#[inline]
fn gains(setup: SetupWord) -> [u32; 3] {
    setup.gain.map(|gain| 31 + u32::from(gain.get()))
}

#[inline]
fn weighed(color: Color, [red, green, blue]: [u32; 3]) -> u32 {
    u32::from(color.r) * red + u32::from(color.g) * green + u32::from(color.b) * blue + u32::from(color.w) * 62
}

/// The mean current that a [`load`] adds to the idle current.
#[inline]
pub fn lit_current(part: &Part, load: f32) -> Milliamps {
    part.electrical.channel * (load / FULL_LOAD as f32)
}

/// The mean current of one LED that is powered in parallel with the others.
#[inline]
pub fn led_current(chip: &Chip) -> Milliamps {
    Draw::like(chip).of(chip)
}

/// How the current of LEDs of one part, in one state, follows their colours.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    state: u64,
    idle: Milliamps,
    /// For each unit of [`load`], unless that does not tell.
    lit: Option<Milliamps>,
    gains: [u32; 3],
}

impl Draw {
    /// That of this LED.
    #[inline]
    pub fn like(chip: &Chip) -> Self {
        let (part, none) = (chip.part(), Milliamps(0.0));
        let (idle, lit) = match chip.fault() {
            Some(Fault::Dead) => (none, Some(none)),
            _ if chip.asleep() => (SLEEP_CURRENT, Some(none)),
            _ => (part.electrical.idle, is_usual(part).then(|| lit_current(part, 1.0))),
        };
        Self { state: chip.state(), idle, lit, gains: gains(chip.setup()) }
    }

    /// Whether another LED of the part has the same setup and fault, and sleeps if that one does.
    #[inline]
    pub fn fits(&self, chip: &Chip) -> bool {
        self.state == chip.state()
    }

    /// The mean current of an LED that it fits.
    #[inline]
    pub fn of(&self, chip: &Chip) -> Milliamps {
        let unusual = || chip.part().electrical.channel * unusual_load(chip);
        self.idle + self.lit.map_or_else(unusual, |lit| lit * weighed(chip.color(), self.gains) as i32 as f32)
    }
}

/// How many times its part's channel current it draws for its light.
#[inline(never)]
fn unusual_load(chip: &Chip) -> f32 {
    let shares = chip.current_shares().into_iter().chain([1.0]);
    let loads = shares.zip(chip.deep_color().channels()).map(|(share, duty)| share * f32::from(duty) / 65_535.0);
    if chip.part().traits.shares_current { loads.fold(0.0, f32::max) } else { loads.sum() }
}

/// Whether its current is the sum of its 8-bit channels.
#[inline]
fn is_usual(part: &Part) -> bool {
    let Traits { word, framing, shares_current, .. } = part.traits;
    word == Traits::USUAL.word && framing == Traits::USUAL.framing && !shares_current
}

/// The mean current of a strip. A series string draws the same whatever it shows.
pub fn strip_current(chips: &[Chip]) -> Milliamps {
    let series = chips.first().and_then(|chip| chip.part().electrical.series);
    series.unwrap_or_else(|| chips.iter().map(led_current).sum())
}

/// The range of a strip's current.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    /// With every LED asleep, if the part can sleep.
    pub asleep: Option<Milliamps>,
    /// With every LED dark.
    pub idle: Milliamps,
    /// With every channel fully on at full gain.
    pub worst: Milliamps,
}

impl Budget {
    /// For a strip of this many LEDs.
    pub fn of(part: &Part, leds: usize) -> Self {
        let (electrical, leds) = (part.electrical, leds as f32);
        let currents = if part.traits.shares_current { 1 } else { part.format().channels() };
        let worst = (electrical.idle + electrical.channel * currents as f32) * leds;
        Self {
            asleep: part.is_gen2().then_some(SLEEP_CURRENT * leds),
            idle: electrical.series.unwrap_or(electrical.idle * leds),
            worst: electrical.series.unwrap_or(worst),
        }
    }
}

/// The smallest common supply rating that this current loads to at most 80 %. Above 60 A, a multiple of 60 A.
pub fn suggested_supply(current: Milliamps) -> Milliamps {
    const AMPS: [f32; 12] = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 10.0, 15.0, 20.0, 40.0, 60.0];
    let needed = current.0 / 800.0;
    Milliamps(1_000.0 * AMPS.into_iter().find(|amps| *amps >= needed).unwrap_or((needed / 60.0).ceil() * 60.0))
}

/// The hours for which a battery of this energy carries a load, through a converter that is 85 % efficient.
pub fn battery_hours(watt_hours: f32, load: Watts) -> f32 {
    0.85 * watt_hours / load.0
}

/// By how much a controller's high level exceeds the part's VIH on a 5 V supply. Below zero, it falls short.
pub fn logic_margin(part: &Part, controller: Volts) -> Volts {
    controller - part.electrical.vih
}
