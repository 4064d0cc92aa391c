//! The vocabulary of Gen2: its pulse widths, its ID commands and the meaning of its replies.
//!
//! Figures are from the SK6112SIDE-RG-A and SK6112MINI-RG-003 datasheets, unless marked measured or assumed.

use core::fmt;

use crate::{Milliamps, Nanos, Window};

/// The pulse that opens setup, and the usual first pulse of Th50.
pub const TH20: Nanos = Nanos::micros(20);
/// The widths that work as Th20 (measured).
pub const TH20_WINDOW: Window = Window::new(15_000, 25_000);
/// The first pulse of Th50 that the SK6112MINI sheet recommends for one strip among several.
pub const TH50_SHORT_LEAD: Nanos = Nanos::micros(12);
/// The first pulse of Th50: 10 to 20 µs, ±20 %.
pub const TH50_LEAD_WINDOW: Window = Window::new(8_000, 24_000);
/// The low time inside Th50, and after the pulse that opens a command.
pub const GAP: Nanos = Nanos::micros(10);
/// The second pulse of Th50.
pub const TH50: Nanos = Nanos::micros(50);
/// From the end of Th50 to the first reply. The sheets' figures show 20 µs and their text says 10.
pub const FEEDBACK_DELAY: Nanos = Nanos::micros(20);
/// From one LED's reply to the next.
pub const FEEDBACK_SLOT: Nanos = Nanos::micros(80);
/// The silence that ends feedback.
pub const FEEDBACK_SILENCE: Nanos = Nanos::micros(160);
/// The replies for a fixed-ID bit of 0 and of 1.
pub const FIXED_ID_WIDTHS: [Nanos; 2] = [Nanos::micros(10), Nanos::micros(40)];
/// The high reset, which also opens a command.
pub const HIGH_RESET: Nanos = Nanos::micros(40);
/// A high reset with no bit this soon after it was only a reset (assumed).
pub const COMMAND_TIMEOUT: Nanos = Nanos::micros(20);
/// The controller lets go of the line this soon after a command.
pub const RELEASE: Nanos = Nanos::micros(8);
/// How long a strip waits, at random, before it answers Set_ID or Check_ID.
pub const ANSWER_WAIT: Window = Window::new(10_000, 60_000);
/// The answer to Set_ID and Check_ID. About 80 µs was measured.
pub const ANSWER: Nanos = Nanos::micros(77);
/// How long we wait for an answer. A real fan took up to 111 µs, nearly twice what the sheets allow (measured).
pub const ANSWER_TIMEOUT: Nanos = Nanos::micros(250);
/// The low time that Nuvoton's controller leaves before a command, and on both sides of Th20 and before Th50.
pub const PAUSE: Nanos = Nanos::micros(250);
/// The low time that it leaves between Specify_ID and the colours.
pub const DATA_PAUSE: Nanos = Nanos::micros(40);
/// Strips whose waits end this close together do not hear each other, and both take the ID (assumed).
pub const COLLISION: Nanos = Nanos(100);
/// The byte after a frame that sends its dark LEDs to sleep.
pub const SLEEP_BYTE: u8 = 0x5A;
/// The current of a sleeping LED.
pub const SLEEP_CURRENT: Milliamps = Milliamps(0.005);
/// How long a woken LED takes to hear data again.
pub const WAKE_TIME: Nanos = Nanos::millis(1);

/// A strip's dynamic ID, 0 to 15. A strip has ID 0 until it is given another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(into = "u8", try_from = "u8"))]
pub struct StripId(u8);

impl StripId {
    /// No ID. In Clean_ID and Specify_ID it stands for every strip.
    pub const ZERO: Self = Self(0);
    /// The highest ID, and so the most strips on one wire.
    pub const MAX: Self = Self(15);

    /// The ID, if it is at most 15.
    pub const fn new(id: u8) -> Option<Self> {
        if id <= Self::MAX.0 { Some(Self(id)) } else { None }
    }

