//! The bus log. Each row leads to its place in the waveform.

use glowbench_app::ScopeSource;
use glowbench_engine::{BusLog, LogEntry, LogRow};
use yew::prelude::*;

use crate::state::Action;
use crate::state::use_log;
use crate::state::{Store, use_store};
use crate::widgets::{hint, section};

#[component]
pub fn Log() -> Html {
    let (store, log) = (use_store(), use_log());
    let opened = use_state(|| None);
    let entries: Vec<_> = log.iter().rev().filter(|entry| entry.output == store.output_index()).collect();
    // The newest is open until the user opens another, and again when a newer one comes.
    let newest = entries.first().map(|entry| entry.number);
    let open = opened.filter(|(at, _)| *at == newest).map_or(newest, |(_, number)| number);
    let entry = |entry: &&LogEntry| {
        let (is_open, opened, number) = (open == Some(entry.number), opened.clone(), entry.number);
        let onclick = move |_| opened.set(Some((newest, (!is_open).then_some(number))));
        html! {
            <div key={number}>
                <button type="button" class="row head" aria-expanded={is_open.to_string()} {onclick}>
                    <span class="name">{ &entry.title }</span><span class="detail">{ entry.duration.to_string() }</span>
                </button>
                if is_open {
                    { for entry.rows.iter().map(|row| log_row(&store, number, row)) }
                    if entry.rows.len() == BusLog::ROWS { { hint("The rest is in the waveform.") } }
                }
            </div>
        }
    };
    let content = match entries.is_empty() {
        true => hint("Everything on this wire that is not a plain frame is listed here."),
        false => html! { <div class="log">{ for entries.iter().map(entry) }</div> },
    };
    html! { <div>{ section("Bus log", content) }</div> }
}

fn log_row(store: &Store, number: u32, row: &LogRow) -> Html {
    let onclick = store.sending(Action::Jump(Some((ScopeSource::Log(number), (row.start, row.end)))));
    html! {
        <button type="button" class="row" title="Show in the waveform" {onclick}>
            <span class="name">{ &row.text }</span><span class="detail">{ row.start.to_string() }</span>
        </button>
    }
}
