//! Adalight and TPM2, which carry red, green and blue for one strip and have no checksum over their pixels.
//!
//! | | header | length field | after the pixels |
//! |---|---|---|---|
//! | Adalight | `Ada`, length, high XOR low XOR `0x55` | LEDs minus one | |
//! | TPM2 | `0xC9 0xDA`, length | bytes | `0x36` |

use serde::{Deserialize, Serialize};

const ADALIGHT: [u8; 3] = *b"Ada";
const ADALIGHT_CHECK: u8 = 0x55;
const TPM2: [u8; 2] = [0xC9, 0xDA];
const TPM2_END: u8 = 0x36;
/// The most LEDs that a receiver shows. It skips the rest of a longer frame.
const MAX_LEDS: usize = 3_400;
/// Where red, green and blue go.
const PLACE_IN_GRB: [usize; 3] = [1, 0, 2];

/// A serial protocol for LEDs that is not ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Dialect {
    /// Adalight.
    Adalight,
    /// TPM2.
    Tpm2,
}

impl Dialect {
    /// The most LEDs that its length field can count.
    pub const fn max_leds(self) -> usize {
        match self {
            Self::Adalight => 1 << 16,
            Self::Tpm2 => u16::MAX as usize / 3,
        }
    }

    /// The bytes of a frame of RGB pixels, or `None` if there are no pixels or over [`Self::max_leds`].
    pub fn frame(self, pixels: &[[u8; 3]]) -> Option<impl Iterator<Item = u8>> {
        let (header, len, end) = match self {
            Self::Adalight => {
                let [high, low] = u16::try_from(pixels.len().checked_sub(1)?).ok()?.to_be_bytes();
                ([ADALIGHT[0], ADALIGHT[1], ADALIGHT[2], high, low, high ^ low ^ ADALIGHT_CHECK], 6, None)
            }
            Self::Tpm2 => {
                let [high, low] = u16::try_from(3 * pixels.len()).ok().filter(|&bytes| bytes > 0)?.to_be_bytes();
                ([TPM2[0], TPM2[1], high, low, 0, 0], 4, Some(TPM2_END))
            }
        };
        Some(header.into_iter().take(len).chain(pixels.as_flattened().iter().copied()).chain(end))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Hunting,
    /// Inside the `total` bytes of a frame's pixels.
    Pixels {
        dialect: Dialect,
        total: usize,
    },
    /// An Adalight frame ended in `Ada`. Many senders count one LED too many, so that may be the next header.
    Doubt {
        extra: u8,
    },
    /// A TPM2 frame lacks only its end byte.
    End,
}

/// Finds frames of either dialect in a stream, and turns them to GRB.
pub(crate) struct Receiver {
    state: State,
    /// The latest bytes, newest lowest.
    recent: u64,
    /// How many bytes of pixels have come, and the LED and the channel of the next.
    count: usize,
    led: usize,
    channel: usize,
    grb: [[u8; 3]; MAX_LEDS],
}

impl Receiver {
    pub const fn new() -> Self {
        Self { state: State::Hunting, recent: 0, count: 0, led: 0, channel: 0, grb: [[0; 3]; MAX_LEDS] }
    }

    pub fn is_hunting(&self) -> bool {
        self.state == State::Hunting
    }

    /// Gives up the frame under way.
    pub fn reset(&mut self) {
        (self.state, self.recent) = (State::Hunting, 0);
    }

    /// Takes a byte, and returns the frame that it completes.
    pub fn push(&mut self, byte: u8) -> Option<&[u8]> {
        self.recent = self.recent << 8 | u64::from(byte);
        let leds = self.led;
        let shown = match self.state {
            State::Hunting => {
                self.hunt();
                None
            }
            State::Pixels { dialect, total } => self.store(byte, dialect, total),
            State::Doubt { extra: 2 } => {
                self.state = State::Hunting;
                self.hunt();
                let was_header = matches!(self.state, State::Pixels { dialect: Dialect::Adalight, .. });
                Some(leds - usize::from(was_header))
            }
            State::Doubt { extra } => {
                self.state = State::Doubt { extra: extra + 1 };
                None
            }
            State::End => {
                (self.state, self.recent) = (State::Hunting, byte.into());
                (byte == TPM2_END).then_some(leds)
            }
        };
        self.frame(shown?)
    }

    /// The frame to show now that the sender has paused, if the pause settles what it meant.
    pub fn pause(&mut self) -> Option<&[u8]> {
        match self.state {
            State::Pixels { dialect: Dialect::Adalight, total } if self.count + 3 == total => self.frame(self.led),
            State::Doubt { extra: 0 } => self.frame(self.led),
            _ => None,
        }
    }

    fn frame(&self, leds: usize) -> Option<&[u8]> {
        (leds > 0).then(|| self.grb[..leds.min(MAX_LEDS)].as_flattened())
    }

    fn hunt(&mut self) {
        let length = |high, low| usize::from(u16::from_be_bytes([high, low]));
        let (dialect, total) = match self.recent.to_be_bytes() {
            [.., a, b, c, high, low, check] if [a, b, c] == ADALIGHT && check == high ^ low ^ ADALIGHT_CHECK => {
                (Dialect::Adalight, 3 * (length(high, low) + 1))
            }
            [.., a, b, high, low] if [a, b] == TPM2 && length(high, low) > 0 => (Dialect::Tpm2, length(high, low)),
            _ => return,
        };
        self.state = State::Pixels { dialect, total };
        (self.count, self.led, self.channel) = (0, 0, 0);
    }

    fn store(&mut self, byte: u8, dialect: Dialect, total: usize) -> Option<usize> {
        // The LED and the channel are counted, because the RP2040's cores cannot divide.
        let (led, channel) = (self.led, self.channel);
        if let Some(pixel) = self.grb.get_mut(led) {
            pixel[PLACE_IN_GRB[channel]] = byte;
        }
        (self.led, self.channel) = if channel == 2 { (led + 1, 0) } else { (led, channel + 1) };
        self.count += 1;
        if self.count < total {
            return None;
        }
        match dialect {
            Dialect::Tpm2 => self.state = State::End,
            Dialect::Adalight if self.recent.to_be_bytes().ends_with(&ADALIGHT) => {
                self.state = State::Doubt { extra: 0 }
            }
            Dialect::Adalight => {
                self.reset();
                return Some(self.led);
            }
        }
        None
    }
}
