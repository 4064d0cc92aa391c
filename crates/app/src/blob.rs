//! A file from the user as a stream, so that it is never in memory whole.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::Uint8Array;
use web_sys::{Blob, FileReaderSync};

/// Each read is a round trip to the browser's own process, so a megabyte is fetched at a time.
const BLOCK: u64 = 1 << 20;

/// It works only in a worker.
pub struct BlobReader {
    blob: Blob,
    reader: FileReaderSync,
    position: u64,
    /// The last block, and where it starts.
    block: (Vec<u8>, u64),
}

fn unreadable<T>(_: T) -> io::Error {
    io::Error::other("the browser could not read it. Is it a folder, or has it changed since it was chosen?")
}

/// Starts at the first byte.
pub fn reader(blob: Blob) -> io::Result<BlobReader> {
    Ok(BlobReader { blob, reader: FileReaderSync::new().map_err(unreadable)?, position: 0, block: (Vec::new(), 0) })
}

impl Read for BlobReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position / BLOCK * BLOCK;
        if self.block.0.is_empty() || self.block.1 != start {
            let slice = self.blob.slice_with_f64_and_f64(start as f64, (start + BLOCK) as f64).map_err(unreadable)?;
            let bytes = self.reader.read_as_array_buffer(&slice).map_err(unreadable)?;
            self.block = (Uint8Array::new(&bytes).to_vec(), start);
        }
        let count = self.block.0.get((self.position - start) as usize..).unwrap_or_default().read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for BlobReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.blob.size() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.filter(|&position| position < 1 << 53).ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
