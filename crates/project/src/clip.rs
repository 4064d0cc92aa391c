//! The one form in which pictures, text, video and sequences are kept: frames that can be read in any order.
//!
//! A clip is [`MAGIC`]; its width, height, bytes for each pixel and number of frames; for each frame the microsecond at
//! which it ends and its length; and then each frame, deflated. Numbers are 32 bits, the lowest byte first.

use std::ops::Range;
use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;

use crate::limits::{MAX_ASSET_BYTES, Refusal, within};

/// What an [`Asset`](crate::Asset) says of a clip.
pub const MEDIA_TYPE: &str = "application/x-glowbench-clip";
/// Pixels in a frame. That is more than a project has LEDs.
pub const MAX_PIXELS: u32 = 1 << 18;
/// The longest clip.
pub const MAX_SECONDS: u32 = 3_600;

const MAGIC: &[u8; 4] = b"GBC1";
const HEADER_WORDS: usize = 4;
const DAMAGED: &str = "its content is damaged; choose the file again";

/// What each frame of a clip holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Columns and rows of sRGB and alpha bytes.
    Pixels([u32; 2]),
    /// This many bytes for LEDs.
    Channels(u32),
}

impl Format {
    fn bytes(self) -> Result<usize, Refusal> {
        let bytes = match self {
            Self::Pixels([width, height]) => u64::from(width) * u64::from(height),
            Self::Channels(channels) => u64::from(channels).div_ceil(4),
        };
        within("the number of pixels", bytes, 1..=MAX_PIXELS.into())?;
        Ok(if let Self::Channels(channels) = self { channels as usize } else { 4 * bytes as usize })
    }
}

/// A clip, opened for reading.
#[derive(Clone, Debug)]
pub struct Clip {
    format: Format,
    /// When each frame ends, and where it is in `content`.
    frames: Arc<[(u32, Range<usize>)]>,
    content: Arc<[u8]>,
}

impl Clip {
    /// Checks all but the frames themselves.
    pub fn open(content: Arc<[u8]>) -> Result<Self, Refusal> {
        let (words, _) = content.strip_prefix(MAGIC).ok_or(DAMAGED)?.as_chunks::<4>();
        let (header, rest) = words.split_first_chunk::<HEADER_WORDS>().ok_or(DAMAGED)?;
        let (format, count) = match header.map(u32::from_le_bytes) {
            [width, height, 4, count @ (1..)] => (Format::Pixels([width, height]), count as usize),
            [channels, 1, 1, count @ (1..)] => (Format::Channels(channels), count as usize),
            _ => return Err(DAMAGED.into()),
        };
        format.bytes()?;
        let index = rest.as_chunks::<2>().0.get(..count).ok_or(DAMAGED)?;
        let (mut next, mut frames) = (MAGIC.len() + 4 * HEADER_WORDS + 8 * count, Vec::new());
        for [end, length] in index.iter().map(|entry| entry.map(u32::from_le_bytes)) {
            if length as usize > content.len() - next || frames.last().is_some_and(|(before, _)| *before > end) {
                return Err(DAMAGED.into());
            }
            frames.push((end, next..next + length as usize));
            next += length as usize;
        }
        Ok(Self { format, frames: frames.into(), content })
    }

    /// What its frames hold.
    pub fn format(&self) -> Format {
        self.format
    }

    /// How long it plays; 0 for a still.
    pub fn seconds(&self) -> f32 {
        self.micros() as f32 / 1e6
    }

    fn micros(&self) -> u32 {
        self.frames[self.frames.len() - 1].0
    }

    /// The number of the frame that shows at a time. After its end a clip starts again.
    pub fn frame_at(&self, micros: u64) -> usize {
        let micros = micros.checked_rem(self.micros().into());
        micros.map_or(0, |micros| self.frames.partition_point(|(end, _)| u64::from(*end) <= micros))
    }

    /// A frame's bytes.
    pub fn frame(&self, number: usize) -> Result<Vec<u8>, Refusal> {
        let (bytes, (_, place)) = (self.format.bytes()?, self.frames.get(number).ok_or(DAMAGED)?);
        let frame = decompress_to_vec_with_limit(&self.content[place.clone()], bytes).ok();
        Ok(frame.filter(|frame| frame.len() == bytes).ok_or(DAMAGED)?)
    }
}

/// Makes a clip, a frame at a time.
#[derive(Debug)]
pub struct ClipWriter {
    format: Format,
    index: Vec<[u32; 2]>,
    packed: Vec<u8>,
    last: Vec<u8>,
}

impl ClipWriter {
    /// Refuses frames that are empty or too large.
    pub fn new(format: Format) -> Result<Self, Refusal> {
        format.bytes().map(|_| Self { format, index: Vec::new(), packed: Vec::new(), last: Vec::new() })
    }

    /// Adds a frame that shows until a time from the clip's start. One that repeats the last takes no room.
    pub fn push(&mut self, frame: &[u8], until_micros: u64) -> Result<(), Refusal> {
        let bytes = self.format.bytes()?;
        within("the size of a frame in bytes", frame.len(), bytes..=bytes)?;
        within("its length in seconds", until_micros.div_ceil(1_000_000), 0..=MAX_SECONDS.into())?;
        let end = (until_micros as u32).max(self.index.last().map_or(0, |[end, _]| *end));
        match self.index.last_mut().filter(|_| self.last == frame) {
            Some(last) => last[0] = end,
            None => {
                let packed = compress_to_vec(frame, 3);
                self.index.push([end, packed.len() as u32]);
                self.packed.extend(packed);
                frame.clone_into(&mut self.last);
            }
        }
        if MAGIC.len() + 4 * HEADER_WORDS + 8 * self.index.len() + self.packed.len() > MAX_ASSET_BYTES {
            return Err(format!(
                "its first {} s take the {} MB that it may have",
                end / 1_000_000,
                MAX_ASSET_BYTES >> 20
            ));
        }
        Ok(())
    }

    /// The clip's content.
    pub fn finish(self) -> Result<Vec<u8>, Refusal> {
        let count = Some(self.index.len() as u32).filter(|count| *count > 0).ok_or("it has no frames")?;
        let header = match self.format {
            Format::Pixels([width, height]) => [width, height, 4, count],
            Format::Channels(channels) => [channels, 1, 1, count],
        };
        let words = header.iter().chain(self.index.as_flattened()).flat_map(|word| word.to_le_bytes());
        Ok(MAGIC.iter().copied().chain(words).chain(self.packed).collect())
    }
}
