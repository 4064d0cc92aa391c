//! From many points to a few corners and the curves between them.

use std::f64::consts::PI;

use glowbench_project::limits::MAX_BENDS;
use kurbo::{Line, ParamCurveNearest, Point, Vec2};

use crate::Outline;

/// A turn of more than this is a corner that was meant.
const SHARP_RADIANS: f64 = PI / 3.2;
/// A piece this many times as long as its neighbour was meant to be straight.
const STRAIGHT_RATIO: f64 = 4.0;

impl Outline {
    /// The line that a hand meant, which drew these points and shook by up to `tolerance`.
    pub fn smoothed(points: &[Point], tolerance: f64) -> Self {
        // This bounds the work, which at worst grows with the square of the points.
        let step = points.len().div_ceil(MAX_BENDS - 1).max(1);
        let points: Vec<_> = points.iter().step_by(step).chain(points.last()).copied().collect();
        let sharp = Self::through(significant(&points, tolerance));
        let mut outline = sharp.clone();
        for (index, three) in sharp.0.windows(3).enumerate() {
            let (arriving, leaving) = (three[1].at - three[0].at, three[2].at - three[1].at);
            let Some(mut rounded) = sharp.rounded(index + 1) else { continue };
            if arriving.cross(leaving).atan2(arriving.dot(leaving)).abs() < SHARP_RADIANS {
                let longest = STRAIGHT_RATIO * rounded.before.hypot().min(rounded.after.hypot());
                for handle in [&mut rounded.before, &mut rounded.after] {
                    *handle = if handle.hypot() > longest { Vec2::ZERO } else { *handle };
                }
                outline.0[index + 1] = rounded;
            }
        }
        outline
    }
}

/// The point of a stretch that is furthest from the line between its ends, if that is further than `tolerance`.
fn stray(points: &[Point], from: usize, to: usize, tolerance: f64) -> Option<usize> {
    let chord = Line::new(points[from], points[to]);
    let distances = (from + 1..to).map(|index| (chord.nearest(points[index], 0.0).distance_sq, index));
    distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|furthest| furthest.0 > tolerance * tolerance).map(|it| it.1)
}

/// The points that Ramer, Douglas and Peucker's method keeps, less the near misses that it leaves beside a corner.
fn significant(points: &[Point], tolerance: f64) -> Vec<Point> {
    let (mut kept, mut waiting) = (vec![0], Vec::from_iter(points.len().checked_sub(1)));
    while let (Some(&from), Some(&to)) = (kept.last(), waiting.last()) {
        match stray(points, from, to, tolerance) {
            Some(index) => waiting.push(index),
            None => {
                if matches!(kept[..], [.., before, _] if stray(points, before, to, 1.5 * tolerance).is_none()) {
                    kept.pop();
                }
                kept.extend(waiting.pop());
            }
        }
    }
    kept.into_iter().filter_map(|index| points.get(index).copied()).collect()
}
