//! `glowbench map`, and the other subcommands that take or give a layout, run as a user runs them.

use std::process::{Command, Output};

use serde_json::{Value, json};

/// Runs each command line in one folder, and gives the output of the last.
fn run(files: &[(&str, &str)], lines: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run =
        |line: &&str| Command::new(env!("CARGO_BIN_EXE_glowbench")).current_dir(&folder).args(line.split(' ')).output();
    lines.iter().map(run).collect::<Result<Vec<_>, _>>().unwrap().pop().unwrap()
}

#[track_caller]
fn parsed(output: Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn function(source: &str, flags: &str) -> Output {
    run(&[("a.js", source)], &[&format!("map a.js --json{flags}")])
}

#[track_caller]
fn assert_stopped(source: &str, words: &str) {
    let output = function(source, "");
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(error.starts_with("error: a.js: ") && error.contains(words) && error.contains("Pixelblaze"), "{error}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}

#[test]
fn it_prints_strips_and_notes() {
    let files = [("2d-gaps.json", "[1, -1, 1, 1]")];
    let report = parsed(run(&files, &["map 2d-gaps.json --columns 2 --serpentine --up z-up --json"]));
    assert_eq!(
        report["strips"],
        json!([{"name": "2d-gaps", "points": [[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]]}])
    );
    assert_eq!(report["notes"], json!(["--up was not used, as the file settles that itself."]));
    let text = String::from_utf8(run(&files, &["map 2d-gaps.json"]).stdout).unwrap();
    assert!(text.starts_with("Kind: WLED gaps\nStrips: 1\nLEDs: 3\n") && text.contains("Note: "), "{text}");
}

#[test]
fn a_function_gets_the_number_of_leds_or_a_guess_that_is_noted() {
    let source = "// A row\nfunction (pixelCount) { map = []; for (i = 0; i < pixelCount; i++) map.push(at(i)); console.log(map); return map };
        function at(i) { return [i, .5] }";
    let given = parsed(function(source, " --pixels 2"));
    assert_eq!(
        (&given["strips"][0]["points"], &given["notes"]),
        (&json!([[0.0, 0.5, 0.0], [1.0, 0.5, 0.0]]), &json!([]))
    );
    assert!(parsed(function(source, ""))["notes"][0].as_str().unwrap().contains("The guess is 256"));
}

#[test]
fn a_list_may_be_javascript_and_chance_is_the_same_on_every_run() {
    let points = || parsed(function("[[2 * 3, Math.random()]];", ""))["strips"][0]["points"].clone();
    assert_eq!((&points()[0][0], points()), (&json!(6.0), points()));
}

#[test]
fn a_function_is_given_nothing_to_reach_out_with() {
    let names = "['std', 'os', 'require', 'process', 'fetch', 'print', 'scriptArgs']";
    let source = format!("function () {{ return [[{names}.filter(name => name in globalThis).length, 0]] }}");
    assert_eq!(parsed(function(&source, ""))["strips"][0]["points"], json!([[0.0, 0.0, 0.0]]));
}

#[test]
fn a_function_that_fails_is_refused_with_its_line() {
    assert_stopped("function () {\n  return [[cos(1), 0]]\n}", "line 2: cos is not defined");
    assert_stopped("function () {\n\n  return [[0, 0]\n}", "line 4");
    assert_stopped("function () { return 3 }", "does not return a list");
    assert_stopped("function () { return [[0, 0], [0, 0 / 0]] }", "point 2");
    assert_stopped("function (pixelCount) { throw 'not ' + pixelCount }", "--pixels");
}

#[test]
fn a_function_has_limits_of_time_and_memory() {
    assert_stopped("function () { for (;;) try { for (;;); } catch {} }", "stopped after 5 seconds");
    assert_stopped("function () { for (all = []; ; ) all.push(new Float64Array(1e6)) }", "128 MB");
    assert_stopped("function () { const again = () => 1 + again(); again() }", "without end");
    assert_stopped("function () { return Array(1e9) }", "100,000");
}

#[test]
fn a_fixture_s_parts_are_found_beside_it() {
    let files = [("wall.lxf", "{components: [{type: lamp, x: 2}]}"), ("lamp.lxf", "{points: [{y: 1}]}")];
    assert_eq!(parsed(run(&files, &["map wall.lxf --json"]))["strips"][0]["points"], json!([[2.0, -1.0, 0.0]]));
}

#[test]
fn an_effect_is_drawn_on_a_function() {
    let files = [
        ("a.js", "export function render2D(i, x, y) { rgb(x, y, 0) }"),
        ("map.js", "n => Array.from({length: n}, (_, i) => [i, -i])"),
    ];
    let frames = parsed(run(&files, &["render a.js --map map.js --pixels 2 --frames 1 --json"]));
    assert_eq!(frames["frames"], json!([["00ff00", "ff0000"]]));
}

#[test]
fn an_exported_rig_opens_again() {
    let files = [("rig.json", r#"{"strips": [{"part": "ws2812b", "leds": 5}]}"#)];
    for format in ["ledmap", "pixelblaze", "xmodel", "csv"] {
        let report = parsed(run(&files, &[&format!("export rig.json --format {format} --out out"), "map out --json"]));
        let xs: Vec<_> =
            report["strips"][0]["points"].as_array().unwrap().iter().map(|point| point[0].as_f64()).collect();
        assert!(xs.len() == 5 && xs.is_sorted_by(|a, b| a < b), "{format}: {xs:?}");
    }
}
