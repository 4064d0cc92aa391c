//! The Waveform panel: the signal on a wire, with the timing sliders beside it.

mod draw;
mod plot;
mod viewer;

use glowbench_app::ScopeSource;
pub use viewer::Viewer;
use yew::prelude::*;

use crate::capture;
use crate::inspector::timing_controls;
use crate::shell::Tab;
use crate::state::{Action, Selection, Store, use_store};
use crate::ui::{button, choice, hint, section};
use crate::worker::use_log;

/// Chooses the output that a panel is about, by selecting it.
pub fn output_choice(store: &Store) -> Html {
    let outputs = store.project().outputs.iter().map(|output| output.name.clone()).enumerate();
    choice("Output", &store.output(), outputs, store.on(|index| Action::Select(Selection::Output(index))))
}

#[component]
pub fn WaveformPanel() -> Html {
    let (store, log) = (use_store(), use_log());
    if store.project().outputs.is_empty() {
        return hint("Add a strip, and its signal shows here.");
    }
    let entry = log.iter().find(|entry| store.jump.is_some_and(|jump| jump.source == ScopeSource::Log(entry.number)));
    let (source, jump) =
        entry.map_or((ScopeSource::Frame(store.output()), None), |entry| (ScopeSource::Log(entry.number), store.jump));
    // The latest change of setup on this output, unless it is on screen already.
    let setup = log
        .iter()
        .rev()
        .filter(|entry| entry.output == store.output())
        .find_map(|entry| Some((entry.number, entry.setup_span()?)));
    let setup = setup.filter(|(number, _)| source != ScopeSource::Log(*number)).map(|(number, span)| {
        button("Show the latest setup", store.set(move |state, _| state.jump_to(ScopeSource::Log(number), Some(span))))
    });
    html! {
        <div class="split">
            <Viewer {source} probe={store.led()} {jump}>
                if let Some(entry) = entry {
                    <span class="badge">{ format!("From the bus log: {}", entry.title) }</span>
                    { button("Back to live", store.set(|state, _| state.jump = None)) }
                } else {
                    { output_choice(&store) }
                    if capture::name().is_some() {
                        <span class="badge">{ "Simulated" }</span>
                        { button("See the capture", store.set(|state, _| state.tab = Some(Tab::Capture))) }
                    }
                }
                { setup }
            </Viewer>
            <div class="side" tabindex="0" role="group" aria-label="Timing">{ section("Timing", timing_controls(&store, store.output())) }</div>
        </div>
    }
}
