//! What the engine reports about itself. All of it is read from the simulated chips and wires.

use glowbench_project::StripKey;
use glowbench_protocol::{Color, Milliamps, Nanos, SetupWord, Volts};
use serde::{Deserialize, Serialize};

use crate::Listed;

/// The whole rig.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Status {
    /// Each output.
    pub outputs: Vec<OutputStatus>,
    /// Each strip, in the rig's order.
    pub strips: Vec<StripStatus>,
    /// The current from the supply.
    pub current: Milliamps,
    /// The highest that it has been since the project last changed.
    pub peak: Milliamps,
    /// What that peak would have been with no current limit.
    pub demand: Milliamps,
    /// The share of the light that the current limit lets through.
    pub headroom: f32,
    /// The limit in force.
    pub ceiling: Option<Milliamps>,
}

/// One output.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OutputStatus {
    /// How long its wire took for the latest frame.
    pub frame_time: Nanos,
    /// How many frames it has sent.
    pub frames: u64,
    /// Whether the controller has looked for strips on it.
    pub searched: bool,
    /// What the controller's latest discovery found.
    pub listed: Vec<Listed>,
    /// What the controller has found wrong.
    pub fault: Option<String>,
    /// How many replies the controller drove the line against, the last time that it did.
    pub contention: u32,
}

impl OutputStatus {
    /// The most frames that its wire can carry in a second.
    pub fn wire_fps(&self) -> f64 {
        1.0 / self.frame_time.max(Nanos(1)).seconds()
    }
}

/// One strip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StripStatus {
    /// Which.
    pub key: StripKey,
    /// The ID that its first chip holds.
    pub id: u8,
    /// Whether it has power and data.
    pub connected: bool,
    /// Whether it is a series string, which has a supply of its own.
    pub own_supply: bool,
    /// Its current.
    pub current: Milliamps,
    /// The highest that this has been since the project last changed.
    pub peak: Milliamps,
    /// The lowest voltage at any of its LEDs.
    pub lowest: Volts,
    /// How many of its LEDs are below their part's minimum voltage.
    pub starved: u32,
    /// Whether it has flashed more than three times in the last second.
    pub flashing: bool,
}

/// One LED's registers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LedStatus {
    /// What it shows.
    pub color: Color,
    /// Its setup register.
    pub setup: SetupWord,
    /// Its PWM rate.
    pub pwm_hz: u32,
    /// How far into a PWM period it was when the frame began, from 0 to 1.
    pub phase: f32,
    /// Whether it sleeps.
    pub asleep: bool,
    /// Its bit of the serial number.
    pub fixed_bit: bool,
    /// Its mean current.
    pub current: Milliamps,
    /// Its supply.
    pub volts: Volts,
    /// For up to 60 LEDs spread along its strip: how long after the frame began each showed it, and its colour.
    pub latches: Vec<(Nanos, Color)>,
}
