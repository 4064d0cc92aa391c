//! What the first release had and a later one has superseded. Each item is a thin conversion to its successor.
#![allow(deprecated)]

use glowbench_project::StripKey;
use glowbench_protocol::Found;

use crate::Listed;
use crate::driver::digits;

/// The old name of [`Upkeep`](crate::Upkeep).
#[deprecated = "renamed to `Upkeep`"]
pub type Care = crate::Upkeep;

impl Listed {
    /// From what discovery reported.
    #[deprecated = "use `Listed::of`"]
    pub fn new(found: &Found<Vec<bool>>, strips: Vec<StripKey>) -> Self {
        let (id, current_ma) = (found.id.get(), found.current.milliamps());
        Self { id, leds: found.leds, current_ma, fixed_id: digits(&found.serial), strips }
    }
}
