//! Layers, scenes and live coding.
#![allow(deprecated, reason = "written against the first release, whose programs must keep working")]

use glowbench_engine::show::{Sequence, standalone_source};
use glowbench_engine::{BusAction, Engine};
use glowbench_project::examples::EXAMPLES;
use glowbench_project::palette::Stop;
use glowbench_project::show::{Blend, Layer, Mapping, Scene, Show, Source, Target};
use glowbench_project::{Layout, Project, Strip, StripKey};
use glowbench_protocol::parts::WS2812B;
use glowbench_protocol::{Color, Nanos};

fn code(text: &str) -> Layer {
    Layer::new(Source::Code { name: "Test".into(), text: text.into() })
}

fn red(level: u8) -> Layer {
    code(&format!("export function render(index) {{ rgb({level} / 255, 0, 0) }}"))
}

/// Two strips of two LEDs, side by side.
fn project(layers: impl IntoIterator<Item = Layer>) -> Project {
    let mut project = Project { show: Show::of_layers(layers), ..Project::default() };
    for x in [0.0, 20.0] {
        project.add_strip(0, Strip::new("Strip", &WS2812B, 2).shaped(Layout::Line, [x, 0.0, 0.0], 10.0));
    }
    project
}

fn reds(engine: &mut Engine, millis: u64) -> Vec<u8> {
    engine.step(Nanos::millis(millis));
    engine.pixels().iter().map(|pixel| pixel.r).collect()
}

#[test]
fn a_layer_blends_over_its_target_alone() {
    use Blend::*;
    let cases = [
        (Normal, 51),
        (Normal, 126),
        (Add, 251),
        (Screen, 211),
        (Multiply, 40),
        (Lighten, 200),
        (Darken, 51),
        (Difference, 149),
    ];
    for (index, (blend, expected)) in cases.into_iter().enumerate() {
        let top =
            Layer { blend, opacity: if index == 1 { 0.5 } else { 1.0 }, target: Target::Strip(StripKey(2)), ..red(51) };
        let layers = [red(200), top, Layer { hidden: true, ..red(1) }];
        assert_eq!(reds(&mut Engine::new(project(layers)), 0), [200, 200, expected, expected], "{blend:?}");
    }
}

#[test]
fn an_effect_spans_the_target_or_each_strip() {
    let ramp = code("export function render2D(index, x, y) { rgb(x, 0, 0) }");
    assert_eq!(reds(&mut Engine::new(project([ramp.clone()])), 0), [0, 85, 170, 255]);
    let each = Layer { mapping: Mapping::EachStrip, ..ramp };
    assert_eq!(reds(&mut Engine::new(project([each])), 0), [0, 255, 0, 255]);
}

#[test]
fn scenes_take_turns_and_cross_fade() {
    let scene = |level| Scene { seconds: 2.0, fade_seconds: 1.0, layers: vec![red(level)], ..Scene::default() };
    let mut engine =
        Engine::new(Project { show: Show { scenes: vec![scene(200), scene(100)], cycle: true }, ..project([]) });
    let seen: Vec<_> = (0..10).map(|_| reds(&mut engine, 500)[0]).collect();
    assert_eq!(seen, [200, 200, 200, 200, 150, 100, 100, 100, 150, 200]);
    engine.player().set_speed(4.0);
    assert_eq!(reds(&mut engine, 375)[0], 150);
    engine.player().hold(true);
    assert_eq!(reds(&mut engine, 60_000)[0], 100);
}

#[test]
fn the_last_good_code_keeps_playing_with_its_state() {
    let counter = code("export function beforeRender() { n += 1 } export function render() { rgb(n / 255, 0, 0) }");
    let mut engine = Engine::new(project([counter.clone()]));
    assert_eq!(reds(&mut engine, 1)[0], 1);
    engine.set_project(project([Layer { opacity: 0.999, ..counter }]));
    assert_eq!(reds(&mut engine, 1)[0], 2);
    engine.set_project(project([code("\nexport function (")]));
    assert_eq!(reds(&mut engine, 1)[0], 3);
    assert_eq!(engine.player().report(None).problems[0].as_ref().map(|problem| problem.line), Some(2));
    engine.set_project(project([red(9)]));
    assert_eq!((reds(&mut engine, 1)[0], engine.player().report(None).problems), (9, vec![None]));
    engine.set_project(project([Layer::new(Source::Code { name: "Another effect".into(), text: "(".into() })]));
    assert_eq!(reds(&mut engine, 1)[0], 0);
}

