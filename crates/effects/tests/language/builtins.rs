use glowbench_effects::{Clock, PixelMap, Program, Sound, Value, help};

use crate::{after, assert_exact, numbers, start, value};

#[test]
fn the_reference_s_examples_hold_exactly() {
    assert_exact(&[
        ("abs(-2)", 2.0),
        ("ceil(5.1) * 10 + ceil(-5.9)", 55.0),
        ("floor(5.9) * 10 + floor(-5.1)", 44.0),
        ("frac(-0.25)", -0.25),
        ("trunc(-5.5)", -5.0),
        ("round(2.5) + round(-1.25)", 2.0),
        ("mod(-1, 3)", 2.0),
        ("mod(-3.5, 3)", 2.5),
        ("mod(1, -3)", -2.0),
        ("hypot(3, 4)", 5.0),
        ("hypot3(20, 30, 60)", 70.0),
        ("log2(256)", 8.0),
        ("pow(10, 2) + pow(10, 4) + pow(-2, 3) + pow(0, 0) + pow(2, -1)", 10093.5),
        ("sqrt(9)", 3.0),
        ("exp(0) + cos(0) + sin(0) + log(1)", 2.0),
        ("wave(0.25) + wave(-0.5)", 1.5),
        ("triangle(0.25) + triangle(-0.5)", 1.5),
        ("square(1.25, 0.5) + square(0.75, 0.5) * 2", 1.0),
        ("mix(2, 4, 0.25)", 2.5),
        ("smoothstep(1, 3, 2) + smoothstep(0, 0.001, 1000)", 1.5),
        ("bezierQuadratic(0.5, 0, 1, 0) + bezierCubic(0.5, 0, 1, 1, 0)", 1.25),
    ]);
}

