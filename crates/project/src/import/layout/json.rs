//! Tells the layouts that are JSON apart.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::space::Vector;
use super::{Draft, function, kind, lx, opc, pixelblaze, screenmap, wled};
use crate::import::json::{code, describe};
use crate::import::{ImportError, refuse};
use crate::json::plain;

/// A parsed value takes many times the memory of its text.
const MAX_VALUES: usize = 2_000_000;

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ImportError> {
    if text.bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count() > MAX_VALUES {
        return refuse("a layout may hold 100,000 LEDs and 2,000,000 values, and this one has more");
    }
    serde_json::from_str(&plain(text)).map_err(describe)
}

/// An object's field, in any letter case.
pub fn field<'a>(object: &'a Value, name: &str) -> Option<&'a Value> {
    let found = object.as_object()?.iter().find(|(key, _)| key.trim().eq_ignore_ascii_case(name));
    found.map(|(_, value)| value).filter(|value| !value.is_null())
}

/// A number, which may be in quotes.
pub fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
}

/// A list of one to three numbers.
pub fn point(value: &Value) -> Option<Vector> {
    let numbers = value.as_array().filter(|numbers| (1..=3).contains(&numbers.len()))?;
    let [x, y, z] = [0, 1, 2].map(|axis| numbers.get(axis).map_or(Some(0.0), number));
    Some([x?, y?, z?])
}

/// A string or a number as text, and anything else as none.
pub fn label(value: Option<&Value>) -> String {
    match value {
        Some(Value::String(text)) => text.clone(),
        Some(other @ (Value::Number(_) | Value::Bool(_))) => other.to_string(),
        _ => String::new(),
    }
}

/// What a file that does not parse was meant to be.
fn meant_as(text: &str) -> &'static kind::Kind {
    let has = |key: &str| text.contains(key);
    match code(text).strip_prefix('[').map(|rest| code(rest).bytes().next()) {
        Some(Some(b'{')) => &kind::OPC,
        Some(Some(b'-' | b'0'..=b'9')) => &kind::GAPS,
        Some(_) => &kind::PIXELBLAZE,
        None if has("components") => &kind::LX,
        None if has("\"segments\"") || has("\"map\"") && has("\"x\"") => &kind::SCREENMAP,
        None if has("\"map\"") => &kind::LEDMAP,
        None => &kind::OTHER_JSON,
    }
}

pub fn read(text: &str, draft: &mut Draft) -> Result<(), ImportError> {
    draft.kind = meant_as(text);
    let file: Value = match parse(text) {
        Ok(file) => file,
        Err(_) if draft.kind.name == kind::LX.name => return lx::read(text, draft),
        // The Mapper tab takes any JavaScript, so a list there may hold .5 or 2 * 3.
        Err(why) if draft.kind.name == kind::PIXELBLAZE.name => function::evaluate(text, 0, draft).or(Err(why))?,
        Err(why) => return Err(why),
    };
    match (&file, field(&file, "map")) {
        (Value::Array(items), _) => match items.iter().find(|item| !item.is_null()) {
            Some(Value::Object(_)) => opc::read(items, draft),
            Some(Value::Number(_) | Value::String(_)) => wled::read_list(text, items, draft),
            _ => pixelblaze::read(items, draft),
        },
        (_, Some(Value::Array(cells))) => wled::read_ledmap(text, &file, cells, draft),
        (_, Some(Value::Object(_))) => screenmap::read_first_version(text, draft),
        _ if field(&file, "segments").is_some() => screenmap::read(&file, draft),
        _ if file.get("components").is_some() => lx::read(text, draft),
        _ => {
            draft.kind = &kind::OTHER_JSON;
            let is_project = file.get("outputs").or(file.get("strips")).is_some();
            refuse(if is_project { "this is a project, and not a layout" } else { crate::import::UNKNOWN_JSON })
        }
    }
}
