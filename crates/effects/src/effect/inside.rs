//! The values behind one LED. A twin of the effect that notes them draws the last frame again, up to that LED.

use serde::{Deserialize, Serialize};

use super::{Checkpoint, Effect, Start};
use crate::PixelMap;
use crate::error::line_breaks;
use crate::fixed::{self, ONE};
use crate::host::Machine;
use crate::ir::{Probe, Role};
use crate::memory::{Cell, FIXED_END, MAX_PROBES, PAGE, PALETTE, PROBES};

/// A longer name is cut short.
const LONGEST_NAME: usize = 24;

/// What the code did for one LED.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inside {
    /// The lines that ran, counted from 1, each with its values. One that ran several times has its last, and says so.
    pub lines: Vec<(u32, String)>,
    /// Whether they led to the colour that the LED has. They may not if the effect changes as it draws, and the frame
    /// was drawn before anybody looked.
    pub is_exact: bool,
}

pub(super) struct Lens {
    twin: Effect,
    /// The effect's state before the first pixel of its last frame.
    pub before_pixels: Option<Checkpoint>,
}

impl Effect {
    /// The values for an LED in the last frame. From now until [`Self::look_away`], each frame costs a checkpoint.
    pub fn look_inside(&mut self, led: usize) -> Option<Inside> {
        let color = *self.deep.get(led)?;
        let mut lens = match self.lens.take() {
            Some(lens) => lens,
            None => {
                let start = Start { keeps_going: true, ..Start::default() };
                let twin = Self::start(&self.program.probed()?, &PixelMap::strip(self.leds), start).ok()?;
                Box::new(Lens { twin, before_pixels: None })
            }
        };
        let Lens { twin, before_pixels } = &mut *lens;
        twin.restore(&before_pixels.clone().unwrap_or_else(|| self.checkpoint()));
        for (address, length) in [(PALETTE, PAGE - PALETTE), (FIXED_END, 12 * self.pixels)] {
            twin.machine.write(address, &self.machine.bytes(address, length as usize));
        }
        (twin.dimensions, twin.stopped) = (self.dimensions, None);
        let inside = twin.probe((led / self.stride) as i32, color);
        self.lens = Some(lens);
        inside
    }

    /// Ends [`Self::look_inside`].
    pub fn look_away(&mut self) {
        self.lens = None;
    }

    fn probe(&mut self, pixel: i32, color: [[u8; 2]; 4]) -> Option<Inside> {
        let (frame, render) = (self.program.0.frame, self.renderer()?);
        self.refuel();
        self.call(frame, [render, 0, pixel * ONE]).ok()?;
        self.machine.write(PROBES, &vec![0; 8 * MAX_PROBES]);
        self.call(frame, [render, pixel * ONE, (pixel + 1) * ONE]).ok()?;

        let word = |address| self.machine.word(address);
        let noted = self.program.0.probes.iter().zip((PROBES..).step_by(8));
        let mut noted: Vec<_> =
            noted.map(|(probe, at)| (*probe, word(at), word(at + 4))).filter(|it| it.2 > 0).collect();
        noted.sort_by_key(|(probe, ..)| probe.span.start);
        let (mut line, mut at) = (1, 0);
        let numbered = noted.into_iter().map(|noted| {
            let start = noted.0.span.start as usize;
            line += line_breaks(&self.program.source()[std::mem::replace(&mut at, start)..start]);
            (line, noted)
        });
        let numbered: Vec<_> = numbered.collect();
        let lines = numbered
            .chunk_by(|a, b| a.0 == b.0)
            .map(|line| (line[0].0, self.describe(line.iter().map(|it| it.1).collect())));
        let drawn = self.machine.bytes(self.get(Cell::Colors) as u32 + 8 * pixel as u32, 8);
        Some(Inside { lines: lines.collect(), is_exact: drawn == color.as_flattened() })
    }

    /// One line's probes, each with its value and the times that it ran.
    fn describe(&self, noted: Vec<(Probe, i32, i32)>) -> String {
        let name = |probe: &Probe| {
            let name = probe.span.source_text(self.program.source());
            name.char_indices().nth(LONGEST_NAME).map_or(name.into(), |(end, _)| format!("{}…", &name[..end]))
        };
        let mut parts: Vec<(String, String)> = Vec::new();
        for group in noted.chunk_by(|a, b| a.0.role == Role::Argument && a.0.span == b.0.span) {
            let (probe, value, _) = group[0];
            let part = match probe.role {
                Role::Variable(added) => (format!("{} = ", name(&probe)), self.shown(value.wrapping_add(added))),
                Role::Test => (String::new(), (value != 0).to_string()),
                // That of a function that has set the pixel means nothing.
                Role::Result
                    if noted
                        .iter()
                        .any(|(other, ..)| other.role == Role::Argument && other.span.start == probe.span.start) =>
                {
                    continue;
                }
                Role::Result => ("returns ".into(), self.shown(value)),
                Role::Argument => {
                    let values: Vec<_> = group.iter().map(|(_, value, _)| self.shown(*value)).collect();
                    (name(&probe), format!("({})", values.join(", ")))
                }
            };
            parts.retain(|(label, _)| *label != part.0 || label.is_empty());
            parts.push(part);
        }
        let times = noted.iter().map(|(.., times)| *times).max().filter(|times| *times > 1);
        let parts = parts.into_iter().map(|(label, value)| label + &value);
        parts.chain(times.map(|times| format!("last of {times}"))).collect::<Vec<_>>().join(" · ")
    }

    fn shown(&self, value: i32) -> String {
        match self.array(value) {
            Some((_, length)) => format!("array of {length}"),
            None if self.is_function(value) => "function".into(),
            None => ((fixed::to_f64(value) * 1e3).round() / 1e3 + 0.0).to_string(),
        }
    }
}
