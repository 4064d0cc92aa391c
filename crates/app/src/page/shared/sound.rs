//! The project's music, and what else sound-reactive effects can listen to.

use glowbench_editor::TimeEdit;
use glowbench_project::limits::MAX_ASSET_BYTES;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::media::read;
use crate::services::media::Kind;
use crate::services::{assets, sound};
use crate::state::{Action, Notice, Store, Tab};
use crate::widgets::{Icon, button, file_button, icon_button};

/// To a file as it plays, or with none to the microphone.
fn listen(store: Store, file: Option<File>) {
    spawn_local(async move {
        let name = file.as_ref().map_or("Microphone".into(), File::name);
        match sound::listen(file.map(Into::into), &name).await {
            Ok(()) => store.send(Action::Listening(Some(name))),
            Err(why) => store.send(Notice::error(why)),
        }
    });
}

/// Makes a file the project's music, and finds its beats.
pub async fn open_music(store: Store, file: File) {
    let name = file.name();
    let opened = async {
        let made = read(&store, Kind::Music, &file, 0).await?;
        let (music, (analysis, beats)) = (assets::add(&file, "a project's music").await?, made.analysis(&name));
        assets::check_room(&store.design().clone(), &music).await?;
        Ok::<_, Option<String>>(TimeEdit::SetMusic(music, analysis, beats))
    };
    match opened.await {
        Ok(edit) => {
            store.send(edit);
            store.send(Action::Listening(None));
            store.send(Action::Seek(0.0));
            if store.tab != Some(Tab::Timeline) {
                let open = store.sending(Tab::Timeline);
                let notice = Notice::info(format!("{name} plays with the show.")).once(store.design());
                store.send(notice.with_button("Open the timeline", move || open.emit(())));
            }
        }
        Err(None) => {}
        Err(Some(why)) => {
            let (notice, handle) = (Notice::error(format!("{name} was not opened: {why}.")), store.clone());
            let is_too_much = file.size() > MAX_ASSET_BYTES as f64 || why.contains("minutes");
            let just_listen = move || listen(handle.clone(), Some(file.clone()));
            store.send(if is_too_much {
                notice.with_button("Just listen to it", just_listen).once(store.design())
            } else {
                notice
            });
        }
    }
}

/// The music's name and buttons, or the button that chooses some.
pub fn music_controls(store: &Store) -> Html {
    let Some(music) = store.design().music.as_ref().or(store.design().show.analysis.as_ref().map(|it| &it.asset))
    else {
        return file_button(
            "Add music",
            "audio/*",
            store.doing(|store, file| spawn_local(open_music(store.clone(), file))),
        );
    };
    let (icon, label) =
        if store.muted { (Icon::Muted, "Let the music be heard") } else { (Icon::Speaker, "Mute the music") };
    html! {
        <div class="music">
            <span title={music.name.clone()}>{ &music.name }</span>
            if store.design().music.is_some() { { icon_button(icon, label, store.sending(Action::Muted(!store.muted))) } }
            { icon_button(Icon::Trash, "Remove the music", store.sending(TimeEdit::RemoveMusic)) }
        </div>
    }
}

pub fn sound_controls(store: &Store) -> Html {
    html! {
        <div class="buttons sound">
            { music_controls(store) }
            if let Some(name) = &store.listening {
                <span>{ name }</span>{ button("Stop listening", store.sending(Action::Listening(None))) }
            } else {
                { button("Microphone", store.doing(|store, _| listen(store.clone(), None))) }
            }
        </div>
    }
}
