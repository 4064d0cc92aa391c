//! A strip's shape and place.

use std::mem::discriminant;

use glowbench_editor::{StripField, is_run};
use glowbench_project::quantity::LengthUnit;
use glowbench_project::{Bounds, Corner, Layout, Placement, Strip};
use yew::prelude::*;

use crate::state::{Selection, Store, Tool};
use crate::widgets::{Reading, button, choice, hint, measure, number, slider, toggle};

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
    let unit = store.design().stage.units.short();
    let length =
        |label, mm: f32, field: fn(f32) -> StripField| measure(label, Some(mm), unit, "", store.on_strip(key, field));
    let by_the_metre = is_run(strip) || matches!(strip.layout, Layout::Cone { .. });
    html! {
        <>
            { choice("Shape", &strip.layout, shapes.into_iter().chain(own).map(option), set_layout(store, strip)) }
            { details(store, strip) }
            if !by_the_metre { { length("LED pitch", place.pitch_mm, StripField::PitchMm) }{ size(strip, unit).map(hint) } }
            { slider("Rotation", place.degrees, -180.0..=180.0, 1.0, Reading::of("°"), store.on_strip(key, StripField::Degrees)) }
            { length("Across", place.at[0], StripField::Across) }
            { length("Down", place.at[1], StripField::Down) }
            { length("Depth", place.at[2], StripField::Depth) }
            <div class="buttons">
                { button("Draw its path", store.sending(Tool::Pen(Some(key)))) }
                if is_run(strip) { { button("Edit its corners", store.sending(Selection::Corner((key, 0)))) } }
            </div>
        </>
    }
}

/// How much room the shape takes.
fn size(strip: &Strip, (unit, each): LengthUnit) -> Option<String> {
    let upright = strip.layout.positions(strip.leds, Placement { degrees: 0.0, ..strip.place });
    let sides = Bounds::of(&upright)?.size().into_iter().filter(|mm| *mm >= 0.5);
    let sides: Vec<_> = sides.map(|mm| format!("{:.*}", usize::from(each > 1.0), mm / each)).collect();
    (!sides.is_empty()).then(|| format!("{} {unit}, between LED centres", sides.join(" × ")))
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
