//! What a Pixelblaze with firmware 3.67 gives, as the Luxel project recorded it (`GoogleBot42/luxel`, `tools/oracle`).

use glowbench_effects::{Effect, PixelMap, Program, Start, Value};

use crate::{after, assert_exact, numbers, start, value};

const STEP: f64 = 1.0 / 65_536.0;

fn playing(source: &str, pixels: usize, seed: u32) -> Effect {
    let mut start = Start::default();
    (start.keeps_going, start.seed) = (true, seed);
    Effect::start(&Program::compile(source).unwrap(), &PixelMap::strip(pixels), start).unwrap()
}

#[test]
fn literals_and_constants_are_cut_short_and_lose_their_lowest_bit() {
    assert_exact(&[
        (".999999 < 1", 1.0),
        ("floor(.1 * 10)", 0.0),
        ("0.7", 45_874.0 * STEP),
        ("0.00005", 2.0 * STEP),
        ("0.0000152587890625", 0.0),
        ("PI", 205_886.0 * STEP),
        ("E", 178_144.0 * STEP),
        ("SQRT2", 92_680.0 * STEP),
        ("PI3_4", 154_414.0 * STEP),
    ]);
}

#[test]
fn results_that_are_out_of_range_wrap_or_stop_at_the_end() {
    assert!((value("hypot(200, 200)") - 120.266).abs() < 0.001);
    assert_exact(&[("pow(-2, 0.5)", -32_768.0), ("pow(-2, 17)", -32_768.0), ("pow(2, 16)", 32_768.0 - STEP)]);
    let ends = after(
        "result = [0, 0]; for (i = 0; i < 4000; i++) { r = random(-5); result[r > 0] = r > 0 ? max(r, result[1]) : min(r, result[0]) }",
    );
    assert!(
        matches!(&ends, Value::Array(ends) if matches!(ends[..], [Value::Number(..-32_600.0), Value::Number(32_600.0..)])),
        "{ends:?}"
    );
}

#[test]
fn an_array_is_0_in_arithmetic_and_equal_only_to_itself() {
    assert_eq!(
        after("a = [1, 2, 3]; b = array(3); n = 5; n += b; result = [a + 1, n, a == a, a == b]"),
        numbers(&[1.0, 5.0, 1.0, 0.0])
    );
    assert_eq!(
        after("function f() { var a = [1]; return 2 - a }\na = [1]; a = 4; result = [f(), a + 1]"),
        numbers(&[2.0, 5.0])
    );
}

#[test]
fn a_negative_offset_shifts_what_is_replaced() {
    assert_eq!(after("result = array(4); arrayReplaceAt(result, -1, 7, 8)"), numbers(&[8.0, 0.0, 0.0, 0.0]));
    assert_eq!(after("result = array(4); arrayReplaceAt(result, 2, 7, 8)"), numbers(&[0.0, 0.0, 7.0, 8.0]));
    let effect = playing("export var b = array(4); arrayReplaceAt(b, 2, 7, 8, 9); export function render() {}", 1, 0);
    assert_eq!(effect.variables(4).next().unwrap().1, numbers(&[0.0; 4]));
}

#[test]
fn a_palette_holds_its_first_colour_and_ends_in_black() {
    let paint = |stops: &str, position: f64| {
        let source = format!("setPalette([{stops}]); export function render() {{ paint({position}) }}");
        start(&source, &PixelMap::strip(1)).unwrap().render(0.0).unwrap()[0]
    };
    let (red, green, blue) = ([255, 0, 0], [0, 255, 0], [0, 0, 255]);
    assert_eq!(
        [0.0, 1.0, 2.0, 3.0, -1.0, -2.0].map(|at| paint("0,0,0,1, 1,1,0,0", at)),
        [blue, red, red, red, blue, blue]
    );
    assert_eq!([0.1, 0.75, 0.7501, 0.76].map(|at| paint(".25,0,0,1, .75,0,1,0", at)), [blue, green, [0; 3], [0; 3]]);
    assert_eq!([0.2, 0.5, 0.51].map(|at| paint(".5,1,0,0", at)), [red, red, [0; 3]]);
}

