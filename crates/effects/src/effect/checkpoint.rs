//! All that an effect remembers, taken out and put back.

use super::Effect;
use crate::host::Machine;
use crate::memory::{Cell, DESCRIPTORS, TABLES};

/// An effect's state between two frames. It holds only the memory that the effect has used.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    /// The cells and the variables, without the zeros at their end.
    variables: Vec<u8>,
    descriptors: Vec<u8>,
    elements: Vec<u8>,
    now_ms: Option<f64>,
    /// Which program on how many pixels it is for.
    fits: (usize, u32),
}

impl Checkpoint {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.variables.len() + self.descriptors.len() + self.elements.len()
    }
}

impl Effect {
    /// Where the arrays' elements start, and how many bytes of them and of their descriptors are in use.
    fn arrays_in_use(&self) -> (u32, usize, usize) {
        let heap = self.get(Cell::Colors) as u32 + 8 * self.pixels;
        (heap, (self.get(Cell::HeapNext) as u32 - heap) as usize, 8 * self.get(Cell::Arrays) as usize)
    }

    /// Its state as it is now.
    pub fn checkpoint(&self) -> Checkpoint {
        let read = |address, length| {
            let mut bytes = vec![0; length];
            self.machine.read(address, &mut bytes);
            bytes
        };
        let ((heap, elements, descriptors), low) = (self.arrays_in_use(), read(0, TABLES as usize));
        Checkpoint {
            variables: low[..low.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)].into(),
            descriptors: read(DESCRIPTORS, descriptors),
            elements: read(heap, elements),
            now_ms: self.now_ms,
            fits: (self.program.0.wasm.len(), self.pixels),
        }
    }

    /// Goes to a checkpoint of the same program on the same pixels. [`Self::last_frame`] stays as it is.
    /// Returns `false`, and does nothing, if it plainly is another's.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> bool {
        if checkpoint.fits != (self.program.0.wasm.len(), self.pixels) {
            return false;
        }
        let (heap, elements, descriptors) = self.arrays_in_use();
        for (address, bytes, in_use) in [
            (0, &checkpoint.variables, TABLES as usize),
            (DESCRIPTORS, &checkpoint.descriptors, descriptors),
            (heap, &checkpoint.elements, elements),
        ] {
            self.machine.write(address, bytes);
            // A new array counts on finding zeros.
            self.machine.write(address + bytes.len() as u32, &vec![0; in_use.saturating_sub(bytes.len())]);
        }
        self.now_ms = checkpoint.now_ms;
        true
    }

    /// Makes the next frame's `delta` 0, whatever its time.
    pub fn forget_time(&mut self) {
        self.now_ms = None;
    }
}
