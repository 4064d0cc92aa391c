//! From a project to a UF2, and from that to simulated strips by the firmware's own logic.

mod board;

use board::{Pico, Plugged};
use glowbench_engine::Engine;
use glowbench_engine::show::frame_step;
use glowbench_hardware::permanent::{Firmware, Recording, Settings, Summary};
use glowbench_hardware::{Device, Picture, Protocol};
use glowbench_link::{Dialect, Transport};
use glowbench_project::Bundle;
use glowbench_protocol::{Milliamps, Nanos, SetupWord, StripId, block_on};
use glowbench_sim::Chip;
use glowbench_standalone::Slot;
use serde_json::{Value, json};

fn firmware(flash_bytes: u32) -> Vec<u8> {
    glowbench_uf2::write(glowbench_uf2::RP2040, &[&[7; 300][..], &Slot::empty(flash_bytes).to_bytes()].concat())
}

fn strips(strips: &[(&str, u32)]) -> Value {
    strips.iter().map(|(part, leds)| json!({"part": part, "leds": leds})).collect()
}

fn code(text: &str) -> Value {
    json!({"source": {"code": {"name": "Test", "text": format!("export function render(index) {{ {text} }}")}}})
}

/// A project with no current limit and no colour correction.
fn project(mut outputs: Value, show: Value) -> Bundle {
    (1..).zip(outputs.as_array_mut().unwrap()).for_each(|(key, output)| output["key"] = key.into());
    let strips = outputs.as_array_mut().unwrap().iter_mut().flat_map(|output| output["strips"].as_array_mut().unwrap());
    (1..).zip(strips).for_each(|(key, strip)| strip["key"] = key.into());
    let project =
        json!({"format": 2, "outputs": outputs, "show": show, "supply": {"limit": false}, "match_screen": false});
    Bundle::from_json(project.to_string().as_bytes()).unwrap()
}

fn playing(outputs: Value, layer: Value) -> Bundle {
    project(outputs, json!({"scenes": [{"layers": [layer]}]}))
}

fn strip(leds: u32) -> Value {
    json!([{"strips": strips(&[("ws2812b", leds)])}])
}

/// Two fans of one length and a shorter one on a Y-cable, each with a gain of its own, and a Gen1 strip beside them.
fn fans(layer: Value) -> Bundle {
    let mut bundle = playing(
        json!([
            {"wiring": "y_cable", "strips": strips(&[("sk6112mini", 12), ("sk6112mini", 12), ("sk6112side", 5)])},
            {"strips": strips(&[("ws2812b", 4)])},
        ]),
        layer,
    );
    for (strip, bits) in bundle.design.outputs[0].strips.iter_mut().zip([0x1F_0A_1F, 0x45_1F_1F, 0xDF_1F_03]) {
        strip.setup.word = SetupWord::from_bits(bits);
    }
    bundle
}

fn settings(seconds: Option<f64>, fps: f64, blend_seconds: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.seconds, settings.fps, settings.blend_seconds) = (seconds, Some(fps), blend_seconds);
    settings
}

fn record(bundle: &Bundle, flash_bytes: u32, settings: Settings) -> Result<(Summary, Vec<u8>), String> {
    let mut recording = Recording::new(bundle.clone(), Firmware::read(&firmware(flash_bytes))?, settings)?;
    while recording.advance()? {}
    Ok((recording.summary(), glowbench_uf2::read(&recording.finish()?)?.1))
}

fn pico(bundle: &Bundle, settings: Settings) -> Pico {
    Pico::new(record(bundle, 2 << 20, settings).unwrap().1, &bundle.design)
}

type State = Vec<([u8; 4], SetupWord, bool)>;

fn state<'a>(chips: impl Iterator<Item = &'a Chip>) -> State {
    chips.map(|chip| (chip.color().channels(), chip.setup(), chip.asleep())).collect()
}

