//! Plays a show's effects ahead of need, so that a seek finds a checkpoint near.

use glowbench_project::timeline::{STEPS_PER_SECOND, step_at};

use super::Player;
use super::layer::{Playing, code_of};
use super::transport::step_before;

/// Of a longer scene, only this much is prepared.
const LONGEST_STEPS: u64 = 3_600 * STEPS_PER_SECOND as u64;

/// A layer to be played up to a step.
#[derive(Debug)]
pub struct Task {
    scene: usize,
    layer: usize,
    until: u64,
    playing: Option<Playing>,
}

impl Player {
    /// The last comes first.
    fn tasks(&self) -> Vec<Task> {
        let scenes = &self.show.scenes;
        let whole = |index: usize| {
            let next = &scenes[if self.takes_turns() { (index + 1) % scenes.len() } else { index }];
            (index, self.edges[index + 1] + step_at(next.transition_seconds().into()))
        };
        let (here, leaving) = (self.scene.place.index, self.leaving.iter());
        let others = (0..scenes.len()).rev().filter(|index| *index != here && self.on_timeline).map(whole);
        let now = leaving.map(|old| (old.scene.place.index, old.time(self))).chain([(here, self.time)]);
        let ends = others
            .chain(self.on_timeline.then(|| whole(here)))
            .chain(now.map(|(index, time)| (index, step_before(time))));
        let tasks = ends.flat_map(|(scene, until)| {
            let effects =
                scenes[scene].layers.iter().enumerate().filter(|(_, it)| !it.hidden && code_of(&it.source).is_some());
            let until = until.min(self.edges[scene] + LONGEST_STEPS);
            effects.map(move |(layer, _)| Task { scene, layer, until, playing: None })
        });
        tasks.collect()
    }

    /// Works until it [is late](Self::set_hurry): on the moment that is shown if that is only approximate, and then, while
    /// a timeline is open, on the whole show. Returns whether anything is left to do.
    pub fn prepare(&mut self) -> bool {
        let is_wanted = self.on_timeline || self.world.wants_exact && self.is_approximate();
        if !is_wanted {
            return false;
        }
        let mut tasks = self.to_prepare.take().unwrap_or_else(|| self.tasks());
        while let Some(task) = tasks.last_mut().filter(|_| !self.world.is_late()) {
            self.world.refill();
            let layer = &self.show.scenes[task.scene].layers[task.layer..=task.layer];
            let new = || Playing::all(layer, self.place_of(task.scene), &self.rig, &self.world, Vec::new()).remove(0);
            let playing = task.playing.get_or_insert_with(new);
            let until = task.until.min(playing.end().unwrap_or(u64::MAX));
            let is_there = until - playing.best_start(until, &self.checkpoints) < self.checkpoints.spacing();
            if is_there || playing.is_live(&self.world) || playing.replay(until, &self.world, &mut self.checkpoints) {
                tasks.pop();
            }
        }
        !self.to_prepare.insert(tasks).is_empty()
    }
}
