//! Choosing what sound-reactive effects listen to.

use glowbench_editor::ProjectField;
use glowbench_project::Asset;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, File};
use yew::prelude::*;

use crate::services::{assets, sound};
use crate::state::{Action, Listening, Notice, Store};
use crate::widgets::{Icon, button, file_button, icon_button};

/// Returns whether it plays.
async fn listen(store: &Store, content: Option<Blob>, name: &str, listening: Listening) -> bool {
    let outcome = sound::listen(content, name).await;
    store.send(outcome.clone().map_or_else(|why| Notice::error(why).into(), |()| Action::Listening(Some(listening))));
    outcome.is_ok()
}

/// Plays the project's music.
pub fn listen_to_music(store: Store, music: Asset) {
    spawn_local(async move {
        match assets::content(music.key).await {
            Some(content) => _ = listen(&store, Some(content), &music.name, Listening::Music(music.key)).await,
            None => store.send(Notice::error(format!("{} is not in this browser. Choose the file again.", music.name))),
        }
    });
}

/// Plays a file, and makes it the project's music.
pub fn open_music(store: Store, file: File) {
    spawn_local(async move {
        let name = file.name();
        if !listen(&store, Some(file.clone().into()), &name, Listening::Other(name.clone())).await {
            return;
        }
        match assets::add(&file, "a project's music").await {
            Ok(music) => {
                store.send(ProjectField::Music(Some(music.clone())));
                store.send(Action::Listening(Some(Listening::Music(music.key))));
            }
            Err(why) => store.send(Notice::error(format!("{name} plays, but is not kept with the project: {why}."))),
        }
    });
}

pub fn sound_controls(store: &Store) -> Html {
    let act = |action: fn(Store)| {
        let store = store.clone();
        Callback::from(move |_| action(store.clone()))
    };
    let stop = store.sending(Action::Listening(None));
    let microphone = act(|store| {
        spawn_local(async move { _ = listen(&store, None, "", Listening::Other("Microphone".into())).await });
    });
    let music = store.design().music.as_ref().map(|music| {
        let play = act(|store| store.design().music.clone().map_or((), |music| listen_to_music(store, music)));
        html! {
            <div class="buttons sound">
                <span title={music.name.clone()}>{ &music.name }</span>
                if store.listening == Some(Listening::Music(music.key)) {
                    { icon_button(Icon::Pause, "Stop the music", stop.clone()) }
                } else {
                    { icon_button(Icon::Play, "Play the music", play) }
                }
                { icon_button(Icon::Trash, "Remove the music", store.sending(ProjectField::Music(None))) }
            </div>
        }
    });
    let handle = store.clone();
    html! {
        <>
            { music }
            <div class="buttons sound">
                if let Some(Listening::Other(name)) = &store.listening {
                    <span>{ name }</span>{ button("Stop listening", stop) }
                } else {
                    { button("Microphone", microphone) }
                    { file_button("Audio file", "audio/*", Callback::from(move |file| open_music(handle.clone(), file))) }
                }
            </div>
        </>
    }
}
