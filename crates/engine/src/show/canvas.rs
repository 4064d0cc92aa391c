//! LEDs as the cells of a screen: the area that each stands for.

use std::collections::BinaryHeap;

use glowbench_project::Point;

/// LEDs on a grid may be this share of a cell off their places.
const SLACK: f64 = 0.1;
/// A grid has no more cells than this for each LED. Any points lie on one that is fine enough.
const CELLS_PER_LED: f64 = 16.0;

/// Its unit is the cell, and its origin the top left corner.
#[derive(Debug, PartialEq)]
pub struct Canvas {
    pub size: [f64; 2],
    /// The middle of each LED's square, and its side.
    pub leds: Vec<([f64; 2], f64)>,
    /// Whether each LED is one whole cell.
    pub is_grid: bool,
    /// Where the origin is on the stage, and a cell's size there.
    pub origin_mm: [f64; 2],
    pub cell_mm: [f64; 2],
}

/// Sorts lengths, which are in the order of their bits. A heap is a tenth of the code of the library's sort.
fn sorted(lengths: impl Iterator<Item = f64>) -> Vec<f64> {
    lengths.map(f64::to_bits).collect::<BinaryHeap<_>>().into_sorted_vec().into_iter().map(f64::from_bits).collect()
}

fn median(lengths: impl Iterator<Item = f64>) -> Option<f64> {
    let sorted = sorted(lengths);
    sorted.get(sorted.len().checked_sub(1)? / 2).copied()
}

/// The usual distance from one LED of a strip to the next.
fn spacing(strip: &[Point]) -> Option<f64> {
    let distance =
        |pair: &[Point]| (0..3).map(|axis| f64::from(pair[1][axis] - pair[0][axis]).powi(2)).sum::<f64>().sqrt();
    median(strip.windows(2).map(distance).filter(|distance| *distance > 0.0))
}

/// The lowest of some coordinates, and the distance between the lines that they all lie on: 0 if there is just one.
fn lines(coordinates: impl Iterator<Item = f64> + Clone, spacing: f64) -> Option<(f64, f64)> {
    let low = coordinates.clone().fold(f64::MAX, f64::min);
    let values = sorted(coordinates.map(|coordinate| (coordinate - low).abs()));
    let length = *values.last()?;
    let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > SLACK * spacing);
    let Some(least) = gaps().reduce(f64::min) else { return (length <= SLACK * spacing).then_some((low, 0.0)) };
    // Counted gap by gap, so that coordinates that a file has rounded do not add up to another line.
    let step = length / gaps().map(|gap| (gap / least).round()).sum::<f64>();
    let is_on_a_line = |value: &f64| (value / step - (value / step).round()).abs() <= SLACK;
    values.iter().all(is_on_a_line).then_some((low, step))
}

impl Canvas {
    /// LEDs in the order of their wire.
    pub fn row(leds: usize) -> Self {
        let cells = (0..leds).map(|led| ([led as f64 + 0.5, 0.5], 1.0)).collect();
        Self { size: [leds as f64, 1.0], leds: cells, is_grid: true, origin_mm: [0.0; 2], cell_mm: [1.0; 2] }
    }

    /// These strips together, seen from the front. Each has an LED, and there is at least one.
    pub fn of(strips: &[&[Point]]) -> Self {
        let own: Vec<_> = strips.iter().map(|strip| spacing(strip)).collect();
        let each = strips.iter().zip(&own).flat_map(|(strip, own)| std::iter::repeat_n(*own, strip.len()));
        let usual = median(each.clone().flatten()).unwrap_or(1.0);
        let points: Vec<_> = strips.iter().copied().flatten().map(|&[x, y, _]| [x, y].map(f64::from)).collect();
        Self::grid(&points, usual).unwrap_or_else(|| {
            let sides: Vec<_> = each.map(|own| own.unwrap_or(usual)).collect();
            let corner = |axis: usize| {
                points.iter().zip(&sides).map(|(at, side)| at[axis] - side / 2.0).fold(f64::MAX, f64::min)
            };
            let origin_mm = [corner(0), corner(1)];
            let square =
                |(at, side): (&[f64; 2], &f64)| ([0, 1].map(|axis| (at[axis] - origin_mm[axis]) / usual), side / usual);
            Self::around(points.iter().zip(&sides).map(square).collect(), false, origin_mm, [usual; 2])
        })
    }

    fn grid(points: &[[f64; 2]], spacing: f64) -> Option<Self> {
        let along = |axis: usize| lines(points.iter().map(|at| at[axis]), spacing);
        let axes = [along(0)?, along(1)?];
        let cell_mm = axes.map(|(_, step)| if step > 0.0 { step } else { spacing });
        let cell = |at: &[f64; 2]| ([0, 1].map(|axis| ((at[axis] - axes[axis].0) / cell_mm[axis]).round() + 0.5), 1.0);
        let origin_mm = [0, 1].map(|axis| axes[axis].0 - cell_mm[axis] / 2.0);
        let grid = Self::around(points.iter().map(cell).collect(), true, origin_mm, cell_mm);
        (grid.size[0] * grid.size[1] <= CELLS_PER_LED * points.len() as f64).then_some(grid)
    }

    fn around(leds: Vec<([f64; 2], f64)>, is_grid: bool, origin_mm: [f64; 2], cell_mm: [f64; 2]) -> Self {
        let size = [0, 1].map(|axis| leds.iter().map(|(at, side)| at[axis] + side / 2.0).fold(0.0, f64::max));
        Self { size, leds, is_grid, origin_mm, cell_mm }
    }
}
