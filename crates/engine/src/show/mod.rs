//! Makes the rig's pixels from the project's show.

mod blend;
mod export;
mod layer;
mod patterns;
mod previews;
mod report;

pub use export::{Sequence, with_settings};
use glowbench_effects::{Allowance, Clock, Sound};
use glowbench_project::Design;
use glowbench_project::scenes::Show;
use glowbench_project::show::Blend;
use glowbench_protocol::Nanos;
use layer::{Playing, Rig};
pub use layer::{code, title};
pub use previews::{PREVIEW_SIZE, Previews};
pub use report::{ControlReport, LayerReport, Problem, Report};

use crate::pixel::Pixel;
#[allow(deprecated)]
pub use crate::v1::standalone_source;

/// What effects can know of the world.
#[derive(Debug, Default)]
struct Surroundings {
    time: Nanos,
    clock: Clock,
    sound: Option<Sound>,
    /// The scene that is playing, and the number of scenes.
    playlist: (u8, u8),
}

/// A scene that is running. Only the current one is, and during a fade the one before.
#[derive(Debug, Default)]
struct Running {
    index: usize,
    layers: Vec<Playing>,
}

impl Running {
    /// Returns the scene that an effect asked for, if any.
    fn draw(&mut self, world: &Surroundings, pixels: &mut [Pixel]) -> Option<usize> {
        pixels.fill(Pixel::BLACK);
        let at_fault =
            |layers: &[Playing]| layers.iter().filter(|layer| layer.stop.is_some() && !layer.crowded_out).count();
        let before = at_fault(&self.layers);
        let request = self.layers.iter_mut().fold(None, |request, layer| layer.draw(world, pixels).or(request));
        if at_fault(&self.layers) > before {
            // An endless loop took the others' time, and has been stopped.
            self.restart_crowded_out();
        }
        request
    }

    fn restart_crowded_out(&mut self) {
        self.layers.iter_mut().filter(|layer| layer.crowded_out).for_each(Playing::restart);
    }
}

/// Plays a show.
#[derive(Debug, Default)]
pub struct Player {
    show: Show,
    rig: Rig,
    world: Surroundings,
    scene: Running,
    /// How long the scene has played.
    elapsed: Nanos,
    /// The scene that is fading out, and how long it has been doing so.
    leaving: Option<(Running, Nanos)>,
    held: bool,
    /// How fast the show's time runs, if not at its usual rate.
    speed: Option<f32>,
    scratch: Vec<Pixel>,
    /// The work of all layers together, for one frame, one edit or one report.
    allowance: Allowance,
}

impl Player {
    /// Takes a changed design. Effects whose code and LEDs are the same carry on undisturbed.
    pub(crate) fn set_design(&mut self, design: &Design, rgb_only: bool) {
        let rig = Rig::of(design, rgb_only);
        if !rig.has_same_leds(&self.rig) {
            self.leaving = None;
        }
        self.rig = rig;
        self.set_show(&design.show);
    }

    /// [`Self::set_design`] for a design whose rig is as it was.
    pub(crate) fn set_show(&mut self, show: &Show) {
        // The scene plays on wherever it is in the list now.
        let moved = self.show.scenes.get(self.scene.index).and_then(|scene| show.scene_index(scene.key));
        self.show = show.clone();
        // The edit may have made room.
        self.scene.restart_crowded_out();
        let old = std::mem::take(&mut self.scene);
        self.start(moved.unwrap_or(old.index.min(self.show.scenes.len().saturating_sub(1))), old.layers);
    }

    fn start(&mut self, index: usize, old: Vec<Playing>) {
        self.world.playlist = (index as u8, self.show.scenes.len() as u8);
        let layers = self.show.scenes.get(index).map_or(&[][..], |scene| &scene.layers);
        self.allowance.refill(self.rig.leds());
        self.scene = Running { index, layers: Playing::all(layers, &self.rig, &self.allowance, old) };
    }

    /// Goes to a scene, at once or with its cross-fade.
    pub fn go_to(&mut self, scene: usize, fade: bool) {
        if scene != self.scene.index && scene < self.show.scenes.len() {
            self.leaving = Some((std::mem::take(&mut self.scene), Nanos::ZERO)).filter(|_| fade);
            self.start(scene, Vec::new());
            self.elapsed = Nanos::ZERO;
        }
    }

    /// The index of the scene that is playing.
    pub fn scene(&self) -> usize {
        self.scene.index
    }

    /// Keeps the show on its scene, for editing, whatever the list and the effects say.
    pub fn hold(&mut self, held: bool) {
        self.held = held;
    }

    /// Makes the show's time run faster or slower than the rig's.
    pub fn set_speed(&mut self, speed: f32) {
        self.speed = Some(speed);
    }

    /// Sets what the sound sensors hear, or with `None` unplugs them.
    pub fn set_sound(&mut self, sound: Option<Sound>) {
        if sound.is_none() && self.world.sound.is_some() {
            // Effects have no way to learn that the board has gone, so start them again without one.
            self.scene.layers.iter_mut().for_each(Playing::restart_if_listening);
        }
        self.world.sound = sound;
    }

    /// Sets the time of day that effects see.
    pub fn set_clock(&mut self, clock: Clock) {
        self.world.clock = clock;
    }

    /// Presses a trigger button of a layer of the current scene.
    pub fn trigger(&mut self, layer: usize, name: &str) {
        self.allowance.refill(self.rig.leds());
        if let Some(layer) = self.scene.layers.get_mut(layer) {
            layer.control(name, &[]);
        }
    }

    /// Starts a layer's effect again, even if it was stopped.
    pub fn restart(&mut self, layer: usize) {
        if let Some(layer) = self.scene.layers.get_mut(layer) {
            layer.restart();
        }
    }

    pub(crate) fn render(&mut self, passed: Nanos, pixels: &mut [Pixel]) {
        let passed = self.speed.map_or(passed, |speed| Nanos((passed.0 as f64 * f64::from(speed)) as u64));
        self.world.time += passed;
        self.allowance.refill(self.rig.leds());
        let scenes = self.show.scenes.len();
        if let Some((_, faded)) = &mut self.leaving {
            *faded += passed;
        }
        if self.show.cycle && scenes > 1 && !self.held {
            self.elapsed += passed;
            let length = Nanos::millis((self.show.scenes[self.scene.index].seconds * 1e3).round() as u64);
            if self.elapsed >= length {
                let late = self.elapsed - length;
                self.go_to((self.scene.index + 1) % scenes, true);
                self.elapsed = late.min(passed);
                if let Some((_, faded)) = &mut self.leaving {
                    *faded = self.elapsed;
                }
            }
        }

        let request = self.scene.draw(&self.world, pixels);
        let fade = self.show.scenes.get(self.scene.index).map_or(0.0, |scene| scene.fade_seconds.min(scene.seconds));
        self.leaving.take_if(|(_, faded)| faded.seconds() >= fade.into());
        if let Some((old, faded)) = &mut self.leaving {
            self.scratch.resize(pixels.len(), Pixel::BLACK);
            old.draw(&self.world, &mut self.scratch);
            blend::onto(pixels, self.scratch.iter().copied(), Blend::Normal, 1.0 - faded.seconds() as f32 / fade);
        } else if let Some(scene) = request.filter(|_| !self.held) {
            self.go_to(scene, true);
        }
    }
}
