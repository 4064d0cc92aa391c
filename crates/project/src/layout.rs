//! Where a strip's LEDs are. Lengths are millimetres: x runs right, y down and z away from the viewer.

use std::f32::consts::TAU;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A place on the stage.
pub type Point = [f32; 3];

/// A corner of the line that a strip was drawn along: where it is from the strip's origin, before the strip is turned, and
/// from there the Bézier handles before and after it. A sharp corner's handles are zero.
pub type Bend = [[f32; 2]; 3];

/// Where a strip is, and how big.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Placement {
    /// Its origin, which for a generated shape is its centre.
    pub at: Point,
    /// Its clockwise turn about that origin.
    pub degrees: f32,
    /// The distance from one LED to the next.
    pub pitch_mm: f32,
}

impl Default for Placement {
    /// 60 LEDs to the metre.
    fn default() -> Self {
        Self { at: [0.0; 3], degrees: 0.0, pitch_mm: 16.7 }
    }
}

/// A corner of a matrix, seen from the front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Corner {
    #[default]
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
}

/// A strip's shape.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layout {
    /// Left to right.
    #[default]
    Line,
    /// Clockwise from the top.
    Ring,
    /// A PC fan: a ring around the hub, then a ring around the frame.
    Fan {
        /// How many LEDs are on the hub.
        hub: u32,
    },
    /// A grid. Its height follows from the number of LEDs.
    Matrix {
        /// The number of columns.
        width: u32,
        /// Where the first LED is.
        start: Corner,
        /// Whether the wire runs along the columns instead of the rows.
        vertical: bool,
        /// Whether it turns back at each end instead of starting over.
        serpentine: bool,
    },
    /// The smallest solid cube that holds the LEDs, wired as a stack of serpentine planes.
    Cube,
    /// A spiral up a cone, as on a tree.
    Cone {
        /// How often it goes round.
        turns: f32,
    },
    /// Evenly along a drawn line.
    Path {
        /// Its corners, from the strip's origin, in units of the pitch.
        points: Arc<[Point]>,
    },
    /// An imported map. LEDs beyond its end go in a row below it.
    Points {
        /// Each LED, from the strip's origin, in units of the pitch.
        points: Arc<[Point]>,
    },
}

impl Layout {
    /// A matrix as most are sold: serpentine rows from the top left.
    pub fn matrix(width: u32) -> Self {
        Self::Matrix { width, start: Corner::TopLeft, vertical: false, serpentine: true }
    }

    /// Where each of `leds` LEDs is.
    pub fn positions(&self, leds: u32, place: Placement) -> Vec<Point> {
        let (sin, cos) = place.degrees.to_radians().sin_cos();
        let mut points = self.in_pitches(leds);
        for point in &mut points {
            let [x, y, z] = point.map(|value| value * place.pitch_mm);
            *point = [place.at[0] + x * cos - y * sin, place.at[1] + x * sin + y * cos, place.at[2] + z];
        }
        points
    }

    /// The radius of a fan's outer ring, in pitches. A fan with only hub LEDs has the frame that would fit round them.
    pub fn fan_radius(hub: u32, leds: u32) -> f32 {
        let hub = hub.min(leds);
        ring_radius(leds - hub).max(2.2 * ring_radius(hub))
    }

    fn in_pitches(&self, leds: u32) -> Vec<Point> {
        let centred = |index: u32, count: u32| index as f32 - (count - 1) as f32 / 2.0;
        match *self {
            Self::Line => (0..leds).map(|led| [centred(led, leds), 0.0, 0.0]).collect(),
            Self::Ring => ring(leds, ring_radius(leds)).collect(),
            Self::Fan { hub } => {
                let (hub, radius) = (hub.min(leds), Self::fan_radius(hub, leds));
                ring(hub, radius / 2.2).chain(ring(leds - hub, radius)).collect()
            }
            Self::Matrix { width, start, vertical, serpentine } => {
                let width = width.clamp(1, leds.max(1));
                let height = leds.div_ceil(width);
                let flip_x = if matches!(start, Corner::TopRight | Corner::BottomRight) { -1.0 } else { 1.0 };
                let flip_y = if matches!(start, Corner::BottomLeft | Corner::BottomRight) { -1.0 } else { 1.0 };
                let cell = |led| {
                    let (along, across) = fold(led, if vertical { height } else { width }, serpentine);
                    let (x, y) = if vertical { (across, along) } else { (along, across) };
                    [flip_x * centred(x, width), flip_y * centred(y, height), 0.0]
                };
                (0..leds).map(cell).collect()
            }
            Self::Cube => {
                let side = (1..).find(|side| side * side * side >= leds).unwrap_or(1);
                let cell = |led| {
                    let (x, row) = fold(led, side, true);
                    let (y, z) = fold(row, side, true);
                    [x, y, z].map(|index| centred(index, side))
                };
                (0..leds).map(cell).collect()
            }
            Self::Cone { turns } => {
                // The spiral's length is π × radius × turns, and equal steps along it shrink the radius as a square root.
                let radius = 2.0 * leds as f32 / (TAU * turns);
                let spot = |led: u32| {
                    let left = (1.0 - led as f32 / leds as f32).sqrt();
                    let (sin, cos) = (TAU * turns * (1.0 - left)).sin_cos();
                    [radius * left * sin, 2.6 * radius * (left - 0.5), -radius * left * cos]
                };
                (0..leds).map(spot).collect()
            }
            Self::Path { ref points } => along(points, leds),
            Self::Points { ref points } => {
                let [x, y] = Bounds::of(points).map_or([0.0; 2], |bounds| [bounds.min[0], bounds.max[1] + 2.0]);
                points.iter().copied().chain((0..).map(|led| [x + led as f32, y, 0.0])).take(leds as usize).collect()
            }
        }
    }

