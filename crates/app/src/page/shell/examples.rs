//! The Examples menu.

use glowbench_project::examples::{EXAMPLES, Example};
use yew::prelude::*;

use super::files::open_project;
use crate::state::use_store;
use crate::widgets::Menu;

#[component]
pub fn Examples() -> Html {
    let store = use_store();
    let content = move |()| {
        let example = |example: &'static Example| {
            let store = store.clone();
            let onclick = move |_| open_project(&store, example.design());
            html! { <button type="button" {onclick}>{ example.title }<small>{ example.about }</small></button> }
        };
        EXAMPLES.iter().map(example).collect::<Html>()
    };
    html! { <Menu id="examples" label={html! { "Examples" }} {content} /> }
}
