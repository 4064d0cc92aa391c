//! Where a layer draws, and how. [`scenes`](crate::scenes) puts layers together.

use glowbench_protocol::Color;
use serde::{Deserialize, Serialize};

use crate::StripKey;
#[allow(deprecated)]
pub use crate::v1::show::{Layer, Scene, Show, Source};

/// Scenes in a show.
pub const MAX_SCENES: usize = 100;
/// Layers in a scene.
pub const MAX_LAYERS: usize = 16;
/// Bytes in an effect's code.
pub const MAX_CODE_BYTES: usize = 256 << 10;
/// Stops in a layer's palette.
pub const MAX_STOPS: usize = 64;

/// A pattern for checking strips and wiring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TestPattern {
    /// One colour everywhere.
    Solid(Color),
    /// A moving rainbow.
    Rainbow,
    /// A dot that runs along each strip in the direction of its data.
    Chase,
    /// Marks to count by: the first LED white, every 5th blue, every 10th green and every 100th red.
    Ruler,
}

/// Where a layer draws.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    /// Every strip.
    #[default]
    Rig,
    /// The strips of this group.
    Group(String),
    /// One strip.
    Strip(StripKey),
}

impl Target {
    /// Whether the strip with this key and group is part of it.
    pub fn includes(&self, key: StripKey, group: &str) -> bool {
        match self {
            Self::Rig => true,
            Self::Group(own) => own == group,
            Self::Strip(own) => *own == key,
        }
    }
}

/// How a layer's light joins that of the layers below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Blend {
    /// It replaces them.
    #[default]
    Normal,
    /// The two add up, as lamps do.
    Add,
    /// Like `Add`, but easing into full brightness.
    Screen,
    /// It tints or masks them.
    Multiply,
    /// The brighter wins, channel by channel.
    Lighten,
    /// The darker wins.
    Darken,
    /// One is taken from the other.
    Difference,
}

/// How an effect's square (or cube) is laid over a layer's LEDs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mapping {
    /// Stretched over them all.
    #[default]
    Fill,
    /// Over them all, keeping its proportions.
    Contain,
    /// Stretched over each strip by itself, so that every fan has its own centre.
    EachStrip,
    /// Not at all: the effect sees one long strip.
    Wire,
}
