//! Opening a file of any supported kind, from the File menu or by dropping it on the page.

use gloo::timers::callback::Timeout;
use glowbench_project::Design;
use glowbench_project::import::{self, Imported, Map};
use glowbench_project::limits::MAX_FILE_BYTES;
use glowbench_project::show::{Layer, Source};
use glowbench_protocol::parts::SK6112MINI;
use js_sys::Uint8Array;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::stage::open_photo;
use crate::state::{Action, Notice, Selection, State, Store, use_store};
use crate::ui::{Menu, counted, listen};
use crate::{capture, show, storage};

/// The most files that one drop opens.
const MAX_FILES: u32 = 32;

fn add_map(state: &mut State, map: &Map) {
    let strip = map.to_strip(state.project().strips().next().map_or(&SK6112MINI, |strip| strip.part));
    let key = state.project().next_key();
    state.edit(None, |project| _ = project.add_strip_below(usize::MAX, strip));
    if state.project().strip(key).is_some() {
        (state.selection, state.opened) = (Selection::Strip(key), state.opened + 1);
        let note = map.note.as_ref().map(|note| format!(" Note: {note}.")).unwrap_or_default();
        state.notify(Notice::info(format!("Added {}, with {}.{note}", map.name, counted(map.points.len(), "LED"))));
    }
}

async fn take(store: &Store, file: &File) -> Result<(), String> {
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(format!("it is larger than the {} MB that a project may be", MAX_FILE_BYTES >> 20));
    }
    let bytes = JsFuture::from(file.array_buffer()).await.map_err(|_| "it could not be read; is it a folder?")?;
    let bytes = Uint8Array::new(&bytes).to_vec();
    match import::any(&file.name(), &bytes).map_err(|error| error.to_string())? {
        Imported::Project(_) => {
            store.dispatch(Action::Open(Design::from_json(&bytes).map_err(|error| error.to_string())?.into()));
        }
        Imported::Map(map) => store.update(move |state| add_map(state, &map)),
        Imported::Effect(code) => {
            store.update(|state| state.add_layer(Layer::new(Source::Code { name: code.name, text: code.text.into() })));
        }
    }
    Ok(())
}

async fn open(store: Store, file: File) {
    if capture::claims(&file).await {
        return capture::open(&store, file);
    }
    match file.type_().split('/').next() {
        Some("image") => return open_photo(store, file),
        Some("audio" | "video") => return show::start_listening(store, Some(file)),
        _ => {}
    }
    if let Err(why) = take(&store, &file).await {
        store.notify(Notice::error(format!("{} was not opened: {why}.", file.name())));
    }
}

fn open_all(store: &Store, files: Option<web_sys::FileList>) {
    let Some(files) = files else { return };
    if files.length() > MAX_FILES {
        return store.notify(Notice::error(format!("Nothing was opened: choose up to {MAX_FILES} files at a time.")));
    }
    let (store, files) = (store.clone(), (0..files.length()).filter_map(|index| files.get(index)).collect::<Vec<_>>());
    spawn_local(async move {
        for file in files {
            open(store.clone(), file).await;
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
    let picker = input.clone();
    let content = move |()| {
        let (picker, project) = (picker.clone(), store.project().clone());
        let pick = move |_| {
            if let Some(picker) = picker.cast::<HtmlElement>() {
                picker.click();
            }
        };
        html! {
            <>
                <button type="button" onclick={store.on(|_| Action::Open(Box::default()))}>
                    { "New project" }<small>{ "An empty rig. This one is kept, under Examples" }</small>
                </button>
                <button type="button" onclick={pick}>
                    { "Open…" }<small>{ "A project, a Pixelblaze pattern, a map or a capture. Or drop it on the page" }</small>
                </button>
                <button type="button" onclick={move |_| storage::download_project(&project)}>
                    { "Save project" }<small>{ "As a file, to keep or to send" }</small>
                </button>
            </>
        }
    };
    html! {
        <>
            <Menu id="file" label={html! { "File" }} {content} />
            <input type="file" hidden=true multiple=true aria-label="File to open" ref={input} {onchange} />
        </>
    }
}
