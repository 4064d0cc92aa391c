//! My projects: everything that this browser keeps, to open, rename, copy and delete.

use glowbench_editor::{Message, ProjectField, ProjectKey};
use glowbench_project::Design;
use js_sys::{Date, JSON};
use wasm_bindgen::{Clamped, JsCast};
use wasm_bindgen_futures::spawn_local;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};
use yew::prelude::*;

use crate::services::library::{self, Entry, Failure, Stored};
use crate::services::projects::{self, Refused};
use crate::services::{autosave, picture};
use crate::shell::storage::unreadable;
use crate::state::{Notice, Store, use_store};
use crate::widgets::{Dialog, Icon, button, counted, hint, icon_button, name_box, warning};

const DIALOG: Dialog = Dialog("projects");

/// Something to do to a project.
#[derive(Clone)]
enum Task {
    Open(ProjectKey),
    Rename(ProjectKey, String),
    Copy(ProjectKey),
    Delete(ProjectKey),
    Restore(Box<Stored>),
}

/// Returns the project that it deleted.
async fn carry_out(store: &Store, task: Task) -> Result<Option<Stored>, Refused> {
    let is_open = |key: &ProjectKey| store.document().key == *key;
    match task {
        Task::Open(key) => {
            if !is_open(&key) {
                store.send(Message::Open(key.clone(), projects::open(&key).await?.into()));
            }
            DIALOG.close();
        }
        Task::Rename(key, name) if is_open(&key) => store.send(ProjectField::Name(name)),
        Task::Rename(key, name) => projects::rename(&key, name).await?,
        Task::Copy(key) => projects::copy(&key).await?,
        Task::Delete(key) => {
            if store.work().any(|open| open.key == key) {
                autosave::flush().await;
                store.send(Message::Open(library::new_key(), Design::default().into()));
            }
            return projects::delete(&key).await.map(Some);
        }
        Task::Restore(stored) => projects::restore(*stored).await?,
    }
    Ok(None)
}

async fn entries(store: &Store) -> Result<Vec<Entry>, Failure> {
    autosave::repaint(store.document().clone()).await;
    Ok(library::list().await?.into_iter().filter(|entry| !entry.untouched).collect())
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub onclose: Callback<Event>,
}

#[component]
pub fn MyProjects(Props { onclose }: &Props) -> Html {
    let (store, list, deleted) = (use_store(), use_state(|| None), use_state(|| None::<Stored>));
    use_effect_with((), {
        let (store, list) = (store.clone(), list.setter());
        move |()| {
            DIALOG.open();
            spawn_local(async move { list.set(Some(entries(&store).await)) });
        }
    });
    let run = Callback::from({
        let (store, list, deleted) = (store.clone(), list.setter(), deleted.setter());
        move |task: Task| {
            let (store, list, deleted) = (store.clone(), list.clone(), deleted.clone());
            spawn_local(async move {
                let opens = matches!(task, Task::Open(_));
                match carry_out(&store, task).await {
                    Ok(_) if opens => {}
                    Ok(gone) => {
                        deleted.set(gone);
                        list.set(Some(entries(&store).await));
                    }
                    Err(Refused(why, stored)) => {
                        DIALOG.close();
                        store.send(stored.map_or_else(
                            || Notice::error(format!("Not done: {why}.")),
                            |stored| unreadable(stored, &why),
                        ));
                    }
                }
            });
        }
    });
    let card = |entry: &Entry| {
        html! { <Card key={entry.key.0.clone()} entry={entry.clone()} open={entry.key == store.document().key} run={run.clone()} /> }
    };
    let content = html! {
        <>
            { match &*list {
                None => Html::default(),
                Some(Err(why)) => warning(format!("The browser's storage cannot be read: {why}")),
                Some(Ok(all)) if all.is_empty() => hint("Nothing yet. A project appears here as soon as you change it."),
                Some(Ok(all)) => html! { <ul class="projects">{ for all.iter().map(card) }</ul> },
            } }
            <footer role="status">
                if let Some(stored) = deleted.as_ref().cloned() {
                    <p>{ format!("Deleted \"{}\".", stored.entry.name) }</p>
                    { button("Put it back", run.reform(move |_| Task::Restore(stored.clone().into()))) }
                } else {
                    { hint("Click a name to change it. These are kept in this browser only: Save project makes a file.") }
                }
            </footer>
        </>
    };
    DIALOG.html("My projects", Some(onclose.clone()), content)
}

#[derive(Properties, PartialEq)]
struct CardProps {
    entry: Entry,
    open: bool,
    run: Callback<Task>,
}

fn paint(canvas: &HtmlCanvasElement, dots: &[u8]) -> Option<()> {
    let image = ImageData::new_with_u8_clamped_array(Clamped(dots), picture::SIZE[0] as u32).ok()?;
    canvas.get_context("2d").ok()??.unchecked_into::<CanvasRenderingContext2d>().put_image_data(&image, 0.0, 0.0).ok()
}

fn date(millis: f64) -> String {
    let style = JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    Date::new(&millis.into()).to_locale_string("default", &style).into()
}

#[component]
fn Card(CardProps { entry, open, run }: &CardProps) -> Html {
    let canvas = use_node_ref();
    use_effect_with((canvas.clone(), entry.picture.clone()), |(canvas, dots)| {
        _ = canvas.cast().and_then(|canvas| paint(&canvas, dots))
    });
    let task = |task: fn(ProjectKey) -> Task| {
        let key = entry.key.clone();
        run.reform(move |_| task(key.clone()))
    };
    let (name, key) = (&entry.name, entry.key.clone());
    let [width, height] = picture::SIZE.map(|side| side.to_string());
    html! {
        <li aria-current={open.then_some("true")}>
            <button type="button" class="picture" aria-label={format!("Open {name}")} onclick={task(Task::Open)}>
                <canvas ref={canvas} {width} {height} aria-hidden="true" />
            </button>
            <div>
                { name_box(format!("Name of {name}"), name, run.reform(move |name| Task::Rename(key.clone(), name))) }
                { icon_button(Icon::Copy, format!("Copy {name}"), task(Task::Copy)) }
                { icon_button(Icon::Trash, format!("Delete {name}"), task(Task::Delete)) }
            </div>
            { hint(format!("{} · {}", counted(entry.leds, "LED"), date(entry.changed))) }
        </li>
    }
}
