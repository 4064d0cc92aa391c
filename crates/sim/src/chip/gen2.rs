//! What a Gen2 chip does with long pulses and commands.

use glowbench_protocol::gen2::{FIXED_ID_WIDTHS, GAP, HIGH_RESET, TH20, TH20_WINDOW, TH50};
use glowbench_protocol::{Command, CurrentClass, FeedbackMode, Nanos, Pulse, StripId, Window};

use super::{Chip, Forwarded, Mode, Quirk, Received};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// No Specify_ID is in force.
    None,
    Included,
    Excluded,
}

/// A wish to drive DIN, which only the wire can settle because other strips may share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Feedback,
    /// To answer a command, and hold this ID if the answer wins.
    Answer(StripId),
}

impl Chip {
    #[inline]
    pub(super) fn listening(&self) -> bool {
        match self.selection {
            Selection::None => self.id == StripId::ZERO,
            selection => selection == Selection::Included,
        }
    }

    pub(super) fn long_pulse(&mut self, pulse: Pulse, gap: Nanos) -> Forwarded {
        let (high_reset, regenerates) = (Window::around(HIGH_RESET), self.part.gen2.regenerates);
        if let Mode::Lead { fits_th50: true, fits_th20 } = self.mode
            && Window::around(GAP).contains(gap)
            && Window::around(TH50).contains(pulse.width)
        {
            self.mode = Mode::Feedback;
            self.request = Some(Request::Feedback);
            if !regenerates {
                return self.forward(pulse, Some(pulse.width));
            }
            let lead = Pulse { start: pulse.start - gap, width: TH20 };
            let second = Pulse { start: lead.end() + GAP, width: TH50 };
            return Forwarded { lead: (!fits_th20).then_some(lead), pulse: Some(second) };
        }
        if self.part.has_ids() && high_reset.contains(pulse.width) {
            // The chips behind need the reset only if they were sent something. Sleepers there stay undisturbed.
            let forward = self.frame.forwarded && !regenerates;
            if !self.has(Quirk::NoHighReset) {
                self.reset(pulse.end());
            }
            self.mode = Mode::Command { byte: 0, bits: 0 };
            return self.forward(pulse, forward.then_some(pulse.width));
        }
        self.mode = Mode::Data;
        if self.part.has_ids() && pulse.width > high_reset.max && !self.has(Quirk::ReadsAnswersAsBits) {
            // Another strip's answer.
            return Forwarded::default();
        }
        let width = match Self::lead(pulse.width).filter(|_| self.listening() && self.frame.taken == 0) {
            Some(lead) => {
                self.mode = lead;
                self.frame.forwarded = true;
                if regenerates {
                    let anew = TH20_WINDOW.contains(pulse.width).then_some(Pulse { start: pulse.end(), width: TH20 });
                    return Forwarded { lead: None, pulse: anew };
                }
                Some(pulse.width)
            }
            None if self.has(Quirk::IgnoresOddPulses) => None,
            None => self.bit(pulse),
        };
        self.forward(pulse, width)
    }

    pub(super) fn command_bit(&mut self, byte: u8, bits: u8) {
        if bits < 8 {
            self.mode = Mode::Command { byte, bits };
            return;
        }
        self.mode = Mode::Data;
        let command = Command::from_byte(byte);
        if !(self.has(Quirk::SelectionOutlivesCommands) && command.is_some_and(Command::expects_answer)) {
            self.selection = Selection::None;
        }
        let named = |id| id == self.id || id == StripId::ZERO;
        match command {
            Some(Command::SetId(StripId::ZERO) | Command::CheckId(StripId::ZERO)) if self.has(Quirk::IgnoresIdZero) => {
            }
            Some(Command::SetId(id)) if self.id == StripId::ZERO => self.request = Some(Request::Answer(id)),
            Some(Command::CheckId(id)) if self.id == id => self.request = Some(Request::Answer(id)),
            Some(Command::CleanId(id)) if named(id) => self.id = StripId::ZERO,
            Some(Command::SpecifyId(id)) if named(id) => self.selection = Selection::Included,
            Some(Command::SpecifyId(_)) => self.selection = Selection::Excluded,
            _ => {}
        }
    }

    /// How long after the fall of a command's last bit it answers, this time.
    pub(crate) fn answer_wait(&self, random: &mut fastrand::Rng) -> Nanos {
        let Window { min, max } = self.part.gen2.answer_wait;
        // The wait runs from the end of the last bit, which is up to a microsecond after its fall.
        let range = min.0 + 1_000..=max.0.max(min.0 + 1_000);
        self.clocked(match self.quirk {
            Some(Quirk::FixedWait) => Nanos(fastrand::Rng::with_seed(self.free_phase.into()).u64(range)),
            Some(Quirk::AnswersLate) => Nanos(random.u64(range)) + Nanos::micros(300),
            _ => Nanos(random.u64(range)),
        })
    }

    pub(crate) fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    pub(crate) fn grant_id(&mut self, id: StripId) {
        self.id = id;
    }

    /// A duration as this chip's oscillator times it.
    pub(crate) fn clocked(&self, nominal: Nanos) -> Nanos {
        Nanos(nominal.0 * (1_000 + i64::from(self.clock_error)).unsigned_abs() / 1_000)
    }

    /// The width of its reply, if it is in feedback.
    pub(crate) fn reply(&self) -> Option<Nanos> {
        (self.mode == Mode::Feedback).then(|| {
            self.clocked(match self.setup.feedback {
                FeedbackMode::CurrentClass => {
                    self.part.gen2.reply.unwrap_or(CurrentClass::of(self.part.electrical.channel).width())
                }
                FeedbackMode::FixedId => FIXED_ID_WIDTHS[usize::from(self.fixed_bit)],
            })
        })
    }

    /// Turns its ports back at that time, if it is in feedback.
    pub(crate) fn end_feedback(&mut self, at: Nanos) {
        if self.mode == Mode::Feedback {
            self.mode = Mode::Data;
            self.frame = Received::default();
            self.request = None;
            self.unlocked = true;
            self.deaf_until = at;
        }
    }

    pub(crate) fn expects_setup(&self) -> bool {
        self.armed || matches!(self.mode, Mode::Lead { .. })
    }

    pub(crate) fn in_display_frame(&self) -> bool {
        self.frame.taken > 0 && !self.frame.setup
    }

    pub(crate) fn cancel_setup(&mut self) {
        if self.has(Quirk::StaysInSetup) {
            return;
        }
        self.armed = false;
        if let Mode::Lead { .. } = self.mode {
            self.mode = Mode::Data;
        }
    }
}
