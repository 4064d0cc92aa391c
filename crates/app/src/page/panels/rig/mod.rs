//! The list of outputs and strips.

mod rows;

use glowbench_editor::{Message, RigEdit};
use glowbench_project::{Layout, Strip, Wiring};
use glowbench_protocol::parts::{SK6112MINI, SK6112SIDE};
use rows::{output_rows, row};
use yew::prelude::*;

use crate::state::{Selection, Store, use_store};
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
    let tool =
        |icon, label: &'static str, message: Message| icon_button(icon, label, in_rig.then(|| store.sending(message)));
    let current = store.selection() == Selection::Rig;
    html! {
        <nav class="rig" aria-label="Rig">
            <header><h2>{ "Rig" }</h2><Menu id="add" label={html! { "Add" }} content={add_menu(store.clone())} /></header>
            <div class="rig-list" onkeydown={arrow_keys(".rig-list")}>
                // The list is one stop for Tab. The project's row stands for whatever is selected outside it.
                { row("project", &design.name, html! { counted(design.leds(), "LED") }, (current, !in_rig), store.sending(Selection::Rig)) }
                { for design.outputs.iter().enumerate().map(|(index, output)| output_rows(&store, index, output)) }
                if design.leds() == 0 { { hint("No LEDs yet. Add a strip, or open one of the Examples.") } }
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
        let target = if store.selection().is_in_rig() { store.output() } else { store.design().outputs.last() };
        let item = |name: &str, about: &'static str, edit: RigEdit| {
            html! { <button type="button" onclick={store.sending(edit)}>{ name }<small>{ about }</small></button> }
        };
        let preset = |(about, strip): (&'static str, Strip)| {
            item(&strip.name.clone(), about, RigEdit::AddStrip(target.map(|output| output.key), strip.into()))
        };
        html! {
            <>
                <h3>{ target.map_or("LEDs".into(), |output| format!("LEDs, on {}", output.name)) }</h3>
                { for presets().map(preset) }
                <h3>{ "Another data pin" }</h3>
                { item("Output", "Its strips are chained one after another", RigEdit::AddOutput(Wiring::Chain)) }
                { item("Y-cable", "Up to 15 Gen2 strips share its wire", RigEdit::AddOutput(Wiring::YCable)) }
            </>
        }
    }
}
