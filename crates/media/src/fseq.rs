//! Reads an xLights sequence, FSEQ 1 or 2, from its first byte to its last and a frame at a time.
//!
//! The layout is that of Falcon Player's `docs/FSEQ_Sequence_File_Format.txt` and `src/fseq/FSEQFile.cpp`.

use std::io::{self, Read};
use std::ops::Range;

use flate2::read::ZlibDecoder;
use glowbench_project::clip::{ClipWriter, Format, MAX_PIXELS, MAX_SECONDS};
use glowbench_project::limits::{Refusal, within};
use ruzstd::decoding::StreamingDecoder;

/// Channels in a frame of the file. Falcon Player has no more.
pub const MAX_CHANNELS: u32 = 8 << 20;
/// Bytes in all its frames, unpacked.
pub const MAX_BYTES: u64 = 8 << 30;

/// Where each field of the header is.
mod field {
    use std::ops::Range;

    pub const DATA_OFFSET: Range<usize> = 4..6;
    pub const MAJOR_VERSION: usize = 7;
    pub const CHANNELS: Range<usize> = 10..14;
    pub const FRAMES: Range<usize> = 14..18;
    pub const STEP_MS: usize = 18;
    /// Its high half has the high bits of the number of blocks.
    pub const COMPRESSION: usize = 20;
    pub const BLOCKS: usize = 21;
    pub const RANGES: usize = 22;
    pub const END_OF_VERSION_1: usize = 28;
    pub const END_OF_VERSION_2: usize = 32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Compression {
    None,
    Zstd,
    Zlib,
}

/// What a sequence says of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// How many frames it has.
    pub frames: u32,
    /// The time from one to the next.
    pub step_ms: u8,
    /// The channels that each frame holds, in its order and counted from 0. Any others are dark.
    pub ranges: Vec<Range<u32>>,
    /// The name of its music's file, without the folders.
    pub music: Option<String>,
    frame_bytes: u32,
    compression: Compression,
    /// The first frame and the length of each compressed block.
    blocks: Vec<(u32, u64)>,
}

/// Whether a file starts as a sequence does.
pub fn is_sequence(start: &[u8]) -> bool {
    start.starts_with(b"PSEQ") || start.starts_with(b"FSEQ")
}

fn number(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, byte| number << 8 | u32::from(*byte))
}

/// The `mf` among the headers of varying length. One that is malformed ends the search, as it does in a player.
fn music_name(mut headers: &[u8]) -> Option<String> {
    loop {
        let (header, rest) = headers.split_at_checked((number(headers.get(..2)?) as usize).max(4))?;
        if let Some(path) = header[2..].strip_prefix(b"mf") {
            let path = String::from_utf8_lossy(path.split(|byte| *byte == 0).next()?);
            return path.rsplit(['/', '\\']).next().filter(|name| !name.is_empty()).map(str::to_owned);
        }
        headers = rest;
    }
}

