//! The controls that the current layer's effect declares.

use glowbench_app::show::ShowRequest;
use glowbench_editor::LayerField;
use glowbench_effects::{Control, ControlKind, gallery};
use glowbench_engine::show::{ControlReport, title};
use glowbench_project::palette::{to_light, to_srgb};
use glowbench_project::scenes::Layer;
use glowbench_project::show::{Source, Target};
use glowbench_protocol::Color;
use yew::prelude::*;

use super::palette::PaletteEditor;
use crate::services::worker::send_show;
use crate::shared::{describe, sound_controls, target_name, use_playing};
use crate::state::Tab;
use crate::state::{Store, use_store};
use crate::widgets::{button, color, hint, number, percent_slider, section, toggle, warning};

#[component]
pub fn EffectControls() -> Html {
    let store = use_store();
    let playing = use_playing(&store);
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
            { controls }
            <div class="buttons">
                if store.tab != Some(Tab::Code) { { button("Edit code", store.sending(Tab::Code)) } }
                if !layer.controls.is_empty() || !layer.palette.is_empty() { { button("Reset", reset) } }
            </div>
        </>
    };
    let heading = match &layer.target {
        None | Some(Target::Rig) => title(&layer.source).into(),
        target => format!("{} · {}", title(&layer.source), target_name(store.design(), target.as_ref())),
    };
    html! {
        <>
            { section(&heading, effect) }
            if playing.listens() { { section("Listening to", sound_controls(&store)) } }
            if let Some(own) = playing.layer().and_then(|report| report.palette.clone()) { <PaletteEditor {own} /> }
        </>
    }
}

fn control(store: &Store, layer: &Layer, ControlReport { control, values }: &ControlReport) -> Html {
    let Control { name, label, kind, .. } = control;
    let chosen = layer.controls.get(name).unwrap_or(values);
    let (first, key) = (chosen.first().copied(), name.clone());
    let three = <[f64; 3]>::try_from(&chosen[..]).ok();
    let set = store.on_layer(layer.key, move |values| LayerField::Control(key.clone(), values));
    // Through the shortest text of the `f32`, so that 0.3 is saved and exported as 0.3.
    let set_one = set.reform(|value: f32| vec![value.to_string().parse().unwrap_or_default()]);
    let reading = values.first().copied().unwrap_or_default();
    match kind {
        ControlKind::Slider => {
            let position = first.filter(|value| (0.0..=1.0).contains(value));
            percent_slider(label, position.map(|value| value as f32), set_one)
        }
        ControlKind::InputNumber => {
            number(label, first.unwrap_or_default() as f32, if label == "Kelvin" { "K" } else { "" }, set_one)
        }
        ControlKind::Toggle => {
            toggle(label, first.is_some_and(|value| value != 0.0), set.reform(|on| vec![f64::from(u8::from(on))]))
        }
        ControlKind::RgbPicker => color(label, well(three.unwrap_or_default()), set.reform(|new| light(new).into())),
        ControlKind::HsvPicker => {
            color(label, well(from_hsv(three.unwrap_or_default())), set.reform(|new| to_hsv(light(new)).into()))
        }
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
