//! States of effects along the show, from which any moment is a few steps away.

use std::collections::BTreeMap;
use std::sync::Arc;

use glowbench_effects::{Checkpoint, PixelMap};
use glowbench_project::AssetKey;
use glowbench_project::palette::Stop;
use glowbench_project::scenes::{LayerKey, Show, Source};
use glowbench_project::timeline::Motion;

/// The steps from one to the next, while they fit in [`MOST_BYTES`].
const CLOSEST: u64 = 30;
const MOST_BYTES: usize = 192 << 20;

/// All that an effect's frames depend on. Its checkpoints hold for as long as this stays the same.
#[derive(Debug, PartialEq)]
pub struct Script {
    pub source: Source,
    pub controls: BTreeMap<String, Vec<f64>>,
    pub motions: BTreeMap<String, Motion>,
    pub palette: Vec<Stop>,
    pub map: PixelMap,
    pub seed: u32,
    /// The steps on which its scene and its layer start.
    pub scene_start: u64,
    pub first: u64,
    /// The music, if it listens.
    pub music: Option<AssetKey>,
    /// The place of its scene, and the number of scenes.
    pub playlist: (u8, u8),
}

/// An effect's state, and where its moving controls were last put.
pub type Saved = (Checkpoint, BTreeMap<String, Vec<f64>>);

#[derive(Debug)]
pub struct Checkpoints {
    /// For each layer, by the step that comes next.
    layers: BTreeMap<LayerKey, (Arc<Script>, BTreeMap<u64, Saved>)>,
    spacing: u64,
    /// No less than they take.
    bytes: usize,
}

impl Default for Checkpoints {
    fn default() -> Self {
        Self { layers: BTreeMap::new(), spacing: CLOSEST, bytes: 0 }
    }
}

impl Checkpoints {
    pub fn spacing(&self) -> u64 {
        self.spacing
    }

    /// Forgets the layers that are gone.
    pub fn follow(&mut self, show: &Show) {
        self.layers.retain(|key, _| show.layer(*key).is_some());
        if self.count() < MOST_BYTES / 8 {
            self.spacing = CLOSEST;
        }
    }

    /// The last one that is no later than a step.
    pub fn latest(&self, key: LayerKey, script: &Arc<Script>, step: u64) -> Option<(u64, &Saved)> {
        let (_, saved) = self.layers.get(&key).filter(|(own, _)| Arc::ptr_eq(own, script) || own == script)?;
        saved.range(..=step).next_back().map(|(step, saved)| (*step, saved))
    }

    /// Keeps the state before a step, if one is due there.
    pub fn offer(&mut self, key: LayerKey, script: &Arc<Script>, step: u64, state: impl FnOnce() -> Saved) {
        if !step.is_multiple_of(self.spacing) {
            return;
        }
        let (own, saved) = self.layers.entry(key).or_insert_with(|| (script.clone(), BTreeMap::new()));
        if !Arc::ptr_eq(own, script) && std::mem::replace(own, script.clone()) != *script {
            saved.clear();
        }
        self.bytes += saved.entry(step).or_insert_with(state).0.bytes();
        while self.bytes > MOST_BYTES && self.count() > MOST_BYTES * 3 / 4 {
            self.spacing *= 2;
            let spacing = self.spacing;
            self.layers.values_mut().for_each(|(_, saved)| saved.retain(|step, _| step.is_multiple_of(spacing)));
        }
    }

    /// The memory that they take.
    fn count(&mut self) -> usize {
        self.bytes = self.layers.values().flat_map(|(_, saved)| saved.values()).map(|(state, _)| state.bytes()).sum();
        self.bytes
    }
}
