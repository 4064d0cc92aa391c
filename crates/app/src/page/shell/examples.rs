//! The Examples menu, with the shelf of earlier work below it.

use glowbench_project::examples::{EXAMPLES, Example};
use yew::prelude::*;

use crate::state::{Action, Notice, Store, use_store};
use crate::storage::{self, Kept};
use crate::ui::{Icon, Menu, counted};

#[component]
pub fn Examples() -> Html {
    let store = use_store();
    let content = move |()| {
        let example = |example: &'static Example| {
            let onclick = store.on(|_| Action::Open(Box::new(example.project().into())));
            html! { <button type="button" {onclick}>{ example.title }<small>{ example.about }</small></button> }
        };
        let shelf = storage::shelf();
        html! {
            <>
                { for EXAMPLES.iter().map(example) }
                if !shelf.is_empty() { <h3>{ "Earlier work" }</h3> }
                { for shelf.into_iter().map(|kept| shelf_row(&store, kept)) }
            </>
        }
    };
    html! { <Menu id="examples" label={html! { "Examples" }} {content} /> }
}

fn shelf_row(store: &Store, Kept { key, when, content }: Kept) -> Html {
    let (name, about, onclick) = match content {
        Ok(project) => {
            let (name, leds) = (project.name.clone(), counted(project.leds(), "LED"));
            (name, leds, store.on(move |_| Action::Open(Box::new(project.clone()))))
        }
        Err(text) => {
            ("Damaged autosave".into(), "Download".into(), Callback::from(move |_| storage::download_damaged(&text)))
        }
    };
    let label = format!("Delete {name}");
    let notice = format!("Deleted \"{name}\" from {when}.");
    let delete = store.on(move |_| {
        let (key, text) = (key.clone(), storage::get(&key).unwrap_or_default());
        storage::remove(&key);
        Action::Notify(Notice::info(notice.clone()).with_button("Put it back", move || _ = storage::set(&key, &text)))
    });
    html! {
        <div class="menu-row">
            <button type="button" {onclick}>{ name }<small>{ format!("{about} · {when}") }</small></button>
            <button type="button" class="icon-button stay" aria-label={label} onclick={delete}>{ Icon::Trash.html() }</button>
        </div>
    }
}
