//! The Bus panel: what is on a wire, commands by hand, and the log.

mod console;
mod log;
mod strips;

use glowbench_app::Request;
use glowbench_engine::BusAction;
use glowbench_project::OutputKey;
use yew::prelude::*;

use crate::services::worker;
use crate::state::use_store;
use crate::widgets::hint;

/// A callback that does something to the bus of an output.
fn act<T>(output: OutputKey, action: impl Fn(T) -> BusAction + 'static) -> Callback<T> {
    Callback::from(move |value| worker::send(&Request::Bus(output, action(value))))
}

#[component]
pub fn BusPanel() -> Html {
    if use_store().design().outputs.is_empty() {
        return hint("Add a strip, and its bus shows here.");
    }
    html! { <div class="columns bus"><strips::Strips /><console::Console /><log::Log /></div> }
}
