//! One strip: its part, length and colour order.

use glowbench_engine::advice::Subject;
use glowbench_project::Strip;
use glowbench_protocol::{ColorOrder, PARTS, Part};
use yew::prelude::*;

use super::{Cautions, setup, shape};
use crate::state::Store;
use crate::ui::{choice, facts, kilohertz, number, section, text};

pub fn view(store: &Store, strip: &Strip) -> Html {
    let key = strip.key;
    let set_leds = store.edit_strip(key, |strip, leds: f32| strip.leds = leds.round() as u32);
    html! {
        <>
            <Cautions about={Subject::Strip(key)} />
            <section class="group">
                { text("Name", &strip.name, store.edit_strip(key, |strip, name| strip.name = name)) }
                { part_choice("Part", strip.part, store.edit_strip(key, Strip::set_part)) }
                { number("Length", strip.leds as f32, "LEDs", set_leds) }
                { text("Group", &strip.group, store.edit_strip(key, |strip, group: String| strip.group = group.trim().into())) }
            </section>
            { section("Shape", shape::view(store, strip)) }
            { section("Colour order", orders(store, strip)) }
            { setup::view(store, strip, None) }
            { section("Datasheet", datasheet(strip.part)) }
        </>
    }
}

pub fn part_choice(label: &str, part: &'static Part, on: Callback<&'static Part>) -> Html {
    let named = |part: &&'static Part| {
        (*part, format!("{}{}", part.id.to_uppercase(), if part.is_gen2() { " · Gen2" } else { "" }))
    };
    choice(label, &part, PARTS.iter().map(named), on)
}

/// Every order of three or four channels, the common ones first.
pub fn color_orders() -> impl Iterator<Item = ColorOrder> {
    let colours = ["GRB", "RGB", "BRG", "RBG", "GBR", "BGR"];
    let with_white =
        (0..=3).rev().flat_map(move |place| colours.map(|order| format!("{}W{}", &order[..place], &order[place..])));
    colours.map(String::from).into_iter().chain(with_white).filter_map(|text| text.parse().ok())
}

fn orders(store: &Store, strip: &Strip) -> Html {
    let all: Vec<_> = color_orders().collect();
    let named = |order: &ColorOrder| (Some(*order), order.to_string());
    let fitting = all.iter().filter(|order| order.bytes() == strip.part.order.bytes());
    let taken = [(None, format!("{} (datasheet)", strip.part.order))].into_iter().chain(fitting.map(named));
    let sent = [(None, "The same".into())].into_iter().chain(all.iter().map(named));
    html! {
        <>
            { choice("Chips take", &strip.order, taken, store.edit_strip(strip.key, |strip, order| strip.order = order)) }
            { choice("We send", &strip.send_order, sent, store.edit_strip(strip.key, |strip, order| strip.send_order = order)) }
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