    /// As a number.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The next higher ID, if there is one.
    pub const fn next(self) -> Option<Self> {
        Self::new(self.0 + 1)
    }
}

impl From<StripId> for u8 {
    fn from(id: StripId) -> Self {
        id.0
    }
}

impl TryFrom<u8> for StripId {
    type Error = &'static str;
    fn try_from(id: u8) -> Result<Self, Self::Error> {
        Self::new(id).ok_or("a strip ID is 0 to 15")
    }
}

impl fmt::Display for StripId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A command to the first chip of every strip on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Command {
    /// The quickest of the strips that have no ID answers, and takes this one.
    SetId(StripId),
    /// This strip forgets its ID.
    CleanId(StripId),
    /// This strip answers.
    CheckId(StripId),
    /// Only this strip takes what follows, until the next command.
    SpecifyId(StripId),
}

impl Command {
    /// The strip that it names.
    pub const fn id(self) -> StripId {
        let (Self::SetId(id) | Self::CleanId(id) | Self::CheckId(id) | Self::SpecifyId(id)) = self;
        id
    }

    /// Whether a strip may answer, so that the controller must release the line.
    pub const fn expects_answer(self) -> bool {
        matches!(self, Self::SetId(_) | Self::CheckId(_))
    }

    /// Its eight bits: the code, then the ID.
    pub const fn to_byte(self) -> u8 {
        let code = match self {
            Self::SetId(_) => 1,
            Self::CleanId(_) => 2,
            Self::CheckId(_) => 3,
            Self::SpecifyId(_) => 4,
        };
        code << 4 | self.id().0
    }

    /// The command with these bits, if the datasheets define its code.
    pub const fn from_byte(byte: u8) -> Option<Self> {
        let id = StripId(byte & 0x0F);
        match byte >> 4 {
            1 => Some(Self::SetId(id)),
            2 => Some(Self::CleanId(id)),
            3 => Some(Self::CheckId(id)),
            4 => Some(Self::SpecifyId(id)),
            _ => None,
        }
    }
}

/// Writes the datasheets' name, such as `Set_ID 5`.
impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::SetId(_) => "Set",
            Self::CleanId(_) => "Clean",
            Self::CheckId(_) => "Check",
            Self::SpecifyId(_) => "Specify",
        };
        write!(f, "{name}_ID {}", self.id())
    }
}

/// The full current of each channel, which an LED reports in feedback.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum CurrentClass {
    /// 5 mA, a 10 µs reply.
    Low,
    /// 12 mA, a 20 µs reply.
    High,
}

impl CurrentClass {
    /// The class of a part with this channel current.
    pub fn of(channel: Milliamps) -> Self {
        if channel.0 > 8.0 { Self::High } else { Self::Low }
    }

    /// The class whose reply is nearest to this width, or `None` for a reply as long as a fixed-ID 1.
    pub const fn from_width(width: Nanos) -> Option<Self> {
        match width.0 {
            ..14_000 => Some(Self::Low),
            14_000..28_000 => Some(Self::High),
            _ => None,
        }
    }

    /// The class whose reply is within 30 % of this width: the sheets' tolerance, and some for the cable.
    pub fn listed(width: Nanos) -> Option<Self> {
        Self::from_width(width).filter(|class| width.0.abs_diff(class.width().0) <= class.width().0 * 3 / 10)
    }

    /// The width of its reply.
    pub const fn width(self) -> Nanos {
        Nanos::micros(if matches!(self, Self::High) { 20 } else { 10 })
    }

    /// 5 or 12.
    pub const fn milliamps(self) -> u8 {
        if matches!(self, Self::High) { 12 } else { 5 }
    }
}

/// The fixed-ID bit that a reply of this width stands for.
pub const fn fixed_id_bit(width: Nanos) -> bool {
    CurrentClass::from_width(width).is_none()
}
