//! The column on the right: whatever is selected.

mod arrange;
mod controls;
mod corner;
mod fault;
mod layer;
mod led;
mod media;
mod motion;
mod network;
mod output;
mod palette;
mod photo;
mod project;
mod setup;
mod shape;
mod size;
mod strip;

use glowbench_engine::advice::Subject;
use glowbench_engine::show::code_of;
use glowbench_project::Strip;
use yew::prelude::*;

use crate::shared::Cautions;
use crate::state::{Selection, Tab, use_store};

/// What all of them have, unless they differ.
fn common<'a, T: PartialEq>(strips: &[&'a Strip], of: impl Fn(&'a Strip) -> T) -> Option<T> {
    let (first, others) = strips.split_first()?;
    Some(of(first)).filter(|first| others.iter().all(|other| of(other) == *first))
}

/// They are shown at the foot: some come and go as the show plays, and must not move the fields.
fn cautions(about: Subject) -> Html {
    html! { <div class="cautions"><Cautions {about} /></div> }
}

#[component]
pub fn Inspector() -> Html {
    let store = use_store();
    motion::use_keyframed_values(&store);
    let (title, content) = match (store.selection(), store.strip()) {
        (Selection::Output(_), _) => ("Output", output::view(&store)),
        // Its values stand beside the code, and it is the controls that change them.
        (Selection::Led((_, led)), Some(strip)) if store.tab == Some(Tab::Code) => {
            ("Effect and LED", html! { <><controls::EffectControls />{ led::view(&store, strip, led) }</> })
        }
        (Selection::Led((_, led)), Some(strip)) => ("LED", led::view(&store, strip, led)),
        (Selection::Scene(_), _) => ("Scene", layer::scene_view(&store)),
        (Selection::Layer(_), _) => {
            let is_effect = store.layer().is_some_and(|layer| code_of(&layer.source).is_some());
            (if is_effect { "Effect" } else { "Layer" }, layer::layer_view(&store))
        }
        (Selection::Corner((_, index)), Some(strip)) => ("Corner", corner::view(&store, strip, index)),
        (Selection::Strips, _) => ("Strips", strip::view(&store)),
        (_, Some(_)) => ("Strip", strip::view(&store)),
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
