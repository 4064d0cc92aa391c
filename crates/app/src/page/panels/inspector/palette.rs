//! The palette picker and the gradient editor.

use glowbench_editor::LayerField;
use glowbench_project::palette::{self, Stop};
use glowbench_project::show::MAX_STOPS;
use glowbench_protocol::Color;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::state::use_store;
use crate::widgets::{Icon, color, icon_button, rgb, section};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// The effect's own palette.
    pub own: Vec<Stop>,
}

fn sorted(stops: &[Stop]) -> Vec<Stop> {
    let mut stops = stops.to_vec();
    stops.sort_by(|a, b| a.at.total_cmp(&b.at));
    stops
}

/// Mixed in linear light, as the LEDs will mix it.
fn gradient(stops: &[Stop]) -> String {
    let stops: String =
        sorted(stops).iter().map(|stop| format!(",{} {1:.1}% {1:.1}%", rgb(stop.srgb), stop.at * 100.0)).collect();
    format!("background:linear-gradient(90deg in srgb-linear{stops})")
}

/// A stop in the middle of the widest gap, with the colour that is already there.
fn in_widest_gap(stops: &[Stop]) -> Stop {
    let mut stops = sorted(stops);
    stops.insert(0, Stop { at: 0.0, ..stops[0] });
    stops.push(Stop { at: 1.0, ..stops[stops.len() - 1] });
    let pairs = stops.windows(2).map(|pair| (pair[0], pair[1]));
    let (low, high) =
        pairs.max_by(|a, b| (a.1.at - a.0.at).total_cmp(&(b.1.at - b.0.at))).unwrap_or((stops[0], stops[0]));
    let between = |channel: usize| {
        palette::to_srgb(palette::to_light(low.srgb[channel]).midpoint(palette::to_light(high.srgb[channel])))
    };
    Stop { at: low.at.midpoint(high.at), srgb: [0, 1, 2].map(between) }
}

#[component]
pub fn PaletteEditor(Props { own }: &Props) -> Html {
    let (store, picked) = (use_store(), use_state_eq(|| 0));
    let Some((key, chosen)) = store.layer().map(|layer| (layer.key, &layer.palette)) else { return Html::default() };
    // With no palette at all, `paint` goes from black to white.
    let plain = vec![Stop { at: 0.0, srgb: [0; 3] }, Stop { at: 1.0, srgb: [255; 3] }];
    let own = if own.is_empty() { &plain } else { own };
    let stops = if chosen.is_empty() { own } else { chosen };
    let current = (*picked).min(stops.len() - 1);
    let set = store.on_layer(key, LayerField::Palette);
    let changed = |index: usize| {
        let stops = stops.clone();
        set.reform(move |stop| {
            let mut stops = stops.clone();
            stops[index] = stop;
            stops
        })
    };

    let swatch = |(name, stops): (&'static str, Vec<Stop>)| {
        let (style, pressed) = (gradient(if stops.is_empty() { own } else { &stops }), (stops == *chosen).to_string());
        html! { <button type="button" aria-label={name} title={name} aria-pressed={pressed} {style} onclick={set.reform(move |_| stops.clone())} /> }
    };
    let handle = |(index, &stop): (usize, &Stop)| {
        let moved = move |event: InputEvent| Stop {
            at: event.target_unchecked_into::<HtmlInputElement>().value_as_number() as f32,
            ..stop
        };
        let picked = picked.setter();
        html! {
            <input type="range" class={classes!((index == current).then_some("picked"))} min="0" max="1" step="0.01" value={stop.at.to_string()}
                style={format!("--stop:{}", rgb(stop.srgb))} aria-label={format!("Position of colour {}", index + 1)}
                oninput={changed(index).reform(moved)} onfocus={move |_| picked.set(index)} />
        }
    };
    let stop = stops[current];
    let recolor = changed(current).reform(move |new: Color| Stop { srgb: [new.r, new.g, new.b], ..stop });
    let (more, pick) = ([&stops[..], &[in_widest_gap(stops)]].concat(), picked.setter());
    let add = set.reform(move |_| {
        pick.set(more.len() - 1);
        more.clone()
    });
    let fewer = [&stops[..current], &stops[current + 1..]].concat();
    let editor = html! {
        <>
            <div class="swatches" role="group" aria-label="Palettes">
                { for std::iter::once(("The effect's own", Vec::new())).chain(palette::presets()).map(swatch) }
            </div>
            <div class="gradient"><div style={gradient(stops)} />{ for stops.iter().enumerate().map(handle) }</div>
            <div class="gradient-tools">
                { color(&format!("Colour {}", current + 1), Color::rgb(stop.srgb[0], stop.srgb[1], stop.srgb[2]), recolor) }
                { icon_button(Icon::Trash, "Remove this colour", (stops.len() > 1).then(|| set.reform(move |_| fewer.clone()))) }
                { icon_button(Icon::Plus, "Add a colour", (stops.len() < MAX_STOPS).then_some(add)) }
            </div>
        </>
    };
    section("Palette", editor)
}
