//! `glowbench export --format c`, run as a user runs it. These tests need `gcc`.

use std::process::{Command, Output};

use glowbench_project::palette::Stop;
use glowbench_project::scenes::{Layer, Show, Source};
use glowbench_project::show::Target;
use glowbench_project::{Bundle, Design, Layout, Strip};
use glowbench_protocol::parts::WS2812B;
use serde_json::Value;
use tempfile::TempDir;

/// A firmware that knows only the two functions, and prints four frames at 20 a second.
const FIRMWARE: &str = r#"#include <stdint.h>
#include <stdio.h>
void glowbench_init(void);
void glowbench_frame(uint32_t delta_us, uint8_t *rgb);
int main(void) {
    uint8_t rgb[3 * LEDS];
    glowbench_init();
    for (int frame = 0; frame < 4; frame++) {
        glowbench_frame(frame ? 50000 : 0, rgb);
        for (int i = 0; i < 3 * LEDS; i++) printf("%02x", rgb[i]);
        puts("");
    }
}"#;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn glowbench(folder: &TempDir, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_glowbench")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The frames of `out.c`.
fn played(folder: &TempDir, leds: usize) -> Vec<String> {
    std::fs::write(folder.path().join("main.c"), FIRMWARE).unwrap();
    let build = ["-std=c99", &format!("-DLEDS={leds}"), "main.c", "out.c", "-lm", "-o", "firmware"];
    printed(Command::new("gcc").current_dir(folder).args(build).output().unwrap());
    printed(Command::new(folder.path().join("firmware")).output().unwrap()).lines().map(String::from).collect()
}

/// The same of `render`, from this LED on.
fn rendered(folder: &TempDir, arguments: &str, first: usize) -> Vec<String> {
    let text = printed(glowbench(folder, &format!("render {arguments} --frames 4 --fps 20 --json")));
    let frames: Vec<Vec<String>> =
        serde_json::from_value(serde_json::from_str::<Value>(&text).unwrap()["frames"].take()).unwrap();
    assert_ne!(frames[0], frames[3]);
    frames.iter().map(|leds| leds[first..].concat()).collect()
}

/// Aurora on a strip of 3, and an effect with a control and a palette on the ring of 8 after it.
fn project() -> String {
    let mut design = Design::default();
    design.add_strip(None, Strip::new("Line", &WS2812B, 3).shaped(Layout::Line, [-90.0, 0.0, 0.0], 10.0));
    design.add_strip(None, Strip::new("Ring", &WS2812B, 8).shaped(Layout::Ring, [50.0, 0.0, 0.0], 10.0));
    let [line, ring] = [0, 1].map(|index| Target::Strip(design.strips().nth(index).unwrap().key));
    let text = "var level = 0.1\nexport function sliderLevel(v) { level = v }
        export function render2D(i, x, y) { paint(x * 0.6 + y * 0.3 + time(0.01), level) }";
    let mut own = Layer::new(Source::Code { name: "Swirl".into(), text: text.into() }).on(ring);
    own.controls.insert("sliderLevel".into(), vec![0.7]);
    own.palette = vec![Stop { at: 0.0, srgb: [255, 40, 0] }, Stop { at: 1.0, srgb: [0, 90, 255] }];
    design.show = Show::of_layers([Layer::default().on(line), own]);
    (design.supply.amps, design.tuning.brightness) = (Some(2.0), 0.4);
    Bundle::from(design).to_json()
}

#[test]
fn an_effect_with_a_map_and_a_control_gives_the_bytes_of_render() {
    let folder = folder(&[("map.json", "[[0,0],[4,0],[4,1],[1,2],[2,2]]")]);
    let effect = "aurora --map map.json --contain --set sliderSpeed=1";
    assert!(printed(glowbench(&folder, &format!("export {effect} --format c --out out.c"))).contains("bytes of RAM"));
    assert_eq!(played(&folder, 5), rendered(&folder, effect, 0));
}

#[test]
fn a_layer_gives_the_bytes_that_the_show_has_on_its_leds() {
    let folder = folder(&[("show.json", &project())]);
    printed(glowbench(
        &folder,
        "export show.json --layer 2 --format c --out out.c --sketch out.ino --library neopixel",
    ));
    assert_eq!(played(&folder, 8), rendered(&folder, "show.json", 3));
    let sketch = std::fs::read_to_string(folder.path().join("out.ino")).unwrap();
    for expected in ["// Swirl,", "NEO_GRB ", "BRIGHTNESS 102 ", "MAX_MILLIAMPS 2000 ", "LED_COUNT 8 "] {
        assert!(sketch.contains(expected), "{expected}");
    }
}

#[test]
fn what_cannot_be_exported_is_refused_with_its_cause_and_writes_nothing() {
    let folder = folder(&[("show.json", &project()), ("bad.js", "export function render(i) {}\narray(-1)")]);
    for (arguments, cause) in [
        ("bad.js --format c", "bad.js: line 2, column 1: an array cannot have -1 elements"),
        ("aurora --format c --set sliderNone=1", "no such control"),
        ("aurora --format c --layer 1", "--layer is for a project"),
        ("aurora --format c --sketch out.c", "the same file"),
        ("show.json --format c", "--layer: 1 for Aurora, 2 for Swirl"),
        ("show.json --format c --layer 0", "--layer: 1 for"),
        ("show.json --format c --layer 1 --pixels 4", "takes no --pixels"),
        ("show.json --format c --layer 1 --sketch show.json", "would be overwritten"),
        ("show.json --format json --pixels 4", "only for --format c"),
    ] {
        let output = glowbench(&folder, &format!("export {arguments} --out out.c"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(cause), "{arguments}: {message}");
        assert!(!folder.path().join("out.c").exists());
    }
}
