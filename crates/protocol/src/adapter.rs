//! The `smart-leds` traits over a [`Line`].

use core::marker::PhantomData;

use smart_leds_trait::{RGB8, RGBW, SmartLedsWrite, SmartLedsWriteAsync};

use crate::{Color, ColorOrder, Line, Symbol, block_on};

/// Makes any [`Line`] a `smart-leds` driver. A frame is gathered in `buffer` first, because a slow iterator would leave
/// gaps that the LEDs take for a reset. It takes `RGB8`, which leaves white off, or after [`Self::with_white`] `RGBW`.
#[derive(Debug)]
pub struct SmartLeds<'a, L, C = RGB8> {
    line: &'a mut L,
    order: ColorOrder,
    buffer: &'a mut [u8],
    color: PhantomData<C>,
}

/// Why a frame was not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum WriteError<E> {
    /// The buffer has room for only this many LEDs.
    #[error("the frame does not fit: the buffer holds {0} LEDs")]
    BufferFull(usize),
    /// The line failed.
    #[error("{0}")]
    Line(E),
}

impl<'a, L: Line> SmartLeds<'a, L> {
    /// `buffer` needs [`ColorOrder::bytes`] for each LED.
    pub fn new(line: &'a mut L, order: ColorOrder, buffer: &'a mut [u8]) -> Self {
        Self { line, order, buffer, color: PhantomData }
    }

    /// The same driver for `RGBW` colours. An order with no `W` drops their white.
    pub fn with_white(self) -> SmartLeds<'a, L, RGBW<u8>> {
        SmartLeds { line: self.line, order: self.order, buffer: self.buffer, color: PhantomData }
    }
}

impl From<RGB8> for Color {
    fn from(RGB8 { r, g, b }: RGB8) -> Self {
        Self::rgb(r, g, b)
    }
}

impl From<RGBW<u8>> for Color {
    fn from(color: RGBW<u8>) -> Self {
        Self { r: color.r, g: color.g, b: color.b, w: color.a.0 }
    }
}

impl<L: Line, C: Into<Color>> SmartLedsWriteAsync for SmartLeds<'_, L, C> {
    type Error = WriteError<L::Error>;
    type Color = C;

    async fn write<T: IntoIterator<Item = I>, I: Into<C>>(&mut self, colors: T) -> Result<(), Self::Error> {
        let mut words = self.buffer.chunks_exact_mut(self.order.bytes());
        let mut leds = 0;
        for color in colors.into_iter().map(Into::into) {
            words.next().ok_or(WriteError::BufferFull(leds))?.copy_from_slice(&self.order.to_wire(C::into(color)));
            leds += 1;
        }
        let data = Symbol::Data(&self.buffer[..leds * self.order.bytes()]);
        self.line.send(&[data, Symbol::Reset]).await.map_err(WriteError::Line)
    }
}

impl<L: Line, C: Into<Color>> SmartLedsWrite for SmartLeds<'_, L, C> {
    type Error = WriteError<L::Error>;
    type Color = C;

    fn write<T: IntoIterator<Item = I>, I: Into<C>>(&mut self, colors: T) -> Result<(), Self::Error> {
        block_on(SmartLedsWriteAsync::write(self, colors))
    }
}
