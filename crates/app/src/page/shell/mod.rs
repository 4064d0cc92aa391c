//! The frame of the page, and the effects that tie the state to the worker and to storage.

mod autosave;
mod dock;
mod examples;
mod help;
mod keys;
mod notices;
mod topbar;
mod tour;

pub use dock::Tab;
use gloo::events::EventListener;
use glowbench_app::{Report, Request};
use glowbench_project::Design;
use yew::prelude::*;

use crate::inspector::Inspector;
use crate::rig::RigEditor;
use crate::stage::Stage;
use crate::state::{Action, Notice, Same, State, Store};
use crate::worker::{self, use_standing_request};
use crate::{files, show, storage};

fn prefers_reduced_motion() -> bool {
    gloo::utils::window()
        .match_media("(prefers-reduced-motion: reduce)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches())
}

#[component]
pub fn App() -> Html {
    let start = use_memo((), |()| storage::start());
    let store = Store::from(use_reducer(|| {
        let (mut notices, still) = (start.notices.clone(), prefers_reduced_motion());
        notices.extend(still.then(|| Notice::info("Paused, because your system asks for less motion. Space plays.")));
        State::new(start.project.clone(), notices, !still)
    }));
    use_engine(&store);
    autosave::use_autosave(&store, start.may_save);
    keys::use_shortcuts(&store);
    show::use_show(&store);
    files::use_dropped_files(&store);
    files::use_shared_links(&store);

    html! {
        <ContextProvider<Store> context={store.clone()}>
            <div class="shell" onpointerdown={store.on(|_| Action::EndGesture)} onfocusout={store.on(|_| Action::EndGesture)}>
                <topbar::Topbar />
                <RigEditor />
                <main class="centre"><Stage /><files::SharedBanner /><notices::Notices /><tour::Tour /></main>
                <Inspector />
                <dock::Dock />
            </div>
        </ContextProvider<Store>>
    }
}

#[hook]
fn use_engine(store: &Store) {
    let handle = store.clone();
    use_effect_with((), move |()| {
        let crashed = "The engine stopped and is being restarted. Your project is safe; if it happens again, undo your last change.";
        worker::start(handle.on(move |()| Action::Notify(Notice::error(crashed))));
        let notify = handle.on(|why| {
            Action::Notify(Notice::error(format!(
                "The page and its engine did not understand each other: {why}. Reload the page."
            )))
        });
        let complaints = worker::subscribe(move |report, _| {
            if let Report::Unreadable(why) = report {
                notify.emit(why.clone());
            }
        });
        let update = EventListener::new(&gloo::utils::window(), "glowbench-update-ready", move |_| {
            let reload =
                || _ = Event::new("glowbench-update-now").map(|event| gloo::utils::window().dispatch_event(&event));
            handle.notify(Notice::info("A new version of Glowbench is ready.").with_button("Reload", reload));
        });
        move || drop((update, complaints))
    });
    use_standing_request(Same(store.project().clone()), |Same(project)| {
        let mut project = Design::clone(project);
        project.stage.photo = None;
        Request::Project(Box::new(project))
    });
    use_standing_request(store.opened, |_| Request::PowerOn);
    use_standing_request(store.playing, |playing| Request::Play(*playing));
    use_standing_request(store.led_or_first(), |led| Request::Watch(*led));
}
