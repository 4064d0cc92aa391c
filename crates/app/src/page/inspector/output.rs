//! One output: its wiring and its timing.

use glowbench_engine::OutputPlan;
use glowbench_engine::advice::{self, Subject};
use glowbench_link::OUTPUTS;
use glowbench_project::{Output, Wiring};
use glowbench_protocol::{Limits, Nanos, Spacing, Timing, Window};
use glowbench_sim::power::BRIDGE_LOGIC;
use yew::prelude::*;

use super::Cautions;
use crate::state::Store;
use crate::ui::{button, choice, counted, facts, frames_per_second, hint, section, segmented, slider_within, text};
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
            { sequence(store, index, output) }
            { section("Timing", timing_controls(store, index)) }
            { bridge_wiring(index, output).map(|wiring| section("On the bridge", hint(wiring))) }
        </>
    }
}

/// The choice of spacing on a Y-cable, with the frame rate that each gives.
fn sequence(store: &Store, index: usize, output: &Output) -> Html {
    if output.wiring != Wiring::YCable || !output.strips.iter().any(|strip| strip.part.has_ids()) {
        return Html::default();
    }
    let rate =
        |spacing| OutputPlan::cable_frame_time(output, spacing).map(|time| frames_per_second(1.0 / time.seconds()));
    let content = match [Spacing::Paused, Spacing::Tight].map(rate) {
        [Some(paused), Some(tight)] => {
            let options = [(Spacing::Paused, "With pauses"), (Spacing::Tight, "Tight")];
            let set = store.edit(move |design, spacing| design.set_spacing(index, spacing));
            html! {
                <>
                    { segmented("Gen2 sequence", &store.project().spacing(index), options, set) }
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

/// How to wire an output to the bridge, if it has a pin there and strips that may be connected to one.
pub fn bridge_wiring(index: usize, output: &Output) -> Option<String> {
    const PICO_PINS: [u8; OUTPUTS] = [4, 5, 6, 7, 9, 10, 11, 12];
    let safe = !output.strips.is_empty() && output.strips.iter().all(|strip| strip.part.electrical.series.is_none());
    let (gpio, pin) = (index + 2, PICO_PINS.get(index).filter(|_| safe)?);
    let needs_more =
        |strips: std::ops::Range<usize>| output.strips[strips.start].part.electrical.vih.0 > BRIDGE_LOGIC.0;
    Some(match advice::bridge_resistor(output) {
        None if output.branches().any(needs_more) => format!(
            "GP{gpio} (pin {pin}) gives 3.3 V, which is too low, so through a level shifter such as a 74AHCT125, and then a 470 Ω resistor to DIN."
        ),
        None => format!("GP{gpio} (pin {pin}) to DIN through a 470 Ω resistor of its own."),
        Some(Some(ohms)) => format!(
            "GP{gpio} (pin {pin}) to DIN through a {} Ω resistor of its own, and a Schottky diode of its own from GP{gpio} to 3V3.",
            ohms.0
        ),
        Some(None) => "No resistor suits this many strips on this much cable. Shorten it, or use two outputs.".into(),
    })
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
