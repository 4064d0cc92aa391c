//! The constants and variables that exist before any source is read.

use std::collections::BTreeMap;
use std::f64::consts;

use crate::ir::Global;
use crate::{fixed, memory, tables};

pub const CONSTANTS: [(&str, f64); 29] = [
    ("E", consts::E),
    ("PI", consts::PI),
    ("PI2", consts::TAU),
    ("PI3_4", consts::PI * 0.75),
    ("PISQ", consts::PI * consts::PI),
    ("LN2", consts::LN_2),
    ("LN10", consts::LN_10),
    ("LOG2E", consts::LOG2_E),
    ("LOG10E", consts::LOG10_E),
    ("SQRT1_2", consts::FRAC_1_SQRT_2),
    ("SQRT2", consts::SQRT_2),
    ("LOW", 0.0),
    ("HIGH", 1.0),
    ("INPUT", 1.0),
    ("OUTPUT", 2.0),
    ("INPUT_PULLUP", 5.0),
    ("INPUT_PULLDOWN", 9.0),
    ("INPUT_PULLDOWN_16", 9.0),
    ("OUTPUT_OPEN_DRAIN", 18.0),
    ("ANALOG", 192.0),
    ("T0", 4.0),
    ("T2", 2.0),
    ("T4", 13.0),
    ("T6", 14.0),
    ("T7", 27.0),
    ("SEQ_OFF", 0.0),
    ("SEQ_SHUFFLE_ALL", 1.0),
    ("SEQ_PLAYLIST", 2.0),
    ("SEQ_SYNCHRONIZED", 3.0),
];

/// The sensor board's variables, each with its number of elements if it is an array.
pub const SENSORS: [(&str, Option<u32>); 7] = [
    ("frequencyData", Some(32)),
    ("accelerometer", Some(3)),
    ("analogInputs", Some(5)),
    ("energyAverage", None),
    ("maxFrequency", None),
    ("maxFrequencyMagnitude", None),
    ("light", None),
];

/// The names that the built-in functions' source uses without declaring them.
pub fn system_names() -> BTreeMap<String, Global> {
    let layout = [
        ("$DESCRIPTORS", memory::DESCRIPTORS as i32),
        ("$MAX_ARRAYS", memory::MAX_ARRAYS as i32),
        ("$ARRAY_HANDLES", memory::ARRAY_HANDLES),
    ];
    let constants = (CONSTANTS.into_iter().map(|(name, value)| (name, fixed::wrapping(value))))
        .chain(tables::ADDRESSES.map(|(name, address)| (name, address as i32)))
        .chain(memory::STOPS.map(|(name, stop)| (name, stop as i32)))
        .chain(layout)
        .map(|(name, raw)| (name, Global::Constant(raw)));
    let cells =
        memory::CELLS.iter().map(|&(name, cell)| (name, Global::Variable { address: cell.address(), hides: None }));
    constants.chain(cells).map(|(name, global)| (name.into(), global)).collect()
}
