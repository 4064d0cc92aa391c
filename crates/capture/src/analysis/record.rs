//! What was said on the wire.

use std::fmt;
use std::ops::Range;

use glowbench_protocol::{Command, Nanos, StripId};

/// A whole display frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CapturedFrame {
    /// When its first bit rises.
    pub start: Nanos,
    /// When its last bit ends.
    pub end: Nanos,
    /// The strip that Specify_ID had selected, if any.
    pub strip: Option<StripId>,
    pub(super) words: Range<usize>,
}

/// Something that only Gen2 does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BusEvent {
    /// When it starts.
    pub start: Nanos,
    /// What it is.
    pub kind: BusEventKind,
}

/// The kinds of [`BusEvent`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields are those of the decoder's events")]
pub enum BusEventKind {
    /// A feedback, and how many LEDs replied.
    Feedback { leds: u32 },
    /// Setup words, from their Th20 on.
    Setup { words: Vec<u32> },
    /// The sleep byte.
    Sleep,
    /// A wake pulse.
    Wake,
    /// An ID command.
    Command { command: Command, answered: bool },
}

impl fmt::Display for BusEventKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Feedback { leds } => write!(f, "Feedback, LEDs: {leds}"),
            Self::Setup { words } => write!(f, "Setup, LEDs: {}", words.len()),
            Self::Sleep => f.write_str("Sleep"),
            Self::Wake => f.write_str("Wake"),
            Self::Command { command, answered: true } => write!(f, "{command}, answered"),
            Self::Command { command, .. } if command.expects_answer() => write!(f, "{command}, no answer"),
            Self::Command { command, .. } => command.fmt(f),
        }
    }
}
