//! One layer while it plays: its LEDs, its running effect or its clip, and what went wrong with it.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use glowbench_effects::{Effect, PixelMap, Program, Start, gallery};
use glowbench_project::media::{ACROSS, COLOUR, DOWN, LiveInput, SIZE};
use glowbench_project::palette;
use glowbench_project::scenes::{Layer, Source};
use glowbench_project::show::{Blend, TestPattern};
use glowbench_project::timeline::{GAIN, Motion, OPACITY, Signal, seconds_at, step_at};
use glowbench_protocol::Nanos;

use super::checkpoints::{Checkpoints, Script};
use super::inputs::Surroundings;
use super::media::Media;
use super::picture::Pose;
use super::rig::{Rig, Span};
use super::transport::time_of;
use super::{Problem, blend, patterns};
use crate::pixel::Pixel;

/// The code of a source that has any.
pub fn code_of(source: &Source) -> Option<&str> {
    match source {
        Source::Gallery(id) => gallery::find(id).map(|entry| entry.source),
        Source::Code { text, .. } => Some(text),
        _ => None,
    }
}

pub(crate) fn pattern_name(pattern: TestPattern) -> &'static str {
    match pattern {
        TestPattern::Solid(_) => "Solid test",
        TestPattern::Rainbow => "Rainbow test",
        TestPattern::Chase => "Chase test",
        TestPattern::Ruler => "Ruler test",
    }
}

pub(crate) fn or_untitled(name: &str) -> &str {
    if name.trim().is_empty() { "Untitled" } else { name }
}

/// What a source is called.
pub fn name_of(source: &Source) -> &str {
    match source {
        Source::Pattern(pattern) => pattern_name(*pattern),
        Source::Gallery(id) => gallery::find(id).map_or(id, |entry| entry.name()),
        Source::Code { name, .. } => or_untitled(name),
        Source::Text(text) => or_untitled(&text.words),
        Source::Live(LiveInput::Webcam) => "Webcam",
        Source::Live(LiveInput::Network(_)) => "Network input",
        Source::Live(_) => "Screen",
        _ => or_untitled(source.asset().map_or("", |(_, asset)| &asset.name)),
    }
}

/// Whether `new` is `old` with other code or another name. A copy of a gallery effect has its name at the end.
fn is_edit(old: &Source, new: &Source) -> bool {
    name_of(new).ends_with(name_of(old)) || code_of(old) == code_of(new)
}

/// Where a scene is in its show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub index: usize,
    /// Its first step.
    pub start: u64,
}

pub struct Playing {
    pub layer: Layer,
    pub strips: Vec<Span>,
    pub script: Arc<Script>,
    /// The last version of the code that compiled.
    pub program: Option<Program>,
    /// It starts with the first frame that needs it, and is gone once it has been stopped.
    pub effect: Option<Effect>,
    /// Why the layer's present code does not compile, or its clip does not play.
    pub mistake: Option<Problem>,
    /// Why `program` was stopped.
    pub stop: Option<Problem>,
    /// Whether that was only because other layers left it no time.
    pub crowded_out: bool,
    /// See [`replay`](super::replay).
    pub exact: bool,
    /// The step that an exact effect takes next.
    pub next: u64,
    /// The time of the effect's last frame, and the same for as long as that frame holds.
    pub last_time: Nanos,
    pub shown: Option<Nanos>,
    /// Where each of its moving controls was last put.
    pub moved: BTreeMap<String, Vec<f64>>,
    pub media: Media,
}

impl fmt::Debug for Playing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Playing").field("layer", &self.layer).finish_non_exhaustive()
    }
}

