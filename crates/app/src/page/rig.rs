//! The list of outputs and strips.

use glowbench_project::{Layout, Output, Strip, StripKey, Wiring};
use glowbench_protocol::parts::{SK6112MINI, SK6112SIDE};
use yew::prelude::*;

use crate::state::{Action, Selection, Store, use_store};
use crate::ui::{Icon, Menu, arrow_keys, counted, frames_per_second, grouped, hint, icon_button};
use crate::worker::use_live;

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

/// Makes an edit, lights any new strip, and selects what it made. If the edit is refused, the selection goes back to the rig.
fn create(store: &Store, selection: Selection, change: impl FnOnce(&mut glowbench_project::Design) + 'static) {
    let (scene, known) = (store.scene_index(), store.project().strips().map(|strip| strip.key).collect::<Vec<_>>());
    store.change(move |project| {
        change(project);
        project.light_strips(scene, |strip| !known.contains(&strip.key));
    });
    store.dispatch(Action::Select(selection));
}

pub fn duplicate(store: &Store) {
    match (store.selection, store.strip().map(|strip| strip.key)) {
        (Selection::Output(index), _) => {
            create(store, Selection::Output(index + 1), move |project| project.duplicate_output(index))
        }
        (_, Some(key)) => {
            create(store, Selection::Strip(store.project().next_key()), move |project| _ = project.duplicate_strip(key))
        }
        _ => {}
    }
}

pub fn remove(store: &Store) {
    match (store.selection, store.strip().map(|strip| strip.key)) {
        (Selection::Output(index), _) => create(store, Selection::Rig, move |project| project.remove_output(index)),
        (Selection::Layer, _) => store.update(|state| state.remove_layer()),
        (Selection::Scene, _) => store.update(|state| state.remove_scene()),
        (_, Some(key)) => store.change(move |project| project.remove_strip(key)),
        _ => {}
    }
}

fn shift(store: &Store, later: bool) {
    match (store.selection, store.strip().map(|strip| strip.key)) {
        (Selection::Output(index), _) => {
            let other = if later { index + 1 } else { index.wrapping_sub(1) };
            if other < store.project().outputs.len() {
                create(store, Selection::Output(other), move |project| project.swap_outputs(index, other));
            }
        }
        (_, Some(key)) => store.change(move |project| project.shift_strip(key, later)),
        _ => {}
    }
}

#[component]
pub fn RigEditor() -> Html {
    let store = use_store();
    let project = store.project();
    let tool = |icon, label: &'static str, action: fn(&Store)| {
        let handle = store.clone();
        icon_button(icon, label, store.selection.is_in_rig().then(|| Callback::from(move |_| action(&handle))))
    };
    html! {
        <nav class="rig" aria-label="Rig">
            <header><h2>{ "Rig" }</h2><Menu id="add" label={html! { "Add" }} content={add_menu(store.clone())} /></header>
            <div class="rig-list" onkeydown={arrow_keys(".rig-list")}>
                { row(&store, Selection::Rig, "project", &project.name, html! { counted(project.leds(), "LED") }) }
                { for project.outputs.iter().enumerate().map(|(index, output)| output_rows(&store, index, output)) }
                if project.leds() == 0 { { hint("No LEDs yet. Add a strip, or open one of the Examples.") } }
            </div>
            <footer>
                { tool(Icon::Up, "Move up", |store| shift(store, false)) }
                { tool(Icon::Down, "Move down", |store| shift(store, true)) }
                { tool(Icon::Copy, "Duplicate", duplicate) }
                { tool(Icon::Trash, "Remove", remove) }
            </footer>
        </nav>
    }
}

