//! The pattern language of the Pixelblaze controller, compiled to WebAssembly.
//!
//! A [`Program`] is one module with no imports: the built-in functions, the pixel loop and every check are inside
//! it. So an effect can do nothing but compute colours, and it gives the same bytes on the browser's engine (when
//! this crate is built for `wasm32`) as on wasmi (everywhere else). No source text can cause a panic or a hang.
//!
//! ```
//! use glowbench_effects::{Effect, PixelMap, Program};
//!
//! let program = Program::compile("export function render(index) { hsv(index / pixelCount, 1, 1) }")?;
//! let mut effect = Effect::new(&program, &PixelMap::strip(2))?;
//! assert_eq!(effect.render(0.0)?, [[255, 0, 0], [0, 255, 255]]);
//! # Ok::<(), glowbench_effects::Error>(())
//! ```

mod builtins;
pub mod c;
mod codegen;
mod controls;
mod effect;
mod error;
mod fixed;
mod front;
pub mod gallery;
mod host;
mod ir;
mod map;
mod memory;
mod predefined;
mod program;
mod tables;

pub use builtins::{Help, help};
pub use controls::{Control, ControlKind};
pub use effect::{Allowance, Checkpoint, Clock, Effect, Inside, MAX_PALETTE_STOPS, Sound, Start, Value};
pub use error::Error;
pub use map::{Fit, PixelMap};
pub use program::{MAX_SOURCE_BYTES, Program};