fn script(layer: &Layer, place: Place, listens: bool, rig: &Rig, world: &Surroundings) -> Arc<Script> {
    fn for_the_effect<T: Clone>(all: &BTreeMap<String, T>) -> BTreeMap<String, T> {
        all.iter()
            .filter(|(name, _)| *name != OPACITY && *name != GAIN)
            .map(|(name, it)| (name.clone(), it.clone()))
            .collect()
    }
    let motions = for_the_effect(&layer.motions);
    let listens = listens || motions.values().any(follows_sound);
    Arc::new(Script {
        source: layer.source.clone(),
        controls: for_the_effect(&layer.controls),
        motions,
        palette: layer.palette.clone(),
        map: if code_of(&layer.source).is_some() { rig.map(layer) } else { PixelMap::strip(0) },
        seed: rig.seed(layer),
        scene_start: place.start,
        first: place.start + step_at(layer.starts.into()),
        music: world.music.as_ref().filter(|_| listens).map(|music| music.key),
        playlist: (place.index as u8, world.scenes),
    })
}

pub fn follows_sound(motion: &Motion) -> bool {
    matches!(motion, Motion::Follows { signal: Signal::Sound(_), .. })
}

impl Playing {
    /// A scene's layers. Each takes over from an old one with its source, its own first, or else from its own.
    pub fn all(layers: &[Layer], place: Place, rig: &Rig, world: &Surroundings, old: Vec<Self>) -> Vec<Self> {
        let mut old: Vec<_> = old.into_iter().map(Some).collect();
        let mut take =
            |fits: &dyn Fn(&Layer) -> bool| old.iter_mut().find_map(|old| old.take_if(|old| fits(&old.layer)));
        let mut unchanged: Vec<_> =
            layers.iter().map(|layer| take(&|old| old.key == layer.key && old.source == layer.source)).collect();
        for (layer, unchanged) in layers.iter().zip(&mut unchanged).filter(|(_, unchanged)| unchanged.is_none()) {
            *unchanged = take(&|old| old.source == layer.source);
        }
        let playing = layers.iter().zip(unchanged).map(|(layer, unchanged)| {
            let mut before = unchanged.is_none().then(|| take(&|old| old.key == layer.key)).flatten();
            let mut playing = unchanged.unwrap_or_else(|| Self::compile(layer, world, &mut before));
            playing.update(layer, place, rig, world);
            before.inspect(|before| playing.carry_on_from(before, world));
            playing
        });
        playing.collect()
    }

    /// While code that is being edited does not compile, the version `before` keeps playing.
    fn compile(layer: &Layer, world: &Surroundings, before: &mut Option<Self>) -> Self {
        let fresh = Self {
            layer: layer.clone(),
            strips: Vec::new(),
            script: script(layer, Place::default(), false, &Rig::default(), world),
            program: None,
            effect: None,
            mistake: None,
            stop: None,
            crowded_out: false,
            exact: true,
            next: 0,
            last_time: Nanos::ZERO,
            shown: None,
            moved: BTreeMap::new(),
            media: Media::default(),
        };
        match (&layer.source, code_of(&layer.source).map(Program::compile)) {
            (_, Some(Ok(program))) => Self { program: Some(program), ..fresh },
            (_, Some(Err(error))) => {
                let is_draft = |before: &Self| is_edit(&before.layer.source, &layer.source);
                let before =
                    before.take_if(|before| before.program.is_some() && before.stop.is_none() && is_draft(before));
                Self { mistake: Some(Problem::new(&error, false)), ..before.unwrap_or(fresh) }
            }
            (Source::Gallery(id), None) => {
                let message =
                    format!("this release's gallery has no effect \"{id}\"; update Glowbench, or choose another");
                Self { mistake: Some(Problem { message, ..Problem::default() }), ..fresh }
            }
            (_, None) => fresh,
        }
    }

