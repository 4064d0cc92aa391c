//! Files from other programs: effects, and maps of where LEDs are.
//!
//! A file's kind is told from its content where that is possible, so a wrong extension does no harm.

mod grid;
mod json;
mod map;
mod table;

use std::borrow::Cow;

pub use map::Map;

use crate::limits::{MAX_FILE_BYTES, MAX_NAME};
use crate::show::MAX_CODE_BYTES;
use crate::text;

/// The largest map or effect file.
pub const MAX_IMPORT_BYTES: usize = 16 << 20;

/// Why a file was refused: the place, the cause and what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ImportError(String);

fn refuse<T>(why: impl ToString) -> Result<T, ImportError> {
    Err(ImportError(why.to_string()))
}

/// An effect's code, which need not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// The name in the file, or else of the file.
    pub name: String,
    /// The source.
    pub text: String,
}

/// What a file turned out to be.
#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    /// A saved project, or the short form of a rig.
    #[allow(deprecated, reason = "`is_project` is the way to a `Bundle`")]
    Project(Box<crate::Project>),
    /// A `.js` or `.epe` pattern.
    Effect(Code),
    /// A Pixelblaze map, a WLED `ledmap.json`, an xLights model or a table of coordinates.
    Map(Map),
}

/// Whether a file is meant as a project, and so is one for [`Bundle::from_json`](crate::Bundle::from_json).
pub fn is_project(file_name: &str, bytes: &[u8]) -> bool {
    if bytes.len() > MAX_IMPORT_BYTES {
        let first = bytes.iter().take(64).find(|byte| byte.is_ascii_graphic());
        return extension(file_name) == "json" || first == Some(&b'{') || bytes.len() > MAX_FILE_BYTES;
    }
    decode(bytes).is_ok_and(|text| json::kind(&text) == Some(json::Kind::Project))
}

/// Reads a file of any supported kind. Of a project it gives what format 1 can hold.
pub fn any(file_name: &str, bytes: &[u8]) -> Result<Imported, ImportError> {
    if is_project(file_name, bytes) {
        #[allow(deprecated)]
        return crate::Project::from_json(bytes).map(|project| Imported::Project(project.into())).or_else(refuse);
    }
    let text = decode(bytes)?;
    let is_effect = match json::kind(&text) {
        Some(json::Kind::Pattern) => true,
        Some(json::Kind::Map) => false,
        Some(json::Kind::Unknown) if extension(file_name) == "json" => {
            json::object(&text)?;
            return refuse("this JSON is not a project, a Pixelblaze map or pattern, or a WLED ledmap");
        }
        _ if json::is_map_function(&text) => false,
        _ => matches!(extension(file_name).as_str(), "js" | "epe") || text.contains("export function"),
    };
    if is_effect { effect(file_name, bytes).map(Imported::Effect) } else { map(file_name, bytes).map(Imported::Map) }
}

/// Reads a Pixelblaze pattern: plain source, or an `.epe` file.
pub fn effect(file_name: &str, bytes: &[u8]) -> Result<Code, ImportError> {
    let text = decode(bytes)?;
    let is_json = json::kind(&text) == Some(json::Kind::Pattern) || extension(file_name) == "epe";
    let (name, text) = if is_json { json::pattern(&text)? } else { (None, text.into_owned()) };
    if text.len() > MAX_CODE_BYTES {
        return refuse(format_args!("the effect is longer than {} KB", MAX_CODE_BYTES >> 10));
    }
    let name = shorten(name.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or(stem(file_name)));
    Ok(Code { name, text: text.replace("\r\n", "\n").replace('\r', "\n") })
}

/// Reads a map.
pub fn map(file_name: &str, bytes: &[u8]) -> Result<Map, ImportError> {
    let text = decode(bytes)?;
    let map = match json::kind(&text) {
        _ if json::is_map_function(&text) => refuse(
            "this map is a JavaScript function, which Glowbench does not run; \
             save the array that it returns as JSON, like [[0, 0], [1, 0]]",
        ),
        Some(_) => json::map(&text),
        None if text.trim_start().starts_with('<') => grid::xmodel(&text),
        None => table::read(&text),
    }?;
    Map { name: shorten(stem(file_name)), ..map }.checked()
}

/// Only names and comments can be anything but ASCII in these formats, so a legacy code page changes no number.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ImportError> {
    if bytes.len() > MAX_IMPORT_BYTES {
        return refuse(format_args!(
            "the file is larger than the {} MB that a map or an effect may be",
            MAX_IMPORT_BYTES >> 20
        ));
    }
    let text = text::decode(bytes).unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect());
    match text.trim_end_matches(['\0', '\x1a']).len() {
        _ if text.trim().is_empty() => refuse("the file is empty"),
        length if text[..length].contains('\0') => refuse("this is not a text file; maps and effects are"),
        length if length < text.len() => Ok(text[..length].to_owned().into()),
        _ => Ok(text),
    }
}

fn stem(file_name: &str) -> &str {
    file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem)
}

fn extension(file_name: &str) -> String {
    file_name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

fn shorten(name: &str) -> String {
    name.trim().chars().take(MAX_NAME).collect()
}

/// Part of a file, short enough for a message.
fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(24).collect();
    format!("\"{}{}\"", start.escape_debug(), if start.len() < text.len() { "…" } else { "" })
}
