//! Whole frames, from the show to the simulated chips.
#![allow(deprecated, reason = "written against the first release, whose programs must keep working")]

use glowbench_engine::scope::Viewport;
use glowbench_engine::{BusAction, Engine, Manual, OutputPlan, advice};
use glowbench_project::examples::EXAMPLES;
use glowbench_project::show::{Show, TestPattern};
use glowbench_project::{Design, LedSetup, Project, Strip, StripKey, Wiring};
use glowbench_protocol::parts::{SK6112_RG, SK6112MINI, SK6112SIDE, SK6803, SK6812RARE, SK6812RGBW};
use glowbench_protocol::{Color, ColorOrder, Command, Gain, Nanos, Part, PwmRate, SetupWord, Spacing, StripId, Timing};
use glowbench_sim::Chip;

const TICK: Nanos = Nanos(16_666_667);
const DIM: SetupWord = SetupWord { gain: [Gain::MIN; 3], pwm: PwmRate::Hz1250, ..SetupWord::POWER_ON };

fn rig(wiring: Wiring, strips: &[(&'static Part, u32)]) -> Project {
    let mut project = Project { show: Show::of_pattern(TestPattern::Rainbow), ..Project::default() };
    for &(part, leds) in strips {
        project.add_strip(0, Strip::new("Strip", part, leds));
    }
    project.outputs[0].wiring = wiring;
    project
}

fn solid(value: u8, part: &'static Part, leds: u32) -> Project {
    Project {
        show: Show::of_pattern(TestPattern::Solid(Color::rgb(value, value, value))),
        ..rig(Wiring::Chain, &[(part, leds)])
    }
}

fn run(engine: &mut Engine, ticks: usize) {
    (0..ticks).for_each(|_| _ = engine.tick(TICK));
    engine.step(TICK);
}

fn started(project: Project) -> Engine {
    let mut engine = Engine::new(project);
    run(&mut engine, 1);
    engine
}

fn chips(engine: &Engine) -> impl Iterator<Item = &Chip> {
    (0..).map_while(|output| engine.wire(output)).flat_map(|wire| wire.strips().flatten())
}

fn shown(engine: &Engine) -> Vec<Color> {
    chips(engine).map(Chip::color).collect()
}

#[test]
fn chips_show_the_pixels_on_chains_y_cables_and_mixed_cables() {
    let rigs = [
        rig(Wiring::Chain, &[(&SK6112MINI, 9), (&SK6803, 5), (&SK6812RGBW, 4), (&SK6112SIDE, 3)]),
        rig(Wiring::YCable, &[(&SK6112SIDE, 16); 15]),
        rig(Wiring::YCable, &[(&SK6112SIDE, 12), (&SK6812RARE, 30), (&SK6112MINI, 12)]),
        rig(Wiring::YCable, &[(&SK6112_RG, 12), (&SK6112MINI, 12)]),
    ];
    for mut engine in rigs.map(started) {
        run(&mut engine, 70);
        assert_eq!(shown(&engine), engine.pixels());
        assert_eq!(advice::watch(&engine.status()), []);
    }
}

#[test]
fn only_the_example_of_what_goes_wrong_gets_a_warning() {
    for example in EXAMPLES {
        let engine = started(example.project());
        let warnings = [advice::review(engine.project()), advice::watch(&engine.status())].concat();
        assert_eq!(
            warnings.len(),
            usize::from(example.title.contains("without IDs")),
            "{}: {warnings:?}",
            example.title
        );
    }
}

#[test]
fn a_warning_about_a_cable_names_every_strip_that_it_is_about() {
    let hasty = &SK6812RGBW;
    let mut design = Design::from(rig(Wiring::YCable, &[(hasty, 3), (&SK6112MINI, 3), (hasty, 3), (&SK6112MINI, 3)]));
    for (strip, name) in design.outputs[0].strips.iter_mut().zip(["Left", "Fan A", "Right", "Fan B"]) {
        (strip.name, strip.serial) = (name.into(), "101".into());
    }
    design.outputs[0].timing = Some(Timing { reset: Nanos::micros(100), ..Timing::UNIVERSAL });
    let all: Vec<_> = advice::review_design(&design).into_iter().map(|advice| advice.text).collect();
    for words in
        ["Left and Right have no Gen2", "Left and Right reset", "Fan A and Fan B have the same", "(Fan A and Fan B): "]
    {
        assert!(all.iter().any(|text| text.contains(words)), "{words}: {all:#?}");
    }
}

#[test]
fn without_ids_every_strip_shows_the_first() {
    let engine = started(rig(Wiring::YCableWithoutIds, &[(&SK6112SIDE, 8); 3]));
    assert_ne!(engine.pixels()[..8], engine.pixels()[8..16]);
    assert_eq!(shown(&engine), engine.pixels()[..8].repeat(3));
}

#[test]
fn a_wire_of_1024_leds_carries_32_frames_a_second() {
    let mut engine = Engine::new(rig(Wiring::Chain, &[(&SK6812RARE, 1_024)]));
    let frames = (0..600).filter(|_| engine.tick(TICK)).count();
    assert_eq!((frames / 10, engine.status().outputs[0].frame_time), (32, Nanos::micros(31_020)));
}

#[test]
fn a_short_reset_freezes_the_strip_and_is_explained() {
    let mut engine = started(rig(Wiring::Chain, &[(&SK6112MINI, 4)]));
    let (before, mut project) = (shown(&engine), engine.project().clone());
    project.outputs[0].timing = Some(Timing { reset: Nanos::micros(60), ..Timing::UNIVERSAL });
    assert!(advice::review(&project)[0].text.contains("60 µs is too short for a reset, which needs 250 µs"));
    engine.set_project(project);
    run(&mut engine, 30);
    assert_eq!(shown(&engine)[1..], before[1..]);
    assert_ne!(engine.pixels(), before);
}

#[test]
fn the_wrong_order_swaps_red_and_green() {
    let mut project =
        Project { show: Show::of_pattern(TestPattern::Solid(Color::rgb(9, 0, 0))), ..solid(0, &SK6803, 1) };
    project.outputs[0].strips[0].send_order = Some(ColorOrder::GRB);
    assert_eq!(shown(&started(project)), [Color::rgb(0, 9, 0)]);
}

#[test]
fn strips_keep_their_pixels_and_setup_through_power_cycles_and_replugging() {
    for wiring in [Wiring::YCable, Wiring::Chain] {
        let mut project = rig(wiring, &[(&SK6112SIDE, 12); 3]);
        project.outputs[0].strips[1].setup.word = DIM;
        let mut engine = started(project);
        let upsets =
            [vec![BusAction::PowerCycle], [false, true].map(|plugged| BusAction::Plug(StripKey(2), plugged)).into()];
        for actions in upsets {
            for action in actions {
                engine.act(0, action);
                run(&mut engine, 40);
            }
            assert_eq!(shown(&engine), engine.pixels());
            assert!(chips(&engine).enumerate().all(|(led, chip)| (chip.setup() == DIM) == (12..24).contains(&led)));
        }
        assert_eq!(engine.log().entries().filter(|entry| entry.title.starts_with("Change noticed")).count(), 3);
    }
}

#[test]
fn setup_and_sleep_are_applied_and_undone() {
    let cases = [(Wiring::Chain, &SK6112SIDE), (Wiring::YCable, &SK6112SIDE), (Wiring::Chain, &SK6112_RG)];
    for ((wiring, part), word) in cases.into_iter().flat_map(|case| [(case, DIM), (case, SetupWord::POWER_ON)]) {
        let plain = rig(wiring, &[(part, 6), (&SK6112MINI, 6)][..if wiring == Wiring::Chain { 1 } else { 2 }]);
        let mut project = plain.clone();
        project.outputs[0].strips[0].led_setups = [
            (1, LedSetup { word, asleep: false }),
            (4, LedSetup { word, asleep: true }),
            (5, LedSetup { word, asleep: true }),
        ]
        .into();
        let mut engine = started(project);
        run(&mut engine, 70);
        let seen: Vec<_> = chips(&engine).take(6).map(|chip| (chip.setup(), chip.asleep())).collect();
        let on = (SetupWord::POWER_ON, false);
        assert_eq!(seen, [on, (word, false), on, on, (word, true), (word, true)]);
        assert_eq!(shown(&engine)[..4], engine.pixels()[..4]);

        engine.set_project(plain);
        run(&mut engine, 2);
        assert!(chips(&engine).all(|chip| (chip.setup(), chip.asleep()) == on));
        assert_eq!(shown(&engine), engine.pixels());
    }
}

#[test]
fn sixteen_strips_are_reported_and_still_lit() {
    let engine = started(rig(Wiring::YCable, &[(&SK6112MINI, 8); 16]));
    assert!(advice::watch(&engine.status())[0].text.contains("more than 15 strips"));
    assert_eq!(shown(&engine), engine.pixels()[..8].repeat(16));
}

#[test]
fn real_leds_are_held_to_450_ma_until_a_supply_is_stated() {
    let mut engine = started(solid(255, &SK6112MINI, 100));
    assert_eq!(engine.status().current.0, 3_650.0);
    engine.set_real_leds(true);
    run(&mut engine, 1);
    assert!((435.0..=450.0).contains(&engine.status().current.0), "{}", engine.status().current);
}

#[test]
fn dimming_through_gain_keeps_the_values_and_halves_the_current() {
    let mut project = solid(255, &SK6112MINI, 1);
    (project.tuning.brightness, project.tuning.dim_by_gain) = (0.5, true);
    let engine = started(project);
    assert_eq!((shown(&engine), engine.status().current.0), (vec![Color::rgb(255, 255, 255)], 18.5));
}

#[test]
fn dithering_shows_a_level_between_two_steps() {
    let mut project = solid(1, &SK6112MINI, 1);
    (project.tuning.brightness, project.tuning.dither) = (0.25, true);
    let mut engine = Engine::new(project);
    let reds = (0..100).map(|_| {
        engine.step(TICK);
        u32::from(shown(&engine)[0].r)
    });
    assert_eq!(reds.sum::<u32>(), 25);
}

#[test]
fn a_long_white_strip_starves_its_far_end() {
    let status = started(solid(255, &SK6812RARE, 150)).status();
    assert!(status.strips[0].starved > 0 && advice::watch(&status)[0].text.contains("injection"));
}

#[test]
fn a_command_by_hand_is_logged_and_can_cause_contention() {
    let mut engine = started(rig(Wiring::YCable, &[(&SK6112MINI, 2)]));
    let check = Command::CheckId(StripId::new(1).unwrap());
    engine.act(0, BusAction::Send(Manual::Command(check)));
    assert_eq!(engine.log().entries().last().unwrap().rows[0].text, "Check_ID 1 · answered");
    engine.act(0, BusAction::Send(Manual::CommandWithoutRelease(check)));
    assert_eq!(engine.status().outputs[0].contention, 1);
}

#[test]
fn the_scope_highlights_an_leds_own_word_and_thins_what_is_too_small_to_see() {
    let engine = started(rig(Wiring::YCable, &[(&SK6812RARE, 500), (&SK6112SIDE, 12), (&SK6112SIDE, 12)]));
    let scope = engine.scope(0, None, Some((StripKey(3), 4))).unwrap();
    let whole = scope.view(Viewport { from: Nanos::ZERO, to: Nanos::millis(20), pixels: 400 });
    assert!(
        whole.lanes.len() == 3 && whole.lanes[0].blocks.len() < 50 && whole.words.len() <= 200 && whole.bits.is_empty()
    );

    let word = whole.highlight.unwrap();
    let close = scope.view(Viewport { from: word.start + Nanos(1), to: word.end() - Nanos(1), pixels: 400 });
    let color = engine.pixels()[500 + 12 + 4].hex(ColorOrder::GRB);
    assert_eq!(close.words.iter().map(|span| &span.text).collect::<Vec<_>>(), [&format!("5 · #{color}")]);
    assert_eq!((close.bits.len(), close.bytes.len()), (24, 3));
}

#[test]
fn the_frame_time_that_is_promised_for_each_spacing_is_what_the_wire_takes() {
    let cable = rig(Wiring::YCable, &[(&SK6112SIDE, 32), (&SK6112SIDE, 32), (&SK6112MINI, 30)]);
    // 94 words of 30 µs and a reset of 300, and for each strip a command of 60 µs with or without pauses of 250 and 40.
    for (spacing, micros) in [(Spacing::Paused, 4_170), (Spacing::Tight, 3_300)] {
        let mut design = Design::from(cable.clone());
        design.outputs[0].spacing = spacing;
        let mut engine = Engine::of_design(design);
        run(&mut engine, 1);
        assert_eq!(shown(&engine), engine.pixels());
        let promised = OutputPlan::cable_frame_time(&cable.outputs[0], spacing).unwrap();
        assert_eq!([promised, engine.status().outputs[0].frame_time], [Nanos::micros(micros); 2]);
    }
    for engine in EXAMPLES.iter().map(|example| started(example.project())) {
        let planned = (0..).map_while(|output| engine.frame(output)).map(|frame| frame.plan.frame_time());
        assert!(
            planned.eq(engine.status().outputs.iter().map(|output| output.frame_time)),
            "{}",
            engine.project().name
        );
    }
    let mixed = rig(Wiring::YCable, &[(&SK6112SIDE, 32), (&SK6812RARE, 30)]);
    assert_eq!(OutputPlan::cable_frame_time(&mixed.outputs[0], Spacing::Paused), None);
}

#[test]
fn a_change_of_gain_is_logged_with_the_place_of_its_setup() {
    for wiring in [Wiring::Chain, Wiring::YCable] {
        let mut project = rig(wiring, &[(&SK6112SIDE, 10)]);
        let mut engine = started(project.clone());
        assert!(engine.log().entries().all(|entry| entry.setup_span().is_none()));
        project.outputs[0].strips[0].setup.word = DIM;
        engine.set_project(project);
        run(&mut engine, 1);
        let (from, to) = engine.log().entries().last().unwrap().setup_span().unwrap();
        // The selection, a pause, Th20, a pause and ten words.
        assert_eq!((to - from).0 / 10_000, (60 + 250 + 20 + 280 + 300) / 10 - 1);
    }
}

#[test]
fn a_bridge_is_advised_on_as_3_3_volts_and_clashing_parts_are_named() {
    let texts = |advice: Vec<advice::Advice>| advice.into_iter().map(|advice| advice.text).collect::<Vec<_>>();
    let project = rig(Wiring::Chain, &[(&SK6812RGBW, 4)]);
    assert_eq!(advice::review(&project), []);
    assert_eq!(
        texts(advice::review_on_bridge(&project.clone().into())),
        ["SK6812RGBW needs 3.50 V on DIN and the bridge gives 3.30 V. Add a level shifter."]
    );
    let crowded = rig(Wiring::YCable, &[(&SK6112MINI, 40); 15]);
    assert!(matches!(&texts(advice::review_on_bridge(&crowded.into()))[..], [text] if text.starts_with("No resistor")));
    let clashing = texts(advice::review(&rig(Wiring::Chain, &[(&SK6112MINI, 4), (&SK6812RGBW, 4)])));
    assert!(matches!(&clashing[..], [text] if text.contains("SK6812RGBW") && text.contains("SK6112MINI")));
}
