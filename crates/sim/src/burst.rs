//! A run of bit pulses with only two widths and no gap that a chip on its way would take for a reset.

use glowbench_protocol::{Decoder, Nanos, Pulse, Timing};

use crate::chip::LONG;

#[derive(Clone, Copy, Debug)]
enum Rises<'a> {
    Even { first: Nanos, period: Nanos },
    Listed(&'a [Pulse]),
}

#[derive(Clone, Copy, Debug)]
pub struct Burst<'a> {
    /// Which of the two widths each pulse has, most significant bit first.
    bytes: &'a [u8],
    rises: Rises<'a>,
    from: usize,
    to: usize,
    /// Added to every rising edge.
    pub delay: Nanos,
    pub widths: [Nanos; 2],
    /// The least time from the rise of a pulse of each width to the next rise.
    pub spacing: [Nanos; 2],
}

impl<'a> Burst<'a> {
    /// The burst that a controller makes of these bytes, unless its timing is so odd that they are none.
    pub fn even(bytes: &'a [u8], first: Nanos, timing: Timing) -> Option<Self> {
        let (widths, period) = (timing.highs(), timing.period);
        (!bytes.is_empty() && period < Decoder::FRAME_GAP && widths.iter().all(|width| *width < LONG)).then_some(Self {
            bytes,
            rises: Rises::Even { first, period },
            from: 0,
            to: bytes.len() * 8,
            delay: Nanos::ZERO,
            widths,
            spacing: [period; 2],
        })
    }

    /// The longest burst of these widths at the front of `pulses`, which may be empty. Its pulses are closer together
    /// than `reset`, and `bytes` is its scratch space.
    pub fn listed(pulses: &'a [Pulse], widths: [Nanos; 2], reset: Nanos, bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        let mut spacing = [Nanos::MAX; 2];
        let mut len = 0;
        while let Some(bit) = pulses.get(len).and_then(|pulse| widths.iter().position(|width| *width == pulse.width)) {
            if len % 8 == 0 {
                bytes.push(0);
            }
            bytes[len / 8] |= (bit as u8) << (7 - len % 8);
            len += 1;
            match pulses.get(len).map(|next| next.start - pulses[len - 1].start) {
                Some(period) if period < reset => spacing[bit] = spacing[bit].min(period),
                _ => break,
            }
        }
        Self { bytes, rises: Rises::Listed(pulses), from: 0, to: len, delay: Nanos::ZERO, widths, spacing }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.to - self.from
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.from += count;
    }

    #[inline]
    pub fn start(&self) -> Nanos {
        self.rise(0)
    }

    #[inline]
    fn rise(&self, index: usize) -> Nanos {
        let index = self.from + index;
        self.delay
            + match self.rises {
                // Cannot overflow (under 50 µs times a count of bits in memory), and a checked product is slow in wasm.
                Rises::Even { first, period } => first + Nanos(period.0 * index as u64),
                Rises::Listed(pulses) => pulses[index].start,
            }
    }

    #[inline]
    pub fn pulse(&self, index: usize) -> Pulse {
        Pulse { start: self.rise(index), width: self.widths[self.bit(index)] }
    }

    pub fn pulses(self) -> impl Iterator<Item = Pulse> {
        (0..self.len()).map(move |index| self.pulse(index))
    }

    /// Which of the two widths a pulse has.
    #[inline]
    pub fn bit(&self, index: usize) -> usize {
        let at = self.from + index;
        usize::from(self.bytes[at / 8] >> (7 - at % 8) & 1)
    }

    /// From 1 to 64 bits, the last of them lowest.
    #[inline(always)]
    pub fn bits(&self, index: usize, count: usize) -> u64 {
        let (first, end) = (self.from + index, self.from + index + count);
        let spare = end.next_multiple_of(8) - end;
        number(&self.bytes[first / 8..end.div_ceil(8)], spare) & u64::MAX >> (64 - count)
    }

    /// Its bytes and its period, if it is even and starts with a whole byte.
    #[inline]
    pub fn as_even_bytes(&self) -> Option<(&'a [u8], Nanos)> {
        let Rises::Even { period, .. } = self.rises else { return None };
        self.from.is_multiple_of(8).then(|| (&self.bytes[self.from / 8..], period))
    }
}

/// Up to nine bytes as one number, less its last `spare` bits.
#[inline(always)]
pub fn number(bytes: &[u8], spare: usize) -> u64 {
    // A whole word and the last byte are what nearly every chip asks for, and need no loop.
    match *bytes {
        [high, middle, low] => (u64::from(high) << 16 | u64::from(middle) << 8 | u64::from(low)) >> spare,
        [byte] => u64::from(byte) >> spare,
        _ => joined(bytes, spare),
    }
}

#[inline(never)]
fn joined(bytes: &[u8], spare: usize) -> u64 {
    let Some((last, before)) = bytes.split_last() else { return 0 };
    before.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)) << (8 - spare) | u64::from(last >> spare)
}
