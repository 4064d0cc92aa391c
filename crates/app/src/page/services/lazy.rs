//! The scripts that are loaded only when they are needed: the editor, sound, live input, films, saving to WLED, and the readers
//! of layouts and media.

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
    #[wasm_bindgen(catch, js_name = readMedia)]
    pub async fn read_media(kind: &str, file: &File, count: usize, on_progress: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = drawText)]
    pub async fn draw_text(words: &str, rows: u8, family: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = checkPhoto)]
    pub async fn check_photo(file: &Blob) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = cancelMedia)]
    pub fn cancel_media();
    #[wasm_bindgen(catch, js_name = openMusic)]
    pub async fn open_music(file: &Blob) -> Result<Music, JsValue>;
    #[wasm_bindgen(catch, js_name = openGif)]
    pub async fn open_gif(canvas: &Element, fps: u8) -> Result<FilmFile, JsValue>;
    #[wasm_bindgen(catch, js_name = openVideo)]
    pub async fn open_video(
        canvas: &Element,
        fps: u8,
        music: Option<Blob>,
        start: JsValue,
    ) -> Result<FilmFile, JsValue>;
    /// Gives a function that stops it.
    #[wasm_bindgen(catch)]
    pub async fn watch(is_screen: bool, on_picture: &JsValue) -> Result<Function, JsValue>;
    #[wasm_bindgen(catch, js_name = listenToMidi)]
    pub async fn listen_to_midi(may_ask: bool, on_knob: &JsValue) -> Result<JsValue, JsValue>;
    /// Gives bytes.
    #[wasm_bindgen(catch, js_name = fetchFile)]
    pub async fn fetch_file(path: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = surveyWled)]
    pub async fn survey_wled(host: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = saveToWled)]
    pub async fn save_to_wled(
        host: &str,
        gif: &Blob,
        width: u16,
        height: u16,
        preset: u8,
        at_power_on: bool,
    ) -> Result<(), JsValue>;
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
    pub fn underline(this: &Editor, problem: &JsValue, warnings: Vec<JsValue>);
    #[wasm_bindgen(method)]
    pub fn annotate(this: &Editor, values: &JsValue, controls: &JsValue, error: &JsValue);
    #[wasm_bindgen(method)]
    pub fn reveal(this: &Editor, problem: &JsValue);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);

    /// See `www/music.js`.
    pub type Music;
    #[wasm_bindgen(method, js_name = isBlocked)]
    pub fn is_blocked(this: &Music) -> bool;
    #[wasm_bindgen(method)]
    pub fn follow(this: &Music, moment: &JsValue) -> Option<f64>;
    #[wasm_bindgen(method)]
    pub fn stop(this: &Music);
    #[wasm_bindgen(method)]
    pub fn close(this: &Music);

    /// See `www/film.js`.
    pub type FilmFile;
    #[wasm_bindgen(method, catch)]
    pub async fn add(this: &FilmFile, frame: u32) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn finish(this: &FilmFile) -> Result<Blob, JsValue>;
    #[wasm_bindgen(method)]
    pub fn close(this: &FilmFile);
}

/// The words of something that a script threw.
pub fn message(error: JsValue) -> String {
    error.dyn_into::<js_sys::Error>().map_or_else(|_| "Something went wrong.".into(), |error| error.message().into())
}
