//! The Hardware panel, and the Connect button that leads to it.

mod connect;
mod discover;
mod preview;
mod tools;

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_app::hardware::{Connection, HardwareReport, HardwareRequest, HardwareStatus, Phase};
use glowbench_app::{Report, Request};
use glowbench_engine::Listed;
use glowbench_hardware::Protocol;
use glowbench_project::Strip;
use yew::prelude::*;

use crate::power::rating_field;
use crate::shell::Tab;
use crate::state::{Notice, State, Store, use_store};
use crate::storage;
use crate::ui::{
    button, counted, facts, frames_per_second, grouped, hint, percent, segmented, setter, toggle, warning,
};
use crate::worker::{self, use_live, use_refresh_on};

/// For each output, the strips that answered and what was wrong with its bus.
type Found = Rc<Vec<(Vec<Listed>, Option<String>)>>;

thread_local! {
    /// The worker's latest word, kept while the panel is closed.
    static LATEST: RefCell<(HardwareStatus, Found)> = RefCell::default();
}

fn send(request: HardwareRequest) {
    worker::send(&Request::Hardware(request));
}

/// Turns real LEDs off, or on again.
pub fn toggle_blackout() {
    send(HardwareRequest::ToggleBlackout);
}

#[hook]
fn use_hardware() -> (HardwareStatus, Found) {
    use_refresh_on(|report| matches!(report, Report::Ready | Report::Hardware(HardwareReport::Status(_))));
    LATEST.with_borrow(Clone::clone)
}

/// Makes the rig match what answered. If that costs it a strip, the project as it was goes on the shelf.
fn adopt(state: &mut State, found: &[Vec<Listed>]) {
    let (before, scene) = (state.project().clone(), state.scene_index());
    state.edit(None, |project| {
        glowbench_hardware::adopt(project, found);
        project.light_strips(scene, |strip| !strip.serial.is_empty());
    });
    state.opened += 1;
    let stayed = |old: &Strip| state.project().strip(old.key).is_some_and(|new| new.serial == old.serial);
    let gone = before.strips().filter(|old| !stayed(old)).count();
    let others = if gone > 0 { format!(", in place of {gone} that did not") } else { String::new() };
    let answered = counted(found.iter().map(Vec::len).sum(), "strip");
    state.notify(Notice::info(format!("The rig now has the {answered} that answered{others}. Undo goes back.")));
    if gone > 0
        && let Some(notice) = storage::shelve(&before)
    {
        state.notify(notice);
    }
}

fn follow(store: &Store, report: &Report) {
    match report {
        Report::Ready => drop(LATEST.take()),
        Report::Hardware(HardwareReport::Status(status)) => LATEST.with_borrow_mut(|latest| {
            latest.0 = status.clone();
            if status.phase == Phase::Connecting {
                latest.1 = Found::default();
            }
        }),
        Report::Hardware(HardwareReport::Discovered(found)) => {
            LATEST.with_borrow_mut(|latest| latest.1 = Rc::new(found.clone()));
            let strips: Vec<_> = found.iter().map(|(strips, _)| strips.clone()).collect();
            if strips.iter().any(|strips| !strips.is_empty()) {
                store.update(move |state| adopt(state, &strips));
            }
        }
        _ => {}
    }
}

/// It is always on the page, so it also follows the worker for the panel.
#[component]
pub fn ConnectButton() -> Html {
    let store = use_store();
    let follower = store.clone();
    // A memo runs before any effect, so this subscription comes before those that redraw from what it keeps.
    use_memo((), move |()| worker::subscribe(move |report, _| follow(&follower, report)));
    let (status, _) = use_hardware();
    let (class, label) = match (&status.phase, &status.connection) {
        (Phase::Off | Phase::Failed(_), _) => ("primary", "Connect"),
        (Phase::Connecting, _) => ("link-state", "Connecting…"),
        (Phase::Waiting, _) => ("link-state", "Unplugged"),
        _ if status.blackout => ("link-state", "Blackout"),
        (_, Some(Connection::Virtual)) => ("link-state live", "Virtual bridge"),
        _ => ("link-state live", "Connected"),
    };
    html! { <button type="button" {class} onclick={store.set(|state, _| state.tab = Some(Tab::Hardware))}>{ label }</button> }
}

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Discover,
    Order,
    Length,
}

