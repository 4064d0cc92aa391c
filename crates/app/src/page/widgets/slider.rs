//! Sliders. Beside each is its number, which can be typed.

use std::ops::RangeInclusive;

use yew::prelude::*;

use super::fields::{Draft, input_of, typed_number};

/// How a slider's value is written: as `zero + each × value`, and a unit.
#[derive(Clone, Copy)]
pub struct Reading {
    pub unit: &'static str,
    pub zero: f32,
    pub each: f32,
}

impl Reading {
    pub const PERCENT: Self = Self { each: 100.0, ..Self::of("%") };

    /// The value as it is.
    pub const fn of(unit: &'static str) -> Self {
        Self { unit, zero: 0.0, each: 1.0 }
    }

    fn write(self, value: f32) -> String {
        let number = f64::from(self.zero + self.each * value);
        let steps = if number.abs() < 10.0 { 100.0 } else { 10.0 };
        let space = if matches!(self.unit, "" | "°") { "" } else { " " };
        format!("{}{space}{}", (number * steps).round() / steps + 0.0, self.unit)
    }
}

/// A slider. With no value, its knob is in the middle and its box is empty.
pub fn slider(
    label: &str,
    value: impl Into<Option<f32>>,
    range: RangeInclusive<f32>,
    step: f32,
    reading: Reading,
    on: Callback<f32>,
) -> Html {
    range_input(label, value.into(), (range, None), step, reading, on)
}

/// A slider from 0 to 1, shown as a percentage.
pub fn percent_slider(label: &str, share: impl Into<Option<f32>>, on: Callback<f32>) -> Html {
    slider(label, share, 0.0..=1.0, 0.01, Reading::PERCENT, on)
}

/// A slider whose track marks the stretch that is allowed, and which turns red outside it.
pub fn slider_within(
    label: &str,
    value: f32,
    (range, allowed): (RangeInclusive<f32>, RangeInclusive<f32>),
    step: f32,
    reading: Reading,
    on: Callback<f32>,
) -> Html {
    range_input(label, Some(value), (range, Some(allowed)), step, reading, on)
}

fn range_input(
    label: &str,
    value: Option<f32>,
    (range, allowed): (RangeInclusive<f32>, Option<RangeInclusive<f32>>),
    step: f32,
    reading: Reading,
    on: Callback<f32>,
) -> Html {
    let (min, max) = range.into_inner();
    let (shown, value) =
        (value.map_or(String::new(), |value| reading.write(value)), value.unwrap_or(min.midpoint(max)));
    let share = |value: f32| ((value - min) / (max - min)).clamp(0.0, 1.0);
    let [from, to] = allowed.as_ref().map_or([0.0, share(value)], |band| [share(*band.start()), share(*band.end())]);
    let band = allowed.map(|allowed| if allowed.contains(&value) { "banded" } else { "banded outside" });
    let oninput = on.reform(|event: InputEvent| input_of(&event).value_as_number() as f32);
    let onchange = typed_number(shown.clone(), reading.unit, move |typed| {
        let Some(value) = typed.map(|typed| (typed - reading.zero) / reading.each) else { return Ok(()) };
        // The ends of the range are rounded when they are written.
        if !(min - step / 2.0..max + step / 2.0).contains(&value) {
            return Err(format!("Type a number from {} to {}.", reading.write(min), reading.write(max)));
        }
        on.emit(value.clamp(min, max));
        Ok(())
    });
    let onfocusin = |event: FocusEvent| input_of(&event).select();
    html! {
        <label class={classes!("field", "slider", band)}>
            <span>{ label }</span>
            <input type="range" min={min.to_string()} max={max.to_string()} step={step.to_string()} value={value.to_string()}
                aria-label={label.to_owned()} aria-valuetext={shown.clone()} style={format!("--from:{from};--to:{to}")} {oninput} />
            <span class="value" {onfocusin}><Draft value={shown} blank="–" name={format!("{label}, as a number")} {onchange} /></span>
        </label>
    }
}
