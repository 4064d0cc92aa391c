//! An effect as one C99 file for other people's firmware, and an Arduino sketch that shows it.
//!
//! The file comes from the same tree and the same built-in functions as the WebAssembly module, and gives the same
//! bytes. It checks every index, loop and recursion: an effect that breaks a limit goes dark, and says why when asked.
//!
//! ```
//! use glowbench_effects::{PixelMap, Program, c};
//!
//! let program = Program::compile("export function render(index) { hsv(time(0.1), 1, 1) }")?;
//! let export = c::export(&program, &PixelMap::strip(60), &c::Options::default())?;
//! assert!(export.source.contains("void glowbench_frame(uint32_t delta_us, uint8_t *rgb)"));
//! # Ok::<(), glowbench_effects::Error>(())
//! ```

mod areas;
mod body;
mod call;
mod code;
mod expr;
mod file;
mod graph;
mod interface;
mod linker;
mod names;
mod notes;
mod sketch;
mod text;
mod trial;

use oxc_span::Span;
use serde::{Deserialize, Serialize};

pub use sketch::{Library, Sketch};

use crate::error::{Error, Fault};
use crate::{PixelMap, Program, builtins, front, program};
use linker::Linker;
use trial::Trial;

/// What goes into the files besides the effect and its map.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the files' comments call the effect.
    pub name: String,
    /// Controls to set at start-up, in this order, each by its function's name. Other names are ignored.
    pub controls: Vec<(String, Vec<f64>)>,
    /// Stops as for [`Effect::set_palette`](crate::Effect::set_palette). With none, the effect has its own.
    pub palette: Vec<[f64; 4]>,
    /// See [`Start::seed`](crate::Start::seed).
    pub seed: u32,
    /// How the sketch drives the LEDs.
    pub sketch: Sketch,
}

/// An exported effect.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// The `.c` file.
    pub source: String,
    /// The `.ino` file, for the same folder.
    pub sketch: String,
    /// The static RAM of the `.c` file on a 32-bit processor. The stack and the caller's 3 bytes an LED come on top.
    pub ram_bytes: u32,
    /// What the user should know, in whole sentences.
    pub notes: Vec<String>,
}

/// Writes an effect as C. It is run first, to measure its arrays, so an error at start-up is an error here.
pub fn export(program: &Program, map: &PixelMap, options: &Options) -> Result<Export, Error> {
    let locate = |fault: Fault| fault.locate(program.source());
    if map.leds() == 0 {
        return Err(locate(Fault { span: Span::default(), message: "there are no LEDs to draw".into() }));
    }
    // A `Program` does not keep its tree, which only this needs.
    let unit = front::read(program.source(), Some(&builtins::UNIT)).map_err(locate)?;
    let exported = program::exported(&unit).map_err(locate)?;
    let handles = program::link(&unit, &exported, false).handles;
    let mut linker = Linker::link(program, &unit, &handles, map.dimensions);
    let trial = Trial::run(program, map, options, linker.makes_arrays_late())?;
    let interface = interface::write(&mut linker, options);
    let (source, ram_bytes) = file::write(&linker, map, options, &interface, &trial);
    Ok(Export {
        sketch: options.sketch.write(&options.name, map.leds(), &interface.prototypes),
        notes: notes::about(&linker, map, &trial, &options.sketch),
        source,
        ram_bytes,
    })
}
