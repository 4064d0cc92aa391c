//! How much strip: its length, its LEDs and its density, of which the third always follows from the other two.

use glowbench_editor::{StripField, is_run};
use glowbench_project::Layout;
use yew::prelude::*;

use super::common;
use crate::state::use_store;
use crate::widgets::{MIXED, measure, mixed_number, segmented};

/// LEDs a metre, as strips are mostly sold.
const DENSITIES: [(Option<f32>, &str); 4] =
    [(Some(30.0), "30"), (Some(60.0), "60"), (Some(96.0), "96"), (Some(144.0), "144")];

#[component]
pub fn Size() -> Html {
    let store = use_store();
    // A new density keeps whichever of the length and the count was typed last for these strips.
    let counted = use_mut_ref(|| None);
    let (strips, units, keys) = (store.selected_strips(), store.design().stage.units, store.selected_keys().clone());
    let typed = |is_count: bool| {
        let (counted, keys) = (counted.clone(), keys.clone());
        move |value: f32| {
            counted.replace(is_count.then(|| keys.clone()));
            value
        }
    };
    let set_leds = store.on_each(|leds: f32| StripField::Leds(leds.round() as u32)).reform(typed(true));
    let leds = mixed_number("LED count", common(&strips, |strip| strip.leds as f32), "", set_leds);
    if !strips.iter().all(|strip| is_run(strip) || matches!(strip.layout, Layout::Cone { .. })) {
        return leds;
    }
    let set_length = store.on_each(StripField::LengthMm).reform(typed(false));
    let set_density =
        store.on_each(move |density| StripField::PerMetre(density, counted.borrow().as_ref() == Some(&keys)));
    let density = common(&strips, |strip| (10.0 * strip.per_metre()).round() / 10.0);
    html! {
        <>
            { measure("Length", common(&strips, |strip| strip.length_mm()), units.long(), MIXED, set_length) }
            { leds }
            { mixed_number("Density", density, "a metre", set_density.clone()) }
            <div class="field"><span />{ segmented("Usual densities", &density, DENSITIES, set_density.reform(Option::unwrap_or_default)) }</div>
        </>
    }
}
