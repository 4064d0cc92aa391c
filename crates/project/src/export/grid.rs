//! Gives each LED a cell of its own, for the formats that know only grids.

use std::collections::BTreeSet;

use crate::import::layout::typical_step;
use crate::{Bounds, Point};

/// The cells to try between one LED and the next, the coarsest first: a controller keeps every cell in memory.
const FINENESS: [f32; 8] = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0];
/// How far an LED may be from the middle of its cell, as a share of the way to the next LED.
const TOLERANCE: f32 = 0.2;
/// How many cells aside an LED may go when its own is taken.
const REACH: i32 = 8;

type Cell = [u32; 3];

pub struct Grid {
    /// Each LED's column, row and layer.
    pub cells: Vec<Cell>,
    pub size: Cell,
    pub cell_mm: f32,
    /// How many LEDs found their cell taken.
    pub moved: usize,
}

/// `None` if the LEDs are too crowded for a grid of about `most` cells.
pub fn fit(points: &[Point], most: f32) -> Option<Grid> {
    let (bounds, step) = (Bounds::of(points)?, typical_step([points]).unwrap_or(1.0));
    let fits = |cell_mm: &f32| bounds.size().iter().map(|mm| mm / cell_mm + 1.0).product::<f32>() <= most;
    let exact = |point: &Point, cell_mm: f32| [0, 1, 2].map(|axis| (point[axis] - bounds.min[axis]) / cell_mm);
    let cells = |cell_mm: f32| points.iter().map(move |point| exact(point, cell_mm).map(|at| at.round() as u32));
    // LEDs at one place share a cell in any grid.
    let places = BTreeSet::from_iter(points.iter().map(|point| point.map(|value| (value + 0.0).to_bits()))).len();
    let is_faithful = |&cell_mm: &f32| {
        let mut errors = points.iter().flat_map(|point| exact(point, cell_mm)).map(|at| (at - at.round()).abs());
        errors.all(|error| error * cell_mm <= TOLERANCE * step)
            && BTreeSet::from_iter(cells(cell_mm)).len() == places
            && (places == points.len() || (step / cell_mm).powi(2) >= 2.0 * points.len() as f32 / places as f32)
    };
    let sizes = FINENESS.iter().map(|cells| step / cells).take_while(fits);
    let coarser = || std::iter::successors(Some(step), |mm| Some(mm * 1.1)).take(1_000).find(fits);
    let cell_mm = sizes.clone().find(is_faithful).or(sizes.last()).or_else(coarser)?;

    let mut cells: Vec<_> = cells(cell_mm).collect();
    let mut taken = BTreeSet::new();
    let crowded: Vec<_> = (0..cells.len()).filter(|led| !taken.insert(cells[*led])).collect();
    let mut nearby: Vec<_> = (-REACH..=REACH).flat_map(|y| (-REACH..=REACH).map(move |x| (x, y))).collect();
    nearby.sort_by_key(|(x, y)| x * x + y * y);
    for &led in &crowded {
        let [x, y, z] = cells[led];
        let mut around =
            nearby.iter().filter_map(|&(dx, dy)| Some([x.checked_add_signed(dx)?, y.checked_add_signed(dy)?, z]));
        cells[led] = around.find(|cell| taken.insert(*cell))?;
    }
    let size = [0, 1, 2].map(|axis| cells.iter().map(|cell| cell[axis] + 1).max().unwrap_or(1));
    Some(Grid { cells, size, cell_mm, moved: crowded.len() })
}

impl Grid {
    /// Every cell, layer by layer and row by row, with the LED in it.
    pub fn contents(&self) -> Vec<Option<usize>> {
        let [width, height, depth] = self.size.map(|cells| cells as usize);
        let mut all = vec![None; width * height * depth];
        for (led, cell) in self.cells.iter().enumerate() {
            let [x, y, z] = cell.map(|place| place as usize);
            all[(z * height + y) * width + x] = Some(led);
        }
        all
    }
}