    fn update(&mut self, layer: &Layer, place: Place, rig: &Rig, world: &Surroundings) {
        let new = script(layer, place, self.listens(), rig, world);
        (self.layer, self.strips) = (layer.clone(), rig.spans(layer));
        if layer.source.is_pictorial() {
            self.media.update(rig.canvases(layer));
        }
        if new == self.script {
            return;
        }
        let old = std::mem::replace(&mut self.script, new.clone());
        // A control goes back to its default only by starting again, and an effect cannot learn that the sound has gone.
        let is_set = |name: &String| new.controls.contains_key(name) || new.motions.contains_key(name);
        let was_reset = old.seed != new.seed
            || !old.controls.keys().chain(old.motions.keys()).all(is_set)
            || old.music.is_some() && new.music.is_none();
        let fits = new.map == old.map || self.effect.as_mut().is_some_and(|effect| effect.move_pixels(&new.map));
        if was_reset || !fits || self.stop.is_some() && (&old.controls, &old.motions) != (&new.controls, &new.motions) {
            self.restart();
        }
        for (name, values) in new.controls.iter().filter(|(name, _)| !new.motions.contains_key(*name)) {
            if self.moved.remove(name).is_some() || old.controls.get(name) != Some(values) {
                self.control(name, values);
            }
        }
        if let Some(effect) = &mut self.effect {
            effect.set_palette(&palette::for_effect(&layer.palette));
            (self.exact, self.shown) = (false, None);
        }
    }

    /// If an edit changed only numbers, goes on from where the code before it had got to.
    fn carry_on_from(&mut self, before: &Self, world: &Surroundings) {
        let is_like = |old: &&Effect| self.program.as_ref().is_some_and(|new| new.is_like(old.program()));
        let is_same_layer = (&before.script.controls, before.script.seed) == (&self.script.controls, self.script.seed);
        if let Some(old) = before.effect.as_ref().filter(is_like).filter(|_| is_same_layer) {
            self.start(world, Some(old));
            (self.exact, self.last_time) = (false, before.last_time);
        }
    }

    pub fn restart(&mut self) {
        (self.effect, self.stop, self.crowded_out, self.exact, self.shown) = (None, None, false, true, None);
    }

    fn halt(&mut self, error: &glowbench_effects::Error) {
        (self.effect, self.stop, self.crowded_out) = (None, Some(Problem::new(error, true)), error.is_crowded_out());
    }

    /// Whether its code reads the sound.
    pub fn listens(&self) -> bool {
        self.program.as_ref().is_some_and(Program::uses_sound)
    }

