//! What every kind of layout is read into, and how that becomes strips on the stage.

use glowbench_protocol::Part;
use glowbench_protocol::parts::SK6812RGBW;
use serde::{Deserialize, Serialize};

use super::Choices;
use crate::limits::{MAX_MM, MAX_OUTPUTS};
use crate::{Bounds, Layout, Placement, Point, Strip};

/// The most LEDs to chain on an output where there is a choice. They get about 30 frames a second.
const LEDS_PER_OUTPUT: usize = 1_024;
/// A Gen2 wire has IDs for this many.
const STRIPS_PER_OUTPUT: usize = 15;
/// An import leaves some outputs for the rig that it joins.
const MOST_OUTPUTS: usize = MAX_OUTPUTS * 3 / 4;

/// LEDs that follow each other on the wire, and that the file names as one thing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// Its name in the file, or else the file's.
    pub name: String,
    /// Empty for none.
    pub group: String,
    /// At least one, in the units of the file: x runs right, y down and z away.
    pub points: Vec<Point>,
    /// Whether the file says that its LEDs have a white emitter.
    pub(super) white: bool,
    /// Names the pin or port that drives it, where the file does.
    pub(super) port: String,
}

/// A layout, within the [`limits`](crate::limits) on LEDs, strips and names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// The file's name, without its extension.
    pub name: String,
    /// What kind of file it is, such as "WLED ledmap".
    pub kind: String,
    /// At least one, in the order of the wire.
    pub runs: Vec<Run>,
    /// Whether the file gives a third coordinate.
    pub solid: bool,
    /// Whatever was left out or guessed, each as a sentence.
    pub notes: Vec<String>,
    /// The questions that the file leaves open, with the answers that were used.
    pub choices: Choices,
    /// The file's unit of length, in millimetres.
    pub mm_per_unit: f32,
    /// Whether the file states that unit. If not, it is one that puts the LEDs a usual distance apart.
    pub has_unit: bool,
}

/// The median distance from an LED to the next, among those that are apart.
pub fn typical_step<'a>(runs: impl IntoIterator<Item = &'a [Point]>) -> Option<f32> {
    let steps = runs.into_iter().flat_map(|points| points.windows(2).map(Layout::length));
    let mut steps: Vec<f32> = steps.filter(|step| *step > 0.0).collect();
    let middle = steps.len() / 2;
    (!steps.is_empty()).then(|| *steps.select_nth_unstable_by(middle, f32::total_cmp).1)
}

/// A strip through these points, about their centre, with their typical step as its pitch.
pub fn shaped(name: &str, part: &'static Part, points: &[Point]) -> Strip {
    let (centre, size) = Bounds::of(points).map(|bounds| (bounds.centre(), bounds.size())).unwrap_or_default();
    // A stray point must not push the rest past the limit on coordinates.
    let pitch = typical_step([points]).unwrap_or(1.0).max(size.into_iter().fold(1e-20, f32::max) / 2e5);
    let layout = Layout::Points {
        points: points.iter().map(|at| [0, 1, 2].map(|axis| (at[axis] - centre[axis]) / pitch)).collect(),
    };
    Strip::new(name, part, points.len() as u32).shaped(layout, centre, pitch)
}

impl Reading {
    /// Every LED, in the order of the wire.
    pub fn points(&self) -> Vec<Point> {
        self.runs.iter().flat_map(|run| run.points.iter().copied()).collect()
    }

    /// The strips of each output to add, at this scale, centred on the origin. They are of `part`, but for those that
    /// the file says have white.
    pub fn outputs(&self, part: &'static Part, mm_per_unit: f32) -> Vec<Vec<Strip>> {
        let (centre, size) = Bounds::of(&self.points()).map(|all| (all.centre(), all.size())).unwrap_or_default();
        let scale = mm_per_unit.min(MAX_MM / 10.0 / size.into_iter().fold(1e-20, f32::max));
        let strip = |run: &Run| {
            let points: Vec<_> =
                run.points.iter().map(|at| [0, 1, 2].map(|axis| (at[axis] - centre[axis]) * scale)).collect();
            let part = if run.white && part.order.bytes() != 4 { &SK6812RGBW } else { part };
            let mut strip = Strip { group: run.group.clone(), ..shaped(&run.name, part, &points) };
            let pitch_mm = match typical_step([&points[..]]) {
                Some(_) => strip.place.pitch_mm.clamp(0.5, 10_000.0),
                None => Placement::default().pitch_mm,
            };
            if let Layout::Points { points } = &mut strip.layout {
                *points = points.iter().map(|at| at.map(|value| value * (strip.place.pitch_mm / pitch_mm))).collect();
            }
            strip.place.pitch_mm = pitch_mm;
            strip
        };
        self.shares().into_iter().map(|runs| runs.iter().map(strip).collect()).collect()
    }

    /// The runs of each output: as the file has them, with long chains cut, or as nearly so as there are outputs for.
    fn shares(&self) -> Vec<&[Run]> {
        let share = |by_port: bool, room: usize| {
            let (mut leds, mut strips) = (0, 0);
            let stays = |last: &Run, next: &Run| {
                (leds, strips) = (leds + last.points.len(), strips + 1);
                let fits = leds + next.points.len() <= room * LEDS_PER_OUTPUT && strips < room * STRIPS_PER_OUTPUT;
                let stays = fits && last.white == next.white && (!by_port || last.port == next.port);
                if !stays {
                    (leds, strips) = (0, 0);
                }
                stays
            };
            Some(self.runs.chunk_by(stays).collect::<Vec<_>>()).filter(|outputs| outputs.len() <= MOST_OUTPUTS)
        };
        let ways = [(true, 1), (false, 1), (false, 2), (false, 4)];
        let shared = ways.into_iter().find_map(|(by_port, room)| share(by_port, room));
        shared.unwrap_or_else(|| self.runs.chunks(self.runs.len().div_ceil(MOST_OUTPUTS)).collect())
    }
}
