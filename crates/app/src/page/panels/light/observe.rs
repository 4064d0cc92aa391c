//! Who looks at the stage: an eye, a moving eye or a camera.

use glowbench_editor::ProjectField;
use glowbench_protocol::{Color, Nanos};
use glowbench_sim::light::Camera;
use yew::prelude::*;

use super::{AboutLed, Watched};
use crate::state::{Observer, Store, Viewing};
use crate::widgets::{
    Reading, choice, facts, hint, kilohertz, percent, percent_slider, section, segmented, slider, toggle,
};

pub fn view(store: &Store) -> Html {
    let (stage, viewing) = (&store.design().stage, store.viewing);
    let observers = [(Observer::Eye, "Eye"), (Observer::Camera, "Camera"), (Observer::MovingEye, "Moving eye")];
    let controls = match viewing.observer {
        Observer::Eye => hint("A still eye averages the PWM away. Try the camera, or an eye that sweeps past."),
        Observer::Camera => camera_controls(store, viewing),
        Observer::MovingEye => {
            let (speed, set) =
                (viewing.eye_pixels_per_ms, store.on(move |speed| Viewing { eye_pixels_per_ms: speed, ..viewing }));
            let about = "A glance smears each LED into a trail. Slow PWM breaks the trail into dots.";
            html! { <>{ slider("Eye speed", speed, 5.0..=120.0, 1.0, Reading::of("px/ms"), set) }{ hint(about) }</> }
        }
    };
    let observer =
        segmented("Observer", &viewing.observer, observers, store.on(move |observer| Viewing { observer, ..viewing }));
    let (expose, diffuse) = (store.on(ProjectField::Exposure), store.on(ProjectField::Diffuser));
    html! {
        <div class="columns">
            { section("Seen by", html! { <>{ observer }{ controls }</> }) }
            { section("On camera", html! { <AboutLed view={Callback::from(move |watched| bands(viewing, &watched))} /> }) }
            { section("Stage", html! {
                <>
                    { slider("Exposure", stage.exposure, -6.0..=6.0, 0.25, Reading::of("EV"), expose) }
                    { percent_slider("Diffuser", stage.diffuser, diffuse) }
                    { toggle("Part-to-part spread", stage.spread, store.on(ProjectField::Spread)) }
                    { hint("Colours come from each part's wavelengths and intensities.") }
                </>
            }) }
        </div>
    }
}

pub fn shutter_choice(store: &Store) -> Html {
    let viewing = store.viewing;
    let shutters = [30, 50, 60, 100, 125, 250, 500, 1_000, 1_500, 2_000, 4_000, 8_000, 16_000];
    let shutters = shutters.map(|n| (Nanos(1_000_000_000 / n), format!("1/{n} s")));
    choice(
        "Shutter",
        &store.viewing.camera.shutter,
        shutters,
        store.on(move |shutter| Viewing { camera: Camera { shutter, ..viewing.camera }, ..viewing }),
    )
}

fn camera_controls(store: &Store, viewing: Viewing) -> Html {
    let rates = [24.0, 25.0, 29.97, 30.0, 50.0, 60.0].map(|fps: f32| (fps, format!("{fps} fps")));
    let readout = viewing.camera.readout;
    let set_readout = store.on(move |ms: f32| Viewing {
        camera: Camera { readout: Nanos::micros((ms * 1e3).round() as u64), ..viewing.camera },
        ..viewing
    });
    html! {
        <>
            { choice("Frame rate", &viewing.camera_fps, rates, store.on(move |camera_fps| Viewing { camera_fps, ..viewing })) }
            { shutter_choice(store) }
            { slider("Readout", readout.0 as f32 / 1e6, 0.0..=40.0, 1.0, Reading::of("ms"), set_readout) }
        </>
    }
}

fn bands(Viewing { camera, .. }: Viewing, Watched { name, led, .. }: &Watched) -> Html {
    let contrast = led.color.channels().map(|value| camera.contrast(led.pwm_hz, value)).into_iter().fold(0.0, f32::max);
    let advice = match contrast {
        _ if led.color == Color::BLACK => "This LED is dark at the moment.",
        ..0.02 => "No bands at this shutter time.",
        ..0.15 => "Faint bands. A longer shutter time hides them.",
        _ => "Clear bands. Use a faster PWM rate, a longer shutter time, or one that is a whole number of PWM periods.",
    };
    let rows = [
        ("For", name.clone()),
        ("PWM", kilohertz(led.pwm_hz)),
        ("PWM periods", format!("{:.0} down the picture", camera.bands(led.pwm_hz))),
        ("Contrast", percent(contrast)),
    ];
    html! { <>{ facts(rows) }{ hint(advice) }</> }
}
