//! Files from other programs: effects, and layouts of where LEDs are.
//!
//! A file's kind is told from its content where that is possible, so a wrong extension does no harm.

mod json;
pub mod layout;
mod map;

use std::borrow::Cow;

pub use map::Map;

use crate::limits::{MAX_FILE_BYTES, MAX_NAME};
use crate::show::MAX_CODE_BYTES;
use crate::text;

/// The largest map or effect file.
pub const MAX_IMPORT_BYTES: usize = 16 << 20;

const UNKNOWN_JSON: &str = "this JSON is not a project, a pattern or a layout that Glowbench knows";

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
    /// A layout of any kind, as [`map`] reads it.
    Map(Map),
}

/// What a file is meant as. It may still be refused by its reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// For [`Bundle::from_json`](crate::Bundle::from_json).
    Project,
    /// For [`effect`].
    Effect,
    /// For [`layout::read`], which also says why a file is none of these.
    Layout,
}

/// Tells what a file is meant as, without reading it as that.
pub fn purpose(file_name: &str, bytes: &[u8]) -> Purpose {
    let extension = extension(file_name);
    if bytes.len() > MAX_IMPORT_BYTES {
        let first = bytes.iter().take(64).find(|byte| byte.is_ascii_graphic());
        let is_project =
            extension == "json" && first != Some(&b'[') || first == Some(&b'{') || bytes.len() > MAX_FILE_BYTES;
        return if is_project { Purpose::Project } else { Purpose::Layout };
    }
    let Ok(text) = decode(bytes) else { return Purpose::Layout };
    match json::kind(&text) {
        _ if extension == "lxf" => Purpose::Layout,
        Some(json::Kind::Project) => Purpose::Project,
        Some(json::Kind::Pattern) => Purpose::Effect,
        Some(json::Kind::Map) => Purpose::Layout,
        Some(json::Kind::Unknown) if extension == "json" => Purpose::Layout,
        _ if layout::is_function(&layout::unfenced(&text)) => Purpose::Layout,
        _ if matches!(extension.as_str(), "js" | "epe") || text.contains("export function") => Purpose::Effect,
        _ => Purpose::Layout,
    }
}

/// Whether a file is meant as a project, and so is one for [`Bundle::from_json`](crate::Bundle::from_json).
pub fn is_project(file_name: &str, bytes: &[u8]) -> bool {
    purpose(file_name, bytes) == Purpose::Project
}

/// Reads a file of any supported kind. Of a project it gives what format 1 can hold.
pub fn any(file_name: &str, bytes: &[u8]) -> Result<Imported, ImportError> {
    match purpose(file_name, bytes) {
        #[allow(deprecated)]
        Purpose::Project => {
            crate::Project::from_json(bytes).map(|project| Imported::Project(project.into())).or_else(refuse)
        }
        Purpose::Effect => effect(file_name, bytes).map(Imported::Effect),
        Purpose::Layout => map(file_name, bytes).map(Imported::Map),
    }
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

/// Reads a layout as one list of points, with every choice guessed. A function needs [`layout::read`] and an engine.
pub fn map(file_name: &str, bytes: &[u8]) -> Result<Map, ImportError> {
    layout::read(file_name, bytes, &layout::Choices::default(), &mut layout::NoHost).map(Map::from)
}

/// Only names and comments can be anything but ASCII in these formats, so a legacy code page changes no number.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ImportError> {
    if bytes.len() > MAX_IMPORT_BYTES {
        return refuse(format_args!(
            "the file is larger than the {} MB that a layout or an effect may be",
            MAX_IMPORT_BYTES >> 20
        ));
    }
    let text = text::decode(bytes).unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect());
    match text.trim_end_matches(['\0', '\x1a']).len() {
        _ if text.trim().is_empty() => refuse("the file is empty"),
        length if text[..length].contains('\0') => {
            refuse("this is not a text file, as layouts and effects are; from a spreadsheet, save it as CSV")
        }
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
    let start = text.chars().take(24).collect::<String>().replace('`', "'");
    format!("\"{}{}\"", start.escape_debug(), if start.len() < text.len() { "…" } else { "" })
}
