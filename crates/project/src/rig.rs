//! Outputs, and the edits that arrange them and their strips.

use std::ops::Range;

use glowbench_protocol::Timing;
use serde::{Deserialize, Serialize};

use crate::limits::MAX_NAME;
use crate::{Bounds, Point, Project, Strip, StripKey};

/// How an output's strips are connected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Wiring {
    /// Each strip's DOUT feeds the next strip's DIN.
    #[default]
    Chain,
    /// All strips share the data line, and the controller tells the Gen2 ones apart by ID.
    YCable,
    /// All strips share the data line, and the controller knows nothing of IDs.
    YCableWithoutIds,
}

/// One data pin of the controller.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Output {
    /// What the user calls it.
    pub name: String,
    /// How its strips are connected.
    pub wiring: Wiring,
    /// Its timing, where the user has set one by hand.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timing: Option<Timing>,
    /// Its strips, nearest first.
    pub strips: Vec<Strip>,
}

impl Output {
    /// An output with nothing on it.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The user's timing, or else one that suits all its parts.
    pub fn effective_timing(&self) -> Timing {
        self.timing.unwrap_or_else(|| Timing::for_parts(self.strips.iter().map(|strip| strip.part)))
    }

    /// Which strips hang in a row on each branch of the data line.
    pub fn branches(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let strips = self.strips.len();
        let each = if self.wiring == Wiring::Chain { strips.max(1) } else { 1 };
        (0..strips).step_by(each).map(move |first| first..first + each)
    }

    /// Its number of LEDs.
    pub fn leds(&self) -> usize {
        self.strips.iter().map(|strip| strip.leds as usize).sum()
    }
}

impl Project {
    /// Every strip, output by output. The rig's LEDs are numbered in this order.
    pub fn strips(&self) -> impl Iterator<Item = &Strip> {
        self.outputs.iter().flat_map(|output| &output.strips)
    }

    /// Every strip, with the numbers of its LEDs in the rig.
    pub fn spans(&self) -> impl Iterator<Item = (&Strip, Range<usize>)> {
        self.strips().scan(0, |next, strip| {
            let first = std::mem::replace(next, *next + strip.leds as usize);
            Some((strip, first..*next))
        })
    }

    /// The number of LEDs in the rig.
    pub fn leds(&self) -> usize {
        self.outputs.iter().map(Output::leds).sum()
    }

    /// Where each LED of the rig is.
    pub fn positions(&self) -> Vec<Point> {
        self.strips().flat_map(Strip::positions).collect()
    }

    /// The index of a strip's output, and its own index there.
    pub fn locate(&self, key: StripKey) -> Option<(usize, usize)> {
        let place = |output: &Output| output.strips.iter().position(|strip| strip.key == key);
        self.outputs.iter().enumerate().find_map(|(index, output)| Some((index, place(output)?)))
    }

    /// The strip with this key.
    pub fn strip(&self, key: StripKey) -> Option<&Strip> {
        self.strips().find(|strip| strip.key == key)
    }

    /// The strip with this key, to change.
    pub fn strip_mut(&mut self, key: StripKey) -> Option<&mut Strip> {
        self.outputs.iter_mut().flat_map(|output| &mut output.strips).find(|strip| strip.key == key)
    }

    /// The key that the next new strip will get.
    pub fn next_key(&self) -> StripKey {
        let highest = self.strips().map(|strip| strip.key.0).max().unwrap_or(0);
        let unused = || (1..).find(|key| self.strip(StripKey(*key)).is_none()).unwrap_or(0);
        StripKey(highest.checked_add(1).unwrap_or_else(unused))
    }

    /// Adds an empty output, and returns its index.
    pub fn add_output(&mut self) -> usize {
        let name =
            unused_name(&format!("Output {}", self.outputs.len() + 1), self.outputs.iter().map(|output| &output.name));
        self.outputs.push(Output::new(&name));
        self.outputs.len() - 1
    }

    /// Adds a strip at the end of an output, or of a new one if there is no such output. It gets a key, and a number
    /// if its name is taken.
    pub fn add_strip(&mut self, output: usize, strip: Strip) -> StripKey {
        let output = if output < self.outputs.len() { output } else { self.add_output() };
        let (key, name) = (self.next_key(), unused_name(&strip.name, self.strips().map(|strip| &strip.name)));
        self.outputs[output].strips.push(Strip { key, name, ..strip });
        key
    }

