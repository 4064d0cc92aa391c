//! What host and bridge say to each other, in postcard's encoding. Variants and fields keep their order for ever.

use core::fmt;

use glowbench_protocol::{Framing, Heard, Listen, Nanos, Pulse, Step, Timing};
use serde::{Deserialize, Serialize};

use crate::{CAPACITY, OUTPUTS};

/// From the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request {
    /// Starts a session. Answered by [`Reply::Hello`].
    Hello,
    /// One transaction, whose [`Op`]s fill the rest of the packet. It waits for a `Show`, or for the next transaction
    /// on its output. With `listen` it starts at once, and is answered by its pulses and [`Reply::Heard`].
    Send { output: u8, timing: Timing, listen: Option<Listen> },
    /// Starts all waiting transactions together. Answered by [`Reply::Shown`] as they start. After `timeout_ms` of
    /// silence the LEDs go dark; zero holds them.
    Show { timeout_ms: u32 },
    /// From firmware 1.2. Answered by [`Reply::Restarting`]. The LEDs go dark, and it comes back as the drive that takes a UF2.
    RestartAsDrive,
    /// From firmware 1.3. A `Send` that does not listen, on a line that rests as `framing` says from its start on. The ops
    /// hold whatever opens a frame; the bridge adds that only to the frames with which it turns the LEDs dark.
    SendFramed { output: u8, timing: Timing, framing: Framing },
}

/// From the bridge. `lost` says that a packet has gone missing since the last such report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply {
    /// Also the answer to any packet of another version. [`Capabilities`] may follow it, which the first hosts ignore.
    Hello,
    Shown {
        lost: bool,
    },
    Pulse(Pulse),
    Heard {
        heard: Heard,
        pulses: u32,
        lost: bool,
    },
    Refused(Refusal),
    Restarting,
}

/// What a bridge says of itself when it is greeted. Later firmware may add fields at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Capabilities {
    /// How many outputs it has.
    pub outputs: u8,
    /// The most RGB LEDs on each.
    pub leds: u32,
    /// See [`Pins::chip`](crate::Pins::chip).
    pub chip: u16,
    /// The version of its firmware, major and minor.
    pub firmware: [u8; 2],
}

impl Capabilities {
    /// Those of firmware 1.0, which does not state them.
    pub const FIRST: Self = Self { outputs: 8, leds: 3_400, chip: 2040, firmware: [1, 0] };

    pub(crate) const fn of_this_release(chip: u16) -> Self {
        Self { outputs: OUTPUTS as u8, chip, firmware: [1, 3], ..Self::FIRST }
    }

    /// Whether its outputs can rest high.
    #[cfg(feature = "host")]
    pub(crate) fn takes_framing(&self) -> bool {
        self.firmware >= [1, 3]
    }

    /// Whether it can restart as a drive when it is asked to.
    pub fn restarts_as_drive(&self) -> bool {
        self.chip > 1 && self.firmware >= [1, 2]
    }
}

/// Writes `RP2040, firmware 1.1, 8 outputs of 3400 LEDs`.
impl fmt::Display for Capabilities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { outputs, leds, chip, firmware: [major, minor] } = self;
        match chip {
            0 => {}
            1 => f.write_str("Simulated, ")?,
            _ => write!(f, "RP{chip}, ")?,
        }
        write!(f, "firmware {major}.{minor}, {outputs} outputs of {leds} LEDs")
    }
}

/// Why a bridge will not send a transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// There is no such output.
    #[error("the bridge has only {OUTPUTS} outputs")]
    Output,
    /// It does not fit in [`CAPACITY`], or lasts over a second.
    #[error("one output of the bridge takes at most 3,400 RGB or 2,550 RGBW LEDs: move some to another output")]
    TooLong,
    /// The pins cannot make that timing.
    #[error("the bridge needs T0H, T1H and the period each at least 50 ns above the last, and a period up to 3.8 µs")]
    Timing,
    /// It passed its checksum and still makes no sense.
    #[error("the bridge did not understand a message")]
    Malformed,
    /// Its firmware cannot make a line that rests high.
    #[error("these LEDs need a line that rests high: copy this release's glowbench-bridge.uf2 onto the Pico")]
    Framing,
}

/// A step of a transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Op<'a> {
    Bytes(&'a [u8]),
    Pulse { high: Nanos, low: Nanos },
    Low(Nanos),
}

/// The steps in the rest of a packet. A malformed one ends them.
pub fn steps(mut bytes: &[u8]) -> impl Iterator<Item = Result<Step<'_>, Refusal>> {
    core::iter::from_fn(move || {
        if bytes.is_empty() {
            return None;
        }
        let Ok((op, rest)) = postcard::take_from_bytes(core::mem::take(&mut bytes)) else {
            return Some(Err(Refusal::Malformed));
        };
        bytes = rest;
        Some(Ok(match op {
            Op::Bytes(bytes) => Step::Bytes(bytes),
            Op::Pulse { high, low } => Step::Pulse { high, low },
            Op::Low(time) => Step::Low(time),
        }))
    })
}

/// What a transaction that passed its checks comes to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub data_bytes: usize,
    pub has_pulses: bool,
    pub duration: Nanos,
}

/// Whether a bridge's pins can make this timing.
pub fn check_timing(timing: Timing) -> Result<(), Refusal> {
    const SHORTEST_PHASE: Nanos = Nanos(50);
    let phases = [timing.t0h, timing.t1h - timing.t0h, timing.period - timing.t1h];
    let is_beyond = phases.iter().any(|&phase| phase < SHORTEST_PHASE) || timing.period > Nanos(3_800);
    if is_beyond { Err(Refusal::Timing) } else { Ok(()) }
}

/// Holds a transaction to the bridge's limits. Both sides run this, so the host need not wait to be refused.
pub fn check(output: u8, timing: Timing, listen: Option<Listen>, ops: &[u8]) -> Result<Extent, Refusal> {
    if usize::from(output) >= OUTPUTS {
        return Err(Refusal::Output);
    }
    check_timing(timing)?;
    let (mut extent, mut size) = (Extent::default(), 0);
    for step in steps(ops) {
        let step = step?;
        extent.duration += step.duration(timing);
        size += 4;
        match step {
            Step::Bytes(bytes) => {
                extent.data_bytes += bytes.len();
                size += bytes.len().next_multiple_of(4);
            }
            Step::Pulse { .. } => (extent.has_pulses, size) = (true, size + 4),
            _ => {}
        }
    }
    let waits_long = listen.is_some_and(|listen| listen.silence > Nanos::millis(5));
    if size > CAPACITY || extent.duration > Nanos::millis(1_000) || waits_long {
        return Err(Refusal::TooLong);
    }
    Ok(extent)
}