#[test]
fn noise_is_the_recorded_noise() {
    // In 65,536ths: the value of `x`, and the result.
    let sweeps: [(&str, &[(i32, i32)]); 4] = [
        (
            "perlin(0.37, 0.3, 0.7, x)",
            &[
                (0, -2428),
                (64_874, -2428),
                (65_536, 1528),
                (263_461, 34_384),
                (329_327, -25_609),
                (1_185_576, -15_001),
                (1_310_720, 4352),
            ],
        ),
        (
            "setPerlinWrap(4, 4, 4), perlin(x, 0.3, 0.7, 5)",
            &[
                (0, -38_844),
                (29_565, -19_509),
                (82_782, 29_492),
                (128_608, -1250),
                (178_869, 30_701),
                (229_130, -23_190),
                (251_303, -40_614),
                (344_434, 29_497),
                (589_824, 22_146),
            ],
        ),
        (
            "perlinFbm(0.37, 0.3, 0.7, 2, 0.5, x)",
            &[(127_217, -2428), (131_072, -15_209), (196_608, -26_509), (262_144, -28_852), (524_288, -29_595)],
        ),
        (
            "perlinRidge(x, 0.3, 0.7, 2, 0.5, 1, 3)",
            &[
                (-131_072, 31_852),
                (-86_724, 42_417),
                (-21_681, 32_278),
                (0, 40_110),
                (81_797, 26_404),
                (143_884, 18_884),
                (216_811, 44_985),
                (262_144, 28_604),
            ],
        ),
    ];
    for (expression, samples) in sweeps {
        for (x, recorded) in samples {
            let ours = value(&format!("x = {} + ({} >> 8) + ({} >> 16), {expression}", x >> 16, x >> 8 & 255, x & 255));
            assert!((ours - f64::from(*recorded) * STEP).abs() < 0.0005, "{expression} at {x}: {}", ours / STEP);
        }
    }
}

#[test]
fn a_bad_index_abandons_only_its_pixel() {
    let source = "a = array(pixelCount)
        function next(i) { return a[i + 1] }
        export function render(index) {
          if (index == 1) { hsv(0, 1, 1); a[0]() }
          hsv(next(index) + 2 / 3, 1, 1)
        }";
    let mut effect = playing(source, 4, 0);
    for now in [0.0, 16.0] {
        assert_eq!(effect.render(now).unwrap(), [[0, 0, 255], [255, 0, 0], [0, 0, 255], [0, 0, 0]]);
    }
    let slip = effect.slip().unwrap();
    assert!(slip.line == 4 && slip.message.contains("not a function"), "{slip}");
}

#[test]
fn what_an_abandoned_call_did_first_stays_and_the_pixels_are_still_drawn() {
    let source = "export var early, late, a = array(3)
        a[3] = 1; late = 1
        export function sliderBad(v) { a.forEach(() => { early++; a[9]; late++ }) }
        export function beforeRender() { early++; a[5] = 1; late++ }
        export function render() { rgb(0, 1, 0) }";
    let mut effect = playing(source, 1, 0);
    effect.control("sliderBad", &[1.0]).unwrap();
    assert_eq!(effect.render(0.0).unwrap(), [[0, 255, 0]]);
    let values: Vec<_> = effect.variables(3).map(|(_, value)| value).collect();
    assert_eq!(values, [Value::Number(2.0), Value::Number(0.0), numbers(&[0.0; 3])]);
    assert_eq!(effect.slip().unwrap().line, 2);
}

#[test]
fn running_out_of_work_or_memory_still_stops_it() {
    for (code, cause) in [("while (1) {}", "too long"), ("array(30000)", "out of memory")] {
        let mut effect = playing(&format!("export function render() {{ {code} }}"), 1, 0);
        assert!(effect.render(0.0).is_err_and(|error| error.message.contains(cause)) && effect.render(1.0).is_err());
    }
}

#[test]
fn the_first_random_number_is_spread_evenly_over_seeds() {
    let mut tenths = [0; 10];
    for seed in 0..300 {
        let effect = playing("export var first = random(10); export function render() {}", 1, seed);
        let Some((_, Value::Number(first))) = effect.variables(1).next() else { panic!("no number") };
        tenths[first as usize] += 1;
    }
    assert!(tenths.iter().all(|count| (15..=45).contains(count)), "{tenths:?}");
}
