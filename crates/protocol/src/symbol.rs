//! What a controller can say ([`Symbol`]), and the few things that a pin must be able to do for it ([`Step`]).

use crate::{Command, Nanos, Timing, Words, gen2};

/// After a lone long pulse the line stays low this long, so that what follows is not taken for a part of it.
const SETTLE: Nanos = Nanos::micros(30);

/// One unit of the protocol, as the controller sends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// Low for the timing's reset time. Every LED shows what it was sent.
    Reset,
    /// Bytes in wire order, most significant bit first.
    Data(&'a [u8]),
    /// Zeros for this many 24-bit LEDs.
    Dark(u32),
    /// Low for this long.
    Idle(Nanos),
    /// Gen2: a 40 µs pulse, which Gen2 chips take as a reset and Gen1 chips do not.
    HighReset,
    /// Gen2: after the next reset come setup words.
    Th20,
    /// Gen2: the setup words.
    Setup(Words<'a>),
    /// Gen2: asks for feedback. Release the line after it.
    Th50 {
        /// The first pulse, 10 to 20 µs.
        lead: Nanos,
    },
    /// Gen2: an ID command.
    Command(Command),
    /// Gen2: after a frame, sends its dark LEDs to sleep at the next reset.
    Sleep,
    /// Gen2: a pulse that wakes sleepers, and the time that they need to recover.
    Wake,
    /// A pulse that is no part of the protocol, for finding out what a chip makes of it.
    Pulse {
        /// The high time.
        high: Nanos,
        /// The low time after it.
        low: Nanos,
    },
}

/// A primitive that a pin driver carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Step<'a> {
    /// Bytes at the bit timing.
    Bytes(&'a [u8]),
    /// One byte at the bit timing.
    Byte(u8),
    /// Three bytes at the bit timing, over and over.
    Repeat {
        /// The bytes.
        word: [u8; 3],
        /// How often.
        count: u32,
    },
    /// High, then low.
    Pulse {
        /// The high time.
        high: Nanos,
        /// The low time, which is zero where the line is released at once.
        low: Nanos,
    },
    /// Low.
    Low(Nanos),
}

impl<'a> Symbol<'a> {
    /// The steps that send this symbol.
    pub fn steps(self, timing: Timing) -> impl Iterator<Item = Step<'a>> {
        let pulse = |high, low| Some(Step::Pulse { high, low });
        let mut words = None;
        let steps = match self {
            Self::Reset => [Some(Step::Low(timing.reset)), None],
            Self::Data(bytes) => [Some(Step::Bytes(bytes)), None],
            Self::Dark(count) => [Some(Step::Repeat { word: [0; 3], count }), None],
            Self::Idle(time) => [Some(Step::Low(time)), None],
            Self::HighReset => [pulse(gen2::HIGH_RESET, SETTLE), None],
            Self::Th20 => [pulse(gen2::TH20, SETTLE), None],
            Self::Setup(setup) => {
                words = Some(setup);
                [None, None]
            }
            Self::Th50 { lead } => [pulse(lead, gen2::GAP), pulse(gen2::TH50, Nanos::ZERO)],
            Self::Command(command) => [pulse(gen2::HIGH_RESET, gen2::GAP), Some(Step::Byte(command.to_byte()))],
            Self::Sleep => [Some(Step::Byte(gen2::SLEEP_BYTE)), None],
            // The margin covers the delay of the pulse down a long strip.
            Self::Wake => [pulse(timing.highs()[1], gen2::WAKE_TIME + Nanos::micros(200)), None],
            Self::Pulse { high, low } => [pulse(high, low), None],
        };
        let runs = words.into_iter().flat_map(Words::runs);
        steps.into_iter().flatten().chain(runs.map(|(word, count)| Step::Repeat { word: word.to_bytes(), count }))
    }

    /// How long it keeps the wire busy.
    pub fn duration(self, timing: Timing) -> Nanos {
        self.steps(timing).fold(Nanos::ZERO, |total, step| total + step.duration(timing))
    }
}

impl Step<'_> {
    /// How long it keeps the wire busy.
    pub fn duration(self, timing: Timing) -> Nanos {
        match self {
            Self::Bytes(bytes) => timing.period * (8 * bytes.len() as u64),
            Self::Byte(_) => timing.period * 8,
            Self::Repeat { count, .. } => timing.period * (24 * u64::from(count)),
            Self::Pulse { high, low } => high + low,
            Self::Low(time) => time,
        }
    }
}
