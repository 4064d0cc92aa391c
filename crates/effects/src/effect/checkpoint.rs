//! All that an effect remembers, taken out and put back.

use super::Effect;
use crate::host::Machine;
use crate::memory::{Cell, DESCRIPTORS, TABLES};

/// An effect's state between two frames. It holds only the memory that the effect has used.
#[derive(Clone, Debug, Default)]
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
        let read = |address, length| self.machine.bytes(address, length);
        let ((heap, elements, descriptors), low) = (self.arrays_in_use(), read(0, TABLES as usize));
        Checkpoint {
            variables: low[..low.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)].into(),
            descriptors: read(DESCRIPTORS, descriptors),
            elements: read(heap, elements),
            now_ms: self.now_ms,
            fits: (self.program.source().len(), self.pixels),
        }
    }

    /// Goes to a checkpoint of the same program on the same pixels. [`Self::last_frame`] stays as it is.
    /// Returns `false`, and does nothing, if it plainly is another's.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> bool {
        if checkpoint.fits != (self.program.source().len(), self.pixels) {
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

    /// For an effect that has just started: takes over from one that is [like](crate::Program::is_like) it, so that
    /// changing a number does not start the picture again. Whatever the two started with alike goes on from where the old
    /// one had got to, and the rest stays new. Returns `false`, and does nothing, if their arrays or pixels differ.
    pub fn carry_on_from(&mut self, old: &Self) -> bool {
        let (first, old_first) = (&self.first, &old.first);
        if !self.program.is_like(&old.program)
            || self.pixels != old.pixels
            || first.descriptors != old_first.descriptors
        {
            return false;
        }
        let mut state = Checkpoint { fits: first.fits, ..old.checkpoint() };
        state.variables.resize(TABLES as usize, 0);
        take_changes(&mut state.variables, &old_first.variables, &first.variables);
        take_changes(&mut state.elements, &old_first.elements, &first.elements);
        let slip = Cell::Slip.address() as usize;
        (slip..slip + 16).for_each(|at| state.variables[at] = first.variables.get(at).copied().unwrap_or(0));
        self.restore(&state)
    }

    /// Makes the next frame's `delta` 0, whatever its time.
    pub fn forget_time(&mut self) {
        self.now_ms = None;
    }
}

/// Writes the words of `new` that differ from those of `old`. Both go on with zeros.
fn take_changes(state: &mut [u8], old: &[u8], new: &[u8]) {
    for (word, at) in state.as_chunks_mut::<4>().0.iter_mut().zip((0..).step_by(4)) {
        let [old, new] = [old, new].map(|bytes| [0, 1, 2, 3].map(|byte| bytes.get(at + byte).copied().unwrap_or(0)));
        *word = if old == new { *word } else { new };
    }
}
