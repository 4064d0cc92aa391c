//! Colour is rounded once, as it goes on the wire; and the work of all layers is limited together.

use std::collections::BTreeSet;

use glowbench_engine::Engine;
use glowbench_project::scenes::{Layer, Show, Source};
use glowbench_project::show::Blend;
use glowbench_project::{Design, Strip};
use glowbench_protocol::Nanos;
use glowbench_protocol::parts::SK6803;

fn layer(body: &str) -> Layer {
    Layer::new(Source::Code { name: String::new(), text: format!("export function render(index) {{ {body} }}").into() })
}

fn project(leds: u32, layers: impl IntoIterator<Item = Layer>) -> Design {
    let mut project = Design::default().uncorrected();
    project.show = Show::of_layers(layers);
    project.add_strip(None, Strip::new("Strip", &SK6803, leds));
    project
}

/// What each LED's red adds up to over 256 frames, which is its mean in 256ths of a step.
fn reds(project: Design) -> Vec<u32> {
    let (mut sums, mut engine) = (vec![0; project.leds()], Engine::of_design(project));
    for _ in 0..256 {
        engine.step(Nanos::millis(16));
        sums.iter_mut().zip(engine.wire(0).unwrap().strip(0)).for_each(|(sum, chip)| *sum += u32::from(chip.color().r));
    }
    sums
}

#[test]
fn a_dim_ramp_has_a_level_for_every_led_with_dither_however_it_was_mixed() {
    let (mut faint, mut mask) = (layer("rgb(index / 63, 0, 0)"), layer("rgb(4 / 255, 0, 0)"));
    (faint.opacity, mask.blend) = (4.0 / 255.0, Blend::Multiply);
    let ramps = [
        vec![layer("rgb(index / 63 * 4 / 255, 0, 0)")],
        vec![layer("hsv(0, 1, index / 63 * 4 / 255)")],
        vec![faint],
        vec![layer("rgb(index / 63, 0, 0)"), mask],
    ];
    for layers in ramps {
        let mut project = project(64, layers);
        assert_eq!(BTreeSet::from_iter(reds(project.clone())).len(), 5);
        project.tuning.dither = true;
        let sums = reds(project);
        assert_eq!(BTreeSet::from_iter(&sums).len(), 64);
        assert!(sums.iter().zip(0..).all(|(sum, led)| sum.abs_diff(led * 1_024 / 63) <= 3), "{sums:?}");
    }
}

#[test]
fn gamma_is_applied_to_the_value_and_not_to_its_byte() {
    for gamma in [1.0, 1.5, 2.2, 3.0] {
        let mut project = project(1_000, [layer("rgb(index / 999, 0, 0)")]);
        (project.tuning.gamma, project.tuning.dither) = (gamma, true);
        let exact = |led: u16| (f32::from(led) / 999.0).powf(gamma) * 65_280.0;
        let worst =
            reds(project).into_iter().zip(0..).map(|(sum, led)| (sum as f32 - exact(led)).abs()).fold(0.0, f32::max);
        assert!(worst < 8.0, "{worst} 256ths of a step at a gamma of {gamma}");
    }
}

/// Why each layer is stopped after some frames, in a word.
fn fates(layers: impl IntoIterator<Item = Layer>) -> (Engine, Vec<&'static str>) {
    let mut engine = Engine::of_design(project(1, layers));
    (0..3).for_each(|_| engine.step(Nanos::millis(16)));
    let word = |message: &str| ["together", "endless"].into_iter().find(|word| message.contains(word)).unwrap();
    let problems = engine.player().report(None).problems;
    let fates =
        problems.iter().map(|problem| problem.as_ref().map_or("runs", |problem| word(&problem.message))).collect();
    (engine, fates)
}

#[test]
fn sixteen_layers_that_are_each_within_the_limit_are_not_together() {
    let heavy = || layer("for (var i = 0; i < 1000; i++) for (var j = 0; j < 1000; j++) {}; rgb(1, 0, 0)");
    let (mut engine, fates) = fates(std::iter::repeat_with(heavy).take(16));
    let running = fates.iter().take_while(|fate| **fate == "runs").count();
    assert!((2..16).contains(&running) && fates[running..].iter().all(|fate| *fate == "together"), "{fates:?}");

    let mut lighter = engine.design().clone();
    lighter.show.scenes[0].layers[..15].iter_mut().for_each(|layer| layer.hidden = true);
    engine.set_design(lighter);
    engine.step(Nanos::millis(16));
    assert_eq!(engine.pixels()[0].r, 255);
}

#[test]
fn endless_loops_do_not_take_an_innocent_layer_with_them() {
    let endless = || layer("for (;;) {}");
    let (engine, fates) = fates([endless(), endless(), endless(), layer("rgb(0, 1, 0)")]);
    assert_eq!((fates, engine.pixels()[0].g), (vec!["endless", "endless", "endless", "runs"], 255));
}

#[test]
fn a_project_of_format_1_sends_the_bytes_that_it_always_has() {
    for line in include_str!("format-1-bytes.txt").lines().filter(|line| !line.starts_with('#')) {
        let (old, json) = line.split_once(' ').unwrap();
        let mut engine = Engine::of_design(Design::from_json(json.as_bytes()).unwrap());
        (0..10).for_each(|frame| engine.step(Nanos::millis(100 * frame.min(1))));
        let (new, gamma) = (&engine.frame(0).unwrap().data, engine.design().tuning.gamma);
        let old: Vec<_> =
            (0..old.len()).step_by(2).map(|at| u8::from_str_radix(&old[at..at + 2], 16).unwrap()).collect();
        let worst = new.iter().zip(&old).map(|(new, old)| new.abs_diff(*old)).max().unwrap();
        // A step that was lost before gamma is as many steps after it as the curve is steep. Screen also rounded its product down.
        let allowed = gamma.ceil() + f32::from(json.contains("screen"));
        assert!(new.len() == old.len() && f32::from(worst) <= allowed, "{worst} steps off: {json}");
    }
}