impl Header {
    /// Reads up to the first frame.
    pub fn read(file: &mut impl Read) -> Result<Self, Refusal> {
        const CUT: &str = "the file ends inside its header; copy it again";
        let mut bytes = Vec::new();
        file.take(8).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        if !is_sequence(&bytes) {
            return Err(
                "this is not an FSEQ sequence, which starts with PSEQ. In xLights, render and save to make one".into(),
            );
        }
        let fixed = match *bytes.get(field::MAJOR_VERSION).ok_or(CUT)? {
            1 => field::END_OF_VERSION_1,
            2 => field::END_OF_VERSION_2,
            other => return Err(format!("it is FSEQ version {other}; save it as version 1 or 2")),
        };
        let length = number(&bytes[field::DATA_OFFSET]) as usize;
        within("the length of its header", length, fixed..=u16::MAX.into())?;
        bytes.resize(length, 0);
        file.read_exact(&mut bytes[8..]).map_err(|_| CUT)?;

        let (frame_bytes, frames, step_ms) =
            (number(&bytes[field::CHANNELS]), number(&bytes[field::FRAMES]), bytes[field::STEP_MS]);
        within("the number of channels", frame_bytes, 1..=MAX_CHANNELS)?;
        within("the time between frames in ms", step_ms, 1..=u8::MAX)?;
        within("the number of frames", frames, 1..=MAX_SECONDS * 1_000 / u32::from(step_ms))?;
        within("its unpacked size in MB", (u64::from(frame_bytes) * u64::from(frames)) >> 20, 0..=MAX_BYTES >> 20)?;
        let [packing, blocks, ranges] = [field::COMPRESSION, field::BLOCKS, field::RANGES]
            .map(|at| if fixed == field::END_OF_VERSION_2 { usize::from(bytes[at]) } else { 0 });
        let compression = *[Compression::None, Compression::Zstd, Compression::Zlib]
            .get(packing & 15)
            .ok_or_else(|| format!("its compression is number {}; save it with zstd, zlib or none", packing & 15))?;
        let tables = bytes[fixed..].split_at_checked(8 * ((packing >> 4) << 8 | blocks));
        let tables = tables.and_then(|(blocks, rest)| Some((blocks, rest.split_at_checked(6 * ranges)?)));
        let (blocks, (ranges, varying)) =
            tables.ok_or("its header is too short for the blocks and ranges that it lists")?;
        // A writer leaves room for more blocks than it needs.
        let blocks =
            blocks.chunks(8).map(|it| (number(&it[..4]), number(&it[4..]).into())).filter(|(_, length)| *length > 0);
        let mut ranges: Vec<_> =
            ranges.chunks(6).map(|it| number(&it[..3])..number(&it[..3]) + number(&it[3..])).collect();
        if ranges.is_empty() {
            ranges.push(0..frame_bytes);
        }
        Ok(Self {
            frames,
            step_ms,
            ranges,
            music: music_name(varying),
            frame_bytes,
            compression,
            blocks: blocks.collect(),
        })
    }

    /// The number of the highest channel that it holds, counted from 1.
    pub fn channels(&self) -> u32 {
        self.ranges.iter().map(|range| range.end).max().unwrap_or(0)
    }

    /// Reads on from the header, and makes a clip of the first so many `channels` and `frames`. `progress` is told each share.
    pub fn convert(
        &self,
        mut file: impl Read,
        channels: u32,
        frames: u32,
        mut progress: impl FnMut(f32),
    ) -> Result<Vec<u8>, Refusal> {
        let (channels, frames) = (channels.min(self.channels()).min(4 * MAX_PIXELS), frames.min(self.frames));
        let mut clip = ClipWriter::new(Format::Channels(channels))?;
        let (mut stored, mut whole, mut done) = (vec![0; self.frame_bytes as usize], vec![0; channels as usize], 0);
        let one_block = [(0, u64::MAX)];
        let blocks =
            if self.blocks.is_empty() || self.compression == Compression::None { &one_block[..] } else { &self.blocks };
        let damaged =
            |frame: u32| format!("it is damaged or cut short at frame {} of {}; copy it again", frame + 1, self.frames);
        for (index, (_, length)) in blocks.iter().enumerate() {
            let until = blocks.get(index + 1).map_or(frames, |(first, _)| frames.min(*first));
            let mut block = file.by_ref().take(*length);
            let mut unpacked: Box<dyn Read> = match self.compression {
                Compression::None => Box::new(&mut block),
                Compression::Zlib => Box::new(ZlibDecoder::new(&mut block)),
                Compression::Zstd => Box::new(StreamingDecoder::new(&mut block).map_err(|_| damaged(done))?),
            };
            while done < until {
                unpacked.read_exact(&mut stored).map_err(|_| damaged(done))?;
                self.spread(&stored, &mut whole);
                done += 1;
                clip.push(&whole, u64::from(done) * u64::from(self.step_ms) * 1_000)?;
                progress(done as f32 / frames as f32);
            }
            drop(unpacked);
            if done == frames {
                break;
            }
            io::copy(&mut block, &mut io::sink()).map_err(|_| damaged(done))?;
        }
        clip.finish()
    }

    /// Puts the ranges of a stored frame in their places.
    fn spread(&self, mut stored: &[u8], whole: &mut [u8]) {
        for range in &self.ranges {
            let (own, rest) = stored.split_at(range.len().min(stored.len()));
            let place = whole.get_mut(range.start as usize..).unwrap_or_default();
            let length = own.len().min(place.len());
            place[..length].copy_from_slice(&own[..length]);
            stored = rest;
        }
    }
}
