//! The JSON formats: Pixelblaze patterns and maps, and WLED's `ledmap.json`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::{ImportError, Map, grid, refuse};
use crate::json::plain;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Project,
    Pattern,
    Map,
    /// It starts as an object does, but is broken or has none of the keys that we know.
    Unknown,
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ImportError> {
    serde_json::from_str(&plain(text)).or_else(refuse)
}

fn first_byte(text: &str) -> Option<u8> {
    plain(text).trim_ascii_start().bytes().next()
}

/// The keys of an object.
pub fn object(text: &str) -> Result<BTreeMap<String, IgnoredAny>, ImportError> {
    parse(text)
}

/// What kind of JSON this is, if it is any.
pub fn kind(text: &str) -> Option<Kind> {
    match first_byte(text)? {
        b'[' => Some(Kind::Map),
        b'{' => {
            let keys = object(text).unwrap_or_default();
            let kinds = [("outputs", Kind::Project), ("strips", Kind::Project), ("format", Kind::Project)];
            let mut kinds = [("sources", Kind::Pattern), ("map", Kind::Map)].into_iter().chain(kinds);
            Some(kinds.find(|(key, _)| keys.contains_key(*key)).map_or(Kind::Unknown, |(_, kind)| kind))
        }
        _ => None,
    }
}

/// Whether this is a Pixelblaze map generator: one function with no name.
pub fn is_map_function(text: &str) -> bool {
    let code = plain(text);
    code.trim_ascii_start().strip_prefix("function").is_some_and(|rest| rest.trim_ascii_start().starts_with('('))
}

/// An `.epe` file's name and source.
pub fn pattern(text: &str) -> Result<(Option<String>, String), ImportError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a Pixelblaze pattern, with its code in \"sources\": {\"main\": …}")]
    struct Epe {
        name: Option<String>,
        sources: Sources,
    }
    #[derive(Deserialize)]
    #[serde(expecting = "an object with the code in \"main\"")]
    struct Sources {
        main: String,
    }
    parse(text).map(|Epe { name, sources }| (name, sources.main))
}

pub fn map(text: &str) -> Result<Map, ImportError> {
    #[derive(Deserialize)]
    struct LedMap {
        map: Vec<f64>,
        width: Option<f64>,
        height: Option<f64>,
    }
    if first_byte(text) == Some(b'{') {
        let LedMap { map, width, height } = parse(text)?;
        return grid::ledmap(&map, width.map(|cells| cells as usize), height.map(|cells| cells as usize));
    }
    let rows: Vec<Vec<f32>> = parse(text).or_else(|error| {
        refuse(format_args!("{error}; a Pixelblaze map is a list of points, like [[0, 0], [1, 0]]"))
    })?;
    let axes = rows.first().map_or(2, Vec::len);
    if let Some(led) = rows.iter().position(|row| row.len() != axes || !(1..=3).contains(&axes)) {
        let (number, found) = (led + 1, rows[led].len());
        return refuse(format_args!("point {number} has {found} coordinates; all points need the same number, 2 or 3"));
    }
    let points = rows.iter().map(|row| [0, 1, 2].map(|axis| row.get(axis).copied().unwrap_or(0.0))).collect();
    Ok(Map { points, solid: axes == 3, ..Map::default() })
}
