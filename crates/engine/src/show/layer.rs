//! One layer while it plays: its LEDs, its running effect, and what went wrong with it.

use std::fmt;
use std::ops::Range;

use glowbench_effects::{Allowance, Effect, Fit, PixelMap, Program, gallery};
use glowbench_project::scenes::Layer;
use glowbench_project::show::{Mapping, Source, TestPattern};
use glowbench_project::{Bounds, Design, Layout, Point, StripKey, has_depth, palette};

use super::{Problem, Surroundings, blend, patterns};
use crate::pixel::Pixel;

/// A strip's LEDs in the rig.
#[derive(Clone, Debug)]
struct Span {
    leds: Range<usize>,
    /// Whether they can show white of their own.
    has_white: bool,
}

/// What layers need to know of a strip.
#[derive(Debug)]
struct Placed {
    key: StripKey,
    group: String,
    span: Span,
    is_line: bool,
    points: Vec<Point>,
}

#[derive(Debug, Default)]
pub struct Rig(Vec<Placed>);

impl Rig {
    pub fn of(design: &Design, rgb_only: bool) -> Self {
        let strips = design.spans().map(|(strip, leds)| Placed {
            key: strip.key,
            group: strip.group.clone(),
            span: Span { leds, has_white: strip.has_white() && !rgb_only },
            is_line: strip.layout == Layout::Line,
            points: design.positions_of(strip),
        });
        Self(strips.collect())
    }

    pub fn leds(&self) -> usize {
        self.0.last().map_or(0, |strip| strip.span.leds.end)
    }

    pub fn has_same_leds(&self, other: &Self) -> bool {
        self.0.iter().map(|strip| &strip.span.leds).eq(other.0.iter().map(|strip| &strip.span.leds))
    }

    /// A layer's LEDs, strip by strip, and their map. One straight strip has no map, as on a controller.
    fn cover(&self, layer: &Layer) -> (Vec<Span>, PixelMap) {
        let covers = |strip: &&Placed| layer.draws_on(strip.key, &strip.group);
        let strips: Vec<_> = self.0.iter().filter(covers).collect();
        let mut points: Vec<_> = strips.iter().flat_map(|strip| &strip.points).copied().collect();
        let solid = has_depth(&points);
        let map = match layer.mapping {
            Mapping::Wire => PixelMap::strip(points.len()),
            _ if matches!(strips[..], [Placed { is_line: true, .. }]) => PixelMap::strip(points.len()),
            Mapping::Fill => PixelMap::new(&points, solid, Fit::Fill),
            Mapping::Contain => PixelMap::new(&points, solid, Fit::Contain),
            Mapping::EachStrip => {
                points = strips.iter().flat_map(|strip| in_unit_cube(&strip.points)).collect();
                PixelMap::new(&points, solid, Fit::Fill)
            }
        };
        (strips.iter().map(|strip| strip.span.clone()).collect(), map)
    }
}

fn in_unit_cube(points: &[Point]) -> impl Iterator<Item = Point> {
    let (centre, size) = Bounds::of(points).map(|bounds| (bounds.centre(), bounds.size())).unwrap_or_default();
    // An axis less than a hundredth of a millimetre long is flat.
    let unit = move |value: f32, axis: usize| if size[axis] < 0.01 { 0.0 } else { (value - centre[axis]) / size[axis] };
    points.iter().map(move |point| [0, 1, 2].map(|axis| unit(point[axis], axis)))
}

/// The code of a source that has any.
pub fn code(source: &Source) -> Option<&str> {
    match source {
        Source::Pattern(_) => None,
        Source::Gallery(id) => gallery::find(id).map(|entry| entry.source),
        Source::Code { text, .. } => Some(text),
    }
}

/// What a source is called.
pub fn title(source: &Source) -> &str {
    match source {
        Source::Pattern(TestPattern::Solid(_)) => "Solid test",
        Source::Pattern(TestPattern::Rainbow) => "Rainbow test",
        Source::Pattern(TestPattern::Chase) => "Chase test",
        Source::Pattern(TestPattern::Ruler) => "Ruler test",
        Source::Gallery(id) => gallery::find(id).map_or(id, |entry| entry.name()),
        Source::Code { name, .. } if name.trim().is_empty() => "Untitled",
        Source::Code { name, .. } => name,
    }
}

/// Whether `new` is `old` with other code or another name. A copy of a gallery effect has its name at the end.
fn is_edit(old: &Source, new: &Source) -> bool {
    title(new).ends_with(title(old)) || code(old) == code(new)
}

pub struct Playing {
    pub layer: Layer,
    strips: Vec<Span>,
    map: PixelMap,
    /// The last version of the code that compiled.
    pub program: Option<Program>,
    /// It starts with the first frame that needs it, and is gone once it has been stopped.
    pub effect: Option<Effect>,
    /// Why the layer's present code does not compile.
    pub mistake: Option<Problem>,
    /// Why `program` was stopped.
    pub stop: Option<Problem>,
    /// Whether that was only because other layers left it no time.
    pub crowded_out: bool,
    allowance: Allowance,
}

impl fmt::Debug for Playing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Playing").field("layer", &self.layer).finish_non_exhaustive()
    }
}

