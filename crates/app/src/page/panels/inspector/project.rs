//! Settings for the whole rig.

use glowbench_editor::{ProjectField, ShowEdit};
use glowbench_engine::advice::Subject;
use glowbench_project::quantity::Units;
use glowbench_project::show::TestPattern;
use glowbench_protocol::Color;
use yew::prelude::*;

use super::controls::EffectControls;
use super::layer::test_controls;
use super::photo;
use crate::shared::match_screen;
use crate::state::Store;
use crate::widgets::{button, choice, percent_slider, section, text};

pub fn view(store: &Store) -> Html {
    let design = store.design();
    let units = [(Units::Metric, "Metric".into()), (Units::Imperial, "Feet and inches".into())];
    html! {
        <>
            { super::cautions(Subject::Rig) }
            // With no LEDs to light, the place comes first.
            if design.leds() > 0 {
                <EffectControls />
                if !store.replaying { { section("Test patterns", test_patterns(store)) } }
            }
            { section("Project", html! {
                <>
                    { text("Name", &design.name, store.on(ProjectField::Name)) }
                    { percent_slider("Brightness", design.tuning.brightness, store.on(ProjectField::Brightness)) }
                    { match_screen(store) }
                    { choice("Units", &design.stage.units, units, store.on(ProjectField::Units)) }
                </>
            }) }
            { section("Photo or plan", photo::view(store)) }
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
    let pattern = |(name, pattern)| button(name, store.sending(ShowEdit::Test(store.cursor().scene, pattern)));
    html! { <><div class="buttons">{ for patterns.map(pattern) }</div>{ test_controls(store) }</> }
}
