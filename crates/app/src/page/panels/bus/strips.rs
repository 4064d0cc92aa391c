//! The strips that answered discovery, and their plugs.

use glowbench_engine::advice::Subject;
use glowbench_engine::{BusAction, Listed};
use glowbench_project::{Design, OutputKey, Strip};
use yew::prelude::*;

use super::act;
use crate::shared::Cautions;
use crate::shared::output_choice;
use crate::state::use_live;
use crate::state::use_store;
use crate::widgets::{button, frames_per_second, grouped, hint, section, table, toggle};

/// How many bits of a serial number are spelt out.
const SERIAL_SHOWN: usize = 16;

#[component]
pub fn Strips() -> Html {
    let (store, live) = (use_store(), use_live());
    let index = store.output_index();
    let Some((output, status)) = store.design().outputs.get(index).zip(live.status.outputs.get(index)) else {
        return Html::default();
    };
    let found = match (&status.listed[..], status.searched) {
        ([], _) if status.fault.is_some() => Html::default(),
        ([], true) => hint("No answer: Gen1, or nothing connected."),
        ([], false) => {
            hint("Gen2 strips can answer back. Discover asks each for its length, current and serial number.")
        }
        (listed, _) => {
            let rows = listed.iter().map(|strip| row(store.design(), output.key, strip)).collect();
            table(&["ID", "Strip", "LEDs", "Current", "Serial number", "Blink"], rows)
        }
    };
    let plug = |strip: &Strip| {
        let key = strip.key;
        let connected = live.status.strips.iter().any(|strip| strip.key == key && strip.connected);
        toggle(&strip.name, connected, act(output.key, move |plugged| BusAction::Plug(key, plugged)))
    };
    html! {
        <div>
            <div class="toolbar">
                { output_choice(&store) }
                <button type="button" class="primary" onclick={act(output.key, |_| BusAction::Discover)}>{ "Discover" }</button>
                { button("Power cycle", act(output.key, |_| BusAction::PowerCycle)) }
                <span class="hint">{ format!("Wire limit {}", frames_per_second(status.wire_fps())) }</span>
            </div>
            <Cautions about={Subject::Output(index)} />
            { found }
            { section("Plugged in", html! { <div class="plugs">{ for output.strips.iter().map(plug) }</div> }) }
        </div>
    }
}

fn row(project: &Design, output: OutputKey, strip: &Listed) -> Vec<Html> {
    let names: Vec<_> =
        strip.strips.iter().filter_map(|key| project.strip(*key)).map(|strip| strip.name.as_str()).collect();
    let more = if strip.fixed_id.len() > SERIAL_SHOWN { "…" } else { "" };
    let serial = format!("{:.SERIAL_SHOWN$}{more}", strip.fixed_id);
    let keys = strip.strips.clone();
    vec![
        html! { strip.id },
        html! { names.join(" + ") },
        html! { grouped(strip.leds as usize) },
        html! { format!("{} mA", strip.current_ma) },
        html! { <code title={format!("{:.256}", strip.fixed_id)}>{ serial }</code> },
        button("Identify", act(output, move |_| BusAction::Identify(keys.clone()))),
    ]
}
