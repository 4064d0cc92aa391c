//! White balance, dimming, gamma and dithering. They change what is sent, so real LEDs get them too.

use glowbench_engine::{OutputPlan, drives};
use glowbench_project::Project;
use yew::prelude::*;

use crate::state::Store;
use crate::ui::{hint, percent_slider, section, slider, table, toggle};

pub fn view(store: &Store) -> Html {
    let tuning = &store.project().tuning;
    let balance = store.edit(|project, on: bool| project.tuning.white_kelvin = on.then_some(6_500.0));
    let kelvin = tuning.white_kelvin.map(|kelvin| {
        let set = store.edit(|project, kelvin| project.tuning.white_kelvin = Some(kelvin));
        slider("White point", kelvin, 2_000.0..=12_000.0, 100.0, format!("{kelvin} K"), set)
    });
    let (dim, bend) =
        (store.edit(|p, share| p.tuning.brightness = share), store.edit(|p, gamma| p.tuning.gamma = gamma));
    html! {
        <div class="columns">
            { section("Dimming", html! {
                <>
                    { percent_slider("Brightness", tuning.brightness, dim) }
                    { toggle("Dim through gain first", tuning.dim_by_gain, store.edit(|project, on| project.tuning.dim_by_gain = on)) }
                    { slider("Gamma", tuning.gamma, 1.0..=3.0, 0.1, format!("{:.1}", tuning.gamma), bend) }
                    { toggle("Temporal dithering", tuning.dither, store.edit(|project, on| project.tuning.dither = on)) }
                </>
            }) }
            { section("White", html! {
                <>
                    { toggle("Balance white", tuning.white_kelvin.is_some(), balance) }
                    { kelvin }
                    { hint("Gen2 gain lowers the current, down to half, and so keeps all 256 levels. Real LEDs get these settings too.") }
                </>
            }) }
            { section("What it costs", outcome(store.project())) }
        </div>
    }
}

fn outcome(project: &Project) -> Html {
    let mut rows: Vec<[String; 3]> = Vec::new();
    let mut beyond_gain = false;
    for output in &project.outputs {
        for (place, strip) in output.strips.iter().enumerate() {
            let has_gain = OutputPlan::takes_setup(output, place);
            let drives = drives(strip, &project.tuning, has_gain);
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
