//! The strips that discovery found, and which strip of the rig each is.

use glowbench_project::StripKey;
use glowbench_protocol::{CurrentClass, Discovered, StripId};
use serde::{Deserialize, Serialize};

use crate::plan::Branch;

/// A strip that answered discovery.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listed {
    /// Its dynamic ID.
    pub id: u8,
    /// Its length.
    pub leds: u32,
    /// Its current class, or 0 if that is unknown.
    pub current_ma: u8,
    /// Its serial number, in 0s and 1s.
    pub fixed_id: String,
    /// The strips of the rig that it is taken to be: several if they hang in a row, none if it is a stranger.
    pub strips: Vec<StripKey>,
}

impl Listed {
    /// From what discovery reported.
    pub fn of(found: &Discovered<Vec<bool>>, strips: Vec<StripKey>) -> Self {
        let current_ma = found.current().map_or(0, CurrentClass::milliamps);
        Self { id: found.id.get(), leds: found.leds, current_ma, fixed_id: digits(&found.serial), strips }
    }
}

pub(crate) fn digits(serial: &[bool]) -> String {
    serial.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

/// Which branch each strip is: by serial number first, then by length, then whichever is left.
pub(super) fn recognise(found: &[&Discovered<Vec<bool>>], branches: &[Branch]) -> Vec<Option<usize>> {
    type Alike = fn(&[bool], &[bool]) -> bool;
    let tests: [Alike; 3] = [|a, b| a == b, |a, b| a.len() == b.len(), |_, _| true];
    let mut matched = vec![None; found.len()];
    // IDs come out in random order, and serial numbers do not, so even a guess is the same guess every time.
    let mut order: Vec<_> = (0..found.len()).collect();
    order.sort_by_key(|&strip| &found[strip].serial);
    for (test, strip) in tests.into_iter().flat_map(|test| order.iter().map(move |&strip| (test, strip))) {
        let fits = |index: &usize| {
            let branch = &branches[*index];
            !matched.contains(&Some(*index))
                && (branches.len() == 1 || branch.has_ids == (found[strip].id != StripId::ZERO))
                && test(&found[strip].serial, &branch.serial)
        };
        matched[strip] = matched[strip].or_else(|| (0..branches.len()).find(fits));
    }
    matched
}
