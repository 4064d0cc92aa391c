//! One LED's current: the gain steps, the PWM over time, and the latch along its strip.

use glowbench_protocol::{Color, Gain, LatchMode, Nanos};
use glowbench_sim::light::{Pwm, gains};
use yew::prelude::*;

use super::Watched;
use crate::widgets::{Chart, duty_color, hint, kilohertz, section};

const CHANNELS: [&str; 4] = ["red", "green", "blue", "white"];
/// The ripple takes this many seconds on screen; `panels.css` leaves a pause after it.
const RIPPLE_SECONDS: f64 = 2.5;

pub fn view(watched: Watched) -> Html {
    html! {
        <div class="columns">
            { section(&format!("Current in {}", watched.name), scope(&watched)) }
            { section("The 32 gain steps", gain_plot(&watched)) }
            { section("The latch, in slow motion", ripple(&watched)) }
        </div>
    }
}

/// A few periods from the start of the frame, with each channel in a band of its own.
fn scope(Watched { strip, led, .. }: &Watched) -> Html {
    let periods = if led.pwm_hz > 5_000 { 6.0 } else { 3.0 };
    let span = Nanos((periods * 1e9 / f64::from(led.pwm_hz)) as u64);
    let bands = strip.part.order.bytes();
    let (gains, band) = (gains(led.setup), 1.0 / bands as f32);
    let floor = |channel: usize| 1.0 - band * (channel + 1) as f32;
    let peak = |channel: usize| {
        (floor(channel) + 0.8 * band * gains[channel], (strip.part.electrical.channel * gains[channel]).to_string())
    };
    let times = (0..=3).map(|third| (third as f32 / 3.0, Nanos::micros(span.0 * third / 3_000).to_string()));
    let mut chart = Chart::new(times, (0..bands).map(peak));
    for (channel, value) in led.color.channels().into_iter().enumerate().take(bands) {
        let pwm = Pwm { hz: led.pwm_hz, value, phase: led.phase };
        let level = |step: u64| {
            [step as f32 / 600.0, if pwm.is_on(Nanos(span.0 * step / 600)) { peak(channel).0 } else { floor(channel) }]
        };
        let corner = |step: &u64| step.is_multiple_of(600) || level(step - 1)[1] != level(step + 1)[1];
        chart.line((0..=600).filter(corner).map(level), CHANNELS[channel]);
    }
    let phase = if led.setup.sync_pwm { "synchronised: it restarts with each frame's data" } else { "free-running" };
    html! { <>{ chart.html("Each channel's current over time") }{ hint(format!("{}, {phase}.", kilohertz(led.pwm_hz))) }</> }
}

fn gain_plot(Watched { strip, led, .. }: &Watched) -> Html {
    if !strip.part.is_gen2() {
        return hint(format!(
            "{} has no gain: each channel draws {} while it is on.",
            strip.part.name, strip.part.electrical.channel
        ));
    }
    let steps = [0, 8, 16, 24, 31].map(|step| ((step as f32 + 0.5) / 32.0, step.to_string()));
    let mut chart = Chart::new(
        steps,
        [0.0, 0.5, 1.0].map(|share| (share, format!("{} mA", strip.part.electrical.channel.0 * share))),
    );
    let tread = |step: u8| [0.0, 1.0].map(|side| [(f32::from(step) + side) / 32.0, Gain::saturating(step).factor()]);
    chart.line((0..32).flat_map(tread), "plain");
    for (channel, gain) in led.setup.gain.into_iter().enumerate() {
        chart.dot([(f32::from(gain.get()) + 0.5) / 32.0, gain.factor()], CHANNELS[channel]);
    }
    html! { <>{ chart.html("Current for each gain step") }{ hint("Gain sets the current and the 8-bit value the duty. Step 0 is half, not off.") }</> }
}

fn ripple(Watched { led, .. }: &Watched) -> Html {
    let times = || led.latches.iter().map(|(time, _)| *time);
    let (first, last) = (times().min().unwrap_or_default(), times().max().unwrap_or_default());
    let slowdown = RIPPLE_SECONDS / last.max(Nanos::micros(1)).seconds();
    let dot = |(time, color): &(Nanos, Color)| {
        let (delay, color) =
            (time.seconds() * slowdown, duty_color([color.r, color.g, color.b].map(|value| value.max(24))));
        html! { <i style={format!("--light:{color};animation-delay:{delay:.2}s")} /> }
    };
    let about = match led.setup.latch {
        LatchMode::AtReset => format!("All LEDs change together, at the reset {last} into the frame."),
        LatchMode::Immediate => format!(
            "Each LED changes as its own word arrives, so the frame ripples down the strip in {}.",
            last - first
        ),
    };
    html! {
        <>
            <div class="ripple" role="img" aria-label="When each LED shows the frame">{ for led.latches.iter().map(dot) }</div>
            { hint(format!("{about} Shown {slowdown:.0} times slower.")) }
        </>
    }
}
