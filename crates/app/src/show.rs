//! Messages about the show: what the editor looks at, time, assets, live input, previews and exports.

use glowbench_editor::{Cursor, LedRef};
use glowbench_effects::Sound;
use glowbench_engine::show::{CodeReport, Framing, Position, Report};
use glowbench_project::media::LiveInput;
use glowbench_project::scenes::{LayerKey, SceneKey};
use glowbench_project::{AssetKey, OutputKey};
use serde::{Deserialize, Serialize};

/// From the page to the worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowRequest {
    /// The user is looking at this from now on.
    Focus(Focus),
    /// Go to this time, in seconds, if there is one.
    Seek(Option<f64>),
    /// The music has come this far.
    Heard(Heard),
    /// The attachment is the content of this asset. With none, it is no longer needed.
    Asset(AssetKey),
    /// The attachment is the latest picture of a live input, of this size. With none, the input has ended.
    Live(LiveInput, [u32; 2]),
    /// On this MIDI channel, the knob with this number has been turned to here.
    Knob(u8, u8, f64),
    /// What the microphone hears, if it is on.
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
    /// The LED whose values are wanted beside the code.
    pub led: Option<LedRef>,
    /// How fast the show's time runs.
    pub speed: f32,
    /// Whether the timeline is open.
    pub timeline: bool,
    /// The stretch of it that repeats.
    pub range: Option<[f64; 2]>,
}

/// Where the show was at a time of day. That is the one clock that page and worker are sure to share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    /// Where.
    pub position: Position,
    /// When, in milliseconds since 1970.
    pub at_ms: f64,
    /// Whether it was moving.
    pub playing: bool,
    /// And how fast.
    pub speed: f32,
    /// Whether parts of the show had yet to be played ahead, so that a seek there would take a while.
    pub is_preparing: bool,
}

/// The same for the sound that was leaving the speaker.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    /// [`Position::leaps`].
    pub leaps: u32,
    /// [`Position::played`].
    pub played: f64,
    /// When.
    pub at_ms: f64,
}

/// A file for another program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    /// The next frame of a film, or with the number 0 the first of a new one.
    FilmFrame {
        /// Its number.
        number: u32,
        /// Frames a second.
        fps: u8,
    },
    /// No more of a film is wanted.
    End,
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
    /// The code of the layer in focus.
    pub code: CodeReport,
    /// Where the picture of the layer in focus is, if it has one.
    pub framing: Option<Framing>,
}

/// From the worker to the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ShowReport {
    /// Sent whenever it changes, up to ten times a second, and at once after an edit.
    State(Box<Playing>),
    /// Sent ten times a second while the show plays, and at once when it stops or leaps.
    Moment(Moment),
    /// The attachment holds every LED's record for a frame of a film, which is of this place in the show.
    FilmFrame(Position),
    /// The attachment holds the gallery's previews.
    Previews,
    /// The attachment is a file with this name and ending, or else this is why there is none.
    File(Result<(String, String), String>),
}
