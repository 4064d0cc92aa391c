//! The window: which panel goes where, and what belongs to the page as a whole.

mod clipboard;
mod dock;
mod engine;
mod examples;
mod files;
mod help;
mod keys;
mod notices;
mod present;
mod storage;
mod topbar;
mod tour;

use std::rc::Rc;

use gloo::events::EventListener;
use glowbench_editor::{Editor, Message};
use glowbench_project::share;
use yew::prelude::*;

use crate::panels::inspector::Inspector;
use crate::panels::rig::RigEditor;
use crate::panels::stage::Stage;
use crate::services::startup::Start;
use crate::state::{Notice, State, Store};

fn prefers_reduced_motion() -> bool {
    gloo::utils::window()
        .match_media("(prefers-reduced-motion: reduce)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches())
}

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub start: Rc<Start>,
}

#[component]
pub fn App(AppProps { start }: &AppProps) -> Html {
    let store = Store::from(use_reducer(|| {
        let still = prefers_reduced_motion();
        let unreadable = start.unreadable.clone().map(|(stored, why)| storage::unreadable(stored, &why));
        let paused = still.then(|| Notice::info("Paused, because your system asks for less motion. Space plays."));
        let editor = Editor::new(start.key.clone(), start.design.clone());
        let mut state = State::new(editor, unreadable.into_iter().chain(paused).collect(), !still);
        // So that a client never sees the editor flash by.
        state.presenting = share::is_for_viewing(&gloo::utils::window().location().hash().unwrap_or_default());
        state
    }));
    engine::use_engine(&store);
    storage::use_storage(&store);
    use_updates(&store);
    keys::use_shortcuts(&store);
    clipboard::use_clipboard(&store);
    files::use_dropped_files(&store);
    files::use_shared_links(&store);

    html! {
        <ContextProvider<Store> context={store.clone()}>
            <div class={classes!("shell", store.presenting.then_some("presenting"))} onpointerdown={store.sending(Message::EndGesture)} onfocusout={store.sending(Message::EndGesture)}>
                if !store.presenting { <topbar::Topbar /><RigEditor /> }
                <main class="centre">
                    <Stage />
                    if store.presenting { <present::Presentation /> } else { <files::SharedBanner /><notices::Notices /><tour::Tour /> }
                </main>
                if !store.presenting { <Inspector /><dock::Dock /> }
            </div>
            <files::LayoutPreviews /><files::PictureQuestion />
        </ContextProvider<Store>>
    }
}

/// Offers a newer build once the service worker has one.
#[hook]
fn use_updates(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&gloo::utils::window(), "glowbench-update-ready", move |_| {
            let reload =
                || _ = Event::new("glowbench-update-now").map(|event| gloo::utils::window().dispatch_event(&event));
            store.send(Notice::info("A new version of Glowbench is ready.").with_button("Reload", reload));
        });
        move || drop(listener)
    });
}
