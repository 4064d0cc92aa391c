//! A Pixelblaze map that is a JavaScript function of the number of LEDs. The [`Host`](super::Host) runs it.

use serde_json::Value;

use super::draft::too_many;
use super::{Draft, Stopped, json, kind, pixelblaze};
use crate::import::json::code;
use crate::import::{ImportError, decode, refuse, shorten};
use crate::json::plain;
use crate::limits::MAX_LEDS;

/// How long a map function may run.
pub const MAX_FUNCTION_SECONDS: u32 = 5;
/// How much memory it may take.
pub const MAX_FUNCTION_BYTES: usize = 128 << 20;
/// Room for a table of points inside the function.
const MAX_SOURCE_BYTES: usize = 4 << 20;
/// It fills a square, and the usual matrices of 8, 16 and 32 columns.
const GUESSED_LEDS: u32 = 256;

fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').unwrap_or(text.len()))
}

/// If the text starts as a map function does: the name of its argument, which may be empty.
fn argument(text: &str) -> Option<&str> {
    let start = code(text);
    let (first, rest) = word(code(start.strip_prefix('(').unwrap_or(start)));
    if first != "function" {
        return code(code(rest).trim_start_matches(')')).starts_with("=>").then_some(first);
    }
    let (name, rest) = word(code(rest));
    let (argument, _) = word(code(code(rest).strip_prefix('(')?));
    // A pattern may start with a named function too.
    (name.is_empty() || argument == "pixelCount" && !text.contains("export ")).then_some(argument)
}

pub fn is_function(text: &str) -> bool {
    argument(text).is_some()
}

fn needs_count(text: &str) -> bool {
    let Some(argument) = argument(text) else { return false };
    let (name, declared) = if argument.is_empty() { ("pixelCount", 0) } else { (argument, 1) };
    plain(text).split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').filter(|word| *word == name).count()
        > declared
}

/// For a function that uses its argument: the value that it gets unless one is chosen. It may well fail on that one.
pub fn guessed_pixel_count(bytes: &[u8]) -> Option<u32> {
    decode(bytes).is_ok_and(|text| needs_count(&super::unfenced(&text))).then_some(GUESSED_LEDS)
}

/// The list that some JavaScript is, or returns.
pub fn evaluate(text: &str, leds: u32, draft: &mut Draft) -> Result<Value, ImportError> {
    if text.len() > MAX_SOURCE_BYTES {
        return refuse(format_args!("the function is longer than {} MB", MAX_SOURCE_BYTES >> 20));
    }
    let script = format!("({})({}, {leds}, {MAX_LEDS})", include_str!("function.js"), Value::from(text));
    let memory =
        || format!("the function needs more than {} MB, or calls itself without end", MAX_FUNCTION_BYTES >> 20);
    let outcome: Value = match draft.host.run(&script) {
        Ok(json) => json::parse(&json)?,
        Err(Stopped::NoEngine) => return refuse("this map is a JavaScript function, and nothing here can run it"),
        Err(Stopped::Time) => {
            return refuse(format_args!("the function was stopped after {MAX_FUNCTION_SECONDS} seconds"));
        }
        Err(Stopped::Memory) => return refuse(memory()),
    };
    let error = shorten(&json::label(outcome.get("error"))).replace('`', "'");
    match outcome.get("line").and_then(Value::as_u64) {
        _ if outcome.is_array() => Ok(outcome),
        _ if outcome.get("tooMany").is_some() => too_many(),
        _ if error.is_empty() => refuse("the function does not return a list"),
        _ if ["out of memory", "stack overflow", "call stack"].iter().any(|sign| error.contains(sign)) => {
            refuse(memory())
        }
        Some(line) => refuse(format_args!("the function fails at line {line}: {error}")),
        None => refuse(format_args!("the function fails: {error}")),
    }
}

pub fn read(text: &str, draft: &mut Draft) -> Result<(), ImportError> {
    draft.kind = &kind::FUNCTION;
    let (leds, needs_count) = (draft.asked.leds.unwrap_or(GUESSED_LEDS), needs_count(text));
    let list = evaluate(text, leds, draft)?;
    let items = list.as_array().map_or(&[][..], Vec::as_slice);
    draft.reading.choices.leds = needs_count.then_some(leds);
    if needs_count && draft.asked.leds.is_none() {
        draft.note(format_args!("The function needs the number of LEDs, which the file lacks. The guess is {leds}"));
    }
    if needs_count && items.len() != leds as usize {
        draft.note(format_args!("Asked for {leds} LEDs, the function gives {}", items.len()));
    }
    pixelblaze::read(items, draft)
}
