//! The list of shortcuts.

use yew::prelude::*;

use super::tour;
use crate::widgets::{Dialog, button, hint, section};

pub const HELP: Dialog = Dialog("help");

/// Every shortcut, for the list that `?` opens.
const SHORTCUTS: &[(&str, &[(&str, &str)])] = &[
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

#[component]
pub fn Help() -> Html {
    let row = |(keys, action): &(&str, &str)| html! { <><dt><kbd>{ *keys }</kbd></dt><dd>{ *action }</dd></> };
    let group = |(title, rows): &(&str, &[(&str, &str)])| {
        section(title, html! { <dl class="facts">{ for rows.iter().map(row) }</dl> })
    };
    let restart = |_| {
        HELP.close();
        tour::restart();
    };
    let content = html! {
        <>
            <div class="shortcuts">{ for SHORTCUTS.iter().map(group) }</div>
            <footer>
                { hint("Glowbench has been tested in simulation and emulation, not on physical LEDs.") }
                { button("Take the tour", restart.into()) }
            </footer>
        </>
    };
    HELP.html("Shortcuts", None, content)
}
