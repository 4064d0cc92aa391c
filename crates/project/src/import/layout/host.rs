//! What a reader needs from the program around it.

use super::xlights::NETWORKS_FILE;
use crate::import::{extension, stem};

/// Why a script gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// There is nothing to run it with.
    NoEngine,
    /// It ran for [`MAX_FUNCTION_SECONDS`](super::MAX_FUNCTION_SECONDS).
    Time,
    /// It ran out of memory or of stack.
    Memory,
}

/// Other files, and a JavaScript engine. Both are optional.
pub trait Host {
    /// A file that belongs with the one being read. Its name is relative, and has `/` between folders but no `..`.
    fn companion(&mut self, _name: &str) -> Option<Vec<u8>> {
        None
    }

    /// The string that a script ends in. The script is a stranger's, so it must reach nothing but the language's own
    /// objects, and have [`MAX_FUNCTION_SECONDS`](super::MAX_FUNCTION_SECONDS) and
    /// [`MAX_FUNCTION_BYTES`](super::MAX_FUNCTION_BYTES) at most. It catches its own errors.
    fn run(&mut self, _script: &str) -> Result<String, Stopped> {
        Err(Stopped::NoEngine)
    }
}

/// A [`Host`] with no other files and no engine.
#[derive(Default)]
#[non_exhaustive]
pub struct NoHost;

impl Host for NoHost {}

/// Whether, of two files that are opened together, the one called `name` only serves the other.
pub fn is_companion(name: &str, other_name: &str, other: &[u8]) -> bool {
    match (extension(name).as_str(), extension(other_name).as_str()) {
        _ if name == other_name => false,
        ("xml", "xml") => name.eq_ignore_ascii_case(NETWORKS_FILE),
        ("lxf", "lxf") => {
            let (text, ending) = (String::from_utf8_lossy(other), format!("{}\"", stem(name)));
            text.match_indices(&ending).any(|(at, _)| text[..at].ends_with(['"', '/']))
        }
        _ => false,
    }
}
