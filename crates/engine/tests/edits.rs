//! What a running engine keeps when its design is edited.

use glowbench_engine::{BusAction, Engine};
use glowbench_project::examples::EXAMPLES;
use glowbench_project::{Design, StripKey};
use glowbench_protocol::Nanos;

fn started(example: usize) -> Engine {
    let mut engine = Engine::of_design(EXAMPLES[example].design());
    engine.step(Nanos::millis(500));
    engine
}

fn edit(engine: &mut Engine, change: impl FnOnce(&mut Design)) {
    let mut design = engine.design().clone();
    change(&mut design);
    engine.set_design(design);
    engine.step(Nanos::ZERO);
}

#[test]
fn renaming_or_moving_a_strip_builds_nothing_and_effects_follow_it() {
    let mut engine = started(0);
    let (builds, before) = (engine.builds(), engine.pixels().to_vec());
    edit(&mut engine, |design| design.outputs[0].strips[0].name = "Wall".into());
    assert_eq!(engine.pixels(), before);
    edit(&mut engine, |design| design.outputs[0].strips[0].place.at[1] += 300.0);
    assert_ne!(engine.pixels(), before);
    assert_eq!(engine.builds(), builds);

    // The pitch is a length of copper.
    let lowest = engine.status().strips[0].lowest;
    edit(&mut engine, |design| design.outputs[0].strips[0].place.pitch_mm *= 4.0);
    assert!(engine.builds() > builds && engine.status().strips[0].lowest < lowest);
}

#[test]
fn the_bus_log_stays_with_its_output() {
    let mut engine = started(0);
    let places = |engine: &Engine| engine.log().entries().map(|entry| entry.output).collect::<Vec<_>>();
    let seen = engine.log().latest();
    assert_eq!(places(&engine), [2]);
    edit(&mut engine, |design| design.outputs.swap(0, 2));
    assert_eq!(places(&engine), [0]);
    assert!(engine.log().latest() > seen);
    edit(&mut engine, |design| design.remove_output(design.outputs[0].key));
    assert_eq!(places(&engine), [0; 0]);
}

#[test]
fn a_logged_waveform_probes_the_same_strip_after_a_reorder() {
    let mut engine = started(1);
    engine.act(0, BusAction::Discover);
    let number = engine.log().latest();
    let probed =
        |engine: &Engine, key| format!("{:?}", engine.scope(0, Some(number), Some((StripKey(key), 1))).unwrap());
    let before = probed(&engine, 1);
    assert!(before != probed(&engine, 2));
    edit(&mut engine, |design| design.outputs[0].strips.swap(0, 1));
    assert!(probed(&engine, 1) == before);
}

#[test]
fn a_scene_plays_on_when_others_move_round_it() {
    let mut engine = started(0);
    let before = engine.pixels().to_vec();
    edit(&mut engine, |design| _ = design.show.insert_scene(0, Default::default()));
    assert_eq!((engine.player().scene(), engine.pixels()), (1, &before[..]));
}
