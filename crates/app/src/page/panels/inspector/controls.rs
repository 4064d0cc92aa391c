//! The controls that the current layer's effect declares.

use std::ops::RangeInclusive;

use glowbench_app::show::ShowRequest;
use glowbench_editor::LayerField;
use glowbench_effects::{Control, ControlKind, gallery};
use glowbench_engine::show::{ControlReport, code_of, name_of};
use glowbench_project::palette::{to_light, to_srgb};
use glowbench_project::scenes::{Layer, Source};
use glowbench_project::show::Target;
use glowbench_protocol::Color;
use yew::prelude::*;

use super::media;
use super::motion::{Field, Knob, movable, use_keyframed_values};
use super::palette::PaletteEditor;
use crate::services::worker::send_show;
use crate::shared::{describe, describe_slip, sound_controls, target_name, use_playing};
use crate::state::Tab;
use crate::state::{Store, use_store};
use crate::widgets::{Reading, button, color, hint, number, section, slider, toggle, warning};

#[component]
pub fn EffectControls() -> Html {
    let store = use_store();
    let playing = use_playing(&store);
    use_keyframed_values(&store);
    if store.replaying {
        return section(
            "Capture",
            hint("The LEDs show the capture's frames. Effects return when you leave its panel."),
        );
    }
    let Some(layer) = store.layer().filter(|layer| !matches!(layer.source, Source::Pattern(_))) else {
        return Html::default();
    };
    let about = if let Source::Gallery(id) = &layer.source { gallery::find(id) } else { None };
    let controls = playing
        .layer()
        .iter()
        .flat_map(|report| &report.controls)
        .map(|report| control(&store, layer, report))
        .collect::<Html>();
    let reset = store.on_layer(layer.key, |_| LayerField::Reset);
    let effect = html! {
        <>
            { about.map(|entry| hint(entry.description())) }
            { playing.problem().map(|problem| warning(describe(problem))) }
            { playing.slip().map(|slip| warning(describe_slip(slip))) }
            { controls }
            { media::fields(&store, layer) }
            <div class="buttons">
                if store.tab != Some(Tab::Code) && code_of(&layer.source).is_some() { { button("Edit code", store.sending(Tab::Code)) } }
                if playing.code().is_some_and(|code| code.is_random) { { button("Shuffle", store.on_layer(layer.key, |_| LayerField::Reseed)) } }
                if !layer.controls.is_empty() || !layer.palette.is_empty() { { button("Reset", reset) } }
            </div>
        </>
    };
    let name = if matches!(layer.source, Source::Text(_)) { "Text" } else { name_of(&layer.source) };
    let heading = match &layer.target {
        None | Some(Target::Rig) => name.into(),
        target => format!("{name} · {}", target_name(store.design(), target.as_ref())),
    };
    html! {
        <>
            { section(&heading, effect) }
            if playing.listens() { { section("Listening to", sound_controls(&store)) } }
            if let Some(own) = playing.layer().and_then(|report| report.palette.clone()) { <PaletteEditor {own} /> }
        </>
    }
}

/// Through the shortest text of the `f32`, so that 0.3 is saved and exported as 0.3.
fn one_value(set: &Callback<Vec<f64>>) -> Callback<f32> {
    set.reform(|value: f32| vec![value.to_string().parse().unwrap_or_default()])
}

/// A slider in percent.
pub fn share_field(label: &str, values: &[f64], range: RangeInclusive<f32>, set: Callback<Vec<f64>>) -> Html {
    slider(label, values.first().map(|value| *value as f32), range, 0.01, Reading::PERCENT, one_value(&set))
}

/// A well for red, green and blue light.
pub fn colour_field(label: &str, values: &[f64], set: Callback<Vec<f64>>) -> Html {
    color(label, well(values.try_into().unwrap_or_default()), set.reform(|new| light(new).into()))
}

fn control(store: &Store, layer: &Layer, ControlReport { control, values }: &ControlReport) -> Html {
    let Control { name, label, kind, .. } = control;
    let reading = values.first().copied().unwrap_or_default();
    let knob = |range, field: Field<'_>| movable(store, layer, Knob { name, label, own: values, range }, field);
    let first = |values: &[f64]| values.first().copied().unwrap_or_default();
    match kind {
        ControlKind::Slider => knob(Some([0.0, 1.0]), &|label, values, set| {
            share_field(label, if (0.0..=1.0).contains(&first(values)) { values } else { &[] }, 0.0..=1.0, set)
        }),
        ControlKind::InputNumber => {
            let unit = if label == "Kelvin" { "K" } else { "" };
            knob(Some([reading / 2.0, reading]), &|label, values, set| {
                number(label, first(values) as f32, unit, one_value(&set))
            })
        }
        ControlKind::Toggle => knob(Some([0.0, 1.0]), &|label, values, set| {
            toggle(label, first(values) != 0.0, set.reform(|on| vec![f64::from(u8::from(on))]))
        }),
        ControlKind::RgbPicker => knob(None, &colour_field),
        ControlKind::HsvPicker => knob(None, &|label, values, set| {
            color(
                label,
                well(from_hsv(values.try_into().unwrap_or_default())),
                set.reform(|new| to_hsv(light(new)).into()),
            )
        }),
        ControlKind::Trigger => {
            let name = name.clone();
            html! { <div class="buttons">{ button(label.clone(), Callback::from(move |_| send_show(ShowRequest::Trigger(name.clone())))) }</div> }
        }
        ControlKind::ShowNumber => {
            html! { <p class="field"><span>{ label }</span><span>{ format!("{reading:.4}") }</span></p> }
        }
        ControlKind::Gauge => {
            html! { <label class="field"><span>{ label }</span><meter value={reading.clamp(0.0, 1.0).to_string()} /></label> }
        }
    }
}

/// A colour well shows sRGB, and effects work in light.
pub fn well(light: [f64; 3]) -> Color {
    let [red, green, blue] = light.map(to_srgb);
    Color::rgb(red, green, blue)
}

pub fn light(well: Color) -> [f64; 3] {
    [well.r, well.g, well.b].map(to_light)
}

fn from_hsv([hue, saturation, value]: [f64; 3]) -> [f64; 3] {
    [5.0, 3.0, 1.0].map(|start| {
        let sixths = (start + hue * 6.0).rem_euclid(6.0);
        value * (1.0 - saturation * sixths.min(4.0 - sixths).clamp(0.0, 1.0))
    })
}

fn to_hsv([red, green, blue]: [f64; 3]) -> [f64; 3] {
    let value = red.max(green).max(blue);
    let chroma = value - red.min(green).min(blue);
    let sixths = match value {
        _ if chroma == 0.0 => return [0.0, 0.0, value],
        _ if value == red => (green - blue) / chroma,
        _ if value == green => (blue - red) / chroma + 2.0,
        _ => (red - green) / chroma + 4.0,
    };
    [sixths.rem_euclid(6.0) / 6.0, chroma / value, value]
}
