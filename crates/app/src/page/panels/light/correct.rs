//! White balance, dimming, gamma and dithering. They change what is sent, so real LEDs get them too.

use glowbench_editor::ProjectField;
use glowbench_engine::{OutputPlan, drives_in};
use glowbench_project::Design;
use yew::prelude::*;

use crate::shared::match_screen;
use crate::state::Store;
use crate::widgets::{Reading, hint, percent_slider, section, slider, table, toggle};

pub fn view(store: &Store) -> Html {
    let tuning = &store.design().tuning;
    let balance = store.on(|on: bool| ProjectField::WhiteKelvin(on.then_some(6_500.0)));
    let kelvin = tuning.white_kelvin.map(|kelvin| {
        let set = store.on(|kelvin| ProjectField::WhiteKelvin(Some(kelvin)));
        slider("White point", kelvin, 2_000.0..=12_000.0, 100.0, Reading::of("K"), set)
    });
    let (dim, bend) = (store.on(ProjectField::Brightness), store.on(ProjectField::Gamma));
    html! {
        <div class="columns">
            { section("Dimming", html! {
                <>
                    { percent_slider("Brightness", tuning.brightness, dim) }
                    { toggle("Dim through gain first", tuning.dim_by_gain, store.on(ProjectField::DimByGain)) }
                    { slider("Gamma", tuning.gamma, 1.0..=3.0, 0.1, Reading::of(""), bend) }
                    { toggle("Temporal dithering", tuning.dither, store.on(ProjectField::Dither)) }
                </>
            }) }
            { section("Colour", html! {
                <>
                    { match_screen(store) }
                    { toggle("Balance white", tuning.white_kelvin.is_some(), balance) }
                    { kelvin }
                    { hint("Unmatched, LEDs show amber as pink and white as blue. Balancing uses Gen2 gain, which keeps all 256 levels down to half. Real LEDs get these settings too.") }
                </>
            }) }
            { section("What it costs", outcome(store.design())) }
        </div>
    }
}

fn outcome(project: &Design) -> Html {
    let mut rows: Vec<[String; 3]> = Vec::new();
    let mut beyond_gain = false;
    for output in &project.outputs {
        for (place, strip) in output.strips.iter().enumerate() {
            let has_gain = OutputPlan::takes_setup(output, place);
            let drives = drives_in(project, strip, has_gain);
            beyond_gain |= has_gain && drives.iter().any(|drive| drive.gain.get() == 0 && drive.levels() < 256);
            let gains =
                if has_gain { drives.map(|drive| drive.gain.get().to_string()).join(", ") } else { "none".into() };
            let row = [strip.part.id.to_uppercase(), gains, drives.map(|drive| drive.levels().to_string()).join(", ")];
            if !rows.contains(&row) {
                rows.push(row);
            }
        }
    }
    let rows = rows.into_iter().map(|row| row.map(Html::from).into()).collect();
    html! {
        <>
            { table(&["Part", "Gain R, G, B", "Levels left"], rows) }
            if beyond_gain { { hint("Gain alone cannot get there: it stops at half current. The rest costs levels, which dithering wins back.") } }
        </>
    }
}
