//! Layouts from and for other programs. Expected places are worked out by hand from each program's own rules.

mod exports;
mod json;
mod lx;
mod properties;
mod tables;
mod xlights;

use glowbench_project::Point;
use glowbench_project::import::ImportError;
use glowbench_project::import::layout::{self, Choices, Host, Reading};

/// Files beside the one that is read, each with its name.
struct Beside<'a>(&'a [(&'a str, &'a str)]);

impl Host for Beside<'_> {
    fn companion(&mut self, name: &str) -> Option<Vec<u8>> {
        self.0.iter().find(|(own, _)| *own == name).map(|(_, text)| text.as_bytes().into())
    }
}

fn attempt(name: &str, text: &str, beside: &[(&str, &str)]) -> Result<Reading, ImportError> {
    layout::read(name, text.as_bytes(), &Choices::default(), &mut Beside(beside))
}

#[track_caller]
fn read(text: &str) -> Reading {
    attempt("file", text, &[]).unwrap()
}

#[track_caller]
fn choosing(text: &str, choose: impl FnOnce(&mut Choices)) -> Reading {
    let mut choices = Choices::default();
    choose(&mut choices);
    layout::read("file", text.as_bytes(), &choices, &mut Beside(&[])).unwrap()
}

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    let why = attempt("file", text, &[]).unwrap_err().to_string();
    assert!(words.iter().all(|word| why.contains(word)) && !why.contains('`'), "{why}");
}

#[track_caller]
fn assert_noted(reading: &Reading, words: &str) {
    assert!(reading.notes.iter().any(|note| note.contains(words)), "{:#?}", reading.notes);
}

/// Compares to a hundredth. A coordinate that `expected` leaves out is 0.
#[track_caller]
fn assert_at<const AXES: usize>(points: &[Point], expected: &[[impl Into<f64> + Copy; AXES]]) {
    let is_near = |(point, expected): (&Point, &[_; AXES])| {
        (0..3).all(|axis| (f64::from(point[axis]) - expected.get(axis).copied().map_or(0.0, Into::into)).abs() < 0.01)
    };
    assert!(points.len() == expected.len() && points.iter().zip(expected).all(is_near), "{points:?}");
}

fn names(reading: &Reading) -> Vec<&str> {
    reading.runs.iter().map(|run| run.name.as_str()).collect()
}
