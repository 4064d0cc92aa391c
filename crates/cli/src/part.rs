//! The value of `--part`.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};
use glowbench_protocol::{PARTS, Part};

/// Takes whatever names a part, and lists the ids in `--help` and in completions.
#[derive(Clone)]
pub struct PartParser;

impl TypedValueParser for PartParser {
    type Value = &'static Part;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<Self::Value, clap::Error> {
        str::parse::<Self::Value>.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(PARTS.iter().map(|part| PossibleValue::new(part.id))))
    }
}
