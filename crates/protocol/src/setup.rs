//! The 24-bit setup word of a Gen2 LED.

/// Where each field sits in the word. The datasheets call the flags SS0 to SS7.
mod field {
    pub const PWM: u32 = 22; // SS5, SS4
    pub const GREEN: u32 = 16;
    pub const LATCH: u32 = 15; // SS3
    pub const FEEDBACK: u32 = 13; // SS6
    pub const RED: u32 = 8;
    pub const SYNC: u32 = 6; // SS0
    pub const BLUE: u32 = 0;
}

/// One of the 32 steps of a channel's current. Step 0 is half current, not off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(into = "u8", try_from = "u8"))]
pub struct Gain(u8);

impl Gain {
    /// Half current.
    pub const MIN: Self = Self(0);
    /// Full current, as at power-on.
    pub const MAX: Self = Self(31);

    /// That step, or 31 for anything higher.
    pub const fn saturating(step: u8) -> Self {
        if step < Self::MAX.0 { Self(step) } else { Self::MAX }
    }

    /// The step whose [`Self::factor`] is nearest to this one.
    pub fn nearest(factor: f32) -> Self {
        Self::saturating((factor * 62.0 - 31.0 + 0.5) as u8)
    }

    /// The step, 0 to 31.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The share of the full current, by the datasheets' formula.
    #[inline]
    pub const fn factor(self) -> f32 {
        (15.5 + self.0 as f32 / 2.0) / 31.0
    }
}

impl From<Gain> for u8 {
    fn from(gain: Gain) -> Self {
        gain.0
    }
}

impl TryFrom<u8> for Gain {
    type Error = &'static str;
    fn try_from(step: u8) -> Result<Self, Self::Error> {
        if step <= Self::MAX.0 { Ok(Self(step)) } else { Err("a gain is 0 to 31") }
    }
}

/// The rate at which an LED switches its channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(into = "u32", try_from = "u32"))]
pub enum PwmRate {
    /// 1.25 kHz.
    Hz1250,
    /// 2.5 kHz.
    Hz2500,
    /// 10 kHz.
    Hz10000,
    /// 20 kHz, as at power-on.
    Hz20000,
}

impl PwmRate {
    /// All four, in the order of their codes.
    pub const ALL: [Self; 4] = [Self::Hz1250, Self::Hz2500, Self::Hz10000, Self::Hz20000];

    /// In hertz.
    #[inline]
    pub const fn hz(self) -> u32 {
        [1_250, 2_500, 10_000, 20_000][self as usize]
    }
}

impl From<PwmRate> for u32 {
    fn from(rate: PwmRate) -> Self {
        rate.hz()
    }
}

impl TryFrom<u32> for PwmRate {
    type Error = &'static str;
    fn try_from(hz: u32) -> Result<Self, Self::Error> {
        Self::ALL.into_iter().find(|rate| rate.hz() == hz).ok_or("a PWM rate is 1250, 2500, 10000 or 20000")
    }
}

/// When an LED shows new data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum LatchMode {
    /// At the reset, together with all the others.
    AtReset,
    /// As soon as its own word is in.
    Immediate,
}

/// What an LED reports in feedback.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum FeedbackMode {
    /// Its [`CurrentClass`](crate::CurrentClass).
    CurrentClass,
    /// Its bit of the strip's serial number.
    FixedId,
}

/// The settings of one Gen2 LED. Reserved bits are sent as 0 and ignored when read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct SetupWord {
    /// Red, green and blue.
    pub gain: [Gain; 3],
    /// The PWM rate.
    pub pwm: PwmRate,
    /// When new data shows.
    pub latch: LatchMode,
    /// Whether the PWM counter clears at the end of a reset and restarts with the next data.
    pub sync_pwm: bool,
    /// What feedback reports.
    pub feedback: FeedbackMode,
}

impl SetupWord {
    /// What every LED starts with: `0xDF1F1F`.
    pub const POWER_ON: Self = Self {
        gain: [Gain::MAX; 3],
        pwm: PwmRate::Hz20000,
        latch: LatchMode::AtReset,
        sync_pwm: false,
        feedback: FeedbackMode::CurrentClass,
    };

    /// The 24 bits.
    pub const fn to_bits(self) -> u32 {
        let [red, green, blue] = self.gain;
        (self.pwm as u32) << field::PWM
            | (green.0 as u32) << field::GREEN
            | (self.latch as u32) << field::LATCH
            | (self.feedback as u32) << field::FEEDBACK
            | (red.0 as u32) << field::RED
            | (self.sync_pwm as u32) << field::SYNC
            | (blue.0 as u32) << field::BLUE
    }

    /// The three bytes to send.
    pub const fn to_bytes(self) -> [u8; 3] {
        let [_, bytes @ ..] = self.to_bits().to_be_bytes();
        bytes
    }

    /// From the 24 bits.
    pub fn from_bits(bits: u32) -> Self {
        let flag = |place: u32| bits >> place & 1 == 1;
        Self {
            gain: [field::RED, field::GREEN, field::BLUE].map(|place| Gain((bits >> place) as u8 & Gain::MAX.0)),
            pwm: PwmRate::ALL[(bits >> field::PWM & 3) as usize],
            latch: if flag(field::LATCH) { LatchMode::Immediate } else { LatchMode::AtReset },
            sync_pwm: flag(field::SYNC),
            feedback: if flag(field::FEEDBACK) { FeedbackMode::FixedId } else { FeedbackMode::CurrentClass },
        }
    }
}

impl Default for SetupWord {
    fn default() -> Self {
        Self::POWER_ON
    }
}

/// The setup of a whole strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Words<'a> {
    /// One word for this many LEDs.
    Same(SetupWord, u32),
    /// A word for each LED.
    Each(&'a [SetupWord]),
}

impl Words<'_> {
    /// Each run of equal words, with its length.
    pub fn runs(self) -> impl Iterator<Item = (SetupWord, u32)> {
        let (same, each) = match self {
            Self::Same(word, leds) => (Some((word, leds)), &[][..]),
            Self::Each(words) => (None, words),
        };
        same.into_iter().chain(each.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u32)))
    }
}
