//! Settings for the whole rig.

use glowbench_editor::{ProjectField, ShowEdit};
use glowbench_engine::advice::Subject;
use glowbench_project::show::TestPattern;
use glowbench_protocol::Color;
use yew::prelude::*;

use super::controls::EffectControls;
use super::layer::test_controls;
use crate::shared::{Cautions, match_screen, open_photo};
use crate::state::Store;
use crate::widgets::{button, file_button, hint, number, percent_slider, section, text};

pub fn view(store: &Store) -> Html {
    let design = store.design();
    html! {
        <>
            <Cautions about={Subject::Rig} />
            <EffectControls />
            if !store.replaying { { section("Test patterns", test_patterns(store)) } }
            { section("Project", html! {
                <>
                    { text("Name", &design.name, store.on(ProjectField::Name)) }
                    { percent_slider("Brightness", design.tuning.brightness, store.on(ProjectField::Brightness)) }
                    { match_screen(store) }
                </>
            }) }
            { section("Photo behind the stage", photo(store)) }
        </>
    }
}

fn photo(store: &Store) -> Html {
    let handle = store.clone();
    let choose = file_button("Choose a photo", "image/*", Callback::from(move |file| open_photo(handle.clone(), file)));
    let Some(photo) = &store.design().stage.photo else {
        return html! { <>{ choose }{ hint("Lay the strips out over a picture of the place. It shows in the flat view.") }</> };
    };
    html! {
        <>
            { number("Photo width", photo.width_mm, "mm", store.on(ProjectField::PhotoWidth)) }
            { percent_slider("Photo light", photo.brightness, store.on(ProjectField::PhotoBrightness)) }
            <div class="buttons">{ choose }{ button("Remove photo", store.sending(ProjectField::Photo(None))) }</div>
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
