//! Two parts or settings side by side, each a simulated LED that was set up and lit over a wire of its own.

use glowbench_protocol::parts::{SK6112MINI, SK6812RARE};
use glowbench_protocol::{Color, Gain, Part, SetupWord};
use glowbench_sim::light::{Camera, Flicker, Primaries, Pwm, Risk, Xyz, sample_led};
use glowbench_sim::{Chip, power};
use yew::prelude::*;

use super::flicker::verdict;
use super::observe::shutter_choice;
use crate::shared::{part_choice, pwm_choice};
use crate::state::use_store;
use crate::widgets::WHITE_MCD;
use crate::widgets::{Reading, color, facts, hint, kilohertz, rgb, section, setter, slider};

/// The camera's picture is this many rows from the top fifth of its frame.
const ROWS: usize = 100;

#[component]
pub fn Compare() -> Html {
    let (store, shade) = (use_store(), use_state(|| Color::rgb(96, 96, 96)));
    let camera = store.viewing.camera;
    let about =
        "Each side is one simulated LED, at the same exposure. The tall picture is how a rolling shutter sees it.";
    html! {
        <div class="columns compare">
            <Side name="A" start={&SK6112MINI} shade={*shade} {camera} />
            <Side name="B" start={&SK6812RARE} shade={*shade} {camera} />
            { section("Both", html! { <>{ color("Colour", *shade, setter(&shade)) }{ shutter_choice(&store) }{ hint(about) }</> }) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct SideProps {
    name: &'static str,
    start: &'static Part,
    shade: Color,
    camera: Camera,
}

#[component]
fn Side(props: &SideProps) -> Html {
    let (part, setup) = (use_state(|| props.start), use_state(SetupWord::default));
    let (word, set) = (*setup, setter(&setup));
    let chip = sample_led(*part, word, props.shade);
    let primaries = Primaries::typical(*part);
    let (light, flicker) =
        (primaries.mix(chip.color(), chip.setup()), Flicker::of(&primaries, chip.color(), chip.setup()));
    let rows = [
        ("Light", format!("{:.0} mcd", light.millicandela())),
        ("Current", power::strip_current(std::slice::from_ref(&chip)).to_string()),
        ("PWM", kilohertz(chip.pwm_hz())),
        ("Flicker", verdict(Risk::of(chip.pwm_hz() as f32, flicker.percent)).into()),
    ];
    let gain = set.reform(move |step: f32| SetupWord { gain: [Gain::saturating(step as u8); 3], ..word });
    let content = html! {
        <div class="sample">
            <div>
                { part_choice(&format!("Part {}", props.name), *part, setter(&part)) }
                if part.is_gen2() {
                    { slider(&format!("Gain {}", props.name), f32::from(word.gain[0].get()), 0.0..=31.0, 1.0, Reading::of(""), gain) }
                    { pwm_choice(&format!("PWM {}", props.name), word.pwm, set.reform(move |pwm| SetupWord { pwm, ..word })) }
                }
                { facts(rows) }
            </div>
            <span class="lamp" style={format!("--light:{}", on_screen(light))} />
            <span class="film" role="img" aria-label="On camera" style={film(&chip, &primaries, props.camera)} />
        </div>
    };
    section(props.name, content)
}

fn on_screen(light: Xyz) -> String {
    rgb(light.to_linear_rgb().to_srgb(WHITE_MCD))
}

fn film(chip: &Chip, primaries: &Primaries, camera: Camera) -> String {
    let row = |row: usize| {
        let channels = primaries.at_gain(chip.setup()).into_iter().zip(chip.color().channels());
        let exposed = |value| camera.row(Pwm { hz: chip.pwm_hz(), value, phase: 0.0 }, 0.2 * row as f32 / ROWS as f32);
        on_screen(channels.fold(Xyz::default(), |sum, (light, value)| sum + light * exposed(value)))
    };
    format!("background:linear-gradient({})", (0..ROWS).map(row).collect::<Vec<_>>().join(","))
}
