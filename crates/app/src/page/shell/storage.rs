//! What the user hears of storage: another tab's changes, failures, and a project's assets.

use std::rc::Rc;

use glowbench_editor::Message;
use glowbench_project::{AssetKey, Design};
use js_sys::Array;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::services::assets;
use crate::services::autosave::{self, Event};
use crate::services::download::{download, file_name};
use crate::services::library::Stored;
use crate::services::projects::download_project;
use crate::shared::open_music;
use crate::state::{Notice, Store};

/// For a stored project that this release cannot open.
pub fn unreadable(stored: Stored, why: &str) -> Notice {
    let name = &stored.entry.name;
    let notice =
        Notice::error(format!("\"{name}\" would not open: {why}. It stays as it is, under File ▸ My projects."));
    notice.with_button("Download it", move || {
        download(&file_name(&stored.entry.name, "json"), "application/json", stored.text.as_bytes())
    })
}

/// Hands the user a project as a file.
pub fn save_file(store: &Store, design: Rc<Design>) {
    let store = store.clone();
    spawn_local(async move {
        for asset in download_project(&design).await {
            store.send(Notice::error(format!(
                "The file was saved without {}, which this browser does not have.",
                asset.name
            )));
        }
    });
}

fn hear(store: &Store, event: Event) {
    match event {
        Event::Followed(key, design) => store.send(Message::Follow(key, design)),
        Event::Forked(old, new) => {
            store.send(Message::Rekey(old, new));
            store.send(Notice::info(
                "Another tab has changed this project too. Both versions are under File ▸ My projects.",
            ));
        }
        Event::Failed(document) => {
            let handle = store.clone();
            let newest = move || {
                if handle.document().key == document.key { handle.design().clone() } else { document.design.clone() }
            };
            let (notice, handle) = (
                Notice::error("Your changes are not being saved: the browser's storage is full or blocked."),
                store.clone(),
            );
            store.send(notice.with_button("Download project", move || save_file(&handle, newest())));
        }
    }
}

/// Fetches the assets of a project that has just been opened, and says which are missing or of no use yet.
async fn greet(store: Store, design: Rc<Design>) {
    for (role, asset) in design.assets() {
        let Some(content) = assets::content(asset.key).await else {
            let (name, place) = (&asset.name, if asset.key == AssetKey::MISSING { "the link" } else { "this browser" });
            store.send(Notice::error(format!("The project's {role}, {name}, is not in {place}. Choose it again.")));
            continue;
        };
        if design.music.as_ref() == Some(asset) && design.show.analysis.is_none() {
            let (handle, file) = (store.clone(), File::new_with_blob_sequence(&Array::of1(&content), &asset.name));
            let measure = move || file.iter().for_each(|file| spawn_local(open_music(handle.clone(), file.clone())));
            let offer = Notice::info(format!("{} has to be measured before it plays with the show.", asset.name));
            store.send(offer.with_button("Measure it", measure).once(&design));
        }
    }
}

#[hook]
pub fn use_storage(store: &Store) {
    let handle = store.clone();
    use_effect_with((), move |()| autosave::start(move |event| hear(&handle, event)));
    let handle = store.clone();
    use_effect_with(store.document().key.clone(), move |_| spawn_local(greet(handle.clone(), handle.design().clone())));
}