impl Playing {
    /// A scene's layers. Each takes over from an old one with its source, its own first, or else from its own.
    pub fn all(layers: &[Layer], rig: &Rig, allowance: &Allowance, old: Vec<Self>) -> Vec<Self> {
        let mut old: Vec<_> = old.into_iter().map(Some).collect();
        let mut take =
            |fits: &dyn Fn(&Layer) -> bool| old.iter_mut().find_map(|old| old.take_if(|old| fits(&old.layer)));
        let mut unchanged: Vec<_> =
            layers.iter().map(|layer| take(&|old| old.key == layer.key && old.source == layer.source)).collect();
        for (layer, unchanged) in layers.iter().zip(&mut unchanged).filter(|(_, unchanged)| unchanged.is_none()) {
            *unchanged = take(&|old| old.source == layer.source);
        }
        let playing = layers.iter().zip(unchanged).map(|(layer, unchanged)| {
            let (strips, map) = rig.cover(layer);
            let mut playing =
                unchanged.unwrap_or_else(|| Self::compile(layer, allowance, take(&|old| old.key == layer.key)));
            playing.update(layer, strips, map);
            playing
        });
        playing.collect()
    }

    /// While code that is being edited does not compile, the version `before` keeps playing.
    fn compile(layer: &Layer, allowance: &Allowance, before: Option<Self>) -> Self {
        let (layer, strips, map) = (layer.clone(), Vec::new(), PixelMap::strip(0));
        let fresh = Self {
            layer,
            strips,
            map,
            program: None,
            effect: None,
            mistake: None,
            stop: None,
            crowded_out: false,
            allowance: allowance.clone(),
        };
        match (&fresh.layer.source, code(&fresh.layer.source).map(Program::compile)) {
            (_, Some(Ok(program))) => Self { program: Some(program), ..fresh },
            (_, Some(Err(error))) => {
                let is_draft = |before: &Self| is_edit(&before.layer.source, &fresh.layer.source);
                let before =
                    before.filter(|before| before.program.is_some() && before.stop.is_none() && is_draft(before));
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

    fn update(&mut self, layer: &Layer, strips: Vec<Span>, map: PixelMap) {
        let before = std::mem::replace(&mut self.layer, layer.clone());
        // A control goes back to its default only by starting again.
        let was_reset = before.controls.keys().any(|name| !layer.controls.contains_key(name));
        let fits = map == self.map || self.effect.as_mut().is_some_and(|effect| effect.move_pixels(&map));
        if was_reset || !fits || self.stop.is_some() && before.controls != layer.controls {
            self.restart();
        }
        (self.strips, self.map) = (strips, map);
        for (name, values) in layer.controls.iter().filter(|(name, values)| before.controls.get(*name) != Some(values))
        {
            self.control(name, values);
        }
        if let Some(effect) = &mut self.effect {
            effect.set_palette(&palette::for_effect(&layer.palette));
        }
    }

    pub fn restart(&mut self) {
        (self.effect, self.stop, self.crowded_out) = (None, None, false);
    }

    fn halt(&mut self, error: &glowbench_effects::Error) {
        (self.effect, self.stop, self.crowded_out) = (None, Some(Problem::new(error, true)), error.is_crowded_out());
    }

    pub fn restart_if_listening(&mut self) {
        self.effect.take_if(|effect| effect.program().uses_sound());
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
    pub fn wake(&mut self) {
        let (None, None, Some(program)) = (&self.effect, &self.stop, self.program.clone()) else { return };
        match Effect::sharing(&program, &self.map, &self.allowance) {
            Ok(effect) => self.effect.insert(effect).set_palette(&palette::for_effect(&self.layer.palette)),
            Err(error) => self.halt(&error),
        }
        for control in program.controls() {
            if let Some(values) = self.layer.controls.get(&control.name).cloned() {
                self.control(&control.name, &values);
            }
        }
    }

    /// Draws over `pixels`. Returns the scene that the effect asked for, if any.
    pub(super) fn draw(&mut self, world: &Surroundings, pixels: &mut [Pixel]) -> Option<usize> {
        let Layer { blend, opacity, hidden, .. } = self.layer;
        if hidden || self.strips.is_empty() {
            return None;
        }
        if let Source::Pattern(pattern) = self.layer.source {
            for (number, Span { leds: strip, .. }) in self.strips.iter().enumerate() {
                let colors = patterns::colors(pattern, world.time, number, strip.len());
                blend::onto(&mut pixels[strip.clone()], colors.map(Pixel::from), blend, opacity);
            }
            return None;
        }
        self.wake();
        let strips = self.strips.clone();
        let request = self.attempt(|effect| {
            effect.set_clock(world.clock);
            effect.set_playlist(world.playlist.0, world.playlist.1);
            if let Some(sound) = &world.sound {
                effect.set_sound(sound);
            }
            let mut colors = effect.render_deep(world.time.0 as f64 / 1e6)?.map(Pixel);
            for Span { leds, has_white } in strips {
                let own =
                    colors.by_ref().take(leds.len()).map(|pixel| if has_white { pixel } else { pixel.without_white() });
                blend::onto(&mut pixels[leds], own, blend, opacity);
            }
            drop(colors);
            Ok(effect.take_playlist_request())
        });
        request.flatten()
    }
}
