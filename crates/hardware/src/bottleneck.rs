//! What sets the highest frame rate of a device.

use std::fmt;

use glowbench_protocol::Nanos;
use serde::{Deserialize, Serialize};

/// What sets the highest frame rate. Its `Display` says so, and what would help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bottleneck {
    /// The time that one frame takes there.
    pub frame_time: Nanos,
    pub(crate) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Place {
    Wire {
        output: usize,
    },
    Usb,
    /// `sending` is the part of the time in which the line is busy.
    Serial {
        leds: usize,
        baud: u32,
        sending: Nanos,
    },
}

impl Bottleneck {
    /// The whole frames that it allows in a second.
    pub fn fps(self) -> u64 {
        1_000_000_000 / self.frame_time.0.max(1)
    }
}

fn rate(frame_time: Nanos) -> String {
    match 1_000_000_000 / frame_time.0.max(1) {
        0 => format!("a frame every {frame_time}"),
        fps => format!("{fps} frames/s"),
    }
}

impl fmt::Display for Bottleneck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fps = rate(self.frame_time);
        match self.place {
            Place::Wire { output } => write!(f, "The wire of output {} allows {fps}.", output + 1),
            Place::Usb => write!(f, "USB allows about {fps}."),
            Place::Serial { leds, baud, sending } => {
                write!(f, "The link allows {} for {leds} LEDs at {baud} baud.", rate(sending))?;
                if rate(sending) == fps { Ok(()) } else { write!(f, " With time to show each, that is {fps}.") }
            }
        }
    }
}
