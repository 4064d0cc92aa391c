//! Adalight and TPM2, which carry red, green and blue for one strip and have no checksum over their pixels.
//!
//! | | header | length field | after the pixels |
//! |---|---|---|---|
//! | Adalight | `Ada`, length, high XOR low XOR `0x55` | LEDs minus one | |
//! | TPM2 | `0xC9 0xDA`, length | bytes | `0x36` |

use serde::{Deserialize, Serialize};

pub const ADALIGHT: [u8; 3] = *b"Ada";
pub const ADALIGHT_CHECK: u8 = 0x55;
pub const TPM2: [u8; 2] = [0xC9, 0xDA];
pub const TPM2_END: u8 = 0x36;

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
    ///
    /// WLED divides each byte of TPM2's length by three on its own. Where that would lose it an LED, whose bytes it would
    /// then take for commands, a dark one is added for it to lose.
    pub fn frame(self, pixels: &[[u8; 3]]) -> Option<impl Iterator<Item = u8>> {
        let mut padding = 0;
        let (header, len, end) = match self {
            Self::Adalight => {
                let [high, low] = u16::try_from(pixels.len().checked_sub(1)?).ok()?.to_be_bytes();
                ([ADALIGHT[0], ADALIGHT[1], ADALIGHT[2], high, low, high ^ low ^ ADALIGHT_CHECK], 6, None)
            }
            Self::Tpm2 => {
                let bytes = u16::try_from(3 * pixels.len()).ok().filter(|&bytes| bytes > 0)?;
                padding = if (bytes >> 8) % 3 == 0 { 0 } else { 3 };
                let [high, low] = (bytes + padding).to_be_bytes();
                ([TPM2[0], TPM2[1], high, low, 0, 0], 4, Some(TPM2_END))
            }
        };
        let body = pixels.as_flattened().iter().copied().chain(core::iter::repeat_n(0, padding.into()));
        Some(header.into_iter().take(len).chain(body).chain(end))
    }
}
