//! A moment of a show has one frame, and what the timeline holds happens when it says.

use std::cell::Cell;

use glowbench_engine::Engine;
use glowbench_engine::show::{Sequence, Stepping};
use glowbench_project::Bundle;
use glowbench_project::soundtrack::{Reading, Soundtrack};
use glowbench_protocol::{Color, Nanos};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// Eight LEDs in a row. The music is two seconds long, and its loudness and its bass rise and fall four times a second.
fn bundle(show: Value) -> Bundle {
    let strips = json!([{"key": 1, "part": "sk6112mini", "leds": 8}]);
    let file = json!({"format": 2, "match_screen": false, "outputs": [{"strips": strips}], "show": show});
    let mut bundle = Bundle::from_json(file.to_string().as_bytes()).unwrap();
    let reading = |number: u8| {
        let mut reading = Reading::default();
        reading.energy = [1.0, 0.5, 0.25, 0.125, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0][usize::from(number % 10)];
        reading.bands[1] = reading.energy;
        reading
    };
    let key = bundle.design.show.analysis.as_ref().map(|analysis| analysis.asset.key);
    bundle.contents.extend(key.map(|key| (key, Soundtrack::write(&(0..80).map(reading).collect::<Vec<_>>()))));
    bundle
}

fn music() -> Value {
    json!({"asset": {"key": "1".repeat(64)}, "seconds": 2})
}

