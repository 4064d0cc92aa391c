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
            ("Esc", "Select the whole rig"),
            ("R, S, I", "Go to the rig, the stage or the inspector"),
            ("1 to 9", "Go to a panel, or fold it"),
            ("Arrows", "Move within a list, a menu or the gallery"),
            ("?", "This list"),
        ],
    ),
    (
        "On the stage",
        &[
            ("V, H", "Select, or pan"),
            ("P, Shift P", "Draw with the pen, or freehand"),
            ("Space, Enter", "With the pen: put a corner, or finish"),
            ("Arrows", "Move the pen, the selection or the view"),
            ("Enter", "Go to a strip's corners, and back"),
            ("[ and ]", "Previous or next corner or LED"),
            ("Double click", "Add a corner, or remove one"),
            ("G", "Show the grid"),
            ("Ctrl drag", "Drag without snapping"),
            ("+ and -", "Zoom"),
            ("F", "Fit the rig"),
            ("Right drag", "Pan. So do the middle button and Alt"),
        ],
    ),
    (
        "With strips selected",
        &[
            ("Shift click", "Add a strip to them, or take it out"),
            ("Ctrl A", "Select every strip"),
            ("Ctrl C, X, V", "Copy, cut and paste, also between tabs"),
            ("Ctrl D", "Duplicate"),
            ("Delete", "Remove"),
            ("Ctrl G", "Make a group. With Shift, ungroup"),
            ("Shift H, V", "Mirror"),
            ("Shift R", "Reverse the direction"),
        ],
    ),
    (
        "On the timeline",
        &[
            ("X", "Split the scene at the playhead"),
            ("T", "Tap a beat"),
            ("Arrows", "Move the playhead, an edge or a keyframe"),
            ("Shift arrows", "The same, to the next beat"),
            ("Delete", "Remove a keyframe, a layer or a scene"),
            ("Shift drag", "Mark a loop"),
            ("Ctrl wheel", "Zoom. With Shift, scroll"),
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
