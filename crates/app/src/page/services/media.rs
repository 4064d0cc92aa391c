//! Makes what a show is played from, and keeps the worker supplied with it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use glowbench_app::Request;
use glowbench_app::show::ShowRequest;
use glowbench_project::clip::{self, Clip, Format};
use glowbench_project::limits::MAX_ASSET_BYTES;
use glowbench_project::media::{Font, Picture, Recorded};
use glowbench_project::scenes::{Show, Source};
use glowbench_project::soundtrack;
use glowbench_project::timeline::Analysis;
use glowbench_project::{Asset, AssetKey};
use js_sys::{Array, Float32Array, Reflect, Uint8Array};
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::{assets, lazy, worker};

/// What draws the letters that a pixel font lacks.
pub const PLAIN_FAMILY: &str = "sans-serif";

thread_local! {
    /// The assets that the worker has, or is about to be sent.
    static SUPPLIED: RefCell<BTreeSet<AssetKey>> = RefCell::default();
}

fn send(key: AssetKey, content: Option<&[u8]>) {
    worker::send_with(
        &Request::Show(ShowRequest::Asset(key)),
        &content.map_or(JsValue::UNDEFINED, |it| Uint8Array::from(it).into()),
    );
}

/// Sends the worker what a show needs and it lacks, and has it drop the rest. A new worker has nothing.
pub fn supply(show: &Show, is_new_worker: bool) {
    let needed: BTreeSet<_> = show.assets().map(|(_, asset)| asset.key).collect();
    let had = SUPPLIED.replace(needed.clone());
    had.iter().filter(|key| !needed.contains(key)).for_each(|key| send(*key, None));
    for key in needed.into_iter().filter(|key| is_new_worker || !had.contains(key)) {
        spawn_local(async move {
            match assets::bytes(key).await {
                Some(content) if SUPPLIED.with_borrow(|supplied| supplied.contains(&key)) => send(key, Some(&content)),
                _ => SUPPLIED.with_borrow_mut(|supplied| _ = supplied.remove(&key)),
            }
        });
    }
}

/// Makes an asset. The worker gets it ahead of the edit that uses it, so that no frame goes without.
fn keep(name: &str, media_type: &str, content: &[u8]) -> Asset {
    let asset = Asset::new(name, media_type, content);
    assets::hold(&asset, content);
    send(asset.key, Some(content));
    SUPPLIED.with_borrow_mut(|supplied| supplied.insert(asset.key));
    asset
}

fn source_of(name: &str, content: &JsValue) -> Result<Source, String> {
    let content = content.unchecked_ref::<Uint8Array>().to_vec();
    let (clip, asset) = (Clip::open(content[..].into())?, keep(name, clip::MEDIA_TYPE, &content));
    match clip.format() {
        Format::Pixels(size) => Ok(Source::Picture(Picture::new(asset, size, clip.seconds()).into())),
        Format::Channels(channels) => Ok(Source::Sequence(Recorded::new(asset, channels, clip.seconds()).into())),
        _ => Err("it is of an unknown kind".into()),
    }
}

/// Draws words, and gives the font that did it: the browser's, if the pixel font lacks a letter.
pub async fn draw_text(words: &str, font: Font) -> Result<(Font, Picture), String> {
    let (rows, family) = match &font {
        Font::Pixel(rows) => (*rows, PLAIN_FAMILY),
        Font::Browser(family) => (0, &family[..]),
        _ => (0, PLAIN_FAMILY),
    };
    let drawn: Array = lazy::draw_text(words, rows, family).await.map_err(lazy::message)?.unchecked_into();
    let font = if drawn.get(1).is_truthy() { font } else { Font::Browser(family.into()) };
    let Source::Picture(picture) = source_of("", &drawn.get(0))? else { return Err("the text was not drawn".into()) };
    Ok((font, *picture))
}

/// How a file is to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Picture,
    Drawing,
    Video,
    Sequence,
    Music,
}

impl Kind {
    /// By its type, or by its name where systems know no type.
    pub fn of(file: &File) -> Option<Self> {
        let (name, media_type) = (file.name().to_lowercase(), file.type_());
        Some(match (media_type.split('/').next()?, name.rsplit('.').next()?) {
            (_, "fseq") => Self::Sequence,
            (_, "svg") => Self::Drawing,
            ("image", _) => Self::Picture,
            ("audio", _) | (_, "ogg") => Self::Music,
            ("video", _) | (_, "mkv") => Self::Video,
            _ => return None,
        })
    }
}

/// What `www/media-reader.js` made of a file.
pub struct Made(JsValue);

/// `count` is the rig's channels for a sequence, and otherwise the layer's LEDs.
pub async fn read(kind: Kind, file: &File, count: usize, progress: impl Fn(f32) + 'static) -> Result<Made, String> {
    let name = ["picture", "drawing", "video", "sequence", "music"][kind as usize];
    // The other two are read as streams.
    if !matches!(kind, Kind::Video | Kind::Sequence) && file.size() > MAX_ASSET_BYTES as f64 {
        return Err(format!("it is larger than the {} MB that such a file may be", MAX_ASSET_BYTES >> 20));
    }
    let progress = Closure::<dyn Fn(f32)>::new(progress).into_js_value();
    lazy::read_media(name, file, count, &progress).await.map(Made).map_err(lazy::message)
}

impl Made {
    fn get(&self, field: &str) -> JsValue {
        Reflect::get(&self.0, &field.into()).unwrap_or_default()
    }

    /// What the user should know of it.
    pub fn note(&self) -> String {
        self.get("note").as_string().unwrap_or_default()
    }

    /// Whether it is a video with sound.
    pub fn has_sound(&self) -> bool {
        self.get("hasSound").is_truthy()
    }

    /// `None` for a video that has only sound.
    pub fn source(&self, name: &str) -> Result<Option<Source>, String> {
        Some(self.get("content")).filter(JsValue::is_truthy).map(|content| source_of(name, &content)).transpose()
    }

    /// What was measured of music, and its beats.
    pub fn analysis(&self, name: &str) -> (Analysis, Vec<f32>) {
        let asset = keep(name, soundtrack::MEDIA_TYPE, &self.get("content").unchecked_into::<Uint8Array>().to_vec());
        let seconds = self.get("seconds").as_f64().unwrap_or_default() as f32;
        (Analysis::new(asset, seconds), self.get("beats").unchecked_into::<Float32Array>().to_vec())
    }
}
