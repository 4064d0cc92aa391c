//! What a file cannot say.

use serde::{Deserialize, Serialize};

use crate::Point;
use crate::import::{ImportError, refuse};
use crate::limits::{MAX_LEDS, within};

/// Which way a file's upright axis runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Up {
    #[default]
    YDown,
    YUp,
    ZUp,
    ZDown,
    XUp,
    XDown,
}

impl Up {
    /// Every way.
    pub const ALL: &[Self] = &[Self::YDown, Self::YUp, Self::ZUp, Self::ZDown, Self::XUp, Self::XDown];

    /// As in "y runs down".
    pub fn words(self) -> &'static str {
        match self {
            Self::YDown => "y runs down",
            Self::YUp => "y runs up",
            Self::ZUp => "z runs up",
            Self::ZDown => "z runs down",
            Self::XUp => "x runs up",
            Self::XDown => "x runs down",
        }
    }

    pub(super) fn to_stage(self, [x, y, z]: Point) -> Point {
        match self {
            Self::YDown => [x, y, z],
            Self::YUp => [x, -y, z],
            Self::ZUp => [x, -z, y],
            Self::ZDown => [x, z, y],
            Self::XUp => [y, -x, z],
            Self::XDown => [y, x, z],
        }
    }
}

/// Answers for [`read`](super::read), which guesses those that are `None`.
///
/// In a [`Reading`](super::Reading) they are the answers that were used, and `None` where the file leaves no question.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choices {
    /// Which way is up.
    pub up: Option<Up>,
    /// The cells in each row of a grid.
    pub columns: Option<u32>,
    /// Whether a grid's wire turns back at the end of each row.
    pub serpentine: Option<bool>,
    /// Whether a table's cells are LED numbers, and not coordinates.
    pub grid: Option<bool>,
    /// The number of LEDs: a function's argument, or the length of a strip whose last LEDs a scan missed.
    pub leds: Option<u32>,
}

impl Choices {
    pub(super) fn check(&self) -> Result<(), ImportError> {
        within("the number of LEDs", self.leds.unwrap_or(1), 1..=MAX_LEDS).or_else(refuse)?;
        within("the number of columns", self.columns.unwrap_or(1), 1..=MAX_LEDS).or_else(refuse)
    }
}
