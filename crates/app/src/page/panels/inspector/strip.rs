//! One strip: its part, length and colour order.

use glowbench_editor::StripField;
use glowbench_engine::advice::Subject;
use glowbench_project::{Strip, WhiteMode};
use glowbench_protocol::{ColorOrder, Part};
use yew::prelude::*;

use super::{setup, shape};
use crate::shared::{Cautions, color_orders, part_choice};
use crate::state::Store;
use crate::widgets::{choice, facts, hint, kilohertz, number, section, text};

pub fn view(store: &Store, strip: &Strip) -> Html {
    let key = strip.key;
    let set_leds = store.on_strip(key, |leds: f32| StripField::Leds(leds.round() as u32));
    html! {
        <>
            <Cautions about={Subject::Strip(key)} />
            <section class="group">
                { text("Name", &strip.name, store.on_strip(key, StripField::Name)) }
                { part_choice("Part", strip.part, store.on_strip(key, StripField::Part)) }
                { number("Length", strip.leds as f32, "LEDs", set_leds) }
                { text("Group", &strip.group, store.on_strip(key, StripField::Group)) }
            </section>
            if strip.has_white() { { section("White emitter", white(store, strip)) } }
            { section("Shape", shape::view(store, strip)) }
            { section("Colour order", orders(store, strip)) }
            { setup::view(store, strip, None) }
            { section("Datasheet", datasheet(strip.part)) }
        </>
    }
}

fn white(store: &Store, strip: &Strip) -> Html {
    let options = store.design().options(strip.key);
    let modes = [(WhiteMode::Accurate, "Accurate"), (WhiteMode::Brighter, "Brighter"), (WhiteMode::None, "None")];
    let about = match options.white {
        WhiteMode::Accurate => "It takes over the white in each colour, and the colour stays the same.",
        WhiteMode::Brighter => "It shines as well as red, green and blue: more light, paler colours.",
        _ => "It stays dark, unless an effect calls rgbw.",
    };
    html! {
        <>
            { choice("White mode", &options.white, modes.map(|(mode, name)| (mode, name.into())), store.on_strip(strip.key, StripField::White)) }
            { number("Temperature", options.white_kelvin, "K", store.on_strip(strip.key, StripField::WhiteKelvin)) }
            { hint(format!("{about} Strips are sold as warm (3000 K), natural (4500 K) or cool (6500 K).")) }
        </>
    }
}

fn orders(store: &Store, strip: &Strip) -> Html {
    let all: Vec<_> = color_orders().collect();
    let named = |order: &ColorOrder| (Some(*order), order.to_string());
    let fitting = all.iter().filter(|order| order.bytes() == strip.part.order.bytes());
    let taken = [(None, format!("{} (datasheet)", strip.part.order))].into_iter().chain(fitting.map(named));
    let sent = [(None, "The same".into())].into_iter().chain(all.iter().map(named));
    html! {
        <>
            { choice("Chips take", &strip.order, taken, store.on_strip(strip.key, StripField::Order)) }
            { choice("We send", &strip.send_order, sent, store.on_strip(strip.key, StripField::SendOrder)) }
        </>
    }
}

fn datasheet(part: &Part) -> Html {
    let [low, high] = part.electrical.vdd;
    facts([
        ("Name", part.name.into()),
        ("Channel", part.electrical.channel.to_string()),
        ("Supply", format!("{} to {} V", low.0, high.0)),
        ("PWM", kilohertz(part.optical.pwm_hz)),
        ("Reset", part.limits.reset.to_string()),
        ("Beam", format!("{}°", part.optical.viewing_angle)),
    ])
}
