//! Gen2 settings for a strip or one LED. They only change the project: the controller then sends them on the wire.

use glowbench_editor::StripField;
use glowbench_engine::OutputPlan;
use glowbench_project::{LedSetup, Strip};
use glowbench_protocol::{LatchMode, SetupWord};
use yew::prelude::*;

use crate::shared::gain_and_rate;
use crate::state::Store;
use crate::widgets::{button, choice, counted, hint, section, toggle};

pub fn view(store: &Store, strip: &Strip, led: Option<u32>) -> Html {
    let Some((output, place)) = store.design().locate(strip.key).filter(|_| strip.part.is_gen2()) else {
        return Html::default();
    };
    if !OutputPlan::takes_setup(&store.design().outputs[output], place) {
        let why = "Setup cannot reach this strip: it is behind a Gen1 strip, or on a shared wire without an ID.";
        return section("Gen2 setup", hint(why));
    }
    let setup = led.map_or(strip.setup, |led| strip.setup_of(led));
    let set = store.on_strip(strip.key, move |setup| StripField::Setup(led, setup));
    let (word, set_word) = (setup.word, set.reform(move |word| LedSetup { word, ..setup }));
    let latches = [(LatchMode::AtReset, "At the reset".into()), (LatchMode::Immediate, "At once".into())];
    let special = led.map_or(strip.led_setups.len(), |led| usize::from(strip.led_setups.contains_key(&led)));
    let forget = store.on_strip(strip.key, move |_| StripField::ResetSetup(led));
    let head_stays_awake = setup.asleep && led.unwrap_or(0) == 0;
    let content = html! {
        <>
            { gain_and_rate(strip.part, word, &set_word) }
            { choice("Show data", &word.latch, latches, set_word.reform(move |latch| SetupWord { latch, ..word })) }
            { toggle("Synchronised PWM", word.sync_pwm, set_word.reform(move |sync_pwm| SetupWord { sync_pwm, ..word })) }
            { toggle("Asleep", setup.asleep, set.reform(move |asleep| LedSetup { asleep, ..setup })) }
            if head_stays_awake { { hint("On a strip that has an ID, the first LED stays awake to hear commands.") } }
            if special > 0 { { button(format!("Reset {} to the strip's setup", counted(special, "LED")), forget) } }
        </>
    };
    section(if led.is_some() { "Gen2 setup of this LED" } else { "Gen2 setup" }, content)
}
