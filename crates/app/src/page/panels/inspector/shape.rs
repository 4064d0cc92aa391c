//! A strip's shape and place.

use std::mem::discriminant;

use glowbench_editor::StripField;
use glowbench_project::{Bounds, Corner, Layout, Placement, Strip};
use yew::prelude::*;

use crate::state::{Action, Store};
use crate::widgets::{button, choice, hint, number, slider, toggle};

pub fn view(store: &Store, strip: &Strip) -> Html {
    let (key, place, leds) = (strip.key, strip.place, strip.leds);
    let shapes = [
        (Layout::Line, "Line"),
        (Layout::Ring, "Ring"),
        (Layout::Fan { hub: leds / 4 }, "Fan"),
        (Layout::matrix((leds as f32).sqrt().ceil() as u32), "Matrix"),
        (Layout::Cube, "Cube"),
        (Layout::Cone { turns: ((leds as f32).sqrt() * 0.55).ceil() }, "Cone or tree"),
    ];
    let own = match strip.layout {
        Layout::Path { .. } => Some((strip.layout.clone(), "Drawn path")),
        Layout::Points { .. } => Some((strip.layout.clone(), "Imported map")),
        _ => None,
    };
    let option = |(shape, name): (Layout, &str)| {
        (if discriminant(&shape) == discriminant(&strip.layout) { strip.layout.clone() } else { shape }, name.into())
    };
    let coordinate = |label, axis: usize, field: fn(f32) -> StripField| {
        number(label, place.at[axis].round(), "mm", store.on_strip(key, field))
    };
    let turn = store.on_strip(key, StripField::Degrees);
    html! {
        <>
            { choice("Shape", &strip.layout, shapes.into_iter().chain(own).map(option), set_layout(store, strip)) }
            { details(store, strip) }
            { number("LED pitch", place.pitch_mm, "mm", store.on_strip(key, StripField::PitchMm)) }
            { size(strip).map(hint) }
            { slider("Rotation", place.degrees, -180.0..=180.0, 1.0, format!("{:.0}°", place.degrees), turn) }
            { coordinate("Across", 0, StripField::Across) }
            { coordinate("Down", 1, StripField::Down) }
            { coordinate("Depth", 2, StripField::Depth) }
            if store.drawing == Some(key) {
                { hint("Drag on the stage to draw the path. Esc cancels.") }
            } else {
                { button("Draw its path", store.sending(Action::Draw(Some(key)))) }
            }
        </>
    }
}

/// How much strip to buy, or how much room the shape takes.
fn size(strip: &Strip) -> Option<String> {
    let (leds, pitch) = (strip.leds as f32, strip.place.pitch_mm);
    if matches!(strip.layout, Layout::Line | Layout::Path { .. } | Layout::Cone { .. }) {
        return Some(format!("{:.2} m of strip, at {:.0} LEDs a metre", leds * pitch / 1_000.0, 1_000.0 / pitch));
    }
    let upright = strip.layout.positions(strip.leds, Placement { degrees: 0.0, ..strip.place });
    let sides = Bounds::of(&upright)?.size().into_iter().filter(|mm| *mm >= 0.5).map(|mm| format!("{mm:.0}"));
    Some(sides.collect::<Vec<_>>().join(" × "))
        .filter(|sides| !sides.is_empty())
        .map(|sides| sides + " mm, between LED centres")
}

fn set_layout(store: &Store, strip: &Strip) -> Callback<Layout> {
    store.on_strip(strip.key, StripField::Layout)
}

fn details(store: &Store, strip: &Strip) -> Html {
    let set = set_layout(store, strip);
    match strip.layout {
        Layout::Fan { hub } => {
            number("On the hub", hub as f32, "LEDs", set.reform(|hub: f32| Layout::Fan { hub: hub as u32 }))
        }
        Layout::Cone { turns } => number("Turns", turns, "", set.reform(|turns| Layout::Cone { turns })),
        Layout::Matrix { width, start, vertical, serpentine } => {
            let height = strip.leds.div_ceil(width);
            let resize = store.on_strip(strip.key, move |[width, height]: [u32; 2]| {
                StripField::Resize(Layout::Matrix { width, start, vertical, serpentine }, width.saturating_mul(height))
            });
            let corners = [
                (Corner::TopLeft, "Top left"),
                (Corner::TopRight, "Top right"),
                (Corner::BottomLeft, "Bottom left"),
                (Corner::BottomRight, "Bottom right"),
            ];
            let corners = corners.map(|(corner, name)| (corner, name.into()));
            let runs = [(false, "Rows".into()), (true, "Columns".into())];
            html! {
                <>
                    { number("Columns", width as f32, "", resize.reform(move |width: f32| [width as u32, height])) }
                    { number("Rows", height as f32, "", resize.reform(move |height: f32| [width, height as u32])) }
                    { choice("First LED", &start, corners, set.reform(move |start| Layout::Matrix { width, start, vertical, serpentine })) }
                    { choice("Wired in", &vertical, runs, set.reform(move |vertical| Layout::Matrix { width, start, vertical, serpentine })) }
                    { toggle("Serpentine", serpentine, set.reform(move |serpentine| Layout::Matrix { width, start, vertical, serpentine })) }
                </>
            }
        }
        _ => Html::default(),
    }
}
