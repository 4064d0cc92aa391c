//! What only Gen2 puts on a wire: long pulses, commands, replies and wake pulses.

use super::{Beat, Decoded, Decoder, Event, State};
use crate::{Command, Nanos, Pulse, Violation, Window, gen2};

/// Anything shorter is a bit, however badly timed.
pub const LONG: Nanos = gen2::TH50_LEAD_WINDOW.min;
pub const HIGH_RESET: Window = Window::around(gen2::HIGH_RESET);

/// What the recording has shown of sleep, which decides how readily a pulse is taken for a wake pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sleep {
    NotSeen,
    /// After a sleep byte.
    Asleep,
    /// A wake pulse has followed it. More may come, one for each run of sleepers.
    Woken,
}

impl Decoder {
    /// A wake pulse is a lone pulse, or one pulse after whole words once we have seen something go to sleep.
    #[inline]
    pub(super) fn is_wake(&self, beat: Beat) -> bool {
        if beat.gap < Self::FRAME_GAP || self.frame.is_some_and(|frame| frame.is_inside_word()) {
            return false;
        }
        let waited = beat.next.is_none() || beat.gap >= Window::around(gen2::WAKE_TIME).min;
        let lone = self.frame.is_none() && beat.pulse.start >= self.trusted_from;
        let short = beat.pulse.width < LONG;
        match self.sleep {
            Sleep::NotSeen => short && lone && waited,
            Sleep::Asleep => short || waited,
            Sleep::Woken => short && waited,
        }
    }

    pub(super) fn wake(&mut self, beat: Beat, emit: &mut impl FnMut(Decoded)) {
        self.end_frame(emit);
        if self.sleep == Sleep::Asleep {
            self.sleep = Sleep::Woken;
        }
        emit(beat.whole(Event::Wake));
    }

    pub(super) fn long_pulse(&mut self, beat: Beat, emit: &mut impl FnMut(Decoded)) {
        let (judge, Pulse { start, width }) = (self.judge, beat.pulse);
        let next = beat.next_within(gen2::COMMAND_TIMEOUT);
        if judge.may_be(width, HIGH_RESET) {
            self.end_frame(emit);
            match next {
                Some(next) if next < LONG => self.state = State::Command { start, byte: 0, bits: 0 },
                _ => emit(beat.whole(Event::HighReset)),
            }
        } else if judge.may_be(width, gen2::TH50_LEAD_WINDOW)
            && next.is_some_and(|next| judge.may_be(next, Window::around(gen2::TH50)))
        {
            self.end_frame(emit);
            self.state = State::Th50 { start };
        } else if judge.may_be(width, gen2::TH20_WINDOW) && self.frame.is_none() {
            self.setup_follows = true;
            emit(beat.whole(Event::Th20));
            if let Some(violation) = judge.reset(beat.gap).filter(|_| beat.next.is_some_and(|next| next < LONG)) {
                emit(beat.after(Event::Violation(violation)));
            }
        } else {
            self.data_bit(beat, emit);
        }
    }

    pub(super) fn await_reply(&mut self, beat: Beat, start: Nanos, leds: u32, emit: &mut impl FnMut(Decoded)) {
        let shortest = Nanos(gen2::FIXED_ID_WIDTHS[0].0 / 2);
        if beat.next_within(gen2::FEEDBACK_SILENCE).is_some_and(|next| next >= shortest) {
            self.state = State::Feedback { start, leds };
        } else {
            emit(Decoded { start, end: beat.pulse.end(), event: Event::Feedback { leds } });
        }
    }

    pub(super) fn command_bit(&mut self, beat: Beat, start: Nanos, byte: u8, bits: u8, emit: &mut impl FnMut(Decoded)) {
        let (bit, end) = self.bit(beat, emit);
        let (byte, bits) = (byte << 1 | u8::from(bit), bits + 1);
        let event = if bits < 8 {
            if beat.next_within(Self::FRAME_GAP).is_some_and(|next| next < LONG) {
                self.state = State::Command { start, byte, bits };
                return;
            }
            let partial = Violation::PartialPixel { bits: bits.into(), word_bits: 8 };
            Event::Violation(if beat.next.is_some() { partial } else { Violation::CutOff })
        } else if let Some(command) = Command::from_byte(byte) {
            let reply = beat.next_within(gen2::ANSWER_TIMEOUT).filter(|width| *width > HIGH_RESET.max);
            let answered = command.expects_answer() && reply.is_some();
            if answered {
                self.state = State::Answer;
            }
            Event::Command { command, answered }
        } else {
            Event::UnknownCommand(byte)
        };
        emit(Decoded { start, end, event });
    }
}
