//! Keys that work anywhere in the page. The stage and the waveform viewer have more of their own.

use glowbench_app::Request;
use glowbench_editor::Message;
use web_sys::Element;
use yew::prelude::*;

use super::dock::focus_tab;
use super::help::HELP;
use super::storage::save_file;
use crate::services::{hardware, worker};
use crate::state::{Action, Selection, Store, Tab};
use crate::widgets::{focus, listen};

pub fn step(store: &Store) {
    store.send(Action::Playing(false));
    worker::send(&Request::Step(1));
}

/// Returns whether the key meant something.
fn press(store: &Store, event: &KeyboardEvent) -> bool {
    let inside =
        |selector| event.target_dyn_into::<Element>().is_some_and(|e| e.closest(selector).ok().flatten().is_some());
    let typing = inside("input:is([type=text],[type=search]),textarea,[contenteditable]");
    let (key, control) = (event.key().to_lowercase(), event.ctrl_key() || event.meta_key());
    if matches!(key.as_str(), "enter" | " ") && !typing {
        store.send(Message::EndGesture);
    }
    match (key.as_str(), control) {
        ("s", true) => save_file(store, store.design().clone()),
        _ if typing || event.alt_key() || event.default_prevented() || inside("dialog") => return false,
        ("z", true) if !event.shift_key() => store.send(Message::Undo),
        ("z" | "y", true) => store.send(Message::Redo),
        ("d", true) => store.send(Message::DuplicateSelection),
        _ if control || inside("select") => return false,
        (" ", _) if !inside("button,input,summary,a") => store.send(Action::Playing(!store.playing)),
        (".", _) => step(store),
        ("b", _) => hardware::toggle_blackout(),
        ("delete" | "backspace", _) if !inside("input,.dock") => store.send(Message::RemoveSelection),
        ("escape", _) if !inside(".menu,.menu-button") => store.send(Selection::Rig),
        ("r", _) => focus(".rig .row[tabindex='0']"),
        ("s", _) => focus("canvas[aria-label=Stage]"),
        ("i", _) => focus(".inspector-body :is(button:enabled, input, select)"),
        ("?", _) => HELP.open(),
        _ => match key.parse::<usize>().ok().and_then(|number| Tab::ALL.get(number.checked_sub(1)?)) {
            Some(&tab) => {
                focus_tab(tab);
                store.send(Action::Tab((store.tab != Some(tab)).then_some(tab)));
            }
            None => return false,
        },
    }
    true
}

#[hook]
pub fn use_shortcuts(store: &Store) {
    use_effect_with(store.clone(), |store| {
        let store = store.clone();
        let listener = listen(&gloo::utils::window(), "keydown", move |event: &KeyboardEvent| {
            if press(&store, event) {
                event.prevent_default();
            }
        });
        move || drop(listener)
    });
}