fn with(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

fn code(text: &str, more: Value) -> Value {
    with(json!({"source": {"code": {"name": "Test", "text": text}}}), more)
}

fn red(level: u8, more: Value) -> Value {
    code(&format!("export function render() {{ rgb({level} / 255, 0, 0) }}"), more)
}

fn one_scene(layers: &[Value]) -> Engine {
    Engine::of_bundle(bundle(json!({"scenes": [{"seconds": 4, "transition": "cut", "layers": layers}]})))
}

fn at(engine: &mut Engine, seconds: f64) -> Vec<Color> {
    engine.player().seek(seconds);
    engine.step(Nanos::ZERO);
    engine.pixels().into()
}

fn reds<const N: usize>(engine: &mut Engine, times: [f64; N]) -> [u8; N] {
    times.map(|seconds| at(engine, seconds)[0].r)
}

/// It remembers every frame, random number, sound and turn of its slider, and makes arrays as it goes.
const MEMORY: &str = "export var energyAverage
    var sum = 0, turns = 0, last = array(1)
    export function sliderPush(v) { push = v; turns += 1 }
    export function beforeRender(delta) {
      sum = (sum * 1.01 + push + energyAverage + delta / 50 + last[0]) % 1
      if (random(1) < 0.2) { last = array(3); last[0] += random(1) }
    }
    export function render(index) { rgb((sum + random(0.3)) % 1, turns / 255, time(0.01)) }";

/// Four seconds with all that has state or timing.
fn busy_show() -> Bundle {
    let push = json!({"keyframes": [{"at": 0.2, "values": [0], "easing": "smooth"}, {"at": 1, "values": [1]}]});
    let bass = json!({"follows": {"signal": {"sound": "bass"}, "low": [0.1], "high": [0.9]}});
    let wave = json!({"follows": {"signal": {"wave": ["sine", 0.7]}, "low": [0], "high": [1]}});
    let late =
        json!({"starts": 0.31, "ends": 1.1, "blend": "difference", "motions": {"sliderPush": bass, "opacity": wave}});
    let scenes = json!([
        {"seconds": 1.5, "fade_seconds": 0.2, "layers": [code(MEMORY, json!({"motions": {"sliderPush": push}})), code(MEMORY, late)]},
        {"seconds": 1.27, "fade_seconds": 0.6, "transition": "dissolve", "layers": [{"source": {"gallery": "fireworks"}}]},
        {"seconds": 1.23, "fade_seconds": 0.4, "transition": "wipe", "layers": [code(MEMORY, json!({}))]},
    ]);
    bundle(json!({"cycle": true, "analysis": music(), "scenes": scenes}))
}

fn played(bundle: Bundle, fps: u64, frames: u64) -> Vec<Vec<Color>> {
    let (mut engine, time) = (Engine::of_bundle(bundle), |frame: u64| Nanos((frame * 1_000_000_000 + fps / 2) / fps));
    let frame = |frame: u64| {
        engine.step(time(frame) - time(frame.saturating_sub(1)));
        assert_eq!(engine.player().check(), Ok(()));
        engine.pixels().into()
    };
    (0..frames).map(frame).collect()
}

#[test]
fn the_rate_at_which_frames_are_wanted_changes_none() {
    let fine = played(busy_show(), 600, 2_400);
    assert!(fine.windows(11).filter(|frames| frames[0] != frames[10]).count() > 2_000);
    for fps in [1, 24, 25, 40, 60, 200] {
        let expected: Vec<_> = fine.iter().step_by(600 / fps as usize).cloned().collect();
        assert_eq!(played(busy_show(), fps, 4 * fps), expected, "at {fps} a second");
    }
}

#[test]
fn a_second_lap_is_the_first_once_the_last_scene_has_faded() {
    let frames = played(busy_show(), 60, 480);
    assert_eq!(frames[12..240], frames[252..]);
    assert_ne!(frames[3], frames[243]);
}

#[test]
fn a_sequence_has_the_frames_that_play_and_the_name_of_the_music() {
    let Bundle { mut design, contents, .. } = busy_show();
    design.music = Some(glowbench_project::Asset::new("Lied für dich.mp3", "audio/mpeg", b""));
    let mut sequence = Sequence::of(&design, 0, 4.0, 25).unwrap();
    contents.into_iter().for_each(|(key, content)| sequence.player().set_asset(key, Some(content.into())));
    let file = std::iter::repeat_with(|| sequence.advance().unwrap()).flatten().next().unwrap();
    let expected: Vec<_> = played(busy_show(), 40, 160).concat().iter().flat_map(|it| [it.r, it.g, it.b]).collect();
    assert_eq!((file[4], &file[48..72]), (72, &b"\x17\0mfLied f\xc3\xbcr dich.mp3\0\0"[..]));
    assert_eq!(file[72..], expected);
}

#[test]
fn a_tuned_sequence_is_dimmed_by_its_values_since_a_player_sends_no_gain() {
    let mut design = bundle(json!({"scenes": [{"layers": [red(204, json!({}))]}]})).design;
    (design.tuning.brightness, design.tuning.dim_by_gain, design.tuning.gamma) = (0.5, true, 2.0);
    design.tuning.dither = false;
    let first = |mut sequence: Sequence| sequence.advance().unwrap().unwrap()[48..51].to_vec();
    let new = || Sequence::of(&design, 0, 0.1, 100).unwrap();
    // 0.8² × 0.5 × 255.
    assert_eq!([first(new()), first(new().tuned(&design))], [[204, 0, 0], [82, 0, 0]]);
}

thread_local! {
    /// How often a hurried player may yet ask before it is late.
    static PATIENCE: Cell<u32> = const { Cell::new(0) };
}

fn hurried(bundle: Bundle) -> Engine {
    let mut engine = Engine::of_bundle(bundle);
    engine.player().set_hurry(|| PATIENCE.replace(PATIENCE.get().saturating_sub(1)) == 0);
    engine.player().set_timeline(true, None);
    engine.player().set_paused(true);
    engine
}

/// Does what the page does while it is paused, with a few steps to each tick. Returns how many ticks that took.
fn settle(engine: &mut Engine) -> usize {
    let tick = |_: &usize| {
        PATIENCE.set(100);
        engine.step(Nanos::ZERO);
        PATIENCE.set(9);
        engine.player().prepare();
        !engine.player().position().is_approximate
    };
    (0..200).find(tick).unwrap()
}

#[test]
fn a_far_seek_shows_something_at_once_and_the_exact_frame_soon_and_once_prepared_at_once() {
    let long = || bundle(json!({"scenes": [{"seconds": 10, "layers": [code(MEMORY, json!({}))]}]}));
    let (expected, mut engine) = (played(long(), 1, 10), hurried(long()));
    engine.player().seek(6.0);
    assert!(settle(&mut engine) > 20);
    assert_eq!(engine.pixels(), expected[6]);
    PATIENCE.set(u32::MAX);
    assert!(!engine.player().prepare());
    for second in [9, 2, 7] {
        PATIENCE.set(31);
        assert_eq!(at(&mut engine, second as f64), expected[second]);
    }
}

#[test]
fn an_edit_carries_on_from_where_the_effect_is_until_the_show_stops() {
    let counter = "var step = 1; export function inputNumberStep(v) { step = v }
        export function beforeRender() { n += step } export function render() { rgb(n / 255, 0, 0) }";
    let design = |step: u8| {
        bundle(json!({"scenes": [{"layers": [code(counter, json!({"controls": {"inputNumberStep": [step]}}))]}]}))
            .design
    };
    let mut engine = Engine::of_design(design(1));
    engine.player().set_timeline(true, None);
    engine.step(Nanos::millis(500));
    engine.set_design(design(3));
    engine.step(Nanos(16_666_667));
    assert_eq!(engine.pixels()[0].r, 31 + 3);
    engine.player().set_paused(true);
    engine.step(Nanos::ZERO);
    assert_eq!(engine.pixels()[0].r, 32 * 3);
}

#[test]
fn keyframes_ease_and_hold_outside_their_stretch() {
    let cases = [("linear", [50, 100]), ("in", [13, 50]), ("out", [88, 150]), ("smooth", [31, 100]), ("hold", [0, 0])];
    for (easing, [quarter, half]) in cases {
        let keyframes = json!([{"at": 1, "values": [0], "easing": easing}, {"at": 3, "values": [1]}]);
        let mut engine = one_scene(&[red(200, json!({"motions": {"opacity": {"keyframes": keyframes}}}))]);
        let [before, first, second, end, after] = reds(&mut engine, [0.5, 1.5, 2.0, 3.0, 3.9]);
        assert_eq!([before, second, end, after], [0, half, 200, 200], "{easing}");
        assert!(first.abs_diff(quarter) <= 1, "{easing}: {first}");
    }
}

#[test]
fn a_hue_takes_the_short_way_round() {
    let effect = "export function hsvPickerTint(h, s, v) { hue = h } export function render() { hsv(hue, 1, 1) }";
    let keyframes = json!([{"at": 0, "values": [0.75, 1, 1]}, {"at": 2, "values": [0.15, 1, 1]}]);
    let mut engine = one_scene(&[code(effect, json!({"motions": {"hsvPickerTint": {"keyframes": keyframes}}}))]);
    assert_eq!(at(&mut engine, 1.25)[0], Color::rgb(255, 0, 0));
}

#[test]
fn a_control_follows_a_wave_the_music_or_a_knob() {
    let following = |signal: Value| {
        let layer = red(
            200,
            json!({"opacity": 0.1, "motions": {"opacity": {"follows": {"signal": signal, "low": [0], "high": [1]}}}}),
        );
        Engine::of_bundle(bundle(json!({"cycle": true, "analysis": music(), "scenes": [{"layers": [layer]}]})))
    };
    for (shape, expected) in [
        ("sine", [0, 50, 200, 100]),
        ("triangle", [0, 67, 200, 100]),
        ("saw", [0, 33, 100, 150]),
        ("square", [0, 0, 200, 200]),
    ] {
        assert_eq!(reds(&mut following(json!({"wave": [shape, 3]})), [0.0, 0.5, 1.5, 2.25]), expected, "{shape}");
    }
    // Each reading leaves 0.84 of the level before. After the music there is silence.
    assert_eq!(reds(&mut following(json!({"sound": "bass"})), [0.25, 0.3, 0.5, 3.0]), [200, 141, 200, 0]);
    assert_eq!(reds(&mut following(json!({"sound": "treble"})), [0.25]), [0]);
    let mut engine = following(json!({"midi": [2, 74]}));
    engine.player().set_knob(1, 74, 1.0);
    assert_eq!(reds(&mut engine, [0.0]), [20]);
    engine.player().set_knob(2, 74, 0.75);
    assert_eq!(reds(&mut engine, [0.0]), [150]);
}

#[test]
fn a_layer_starts_afresh_and_ends_inside_its_scene_which_then_repeats() {
    let counter = "export function beforeRender() { n += 1 } export function render() { rgb(n / 255, 0, 0) }";
    let mut engine = one_scene(&[red(200, json!({})), code(counter, json!({"starts": 1, "ends": 2}))]);
    assert_eq!(reds(&mut engine, [0.99, 1.0, 1.5, 1.99, 2.0]), [200, 1, 31, 60, 200]);
    engine.step(Nanos::millis(3_500));
    assert_eq!((engine.pixels()[0].r, engine.player().position().seconds), (31, 1.5));
}

#[test]
fn each_transition_is_half_way_at_half_its_time() {
    let half_way = |kind: &str| {
        let scene =
            |level| json!({"seconds": 2, "fade_seconds": 1, "transition": kind, "layers": [red(level, json!({}))]});
        let mut engine = Engine::of_bundle(bundle(json!({"cycle": true, "scenes": [scene(0), scene(200)]})));
        assert_eq!(reds(&mut engine, [1.99, 3.0]), [0, 200]);
        at(&mut engine, 2.5).iter().map(|color| color.r).collect::<Vec<_>>()
    };
    assert_eq!([half_way("cut"), half_way("fade")], [[200; 8], [100; 8]]);
    assert_eq!(half_way("wipe"), [200, 200, 200, 200, 0, 0, 0, 0]);
    let dissolved = half_way("dissolve");
    assert!(dissolved.contains(&0) && dissolved.contains(&200) && !dissolved.iter().rev().is_sorted(), "{dissolved:?}");
}

#[test]
fn a_ramp_of_gain_reaches_the_chips_as_setup_and_leaves_the_colour_alone() {
    let ramp = json!({"keyframes": [{"at": 0, "values": [0.5]}, {"at": 3.1, "values": [1]}]});
    let mut engine = one_scene(&[red(200, json!({"motions": {"gain": ramp}}))]);
    for (seconds, step) in [(0.0, 0), (1.0, 10), (3.5, 31), (2.0, 20)] {
        at(&mut engine, seconds);
        let chip = engine.wire(0).unwrap().strip(0).last().unwrap();
        assert_eq!((chip.setup().gain.map(|gain| gain.get()), chip.color().r), ([step; 3], 200));
    }
    engine.set_design(bundle(json!({})).design);
    engine.step(Nanos::ZERO);
    assert_eq!(engine.wire(0).unwrap().strip(0).last().unwrap().setup().gain[0].get(), 31);
}

#[test]
fn seeking_to_and_fro_while_paused_is_not_taken_for_flashing() {
    let square = json!({"follows": {"signal": {"wave": ["square", 0.2]}, "low": [0], "high": [1]}});
    let mut engine = one_scene(&[red(255, json!({"motions": {"opacity": square}}))]);
    (0..12).for_each(|_| assert_eq!(reds(&mut engine, [0.05, 0.15]), [0, 255]));
    assert!(!engine.status().strips[0].flashing);
    (0..12).for_each(|_| engine.step(Nanos::millis(100)));
    assert!(engine.status().strips[0].flashing);
}

#[test]
fn a_loop_repeats_its_frames_and_tells_the_music_its_lap() {
    let (expected, mut engine) = (played(busy_show(), 10, 40), Engine::of_bundle(busy_show()));
    engine.player().set_timeline(true, Some([1.2, 1.9]));
    at(&mut engine, 1.0);
    for frame in (11..19).chain(12..19).chain(12..14) {
        engine.step(Nanos::millis(100));
        assert_eq!(engine.pixels(), expected[frame], "{frame}");
    }
    let position = engine.player().position();
    assert_eq!((position.lap, (position.played * 1e3).round()), (Some([1.2, 1.9]), 1_700.0));
}

#[test]
fn light_is_within_a_frame_of_the_music_after_ten_minutes_of_a_clock_that_drifts_and_stalls() {
    let mut engine =
        Engine::of_bundle(bundle(json!({"cycle": true, "analysis": music(), "scenes": [{"seconds": 900}]})));
    engine.player().set_stepping(Stepping::Whole);
    let (mut heard, mut uneven, mut last) = (0.0, 0, 0.0);
    for tick in 0..36_000_u64 {
        // The sound card runs 0.05 % fast, ticks are up to 2 ms early or late, and one in 5,000 comes after a stall.
        let passed = Nanos(16_666_667 + [0, 2_000_000, 0][tick as usize % 3] - [0, 0, 2_000_000][tick as usize % 3]);
        heard += 1.0005 * passed.seconds() + if tick % 5_000 == 4_999 { 0.7 } else { 0.0 };
        engine.player().follow(heard);
        engine.step(passed);
        let now = engine.player().position().seconds;
        assert!((now - heard).abs() < 1.0 / 60.0, "{now} for {heard}");
        uneven += u32::from((60.0 * (now - std::mem::replace(&mut last, now))).round() != 1.0);
    }
    // 18 frames have to be made up for the drift, and there are seven stalls.
    assert!(heard > 600.0 && uneven <= 26, "{uneven}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_seek_and_the_playing_after_it_give_the_frames_of_a_run_from_the_start(moves in prop::collection::vec((0..225_usize, 0..15_usize, any::<bool>()), 12)) {
        let (expected, mut engine) = (played(busy_show(), 60, 240), hurried(busy_show()));
        for (step, more, edits) in moves {
            if edits {
                let mut other = busy_show().design;
                other.show.layers_mut().for_each(|layer| _ = layer.controls.insert("sliderPush".into(), vec![0.3]));
                other.show.scenes[0].seconds = 1.6;
                engine.set_design(other);
                settle(&mut engine);
                engine.set_design(busy_show().design);
            }
            engine.player().seek(step as f64 / 60.0);
            settle(&mut engine);
            prop_assert_eq!(engine.pixels(), &expected[step]);
            PATIENCE.set(u32::MAX);
            engine.step(Nanos((more as f64 * 1e9 / 60.0).round() as u64));
            prop_assert_eq!(engine.pixels(), &expected[step + more]);
        }
    }
}
