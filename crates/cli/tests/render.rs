//! `glowbench render`, run as a user runs it.

use std::process::{Command, Output};

use serde_json::{Value, json};

fn render(files: &[(&str, &str)], arguments: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_glowbench"));
    command.current_dir(&folder).arg("render").args(arguments.split(' ')).output().unwrap()
}

fn parsed(output: Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn a_project_that_is_exported_in_the_newest_format_plays_as_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let old = include_str!("../../project/tests/fixtures/format-1.json");
    std::fs::write(folder.path().join("old.json"), old).unwrap();
    let export = |out| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glowbench"));
        command.current_dir(&folder).args(["export", "old.json", "--format", "json", "--out", out]).status().unwrap()
    };
    assert!(export("new.json").success() && !export("old.json").success());
    let new = std::fs::read_to_string(folder.path().join("new.json")).unwrap();
    let file: Value = serde_json::from_str(&new).unwrap();
    assert_eq!((&file["format"], file["assets"].as_object().unwrap().len()), (&json!(2), 1));
    let [old, new] = [old, &new].map(|text| parsed(render(&[("a.json", text)], "a.json --wire --frames 3 --json")));
    assert_eq!(old, new);
}

#[test]
fn frames_start_at_time_zero_and_variables_follow_the_last() {
    let source = "export var t, pair = [1, 0.5], level
        export function sliderLevel(v) { level = v }
        export function beforeRender(delta) { t += delta }
        export function render(index) { rgb(t / 255, index, level) }";
    let output = render(&[("a.js", source)], "a.js --pixels 2 --frames 2 --fps 10 --set sliderLevel=1 --json");
    let expected = json!({
        "frames": [["0000ff", "00ffff"], ["6400ff", "64ffff"]],
        "vars": {"t": 100.0, "pair": [1.0, 0.5], "level": 1.0},
    });
    assert_eq!(parsed(output), expected);
}

