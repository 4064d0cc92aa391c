//! Files for other programs.

mod grid;
mod layout;

pub use layout::{LayoutFile, LayoutFormat, layout};
use serde_json::json;

/// A Pixelblaze pattern file. It has no preview picture.
pub fn epe(name: &str, source: &str) -> String {
    // The id is drawn from the content, so that exporting one effect twice does not make two patterns.
    const LETTERS: &[u8] = b"23456789ABCDEFGHJKLMNPQRSTWXYZabcdefghijkmnopqrstuvwxyz";
    let seed =
        name.bytes().chain(source.bytes()).fold(0_u64, |seed, byte| seed.wrapping_mul(131).wrapping_add(byte.into()));
    let mut random = fastrand::Rng::with_seed(seed);
    let id: String = (0..17).map(|_| char::from(LETTERS[usize::from(random.u8(..LETTERS.len() as u8))])).collect();
    format!("{:#}", json!({ "name": name, "id": id, "sources": { "main": source }, "preview": "" }))
}

/// The start of an uncompressed FSEQ 2.0 sequence. `frames` runs of `channels` bytes follow it.
///
/// The fields are those of Falcon Player's `docs/FSEQ_Sequence_File_Format.txt`.
pub fn fseq_header(channels: u32, frames: u32, step_ms: u8) -> Vec<u8> {
    const FIXED_BYTES: u16 = 32;
    /// The "sequence producer" header, padded so that the channel data starts on a multiple of four.
    const PRODUCER: &[u8; 16] = b"\x10\0spGlowbench\0\0\0";
    const VERSION: [u8; 2] = [0, 2];
    let fields: [&[u8]; 10] = [
        b"PSEQ",
        &(FIXED_BYTES + PRODUCER.len() as u16).to_le_bytes(),
        &VERSION,
        &FIXED_BYTES.to_le_bytes(),
        &channels.to_le_bytes(),
        &frames.to_le_bytes(),
        &[step_ms],
        // Flags, compression, compressed blocks, sparse ranges and more flags: none of any.
        &[0; 5],
        // The unique id, which players do not need.
        &[0; 8],
        PRODUCER,
    ];
    fields.concat()
}
