//! The pauses between Gen2 symbols, on which the datasheets are silent.

use crate::{Nanos, gen2};

/// How Gen2 symbols follow each other. A cable that also has Gen1 strips is always [`Self::Tight`], since a pause would
/// reset them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Spacing {
    /// With the pauses of Nuvoton's controller, the only published one that is known to drive real Y-cables.
    #[default]
    Paused,
    /// Back to back. The datasheets allow it and it is faster, but it is untried on real chips.
    Tight,
}

impl Spacing {
    /// The low time before a command, and between a selection and its Th20 or Th50.
    pub const fn pause(self) -> Nanos {
        if matches!(self, Self::Paused) { gen2::PAUSE } else { Nanos::ZERO }
    }

    /// The low time between a selection and its colours.
    pub const fn data_pause(self) -> Nanos {
        if matches!(self, Self::Paused) { gen2::DATA_PAUSE } else { Nanos::ZERO }
    }
}
