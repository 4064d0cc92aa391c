//! Pictures from files. In the page the browser decodes them.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, anyhow};
use glowbench_media::fseq;
use glowbench_media::picture::{self, PictureWriter};
use glowbench_project::limits::MAX_ASSET_BYTES;
use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageReader};
use resvg::{tiny_skia, usvg};

use crate::input;

/// A drawing has no pixels of its own, and gets at most this many on its longer side.
const SVG_PIXELS: f32 = 512.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Sequence,
    Gif,
    Svg,
    Still,
}

/// What a file is, if it is one of these: by its first bytes, or else by its name.
pub fn kind(path: &Path) -> Option<Kind> {
    let mut start = Vec::new();
    // What is read from a pipe would be lost to the reader that it turns out to be for.
    if path.is_file() {
        File::open(path).ok()?.take(32).read_to_end(&mut start).ok()?;
    }
    let is_picture = image::guess_format(&start).is_ok_and(|format| format.reading_enabled());
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        _ if fseq::is_sequence(&start) => Some(Kind::Sequence),
        _ if is_picture => Some(if start.starts_with(b"GIF") { Kind::Gif } else { Kind::Still }),
        Some("fseq") => Some(Kind::Sequence),
        Some("svg") => Some(Kind::Svg),
        Some("png" | "jpg" | "jpeg" | "webp" | "gif") => Some(Kind::Still),
        _ => None,
    }
}

fn still(size: [u32; 2], pixels: &[u8]) -> Result<Vec<u8>, String> {
    let mut clip = PictureWriter::new(size, 1)?;
    clip.push(pixels, 0)?;
    clip.finish()
}

fn raster(bytes: &[u8]) -> anyhow::Result<Vec<u8>> {
    let size = picture::size_of(bytes).context("this is not a PNG, JPEG, WebP or GIF picture")?;
    picture::check(size, 1).map_err(|why| anyhow!(why))?;
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?.into_decoder()?;
    picture::check(decoder.dimensions().into(), 1).map_err(|why| anyhow!(why))?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    still([image.width(), image.height()], &image.into_rgba8()).map_err(|why| anyhow!(why))
}

fn animation(bytes: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let (mut headers, mut frames) = (options.read_info(bytes)?, 0);
    let size = [headers.width(), headers.height()].map(u32::from);
    let mut largest = size;
    while let Some(frame) = headers.next_frame_info()? {
        (frames, largest) = (frames + 1, [largest[0].max(frame.width.into()), largest[1].max(frame.height.into())]);
    }
    let mut clip =
        picture::check(largest, frames).and_then(|()| PictureWriter::new(size, frames)).map_err(|why| anyhow!(why))?;
    let mut until = 0;
    for frame in GifDecoder::new(Cursor::new(bytes))?.into_frames() {
        let frame = frame?;
        // Browsers show a frame that claims 10 ms or less for 100, and GIFs are made to suit them.
        until += Some(std::time::Duration::from(frame.delay()).as_micros() as u64)
            .filter(|delay| *delay > 10_000)
            .unwrap_or(100_000);
        clip.push(frame.buffer(), until).map_err(|why| anyhow!(why))?;
    }
    clip.finish().map_err(|why| anyhow!(why))
}

/// It is drawn at its own size if that is the LEDs' number of pixels, and otherwise large.
fn drawing(path: &Path, bytes: &[u8], leds: Option<usize>) -> anyhow::Result<Vec<u8>> {
    let text = glowbench_project::text::decode(bytes)?;
    let mut resolvers = usvg::Resolvers::default();
    // A drawing must not pull other files in.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &resolvers)?;
    if text.contains("<text") || text.contains("<image") {
        eprintln!("warning: {}: text and embedded pictures are left out; convert text to paths", path.display());
    }
    let own = [tree.size().width(), tree.size().height()];
    let is_one_to_one = leds.map_or(own[0].max(own[1]) <= SVG_PIXELS / 2.0, |leds| own[0] * own[1] == leds as f32);
    // By a whole number where it can be, so that what was drawn on a grid stays on one.
    let most = SVG_PIXELS / own[0].max(own[1]);
    let scale = if is_one_to_one { 1.0 } else { Some(most.floor()).filter(|whole| *whole > 0.0).unwrap_or(most) };
    let size = own.map(|side| ((side * scale).round() as u32).max(1));
    let mut canvas = tiny_skia::Pixmap::new(size[0], size[1]).context("it has no pixels")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut canvas.as_mut());
    let plain = canvas.pixels().iter().map(|pixel| pixel.demultiply());
    still(size, &plain.flat_map(|it| [it.red(), it.green(), it.blue(), it.alpha()]).collect::<Vec<_>>())
        .map_err(|why| anyhow!(why))
}

/// The clip of a picture for so many LEDs, if their number is known.
pub fn read(path: &Path, kind: Kind, leds: Option<usize>) -> anyhow::Result<Vec<u8>> {
    input::read(path, MAX_ASSET_BYTES, |bytes| match kind {
        Kind::Gif => animation(bytes),
        Kind::Svg => drawing(path, bytes, leds),
        _ => raster(bytes),
    })
}
