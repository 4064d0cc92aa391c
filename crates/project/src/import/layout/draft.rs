//! A layout while it is being read. Every reader writes into one, and it keeps the limits.

use std::fmt::Display;

use super::kind::{self, Kind};
use super::space::Vector;
use super::{Choices, Host, Reading, Run, Up, typical_step};
use crate::import::{ImportError, refuse, shorten};
use crate::limits::{MAX_LEDS, MAX_STRIPS};
use crate::{Bounds, Placement};

/// How many names a note lists.
const NAMED: usize = 40;

pub struct Draft<'a> {
    pub asked: &'a Choices,
    pub host: &'a mut dyn Host,
    pub kind: &'static Kind,
    pub reading: Reading,
    pub up: Up,
    /// The file's unit in millimetres, if it has one.
    pub unit_mm: Option<f64>,
    /// How far apart the LEDs of this kind of file usually are.
    pub usual_pitch_mm: f32,
    leds: usize,
}

pub fn too_many<T>() -> Result<T, ImportError> {
    refuse("a layout may hold 100,000 LEDs, and this one has more")
}

/// "A, B and C", or the start of that.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let mut names: Vec<_> = items.by_ref().take(NAMED).map(|item| shorten(&item.to_string())).collect();
    let last = match items.count() {
        0 => names.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

/// Rising numbers as "1, 4–6 and 9".
pub fn spans(numbers: &[usize]) -> String {
    listed(numbers.chunk_by(|a, b| a + 1 == *b).map(|span| match span {
        [first, .., last] => format!("{first}–{last}"),
        _ => span[0].to_string(),
    }))
}

/// The places of LEDs that a file gives by number, from 0 and in any order.
#[derive(Default)]
pub struct Numbered(Vec<(Vector, u32)>);

impl Numbered {
    pub fn put(&mut self, led: usize, point: Vector) -> Result<(), ImportError> {
        self.reach(led.saturating_add(1))?;
        let (sum, count) = &mut self.0[led];
        (*sum, *count) = ([0, 1, 2].map(|axis| sum[axis] + point[axis]), *count + 1);
        Ok(())
    }

    /// Makes the wire at least this long.
    pub fn reach(&mut self, leds: usize) -> Result<(), ImportError> {
        if leds > MAX_LEDS as usize {
            return too_many();
        }
        self.0.resize(self.0.len().max(leds), ([0.0; 3], 0));
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The LEDs whose number of places passes this test.
    pub fn with_places(&self, test: fn(u32) -> bool) -> Vec<usize> {
        (0..self.len()).filter(|led| test(self.0[*led].1)).collect()
    }

    /// An LED with several places is at their centre. One with none is still on the wire, so it keeps its number and
    /// hides behind its neighbour.
    pub fn points(&self) -> Vec<Vector> {
        let centre = |(sum, count): &(Vector, u32)| (*count > 0).then(|| sum.map(|value| value / f64::from(*count)));
        let Some(mut last) = self.0.iter().find_map(centre) else { return Vec::new() };
        let place = |entry| {
            last = centre(entry).unwrap_or(last);
            last
        };
        self.0.iter().map(place).collect()
    }
}

impl<'a> Draft<'a> {
    pub fn new(name: String, asked: &'a Choices, host: &'a mut dyn Host) -> Self {
        let (reading, usual_pitch_mm) = (Reading { name, ..Reading::default() }, Placement::default().pitch_mm);
        Self { asked, host, kind: &kind::TABLE, reading, up: Up::YDown, unit_mm: None, usual_pitch_mm, leds: 0 }
    }

    pub fn note(&mut self, note: impl Display) {
        self.reading.notes.push(format!("{note}."));
    }

    /// Notes something about these names, if there are any.
    pub fn note_about(&mut self, what: &str, names: impl IntoIterator<Item = impl Display>) {
        let mut names = names.into_iter().peekable();
        if names.peek().is_some() {
            self.note(format_args!("{what}: {}", listed(names)));
        }
    }

    /// Lets the user say which way is up.
    pub fn choose_up(&mut self, otherwise: Up) {
        self.up = self.asked.up.unwrap_or(otherwise);
        self.reading.choices.up = Some(self.up);
    }

    /// The same for a file that does not say.
    pub fn guess_up(&mut self, guess: Up) {
        self.choose_up(guess);
        if self.asked.up.is_none() {
            self.note(format_args!("The file does not say which way is up. The guess is that {}", guess.words()));
        }
    }

    /// Adds LEDs at the end of the wire. With no name, they have the file's.
    pub fn add(&mut self, name: &str, points: &[Vector]) -> Result<&mut Run, ImportError> {
        if points.is_empty() {
            return refuse("it has no LEDs");
        }
        if self.leds + points.len() > MAX_LEDS as usize {
            return too_many();
        }
        if self.reading.runs.len() == MAX_STRIPS {
            return refuse("a layout may hold 1,000 strips, and this one has more");
        }
        if let Some(led) = points.iter().position(|point| point.iter().any(|value| !(-1e12..=1e12).contains(value))) {
            return refuse(format_args!("LED {} has a coordinate that is too large", self.leds + led));
        }
        self.leds += points.len();
        let name = Some(shorten(name)).filter(|name| !name.is_empty()).unwrap_or_else(|| self.reading.name.clone());
        // Turning a flat shape leaves it a trace of depth, which would make the stage 3D.
        let reach = points.iter().flatten().fold(0.0, |reach, value| value.abs().max(reach));
        let tidy = |value: f64| if value.abs() < 1e-12 * reach { 0.0 } else { value as f32 };
        let points = points.iter().map(|point| point.map(tidy)).collect();
        Ok(self.reading.runs.push_mut(Run { name, points, ..Run::default() }))
    }

    /// Adds numbered LEDs as the file's one strip. Notes call the first LED `first`, as the file does.
    pub fn add_numbered(&mut self, numbered: &Numbered, first: usize) -> Result<(), ImportError> {
        let about = [
            (
                "LEDs on the wire that have no place in the file, each put with its neighbour",
                numbered.with_places(|n| n == 0),
            ),
            ("LEDs with several places, each put at their centre", numbered.with_places(|n| n > 1)),
        ];
        for (what, leds) in about.into_iter().filter(|(_, leds)| !leds.is_empty()) {
            self.note(format_args!("{what}: {}", spans(&leds.iter().map(|led| led + first).collect::<Vec<_>>())));
        }
        self.add("", &numbered.points()).map(drop)
    }

    pub fn finish(mut self) -> Result<Reading, ImportError> {
        for point in self.reading.runs.iter_mut().flat_map(|run| &mut run.points) {
            // Adding zero makes 0 of -0.
            *point = self.up.to_stage(*point).map(|value| value + 0.0);
        }
        let points = self.reading.points();
        let Some(bounds) = Bounds::of(&points) else { return refuse("it has no LEDs") };
        let within_runs = typical_step(self.reading.runs.iter().map(|run| &run.points[..]));
        let step = within_runs.or_else(|| typical_step([&points[..]])).unwrap_or(1.0);
        // A guess makes nothing longer than 100 m.
        let guess = (self.usual_pitch_mm / step).min(1e5 / bounds.size().into_iter().fold(1e-20, f32::max));
        let unit = self.unit_mm.map(|mm| mm as f32).filter(|mm| mm.is_normal() && *mm > 0.0);
        let (kind, solid) = (self.kind.name.into(), self.reading.solid || crate::has_depth(&points));
        Ok(Reading { kind, solid, mm_per_unit: unit.unwrap_or(guess), has_unit: unit.is_some(), ..self.reading })
    }
}
