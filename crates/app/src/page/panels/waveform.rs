//! The Waveform panel: the signal on a wire, with the timing sliders beside it.

use glowbench_app::ScopeSource;
use yew::prelude::*;

use crate::services::capture;
use crate::shared::{Viewer, output_choice, timing_controls};
use crate::state::{Action, Tab, use_log, use_store};
use crate::widgets::{button, hint, section};

#[component]
pub fn WaveformPanel() -> Html {
    let (store, log) = (use_store(), use_log());
    let Some(output) = store.output() else { return hint("Add a strip, and its signal shows here.") };
    let entry = log.iter().find(|entry| store.jump.is_some_and(|jump| jump.source == ScopeSource::Log(entry.number)));
    let (source, jump) =
        entry.map_or((ScopeSource::Frame(output.key), None), |entry| (ScopeSource::Log(entry.number), store.jump));
    // The latest change of setup on this output, unless it is on screen already.
    let setup = log
        .iter()
        .rev()
        .filter(|entry| entry.output == store.output_index())
        .find_map(|entry| Some((entry.number, entry.setup_span()?)));
    let setup = setup.filter(|(number, _)| source != ScopeSource::Log(*number)).map(|(number, span)| {
        button("Show the latest setup", store.sending(Action::Jump(Some((ScopeSource::Log(number), span)))))
    });
    html! {
        <div class="split">
            <Viewer {source} probe={store.selection().led()} {jump}>
                if let Some(entry) = entry {
                    <span class="badge">{ format!("From the bus log: {}", entry.title) }</span>
                    { button("Back to live", store.sending(Action::Jump(None))) }
                } else {
                    { output_choice(&store) }
                    if capture::name().is_some() {
                        <span class="badge">{ "Simulated" }</span>
                        { button("See the capture", store.sending(Tab::Capture)) }
                    }
                }
                { setup }
            </Viewer>
            <div class="side" tabindex="0" role="group" aria-label="Timing">{ section("Timing", timing_controls(&store)) }</div>
        </div>
    }
}