fn add_menu(store: Store) -> impl Fn(()) -> Html {
    move |()| {
        let outputs = store.project().outputs.len();
        let target = if store.selection.is_in_rig() { store.output() } else { outputs.saturating_sub(1) };
        let preset = |(about, strip): (&'static str, Strip)| {
            let (name, store) = (strip.name.clone(), store.clone());
            let onclick = move |_| {
                let strip = strip.clone();
                create(&store, Selection::Strip(store.project().next_key()), move |project| {
                    _ = project.add_strip_below(target, strip)
                });
            };
            html! { <button type="button" {onclick}>{ name }<small>{ about }</small></button> }
        };
        let output = |name: &'static str, about: &'static str, wiring: Wiring| {
            let store = store.clone();
            let onclick = move |_| {
                create(&store, Selection::Output(outputs), move |project| {
                    let index = project.add_output();
                    project.outputs[index].wiring = wiring;
                });
            };
            html! { <button type="button" {onclick}>{ name }<small>{ about }</small></button> }
        };
        html! {
            <>
                <h3>{ store.project().outputs.get(target).map_or("LEDs".into(), |output| format!("LEDs, on {}", output.name)) }</h3>
                { for presets().map(preset) }
                <h3>{ "Another data pin" }</h3>
                { output("Output", "Its strips are chained one after another", Wiring::Chain) }
                { output("Y-cable", "Up to 15 Gen2 strips share its wire", Wiring::YCable) }
            </>
        }
    }
}

fn row(store: &Store, selection: Selection, class: &'static str, name: &str, detail: Html) -> Html {
    let on_it = matches!((store.selection, selection), (Selection::Led((a, _)), Selection::Strip(b)) if a == b);
    let current = (store.selection == selection || on_it).then_some("true");
    // The list is one stop for Tab. The project's row stands for whatever is selected outside it.
    let stop = current.is_some() || selection == Selection::Rig && !store.selection.is_in_rig();
    html! {
        <button type="button" class={classes!("row", class)} aria-current={current} tabindex={if stop { "0" } else { "-1" }} onclick={store.select(selection)}>
            <span class="name">{ if name.is_empty() { "Unnamed" } else { name } }</span>
            <span class="detail">{ detail }</span>
        </button>
    }
}

const DRAGGED: &str = "application/x-glowbench-strip";

fn output_rows(store: &Store, index: usize, output: &Output) -> Html {
    // A strip that is dropped on a row takes that row's place.
    let target = |place: usize, draggable: Option<StripKey>, content: Html| {
        let ondragstart = move |event: DragEvent| {
            let _ = event.data_transfer().zip(draggable).map(|(data, key)| data.set_data(DRAGGED, &key.0.to_string()));
        };
        let store = store.clone();
        let ondrop = move |event: DragEvent| {
            if let Some(key) = event.data_transfer().and_then(|data| data.get_data(DRAGGED).ok()?.parse().ok()) {
                store.change(move |project| project.move_strip(StripKey(key), index, place));
            }
        };
        let ondragover = |event: DragEvent| event.prevent_default();
        html! { <div draggable={draggable.is_some().to_string()} {ondragstart} {ondragover} {ondrop}>{ content }</div> }
    };
    let strip = |(place, strip): (usize, &Strip)| {
        let detail = html! { <>if strip.setup.asleep { <span class="badge">{ "asleep" }</span> } if store.room.missing.contains(&strip.key) { <span class="badge missing" title="It does not answer the bridge">{ "missing" }</span> } else if output.wiring != Wiring::Chain { <Badge strip={strip.key} /> }{ grouped(strip.leds as usize) }</> };
        target(place, Some(strip.key), row(store, Selection::Strip(strip.key), "strip", &strip.name, detail))
    };
    let detail = html! { if output.strips.is_empty() { { "Empty" } } else { { (output.wiring != Wiring::Chain).then_some("Y-cable · ") }<WireLimit {index} /> } };
    html! {
        <div class={classes!("output", (output.wiring != Wiring::Chain).then_some("y-cable"))}>
            { target(0, None, row(store, Selection::Output(index), "head", &output.name, detail)) }
            { for output.strips.iter().enumerate().map(strip) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct WireLimitProps {
    index: usize,
}

#[component]
fn WireLimit(props: &WireLimitProps) -> Html {
    let limit = use_live().status.outputs.get(props.index).map(|output| frames_per_second(output.wire_fps()));
    html! { <span title="The most frames that this wire can carry">{ limit }</span> }
}

#[derive(Properties, PartialEq)]
struct BadgeProps {
    strip: StripKey,
}

/// A strip's dynamic ID.
#[component]
fn Badge(props: &BadgeProps) -> Html {
    match use_live().status.strips.iter().find(|strip| strip.key == props.strip) {
        Some(strip) if !strip.connected => html! { <span class="badge">{ "unplugged" }</span> },
        Some(strip) if strip.id > 0 => html! { <span class="badge">{ format!("ID {}", strip.id) }</span> },
        _ => Html::default(),
    }
}
