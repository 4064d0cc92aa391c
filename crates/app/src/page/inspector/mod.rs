//! The column on the right: whatever is selected.

mod led;
mod output;
mod project;
mod setup;
mod shape;
mod strip;

use glowbench_engine::advice::Subject;
pub use output::{bridge_wiring, timing_controls};
pub use setup::{gain_and_rate, pwm_choice};
pub use strip::{color_orders, part_choice};
use yew::prelude::*;

use crate::advice::use_advice;
use crate::show;
use crate::state::{Selection, use_store};
use crate::ui::warning;

#[component]
pub fn Inspector() -> Html {
    let store = use_store();
    let (title, content) = match (store.selection, store.strip()) {
        (Selection::Output(index), _) => ("Output", output::view(&store, index)),
        (Selection::Led((_, led)), Some(strip)) => ("LED", led::view(&store, strip, led)),
        (Selection::Scene, _) => ("Scene", show::scene_view(&store)),
        (Selection::Layer, _) => ("Effect", show::layer_view(&store)),
        (_, Some(strip)) => ("Strip", strip::view(&store, strip)),
        _ => ("Whole rig", project::view(&store)),
    };
    html! {
        <aside class="inspector" aria-label="Inspector">
            <header>
                <h2>{ title }</h2>
                if store.selection != Selection::Rig {
                    <button type="button" class="link" onclick={store.select(Selection::Rig)}>{ "Back to the rig" }</button>
                }
            </header>
            <div class="inspector-body" key={title}>{ content }</div>
        </aside>
    }
}

#[derive(Properties, PartialEq)]
pub struct CautionsProps {
    pub about: Subject,
}

/// The warnings about one thing.
#[component]
pub fn Cautions(props: &CautionsProps) -> Html {
    use_advice().into_iter().filter(|advice| advice.subject == props.about).map(|advice| warning(advice.text)).collect()
}
