//! What went wrong, and where in the source.

use oxc_span::Span;
use serde::{Deserialize, Serialize};

/// Why an effect does not compile, why it was stopped, or what it is warned of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct Error {
    /// The cause, and what to do about it.
    pub message: String,
    /// The line, counted from 1.
    pub line: u32,
    /// The column, counted from 1 in UTF-16 units, as editors do.
    pub column: u32,
    /// How much of the line is at fault, in the same units.
    pub length: u32,
}

/// An error whose place is still a range of bytes.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub span: Span,
    pub message: String,
}

pub(crate) fn fault<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { span, message: message.into() })
}

pub(crate) fn line_breaks(text: &str) -> u32 {
    (text.matches(['\n', '\r']).count() - text.matches("\r\n").count()) as u32
}

impl Fault {
    pub fn locate(self, source: &str) -> Error {
        let start = source.floor_char_boundary(self.span.start as usize);
        let end = source.floor_char_boundary(self.span.end as usize).max(start);
        let before = &source[..start];
        let units = |text: Option<&str>| text.unwrap_or_default().encode_utf16().count() as u32;
        Error {
            message: self.message,
            line: line_breaks(before) + 1,
            column: units(before.rsplit(['\n', '\r']).next()) + 1,
            length: units(source[start..end].split(['\n', '\r']).next()),
        }
    }
}