/// What the page's simulated chips hold after each frame.
fn in_the_page(bundle: &Bundle, fps: f64, frames: u32) -> Vec<State> {
    let mut engine = Engine::of_bundle(bundle.clone());
    let frame = |frame| {
        engine.step(frame_step(frame, fps));
        state((0..).map_while(|output| engine.wire(output)).flat_map(|wire| wire.strips().flatten()))
    };
    (0..frames).map(frame).collect()
}

fn on_the_pico(pico: &mut Pico, frames: u32) -> Vec<State> {
    (0..frames).map(|_| (pico.0.run(), state(pico.chips())).1).collect()
}

#[test]
fn the_first_pass_is_the_pages_on_every_kind_of_output_and_at_its_rate() {
    let outputs = json!([
        {"strips": strips(&[("ws2812b", 9), ("sk6803", 4)])},
        {"strips": []},
        {"strips": strips(&[("sk6812rgbw", 7)])},
        {"wiring": "y_cable", "strips": strips(&[("sk6112mini", 6), ("ws2812b", 3), ("sk6112side", 6)])},
        {"wiring": "y_cable_without_ids", "strips": strips(&[("sk6112mini", 2), ("sk6112mini", 5)])},
    ]);
    let mut bundle = playing(outputs, json!({"source": {"gallery": "plasma"}}));
    let design = &mut bundle.design;
    (design.tuning.gamma, design.tuning.dither, design.supply.limit, design.supply.amps) = (2.2, true, true, Some(0.2));
    let mut pico = pico(&bundle, settings(Some(2.0), 24.0, 1.0));
    assert_eq!(on_the_pico(&mut pico, 48), in_the_page(&bundle, 24.0, 48));
    pico.wait(10_000);
    let starts = &pico.board().starts;
    let late = (starts[starts.len() - 1] - starts[0]).seconds() - (starts.len() - 1) as f64 / 24.0;
    assert!(late.abs() < 1e-4, "{late}");
}

#[test]
fn the_end_fades_into_the_start_and_the_loop_keeps_its_length() {
    // Red rises by one in each frame, for ever.
    let ramp = playing(strip(1), code("rgb(time(255 / 30 / 65.536), 0, 0)"));
    let reds = |blend| {
        let mut pico = pico(&ramp, settings(Some(4.0), 30.0, blend));
        (0..400).map(|_| pico.next_frame()[0][0]).collect::<Vec<_>>()
    };
    let largest_step = |reds: &[u8]| reds.windows(2).map(|pair| pair[0].abs_diff(pair[1])).max().unwrap();
    let (cut, blended) = (reds(0.0), reds(1.0));
    assert_eq!((largest_step(&cut), &cut[..120]), (119, &cut[120..240]));
    assert!(largest_step(&blended) <= 4, "{blended:?}");
    assert_eq!((&blended[..120], &blended[120..240]), (&cut[..120], &blended[240..360]));
}

fn three_scenes(cycle: bool) -> Bundle {
    let scene = |code| json!({"seconds": 1, "fade_seconds": 0.3, "layers": [code]});
    let scenes = ["rgb(1, 0, time(.05))", "rgb(0, 1, time(.02))", "rgb(1, 1, 0)"].map(code).map(scene);
    project(strip(2), json!({"cycle": cycle, "scenes": scenes}))
}

#[test]
fn a_show_whose_scenes_take_turns_is_the_pages_lap_after_lap() {
    let bundle = three_scenes(true);
    assert_eq!(on_the_pico(&mut pico(&bundle, settings(None, 20.0, 1.0)), 200), in_the_page(&bundle, 20.0, 200));
}

#[test]
fn the_button_steps_through_the_scenes_once_for_each_press_however_it_bounces() {
    for cycle in [false, true] {
        let mut pico = pico(&three_scenes(cycle), settings(None, 100.0, 0.2));
        pico.wait(if cycle { 100 } else { 2_500 });
        for expected in [[0, 255], [255, 255], [255, 0], [0, 255]] {
            for is_pressed in [true, false, true, true, true, true, true, false, true, false] {
                pico.board().is_pressed = is_pressed;
                pico.wait(10);
            }
            pico.wait(350);
            assert_eq!(pico.colors()[0][..2], expected);
        }
    }
}

