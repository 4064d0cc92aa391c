//! The fields for what a layout's file leaves open.

use glowbench_project::Bounds;
use glowbench_project::import::layout::{Choices, Reading, Up};
use glowbench_project::limits::MAX_LEDS;
use glowbench_project::quantity::Units;
use yew::prelude::*;

use crate::widgets::{choice, hint, measure, number, toggle};

/// A field for each answer in `used`. `on` gets `asked` with one more answer.
pub fn choices(used: &Choices, asked: &Choices, on: &Callback<Choices>) -> Html {
    fn answer<T: 'static>(asked: &Choices, on: &Callback<Choices>, set: fn(&mut Choices, T)) -> Callback<T> {
        let asked = asked.clone();
        on.reform(move |value| {
            let mut asked = asked.clone();
            set(&mut asked, value);
            asked
        })
    }
    fn count(typed: f32) -> Option<u32> {
        Some((typed.round() as u32).clamp(1, MAX_LEDS))
    }
    let ways = Up::ALL.iter().map(|up| (*up, up.words().to_owned()));
    let cells = [(true, "LED numbers".to_owned()), (false, "Coordinates".to_owned())];
    html! {
        <>
            if let Some(grid) = used.grid {
                { choice("Cells hold", &grid, cells, answer(asked, on, |all, grid| all.grid = Some(grid))) }
            }
            if let Some(up) = used.up {
                { choice("Upright", &up, ways, answer(asked, on, |all, up| all.up = Some(up))) }
            }
            if let Some(leds) = used.leds {
                { number("LEDs", leds as f32, "", answer(asked, on, |all, leds| all.leds = count(leds))) }
            }
            if let Some(columns) = used.columns {
                { number("Columns", columns as f32, "", answer(asked, on, |all, columns| all.columns = count(columns))) }
            }
            if let Some(on_now) = used.serpentine {
                { toggle("Rows zigzag", on_now, answer(asked, on, |all, serpentine| all.serpentine = Some(serpentine))) }
            }
        </>
    }
}

/// The real size, as the width or, for an upright line, the height. `on` gets millimetres for a unit of the file.
pub fn size(reading: &Reading, chosen: Option<f32>, shown_in: Units, on: &Callback<Option<f32>>) -> Html {
    let [width, height, _] = Bounds::of(&reading.points()).map_or([0.0; 3], Bounds::size);
    let (label, units) = if width > height / 100.0 { ("Width", width) } else { ("Height", height) };
    if units <= 0.0 {
        return Html::default();
    }
    let (mm, unit) = (units * chosen.unwrap_or(reading.mm_per_unit), shown_in.long());
    // Millimetres of a guess at a house would look like knowledge.
    let mm = if chosen.is_none() && mm > 2_000.0 { (10.0 * mm / unit.1).round() / 10.0 * unit.1 } else { mm };
    html! {
        <>
            { measure(label, Some(mm), unit, "", on.reform(move |mm: f32| Some(mm.clamp(5.0, 1e6) / units))) }
            if chosen.is_none() && !reading.has_unit {
                { hint("The file has no unit, so this size is a guess.") }
            }
        </>
    }
}
