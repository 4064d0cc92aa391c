//! Keeps the worker, and what it hears and sees, in step with the state.

use std::rc::Rc;

use glowbench_app::hardware::HardwareRequest;
use glowbench_app::show::{Focus, ShowRequest};
use glowbench_app::{Report, Request};
use glowbench_project::timeline::{Motion, Signal};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::services::{live, sound, transport, worker};
use crate::state::{Action, Notice, Same, Store, Tab, use_standing_request};

const CRASHED: &str =
    "The engine stopped and is being restarted. Your project is safe; if it happens again, undo your last change.";
const BLOCKED: &str = "This project has music, which the browser plays once you have touched the page.";

#[hook]
pub fn use_engine(store: &Store) {
    let handle = store.clone();
    use_effect_with((), move |()| {
        let crashed = handle.sending(Notice::error(CRASHED));
        worker::start(Rc::new(move || crashed.emit(())));
        let complaints = worker::subscribe(move |report, _| {
            if let Report::Unreadable(why) = report {
                handle.send(Notice::error(format!(
                    "The page and its engine did not understand each other: {why}. Reload the page."
                )));
            }
        });
        move || drop(complaints)
    });
    use_standing_request(store.room.relay_code.clone(), |code| Request::Hardware(HardwareRequest::Relay(code.clone())));
    // Before the design, which may be another project's.
    use_standing_request(store.takes_network, |takes| Request::Hardware(HardwareRequest::Listen(*takes)));
    // An effect would wait until the page had been rendered. This way the worker is at work meanwhile.
    use_memo(Same(store.design().clone()), |Same(design)| worker::run(design));
    use_standing_request(store.opened, |_| Request::PowerOn);
    use_standing_request(store.playing, |playing| Request::Play(*playing));
    use_standing_request(store.led_or_first(), |led| Request::Watch(*led));
    let timeline = store.tab == Some(Tab::Timeline) && !store.presenting;
    let (hold, range) = (store.tab == Some(Tab::Code) && !store.presenting, store.range.filter(|_| timeline));
    let led = store.selection().led().filter(|_| hold);
    let focus = Focus { cursor: store.cursor(), hold, led, speed: store.speed, timeline, range };
    use_standing_request(focus, |focus| Request::Show(ShowRequest::Focus(*focus)));
    use_standing_request(store.sought, |sought| Request::Show(ShowRequest::Seek(sought.map(|(seconds, _)| seconds))));
    use_surroundings(store);
}

/// Opens and closes what the show hears and sees.
#[hook]
fn use_surroundings(store: &Store) {
    use_effect_with(store.listening.is_some(), |listens| listens.then_some(()).unwrap_or_else(sound::stop));
    use_effect_with(store.live.clone(), |open| live::keep_only(open));

    let (handle, design) = (store.clone(), store.design());
    let music = design.music.as_ref().filter(|_| !store.muted && store.listening.is_none()).map(|music| music.key);
    use_effect_with(music, move |&music| {
        spawn_local(async move {
            match transport::set_music(music).await {
                // The press itself is what the browser waits for.
                Ok(true) => handle.send(Notice::info(BLOCKED).with_button("Play it", || {}).once(handle.design())),
                Ok(false) => {}
                Err(why) => handle.send(Notice::error(format!("The music does not play: {why}."))),
            }
        });
    });

    let has_knob = |motion: &Motion| matches!(motion, Motion::Follows { signal: Signal::Midi(..), .. });
    let wants_midi =
        !store.midi && !store.is_visiting() && design.show.layers().any(|it| it.motions.values().any(has_knob));
    let handle = store.clone();
    use_effect_with(wants_midi, move |&wanted| {
        spawn_local(async move {
            if wanted && live::listen_to_midi(false).await == Ok(true) {
                handle.send(Action::Midi(true));
            }
        });
    });
}
