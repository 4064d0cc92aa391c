//! Has a layout read in a worker, so that neither a large file nor a stranger's function can hold the page up.

use glowbench_project::import::layout::{Choices, Reading};
use js_sys::Array;
use web_sys::File;

use super::lazy;

/// A layout, or why there is none. For a function that uses the number of LEDs, the guess at that follows the reason.
pub type Outcome = Result<Reading, (String, Option<u32>)>;

/// Reads `file`, which may name its `companions`. This ends any reading that is under way, which then fails.
pub async fn read(file: &File, companions: &[File], choices: &Choices) -> Outcome {
    let choices = serde_json::to_string(choices).expect("choices are plain values");
    let json = lazy::read_layout(file, &Array::from_iter(companions), &choices).await;
    let json = json.map_err(|error| (lazy::message(error), None))?.as_string().unwrap_or_default();
    serde_json::from_str(&json).unwrap_or_else(|_| Err(("the reader gave no answer; reload the page".into(), None)))
}