    /// A path through these stage points, with the placement that puts `leds` LEDs evenly on it.
    pub fn path_through(corners: &[Point], leds: u32) -> (Self, Placement) {
        let at = Bounds::of(corners).map_or([0.0; 3], Bounds::centre);
        let pitch_mm = (Self::length(corners) / leds.saturating_sub(1).max(1) as f32).clamp(0.5, 10_000.0);
        let points = corners.iter().map(|corner| [0, 1, 2].map(|axis| (corner[axis] - at[axis]) / pitch_mm)).collect();
        (Self::Path { points }, Placement { at, degrees: 0.0, pitch_mm })
    }

    /// The length of a line through these points.
    pub fn length(corners: &[Point]) -> f32 {
        corners.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
    }
}

fn ring_radius(leds: u32) -> f32 {
    if leds < 2 { 0.0 } else { 0.5 / (TAU / 2.0 / leds as f32).sin() }
}

fn ring(leds: u32, radius: f32) -> impl Iterator<Item = Point> {
    (0..leds)
        .map(move |led| (TAU * led as f32 / leds as f32).sin_cos())
        .map(move |(sin, cos)| [radius * sin, -radius * cos, 0.0])
}

/// The place along its run, and the number of the run.
fn fold(index: u32, run: u32, serpentine: bool) -> (u32, u32) {
    let (along, across) = (index % run, index / run);
    (if serpentine && across % 2 == 1 { run - 1 - along } else { along }, across)
}

fn distance(a: Point, b: Point) -> f32 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f32>().sqrt()
}

fn along(corners: &[Point], leds: u32) -> Vec<Point> {
    let step = Layout::length(corners) / leds.saturating_sub(1).max(1) as f32;
    let (mut rest, mut walked) = (corners, 0.0);
    let spot = |led: u32| {
        let wanted = step * led as f32;
        while rest.len() > 2 && walked + distance(rest[0], rest[1]) < wanted {
            walked += distance(rest[0], rest[1]);
            rest = &rest[1..];
        }
        let [from, to, ..] = *rest else { return rest.first().copied().unwrap_or_default() };
        let share = ((wanted - walked) / distance(from, to).max(f32::MIN_POSITIVE)).min(1.0);
        [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
    };
    (0..leds).map(spot).collect()
}

/// The box around some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least of each coordinate.
    pub min: Point,
    /// The greatest.
    pub max: Point,
}

impl Bounds {
    /// `None` for no points.
    pub fn of(points: &[Point]) -> Option<Self> {
        let (mut min, mut max) = ([f32::INFINITY; 3], [f32::NEG_INFINITY; 3]);
        // In WebAssembly `f32::min` is a call, and far slower.
        for point in points {
            for axis in 0..3 {
                min[axis] = if point[axis] < min[axis] { point[axis] } else { min[axis] };
                max[axis] = if point[axis] > max[axis] { point[axis] } else { max[axis] };
            }
        }
        (!points.is_empty()).then_some(Self { min, max })
    }

    /// Its middle.
    pub fn centre(self) -> Point {
        [0, 1, 2].map(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    /// Its width, height and depth.
    pub fn size(self) -> Point {
        [0, 1, 2].map(|axis| self.max[axis] - self.min[axis])
    }
}

/// Whether the points lie at more than one depth.
pub fn has_depth(points: &[Point]) -> bool {
    points.iter().any(|point| point[2] != points[0][2])
}
