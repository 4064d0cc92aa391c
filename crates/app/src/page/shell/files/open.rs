//! Opening a file of any supported kind, from the File menu or by dropping it on the page.

use gloo::timers::callback::Timeout;
use glowbench_editor::{Message, ShowEdit};
use glowbench_project::import::layout::is_companion;
use glowbench_project::import::{self, MAX_IMPORT_BYTES, Purpose};
use glowbench_project::limits::MAX_FILE_BYTES;
use glowbench_project::scenes::{Layer, Source};
use glowbench_project::{Bundle, Design};
use wasm_bindgen_futures::spawn_local;
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use super::import::{Offer, offer};
use super::projects::MyProjects;
use crate::services::media::Kind;
use crate::services::{assets, capture, library};
use crate::shared::{open_media, open_music};
use crate::shell::storage::save_file;
use crate::state::{Action, Notice, Store, Tab, use_store};
use crate::widgets::{Menu, listen, setter};

/// The most files that one drop opens.
const MAX_FILES: u32 = 32;

/// Opens a design as a new project, and says where the one before it is.
pub fn open_project(store: &Store, design: Design) {
    let before = store.own().design.clone();
    store.send(Message::Open(library::new_key(), design.into()));
    if !library::is_untouched(&before) {
        store.send(Notice::info(format!("\"{}\" is kept under File ▸ My projects.", before.name)));
    }
}

async fn take(store: &Store, file: &File, companions: &[File]) -> Result<(), String> {
    let (name, bytes) = (file.name(), assets::read(file, MAX_FILE_BYTES, "a project").await?);
    match import::purpose(&name, &bytes) {
        Purpose::Project => {
            open_project(store, assets::unbundle(Bundle::from_json(&bytes).map_err(|error| error.to_string())?));
        }
        Purpose::Effect => {
            let code = import::effect(&name, &bytes).map_err(|error| error.to_string())?;
            let layer = Layer::new(Source::Code { name: code.name, text: code.text.into() });
            store.send(ShowEdit::AddLayer(store.cursor().scene, layer.into()));
        }
        _ => offer(Offer { file: file.clone(), companions: companions.into() }),
    }
    Ok(())
}

/// Those of the files that only serve another, as the parts of an LX fixture do.
async fn companions(files: &[File]) -> Vec<File> {
    let mut companions = Vec::new();
    for file in files.iter().filter(|_| files.len() > 1) {
        let (name, bytes) = (file.name(), assets::read(file, MAX_IMPORT_BYTES, "a layout").await.unwrap_or_default());
        companions.extend(files.iter().filter(|other| is_companion(&other.name(), &name, &bytes)).cloned());
    }
    companions
}

async fn open(store: Store, file: File, companions: &[File]) {
    if capture::claims(&file).await {
        capture::open(file);
        return store.send(Tab::Capture);
    }
    match Kind::of(&file) {
        Some(Kind::Picture | Kind::Drawing) => {
            return store.send(Action::Pictures([&store.pictures[..], &[file]].concat()));
        }
        Some(Kind::Music) => return open_music(store, file).await,
        Some(_) => return open_media(store, file, None).await,
        None => {}
    }
    if let Err(why) = take(&store, &file, companions).await {
        store.send(Notice::error(format!("{} was not opened: {why}.", file.name())));
    }
}

fn open_all(store: &Store, files: Option<web_sys::FileList>) {
    let Some(files) = files.filter(|_| !store.presenting) else { return };
    if files.length() > MAX_FILES {
        return store.send(Notice::error(format!("Nothing was opened: choose up to {MAX_FILES} files at a time.")));
    }
    let (store, files) = (store.clone(), (0..files.length()).filter_map(|index| files.get(index)).collect::<Vec<_>>());
    spawn_local(async move {
        let companions = companions(&files).await;
        // Files that all name each other are opened, and refused, each by itself.
        let serves_nothing = files.iter().all(|file| companions.contains(file));
        for file in files.into_iter().filter(|file| serves_nothing || !companions.contains(file)) {
            open(store.clone(), file, &companions).await;
        }
    });
}

#[hook]
pub fn use_dropped_files(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let (window, body) = (gloo::utils::window(), gloo::utils::body());
        let has_files =
            |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
        // `dragover` repeats while files are held over the page, and nothing dependable says when they have gone.
        let fade = std::cell::Cell::new(None);
        let over = listen(&window, "dragover", move |event: &DragEvent| {
            if has_files(event) {
                event.prevent_default();
                let (_, body) = (body.set_attribute("data-dropping", ""), body.clone());
                fade.set(Some(Timeout::new(400, move || _ = body.remove_attribute("data-dropping"))));
            }
        });
        let dropped = listen(&window, "drop", move |event: &DragEvent| {
            if has_files(event) {
                event.prevent_default();
                open_all(&store, event.data_transfer().and_then(|data| data.files()));
            }
        });
        move || drop((over, dropped))
    });
}

#[component]
pub fn FileMenu() -> Html {
    let (store, input) = (use_store(), use_node_ref());
    let handle = store.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open_all(&handle, input.files());
        // Otherwise choosing the same file again would be no change.
        input.set_value("");
    };
    let (picker, listing) = (input.clone(), use_state_eq(|| false));
    let open_list = setter(&listing).reform(|()| true);
    let content = move |()| {
        let (picker, new, save) = (picker.clone(), store.clone(), store.clone());
        let pick = move |_| {
            if let Some(picker) = picker.cast::<HtmlElement>() {
                picker.click();
            }
        };
        html! {
            <>
                <button type="button" onclick={move |_| open_project(&new, library::blank_like(new.design()))}>
                    { "New project" }<small>{ "An empty rig. This one is kept, under My projects" }</small>
                </button>
                <button type="button" onclick={open_list.reform(drop)}>
                    { "My projects" }<small>{ "Everything that this browser keeps for you" }</small>
                </button>
                <button type="button" onclick={pick}>
                    { "Open…" }<small>{ "A project, pattern, layout, picture, song or capture. Or drop it on the page" }</small>
                </button>
                <button type="button" onclick={move |_| save_file(&save, save.design().clone())}>
                    { "Save project" }<small>{ "As a file with its pictures and music, to keep or to send" }</small>
                </button>
            </>
        }
    };
    html! {
        <>
            <Menu id="file" label={html! { "File" }} {content} />
            if *listing { <MyProjects onclose={setter(&listing).reform(|_| false)} /> }
            <input type="file" hidden=true multiple=true aria-label="File to open" ref={input} {onchange} />
        </>
    }
}
