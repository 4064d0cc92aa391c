//! The column on the right: whatever is selected.

mod controls;
mod layer;
mod led;
mod output;
mod palette;
mod project;
mod setup;
mod shape;
mod strip;

use yew::prelude::*;

use crate::state::{Selection, use_store};

#[component]
pub fn Inspector() -> Html {
    let store = use_store();
    let (title, content) = match (store.selection(), store.strip()) {
        (Selection::Output(_), _) => ("Output", output::view(&store)),
        (Selection::Led((_, led)), Some(strip)) => ("LED", led::view(&store, strip, led)),
        (Selection::Scene(_), _) => ("Scene", layer::scene_view(&store)),
        (Selection::Layer(_), _) => ("Effect", layer::layer_view(&store)),
        (_, Some(strip)) => ("Strip", strip::view(&store, strip)),
        _ => ("Whole rig", project::view(&store)),
    };
    html! {
        <aside class="inspector" aria-label="Inspector">
            <header>
                <h2>{ title }</h2>
                if store.selection() != Selection::Rig {
                    <button type="button" class="link" onclick={store.sending(Selection::Rig)}>{ "Back to the rig" }</button>
                }
            </header>
            <div class="inspector-body" key={title}>{ content }</div>
        </aside>
    }
}
