//! Makes the rig's pixels from the project's show. A moment of the show has one frame, however it is reached.

pub(crate) mod blend;
mod c_export;
mod canvas;
mod checkpoints;
mod export;
mod inputs;
pub(crate) mod layer;
mod media;
mod patterns;
mod picture;
mod prepare;
mod previews;
mod replay;
mod report;
mod rig;
mod transport;

use std::sync::Arc;

pub use c_export::layer_as_c;
use checkpoints::Checkpoints;
pub use export::{PATTERN_PREVIEW, Sequence, listens, pattern_preview, with_settings};
use glowbench_effects::{Clock, Sound};
use glowbench_network::Incoming;
use glowbench_project::media::LiveInput;
use glowbench_project::scenes::Show;
use glowbench_project::timeline::{GAIN, step_at};
use glowbench_project::{AssetKey, Design};
use glowbench_protocol::Nanos;
pub use inputs::Stepping;
use inputs::{Music, Surroundings};
use layer::{Place, Playing};
pub use layer::{code_of, name_of};
pub use picture::Framing;
use picture::Sums;
pub use previews::{PREVIEW_SIZE, Previews};
pub use report::{CodeReport, ControlReport, LayerReport, Problem, Report, warnings};
use rig::Rig;
pub use transport::{Position, frame_step};
use transport::{snapped, step_before, time_of};

use crate::pixel::Pixel;
#[allow(deprecated)]
pub use crate::v1::{code, standalone_source, title};

/// A scene that is running. Only the current one is, and during a transition the one before.
#[derive(Debug, Default)]
struct Running {
    place: Place,
    layers: Vec<Playing>,
}

impl Running {
    /// With no pixels, its effects only keep up. Returns the scene that one asked for, if any.
    fn draw(
        &mut self,
        time: Nanos,
        world: &Surroundings,
        checkpoints: &mut Checkpoints,
        mut pixels: Option<&mut [Pixel]>,
    ) -> Option<usize> {
        pixels.iter_mut().for_each(|pixels| pixels.fill(Pixel::BLACK));
        let at_fault =
            |layers: &[Playing]| layers.iter().filter(|layer| layer.stop.is_some() && !layer.crowded_out).count();
        let before = at_fault(&self.layers);
        let draw =
            |request, layer: &mut Playing| layer.draw(time, world, checkpoints, pixels.as_deref_mut()).or(request);
        let request = self.layers.iter_mut().fold(None, draw);
        if at_fault(&self.layers) > before {
            // An endless loop took the others' time, and has been stopped.
            self.restart_crowded_out();
        }
        request
    }

    fn restart_crowded_out(&mut self) {
        self.layers.iter_mut().filter(|layer| layer.crowded_out).for_each(Playing::restart);
    }

    /// The share of its own gain that each strip gets from the top layer that says so.
    fn gains(&self, time: Nanos, world: &Surroundings, strips: usize) -> Vec<f32> {
        let mut gains = vec![1.0; strips];
        for layer in self.layers.iter().filter(|layer| layer.is_on(time)) {
            if let Some(share) = layer.value(GAIN, time, world) {
                layer.strips.iter().for_each(|span| gains[span.strip] = share.clamp(0.0, 1.0) as f32);
            }
        }
        gains
    }
}

/// The scene that the current one is taking over from.
#[derive(Debug)]
struct Leaving {
    scene: Running,
    /// Its time when the current one started.
    left_at: Nanos,
}

impl Leaving {
    fn time(&self, player: &Player) -> Nanos {
        snapped(self.left_at + player.elapsed())
    }
}

/// Plays a show.
#[derive(Debug)]
pub struct Player {
    show: Show,
    /// The step on which each scene starts, and last the show's end.
    edges: Vec<u64>,
    rig: Rig,
    world: Surroundings,
    scene: Running,
    leaving: Option<Leaving>,
    /// From the start of the show.
    time: Nanos,
    /// See [`Position`].
    leaps: u32,
    played: Nanos,
    /// Seconds that have passed and have yet to be played.
    owed: f64,
    led_to: Option<f64>,
    held: bool,
    on_timeline: bool,
    range: Option<[u64; 2]>,
    is_paused: bool,
    /// How fast the show's time runs, if not at its usual rate.
    speed: Option<f32>,
    checkpoints: Checkpoints,
    to_prepare: Option<Vec<prepare::Task>>,
    scratch: Vec<Pixel>,
    /// Each strip's share of its own gain, in the latest frame.
    gains: Vec<f32>,
}

impl Default for Player {
    fn default() -> Self {
        let show = Show::default();
        Self {
            edges: edges(&show),
            show,
            rig: Rig::default(),
            world: Surroundings::default(),
            scene: Running::default(),
            leaving: None,
            time: Nanos::ZERO,
            leaps: 0,
            played: Nanos::ZERO,
            owed: 0.0,
            led_to: None,
            held: false,
            on_timeline: false,
            range: None,
            is_paused: false,
            speed: None,
            checkpoints: Checkpoints::default(),
            to_prepare: None,
            scratch: Vec::new(),
            gains: Vec::new(),
        }
    }
}

