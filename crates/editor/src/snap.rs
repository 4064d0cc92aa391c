//! Snapping: to the edges, middles and corners of other strips, and else to the grid.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_4;

use glowbench_project::{Design, StripKey};
use kurbo::{Axis, Point, Rect, Vec2};

use crate::{Outline, extent};

/// The upright and the level lines that things snap to.
#[derive(Clone, Debug, Default)]
pub struct Guides([Vec<f64>; 2]);

/// What snapping does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pull {
    /// How far it moves what is snapped.
    pub by: Vec2,
    /// The upright and the level guide that it is then on.
    pub lines: [Option<f64>; 2],
}

const AXES: [Axis; 2] = [Axis::Horizontal, Axis::Vertical];

fn marks(rect: Rect, axis: Axis) -> [f64; 3] {
    let (from, to) = rect.get_coords(axis);
    [from, from.midpoint(to), to]
}

impl Guides {
    /// Those of every strip but these.
    pub fn of(design: &Design, except: &[StripKey]) -> Self {
        let (except, mut guides) = (BTreeSet::from_iter(except), Self::default());
        for strip in design.strips().filter(|strip| !except.contains(&strip.key)) {
            let rect = extent(strip, &design.positions_of(strip));
            guides.0.iter_mut().zip(AXES).for_each(|(lines, axis)| lines.extend(marks(rect, axis)));
            let drawn = design.outline(strip.key).and_then(|_| Outline::of(design, strip)).unwrap_or_default();
            drawn.0.iter().filter(|corner| !corner.is_curved()).for_each(|corner| guides.add(corner.at));
        }
        guides
    }

    /// Adds the two lines through a point.
    pub fn add(&mut self, point: Point) {
        self.0.iter_mut().zip([point.x, point.y]).for_each(|(lines, line)| lines.push(line));
    }

    /// Pulls an edge or the middle of a box onto a guide within `reach`, and else its top left onto a grid of this step.
    pub fn pull(&self, rect: Rect, reach: f64, grid: Option<f64>) -> Pull {
        let [(x, upright), (y, level)] = [0, 1].map(|axis| {
            let marks = marks(rect, AXES[axis]);
            let near = self.0[axis].iter().flat_map(|line| marks.map(|mark| (line - mark, Some(*line))));
            let nearest = near.filter(|(by, _)| by.abs() <= reach).min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
            nearest.unwrap_or((grid.map_or(0.0, |step| (marks[0] / step).round() * step - marks[0]), None))
        });
        Pull { by: Vec2::new(x, y), lines: [upright, level] }
    }
}

/// The point nearest to `to` that lies at a multiple of 45° from `from`.
pub fn in_eighths(from: Point, to: Point) -> Point {
    let angle = ((to - from).atan2() / FRAC_PI_4).round() * FRAC_PI_4;
    // Whole numbers, so that a level line is exactly level.
    let way = Vec2::from_angle(angle).round();
    from + way * (way.dot(to - from) / way.hypot2())
}
