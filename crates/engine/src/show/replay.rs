//! Brings a layer's effect to a moment.
//!
//! An *exact* effect has taken every step since its layer started, so its frame depends on the moment alone. One that was
//! edited as it ran, hears the room or had to leap is only near that, until it can be played again from a checkpoint.

use glowbench_project::timeline::Motion;
use glowbench_protocol::Nanos;

use super::checkpoints::Checkpoints;
use super::inputs::{Stepping, Surroundings};
use super::layer::Playing;
use super::transport::{step_before, time_of};

/// After a longer leap an effect carries on where it was, as if no time had passed.
const LONGEST_LEAP: Nanos = Nanos::millis(500);

impl Playing {
    /// Whether it could not be played again if it had to be.
    pub fn is_live(&self, world: &Surroundings) -> bool {
        let follows_the_room =
            |motion: &Motion| matches!(motion, Motion::Follows { signal, .. } if world.is_live(*signal));
        world.stepping == Stepping::EachFrame
            || self.mistake.is_some()
            || world.microphone.is_some() && self.listens()
            || self.script.motions.values().any(follows_the_room)
    }

    /// Whether its frame is one that a replay would change.
    pub fn is_approximate(&self, world: &Surroundings) -> bool {
        world.repeats && !self.exact && self.effect.is_some() && !self.is_live(world)
    }

    /// Makes the effect's last frame that of a time. Unless that frame is `wanted`, only an exact effect has to keep up.
    pub fn run_to(&mut self, time: Nanos, wanted: bool, world: &Surroundings, checkpoints: &mut Checkpoints) {
        let seeks_exact = world.wants_exact && wanted && self.is_approximate(world);
        if self.shown == Some(time) && !seeks_exact && world.stepping != Stepping::EachFrame {
            return;
        }
        let step = step_before(time);
        let is_on_step = time_of(step) == time;
        // An endless scene is not worth playing again for an effect that joins it late.
        self.exact &= !self.is_live(world) && (world.repeats || step <= self.next_step() + 1);
        let due = step + u64::from(!is_on_step);
        let is_near =
            || world.is_late.is_none() || due - self.best_start(due, checkpoints) <= 2 * checkpoints.spacing();
        self.exact = (self.exact || seeks_exact) && is_near() && self.replay(due, world, checkpoints);
        match (self.exact, is_on_step) {
            (true, true) => self.take_step(world, checkpoints),
            (true, false) => {
                let before = self.effect.as_ref().map(|effect| (effect.checkpoint(), self.moved.clone()));
                self.render(time, world);
                if let Some(((state, moved), effect)) = before.zip(self.effect.as_mut()) {
                    effect.restore(&state);
                    self.moved = moved;
                }
            }
            (false, _) if !wanted || self.shown == Some(time) && world.stepping != Stepping::EachFrame => {}
            (false, _) => {
                self.wake(world);
                let has_leapt =
                    self.last_time.0.abs_diff(time.0) > LONGEST_LEAP.0 && world.stepping != Stepping::EachFrame;
                self.effect.iter_mut().filter(|_| has_leapt).for_each(|effect| effect.forget_time());
                self.render(time, world);
            }
        }
    }

    fn next_step(&self) -> u64 {
        if self.effect.is_some() { self.next } else { self.script.first }
    }

    /// Its own next step, if it can carry on from there to this one.
    fn own_start(&self, due: u64) -> Option<u64> {
        Some(self.next_step()).filter(|next| self.exact && *next <= due)
    }

    /// The latest step from which it can be played up to this one.
    pub fn best_start(&self, due: u64, checkpoints: &Checkpoints) -> u64 {
        let saved = || checkpoints.latest(self.layer.key, &self.script, due).map(|(step, _)| step);
        let own = self.own_start(due);
        own.filter(|own| *own == due).or_else(|| own.max(saved())).unwrap_or(self.script.first).min(due)
    }

    /// Takes every step before `due`, from the best start. Returns `false` if time ran out first.
    pub fn replay(&mut self, due: u64, world: &Surroundings, checkpoints: &mut Checkpoints) -> bool {
        let start = self.best_start(due, checkpoints);
        if self.own_start(due) != Some(start) {
            let saved = checkpoints.latest(self.layer.key, &self.script, start);
            self.effect.take_if(|_| saved.is_none());
            self.wake(world);
            if let Some(((_, (state, moved)), effect)) = saved.zip(self.effect.as_mut()) {
                effect.restore(state);
                self.moved = moved.clone();
            }
            (self.next, self.exact, self.shown) = (start, true, None);
        }
        self.wake(world);
        while self.next < due && self.effect.is_some() {
            if world.is_late() {
                return false;
            }
            self.take_step(world, checkpoints);
            // What it asked for on the way is past.
            self.effect.as_mut().map(|effect| effect.take_playlist_request());
            world.refill();
        }
        true
    }

    fn take_step(&mut self, world: &Surroundings, checkpoints: &mut Checkpoints) {
        self.render(time_of(self.next), world);
        self.next += 1;
        if let Some(effect) = self.effect.as_ref().filter(|_| world.repeats) {
            checkpoints.offer(self.layer.key, &self.script, self.next, || (effect.checkpoint(), self.moved.clone()));
        }
    }

    fn render(&mut self, time: Nanos, world: &Surroundings) {
        let script = self.script.clone();
        // A control is called only when it has moved, since some start their effect afresh.
        for name in script.motions.keys() {
            if let Some(values) = self.values(name, time, world).filter(|values| self.moved.get(name) != Some(values)) {
                self.control(name, &values);
                self.moved.insert(name.clone(), values);
            }
        }
        self.attempt(|effect| {
            effect.set_clock(world.clock);
            effect.set_playlist(script.playlist.0, script.playlist.1);
            if let Some(sound) = world.sound(time).filter(|_| world.microphone.is_some() || script.music.is_some()) {
                effect.set_sound(&sound);
            }
            effect.render_deep(world.now(time).0 as f64 / 1e6).map(drop)
        });
        (self.shown, self.last_time) = (Some(time), time);
    }
}
