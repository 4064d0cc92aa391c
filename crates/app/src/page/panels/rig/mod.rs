//! The list of outputs and strips.

mod rows;

use std::collections::BTreeSet;

use glowbench_editor::{Message, RigEdit};
use glowbench_project::{Layout, Strip, Wiring};
use glowbench_protocol::parts::{SK6112MINI, SK6112SIDE};
use rows::{group_rows, output_rows, row};
use yew::prelude::*;

use crate::state::{Selection, Store, Tool, use_store};
use crate::widgets::{Icon, Menu, arrow_keys, counted, hint, icon_button};

/// What can be added, each with a line about it.
fn presets() -> [(&'static str, Strip); 6] {
    let shaped = |name, leds, layout, pitch| Strip::new(name, &SK6112MINI, leds).shaped(layout, [0.0; 3], pitch);
    [
        ("A straight run of 30 LEDs", shaped("Strip", 30, Layout::Line, 16.7)),
        ("A circle of 24 LEDs", shaped("Ring", 24, Layout::Ring, 14.0)),
        (
            "A PC fan with hub and frame LEDs",
            Strip { part: &SK6112SIDE, ..shaped("Fan", 32, Layout::Fan { hub: 8 }, 13.0) },
        ),
        ("16 × 16, serpentine", shaped("Matrix", 256, Layout::matrix(16), 10.0)),
        ("5 × 5 × 5", shaped("Cube", 125, Layout::Cube, 40.0)),
        ("A spiral of 150 LEDs up a cone", shaped("Tree", 150, Layout::Cone { turns: 7.0 }, 16.7)),
    ]
}

#[component]
pub fn RigEditor() -> Html {
    let store = use_store();
    let (design, in_rig) = (store.design(), store.selection().is_in_rig());
    let tool = |icon, label: &'static str, message: Message| {
        let applies =
            in_rig && !(matches!(message, Message::ShiftSelection(_)) && store.selection() == Selection::Strips);
        icon_button(icon, label, applies.then(|| store.sending(message)))
    };
    let current = store.selection() == Selection::Rig;
    let selected = BTreeSet::from_iter(store.selected_keys().iter().copied());
    html! {
        <nav class="rig" aria-label="Rig">
            <header><h2>{ "Rig" }</h2><Menu id="add" label={html! { "Add" }} content={add_menu(store.clone())} /></header>
            <div class="rig-list" onkeydown={arrow_keys(".rig-list")}>
                // The list is one stop for Tab. The project's row stands for whatever is selected outside it.
                { row("project", &design.name, html! { counted(design.leds(), "LED") }, (current, !in_rig), store.sending(Selection::Rig)) }
                { for design.outputs.iter().enumerate().map(|(index, output)| output_rows(&store, &selected, index, output)) }
                { group_rows(&store) }
                if design.leds() == 0 { { hint("No LEDs yet. Drop a photo or a plan here and draw on it with the pen, add a strip, or open one of the Examples.") } }
            </div>
            <footer>
                { tool(Icon::Up, "Move up", Message::ShiftSelection(false)) }
                { tool(Icon::Down, "Move down", Message::ShiftSelection(true)) }
                { tool(Icon::Copy, "Duplicate", Message::DuplicateSelection) }
                { tool(Icon::Trash, "Remove", Message::RemoveSelection) }
            </footer>
        </nav>
    }
}

fn add_menu(store: Store) -> impl Fn(()) -> Html {
    move |()| {
        let target = store.output_for_new();
        let item = |name: &str, about: &'static str, edit: RigEdit| {
            html! { <button type="button" onclick={store.sending(edit)}>{ name }<small>{ about }</small></button> }
        };
        let preset = |(about, strip): (&'static str, Strip)| {
            // A fan comes with its own part.
            let edit = match strip.layout {
                Layout::Fan { .. } => RigEdit::AddStrip(target.map(|output| output.key), strip.clone().into()),
                _ => store.add_like(strip.clone(), None),
            };
            item(&strip.name, about, edit)
        };
        html! {
            <>
                <h3>{ target.map_or("LEDs".into(), |output| format!("LEDs, on {}", output.name)) }</h3>
                <button type="button" onclick={store.sending(Tool::Pen(None))}>{ "Draw with the pen" }<small>{ "As long as you draw it, with corners and curves" }</small></button>
                { for presets().map(preset) }
                <h3>{ "Another data pin" }</h3>
                { item("Output", "Its strips are chained one after another", RigEdit::AddOutput(Wiring::Chain)) }
                { item("Y-cable", "Up to 15 Gen2 strips share its wire", RigEdit::AddOutput(Wiring::YCable)) }
            </>
        }
    }
}