#[test]
fn a_runaway_effect_stops_alone() {
    let mut engine = Engine::new(project([red(7), code("export function render() {\nwhile (1) {} }")]));
    assert_eq!(reds(&mut engine, 1), [7; 4]);
    let problem = engine.player().report(None).problems.remove(1).unwrap();
    assert_eq!((problem.line, problem.stopped), (2, true));
}

#[test]
fn controls_and_a_palette_reach_the_effect_and_its_export() {
    let plain = code(
        "var level = 0.2; export function sliderLevel(v) { level = v } export function render() { paint(0.99, level) }",
    );
    let controls = [("sliderLevel".into(), vec![0.6]), ("evil()//".into(), vec![])].into();
    let set = Layer { controls, palette: vec![Stop { at: 0.0, srgb: [0, 255, 0] }], ..plain.clone() };
    let mut engine = Engine::new(project([plain.clone()]));
    let exported = standalone_source(&set).unwrap();
    assert!(!exported.contains("evil"));
    for (layer, color) in
        [(set, Color::rgb(0, 153, 0)), (plain, Color::rgb(50, 50, 50)), (code(&exported), Color::rgb(0, 153, 0))]
    {
        engine.set_project(project([layer]));
        engine.step(Nanos::ZERO);
        assert_eq!(engine.pixels()[0], color);
    }
}

#[test]
fn a_sequence_holds_each_frame_from_time_zero() {
    let clock = code(
        "export function beforeRender(delta) { t += delta } export function render(i) { rgb(t / 255, i / 255, 0) }",
    );
    let mut sequence = Sequence::new(&project([clock]), 0, 0.1, 50).unwrap();
    assert_eq!(sequence.advance(), Ok(None));
    let file = sequence.advance().unwrap().unwrap();
    assert_eq!(file[48..], [0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 50, 0, 0, 50, 1, 0, 50, 2, 0, 50, 3, 0]);
    assert!(Sequence::new(&project([code("(")]), 0, 1.0, 25).unwrap().advance().unwrap_err().contains("layer 1"));
}

#[test]
fn every_example_s_effects_run() {
    for example in EXAMPLES {
        let mut engine = Engine::new(example.project());
        engine.step(Nanos::millis(20));
        assert!(engine.player().report(None).problems.iter().all(Option::is_none), "{}", example.title);
    }
}

#[test]
fn an_edit_of_the_show_alone_takes_effect_and_starts_the_peak_again() {
    let mut engine = Engine::new(project([red(255)]));
    engine.step(Nanos::ZERO);
    let bright = engine.status().peak;
    engine.set_project(project([red(10)]));
    assert_eq!(reds(&mut engine, 0), [10; 4]);
    assert!(engine.status().peak.0 < bright.0 / 2.0);
}

#[test]
fn a_blinking_strip_does_not_count_towards_the_peak() {
    let mut engine = Engine::new(project([red(10)]));
    engine.step(Nanos::ZERO);
    let dim = engine.status().current;
    engine.act(0, BusAction::Identify(vec![StripKey(1)]));
    engine.step(Nanos::millis(10));
    assert!(engine.status().current.0 > 2.0 * dim.0);
    engine.step(Nanos::millis(3_000));
    assert_eq!(engine.status().peak, dim);
}

#[test]
fn the_demand_is_the_peak_as_it_would_be_without_the_limit() {
    let status = |amps| {
        let mut project = project([red(255)]);
        project.outputs[0].strips[0].leds = 200;
        project.supply.amps = amps;
        let mut engine = Engine::new(project);
        engine.step(Nanos::ZERO);
        engine.status()
    };
    let (free, limited) = (status(None), status(Some(1.0)));
    assert_eq!(free.demand, free.peak);
    assert!(limited.peak.0 <= 1_000.0 && free.peak.0 > 2_000.0);
    assert!((limited.demand / free.peak - 1.0).abs() < 0.01);
}

#[test]
fn powering_on_plugs_everything_in_and_empties_the_log() {
    let mut engine = Engine::new(project([red(255)]));
    engine.act(0, BusAction::Discover);
    engine.act(0, BusAction::Plug(StripKey(2), false));
    let state = |engine: &Engine| (engine.log().entries().count(), engine.status().strips[1].connected);
    assert_eq!(state(&engine), (1, false));
    engine.power_on(project([red(255)]));
    assert_eq!(state(&engine), (0, true));
    assert_eq!(reds(&mut engine, 0), [255; 4]);
}

/// The first release's plans and sequences could go between threads.
const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<glowbench_engine::OutputPlan>();
    is_shareable::<Sequence>();
};
