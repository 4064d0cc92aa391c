//! The Hardware panel, and the Connect button that leads to it.

mod connect;
mod discover;
mod preview;
mod self_test;
mod stream;
mod tools;

use std::cell::RefCell;
use std::rc::Rc;

use glowbench_app::hardware::{Answers, Connection, HardwareReport, HardwareRequest, HardwareStatus, Phase};
use glowbench_app::{Report, Request};
use glowbench_engine::Listed;
use glowbench_hardware::Protocol;
use glowbench_project::{Strip, Supply};
use glowbench_protocol::{Color, Milliamps};
use js_sys::Uint8Array;
use wasm_bindgen::JsValue;
use yew::prelude::*;

use crate::shell::Tab;
use crate::state::{Notice, State, Store, use_store};
use crate::ui::{counted, hint, segmented, setter};
use crate::worker::{self, use_refresh_on, use_standing_request};

/// The worker's latest word, kept while the panel is closed.
#[derive(Clone, Default)]
struct Latest {
    status: HardwareStatus,
    found: Rc<Answers>,
    tested: Option<Rc<self_test::Tested>>,
    /// Each strip of the virtual bridge: its output and its colours.
    simulated: Rc<Vec<(usize, Vec<Color>)>>,
}

thread_local! {
    static LATEST: RefCell<Latest> = RefCell::default();
}

fn send(request: HardwareRequest) {
    worker::send(&Request::Hardware(request));
}

/// Turns real LEDs off, or on again.
pub fn toggle_blackout() {
    send(HardwareRequest::ToggleBlackout);
}

/// Keeps a project that is about to arrive in a link off real LEDs, until the user asks for it.
pub fn withhold(store: &Store) {
    if LATEST.with_borrow(|latest| latest.status.connection.is_some()) {
        send(HardwareRequest::Blackout);
        store.notify(Notice::info(
            "Your real LEDs are blacked out, because this project came in a link. B turns them on.",
        ));
    }
}

/// Why a strip on this output may be missing, and what to do.
pub fn missing_advice(output: usize) -> String {
    let number = output + 1;
    if LATEST.with_borrow(|latest| latest.status.connection == Some(Connection::Virtual)) {
        return format!(
            "Missing: the virtual bridge has only three strips, and this is not one on its output {number}."
        );
    }
    format!(
        "Missing: it does not answer on output {number} of the bridge. Check its plug and its supply, and use no one-way level \
         shifter. If it is an older strip, choose a part that is not Gen2."
    )
}

#[hook]
fn use_hardware() -> Latest {
    use_refresh_on(|report| matches!(report, Report::Ready | Report::Hardware(HardwareReport::Status(_))));
    LATEST.with_borrow(Clone::clone)
}

/// Gives what answered a place in the rig.
fn adopt(state: &mut State, found: &[Vec<Listed>]) {
    let (before, scene) = (state.project().clone(), state.scene_index());
    let is_new = |strip: &Strip| before.strip(strip.key).is_none();
    state.edit(None, |project| {
        glowbench_hardware::adopt(project, found);
        project.light_strips(scene, is_new);
    });
    let answered = counted(found.iter().map(Vec::len).sum(), "strip");
    if state.project().strips().any(is_new) {
        state.opened += 1;
    }
    let changes = glowbench_hardware::changes(&before, state.project());
    let outcome = if changes.is_empty() {
        "The rig needed no change.".into()
    } else {
        format!("{} Undo goes back.", changes.join(" "))
    };
    state.notify(Notice::info(format!("{answered} answered. {outcome}")));
}

