//! One LED's flicker on the IEEE 1789 chart.

use glowbench_engine::advice::Subject;
use glowbench_protocol::Color;
use glowbench_sim::light::{Flicker, Risk};
use yew::prelude::*;

use super::Watched;
use crate::shared::Cautions;
use crate::widgets::{Chart, facts, hint, kilohertz, section};

pub fn verdict(risk: Risk) -> &'static str {
    match risk {
        Risk::NoEffect => "No observable effect",
        Risk::Low => "Low risk",
        Risk::Beyond => "Outside the recommendation",
    }
}

/// Both axes are logarithmic: 10 Hz to 30 kHz, and 0.1 to 100 %.
fn place(hz: f32, percent: f32) -> [f32; 2] {
    [(hz / 10.0).log10() / 3_000_f32.log10(), (percent.max(0.1) / 0.1).log10() / 3.0]
}

pub fn view(Watched { emitters, name, led, .. }: Watched) -> Html {
    let flicker = Flicker::of(&emitters, led.color, led.setup);
    let hz = led.pwm_hz as f32;
    let rates = [(10.0, "10 Hz"), (100.0, "100 Hz"), (1e3, "1 kHz"), (1e4, "10 kHz")]
        .map(|(hz, text)| (place(hz, 1.0)[0], text.into()));
    let mut chart =
        Chart::new(rates, [0.1, 1.0, 10.0, 100.0].map(|percent| (place(10.0, percent)[1], format!("{percent} %"))));
    for (region, class) in [(1, "low-risk"), (0, "no-effect")] {
        let border = [10.0, 89.9, 90.0, 1_250.0, 3_001.0, 30_000.0].map(|hz| place(hz, Risk::limits(hz)[region]));
        chart.area(border.into_iter().chain([[1.0, 0.0], [0.0, 0.0]]), class);
    }
    chart.label([0.97, 0.1], "end", verdict(Risk::NoEffect));
    chart.label([0.42, 0.8], "end", verdict(Risk::Low));
    chart.dot(place(hz, flicker.percent), "marker");
    let rows = [
        ("PWM", kilohertz(led.pwm_hz)),
        ("Percent flicker", format!("{:.0} %", flicker.percent)),
        ("Flicker index", format!("{:.2}", flicker.index)),
        (
            "IEEE 1789",
            if led.color == Color::BLACK { "The LED is dark" } else { verdict(Risk::of(hz, flicker.percent)) }.into(),
        ),
    ];
    let about = "PWM turns an LED fully off, so most colours flicker by 100 % and the rate decides. Dimming through gain adds no flicker.";
    let flashing = "Glowbench warns here, and in the top bar, when a strip flashes more than three times a second.";
    html! {
        <div class="columns">
            { section("IEEE 1789", chart.html("Percent flicker against frequency, with this LED marked")) }
            { section(&name, html! { <>{ facts(rows) }{ hint(about) }</> }) }
            { section("Flashing", html! { <><Cautions about={Subject::Rig} />{ hint(flashing) }</> }) }
        </div>
    }
}
