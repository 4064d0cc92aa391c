//! The projects and assets that this browser keeps, in IndexedDB. `www/library.js` has the transactions.

use std::cell::{Cell, RefCell};

use glowbench_editor::ProjectKey;
use glowbench_project::{AssetKey, Design, Rewriter};
use js_sys::{Array, Date, Map, Math};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::capture::is_captures_rig;
use super::lazy::message;

mod js {
    use js_sys::Map;
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(raw_module = "./library.js")]
    extern "C" {
        #[wasm_bindgen(catch)]
        pub async fn list() -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn read(key: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch, js_name = readAsset)]
        pub async fn read_asset(key: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn write(entry: JsValue, text: &str, assets: Map, seen: JsValue) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn imported() -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch, js_name = writeOnce)]
        pub async fn write_once(entry: JsValue, text: &str, assets: Map) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn remove(key: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn tidy(open: &str) -> Result<JsValue, JsValue>;
        pub fn persist();
    }
}

pub use js::persist;

/// Why the browser's storage failed, in its own words.
pub type Failure = String;

/// The tab that wrote a project, and that tab's count of writes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamp(String, u32);

thread_local! {
    static TAB: String = new_key().0;
    static WRITES: Cell<u32> = const { Cell::new(0) };
    /// The examples that have been fetched.
    static FETCHED: RefCell<Vec<Design>> = RefCell::default();
    static REWRITER: RefCell<Rewriter> = RefCell::default();
}

impl Stamp {
    pub fn next() -> Self {
        Self(TAB.with(String::clone), WRITES.replace(WRITES.get() + 1))
    }

    pub fn tab(&self) -> &str {
        &self.0
    }
}

/// A key that no project has, in this tab or another.
pub fn new_key() -> ProjectKey {
    ProjectKey([(); 3].map(|()| format!("{:08x}", (Math::random() * 2_f64.powi(32)) as u32)).concat())
}

/// An empty design, in the units of another.
pub fn blank_like(other: &Design) -> Design {
    let mut design = Design::default();
    design.stage.units = other.stage.units;
    design
}

/// Whether a design is as the page made it: an example, a capture's rig, or a new one.
pub fn is_untouched(design: &Design) -> bool {
    let is_example = design.is_example() || FETCHED.with_borrow(|fetched| fetched.contains(design));
    is_example || is_captures_rig(design) || *design == blank_like(design)
}

/// Makes [`is_untouched`] know an example that came from a file.
pub fn note_example(design: &Design) {
    FETCHED.with_borrow_mut(|fetched| fetched.push(design.clone()));
}

/// What the list of projects knows of one. It is stored apart from the text, so that any release can list any project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub key: ProjectKey,
    pub stamp: Stamp,
    pub name: String,
    pub leds: usize,
    /// In milliseconds since 1970.
    pub changed: f64,
    /// See [`picture`](super::picture).
    pub picture: Vec<u8>,
    /// It is nobody's work, and is kept only so that a reload finds it.
    pub untouched: bool,
    pub assets: Vec<AssetKey>,
}

/// A project as it is stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stored {
    pub entry: Entry,
    /// Its file, without the content of its assets.
    pub text: String,
}

impl Stored {
    pub fn of(key: ProjectKey, design: &Design, picture: Vec<u8>) -> Self {
        let (name, leds, untouched) = (design.name.clone(), design.leds(), is_untouched(design));
        let assets = design.assets().map(|(_, asset)| asset.key).collect();
        let entry = Entry { key, stamp: Stamp::next(), name, leds, changed: Date::now(), picture, untouched, assets };
        Self { entry, text: REWRITER.with_borrow_mut(|rewriter| rewriter.write(design)) }
    }

    /// Its design, or why this release cannot open it.
    pub fn design(&self) -> Result<Design, String> {
        Design::from_json(self.text.as_bytes()).map_err(|error| error.to_string())
    }
}

fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("entries hold nothing that JavaScript cannot")
}

fn from_js<T: DeserializeOwned>(outcome: Result<JsValue, JsValue>) -> Result<T, Failure> {
    serde_wasm_bindgen::from_value(outcome.map_err(message)?).map_err(|error| error.to_string())
}

fn by_key(assets: &[(AssetKey, Blob)]) -> Map {
    assets.iter().fold(Map::new(), |map, (key, content)| map.set(&key.to_string().into(), content))
}

/// Every project, the latest first.
pub async fn list() -> Result<Vec<Entry>, Failure> {
    let all: Array = js::list().await.map_err(message)?.unchecked_into();
    let mut entries: Vec<Entry> = all.iter().filter_map(|entry| from_js(Ok(entry)).ok()).collect();
    entries.sort_by(|a, b| b.changed.total_cmp(&a.changed));
    Ok(entries)
}

pub async fn read(key: &ProjectKey) -> Result<Option<Stored>, Failure> {
    let (entry, text): (Option<Entry>, Option<String>) = from_js(js::read(&key.0).await)?;
    Ok(entry.zip(text).map(|(entry, text)| Stored { entry, text }))
}

pub async fn read_asset(key: AssetKey) -> Option<Blob> {
    js::read_asset(&key.to_string()).await.ok()?.dyn_into().ok()
}

/// Stores a project with those of these assets that are not there yet. Returns `false`, and stores nothing, if another
/// tab has changed it since it had the stamp `seen`.
pub async fn write(stored: &Stored, assets: &[(AssetKey, Blob)], seen: Option<&Stamp>) -> Result<bool, Failure> {
    from_js(js::write(to_js(&stored.entry), &stored.text, by_key(assets), to_js(&seen)).await)
}

/// The keys that [`write_once`] has ever been given.
pub async fn imported() -> Result<Vec<ProjectKey>, Failure> {
    from_js(js::imported().await)
}

pub async fn write_once(stored: &Stored, assets: &[(AssetKey, Blob)]) -> Result<(), Failure> {
    from_js(js::write_once(to_js(&stored.entry), &stored.text, by_key(assets)).await)
}

pub async fn remove(key: &ProjectKey) -> Result<(), Failure> {
    from_js(js::remove(&key.0).await)
}

/// Deletes what nothing needs any more.
pub async fn tidy(open: &ProjectKey) -> Result<(), Failure> {
    from_js(js::tidy(&open.0).await)
}