#[test]
fn curves_follow_the_true_functions() {
    type Case = (&'static str, fn(f64) -> f64, f64, f64);
    let cases: [Case; 12] = [
        ("sin(v)", f64::sin, -1000.0, 1000.0),
        ("cos(v)", f64::cos, -8.0, 8.0),
        ("tan(v)", f64::tan, -1.5, 1.5),
        ("asin(v)", f64::asin, -1.0, 1.0),
        ("acos(v)", f64::acos, -1.0, 1.0),
        ("atan(v)", f64::atan, -20.0, 20.0),
        ("atan2(v, -2)", |v| v.atan2(-2.0), -5.0, 5.0),
        ("exp(v)", f64::exp, -14.0, 10.0),
        ("log(v)", f64::ln, 0.25, 30000.25),
        ("sqrt(v)", f64::sqrt, 0.0, 32000.0),
        ("pow(v, 2.5)", |v| v.powf(2.5), 0.0, 16.0),
        ("pow(0.5, v)", |v| 0.5_f64.powf(v), -8.0, 24.0),
    ];
    for (call, truth, low, high) in cases {
        let step = (high - low) / 128.0;
        let code = format!("result = array(129).mutate((v, i) => {{ v = {low} + i * {step}; return {call} }})");
        let Value::Array(results) = after(&code) else { panic!("{call} gave no array") };
        for (index, result) in results.into_iter().enumerate() {
            let expected = truth(low + index as f64 * step);
            let close = matches!(result, Value::Number(n) if (n - expected).abs() < 6e-5 * expected.abs().max(1.0));
            assert!(close, "{call} at step {index} is {result:?}, not {expected}");
        }
    }
}

#[test]
fn array_functions_and_methods_agree() {
    let code = "a = [3, 1, 2, 5, 4]; b = array(2); n = 0
        a.forEach((v, i, all) => n += i * all.length)
        arrayMapTo(a, b, v => v * 2)
        result = [n, b[1], a.reduce((best, v) => max(best, v), 0), arraySum(a), arrayLength(b)]";
    assert_eq!(after(code), numbers(&[50.0, 2.0, 5.0, 15.0, 2.0]));
    assert_eq!(after("result = [3, -30000, 2, 30000]; result.sort()"), numbers(&[-30000.0, 2.0, 3.0, 30000.0]));
    assert_eq!(after("result = [1, 3, 2]; arraySortBy(result, (p, q) => q - p)"), numbers(&[3.0, 2.0, 1.0]));
    let code = "a = result = [1, 2, 3, 4]; a.replace(a[1], a[0]); arrayReplaceAt(a, 2, 8, 9)";
    assert_eq!(after(code), numbers(&[2.0, 1.0, 8.0, 9.0]));
}

#[test]
fn noise_is_smooth_seeded_and_wraps() {
    let at = |x: f64| value(&format!("perlin({x}, 0.3, 0.7, 0)"));
    assert!((at(0.999) - at(1.001)).abs() < 0.01);
    assert_ne!(at(0.4), at(3.4));
    assert_eq!(at(0.25), at(256.25));
    assert_ne!(at(0.4), value("perlin(0.4, 0.3, 0.7, 1)"));
    assert_eq!(value("setPerlinWrap(3, 256, 256), perlin(-2.75, 0.3, 0.7, 0)"), at(0.25));
    assert_eq!(value("perlinFbm(0.25, 0.3, 0.7, 2, 0.5, 1)"), at(0.25));
    assert_eq!(value("perlinTurbulence(0.25, 0.3, 0.7, 2, 0.5, 1)"), at(0.25).abs());
    assert_eq!(value("perlinRidge(1, 1, 1, 2, 0.5, 1, 2)"), 0.75);
}

#[test]
fn chance_is_even_and_repeatable() {
    let Value::Array(bins) = after("result = array(4); for (i = 0; i < 4000; i++) result[random(4)]++") else {
        panic!("no array")
    };
    assert!(bins.iter().all(|bin| matches!(bin, Value::Number(900.0..1100.0))), "{bins:?}");
    assert_eq!(value("prngSeed(5), a = prng(100), prngSeed(5), (a == prng(100)) + (a != prng(100))"), 2.0);
    assert_eq!(value("prngSeed(5), prngSeed(6)"), 5.0);
}

#[test]
fn the_board_s_pins_clock_playlist_and_microphone_answer() {
    assert_eq!(
        value("pinMode(4, INPUT_PULLUP), digitalWrite(5, HIGH), digitalRead(4) + digitalRead(5) + digitalRead(6)"),
        2.0
    );
    let source = "export var seen = array(9), frequencyData, energyAverage = -1
        export function render(index) {
          seen.replace(clockYear(), clockMonth(), clockDay(), clockHour(), clockMinute(), clockSecond(),
            clockWeekday(), frequencyData[31], energyAverage)
          sequencerNext()
        }";
    let mut effect = start(source, &PixelMap::strip(1)).unwrap();
    effect.render(0.0).unwrap();
    assert_eq!(effect.variables(9).next().unwrap().1, numbers(&[2000.0, 1.0, 1.0, 0.0, 0.0, 0.0, 7.0, 0.0, -1.0]));
    effect.set_clock(Clock(1_709_212_455));
    effect.set_sound(&Sound { bands: [0.5; 32], energy: 0.25, ..Sound::default() });
    effect.set_playlist(1, 3);
    effect.render(1.0).unwrap();
    assert_eq!(effect.variables(9).next().unwrap().1, numbers(&[2024.0, 2.0, 29.0, 13.0, 14.0, 15.0, 5.0, 0.5, 0.25]));
    assert_eq!((effect.take_playlist_request(), effect.take_playlist_request()), (Some(2), None));
}

#[test]
fn every_function_with_help_can_be_called() {
    let functions: Vec<_> = help().into_iter().filter(|entry| entry.parameters.is_some()).collect();
    assert!(functions.len() > 80);
    let calls: String = functions.iter().map(|entry| format!("f = {0}; {0}()\n", entry.name)).collect();
    let program = Program::compile(&format!("export function render() {{ if (0) {{ {calls} }} }}")).unwrap();
    glowbench_effects::Effect::new(&program, &PixelMap::strip(1)).unwrap().render(0.0).unwrap();
}