#[test]
fn an_epe_file_is_drawn_on_a_map() {
    let epe = "\u{feff}{\"sources\": {\"main\": \"export function render2D(i, x, y) { rgb(x, y, 0) }\"}}";
    let files = [("a.epe", epe), ("ledmap.json", r#"{"width": 2, "map": [1, -1, -1, 0]}"#)];
    assert_eq!(
        parsed(render(&files, "a.epe --map ledmap.json --frames 1 --json"))["frames"],
        json!([["ffff00", "000000"]])
    );
}

#[test]
fn chance_is_the_same_on_every_run() {
    let run = || parsed(render(&[], "fireworks --frames 20 --fps 5 --json"));
    assert_eq!(run(), run());
}

#[test]
fn a_stopped_effect_prints_only_its_file_line_and_cause() {
    let output = render(&[("loop.js", "export function render() {\n  for (;;) {}\n}")], "loop.js --json");
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(error.starts_with("error: loop.js: line 2, column 3: this takes too long"), "{error}");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
}

#[test]
fn a_name_that_is_no_file_and_no_effect_gets_the_gallery() {
    let error = String::from_utf8(render(&[], "rainbow").stderr).unwrap();
    assert!(error.contains("no such file or gallery effect") && error.contains("rainbow-silk"), "{error}");
}

fn project(layer: Value, rest: Value) -> String {
    let strips = json!([{"key": 1, "part": "ws2812b", "leds": 2}, {"key": 2, "part": "sk6812rgbw", "leds": 1}]);
    let mut project = json!({"format": 1, "outputs": [{"strips": strips}], "show": {"scenes": [{"layers": [layer]}]}});
    project.as_object_mut().unwrap().extend(rest.as_object().unwrap().clone());
    project.to_string()
}

#[test]
fn a_project_is_printed_as_it_is_mixed_or_as_it_goes_on_the_wire() {
    let file = project(json!({"source": {"pattern": {"solid": "ff804020"}}}), json!({"tuning": {"brightness": 0.5}}));
    let frames =
        |flags| parsed(render(&[("a.json", &file)], &format!("a.json --frames 1 --json{flags}")))["frames"].clone();
    assert_eq!(frames(""), json!([["ff8040", "ff8040", "ff804020"]]));
    assert_eq!(frames(" --wire"), json!([["804020", "804020", "80402010"]]));
}

#[test]
fn frames_from_a_later_start_equal_those_of_a_run_from_zero() {
    let file = project(json!({"source": {"gallery": "hearth"}}), json!({"tuning": {"dither": true, "gamma": 2.2}}));
    for what in ["a.json", "a.json --wire", "hearth"] {
        let frames =
            |flags| parsed(render(&[("a.json", &file)], &format!("{what} --fps 30 --json {flags}")))["frames"].clone();
        let (whole, later) = (frames("--frames 36"), frames("--frames 3 --start 1.1"));
        assert_eq!(later.as_array().unwrap()[..], whole.as_array().unwrap()[33..], "{what}");
        assert_ne!(later[0], whole[0]);
    }
}

#[test]
fn a_projects_errors_name_the_layer_and_flags_that_do_not_apply_are_refused() {
    let code = json!({"source": {"code": {"name": "A", "text": "export function render() {\n  for (;;) {}\n}"}}});
    let files = [("a.json", &*project(code, json!({}))), ("b.json", "{\"format\": 1, \"outputs\": [}")];
    for (arguments, complaint) in [
        ("a.json", "a.json: scene 1, layer 1, line 2: this takes too long"),
        ("a.json --pixels 3", "takes no --pixels"),
        ("a.json --start -1", "--start is -1"),
        ("b.json", "line 1 column"),
        ("aurora --wire", "--wire needs a project"),
    ] {
        let error = String::from_utf8(render(&files, arguments).stderr).unwrap();
        assert!(error.contains(complaint), "{arguments}: {error}");
    }
}

#[test]
fn an_error_ends_the_command_unless_it_is_to_keep_going() {
    let as_project = |text: &str| {
        let show = json!({"scenes": [{"layers": [{"source": {"code": {"name": "Mine", "text": text}}}]}]});
        json!({"format": 1, "outputs": [{"strips": [{"key": 1, "part": "ws2812b", "leds": 2}]}], "show": show})
            .to_string()
    };
    let slips = "a = array(pixelCount)\nexport function render(index) { hsv(a[index + 1], 1) + hsv(0, 1, 1) }";
    let stops = "export function beforeRender() {\nif (n++) while (1) {} }\nexport function render() { hsv(0, 1, 1) }";
    for (text, cause, frames) in [
        (slips, "index 2 is out of range", json!([["ff0000", "000000"], ["ff0000", "000000"]])),
        (stops, "endless loop", json!([["ff0000", "ff0000"], ["000000", "000000"]])),
    ] {
        let project = as_project(text);
        let files = [("a.js", text), ("a.json", &project)];
        for input in ["a.js --pixels 2", "a.json"] {
            let [ended, went_on] =
                ["", " --keep-going"].map(|flag| render(&files, &format!("{input} --frames 2 --json{flag}")));
            assert!(!ended.status.success() && ended.stdout.is_empty(), "{input}");
            for said in [&ended, &went_on].map(|output| String::from_utf8_lossy(&output.stderr)) {
                assert_eq!(
                    said.lines().filter(|line| line.contains("line 2") && line.contains(cause)).count(),
                    1,
                    "{said}"
                );
                assert_eq!(said.contains("`value` is missing"), text == slips, "{said}");
            }
            assert_eq!(parsed(went_on)["frames"], frames, "{input}");
        }
    }
}

#[test]
fn a_seed_chooses_the_random_numbers() {
    let files = [("a.js", "export var first = random(1)\nexport function render() {}")];
    let first = |flags: &str| parsed(render(&files, &format!("a.js --json{flags}")))["vars"]["first"].clone();
    assert!(first("") == first(" --seed 0") && first("") != first(" --seed 1"));
}
