//! What the player does with a layer's code: slips, seeds, changed numbers and the values for an LED.

use glowbench_engine::Engine;
use glowbench_engine::show::{warnings, with_settings};
use glowbench_project::palette::Stop;
use glowbench_project::scenes::{Layer, Show, Source};
use glowbench_project::show::Target;
use glowbench_project::{Design, Strip, StripKey};
use glowbench_protocol::Nanos;
use glowbench_protocol::parts::WS2812B;

fn code(text: &str) -> Source {
    Source::Code { name: "Test".into(), text: text.into() }
}

/// Three strips of two LEDs, after a first frame.
fn playing(text: &str) -> Engine {
    let mut design = Design::default();
    design.show = Show::of_layers([Layer::new(code(text))]);
    (0..3).for_each(|_| _ = design.add_strip(None, Strip::new("Strip", &WS2812B, 2)));
    let mut engine = Engine::of_design(design);
    engine.step(Nanos::ZERO);
    engine
}

/// The reds of the next frame after an edit.
fn edited(engine: &mut Engine, change: impl FnOnce(&mut Design)) -> Vec<u8> {
    let mut design = engine.design().clone();
    change(&mut design);
    engine.set_design(design);
    engine.step(Nanos(16_666_667));
    engine.pixels().iter().map(|pixel| pixel.r).collect()
}

fn layer(design: &mut Design) -> &mut Layer {
    &mut design.show.scenes[0].layers[0]
}

#[test]
fn a_layer_plays_on_after_a_bad_index_and_says_where() {
    let mut engine = playing("a = array(pixelCount)\nexport function render(index) { hsv(a[index + 1], 1, 1) }");
    assert_eq!(edited(&mut engine, |_| ()), [255, 255, 255, 255, 255, 0]);
    let player = engine.player();
    assert_eq!((player.check(), player.report(None).problems), (Ok(()), vec![None]));
    assert_eq!(player.code_report(Some(0), None).slip.unwrap().line, 2);
    assert_eq!(player.run_errors(), ["scene 1, layer 1, line 2: index 6 is out of range: the array's length is 6"]);
}

#[test]
fn random_numbers_follow_the_design_s_seed_and_the_layer_s_key_and_seed() {
    let mut engine = playing("a = array(6).mutate(() => random(1))\nexport function render(i) { rgb(a[i], 0, 0) }");
    assert!(engine.player().code_report(Some(0), None).is_random);
    let first = edited(&mut engine, |_| ());
    assert_ne!(edited(&mut engine, |design| layer(design).seed = 1), first);
    assert_eq!(edited(&mut engine, |design| layer(design).seed = 0), first);
    assert_ne!(edited(&mut engine, |design| design.seed += 1), first);
    assert_eq!(edited(&mut engine, |design| design.seed -= 1), first);
    assert_ne!(edited(&mut engine, |design| layer(design).key.0 += 1), first);
}

#[test]
fn a_changed_number_does_not_start_the_effect_again() {
    let counting = |step: &str| {
        format!("export function beforeRender() {{ n += {step} }}\nexport function render() {{ rgb(n / 255, 0, 0) }}")
    };
    let mut engine = playing(&counting("1"));
    (0..8).for_each(|_| _ = edited(&mut engine, |_| ()));
    assert_eq!(edited(&mut engine, |design| layer(design).source = code(&counting("20")))[0], 29);
    assert_eq!(edited(&mut engine, |design| layer(design).source = code(&counting("(20)")))[0], 20);
}

#[test]
fn an_led_is_counted_among_those_of_its_layer() {
    let mut engine = playing("export function render(index) {}");
    let values = |engine: &mut Engine, strip| {
        engine.player().code_report(Some(0), Some((StripKey(strip), 1))).inside.map(|inside| inside.lines[0].1.clone())
    };
    assert_eq!(values(&mut engine, 3).unwrap(), "index = 5");
    edited(&mut engine, |design| layer(design).target = Some(Target::Strip(StripKey(3))));
    assert_eq!([3, 2].map(|strip| values(&mut engine, strip)), [Some("index = 1".into()), None]);
}

#[test]
fn warnings_name_their_scene_layer_and_line() {
    let show = Show::of_layers([Layer::default(), Layer::new(code("\nexport function render() { hsv(0.3, 1) }"))]);
    assert!(matches!(&warnings(&show)[..], [only] if only.starts_with("scene 1, layer 2, line 2: `value` is missing")));
}

#[test]
fn a_chosen_palette_keeps_its_last_colour_on_a_controller_too() {
    let mut chosen = Layer::new(code("export function render() { paint(0.9) }"));
    chosen.palette = vec![Stop { at: 0.5, srgb: [255, 0, 0] }];
    assert_eq!(edited(&mut playing(&with_settings(&chosen).unwrap()), |_| ())[0], 255);
}