#[test]
fn fans_get_their_own_colours_and_setup_in_any_order_and_again_after_losing_power() {
    let bundle = fans(code("rgb(index / 40, .5, 0)"));
    let (mut pico, page) = (pico(&bundle, settings(Some(1.0), 30.0, 0.0)), in_the_page(&bundle, 30.0, 1));
    assert_eq!(on_the_pico(&mut pico, 1), page);
    for _ in 0..3 {
        pico.board().wires[0].set_plugged(1, false);
        pico.wait(700);
        pico.board().wires[0].set_plugged(1, true);
        assert_ne!(state(pico.chips()), page[0]);
        pico.wait(700);
        assert_eq!(state(pico.chips()), page[0]);
    }
}

#[test]
fn fans_with_other_serial_numbers_are_matched_by_length() {
    let bundle = fans(code("rgb(index / 40, .5, 0)"));
    let mut others = bundle.design.clone();
    others.seed += 1;
    others.outputs[0].strips.reverse();
    let mut pico = Pico::new(record(&bundle, 2 << 20, settings(Some(1.0), 30.0, 0.0)).unwrap().1, &others);
    assert_eq!(on_the_pico(&mut pico, 1)[0][..5], in_the_page(&bundle, 30.0, 1)[0][24..29]);
}

#[test]
fn gain_that_follows_keyframes_is_played_too() {
    let mut layer = code("rgb(1, 1, 1)");
    layer["motions"] = json!({"gain": {"keyframes": [{"at": 0, "values": [1]}, {"at": 1, "values": [0.5]}]}});
    let mut bundle = fans(layer);
    bundle.design.show.scenes[0].seconds = 1.0;
    let page = in_the_page(&bundle, 20.0, 70);
    assert_ne!(page[0][0].1, page[15][0].1);
    assert_eq!(on_the_pico(&mut pico(&bundle, settings(None, 20.0, 1.0)), 70), page);
}

#[test]
fn a_host_takes_over_strips_that_are_as_if_just_powered_and_the_show_comes_back_when_it_leaves() {
    let mut bundle = fans(code("rgb(0, .5, 0)"));
    let first = &mut bundle.design.outputs[0].strips[0];
    first.led_setups.insert(11, glowbench_project::LedSetup { asleep: true, ..first.setup });
    bundle.design.outputs[0]
        .strips
        .iter_mut()
        .for_each(|strip| strip.setup.word.gain[1] = glowbench_protocol::Gain::MIN);
    bundle.design.outputs.truncate(1);
    let (mut pico, page) = (pico(&bundle, settings(Some(1.0), 30.0, 0.0)), in_the_page(&bundle, 30.0, 1));
    pico.wait(200);
    assert!(state(pico.chips()) == page[0] && page[0][11].2);

    // What a modem manager sends to any new port is no host.
    block_on(Plugged(&mut pico, Nanos::ZERO).write(b"AT+GCAP\r\x00\x78\xf0\x7e")).unwrap();
    pico.wait(200);
    assert_eq!(state(pico.chips()), page[0]);

    let mut device = block_on(Device::connect(Plugged(&mut pico, Nanos::ZERO), Protocol::Bridge)).unwrap();
    let handed_over = &mut device.transport().0;
    assert!(handed_over.chips().all(|chip| chip.id() == StripId::ZERO));
    assert_eq!(state(handed_over.chips()), vec![([0; 4], SetupWord::POWER_ON, false); 29]);
    assert!(handed_over.board().brightest <= 64.0, "the gain rose while they were lit");

    let mut engine = Engine::of_bundle(fans(code("rgb(1, 0, 0)")));
    engine.step(Nanos::ZERO);
    block_on(device.show(&Picture::of(&engine, None), false)).unwrap();
    pico.wait(2_400);
    assert_eq!(pico.colors(), [[255, 0, 0, 0]; 29]);
    pico.wait(400);
    assert_eq!(state(pico.chips()), page[0]);
}

