//! Looking inside an effect, and changing its numbers as it runs.

use glowbench_effects::{Effect, PixelMap, Value, gallery};

use crate::{numbers, start};

fn lines(effect: &mut Effect, led: usize) -> Vec<String> {
    let inside = effect.look_inside(led).unwrap();
    inside
        .lines
        .iter()
        .map(|(line, text)| format!("{line}: {text}"))
        .chain((!inside.is_exact).then(|| "?".into()))
        .collect()
}

#[test]
fn each_line_that_ran_for_an_led_has_its_values() {
    let source = "var weights = [1, 2, 3], t\r
        export function beforeRender(delta) { t += delta / 1000 }
        half = v => v / 2
        export function render(index) {
          var x = index / pixelCount, sum = 0, list = weights
          for (var i = 0; i < 3; i++)
            sum += list[i]
          if (x > 0.5)
            sum = 0
          return hsv(t, half(x), sum / 8)
        }";
    let mut effect = start(source, &PixelMap::strip(16)).unwrap();
    [0.0, 250.0].into_iter().for_each(|now| _ = effect.render(now).unwrap());
    assert_eq!(
        lines(&mut effect, 4),
        [
            "3: v = 0.25 · returns 0.125",
            "4: index = 4",
            "5: x = 0.25 · sum = 0 · list = array of 3",
            "6: i = 3 · last of 3",
            "7: sum = 6 · last of 3",
            "8: false",
            "10: hsv(0.25, 0.125, 0.75)",
        ]
    );
    assert!(lines(&mut effect, 12).contains(&"9: sum = 0".into()));
    assert_eq!(effect.look_inside(16), None);
}

#[test]
fn an_effect_that_changes_as_it_draws_is_exact_from_the_next_frame_on() {
    let mut effect = start("export function render(index) { rgb(n += 1 / 64, 0, 0) }", &PixelMap::strip(4)).unwrap();
    effect.render(0.0).unwrap();
    assert_eq!(lines(&mut effect, 1).last().unwrap(), "?");
    effect.render(1.0).unwrap();
    assert_eq!(lines(&mut effect, 3), ["1: index = 3 · rgb(0.125, 0, 0) · n = 0.125"]);
}

#[test]
fn looking_changes_no_frame_of_the_gallery_and_explains_each() {
    for entry in gallery::ALL {
        let [mut watched, mut alone] = [(); 2].map(|()| start(entry.source, &PixelMap::strip(20)).unwrap());
        for (frame, now) in [0.0, 300.0, 900.0].into_iter().enumerate() {
            assert_eq!(watched.render(now), alone.render(now), "{}", entry.id);
            let inside = watched.look_inside(11).unwrap();
            assert!(!inside.lines.is_empty() && (inside.is_exact || frame == 0), "{}", entry.id);
        }
    }
}

#[test]
fn a_changed_number_takes_effect_and_the_rest_carries_on() {
    let version = |speed: f64, length: u32| {
        let source = format!(
            "export var t = 0, speed = {speed}, a = array({length}); a[1] = speed * 2
            export function beforeRender(delta) {{ t += delta * speed; a[0]++ }}
            export function render() {{}}"
        );
        start(&source, &PixelMap::strip(1)).unwrap()
    };
    let mut old = version(1.0, 2);
    [0.0, 10.0].into_iter().for_each(|now| _ = old.render(now).unwrap());
    let mut new = version(-0.5, 2);
    assert!(new.carry_on_from(&old));
    new.render(14.0).unwrap();
    let values: Vec<_> = new.variables(2).map(|(_, value)| value).collect();
    assert_eq!(values, [Value::Number(8.0), Value::Number(-0.5), numbers(&[3.0, -1.0])]);
    assert!(!version(1.0, 3).carry_on_from(&old));
    assert!(!start("export function render() {}", &PixelMap::strip(1)).unwrap().carry_on_from(&old));
}
