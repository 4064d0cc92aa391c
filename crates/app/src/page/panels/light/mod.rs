//! The Light panel: how the LEDs look, and the tools that change it.

mod compare;
mod correct;
mod current;
mod flicker;
mod observe;

use glowbench_engine::{LedStatus, primaries};
use glowbench_project::Strip;
use glowbench_sim::light::Primaries;
use yew::prelude::*;

use crate::state::use_live;
use crate::state::use_store;
use crate::widgets::{hint, segmented, setter};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Observe,
    Correct,
    Current,
    Flicker,
    Compare,
}

#[component]
pub fn LightPanel() -> Html {
    let (store, page) = (use_store(), use_state(|| Page::Observe));
    let pages = [
        (Page::Observe, "Eye and camera"),
        (Page::Correct, "White and dimming"),
        (Page::Current, "Gain and PWM"),
        (Page::Flicker, "Flicker"),
        (Page::Compare, "A against B"),
    ];
    html! {
        <div class="paged">
            { segmented("Light tools", &*page, pages, setter(&page)) }
            { match *page {
                Page::Observe => observe::view(&store),
                Page::Correct => correct::view(&store),
                Page::Current => html! { <AboutLed view={Callback::from(current::view)} /> },
                Page::Flicker => html! { <AboutLed view={Callback::from(flicker::view)} /> },
                Page::Compare => html! { <compare::Compare /> },
            } }
        </div>
    }
}

/// The watched LED, as the simulated chip has it.
pub struct Watched {
    strip: Strip,
    emitters: Primaries,
    /// Such as "LED 3 of Fan A".
    name: String,
    led: LedStatus,
}

#[derive(Properties, PartialEq)]
struct AboutLedProps {
    view: Callback<Watched, Html>,
}

#[component]
fn AboutLed(props: &AboutLedProps) -> Html {
    let (store, live) = (use_store(), use_live());
    let watched = store.led_or_first().and_then(|(key, index)| {
        let strip = store.design().strip(key)?.clone();
        let emitters = primaries(&strip, store.design().options(key));
        Some(Watched { emitters, name: format!("LED {} of {}", index + 1, strip.name), strip, led: live.led.clone()? })
    });
    watched.map_or_else(|| hint("Add a strip, then click one of its LEDs."), |watched| props.view.emit(watched))
}
