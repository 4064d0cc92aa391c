//! The Examples menu.

use glowbench_project::Bundle;
use glowbench_project::examples::{EXAMPLES, Example};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::files::open_project;
use crate::services::{assets, lazy, library};
use crate::state::{Notice, Store, Tab, use_store};
use crate::widgets::{Menu, menu_item};

/// Those that have assets are saved projects, in `www/examples`.
const SHOWS: [(&str, &str, &str); 2] = [
    ("sign", "Shop sign", "Scrolling text, then a logo, then a GIF"),
    ("music", "Piece to music", "Twenty seconds, with changes on the beat and a ramp"),
];

async fn fetch(store: Store, name: &str) {
    let file = lazy::fetch_file(&format!("examples/{name}.json")).await.ok();
    match file.and_then(|file| Bundle::from_json(&file.unchecked_into::<Uint8Array>().to_vec()).ok()) {
        Some(bundle) => {
            library::note_example(&bundle.design);
            open_project(&store, assets::unbundle(bundle));
            store.send(Tab::Timeline);
        }
        None => store.send(Notice::error("The example could not be loaded. Check the connection, and try again.")),
    }
}

#[component]
pub fn Examples() -> Html {
    let store = use_store();
    let content = move |()| {
        let example = |example: &'static Example| {
            menu_item(example.title, example.about, store.doing(|store, _| open_project(store, example.design())))
        };
        let show = |(name, title, about)| {
            menu_item(title, about, store.doing(move |store, _| spawn_local(fetch(store.clone(), name))))
        };
        let (first, others) = EXAMPLES.split_at(1);
        first.iter().map(example).chain(SHOWS.map(show)).chain(others.iter().map(example)).collect::<Html>()
    };
    html! { <Menu id="examples" label={html! { "Examples" }} {content} /> }
}
