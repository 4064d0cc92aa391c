//! Colours as the 8-bit duty of each channel, and the order in which a chip expects them.

use core::fmt::{self, Write};
use core::ops::Deref;
use core::str::FromStr;

/// The PWM duty of each channel, 0 to 255. These are proportional to light, not sRGB values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// White, which only RGBW parts have.
    pub w: u8,
}

impl Color {
    /// Dark.
    pub const BLACK: Self = Self::rgb(0, 0, 0);

    /// A colour with no white.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, w: 0 }
    }

    /// Red, green, blue and white.
    #[inline]
    pub const fn channels(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.w]
    }

    /// Shows the colour as `rrggbb`, or as `rrggbbww` where `order` has a white channel.
    pub fn hex(self, order: ColorOrder) -> impl fmt::Display {
        fmt::from_fn(move |f| self.channels()[..order.bytes()].iter().try_for_each(|value| write!(f, "{value:02x}")))
    }
}

impl From<[u8; 4]> for Color {
    #[inline]
    fn from([r, g, b, w]: [u8; 4]) -> Self {
        Self { r, g, b, w }
    }
}

/// The text was not a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[error("a colour is six hex digits (rrggbb), or eight with white (rrggbbww)")]
pub struct ParseColorError;

/// Reads `rrggbb` or `rrggbbww`, in either letter case, with or without a leading `#`.
impl FromStr for Color {
    type Err = ParseColorError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let digits = text.strip_prefix('#').unwrap_or(text);
        if !matches!(digits.len(), 6 | 8) || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(ParseColorError);
        }
        let value = u32::from_str_radix(digits, 16).map_err(|_| ParseColorError)?;
        Ok((value << (32 - 4 * digits.len())).to_be_bytes().into())
    }
}

/// One emitter of an LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Channel {
    /// Red.
    Red,
    /// Green.
    Green,
    /// Blue.
    Blue,
    /// White.
    White,
}

impl Channel {
    /// All four, in the order of [`Color::channels`].
    pub const ALL: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::White];

    /// `R`, `G`, `B` or `W`.
    pub const fn letter(self) -> char {
        ['R', 'G', 'B', 'W'][self as usize]
    }
}

/// The order in which channels travel on the wire, such as `GRB` or `RWGB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ColorOrder {
    channels: [Channel; 4],
    bytes: u8,
}

/// One LED's three or four bytes, in wire order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WireWord {
    bytes: [u8; 4],
    len: u8,
}

impl Deref for WireWord {
    type Target = [u8];
    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }
}

impl ColorOrder {
    /// Green, red, blue: most parts.
    pub const GRB: Self = Self { channels: [Channel::Green, Channel::Red, Channel::Blue, Channel::White], bytes: 3 };
    /// Red, green, blue.
    pub const RGB: Self = Self { channels: Channel::ALL, bytes: 3 };
    /// Green, red, blue, white.
    pub const GRBW: Self = Self { bytes: 4, ..Self::GRB };

    /// Red, green, blue, white.
    pub const RGBW: Self = Self { bytes: 4, ..Self::RGB };
    /// White, red, green, blue.
    pub const WRGB: Self = Self { channels: [Channel::White, Channel::Red, Channel::Green, Channel::Blue], bytes: 4 };

    /// The same channels as `RGB` or `RGBW`.
    pub(crate) const fn sorted(self) -> Self {
        Self { channels: Channel::ALL, ..self }
    }

    /// Bytes for each LED: 3 or 4. A part's words may be wider: see [`Part::format`](crate::Part::format).
    #[inline]
    pub const fn bytes(self) -> usize {
        self.bytes as usize
    }

    /// Bits for each LED: 24 or 32.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.bytes as u32 * 8
    }

    /// The channels, first sent first.
    pub fn channels(&self) -> &[Channel] {
        &self.channels[..self.bytes()]
    }

    /// The bytes to send for a colour.
    #[inline]
    pub fn to_wire(self, color: Color) -> WireWord {
        let values = color.channels();
        WireWord { bytes: self.channels.map(|channel| values[channel as usize]), len: self.bytes }
    }

    /// The colour meant by a word, whose last bit on the wire is the lowest bit of `word`.
    #[inline]
    pub fn color_of(self, word: u32) -> Color {
        // Shifts keep it in a register. Reading bytes back as one word would stall the processor.
        let word = word << (32 - self.bits());
        let placed = |place: usize| (word >> (24 - 8 * place) & 255) << (8 * self.channels[place] as u32);
        (placed(0) | placed(1) | placed(2) | placed(3)).to_le_bytes().into()
    }
}

impl fmt::Display for ColorOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.channels().iter().try_for_each(|channel| f.write_char(channel.letter()))
    }
}

/// The text was not a colour order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[error("a colour order has R, G and B once each, and W for RGBW parts, such as GRB or GRBW")]
pub struct ParseOrderError;

impl FromStr for ColorOrder {
    type Err = ParseOrderError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let letters = text.trim().as_bytes();
        let wanted = Channel::ALL.get(..letters.len()).filter(|wanted| wanted.len() >= 3).ok_or(ParseOrderError)?;
        let mut channels = [Channel::White; 4];
        for &channel in wanted {
            let place = letters.iter().position(|letter| char::from(letter.to_ascii_uppercase()) == channel.letter());
            channels[place.ok_or(ParseOrderError)?] = channel;
        }
        Ok(Self { channels, bytes: letters.len() as u8 })
    }
}
