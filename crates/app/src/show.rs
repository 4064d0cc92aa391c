//! Messages about the show: what the editor looks at, previews, sound and exports.

use glowbench_editor::Cursor;
use glowbench_effects::Sound;
use glowbench_engine::show::Report;
use glowbench_project::OutputKey;
use glowbench_project::scenes::{LayerKey, SceneKey};
use serde::{Deserialize, Serialize};

/// From the page to the worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowRequest {
    /// The user is looking at this from now on.
    Focus(Focus),
    /// What the sensors hear, if they are on.
    Sound(Option<Box<Sound>>),
    /// Press this button of the layer in focus.
    Trigger(String),
    /// Start the layer in focus again.
    Restart,
    /// Send the next set of previews.
    Previews,
    /// Make a file.
    Export(Export),
}

/// What the user is looking at.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// The scene and its layer.
    pub cursor: Cursor,
    /// Whether the show must stay on that scene.
    pub hold: bool,
    /// How fast the show's time runs.
    pub speed: f32,
}

/// A file for another program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    /// The layer in focus, as a Pixelblaze pattern.
    Pattern,
    /// The show, as an FSEQ file.
    Sequence {
        /// Its length.
        seconds: f32,
        /// The time between its frames.
        step_ms: u8,
    },
    /// The latest frame of this output, as a VCD file.
    Wire(OutputKey),
}

/// The scene that is playing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Playing {
    /// Which it is.
    pub scene: SceneKey,
    /// Its layers, in the report's order.
    pub layers: Vec<LayerKey>,
    /// How they are doing.
    pub report: Report,
}

/// From the worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowReport {
    /// Sent whenever it changes, up to ten times a second, and at once after an edit.
    State(Box<Playing>),
    /// The attachment holds the gallery's previews.
    Previews,
    /// How much of a sequence is done, from 0 to 1.
    Progress(f32),
    /// The attachment is a file with this name and ending, or else this is why there is none.
    File(Result<(String, String), String>),
}