    /// Runs some of the effect's code. An error stops the effect.
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Effect) -> Result<T, glowbench_effects::Error>) -> Option<T> {
        let result = run(self.effect.as_mut()?);
        result.map_err(|error| self.halt(&error)).ok()
    }

    pub fn control(&mut self, name: &str, values: &[f64]) {
        self.attempt(|effect| effect.control(name, values));
    }

    /// Starts the effect if it has yet to start.
    pub fn wake(&mut self, world: &Surroundings) {
        self.start(world, None);
    }

    fn start(&mut self, world: &Surroundings, old: Option<&Effect>) {
        let (None, None, Some(program)) = (&self.effect, &self.stop, self.program.clone()) else { return };
        let mut start = Start::default();
        (start.seed, start.keeps_going, start.allowance) = (self.script.seed, true, Some(world.allowance.clone()));
        match Effect::start(&program, &self.script.map, start) {
            Ok(effect) => {
                let effect = self.effect.insert(effect);
                old.into_iter().for_each(|old| _ = effect.carry_on_from(old));
                effect.set_palette(&palette::for_effect(&self.layer.palette));
            }
            Err(error) => self.halt(&error),
        }
        (self.next, self.moved) = (self.script.first, BTreeMap::new());
        for control in program.controls() {
            if let Some(values) = self.layer.controls.get(&control.name).cloned() {
                self.control(&control.name, &values);
            }
        }
    }

    /// The step after its last, if it ends before its scene does.
    pub fn end(&self) -> Option<u64> {
        self.layer.ends.map(|ends| self.script.scene_start + step_at(ends.into()))
    }

    pub fn is_on(&self, time: Nanos) -> bool {
        let has_ended = self.end().is_some_and(|end| time >= time_of(end));
        !self.layer.hidden && !self.strips.is_empty() && time >= time_of(self.script.first) && !has_ended
    }

    /// Where a control stands, if the user has set it or something moves it.
    pub fn values(&self, name: &str, time: Nanos, world: &Surroundings) -> Option<Vec<f64>> {
        let seconds = time.seconds() - seconds_at(self.script.scene_start);
        let moved = |motion: &Motion| motion.values(name, seconds, |signal| world.level(signal, time, seconds));
        self.layer.motions.get(name).and_then(moved).or_else(|| self.layer.controls.get(name).cloned())
    }

    pub fn value(&self, name: &str, time: Nanos, world: &Surroundings) -> Option<f64> {
        self.values(name, time, world)?.first().copied()
    }

    /// Draws over `pixels`. With none, an effect only keeps up. Returns the scene that it asked for, if any.
    pub fn draw(
        &mut self,
        time: Nanos,
        world: &Surroundings,
        checkpoints: &mut Checkpoints,
        pixels: Option<&mut [Pixel]>,
    ) -> Option<usize> {
        if !self.is_on(time) {
            return None;
        }
        if self.program.is_some() {
            self.run_to(time, pixels.is_some(), world, checkpoints);
        }
        if let Some(pixels) = pixels {
            self.mix(time, world, pixels);
        }
        self.effect.as_mut()?.take_playlist_request()
    }

    fn mix(&mut self, time: Nanos, world: &Surroundings, pixels: &mut [Pixel]) {
        let opacity = self.value(OPACITY, time, world).map_or(self.layer.opacity, |share| share.clamp(0.0, 1.0) as f32);
        let blend = self.layer.blend;
        match (&self.layer.source, &self.effect) {
            (Source::Pattern(pattern), _) => {
                for (number, Span { leds: strip, .. }) in self.strips.iter().enumerate() {
                    let colors = patterns::colors(*pattern, world.now(time), number, strip.len());
                    blend::onto(&mut pixels[strip.clone()], colors.map(Pixel::from), blend, opacity);
                }
            }
            (_, Some(effect)) => {
                let mut colors = effect.last_frame().map(Pixel);
                for Span { leds, has_white, .. } in &self.strips {
                    let own = colors.by_ref().take(leds.len());
                    let own = own.map(|pixel| if *has_white { pixel } else { pixel.without_white() });
                    blend::onto(&mut pixels[leds.clone()], own, blend, opacity);
                }
            }
            (Source::Gallery(_) | Source::Code { .. }, None) => {}
            _ => self.mix_media(time, opacity, world, pixels),
        }
    }

    fn mix_media(&mut self, time: Nanos, opacity: f32, world: &Surroundings, pixels: &mut [Pixel]) {
        let skipped = time_of(step_at((-self.layer.starts).into()));
        let (since, value) = (time - time_of(self.script.first) + skipped, |name| self.value(name, time, world));
        let (scroll, is_mask) =
            if let Source::Text(text) = &self.layer.source { (text.scroll, text.mask) } else { (0.0, false) };
        let pose = Pose {
            offset: [ACROSS, DOWN].map(|name| value(name).unwrap_or(0.0)),
            size: value(SIZE).unwrap_or(1.0),
            tint: self.values(COLOUR, time, world).and_then(|light| light.try_into().ok()).unwrap_or([1.0; 3]),
            scrolled: since.seconds() * f64::from(scroll),
        };
        let shown = self.media.show(&self.layer, &self.strips, since, pose, world);
        self.mistake = shown.err().map(|message| Problem { message, ..Problem::default() });
        let leds = self.strips.iter().flat_map(|strip| strip.leds.clone());
        for (led, &(color, cover)) in leds.zip(&self.media.leds) {
            let (color, blend, share) =
                if is_mask { (Pixel::BLACK, Blend::Normal, 1.0 - cover) } else { (color, self.layer.blend, cover) };
            blend::one(&mut pixels[led], color, blend, opacity * share);
        }
    }
}
