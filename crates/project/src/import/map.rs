//! What every kind of map file is read into.

use glowbench_protocol::Part;

use super::{ImportError, refuse};
use crate::limits::MAX_LEDS;
use crate::{Bounds, Layout, Point, Strip};

/// Where each LED is, in the order of the wire and the units of the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// The file's name, without its extension.
    pub name: String,
    /// At least one, and at most [`MAX_LEDS`].
    pub points: Vec<Point>,
    /// Whether the file gives a third coordinate.
    pub solid: bool,
    /// What the user should know about how the file was read.
    pub note: Option<String>,
}

pub fn too_many<T>() -> Result<T, ImportError> {
    refuse("a map may hold 100,000 LEDs, and this one has more")
}

impl Map {
    /// A map from the places of numbered LEDs, counted from 0. An LED with several places is at their centre.
    pub(super) fn numbered(
        places: impl IntoIterator<Item = Result<(usize, Point), ImportError>>,
        solid: bool,
    ) -> Result<Self, ImportError> {
        let mut sums: Vec<([f64; 3], f64)> = Vec::new();
        for place in places {
            let (led, point) = place?;
            if led >= MAX_LEDS as usize {
                return too_many();
            }
            sums.resize(sums.len().max(led + 1), ([0.0; 3], 0.0));
            let (sum, count) = &mut sums[led];
            (*sum, *count) = ([0, 1, 2].map(|axis| sum[axis] + f64::from(point[axis])), *count + 1.0);
        }
        let centre = |(sum, count): &([f64; 3], f64)| (*count > 0.0).then(|| sum.map(|value| (value / count) as f32));
        // An LED that the file skips is still on the wire, so it keeps its number and hides behind its neighbour.
        let mut last = sums.iter().find_map(centre).unwrap_or_default();
        let points = sums.iter().map(|sum| {
            last = centre(sum).unwrap_or(last);
            last
        });
        let note = match sums.iter().filter(|(_, count)| *count == 0.0).count() {
            0 => None,
            skipped => {
                Some(format!("LEDs on the wire with no place in the map, each put with its neighbour: {skipped}"))
            }
        };
        Ok(Self { points: points.collect(), solid, note, name: String::new() })
    }

    pub(super) fn checked(self) -> Result<Self, ImportError> {
        match self.points.iter().position(|point| point.iter().any(|value| !(-1e12..=1e12).contains(value))) {
            _ if self.points.is_empty() => refuse("the map has no LEDs"),
            _ if self.points.len() > MAX_LEDS as usize => too_many(),
            Some(led) => refuse(format_args!("LED {} has a coordinate that is too large", led + 1)),
            None => Ok(self),
        }
    }

    /// A strip in this shape, centred on the origin, with its LEDs typically one pitch apart.
    pub fn to_strip(&self, part: &'static Part) -> Strip {
        let mut steps: Vec<f32> = self.points.windows(2).map(Layout::length).filter(|step| *step > 0.0).collect();
        steps.sort_by(f32::total_cmp);
        let (centre, size) =
            Bounds::of(&self.points).map(|bounds| (bounds.centre(), bounds.size())).unwrap_or_default();
        // A stray point must not push the rest past the limit on coordinates.
        let pitch = steps.get(steps.len() / 2).copied().unwrap_or(1.0).max(size.into_iter().fold(0.0, f32::max) / 2e5);
        let points = self.points.iter().map(|point| [0, 1, 2].map(|axis| (point[axis] - centre[axis]) / pitch));
        Strip {
            layout: Layout::Points { points: points.collect() },
            ..Strip::new(&self.name, part, self.points.len() as u32)
        }
    }
}