    /// Like [`Self::add_strip`], but first moves the strip to free space below the others.
    pub fn add_strip_below(&mut self, output: usize, mut strip: Strip) -> StripKey {
        if let (Some(rig), Some(own)) = (Bounds::of(&self.positions()), Bounds::of(&strip.positions())) {
            strip.place.at[0] += rig.centre()[0] - own.centre()[0];
            // On a large rig the stage is zoomed out, and a name needs more room.
            let gap = GAP_MM.max(rig.size()[0] / 12.0).max((rig.size()[1] + own.size()[1]) / 5.0);
            strip.place.at[1] += rig.max[1] - own.min[1] + gap;
        }
        self.add_strip(output, strip)
    }

    /// Copies a strip, and puts the copy beside it and next on the wire.
    pub fn duplicate_strip(&mut self, key: StripKey) -> Option<StripKey> {
        let (output, place) = self.locate(key)?;
        let mut copy = Strip { serial: String::new(), ..self.outputs[output].strips[place].clone() };
        let [width, height, _] = Bounds::of(&copy.positions())?.size();
        let (axis, size) = if width > 2.0 * height { (1, height) } else { (0, width) };
        copy.place.at[axis] += size + GAP_MM;
        let key = self.add_strip(output, copy);
        self.outputs[output].strips[place + 1..].rotate_right(1);
        Some(key)
    }

    /// Copies an output with its strips, and puts the copy next in the list and below the rest on the stage.
    pub fn duplicate_output(&mut self, index: usize) {
        let Some(original) = self.outputs.get(index).cloned() else { return };
        let own = Bounds::of(&original.strips.iter().flat_map(Strip::positions).collect::<Vec<_>>());
        let shift = Bounds::of(&self.positions()).zip(own).map_or(0.0, |(rig, own)| rig.max[1] - own.min[1] + GAP_MM);
        let name = unused_name(&original.name, self.outputs.iter().map(|output| &output.name));
        self.outputs.insert(index + 1, Output { name, strips: Vec::new(), ..original });
        for mut strip in original.strips {
            strip.place.at[1] += shift;
            self.add_strip(index + 1, Strip { serial: String::new(), ..strip });
        }
    }

    /// Removes a strip, and the layers that were for it alone.
    pub fn remove_strip(&mut self, key: StripKey) {
        self.outputs.iter_mut().for_each(|output| output.strips.retain(|strip| strip.key != key));
        self.show.forget_strip(key);
    }

    /// Removes an output and its strips.
    pub fn remove_output(&mut self, index: usize) {
        if index < self.outputs.len() {
            self.outputs.remove(index).strips.iter().for_each(|strip| self.show.forget_strip(strip.key));
        }
    }

    /// Moves a strip to a place on an output, or to its end if the place is past that.
    pub fn move_strip(&mut self, key: StripKey, output: usize, place: usize) {
        if let Some((from, at)) = self.locate(key).filter(|_| output < self.outputs.len()) {
            let strip = self.outputs[from].strips.remove(at);
            let strips = &mut self.outputs[output].strips;
            strips.insert(place.min(strips.len()), strip);
        }
    }

    /// Moves a strip one place along the list, and past the end of its output onto the neighbouring one.
    pub fn shift_strip(&mut self, key: StripKey, later: bool) {
        match (self.locate(key), later) {
            (Some((output, at)), true) if at + 1 < self.outputs[output].strips.len() => {
                self.move_strip(key, output, at + 1);
            }
            (Some((output, _)), true) => self.move_strip(key, output + 1, 0),
            (Some((output, at @ 1..)), false) => self.move_strip(key, output, at - 1),
            (Some((output @ 1.., _)), false) => self.move_strip(key, output - 1, usize::MAX),
            _ => {}
        }
    }
}

/// The space left around something new on the stage.
const GAP_MM: f32 = 40.0;

/// `wanted` if it is free, or else its stem with the lowest free number from 2.
fn unused_name<'a>(wanted: &str, taken: impl Iterator<Item = &'a String>) -> String {
    let taken: Vec<_> = taken.collect();
    let stem: String =
        wanted.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end().chars().take(MAX_NAME - 6).collect();
    let mut names = std::iter::once(wanted.to_owned()).chain((2..).map(|number| format!("{stem} {number}")));
    names.find(|name| !taken.contains(&name)).unwrap_or_default()
}
