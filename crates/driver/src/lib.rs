//! Keeps the strips on one wire found, set up and lit. The simulator, a host with a bridge, and a Pico that plays by itself
//! all run this one [`CableDriver`], which knows only its [`Cable`] and what comes back over its line.
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod cable;
mod driver;

pub use cable::{Branch, Cable};
pub use driver::{CableDriver, Feed, Upkeep};

/// A [`Cable`] with several owners. It can go between threads on any processor that has the atomics for that.
#[cfg(target_has_atomic = "ptr")]
pub type SharedCable = alloc::sync::Arc<Cable>;
/// A [`Cable`] with several owners.
#[cfg(not(target_has_atomic = "ptr"))]
pub type SharedCable = alloc::rc::Rc<Cable>;
