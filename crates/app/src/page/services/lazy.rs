//! The scripts that are loaded only when they are needed: the editor, sound input, the video recorder and the
//! reader of layouts.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Element, File};

#[wasm_bindgen(raw_module = "./lazy.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = openEditor)]
    pub async fn open_editor(parent: &Element, help: &str) -> Result<Editor, JsValue>;
    /// Gives a function that stops it.
    #[wasm_bindgen(catch)]
    pub async fn listen(file: Option<Blob>, name: &str, on_sound: &JsValue) -> Result<Function, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn record(canvas: &Element, seconds: f32) -> Result<Blob, JsValue>;
    /// Gives JSON.
    #[wasm_bindgen(catch, js_name = readLayout)]
    pub async fn read_layout(file: &File, companions: &Array, choices: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen]
extern "C" {
    /// See `www/editor/index.js`.
    #[derive(Clone, PartialEq)]
    pub type Editor;
    #[wasm_bindgen(method)]
    pub fn connect(this: &Editor, on_change: &JsValue);
    #[wasm_bindgen(method)]
    pub fn show(this: &Editor, text: &str);
    #[wasm_bindgen(method)]
    pub fn underline(this: &Editor, problem: &JsValue);
    #[wasm_bindgen(method)]
    pub fn reveal(this: &Editor, problem: &JsValue);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);
}

/// The words of something that a script threw.
pub fn message(error: JsValue) -> String {
    error.dyn_into::<js_sys::Error>().map_or_else(|_| "Something went wrong.".into(), |error| error.message().into())
}
