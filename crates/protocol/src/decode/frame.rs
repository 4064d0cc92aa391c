//! Gathers a frame's bits into bytes and words.

use super::{Decoded, Event, FrameKind};
use crate::{Nanos, Part, Violation, gen2};

#[derive(Clone, Copy, Debug)]
pub struct OpenFrame {
    kind: FrameKind,
    /// The bits that each LED takes.
    word_bits: u32,
    start: Nanos,
    end: Nanos,
    /// `false` if the recording starts or ends inside it.
    pub whole: bool,
    bits: u64,
    /// The latest 32 bits.
    recent: u32,
    leds: u32,
    /// The bits since the last whole word.
    spare_bits: u32,
    word_start: Nanos,
    byte_start: Nanos,
}

impl OpenFrame {
    pub fn open(kind: FrameKind, word_bits: u32, start: Nanos, whole: bool) -> Self {
        let (end, word_start, byte_start) = (start, start, start);
        Self { kind, word_bits, start, end, whole, bits: 0, recent: 0, leds: 0, spare_bits: 0, word_start, byte_start }
    }

    #[inline]
    pub fn is_inside_word(&self) -> bool {
        self.spare_bits != 0
    }

    /// Takes a bit, and reports the byte and the word that it completes.
    #[inline]
    pub fn push(&mut self, bit: bool, start: Nanos, end: Nanos, emit: &mut impl FnMut(Decoded)) {
        if self.spare_bits.is_multiple_of(8) {
            self.byte_start = start;
            if self.spare_bits == 0 {
                self.word_start = start;
            }
        }
        self.recent = self.recent << 1 | u32::from(bit);
        self.bits += 1;
        self.spare_bits += 1;
        self.end = end;
        if self.spare_bits.is_multiple_of(8) {
            emit(Decoded { start: self.byte_start, end, event: Event::Byte(self.recent as u8) });
        }
        if self.spare_bits == self.word_bits {
            let bits = self.recent & (u32::MAX >> (32 - self.word_bits));
            let event = Event::Word { kind: self.kind, index: self.leds, bits };
            emit(Decoded { start: self.word_start, end, event });
            self.leds = self.leds.saturating_add(1);
            self.spare_bits = 0;
        }
    }

    /// Reports the frame and what is odd about its end, and says whether it ends in the sleep byte.
    pub fn close(self, part: &Part, emit: &mut impl FnMut(Decoded)) -> bool {
        let Self { kind, word_bits, start, end, whole, bits, leds, .. } = self;
        emit(Decoded { start, end, event: Event::Frame { kind, leds, whole } });
        let sleep_byte = self.spare_bits == 8 && self.recent as u8 == gen2::SLEEP_BYTE;
        let (start, event) = if !whole {
            (start, Event::Violation(Violation::CutOff))
        } else if sleep_byte && kind == FrameKind::Display && part.is_gen2() {
            (self.word_start, Event::Sleep)
        } else if self.is_inside_word() {
            (self.word_start, Event::Violation(Violation::PartialPixel { bits, word_bits }))
        } else {
            return false;
        };
        emit(Decoded { start, end, event });
        event == Event::Sleep
    }
}
