//! The built-in functions. They are written in the language itself, in the files beside this.

use std::sync::LazyLock;

use serde::Serialize;

use crate::front;
use crate::ir::Unit;
use crate::predefined::{CONSTANTS, SENSORS};

const SOURCE: &str = concat!(
    include_str!("core.js"),
    include_str!("math.js"),
    include_str!("noise.js"),
    include_str!("arrays.js"),
    include_str!("board.js"),
);

pub static UNIT: LazyLock<Unit> = LazyLock::new(|| {
    front::read(SOURCE, None).unwrap_or_else(|fault| panic!("in the built-in functions, {}", fault.locate(SOURCE)))
});

/// What an editor says about a built-in name.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Help {
    /// The function, constant or variable.
    pub name: &'static str,
    /// A function's parameters, separated by commas.
    pub parameters: Option<&'static str>,
    /// One or two sentences.
    pub text: String,
}

/// Help for every built-in name.
pub fn help() -> Vec<Help> {
    let functions = SOURCE.lines().zip(SOURCE.lines().skip(1)).filter_map(|(comment, line)| {
        let (name, rest) = line.strip_prefix("function ")?.split_once('(')?;
        Some(Help { name, parameters: Some(rest.split_once(')')?.0), text: comment.strip_prefix("/// ")?.into() })
    });
    let value = |name, text| Help { name, parameters: None, text };
    let constants =
        CONSTANTS.map(|(name, number)| value(name, format!("The constant {}.", (number * 1e4).round() / 1e4)));
    let sensors = SENSORS.map(|(name, _)| value(name, format!("A sensor. Declare it with: export var {name}")));
    functions.chain(constants).chain(sensors).chain([value("pixelCount", "The number of pixels.".into())]).collect()
}