/// Every scene has a step, and there is one scene, even in a show that was never checked.
fn edges(show: &Show) -> Vec<u64> {
    let mut edges: Vec<_> = show.edges().into_iter().map(step_at).collect();
    edges.resize(edges.len().max(2), 0);
    (1..edges.len()).for_each(|index| edges[index] = edges[index].max(edges[index - 1] + 1));
    edges
}

impl Player {
    /// Takes a changed design. Effects whose code and LEDs are the same carry on undisturbed.
    pub(crate) fn set_design(&mut self, design: &Design, rgb_only: bool) {
        let rig = Rig::of(design, rgb_only);
        if !rig.has_same_leds(&self.rig) {
            self.leaving = None;
        }
        (self.world.leds, self.rig) = (rig.leds(), rig);
        self.set_show(&design.show);
    }

    /// [`Self::set_design`] for a design whose rig is as it was.
    pub(crate) fn set_show(&mut self, show: &Show) {
        // The scene plays on wherever it is in the list now.
        let moved = |index: usize| self.show.scenes.get(index).and_then(|scene| show.scene_index(scene.key));
        let (old, elapsed) = (self.scene.place, self.elapsed());
        let leaving = self.leaving.take().filter(|it| moved(it.scene.place.index) == Some(it.scene.place.index));
        let index = moved(old.index).unwrap_or(old.index.min(show.scenes.len().saturating_sub(1)));
        (self.show, self.edges, self.world.scenes) = (show.clone(), edges(show), show.scenes.len() as u8);
        self.checkpoints.follow(show);
        self.open_music();
        // The edit may have made room.
        self.scene.restart_crowded_out();
        let layers = std::mem::take(&mut self.scene.layers);
        self.scene = self.start(index, layers);
        let is_in_place = self.scene.place.start == old.start;
        self.leaving = leaving
            .map(|Leaving { scene, left_at }| Leaving { scene: self.start(scene.place.index, scene.layers), left_at });
        if index != old.index || !is_in_place && !self.takes_turns() {
            self.time = snapped(time_of(self.scene.place.start) + elapsed);
            self.note_leap();
        }
        self.mend();
        if self.world.repeats && self.is_paused {
            // A transition may have come to lie here.
            self.leap_to(step_before(self.time));
        }
        self.to_prepare = None;
    }

    fn open_music(&mut self) {
        let key = self.show.analysis.as_ref().map(|analysis| analysis.asset.key);
        if self.world.music.as_ref().map(|music| music.key) != key {
            self.world.music = key.and_then(|key| Music::open(key, self.world.assets.get(&key)?.clone()));
        }
    }

    fn place_of(&self, index: usize) -> Place {
        Place { index, start: self.edges[index] }
    }

    fn start(&self, index: usize, old: Vec<Playing>) -> Running {
        let (layers, place) =
            (self.show.scenes.get(index).map_or(&[][..], |scene| &scene.layers), self.place_of(index));
        self.world.refill();
        Running { place, layers: Playing::all(layers, place, &self.rig, &self.world, old) }
    }

    /// How long the scene has played.
    fn elapsed(&self) -> Nanos {
        Nanos(self.time.0.saturating_sub(time_of(self.scene.place.start).0))
    }

    fn is_approximate(&self) -> bool {
        let scenes = self.leaving.iter().map(|old| (&old.scene, old.time(self))).chain([(&self.scene, self.time)]);
        let mut layers = scenes.flat_map(|(scene, time)| scene.layers.iter().filter(move |layer| layer.is_on(time)));
        layers.any(|layer| layer.is_approximate(&self.world))
    }

    /// The index of the scene that is playing.
    pub fn scene(&self) -> usize {
        self.scene.place.index
    }

    /// Gives it the content of one of the [assets](Show::assets) that a show is played from, or takes that away.
    pub fn set_asset(&mut self, key: AssetKey, content: Option<Arc<[u8]>>) {
        match content {
            Some(content) => self.world.assets.insert(key, content),
            None => self.world.assets.remove(&key),
        };
        if self.show.analysis.as_ref().is_some_and(|analysis| analysis.asset.key == key) {
            self.set_show(&self.show.clone());
        }
    }

    /// Gives it the contents of several.
    pub fn set_assets(&mut self, contents: impl IntoIterator<Item = (AssetKey, Vec<u8>)>) {
        contents.into_iter().for_each(|(key, content)| self.set_asset(key, Some(content.into())));
    }

    /// Gives it all the assets that another has.
    pub fn share_assets(&mut self, other: &Self) {
        other.world.assets.iter().for_each(|(key, content)| self.set_asset(*key, Some(content.clone())));
    }

    /// Says how effects are stepped.
    pub fn set_stepping(&mut self, stepping: Stepping) {
        self.world.stepping = stepping;
    }

