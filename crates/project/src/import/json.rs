//! What kind of JSON a file is, and Pixelblaze's patterns.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::error::Category;

use super::ImportError;
use crate::json::plain;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Project,
    Pattern,
    Map,
    /// It starts as an object does, but is broken or has none of the keys that we know.
    Unknown,
}

/// A parser's error in plain words.
pub fn describe(error: serde_json::Error) -> ImportError {
    let (line, column) = (error.line(), error.column());
    ImportError(match error.classify() {
        Category::Eof => format!("the file is cut short at line {line}"),
        Category::Data => error.to_string().replace('`', "\""),
        _ => format!("line {line} is not JSON from column {column} on"),
    })
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ImportError> {
    serde_json::from_str(&plain(text)).map_err(describe)
}

/// The text after any spaces and comments that it starts with.
pub fn code(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'/', b'/', ..] => text.find(['\n', '\r']),
            [b'/', b'*', ..] => text[2..].find("*/").map(|inner| inner + "/**/".len()),
            _ => return text,
        };
        text = &text[end.unwrap_or(text.len())..];
    }
}

/// What kind of JSON this is, if it is any.
pub fn kind(text: &str) -> Option<Kind> {
    match code(text).bytes().next()? {
        b'[' => Some(Kind::Map),
        b'{' => {
            let keys: BTreeMap<String, IgnoredAny> = parse(text).unwrap_or_default();
            // An LX fixture has outputs too.
            let maps = ["map", "segments", "components"].map(|key| (key, Kind::Map));
            let projects = ["outputs", "strips", "format"].map(|key| (key, Kind::Project));
            let mut kinds = [("sources", Kind::Pattern)].into_iter().chain(maps).chain(projects);
            Some(kinds.find(|(key, _)| keys.contains_key(*key)).map_or(Kind::Unknown, |(_, kind)| kind))
        }
        _ => None,
    }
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
