//! One output: its wiring and its timing.

use glowbench_engine::advice::Subject;
use glowbench_project::Wiring;
use glowbench_protocol::{Limits, Nanos, Timing, Window};
use yew::prelude::*;

use super::Cautions;
use crate::state::Store;
use crate::ui::{button, choice, counted, facts, frames_per_second, hint, section, slider_within, text};
use crate::worker::use_live;

pub fn view(store: &Store, index: usize) -> Html {
    let Some(output) = store.project().outputs.get(index) else { return Html::default() };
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
    let set_wiring = store.edit_output(index, |output, wiring| output.wiring = wiring);
    html! {
        <>
            <section class="group">
                { text("Name", &output.name, store.edit_output(index, |output, name| output.name = name)) }
                { choice("Wiring", &output.wiring, wirings.map(|(wiring, text)| (wiring, text.into())), set_wiring) }
                { hint(about) }
                <Pace {index} leds={output.leds()} />
            </section>
            { section("Timing", timing_controls(store, index)) }
        </>
    }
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

/// The four timing sliders, each drawn against what all the output's parts allow, and the output's warnings.
pub fn timing_controls(store: &Store, index: usize) -> Html {
    let Some(output) = store.project().outputs.get(index) else { return Html::default() };
    let Some(limits) = Limits::common(output.strips.iter().map(|strip| strip.part)) else {
        return hint("Add a strip to this output to set its timing.");
    };
    let timing = output.effective_timing();
    let slider = |label, field: fn(&mut Timing) -> &mut Nanos, range: Window, allowed: Window, step| {
        let value = *field(&mut { timing });
        let set = store.edit_output(index, move |output, nanos: f32| {
            *field(output.timing.get_or_insert(timing)) = Nanos(nanos as u64);
        });
        let ranges = [range, allowed].map(|window| window.min.0 as f32..=window.max.0 as f32);
        slider_within(label, value.0 as f32, ranges.into(), step, value.to_string(), set)
    };
    let from = |min| Window { min, max: Nanos::MAX };
    let needed = [0, 1].map(|bit| timing.highs()[bit] + limits.min_low[bit]);
    let min_period = limits.min_period.max(needed[0]).max(needed[1]);
    html! {
        <>
            { slider("T0H", |timing| &mut timing.t0h, Window::new(50, 1_200), limits.high[0], 10.0) }
            { slider("T1H", |timing| &mut timing.t1h, Window::new(50, 1_200), limits.high[1], 10.0) }
            { slider("Period", |timing| &mut timing.period, Window::new(400, 2_500), from(min_period), 10.0) }
            { slider("Reset", |timing| &mut timing.reset, Window::new(10_000, 500_000), from(limits.reset), 5_000.0) }
            <Cautions about={Subject::Output(index)} />
            if output.timing.is_some() {
                { button("Use safe timing", store.edit_output(index, |output, _| output.timing = None)) }
            } else {
                { hint("Green is what the datasheets allow. Leave it, and the chips misbehave as real ones would.") }
            }
        </>
    }
}
