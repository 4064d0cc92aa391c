//! Chips that break one of our assumptions, for showing that a procedure does not rest on it, or that a test notices.

use glowbench_protocol::gen2::{DATA_PAUSE, GAP, PAUSE, TH20};
use glowbench_protocol::{Nanos, Pulse, Window};

use super::gen2::Selection;
use super::{Chip, LONG, Mode};

/// One way in which real chips might differ from the simulated ones. See [`Wire::with_quirk`](crate::Wire::with_quirk).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// It takes nothing that lacks the pauses of [`Spacing::Paused`](glowbench_protocol::Spacing::Paused), nor a short
    /// first pulse of Th50, nor setup words after a second selection.
    NeedsPauses,
    /// A high time between the ranges of a 0 and a 1 is no bit at all.
    DeadBand,
    /// It misses no edge, however fast the bits come.
    KeepsUp,
    /// A gap of 45 µs resets it.
    LatchesEarly,
    /// It shows as much of a word as it got.
    ShowsPartialWord,
    /// The sleep byte does nothing.
    NeverSleeps,
    /// It hears data as soon as it is woken.
    WakesAtOnce,
    /// It drops the words after a Th20 that came too early to count.
    DropsEarlySetup,
    /// If setup words did not reach it, it takes the next frame for them.
    StaysInSetup,
    /// The pulse that opens a command is no reset.
    NoHighReset,
    /// Although it has no IDs, a long pulse resets it.
    ResetsOnLongPulse,
    /// It passes a command's bits on.
    ForwardsCommands,
    /// A low reset ends its selection.
    SelectionEndsAtReset,
    /// Only Specify_ID and Clean_ID end its selection.
    SelectionOutlivesCommands,
    /// It does not answer Set_ID 0 or Check_ID 0.
    IgnoresIdZero,
    /// A pulse longer than a high reset is a 1.
    ReadsAnswersAsBits,
    /// A long pulse that fits nothing is no bit.
    IgnoresOddPulses,
    /// It waits equally long before every answer.
    FixedWait,
    /// It waits 300 µs longer before it answers.
    AnswersLate,
    /// It ends feedback after its own strip's replies, whatever else is on the wire.
    TurnsBackAlone,
}

impl Chip {
    #[inline]
    pub(crate) fn has(&self, quirk: Quirk) -> bool {
        self.quirk == Some(quirk)
    }

    pub(crate) fn set_quirk(&mut self, quirk: Quirk) {
        self.quirk = Some(quirk);
    }

    /// Whether its quirk makes it drop a pulse that came after this gap.
    pub(super) fn drops(&mut self, pulse: Pulse, gap: Nanos) -> bool {
        let [zero, one] = self.part.limits.high;
        match self.quirk {
            Some(Quirk::DeadBand) => zero.max < pulse.width && pulse.width < one.min,
            Some(Quirk::ResetsOnLongPulse) if pulse.width >= LONG && !self.part.has_ids() => {
                self.reset(pulse.end());
                true
            }
            Some(Quirk::NeedsPauses) if self.part.is_gen2() && self.is_hurried(pulse, gap) => {
                // It hears nothing more until a command that it takes.
                (self.mode, self.selection, self.armed) = (Mode::Data, Selection::Excluded, false);
                true
            }
            _ => false,
        }
    }

    fn is_hurried(&self, pulse: Pulse, gap: Nanos) -> bool {
        let (lead, long) = (Window::around(TH20), pulse.width >= LONG);
        match self.mode {
            Mode::Command { .. } | Mode::Lead { .. } if gap <= Window::around(GAP).max => false,
            _ if long => gap < PAUSE || pulse.width < lead.min || self.armed && !lead.contains(pulse.width),
            _ => self.frame.taken == 0 && gap < if self.armed { PAUSE } else { DATA_PAUSE },
        }
    }
}
