//! WLED's `ledmap.json` and `2d-gaps.json`. Both list the cells of a grid, row by row.

use serde_json::Value;

use super::draft::{Numbered, spans, too_many};
use super::json::{field, number};
use super::{Draft, kind};
use crate::import::{ImportError, excerpt, refuse};
use crate::json::plain;
use crate::limits::MAX_LEDS;

/// The length of the list's lines, if they are several and alike.
fn shown_columns(text: &str, cells: usize) -> Option<usize> {
    let text = plain(text).to_ascii_lowercase();
    let (_, list) = text[text.find("\"map\"").unwrap_or(0)..].split_once('[')?;
    let count = |line: &str| line.split(',').filter(|cell| !cell.trim().is_empty()).count();
    let mut lines = list.split(']').next()?.lines().map(count).filter(|cells| *cells > 0);
    let first = lines.next()?;
    (first > 1 && first < cells && lines.all(|cells| cells == first)).then_some(first)
}

/// For a grid that states no width. `otherwise` is the guess if its lines do not show one, with its reason.
fn choose_columns(text: &str, cells: usize, otherwise: (usize, &str), draft: &mut Draft) -> usize {
    let (guess, reason) = shown_columns(text, cells).map_or(otherwise, |shown| (shown, "as its lines are that long"));
    let columns = draft.asked.columns.map_or(guess.max(1), |columns| columns as usize);
    draft.reading.choices.columns = Some(columns as u32);
    if draft.asked.columns.is_none() {
        draft
            .note(format_args!("The file does not say how wide the grid is. The guess is {columns} columns, {reason}"));
    } else if !cells.is_multiple_of(columns) {
        draft.note(format_args!("Its {cells} cells do not fill rows of {columns}"));
    }
    columns
}

/// Each cell holds an LED's number from 0, or -1 for none.
pub fn read_ledmap(text: &str, file: &Value, cells: &[Value], draft: &mut Draft) -> Result<(), ImportError> {
    draft.kind = &kind::LEDMAP;
    let [width, height] = ["width", "height"]
        .map(|key| field(file, key).and_then(number).map(|size| size as usize).filter(|size| *size > 0));
    let columns = match width.or(height.map(|height| cells.len().div_ceil(height).max(1))) {
        Some(columns) => columns,
        None => choose_columns(text, cells.len(), (cells.len(), "in one row"), draft),
    };
    if let Some(height) = height.filter(|height| columns.saturating_mul(*height) < cells.len()) {
        draft.note(format_args!(
            "The map has more cells than its {columns} × {height} grid. The rest go in rows below it"
        ));
    }
    let mut leds = Numbered::default();
    for (cell, value) in cells.iter().enumerate() {
        match number(value) {
            Some(-1.0) => {}
            Some(led @ 0.0..) if led.fract() == 0.0 => {
                leds.put(led as usize, [(cell % columns) as f64, (cell / columns) as f64, 0.0])?;
            }
            _ => {
                let (entry, value) = (cell + 1, excerpt(&value.to_string()));
                return refuse(format_args!("entry {entry} of the map is {value}, and not an LED's number or -1"));
            }
        }
    }
    draft.add_numbered(&leds, 0)
}

/// A bare list of numbers: gaps, or else the inside of a ledmap.
pub fn read_list(text: &str, cells: &[Value], draft: &mut Draft) -> Result<(), ImportError> {
    let count = |test: fn(f64) -> bool| cells.iter().filter_map(number).filter(|value| test(*value)).count();
    if count(|value| value > 1.0) > count(|value| value == 0.0 || value == 1.0) {
        draft.note("The file is a bare list of numbers, and was read as the map of a WLED ledmap");
        return read_ledmap(text, &Value::Null, cells, draft);
    }
    read_gaps(text, cells, draft)
}

/// -1 is no LED, 0 an LED that WLED leaves dark, and 1 one that it uses. The wiring is in WLED's settings.
fn read_gaps(text: &str, cells: &[Value], draft: &mut Draft) -> Result<(), ImportError> {
    draft.kind = &kind::GAPS;
    let rows = (1..=cells.len().isqrt()).rev().find(|rows| cells.len().is_multiple_of(*rows)).unwrap_or(1);
    let columns = choose_columns(text, cells.len(), (cells.len() / rows, "which is nearest to a square"), draft);
    let serpentine = *draft.reading.choices.serpentine.insert(draft.asked.serpentine.unwrap_or(false));
    if draft.asked.serpentine.is_none() {
        draft.note(
            "The file does not say how the grid is wired. The guess is row by row from the top, each left to right",
        );
    }
    let (mut points, mut unused) = (Vec::new(), Vec::new());
    for (y, row) in cells.chunks(columns).enumerate() {
        for step in 0..row.len() {
            let x = if serpentine && y % 2 == 1 { row.len() - 1 - step } else { step };
            match number(&row[x]) {
                Some(-1.0) => continue,
                Some(0.0) => unused.push(points.len()),
                Some(1.0) => {}
                _ => return refuse(format_args!("entry {} is {}", y * columns + x + 1, excerpt(&row[x].to_string()))),
            }
            if points.len() == MAX_LEDS as usize {
                return too_many();
            }
            points.push([x as f64, y as f64, 0.0]);
        }
    }
    if !unused.is_empty() {
        draft.note(format_args!(
            "LEDs that WLED leaves unused, which are on the wire and light here: {}",
            spans(&unused)
        ));
    }
    draft.add("", &points).map(drop)
}