    /// Gives it a way to tell that it should stop catching up steps. It then leaps, and its frame is only approximate.
    /// With none it takes as long as it needs.
    pub fn set_hurry(&mut self, is_late: fn() -> bool) {
        self.world.is_late = Some(is_late);
    }

    /// Says whether the show stands still. An effect that was edited as it ran is put right only then, or by a seek.
    pub fn set_paused(&mut self, is_paused: bool) {
        (self.is_paused, self.world.wants_exact, self.to_prepare) = (is_paused, is_paused, None);
    }

    /// Sets what a microphone hears, in place of the music, or with `None` unplugs it.
    pub fn set_sound(&mut self, sound: Option<Sound>) {
        let before = self.world.microphone.take();
        if sound.is_none() && before.is_some() {
            // Effects have no way to learn that the board has gone, so start them again without one.
            self.scene.layers.iter_mut().filter(|layer| layer.listens()).for_each(Playing::restart);
            self.to_prepare = None;
        }
        let mut levels = before.map(|(_, levels)| levels).unwrap_or_default();
        self.world.microphone = sound.inspect(|sound| _ = levels.hear(sound)).map(|sound| (sound, levels));
    }

    /// Says where a MIDI knob stands, from 0 to 1.
    pub fn set_knob(&mut self, channel: u8, number: u8, position: f64) {
        self.world.knobs.insert((channel, number), position);
        self.scene.layers.iter_mut().filter(|layer| layer.is_live(&self.world)).for_each(|layer| layer.shown = None);
    }

    /// Gives it the latest picture of a live input, as rows of sRGB and alpha bytes, or says that there is none.
    pub fn set_live(&mut self, input: LiveInput, picture: Option<([u32; 2], &[u8])>) {
        let count = self.world.live.remove(&input).map_or(0, |(_, count)| count + 1);
        self.world.live.extend(picture.map(|(size, bytes)| (input, (Sums::of(size, bytes), count))));
    }

    /// Gives it the latest channels from the network, or says that none come, so that the layers below show.
    pub fn set_channels(&mut self, input: Incoming, channels: Option<Vec<u8>>) {
        self.world.channels.remove(&input);
        self.world.channels.extend(channels.map(|channels| (input, channels)));
    }

    /// Sets the time of day that effects see.
    pub fn set_clock(&mut self, clock: Clock) {
        self.world.clock = clock;
    }

    /// Presses a trigger button of a layer of the current scene.
    pub fn trigger(&mut self, layer: usize, name: &str) {
        self.world.refill();
        if let Some(layer) = self.scene.layers.get_mut(layer) {
            layer.control(name, &[]);
            (layer.exact, layer.shown) = (false, None);
        }
    }

    /// Starts a layer's effect again, even if it was stopped.
    pub fn restart(&mut self, layer: usize) {
        if let Some(layer) = self.scene.layers.get_mut(layer) {
            layer.restart();
            layer.exact = false;
        }
    }

    /// Where the picture of a layer of the current scene is, if it has one.
    pub fn framing(&self, layer: usize) -> Option<Framing> {
        self.scene.layers.get(layer).and_then(|playing| playing.media.framing(&playing.layer, &self.world))
    }

    pub(crate) fn gains(&self) -> &[f32] {
        &self.gains
    }

    pub(crate) fn render(&mut self, passed: Nanos, pixels: &mut [Pixel]) {
        let mut left = self.due(passed);
        while let Some(stride) = self.stride(left).filter(|_| !self.world.is_late()) {
            self.pass(stride);
            self.compose(None);
            left = left - stride;
        }
        self.pass(left);
        self.compose(Some(pixels));
        self.world.wants_exact &= self.is_paused || self.is_approximate();
    }

    fn compose(&mut self, mut pixels: Option<&mut [Pixel]>) {
        self.world.refill();
        let Some(scene) = self.show.scenes.get(self.scene.place.index) else { return };
        let share = self.elapsed().seconds() as f32 / scene.transition_seconds();
        self.leaving.take_if(|_| !(0.0..1.0).contains(&share));
        let (old_time, strips) = (self.leaving.as_ref().map(|old| old.time(self)), self.rig.strips());
        let request = self.scene.draw(self.time, &self.world, &mut self.checkpoints, pixels.as_deref_mut());
        self.gains = self.scene.gains(self.time, &self.world, strips);
        if let Some((old, time)) = self.leaving.as_mut().zip(old_time) {
            self.scratch.resize(self.rig.leds(), Pixel::BLACK);
            old.scene.draw(time, &self.world, &mut self.checkpoints, pixels.is_some().then_some(&mut self.scratch));
            pixels
                .into_iter()
                .for_each(|pixels| blend::transition(pixels, &self.scratch, scene.transition, share, &self.rig));
            let before = old.scene.gains(time, &self.world, strips);
            self.gains.iter_mut().zip(before).for_each(|(gain, before)| *gain = before + (*gain - before) * share);
        } else if let Some(scene) = request.filter(|_| !self.held && !self.on_timeline) {
            self.go_to(scene, true);
        }
    }
}
