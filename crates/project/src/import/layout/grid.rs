//! A spreadsheet whose cells are places, each with the number of its LED, as led-mapper takes it.

use super::draft::Numbered;
use super::table::records;
use super::{Draft, kind};
use crate::import::ImportError;
use crate::limits::MAX_LEDS;

/// A table whose cells are all whole numbers or empty.
pub struct Grid {
    /// Each number, with its column and row.
    cells: Vec<(usize, [usize; 2])>,
    delimiter: u8,
    columns: usize,
    has_holes: bool,
    /// The least number.
    first: usize,
}

/// A spreadsheet may write 3 as 3.00. A comma is no decimal mark here: `1,0;2` is likelier a row of coordinates.
fn number(cell: &str) -> Option<usize> {
    cell.parse()
        .ok()
        .filter(|number: &f64| (0.0..1e9).contains(number) && number.fract() == 0.0)
        .map(|number| number as usize)
}

impl Grid {
    pub fn parse(text: &str) -> Option<Self> {
        [b'\t', b';', b'|', b',', b' '].into_iter().find_map(|delimiter| Self::parted_by(text, delimiter))
    }

    fn parted_by(text: &str, delimiter: u8) -> Option<Self> {
        let (mut cells, mut y, mut has_holes) = (Vec::new(), 0, false);
        for record in records(text, delimiter) {
            let row = record.iter().map(str::trim).filter(|cell| delimiter != b' ' || !cell.is_empty());
            let filled = row.enumerate().filter(|(_, cell)| !matches!(*cell, "" | "." | "-" | "-1" | "_"));

            let numbers = filled.map(|(x, cell)| Some((number(cell)?, [x, y]))).take(MAX_LEDS as usize + 1);
            match numbers.collect::<Option<Vec<_>>>() {
                Some(numbers) => {
                    has_holes |= numbers.last().is_some_and(|(_, [x, _])| x + 1 > numbers.len());
                    cells.extend(numbers);
                    // A spreadsheet writes an empty row with its separators. A line of spaces is no row.
                    y += usize::from(!cells.is_empty() && (record.len() > 1 || !record[0].trim().is_empty()));
                }
                // A title, or a comment.
                None if cells.is_empty() && !record.iter().any(|cell| number(cell.trim()).is_some()) => {}
                None if record[0].starts_with("# ") => {}
                None => return None,
            }
            if cells.len() > MAX_LEDS as usize {
                break;
            }
        }
        let columns = cells.iter().map(|(_, [x, _])| x + 1).max().filter(|columns| *columns > 1)?;
        let first = cells.iter().map(|(led, _)| *led).min()?;
        Some(Self { cells, delimiter, columns, has_holes, first })
    }

    /// Whether it has the shape of a table of coordinates too.
    pub fn is_narrow(&self) -> bool {
        self.columns <= 4 && !self.has_holes
    }

    /// Whether the numbers count LEDs. Coordinates would repeat, or leave gaps.
    pub fn is_likely(&self) -> bool {
        let mut numbers: Vec<_> = self.cells.iter().map(|(led, _)| led - self.first).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let (count, distinct, last) = (self.cells.len(), numbers.len(), numbers[numbers.len() - 1]);
        match self.is_narrow() {
            true if distinct < count || last > count - 1 + count / 10 => false,
            true if self.delimiter == b'\t' => count >= 4 && self.first <= 1,
            true => count >= 6 && self.first == 0 || count >= 10 && self.first == 1,
            false => count >= 3 && 4 * distinct >= 3 * count && last < 2 * count,
        }
    }

    pub fn read(&self, draft: &mut Draft) -> Result<(), ImportError> {
        draft.kind = &kind::GRID;
        let first = usize::from(self.first == 1);
        if first == 1 {
            draft.note("No cell holds 0, so the LEDs were taken to count from 1");
        }
        let mut leds = Numbered::default();
        self.cells.iter().try_for_each(|&(led, [x, y])| leds.put(led - first, [x as f64, y as f64, 0.0]))?;
        draft.add_numbered(&leds, first)
    }
}
