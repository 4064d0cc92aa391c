//! The Capture panel: a logic analyser's recording, its replay on the stage, and what is wrong with it.

mod replay;
mod report;

use std::rc::Rc;

use glowbench_app::capture::{CaptureReport, Export, Reading, Summary};
use glowbench_app::{Report, ScopeSource};
use glowbench_protocol::{Nanos, PARTS};
use yew::prelude::*;

use crate::services::capture::{self, Opened, Progress};
use crate::shared::{Viewer, color_orders};
use crate::state::{Jump, use_refresh_on};
use crate::widgets::{
    Icon, button, choice, facts, file_button, grouped, hint, icon_button, number, segmented, setter, toggle, warning,
};

fn open_button(label: &str) -> Html {
    file_button(label, "", Callback::from(capture::open))
}

/// A callback that changes one setting, and reads the capture again.
fn rereading<T>(reading: &Reading, change: fn(&mut Reading, T)) -> Callback<T>
where
    T: 'static,
{
    let reading = reading.clone();
    Callback::from(move |value| {
        let mut reading = reading.clone();
        change(&mut reading, value);
        capture::reread(reading);
    })
}

fn channel_choice(reading: &Reading, chosen: &str, channels: &[String]) -> Html {
    let options = channels.iter().map(|name| (name.clone(), name.clone()));
    choice("Channel", &chosen.to_owned(), options, rereading(reading, |reading, name| reading.channel = Some(name)))
}

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Findings,
    Timing,
    Parts,
    Settings,
}

#[component]
pub fn CapturePanel() -> Html {
    use_refresh_on(|report| matches!(report, Report::Capture(CaptureReport::Progress(_) | CaptureReport::Done(_))));
    let page = use_state_eq(|| Page::Findings);
    let Some(Opened { file, reading, progress }) = capture::opened() else {
        return html! {
            <div class="empty-state">
                <p>{ "Does your strip flicker? Record its data line, drop the file on this page, and see why." }</p>
                { open_button("Open a capture") }
                { hint("sigrok and PulseView sessions, VCD, and CSV from Saleae Logic, DSView or an oscilloscope. The file stays on your computer.") }
            </div>
        };
    };
    let close = Callback::from(|_| capture::close());
    match progress {
        Progress::Working(done) => html! {
            <div class="empty-state">
                <p>{ format!("Reading {}", file.name()) }</p>
                <progress aria-label="Reading" value={done.to_string()} />
                { button("Cancel", close) }
            </div>
        },
        Progress::Refused(refused) => html! {
            <div class="empty-state">
                <div role="alert">{ warning(format!("{}: {}.", file.name(), refused.message)) }</div>
                <div class="toolbar">
                    if !refused.channels.is_empty() { { channel_choice(&reading, reading.channel.as_deref().unwrap_or(""), &refused.channels) } }
                    if refused.needs_rate {
                        { number("Sample rate", 0.0, "MHz", rereading(&reading, |reading, mhz: f32| {
                            reading.sample_rate = Some(f64::from(mhz) * 1e6).filter(|rate| *rate >= 1.0);
                        })) }
                    }
                    { open_button("Open another") }
                    { button("Close", close) }
                </div>
            </div>
        },
        Progress::Done(summary) => {
            html! { <Analysed name={file.name()} {reading} {summary} page={*page} turn={setter(&page)} /> }
        }
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    name: String,
    reading: Reading,
    summary: Rc<Summary>,
    page: Page,
    turn: Callback<Page>,
}

#[component]
fn Analysed(Props { name, reading, summary, page, turn }: &Props) -> Html {
    let jump = use_state(|| None::<Jump>);
    let go = {
        let serial = jump.map_or(0, |jump| jump.serial + 1);
        setter(&jump)
            .reform(move |span: (Nanos, Nanos)| Some(Jump { source: ScopeSource::Capture, span: Some(span), serial }))
    };
    let (stop, show) = (use_state(|| None), go.clone());
    let stop_at = setter(&stop);
    let stops = stop.map_or(0, |(serial, _)| serial + 1);
    let find = Callback::from(move |(span, frame)| {
        show.emit(span);
        stop_at.emit(Some((stops, frame)));
    });
    let pages =
        [(Page::Findings, "Findings"), (Page::Timing, "High times"), (Page::Parts, "Parts"), (Page::Settings, "File")];
    let parts = PARTS.iter().map(|&part| (part, part.name.to_owned()));
    html! {
        <div class="split capture">
            <Viewer source={ScopeSource::Capture} jump={*jump}>
                <replay::Replay name={name.clone()} summary={summary.clone()} {go} stop={*stop} />
            </Viewer>
            <div class="side" tabindex="0" role="group" aria-label="Analysis">
                <div class="toolbar">
                    { segmented("Analysis", page, pages, turn.clone()) }
                    { icon_button(Icon::Close, "Close the capture", Callback::from(|_| capture::close())) }
                </div>
                { choice("Your LEDs", &summary.part, parts, rereading(reading, |reading, part| (reading.part, reading.order) = (Some(part), None))) }
                { match page {
                    Page::Findings => report::findings(summary, &find),
                    Page::Timing => report::histogram(summary),
                    Page::Parts => report::verdicts(summary),
                    Page::Settings => settings(name, reading, summary),
                } }
            </div>
        </div>
    }
}

fn settings(name: &str, reading: &Reading, summary: &Summary) -> Html {
    let reading = &Reading { part: Some(summary.part), ..reading.clone() };
    let export = |format| Callback::from(move |_| capture::export(format));
    let orders = color_orders()
        .filter(|order| order.bytes() == summary.part.order.bytes())
        .map(|order| (order, order.to_string()));
    html! {
        <>
            { channel_choice(reading, &summary.channel, &summary.channels) }
            { choice("Colour order", &summary.order, orders, rereading(reading, |reading, order| reading.order = Some(order))) }
            { toggle("Inverted", summary.inverted, rereading(reading, |reading, inverted| reading.inverted = Some(inverted))) }
            <div class="toolbar">{ button("Export CSV", export(Export::Csv)) }{ button("Export JSON", export(Export::Json)) }{ open_button("Open another") }</div>
            { facts([("File", name.into()), ("Length", summary.length.to_string()), ("Frames", grouped(summary.frames))]) }
        </>
    }
}
