//! The tour. On a first visit it is a small offer in a corner, never a dialog in the way.

use gloo::events::EventListener;
use yew::prelude::*;

use crate::services::local;
use crate::widgets::button;

const SEEN: &str = "glowbench.toured";
const RESTART: &str = "glowbench-tour";

/// The part of the page to outline, and what to say about it.
const STOPS: [(&str, &str); 5] = [
    (
        "centre",
        "These are simulated chips, showing what they decoded from the wire. Draw a strip with the pen, drag one to move it, or click twice to probe an LED.",
    ),
    ("rig", "Your rig: each output is a data pin with strips on it. Add your own, or start from one of the Examples."),
    (
        "inspector",
        "Whatever you select shows here: the effect's controls, a strip's part and shape, or one LED's registers.",
    ),
    ("dock", "Pick an effect, edit its code, or look closer: at the signal, the Gen2 bus, the light and the power."),
    ("topbar", "Your work is saved as you go. Share it as a link, or connect a Raspberry Pi Pico to light real LEDs."),
];

pub fn restart() {
    let _ = Event::new(RESTART).map(|event| gloo::utils::window().dispatch_event(&event));
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Offer,
    Stop(usize),
    Done,
}

#[component]
pub fn Tour() -> Html {
    let step = use_state_eq(|| if local::text(SEEN).is_some() { Step::Done } else { Step::Offer });
    use_effect_with((*step, step.setter()), |(step, setter)| {
        let outlined = if let Step::Stop(stop) = *step { STOPS[stop].0 } else { "" };
        let _ = gloo::utils::body().set_attribute("data-tour", outlined);
        if *step != Step::Offer {
            local::set(SEEN, &true);
        }
        let setter = setter.clone();
        let listener = EventListener::new(&gloo::utils::window(), RESTART, move |_| setter.set(Step::Stop(0)));
        move || drop(listener)
    });
    let go = |to: Step| {
        let step = step.clone();
        Callback::from(move |_| step.set(to))
    };
    let (text, label, next) = match *step {
        Step::Done => return Html::default(),
        Step::Offer => ("New here?".into(), "Take the tour", Step::Stop(0)),
        Step::Stop(stop) => {
            let (label, next) =
                if stop + 1 < STOPS.len() { ("Next", Step::Stop(stop + 1)) } else { ("Done", Step::Done) };
            (format!("{} of {}. {}", stop + 1, STOPS.len(), STOPS[stop].1), label, next)
        }
    };
    html! {
        <section class="tour" aria-label="Tour">
            <p aria-live="polite">{ text }</p>
            <button type="button" class="primary" onclick={go(next)}>{ label }</button>
            { (next != Step::Done).then(|| button("Skip", go(Step::Done))) }
        </section>
    }
}