#[component]
pub fn HardwarePanel() -> Html {
    let ((status, found), tool) = (use_hardware(), use_state_eq(|| Tool::Discover));
    let Some(connection) = &status.connection else {
        let failure = if let Phase::Failed(why) = &status.phase { Some(why.clone()) } else { None };
        return html! { <connect::Choices {failure} /> };
    };
    let can_listen = !matches!(connection, Connection::Port { protocol: Protocol::Serial(..), .. });
    let tools = [(Tool::Discover, "Gen2 strips"), (Tool::Order, "Colour order"), (Tool::Length, "Strip length")];
    html! {
        <div class="columns hardware">
            <Stream status={status.clone()} />
            <div class="tools">
                <div class="toolbar">
                    { segmented("Tool", &*tool, tools, setter(&tool)) }
                    if *connection == Connection::Virtual { <preview::VirtualStrips /> }
                </div>
                { match *tool {
                    Tool::Discover if can_listen => html! { <discover::Discover {found} busy={status.discovering || status.phase != Phase::Streaming} /> },
                    Tool::Discover => hint("Adalight and TPM2 devices cannot listen to a strip. Discovery needs the Glowbench bridge."),
                    Tool::Order => html! { <tools::OrderWizard /> },
                    Tool::Length => html! { <tools::Ruler /> },
                } }
            </div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct StreamProps {
    status: HardwareStatus,
}

#[component]
fn Stream(StreamProps { status }: &StreamProps) -> Html {
    let (store, live) = (use_store(), use_live());
    let (name, can_hold) = match status.connection {
        Some(Connection::Port { protocol: Protocol::Serial(dialect, baud), .. }) => {
            (format!("{} at {} baud", connect::dialect_name(dialect), grouped(baud as usize)), false)
        }
        Some(Connection::Virtual) => ("Virtual bridge".into(), true),
        _ => ("Glowbench bridge".into(), true),
    };
    let current = match live.status.ceiling {
        Some(ceiling) if live.status.headroom < 1.0 => {
            format!("{ceiling}, dimmed to {}", percent(live.status.headroom))
        }
        Some(ceiling) => ceiling.to_string(),
        None => "Off".into(),
    };
    let amps = store.project().supply.amps;
    html! {
        <div tabindex="0" role="group" aria-label="Stream">
            <div class="toolbar">
                <h3>{ name }</h3>
                <button type="button" title="B" aria-pressed={status.blackout.to_string()} onclick={|_| toggle_blackout()}>{ "Blackout" }</button>
                { button("Disconnect", Callback::from(|_| send(HardwareRequest::Connect(None)))) }
            </div>
            <div role="status">
                { match status.phase {
                    Phase::Connecting => hint("Connecting. A board that restarts when its port opens takes a few seconds."),
                    Phase::Waiting => warning("The device is unplugged or not answering. Plug it in again, and the show resumes."),
                    _ => status.warnings.iter().map(|text| warning(text.clone())).collect(),
                } }
            </div>
            { facts([
                ("Sending", frames_per_second(status.fps)),
                ("Dropped", counted(status.dropped as usize, "frame")),
                ("Rate limit", status.limit.clone()),
                ("Current limit", current),
            ]) }
            { rating_field(&store, "Your supply") }
            if amps.is_none() { { hint("Until you state your supply, the LEDs get the 450 mA that USB can spare.") } }
            if can_hold { { toggle("Hold the last frame when the page goes away", status.hold, Callback::from(|hold| send(HardwareRequest::Hold(hold)))) } }
        </div>
    }
}
