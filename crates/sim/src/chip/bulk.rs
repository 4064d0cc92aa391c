//! The fast path's one idea: a chip takes a whole burst in constant time, by keeping a word off its front and handing
//! the rest on as the same slice with new widths.

use glowbench_protocol::Nanos;

use super::{Chip, Mode, Received};
use crate::burst::{Burst, number};

impl Chip {
    /// [`Self::take_burst`] for as many chips in a row as have nothing to do but keep a word and pass on the rest, as all
    /// do in an ordinary frame. What is the same for them all is worked out once. Returns their number.
    pub(crate) fn take_words(chips: &mut [Self], burst: &mut Burst<'_>) -> usize {
        let (Some(first), Some((bytes @ [.., tail], period))) = (chips.first(), burst.as_even_bytes()) else {
            return 0;
        };
        let (part, bits, widths) = (first.part, first.word_bits, burst.widths);
        if widths != part.behaviour.forwards
            || widths.map(|width| part.reads(width)) != [false, true]
            || period <= widths[1]
        {
            return 0;
        }
        let (delay, to_last_bit) = (part.behaviour.delay.0, period.0 * u64::from(bits - 1));
        let (mut start, mut last_fall) = (burst.start().0, burst.pulse(burst.len() - 1).end().0);
        // Nothing here can overflow unless the clock is at its end.
        if last_fall > u64::MAX / 2 {
            return 0;
        }
        let (mut count, mut passed) = (0, (burst.len() % 24) as u8);
        let (words, step) = (bytes[..bytes.len() - 1].chunks_exact(usize::from(bits / 8)), 24 - bits % 24);
        for (chip, word) in chips.iter_mut().zip(words) {
            let is_ready = chip.frame.taken == 0 && chip.mode == Mode::Data && chip.deaf_until.0 <= start;
            let is_plain = std::ptr::eq(chip.part, part) && !chip.asleep && chip.quirk.is_none() && chip.hears_all();
            if !(is_ready && is_plain && chip.listening()) {
                break;
            }
            let word = number(word, 0);
            passed = if passed + step >= 24 { passed + step - 24 } else { passed + step };
            let setup = std::mem::take(&mut chip.armed);
            chip.frame = Received { word, taken: bits, setup, forwarded: true, tail: *tail, passed };
            (chip.frame_began, chip.last_fall, chip.deaf_until) =
                (Nanos(start), Nanos(last_fall), Nanos(last_fall + 1));
            chip.show_if_at_once(Nanos(start + to_last_bit + widths[word as usize & 1].0));
            (start, last_fall, count) = (start + to_last_bit + period.0 + delay, last_fall + delay, count + 1);
        }
        burst.skip(count * usize::from(bits));
        burst.delay += Nanos(delay * count as u64);
        count
    }

    /// Takes a non-empty burst and leaves in it what goes out on DOUT. Returns `false`, with the burst untouched, if
    /// anything could happen in its middle: then it must be taken pulse by pulse.
    #[inline]
    pub(crate) fn take_burst(&mut self, burst: &mut Burst<'_>) -> bool {
        let start = burst.start();
        self.rest_until(start);
        let read = burst.widths.map(|width| self.part.reads(width));
        let reshaped = read.map(|bit| self.part.behaviour.forwards[usize::from(bit)]);
        let keeps_up = burst.spacing[0] > reshaped[0] && burst.spacing[1] > reshaped[1];
        if self.asleep || self.quirk.is_some() || !self.hears_all() || start < self.deaf_until || !keeps_up {
            return false;
        }
        self.expect_bit(start - self.last_fall);
        if self.mode != Mode::Data {
            return false;
        }

        // What this chip makes of up to 64 of the burst's bits.
        let as_read = |bits: u64, count: u32| {
            let ones = if read[1] { bits } else { 0 } | if read[0] { !bits } else { 0 };
            ones & u64::MAX >> (64 - count)
        };
        let len = burst.len();
        let last = burst.pulse(len - 1);
        self.last_fall = last.end();
        self.deaf_until = last.start + reshaped[burst.bit(len - 1)] + Nanos(1);
        if !self.listening() {
            burst.skip(len);
            return true;
        }
        let own = (self.room() as usize).min(len);
        if own > 0 {
            self.keep(as_read(burst.bits(0, own), own as u32), own as u32, start, burst.pulse(own - 1).end());
        }
        if own < len {
            let tail = (len - own).min(8);
            self.pass(as_read(burst.bits(len - tail, tail), tail as u32) as u8, len - own);
        }
        burst.skip(own);
        burst.widths = reshaped;
        burst.delay += self.part.behaviour.delay;
        true
    }
}
