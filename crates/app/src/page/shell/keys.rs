//! Keys that work anywhere in the page. The stage and the waveform viewer have more of their own.

use glowbench_app::Request;
use web_sys::Element;
use yew::prelude::*;

use super::{Tab, help};
use crate::state::{Action, Selection, Store};
use crate::ui::{focus, listen};
use crate::{rig, storage, worker};

/// Every shortcut, for the list that `?` opens.
pub const SHORTCUTS: &[(&str, &[(&str, &str)])] = &[
    (
        "Anywhere",
        &[
            ("Space", "Play or pause"),
            (".", "Step one frame"),
            ("B", "Black out real LEDs, or light them again"),
            ("Ctrl Z", "Undo"),
            ("Ctrl Shift Z", "Redo"),
            ("Ctrl S", "Save the project as a file"),
            ("Ctrl D", "Duplicate the selection"),
            ("Delete", "Remove the selection"),
            ("Esc", "Select the whole rig"),
            ("R, S, I", "Go to the rig, the stage or the inspector"),
            ("1 to 8", "Go to a panel, or fold it"),
            ("Arrows", "Move within a list, a menu or the gallery"),
            ("?", "This list"),
        ],
    ),
    (
        "On the stage",
        &[
            ("Arrows", "Move the selected strip, or the view"),
            ("[ and ]", "Previous or next LED"),
            ("+ and -", "Zoom"),
            ("F", "Fit the rig"),
            ("Shift drag", "Pan in the 3D view"),
        ],
    ),
    (
        "In the waveform",
        &[("Arrows", "Pan"), ("+ and -", "Zoom"), ("F", "Show all"), ("A and B", "Put a cursor on the next edge")],
    ),
];

pub fn step(store: &Store) {
    store.update(|state| state.playing = false);
    worker::send(&Request::Step(1));
}

/// Returns whether the key meant something.
fn press(store: &Store, event: &KeyboardEvent) -> bool {
    let inside =
        |selector| event.target_dyn_into::<Element>().is_some_and(|e| e.closest(selector).ok().flatten().is_some());
    let typing = inside("input:is([type=text],[type=search]),textarea,[contenteditable]");
    let (key, control) = (event.key().to_lowercase(), event.ctrl_key() || event.meta_key());
    if matches!(key.as_str(), "enter" | " ") && !typing {
        store.dispatch(Action::EndGesture);
    }
    match (key.as_str(), control) {
        ("s", true) => storage::download_project(store.project()),
        _ if typing || event.alt_key() || event.default_prevented() || inside("dialog") => return false,
        ("z", true) if !event.shift_key() => store.dispatch(Action::Undo),
        ("z" | "y", true) => store.dispatch(Action::Redo),
        ("d", true) => rig::duplicate(store),
        _ if control || inside("select") => return false,
        (" ", _) if !inside("button,input,summary,a") => store.update(|state| state.playing = !state.playing),
        (".", _) => step(store),
        ("b", _) => crate::hardware::toggle_blackout(),
        ("delete" | "backspace", _) if !inside("input,.dock") => rig::remove(store),
        ("escape", _) if !inside(".menu,.menu-button") => store.dispatch(Action::Select(Selection::Rig)),
        ("r", _) => focus(".rig .row[tabindex='0']"),
        ("s", _) => focus("canvas[aria-label=Stage]"),
        ("i", _) => focus(".inspector-body :is(button:enabled, input, select)"),
        ("?", _) => help::open(),
        _ => match key.parse::<usize>().ok().and_then(|number| Tab::ALL.get(number.checked_sub(1)?)) {
            Some(&tab) => {
                tab.focus();
                store.update(move |state| state.tab = (state.tab != Some(tab)).then_some(tab));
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
