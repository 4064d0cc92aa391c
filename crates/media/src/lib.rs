//! Turns what a user brings into the [clips](glowbench_project::clip) and [soundtracks](glowbench_project::soundtrack)
//! that a show is played from, and frames into a GIF. The page loads it only when there is such work.
//!
//! No input causes a panic, and each is measured against its limit before it is unpacked.

mod beats;
pub mod fseq;
mod gif_writer;
mod music;
pub mod picture;
pub mod text;

pub use gif_writer::GifWriter;
pub use music::{Listener, SAMPLE_RATE};
