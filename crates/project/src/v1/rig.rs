//! The rig of format 1, whose outputs and scenes are known by their places in their lists.

use std::ops::Range;

use super::Project;
use super::show::{Scene, Show};
use crate::{Design, OutputKey, Point, Strip, StripKey, rig};

/// The key that the conversion gives the output at an index.
fn key_of(index: usize) -> OutputKey {
    OutputKey(u32::try_from(index.saturating_add(1)).unwrap_or_default())
}

impl Project {
    /// Changes the rig and the show as a design.
    pub fn edit_as_design<T>(&mut self, change: impl FnOnce(&mut Design) -> T) -> T {
        let mut design = self.without_photo();
        let outcome = change(&mut design);
        Self { outputs: self.outputs, show: self.show, .. } = design.into();
        outcome
    }

    /// See [`Design::strips`].
    pub fn strips(&self) -> impl Iterator<Item = &Strip> {
        self.outputs.iter().flat_map(|output| &output.strips)
    }

    /// See [`Design::spans`].
    pub fn spans(&self) -> impl Iterator<Item = (&Strip, Range<usize>)> {
        rig::spans(self.strips())
    }

    /// See [`Design::leds`].
    pub fn leds(&self) -> usize {
        self.spans().last().map_or(0, |(_, leds)| leds.end)
    }

    /// See [`Design::positions`].
    pub fn positions(&self) -> Vec<Point> {
        self.strips().flat_map(Strip::positions).collect()
    }

    /// See [`Design::locate`].
    pub fn locate(&self, key: StripKey) -> Option<(usize, usize)> {
        rig::locate(&self.outputs, key)
    }

    /// See [`Design::strip`].
    pub fn strip(&self, key: StripKey) -> Option<&Strip> {
        self.locate(key).map(|(output, place)| &self.outputs[output].strips[place])
    }

    /// See [`Design::strip_mut`].
    pub fn strip_mut(&mut self, key: StripKey) -> Option<&mut Strip> {
        self.locate(key).map(|(output, place)| &mut self.outputs[output].strips[place])
    }

    /// See [`Design::next_key`].
    pub fn next_key(&self) -> StripKey {
        self.without_photo().next_key()
    }

    /// Adds an empty output, and returns its index.
    pub fn add_output(&mut self) -> usize {
        self.edit_as_design(Design::add_output);
        self.outputs.len() - 1
    }

    /// See [`Design::add_strip`].
    pub fn add_strip(&mut self, output: usize, strip: Strip) -> StripKey {
        self.edit_as_design(|design| design.add_strip(Some(key_of(output)), strip))
    }

    /// See [`Design::add_strip_below`].
    pub fn add_strip_below(&mut self, output: usize, strip: Strip) -> StripKey {
        self.edit_as_design(|design| design.add_strip_below(Some(key_of(output)), strip))
    }

    /// See [`Design::duplicate_strip`].
    pub fn duplicate_strip(&mut self, key: StripKey) -> Option<StripKey> {
        self.edit_as_design(|design| design.duplicate_strip(key))
    }

    /// See [`Design::duplicate_output`].
    pub fn duplicate_output(&mut self, index: usize) {
        self.edit_as_design(|design| design.duplicate_output(key_of(index)));
    }

    /// Removes a strip, and the layers that were for it alone.
    pub fn remove_strip(&mut self, key: StripKey) {
        self.edit_as_design(|design| design.remove_strip(key));
    }

    /// Removes an output and its strips.
    pub fn remove_output(&mut self, index: usize) {
        self.edit_as_design(|design| design.remove_output(key_of(index)));
    }

    /// See [`Design::move_strip`].
    pub fn move_strip(&mut self, key: StripKey, output: usize, place: usize) {
        self.edit_as_design(|design| design.move_strip(key, key_of(output), place));
    }

    /// See [`Design::shift_strip`].
    pub fn shift_strip(&mut self, key: StripKey, later: bool) {
        self.edit_as_design(|design| design.shift_strip(key, later));
    }

    /// Whether opaque layers above one of a scene hide it on all of its strips.
    pub fn is_covered(&self, scene: &Scene, layer: usize) -> bool {
        let design = Design { show: Show { scenes: vec![scene.clone()], cycle: false }.into(), ..self.without_photo() };
        design.show.layers().nth(layer).is_some_and(|layer| design.is_covered(layer.key))
    }

    /// See [`Design::light_strips`].
    pub fn light_strips(&mut self, scene: usize, chosen: impl Fn(&Strip) -> bool) {
        self.edit_as_design(|design| {
            if let Some(scene) = design.show.scenes.get(scene) {
                design.light_strips(scene.key, chosen);
            }
        });
    }
}
