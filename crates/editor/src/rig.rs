//! The edits that arrange outputs and strips.

use std::collections::BTreeSet;

use glowbench_project::Design;
use glowbench_project::scenes::SceneKey;

use crate::{RigEdit, Selection};

/// Exchanges an item with the next or the one before, if there is one.
pub(crate) fn shift<T>(list: &mut [T], index: usize, later: bool) {
    let other = if later { index + 1 } else { index.wrapping_sub(1) };
    if other < list.len() {
        list.swap(index, other);
    }
}

impl RigEdit {
    /// Returns what to select. New strips are lit in `scene`.
    pub(crate) fn apply(self, design: &mut Design, scene: SceneKey) -> Option<Selection> {
        let known: BTreeSet<_> = design.strips().map(|strip| strip.key).collect();
        let mut selection = None;
        match self {
            Self::AddOutput(wiring) => {
                let key = design.add_output();
                design.output_mut(key)?.wiring = wiring;
                selection = Some(Selection::Output(key));
            }
            Self::AddStrip(output, strip) => selection = Some(Selection::Strip(design.add_strip_below(output, *strip))),
            Self::Import(outputs) => {
                design.add_outputs_below(outputs);
                selection = Some(Selection::Rig);
            }
            Self::DuplicateOutput(key) => selection = design.duplicate_output(key).map(Selection::Output),
            Self::DuplicateStrip(key) => selection = design.duplicate_strip(key).map(Selection::Strip),
            Self::RemoveOutput(key) => design.remove_output(key),
            Self::RemoveStrip(key) => design.remove_strip(key),
            Self::ShiftOutput(key, later) => {
                let index = design.output_index(key)?;
                shift(&mut design.outputs, index, later);
            }
            Self::ShiftStrip(key, later) => design.shift_strip(key, later),
            Self::Rewire { strip, output, in_place_of } => {
                let place = design.output(output)?.strips.iter().position(|strip| Some(strip.key) == in_place_of);
                design.move_strip(strip, output, place.unwrap_or(0));
            }
            Self::MoveStrips { keys, by } => {
                let keys = BTreeSet::from_iter(keys);
                let strips = design.outputs.iter_mut().flat_map(|output| &mut output.strips);
                strips.filter(|strip| keys.contains(&strip.key)).for_each(|strip| strip.shift(by));
            }
            Self::Adopt(found) => glowbench_hardware::adopt_strips(design, &found),
        }
        design.light_strips(scene, |strip| !known.contains(&strip.key));
        selection
    }
}
