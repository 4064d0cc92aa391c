//! Plays a capture's frames on the stage, in place of the show, for as long as its panel is open.

use std::rc::Rc;

use gloo::timers::callback::Timeout;
use glowbench_app::capture::{CaptureReport, CaptureRequest, Summary};
use glowbench_app::{Report, Request};
use glowbench_editor::Message;
use glowbench_protocol::Nanos;
use yew::prelude::*;

use crate::services::capture::{self, rig_for};
use crate::services::{library, worker};
use crate::state::{Action, use_store};
use crate::widgets::{Icon, Reading, button, grouped, hint, icon_button, setter, slider};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    pub summary: Rc<Summary>,
    /// Sends the waveform to a stretch.
    pub go: Callback<(Nanos, Nanos)>,
    /// A frame to pause on, after a number that makes a second request for it count.
    pub stop: Option<(u32, usize)>,
}

/// The milliseconds between steps, and the frames in each. It is real time, except that a short capture is slowed down.
fn pace(summary: &Summary) -> (u32, usize) {
    let frames = summary.frames.max(1) as f64;
    let frame_ms = (summary.length.seconds() * 1e3).max(3_000.0_f64.min(400.0 * frames)) / frames;
    let step = (33.0 / frame_ms).ceil();
    ((frame_ms * step).min(1_000.0) as u32, step as usize)
}

#[component]
pub fn Replay(Props { name, summary, go, stop }: &Props) -> Html {
    let (store, index, span) = (use_store(), use_state_eq(|| 0), use_mut_ref(|| None));
    let (latest, frames, fits) = (span.clone(), summary.frames, store.design().leds() == summary.leds);
    use_effect_with((), {
        let (store, rig) = (store.clone(), rig_for(name, summary.part, summary.leds));
        move |()| {
            // The user's own rig stays, and shows the frames on its LEDs.
            if frames > 0 && library::is_untouched(store.design()) {
                store.send(Message::Open(library::new_key(), rig.into()));
            }
            store.send(Action::Replaying(frames > 0));
            let subscription = worker::subscribe(move |report, colors| {
                if let Report::Capture(CaptureReport::Frame(start, end)) = report {
                    latest.replace(Some((*start, *end)));
                    worker::send_with(&Request::Replay, colors);
                }
            });
            move || {
                drop(subscription);
                worker::send(&Request::Replay);
                store.send(Action::Replaying(false));
            }
        }
    });
    let ((millis, step), advance) = (pace(summary), index.setter());
    use_effect_with((*index, store.playing), move |&(index, playing)| {
        capture::send(&Request::Capture(CaptureRequest::Frame(index)));
        let timer = (playing && frames > 1).then(|| Timeout::new(millis, move || advance.set((index + step) % frames)));
        move || drop(timer)
    });
    let (pause, seek) = (store.sending(Action::Playing(false)), setter(&index));
    let stop_at = Callback::from(move |frame| {
        pause.emit(());
        seek.emit(frame);
    });
    use_effect_with(*stop, {
        let stop_at = stop_at.clone();
        move |stop| stop.map_or((), |(_, frame)| stop_at.emit(frame))
    });
    if frames == 0 {
        return Html::default();
    }
    let scrub = stop_at.reform(move |number: f32| (number as usize).clamp(1, frames) - 1);
    let (icon, label) =
        if store.playing { (Icon::Pause, "Pause the capture") } else { (Icon::Play, "Play the capture") };
    let (go, rig) = (go.clone(), rig_for(name, summary.part, summary.leds));
    let show_signal = move |_| {
        if let Some(span) = *span.borrow() {
            go.emit(span);
        }
    };
    html! {
        <>
            { icon_button(icon, label, store.sending(Action::Playing(!store.playing))) }
            { slider("Frame", *index as f32 + 1.0, 1.0..=frames.max(2) as f32, 1.0, Reading::of(""), scrub) }
            { hint(format!("of {}", grouped(frames))) }
            { button("Its signal", show_signal.into()) }
            if !fits { { button("Make a rig", store.on(move |_| Message::Open(library::new_key(), rig.clone().into()))) } }
        </>
    }
}
