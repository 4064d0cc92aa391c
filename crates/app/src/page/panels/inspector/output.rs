//! One output: its wiring and its timing.

use glowbench_editor::OutputField;
use glowbench_engine::OutputPlan;
use glowbench_project::{KeyedOutput, Wiring};
use glowbench_protocol::Spacing;
use yew::prelude::*;

use crate::shared::{bridge_wiring, timing_controls};
use crate::state::{Store, use_live};
use crate::widgets::{choice, counted, facts, frames_per_second, hint, section, segmented, text};

pub fn view(store: &Store) -> Html {
    let (index, Some(output)) = (store.output_index(), store.output()) else { return Html::default() };
    let wirings = [
        (Wiring::Chain, "Daisy chain"),
        (Wiring::YCable, "Y-cable with IDs"),
        (Wiring::YCableWithoutIds, "Y-cable, no IDs"),
    ];
    let about = match output.wiring {
        Wiring::Chain => "Each strip passes the data on to the next.",
        Wiring::YCable => "All strips share the wire. The controller finds the Gen2 ones and gives each an ID.",
        Wiring::YCableWithoutIds => "All strips share the wire, as on a controller that does not speak Gen2.",
    };
    let set_wiring = store.on_output(output.key, OutputField::Wiring);
    html! {
        <>
            <section class="group">
                { text("Name", &output.name, store.on_output(output.key, OutputField::Name)) }
                { choice("Wiring", &output.wiring, wirings.map(|(wiring, text)| (wiring, text.into())), set_wiring) }
                { hint(about) }
                <Pace {index} leds={output.leds()} />
            </section>
            { sequence(store, output) }
            { section("Timing", timing_controls(store)) }
            { bridge_wiring(index, output).map(|wiring| section("On the bridge", hint(wiring))) }
        </>
    }
}

/// The choice of spacing on a Y-cable, with the frame rate that each gives.
fn sequence(store: &Store, output: &KeyedOutput) -> Html {
    if output.wiring != Wiring::YCable || !output.strips.iter().any(|strip| strip.part.has_ids()) {
        return Html::default();
    }
    let rate =
        |spacing| OutputPlan::cable_frame_time(output, spacing).map(|time| frames_per_second(1.0 / time.seconds()));
    let content = match [Spacing::Paused, Spacing::Tight].map(rate) {
        [Some(paused), Some(tight)] => {
            let options = [(Spacing::Paused, "With pauses"), (Spacing::Tight, "Tight")];
            let set = store.on_output(output.key, OutputField::Spacing);
            html! {
                <>
                    { segmented("Gen2 sequence", &output.spacing, options, set) }
                    { facts([("With pauses", paused), ("Tight", tight)]) }
                    { hint("The pauses are those of a controller that drives real strips. Tight is untried on real chips.") }
                </>
            }
        }
        _ => hint(
            "Pauses would reset the strip that has no ID, so this cable gets the tight sequence, which is untried on real chips.",
        ),
    };
    section("Gen2 sequence", content)
}

#[derive(Properties, PartialEq)]
struct PaceProps {
    index: usize,
    leds: usize,
}

#[component]
fn Pace(&PaceProps { index, leds }: &PaceProps) -> Html {
    let live = use_live();
    let Some((output, &fps)) = live.status.outputs.get(index).zip(live.fps.get(index)) else { return Html::default() };
    facts([
        ("One frame", format!("{} for {}", output.frame_time, counted(leds, "LED"))),
        ("Wire limit", frames_per_second(output.wire_fps())),
        ("Sending", frames_per_second(fps)),
    ])
}
