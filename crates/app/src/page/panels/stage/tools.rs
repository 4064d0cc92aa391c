//! The buttons on the stage, and the line that says how the tool in hand is used.

use glowbench_editor::ProjectField;
use kurbo::Point;
use yew::prelude::*;

use crate::state::{Store, Tool, Viewing, use_store};
use crate::widgets::{Icon, button, focus, measure, setter, toggle, toggle_button};

pub fn toolbar(store: &Store) -> Html {
    let (redrawn, viewing) = (store.tool.redraws(), store.viewing);
    let tool =
        |icon, label, keys, tool: Tool| toggle_button(icon, label, keys, store.tool == tool, store.sending(tool));
    html! {
        <div class="stage-tools drawing" role="toolbar" aria-label="Drawing tools">
            { tool(Icon::Pointer, "Select", "V", Tool::Select) }
            { tool(Icon::Hand, "Pan", "H", Tool::Hand) }
            { tool(Icon::Pen, "Pen", "P", Tool::Pen(redrawn)) }
            { tool(Icon::Squiggle, "Freehand", "Shift P", Tool::Freehand(redrawn)) }
            <hr />
            { toggle_button(Icon::Grid, "Grid", "G", viewing.grid, store.sending(Viewing { grid: !viewing.grid, ..viewing })) }
            { toggle_button(Icon::Magnet, "Snap", "Ctrl suspends it", viewing.snap, store.sending(Viewing { snap: !viewing.snap, ..viewing })) }
        </div>
    }
}

#[component]
pub fn Prompt() -> Html {
    let store = use_store();
    use_effect_with((store.tool, store.marks), |&(tool, marks)| {
        if tool.draws() {
            focus(if marks.is_some() { ".stage-prompt input" } else { "canvas[aria-label=Stage]" });
        }
    });
    let (words, leave) = match (store.tool, store.marks) {
        (Tool::Ruler, Some(marks)) => return html! { <Distance {marks} /> },
        (Tool::Ruler, None) => ("Click two points whose distance you know.", "Cancel"),
        (Tool::Pen(_), _) => ("Click for corners, drag for curves, Shift for 45°. Enter finishes.", "Done"),
        (Tool::Freehand(_), _) => ("Drag to draw the strip. It is smoothed when you let go.", "Cancel"),
        (Tool::Select | Tool::Hand, _) => return Html::default(),
    };
    html! { <div class="notice stage-prompt"><p role="status">{ words }</p>{ button(leave, store.sending(Tool::Select)) }</div> }
}

#[derive(Properties, PartialEq)]
struct DistanceProps {
    marks: [Point; 2],
}

#[component]
fn Distance(&DistanceProps { marks }: &DistanceProps) -> Html {
    let (store, with_strips) = (use_store(), use_state_eq(|| false));
    let (handle, also) = (store.clone(), *with_strips);
    let scale = Callback::from(move |mm| {
        let before = handle.design().clone();
        handle.send(ProjectField::PhotoScale(marks, mm, also));
        if *handle.design() != before {
            handle.send(Tool::Select);
        }
    });
    let leave = store.sending(Tool::Select);
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            leave.emit(());
        }
    };
    html! {
        <div class="notice stage-prompt" {onkeydown}>
            { measure("How far apart?", None, store.design().stage.units.long(), "", scale) }
            if store.design().leds() > 0 { { toggle("Scale the strips too", also, setter(&with_strips)) } }
            { button("Cancel", store.sending(Tool::Select)) }
        </div>
    }
}
