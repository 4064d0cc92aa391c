//! A layout as one list of points.

use glowbench_protocol::Part;

use super::layout::{Reading, shaped};
use crate::{Placement, Point, Strip};

/// Where each LED is, in the order of the wire and the units of the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// The file's name, without its extension.
    pub name: String,
    /// At least one, and at most [`MAX_LEDS`](crate::limits::MAX_LEDS).
    pub points: Vec<Point>,
    /// Whether the file gives a third coordinate.
    pub solid: bool,
    /// What the user should know about how the file was read.
    pub note: Option<String>,
}

impl From<Reading> for Map {
    fn from(reading: Reading) -> Self {
        let note = (!reading.notes.is_empty()).then(|| reading.notes.join(" ").trim_end_matches('.').into());
        Self { points: reading.points(), solid: reading.solid, note, name: reading.name }
    }
}

impl Map {
    /// A strip in this shape, centred on the origin, with its LEDs typically one pitch apart.
    pub fn to_strip(&self, part: &'static Part) -> Strip {
        Strip { place: Placement::default(), ..shaped(&self.name, part, &self.points) }
    }
}