#[test]
fn one_adalight_frame_takes_over_and_is_shown() {
    let mut pico = pico(&playing(strip(2), code("rgb(0, 1, 0)")), settings(Some(1.0), 30.0, 0.0));
    pico.wait(100);
    let frame: Vec<_> = Dialect::Adalight.frame(&[[1, 2, 3]]).unwrap().collect();
    block_on(Plugged(&mut pico, Nanos::ZERO).write(&frame)).unwrap();
    pico.wait(100);
    assert_eq!(pico.colors(), [[1, 2, 3, 0], [0; 4]]);
    pico.wait(2_600);
    assert_eq!(pico.colors(), [[0, 255, 0, 0]; 2]);
}

#[test]
fn a_host_that_asks_for_the_drive_gets_its_answer_and_dark_leds_first() {
    let mut pico = pico(&playing(strip(2), code("rgb(0, 1, 0)")), settings(Some(1.0), 30.0, 0.0));
    pico.wait(100);
    let mut device = block_on(Device::connect(Plugged(&mut pico, Nanos::ZERO), Protocol::Bridge)).unwrap();
    let mut engine = Engine::of_bundle(playing(strip(2), code("rgb(1, 0, 0)")));
    engine.step(Nanos::ZERO);
    block_on(device.show(&Picture::of(&engine, None), true)).unwrap();
    block_on(device.restart_as_drive()).unwrap();
    assert!(!pico.0.wants_drive());
    pico.wait(100);
    assert!(pico.0.wants_drive() && pico.colors() == [[0; 4]; 2]);
}

#[test]
fn a_damaged_or_half_copied_show_stays_dark_blinks_and_is_still_a_bridge() {
    let bundle = playing(strip(40), json!({"source": {"gallery": "plasma"}}));
    let (summary, whole) = record(&bundle, 2 << 20, settings(Some(1.0), 30.0, 0.0)).unwrap();
    let damages: [fn(&mut [u8]); 4] = [
        |show| show[0] = 0xFF,
        |show| *show.last_mut().unwrap() ^= 1,
        |show| show[500..].fill(0xFF),
        |show| show.fill(0xFF),
    ];
    for damage in damages {
        let mut flash = whole.clone();
        damage(&mut flash[4_096..][..summary.bytes]);
        let mut pico = Pico::new(flash, &bundle.design);
        pico.wait(1_000);
        assert!(pico.board().starts.is_empty() && pico.board().led_changes >= 7);
        let mut device = block_on(Device::connect(Plugged(&mut pico, Nanos::ZERO), Protocol::Bridge)).unwrap();
        let mut engine = Engine::of_bundle(playing(strip(40), code("rgb(1, 0, 0)")));
        engine.step(Nanos::ZERO);
        block_on(device.show(&Picture::of(&engine, None), false)).unwrap();
        assert_eq!(pico.colors(), [[255, 0, 0, 0]; 40]);
    }
}

#[test]
fn the_plain_firmware_forgets_a_show_and_an_export_replaces_one() {
    let bundle = playing(strip(2), code("rgb(0, 1, 0)"));
    let (_, mut flash) = record(&bundle, 2 << 20, Settings::default()).unwrap();
    let with_show = Firmware::read(&glowbench_uf2::write(glowbench_uf2::RP2040, &flash)).unwrap();
    assert_eq!(with_show.room(), (2 << 20) - 4_096);
    let (_, plain) = glowbench_uf2::read(&firmware(2 << 20)).unwrap();
    flash[..plain.len()].copy_from_slice(&plain);
    let mut pico = Pico::new(flash, &bundle.design);
    pico.wait(500);
    assert!(pico.board().starts.is_empty() && pico.board().led_changes == 0);
}

