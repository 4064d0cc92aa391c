//! The one interface between the procedures and a wire, be it a pin, a USB bridge or a simulation.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use crate::{Nanos, Pulse, Symbol, gen2};

/// When to stop listening.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Listen {
    /// Stop when the line has been low this long.
    pub silence: Nanos,
    /// Stop after this many replies.
    pub max_replies: u32,
}

impl Listen {
    /// For the answer to Set_ID or Check_ID.
    pub const ANSWER: Self = Self { silence: gen2::ANSWER_TIMEOUT, max_replies: 1 };
    /// For feedback. The bound is one more than the longest strip that we accept, so that noise cannot last for ever.
    pub const FEEDBACK: Self = Self { silence: gen2::FEEDBACK_SILENCE, max_replies: 100_001 };
    /// No reply is this long: the line is stuck high.
    pub const STUCK: Nanos = Nanos::micros(250);
}

/// Why listening ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Heard {
    /// The line stayed low for [`Listen::silence`].
    Silence,
    /// [`Listen::max_replies`] came, or as many as the line can record.
    Enough,
    /// The line stayed high for [`Listen::STUCK`].
    StuckHigh,
}

/// A wire that a controller can drive and listen to.
///
/// The symbols of one call go out back to back. Between calls the line rests low for any length of time. The methods
/// are `async` so that a line may wait for DMA or USB; one that never waits can be run with [`block_on`].
#[allow(async_fn_in_trait, reason = "executors on microcontrollers and in browsers need no Send bound")]
pub trait Line {
    /// A failure of the line itself, such as an unplugged bridge.
    type Error;

    /// Sends the symbols.
    async fn send(&mut self, symbols: &[Symbol<'_>]) -> Result<(), Self::Error>;

    /// Sends the symbols, releases the line within [`gen2::RELEASE`], and passes each pulse that comes back to
    /// `on_reply`, timed from the end of the last symbol. Then drives the line low again.
    async fn ask(
        &mut self,
        symbols: &[Symbol<'_>],
        listen: Listen,
        on_reply: impl FnMut(Pulse),
    ) -> Result<Heard, Self::Error>;
}

/// Runs a procedure to its end by polling it. Meant for lines that block or simulate, and so are never pending.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}
