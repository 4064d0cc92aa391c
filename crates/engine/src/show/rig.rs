//! What layers need to know of the rig.

use std::ops::Range;

use glowbench_effects::{Fit, PixelMap};
use glowbench_project::scenes::Layer;
use glowbench_project::show::Mapping;
use glowbench_project::{Bounds, Design, Layout, Point, StripKey, has_depth};

use super::canvas::Canvas;

/// A strip's LEDs in the rig.
#[derive(Clone, Debug)]
pub struct Span {
    /// The strip's place among the rig's.
    pub strip: usize,
    pub leds: Range<usize>,
    /// Whether they can show white of their own.
    pub has_white: bool,
    /// How many each has in a sequence.
    pub channels: usize,
}

#[derive(Debug)]
struct Placed {
    key: StripKey,
    group: String,
    span: Span,
    is_line: bool,
    points: Vec<Point>,
}

#[derive(Debug, Default)]
pub struct Rig {
    placed: Vec<Placed>,
    seed: u64,
}

impl Rig {
    pub fn of(design: &Design, rgb_only: bool) -> Self {
        let strips = design.spans().enumerate().map(|(index, (strip, leds))| Placed {
            key: strip.key,
            group: strip.group.clone(),
            span: Span {
                strip: index,
                leds,
                has_white: strip.has_white() && !rgb_only,
                channels: strip.part.order.bytes(),
            },
            is_line: strip.layout == Layout::Line,
            points: design.positions_of(strip),
        });
        Self { placed: strips.collect(), seed: design.seed }
    }

    pub fn strips(&self) -> usize {
        self.placed.len()
    }

    pub fn leds(&self) -> usize {
        self.placed.last().map_or(0, |strip| strip.span.leds.end)
    }

    pub fn has_same_leds(&self, other: &Self) -> bool {
        self.placed.iter().map(|strip| &strip.span.leds).eq(other.placed.iter().map(|strip| &strip.span.leds))
    }

    fn under<'a>(&'a self, layer: &'a Layer) -> impl Iterator<Item = &'a Placed> {
        self.placed.iter().filter(|strip| layer.draws_on(strip.key, &strip.group))
    }

    /// The seed of a layer's effect.
    pub fn seed(&self, layer: &Layer) -> u32 {
        let mixed =
            self.seed ^ (u64::from(layer.key.0) << 32 | u64::from(layer.seed)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed ^ mixed >> 32) as u32
    }

    /// The place of an LED of the rig among a layer's.
    pub fn place_in(&self, layer: &Layer, key: StripKey, led: usize) -> Option<usize> {
        self.under(layer).find(|strip| strip.key == key && led < strip.points.len())?;
        Some(
            self.under(layer).take_while(|strip| strip.key != key).map(|strip| strip.points.len()).sum::<usize>() + led,
        )
    }

    /// A layer's LEDs, strip by strip.
    pub fn spans(&self, layer: &Layer) -> Vec<Span> {
        self.under(layer).map(|strip| strip.span.clone()).collect()
    }

    /// Their map, for an effect. One straight strip has none, as on a controller.
    pub fn map(&self, layer: &Layer) -> PixelMap {
        let strips: Vec<_> = self.under(layer).collect();
        let mut points: Vec<_> = strips.iter().flat_map(|strip| &strip.points).copied().collect();
        let solid = has_depth(&points);
        match layer.mapping {
            Mapping::Wire => PixelMap::strip(points.len()),
            _ if matches!(strips[..], [Placed { is_line: true, .. }]) => PixelMap::strip(points.len()),
            Mapping::Fill => PixelMap::new(&points, solid, Fit::Fill),
            Mapping::Contain => PixelMap::new(&points, solid, Fit::Contain),
            Mapping::EachStrip => {
                points = strips.iter().flat_map(|strip| in_unit_cube(&strip.points)).collect();
                PixelMap::new(&points, solid, Fit::Fill)
            }
        }
    }

    /// The same for a picture, which is shown once on each canvas.
    pub fn canvases(&self, layer: &Layer) -> Vec<Canvas> {
        let strips: Vec<_> = self.under(layer).map(|strip| &strip.points[..]).collect();
        match layer.mapping {
            _ if strips.is_empty() => Vec::new(),
            Mapping::Wire => vec![Canvas::row(strips.iter().map(|strip| strip.len()).sum())],
            Mapping::EachStrip => strips.chunks(1).map(Canvas::of).collect(),
            Mapping::Fill | Mapping::Contain => vec![Canvas::of(&strips)],
        }
    }

    /// How far each LED is from the left of the rig to its right, or from its top to its bottom if it has no width.
    pub fn sweep(&self) -> impl Iterator<Item = f32> {
        let points = || self.placed.iter().flat_map(|strip| &strip.points);
        let range = |axis: usize| {
            points().fold([f32::MAX, f32::MIN], |[low, high], at| [low.min(at[axis]), high.max(at[axis])])
        };
        let across = range(0);
        let (axis, [low, high]) = if across[1] - across[0] < FLAT_MM { (1, range(1)) } else { (0, across) };
        points().map(move |point| (point[axis] - low) / (high - low).max(FLAT_MM))
    }
}

/// An axis that is shorter than this has no length.
const FLAT_MM: f32 = 0.01;

fn in_unit_cube(points: &[Point]) -> impl Iterator<Item = Point> {
    let (centre, size) = Bounds::of(points).map(|bounds| (bounds.centre(), bounds.size())).unwrap_or_default();
    let unit =
        move |value: f32, axis: usize| if size[axis] < FLAT_MM { 0.0 } else { (value - centre[axis]) / size[axis] };
    points.iter().map(move |point| [0, 1, 2].map(|axis| unit(point[axis], axis)))
}