fn follow(store: &Store, report: &Report, attachment: &JsValue) {
    LATEST.with_borrow_mut(|latest| match report {
        Report::Ready => *latest = Latest::default(),
        Report::Hardware(HardwareReport::Status(status)) => {
            latest.status = status.clone();
            if status.phase == Phase::Connecting {
                latest.found = Rc::default();
            }
        }
        Report::Hardware(HardwareReport::Discovered(found)) => latest.found = Rc::new(found.clone()),
        Report::Hardware(HardwareReport::Tested(report)) => {
            let (report, file) = (report.as_ref().clone(), Uint8Array::new(attachment).to_vec());
            latest.tested = latest.status.testing.map(|output| Rc::new(self_test::Tested { output, report, file }));
        }
        Report::Hardware(HardwareReport::Virtual(strips)) => latest.simulated = Rc::new(strips.clone()),
        _ => {}
    });
    match report {
        Report::Ready | Report::Hardware(HardwareReport::Status(_)) => {
            let HardwareStatus { connection, missing, .. } = LATEST.with_borrow(|latest| latest.status.clone());
            let on_bridge = connection.is_some_and(|connection| connection.protocol() == Protocol::Bridge);
            if (on_bridge, &missing) != (store.room.on_bridge, &store.room.missing) {
                store.update(move |state| (state.room.on_bridge, state.room.missing) = (on_bridge, missing));
            }
        }
        Report::Hardware(HardwareReport::Discovered(found)) if found.iter().any(|(strips, _)| !strips.is_empty()) => {
            let listed = |(strips, _): &(Vec<_>, _)| strips.iter().map(|strip| Listed::of(strip, Vec::new())).collect();
            let strips: Vec<_> = found.iter().map(listed).collect();
            store.update(move |state| adopt(state, &strips));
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
    use_memo((), move |()| worker::subscribe(move |report, attachment| follow(&follower, report, attachment)));
    use_standing_request(store.room.supply_amps, |amps| {
        Request::Hardware(HardwareRequest::Cap(amps.map_or(Supply::USB, |amps| Milliamps(1_000.0 * amps))))
    });
    let status = use_hardware().status;
    let (class, label) = match (&status.phase, &status.connection) {
        (Phase::Off | Phase::Failed(_), _) => ("primary", "Connect"),
        (Phase::Connecting, _) => ("link-state", "Connecting…"),
        (Phase::Waiting, _) => ("link-state", "Unplugged"),
        _ if status.testing.is_some() => ("link-state", "Self-test"),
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
    SelfTest,
}

#[component]
pub fn HardwarePanel() -> Html {
    let (Latest { status, found, tested, .. }, chosen) = (use_hardware(), use_state_eq(|| Tool::Discover));
    // The self-test has the bridge to itself, so its questions must stay in view.
    let testing = status.testing.is_some();
    use_effect_with((testing, *chosen), {
        let chosen = chosen.setter();
        move |(testing, _)| testing.then(|| chosen.set(Tool::SelfTest)).unwrap_or_default()
    });
    let Some(connection) = &status.connection else {
        let failure = if let Phase::Failed(why) = &status.phase { Some(why.clone()) } else { None };
        return html! { <connect::Choices {failure} /> };
    };
    let (can_listen, ready) = (connection.protocol() == Protocol::Bridge, status.phase == Phase::Streaming);
    let tools = [
        (Tool::Discover, "Gen2 strips"),
        (Tool::Order, "Colour order"),
        (Tool::Length, "Strip length"),
        (Tool::SelfTest, "Self-test"),
    ];
    html! {
        <div class="columns hardware">
            <stream::Stream status={status.clone()} />
            <div class="tools">
                <div class="toolbar">
                    { segmented("Tool", &*chosen, tools.into_iter().filter(|(tool, _)| !testing || *tool == Tool::SelfTest), setter(&chosen)) }
                    if *connection == Connection::Virtual { <preview::VirtualStrips /> }
                </div>
                { match *chosen {
                    Tool::Discover | Tool::SelfTest if !can_listen => hint("Adalight and TPM2 devices cannot listen to a strip. This needs the Glowbench bridge."),
                    Tool::Discover => html! { <discover::Discover {found} busy={status.discovering || !ready} /> },
                    Tool::Order => html! { <tools::OrderWizard /> },
                    Tool::Length => html! { <tools::Ruler /> },
                    Tool::SelfTest => html! { <self_test::SelfTest {status} {found} {tested} /> },
                } }
            </div>
        </div>
    }
}