#[test]
fn the_users_supply_is_baked_in_whatever_the_project_says() {
    let (white, mut settings) = (playing(strip(100), code("rgb(1, 1, 1)")), settings(Some(0.2), 30.0, 0.1));
    assert_eq!(record(&white, 2 << 20, settings).unwrap().0.limit, None);
    settings.supply = Some(Milliamps(1_000.0));
    let (summary, flash) = record(&white, 2 << 20, settings).unwrap();
    let mut pico = Pico::new(flash, &white.design);
    for _ in 0..20 {
        // 12 mA a channel at 255.
        let drawn: f32 = pico.next_frame().as_flattened().iter().map(|&value| f32::from(value) * 12.0 / 255.0).sum();
        assert!((800.0..1_000.0).contains(&drawn), "{drawn}");
    }
    assert!(summary.limit == settings.supply && (0.2..0.3).contains(&summary.dimmed_to), "{summary:?}");

    let mut unstated = white;
    unstated.design.supply.limit = true;
    assert_eq!(record(&unstated, 2 << 20, Settings::default()).unwrap().0.limit, Some(Milliamps(450.0)));
}

#[test]
fn a_show_that_is_too_long_says_how_much_fits_and_that_much_does() {
    let scene = |effect| json!({"layers": [{"source": {"gallery": effect}}]});
    for scenes in [vec![scene("plasma")], vec![scene("white"), scene("plasma")]] {
        let bundle = project(strip(30), json!({"scenes": scenes}));
        let why = record(&bundle, 20_000, settings(Some(100.0), 30.0, 1.0)).unwrap_err();
        let fit: f64 = why.split(' ').skip_while(|word| *word != "about").nth(1).unwrap().parse().unwrap();
        let (summary, _) = record(&bundle, 20_000, settings(Some(fit), 30.0, 1.0)).unwrap();
        assert!(summary.bytes * 10 > summary.room * 8, "{why}: {summary:?}");
    }
}

#[test]
fn what_will_differ_from_the_page_is_said() {
    let notes = |bundle, seconds| record(&bundle, 2 << 20, settings(seconds, 5.0, 0.0)).unwrap().0.notes.concat();
    assert_eq!(notes(three_scenes(true), None), "");
    assert!(notes(three_scenes(true), Some(1.5)).contains("ends before scene 3"));
    assert!(notes(three_scenes(true), Some(4.0)).contains("starts again by itself after 3.0 s"));
    assert!(notes(playing(strip(1), json!({"source": {"gallery": "spectrum"}})), Some(1.0)).contains("hears nothing"));
}

#[test]
fn what_a_pico_cannot_play_is_refused_with_the_cause() {
    let refusal = |bundle: Bundle, settings| record(&bundle, 2 << 20, settings).unwrap_err();
    let (short, green) = (settings(Some(0.1), 30.0, 0.0), || code("rgb(0, 1, 0)"));
    for (why, expected) in [
        (refusal(playing(json!([]), green()), short), "the project has no LEDs"),
        (refusal(playing(strip(2_000), green()), short), "output 1 carries at most 15 frames a second"),
        (refusal(playing(strip(3_500), green()), short), "output 1: one output of the bridge takes at most 3,400"),
        (refusal(playing(vec![strip(1)[0].clone(); 9].into(), green()), short), "LEDs on output 9"),
        (refusal(playing(strip(1), green()), settings(Some(f64::NAN), 30.0, 0.0)), "the length in seconds"),
        (refusal(playing(strip(1), green()), settings(Some(1.0), 0.0, 0.0)), "frames a second"),
        (refusal(playing(strip(1), code("array(-1)")), short), "cannot have -1"),
    ] {
        assert!(why.contains(expected), "{why}");
    }
    let mut usual = short;
    usual.fps = None;
    assert_eq!(record(&playing(strip(2_000), green()), 2 << 20, usual).unwrap().0.fps, 15.0);
    let older = glowbench_uf2::write(glowbench_uf2::RP2040, &[7; 300]);
    assert!(Firmware::read(&older).unwrap_err().contains("cannot play"));
}
