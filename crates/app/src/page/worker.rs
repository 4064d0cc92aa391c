//! The page's end of the worker: requests go out, reports come back to whoever listens, and a crash or a stall starts a new one.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::{Interval, Timeout};
use glowbench_app::{Live, Report, Request, pack, unpack_report};
use glowbench_engine::LogEntry;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::prelude::*;

type Listener = Rc<dyn Fn(&Report, &JsValue)>;

/// A worker reports four times a second. One that has not for this many seconds is stuck.
const PATIENCE: u32 = 10;

#[derive(Default)]
struct Link {
    worker: Option<(Worker, [EventListener; 2], Interval)>,
    /// How many seconds of the page's own running have passed since the worker was last heard.
    silent: u32,
    ready: bool,
    crashes: u32,
    listeners: BTreeMap<u64, Listener>,
    next_listener: u64,
    live: Rc<Live>,
    log: Rc<Vec<LogEntry>>,
}

thread_local! {
    static LINK: RefCell<Link> = RefCell::default();
}

/// Starts the worker, and another whenever it crashes or stops answering. Each one announces itself with [`Report::Ready`], upon which
/// components tell it again what they want.
pub fn start(on_crash: Callback<()>) {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let Ok(worker) = Worker::new_with_options("boot-worker.js", &options) else { return on_crash.emit(()) };
    let message = EventListener::new(&worker, "message", |event| {
        LINK.with_borrow_mut(|link| link.silent = 0);
        let (report, attachment) = unpack_report(&event.unchecked_ref::<MessageEvent>().data());
        deliver(&report, &attachment);
    });
    let error = EventListener::new(&worker, "error", {
        let on_crash = on_crash.clone();
        move |_| replace(&on_crash)
    });
    // Counting timers, and not time, does not blame the worker for a page that was busy or a laptop that slept.
    let watchdog = Interval::new(1_000, move || {
        let silent = LINK.with_borrow_mut(|link| {
            link.silent = if link.ready { link.silent + 1 } else { 0 };
            link.silent
        });
        if silent > PATIENCE {
            replace(&on_crash);
        }
    });
    LINK.with_borrow_mut(|link| link.worker = Some((worker, [message, error], watchdog)));
}

fn replace(on_crash: &Callback<()>) {
    let crashes = LINK.with_borrow_mut(|link| {
        if let Some((worker, ..)) = &link.worker {
            worker.terminate();
        }
        (link.ready, link.crashes) = (false, link.crashes + 1);
        link.crashes
    });
    on_crash.emit(());
    // A project that crashes it every time must leave the page free enough to undo.
    let on_crash = on_crash.clone();
    Timeout::new(250 * crashes.min(20), move || start(on_crash)).forget();
}

/// Passes a report to every listener.
pub fn deliver(report: &Report, attachment: &JsValue) {
    let listeners: Vec<_> = LINK.with_borrow_mut(|link| {
        match report {
            Report::Ready => (link.ready, link.log) = (true, Rc::default()),
            Report::Live(live) => link.live = Rc::new(Live::clone(live)),
            Report::Log(entries) => link.log = Rc::new(entries.clone()),
            _ => {}
        }
        link.listeners.values().cloned().collect()
    });
    listeners.iter().for_each(|listener| listener(report, attachment));
}

/// Sends a request. It is dropped if the worker is not ready; see [`use_standing_request`] for those that must not be.
pub fn send(request: &Request) {
    send_with(request, &JsValue::UNDEFINED);
}

pub fn send_with(request: &Request, attachment: &JsValue) {
    LINK.with_borrow(|link| {
        if let Some((worker, ..)) = link.worker.as_ref().filter(|_| link.ready) {
            let (message, moved) = pack(request, attachment);
            // A worker that cannot be reached has crashed, and its error event follows.
            let _ = worker.post_message_with_transfer(&message, &moved);
        }
    });
}

/// Hears every report until it is dropped.
pub struct Subscription(u64);

pub fn subscribe(listener: impl Fn(&Report, &JsValue) + 'static) -> Subscription {
    LINK.with_borrow_mut(|link| {
        link.next_listener += 1;
        link.listeners.insert(link.next_listener, Rc::new(listener));
        Subscription(link.next_listener)
    })
}

impl Drop for Subscription {
    fn drop(&mut self) {
        // The listener is dropped outside the borrow, since it may own other subscriptions.
        drop(LINK.with_borrow_mut(|link| link.listeners.remove(&self.0)));
    }
}

/// Sends a request whenever `value` changes, and to each new worker.
#[hook]
pub fn use_standing_request<T>(value: T, request: fn(&T) -> Request)
where
    T: PartialEq + Clone + 'static,
{
    // An effect would wait until the page had been rendered. This way the worker is at work meanwhile.
    use_memo(value, move |value| {
        send(&request(value));
        let value = value.clone();
        subscribe(move |report, _| {
            if matches!(report, Report::Ready) {
                send(&request(&value));
            }
        })
    });
}

/// Renders the component again on each report that is `wanted`.
#[hook]
pub fn use_refresh_on(wanted: fn(&Report) -> bool) {
    let refresh = use_force_update();
    use_effect_with((), move |()| {
        let subscription = subscribe(move |report, _| {
            if wanted(report) {
                refresh.force_update();
            }
        });
        move || drop(subscription)
    });
}

/// The state of the running rig, renewed a few times a second.
#[hook]
pub fn use_live() -> Rc<Live> {
    use_refresh_on(|report| matches!(report, Report::Live(_)));
    LINK.with_borrow(|link| link.live.clone())
}

/// The bus log, oldest first.
#[hook]
pub fn use_log() -> Rc<Vec<LogEntry>> {
    use_refresh_on(|report| matches!(report, Report::Log(_) | Report::Ready));
    LINK.with_borrow(|link| link.log.clone())
}
