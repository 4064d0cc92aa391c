//! The readers of layouts, for `www/layout-worker.js`. They are fetched only when a layout is opened.

use glowbench_project::import::layout::{self, Host, MAX_FUNCTION_BYTES, MAX_FUNCTION_SECONDS, Stopped};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// What the worker's script provides.
    pub type Surroundings;
    #[wasm_bindgen(method)]
    fn companion(this: &Surroundings, name: &str) -> Option<Vec<u8>>;
    /// Throws "time", "memory" or, while the engine is not loaded, something else.
    #[wasm_bindgen(method, catch)]
    fn run(this: &Surroundings, script: &str, seconds: u32, bytes: usize) -> Result<String, JsValue>;
}

struct Worker(Surroundings);

impl Host for Worker {
    fn companion(&mut self, name: &str) -> Option<Vec<u8>> {
        self.0.companion(name)
    }

    fn run(&mut self, script: &str) -> Result<String, Stopped> {
        self.0.run(script, MAX_FUNCTION_SECONDS, MAX_FUNCTION_BYTES).map_err(|why| match why.as_string().as_deref() {
            Some("time") => Stopped::Time,
            Some("memory") => Stopped::Memory,
            _ => Stopped::NoEngine,
        })
    }
}

/// Takes `Choices` and gives an `Outcome` of `page/services/layout.rs`, both as JSON.
#[wasm_bindgen]
pub fn read(name: &str, bytes: &[u8], choices: &str, surroundings: Surroundings) -> Result<String, JsError> {
    let reading = layout::read(name, bytes, &serde_json::from_str(choices)?, &mut Worker(surroundings));
    Ok(serde_json::to_string(&reading.map_err(|why| (why.to_string(), layout::guessed_pixel_count(bytes))))?)
}

fn main() {
    console_error_panic_hook::set_once();
}
