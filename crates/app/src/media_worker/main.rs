//! `glowbench-media` for `www/media-worker.js` and `www/media-reader.js`. It is fetched only when it has work.

use glowbench_app::blob;
use glowbench_media::fseq::Header;
use glowbench_media::picture::{self, PictureWriter};
use glowbench_media::{GifWriter, Listener, text};
use glowbench_project::limits::Refusal;
use js_sys::{Array, Float32Array, Function, Uint8Array};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

/// Of a sequence that is larger unpacked, only the channels that the rig has are kept.
const WHOLE_SEQUENCE_BYTES: u64 = 128 << 20;

fn thrown<T>(result: Result<T, Refusal>) -> Result<T, JsError> {
    result.map_err(|why| JsError::new(&why))
}

/// Refuses a picture by the size in its header, before the browser unpacks it.
#[wasm_bindgen(js_name = checkHeader)]
pub fn check_header(file: &[u8], is_photo: bool) -> Result<(), JsError> {
    thrown(
        picture::size_of(file)
            .map_or(Ok(()), |size| if is_photo { picture::check_photo(size) } else { picture::check(size, 1) }),
    )
}

/// Refuses so many frames of this size, if they are too much.
#[wasm_bindgen(js_name = checkPicture)]
pub fn check_picture(width: u32, height: u32, frames: u32) -> Result<(), JsError> {
    thrown(picture::check([width, height], frames))
}

/// See [`text::draw`].
#[wasm_bindgen(js_name = drawText)]
pub fn draw_text(words: &str, rows: u8) -> Result<Option<Vec<u8>>, JsError> {
    thrown(text::draw(words, rows))
}

/// Gives the clip, and what the user should know of it.
#[wasm_bindgen(js_name = readSequence)]
pub fn read_sequence(file: Blob, rig_channels: u32, progress: &Function) -> Result<Array, JsError> {
    let mut file = blob::reader(file)?;
    let header = thrown(Header::read(&mut file))?;
    let (all, first) = (header.channels(), header.ranges.iter().map(|range| range.start).min().unwrap_or(0));
    let is_small = u64::from(all) * u64::from(header.frames) <= WHOLE_SEQUENCE_BYTES;
    let kept = if is_small { all } else { all.min(first + rig_channels.max(3)) };
    let clip = thrown(header.convert(file, kept, u32::MAX, |share| _ = progress.call1(&JsValue::NULL, &share.into())))?;
    let notes = [
        (kept < all).then(|| {
            format!("It is large, so only the first {kept} of its {all} channels are kept, which cover this rig.")
        }),
        (first > 0).then(|| format!("Its first channel is {}.", first + 1)),
        header.music.map(|music| format!("It was made for {music}: drop that on the page too.")),
    ];
    Ok(Array::of2(&Uint8Array::from(&clip[..]), &notes.into_iter().flatten().collect::<Vec<_>>().join(" ").into()))
}

/// A [`PictureWriter`].
#[wasm_bindgen]
pub struct Pictures(PictureWriter);

#[wasm_bindgen]
#[allow(missing_docs, reason = "they are the writer's")]
impl Pictures {
    #[wasm_bindgen(constructor)]
    pub fn new(width: u32, height: u32, frames: u32) -> Result<Self, JsError> {
        thrown(PictureWriter::new([width, height], frames).map(Self))
    }

    pub fn push(&mut self, pixels: Clamped<Vec<u8>>, until_micros: f64) -> Result<(), JsError> {
        thrown(self.0.push(&pixels, until_micros as u64))
    }

    pub fn finish(self) -> Result<Vec<u8>, JsError> {
        thrown(self.0.finish())
    }
}

/// A [`Listener`].
#[wasm_bindgen]
#[derive(Default)]
pub struct Music(Listener);

#[wasm_bindgen]
#[allow(missing_docs, reason = "they are the listener's")]
impl Music {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn hear(&mut self, samples: &[f32]) {
        self.0.hear(samples);
    }

    pub fn finish(self) -> Array {
        let (content, beats) = self.0.finish();
        Array::of2(&Uint8Array::from(&content[..]), &Float32Array::from(&beats[..]))
    }
}

/// A [`GifWriter`].
#[wasm_bindgen]
pub struct Gif(GifWriter);

#[wasm_bindgen]
#[allow(missing_docs, reason = "they are the writer's")]
impl Gif {
    #[wasm_bindgen(constructor)]
    pub fn new(width: u16, height: u16, fps: f64) -> Result<Self, JsError> {
        thrown(GifWriter::new([width, height], fps).map(Self))
    }

    pub fn push(&mut self, mut pixels: Clamped<Vec<u8>>) -> Result<(), JsError> {
        thrown(self.0.push(&mut pixels))
    }

    pub fn finish(self) -> Result<Vec<u8>, JsError> {
        thrown(self.0.finish())
    }
}

fn main() {
    console_error_panic_hook::set_once();
}
