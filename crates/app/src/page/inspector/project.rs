//! Settings for the whole rig.

use glowbench_engine::advice::Subject;
use glowbench_project::show::TestPattern;
use glowbench_protocol::Color;
use yew::prelude::*;

use super::Cautions;
use crate::show::{EffectControls, test_controls};
use crate::stage::photo_controls;
use crate::state::Store;
use crate::ui::{button, percent_slider, section, text};

pub fn view(store: &Store) -> Html {
    let project = store.project();
    let set_brightness = store.edit(|project, value| project.tuning.brightness = value);
    html! {
        <>
            <Cautions about={Subject::Rig} />
            <EffectControls />
            if !store.replaying { { section("Test patterns", test_patterns(store)) } }
            { section("Project", html! {
                <>
                    { text("Name", &project.name, store.edit(|project, name| project.name = name)) }
                    { percent_slider("Brightness", project.tuning.brightness, set_brightness) }
                </>
            }) }
            { section("Photo behind the stage", photo_controls(store)) }
        </>
    }
}

fn test_patterns(store: &Store) -> Html {
    let patterns = [
        ("Solid", TestPattern::Solid(Color::rgb(255, 96, 16))),
        ("Rainbow", TestPattern::Rainbow),
        ("Chase", TestPattern::Chase),
        ("Ruler", TestPattern::Ruler),
    ];
    let pattern = |(name, pattern)| button(name, store.set(move |state, _| state.test(pattern)));
    html! { <><div class="buttons">{ for patterns.map(pattern) }</div>{ test_controls(store) }</> }
}
