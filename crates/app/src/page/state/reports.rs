//! Hooks that tie a component to the worker.

use std::rc::Rc;

use glowbench_app::show::ShowReport;
use glowbench_app::{Live, Report, Request};
use glowbench_engine::LogEntry;
use yew::prelude::*;

use crate::services::worker::{self, send, subscribe};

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
    worker::live()
}

/// While it is `wanted`, renders the component again as the playhead moves.
#[hook]
pub fn use_moment(wanted: bool) {
    let refresh = use_force_update();
    use_effect_with(wanted, move |&wanted| {
        let subscription = subscribe(move |report, _| {
            if wanted && matches!(report, Report::Show(ShowReport::Moment(_))) {
                refresh.force_update();
            }
        });
        move || drop(subscription)
    });
}

/// The bus log, oldest first.
#[hook]
pub fn use_log() -> Rc<Vec<LogEntry>> {
    use_refresh_on(|report| matches!(report, Report::Log(_) | Report::Ready));
    worker::log()
}
