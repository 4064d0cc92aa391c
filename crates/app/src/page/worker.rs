//! The page's end of the worker: requests go out, reports come back to whoever listens, and a crash starts a new one.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use glowbench_app::{Live, Report, Request, pack, unpack};
use glowbench_engine::LogEntry;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};
use yew::prelude::*;

type Listener = Rc<dyn Fn(&Report, &JsValue)>;

#[derive(Default)]
struct Link {
    worker: Option<(Worker, [EventListener; 2])>,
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

/// Starts the worker, and another whenever it crashes. Each one announces itself with [`Report::Ready`], upon which
/// components tell it again what they want.
pub fn start(on_crash: Callback<()>) {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let Ok(worker) = Worker::new_with_options("boot-worker.js", &options) else { return on_crash.emit(()) };
    let message = EventListener::new(&worker, "message", |event| {
        if let Some((report, attachment)) = unpack(&event.unchecked_ref::<MessageEvent>().data()) {
            deliver(&report, &attachment);
        }
    });
    let error = EventListener::new(&worker, "error", move |_| {
        let crashes = LINK.with_borrow_mut(|link| {
            if let Some((worker, _)) = &link.worker {
                worker.terminate();
            }
            (link.ready, link.crashes) = (false, link.crashes + 1);
            link.crashes
        });
        on_crash.emit(());
        // A project that crashes it every time must leave the page free enough to undo.
        let on_crash = on_crash.clone();
        Timeout::new(250 * crashes.min(20), move || start(on_crash)).forget();
    });
    LINK.with_borrow_mut(|link| link.worker = Some((worker, [message, error])));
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
        if let Some((worker, _)) = link.worker.as_ref().filter(|_| link.ready) {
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
