//! The webcam, a shared screen and MIDI knobs, on their way to the worker. `www/live.js` opens them.

use std::cell::{Cell, RefCell};

use glowbench_app::Request;
use glowbench_app::show::ShowRequest;
use glowbench_project::media::LiveInput;
use js_sys::Function;
use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;

use super::{lazy, worker};

type Learner = Box<dyn FnOnce(u8, u8)>;

thread_local! {
    /// What ends each input that is open.
    static STOPS: RefCell<Vec<(LiveInput, Function)>> = RefCell::default();
    static LEARNER: Cell<Option<Learner>> = const { Cell::new(None) };
}

/// Opens an input. `on_end` hears when it has ended, whoever did that.
pub async fn watch(input: LiveInput, on_end: impl Fn() + 'static) -> Result<(), String> {
    let on_picture = Closure::<dyn Fn(u32, u32, JsValue)>::new(move |width, height, pixels: JsValue| {
        worker::send_with(&Request::Show(ShowRequest::Live(input, [width, height])), &pixels);
        if pixels.is_undefined() {
            on_end();
        }
    });
    let stop = lazy::watch(input == LiveInput::Screen, &on_picture.into_js_value()).await.map_err(lazy::message)?;
    STOPS.with_borrow_mut(|stops| stops.push((input, stop)));
    Ok(())
}

/// Ends every input but these.
pub fn keep_only(inputs: &[LiveInput]) {
    // Stopping a track cannot fail.
    STOPS.with_borrow_mut(|stops| {
        stops.retain(|(input, stop)| inputs.contains(input) || stop.call0(&JsValue::NULL).is_err())
    });
}

/// Listens to MIDI knobs, if the user allows that or, without `may_ask`, has done so before. Returns whether it does.
pub async fn listen_to_midi(may_ask: bool) -> Result<bool, String> {
    let on_knob = Closure::<dyn Fn(u8, u8, f64)>::new(|channel, number, position| {
        LEARNER.take().into_iter().for_each(|learn| learn(channel, number));
        worker::send_show(ShowRequest::Knob(channel, number, position));
    });
    Ok(lazy::listen_to_midi(may_ask, &on_knob.into_js_value()).await.map_err(lazy::message)?.is_truthy())
}

/// Tells of the next knob that is turned, by its channel and its number.
pub fn learn(learner: impl FnOnce(u8, u8) + 'static) {
    LEARNER.set(Some(Box::new(learner)));
}
