//! Keeps the worker, and the sound that it hears, in step with the state.

use std::rc::Rc;

use glowbench_app::show::{Focus, ShowRequest};
use glowbench_app::{Report, Request};
use yew::prelude::*;

use crate::services::{sound, worker};
use crate::state::{Action, Listening, Notice, Same, Store, Tab, use_standing_request};

const CRASHED: &str =
    "The engine stopped and is being restarted. Your project is safe; if it happens again, undo your last change.";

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
    // An effect would wait until the page had been rendered. This way the worker is at work meanwhile.
    use_memo(Same(store.design().clone()), |Same(design)| worker::run(design));
    use_standing_request(store.opened, |_| Request::PowerOn);
    use_standing_request(store.playing, |playing| Request::Play(*playing));
    use_standing_request(store.led_or_first(), |led| Request::Watch(*led));
    let focus =
        Focus { cursor: store.cursor(), hold: store.tab == Some(Tab::Code) && !store.presenting, speed: store.speed };
    use_standing_request(focus, |focus| Request::Show(ShowRequest::Focus(*focus)));

    let store = store.clone();
    use_effect_with(
        (store.listening.clone(), store.design().music.clone()),
        move |(listening, music)| match listening {
            None => sound::stop(),
            Some(Listening::Music(key)) if music.as_ref().is_none_or(|music| music.key != *key) => {
                store.send(Action::Listening(None))
            }
            Some(_) => {}
        },
    );
}
