//! WLED, Pixelblaze, Open Pixel Control and FastLED.

use glowbench_project::import::layout::Up;
use glowbench_project::import::{self, Purpose};
use glowbench_protocol::parts::WS2812B;

use super::*;

#[test]
fn gaps_skip_missing_leds_and_keep_unused_ones() {
    let text = "[-1, 1, 1,\r\n 1, 0, 1]";
    let guessed = read(text);
    assert_at(&guessed.points(), &[[1, 0], [2, 0], [0, 1], [1, 1], [2, 1]]);
    assert_noted(&guessed, "3 columns, as its lines are that long");
    assert_noted(&guessed, "unused, which are on the wire and light here: 3");

    let chosen = choosing(text, |choices| (choices.columns, choices.serpentine) = (Some(2), Some(true)));
    assert_at(&chosen.points(), &[[1, 0], [1, 1], [0, 1], [0, 2], [1, 2]]);
    assert!(!chosen.notes.concat().contains("guess"));
    assert_eq!(read("[1,1,1,1,1,1,1,1,1,1,1,1]").choices.columns, Some(4));
}

#[test]
fn a_ledmap_asks_for_its_width_only_if_it_has_none() {
    let lines = read("{\"map\": [\n0, 1,\n3, 2\n]}");
    assert_at(&lines.points(), &[[0, 0], [1, 0], [1, 1], [0, 1]]);
    assert_eq!(lines.choices.columns, Some(2));
    let stated = read("{\"Width\": 4, \"MAP\": [\n0, 1,\n3, 2\n]}");
    assert_at(&stated.points(), &[[0, 0], [1, 0], [3, 0], [2, 0]]);
    assert_eq!((stated.choices, stated.notes.len()), (Choices::default(), 0));
}

#[test]
fn leds_that_a_ledmap_skips_or_repeats_are_named() {
    let reading = read(r#"{"width": 4, "map": [0, 4, 0, 6]}"#);
    assert_noted(&reading, "neighbour: 1–3 and 5.");
    assert_noted(&reading, "centre: 0.");
}

#[test]
fn only_a_solid_pixelblaze_map_leaves_up_open() {
    assert_eq!(read("[[0, 0], [1, 2]]").choices.up, None);
    assert_noted(&read("[[0, 0, 0], [1, 2, 3]]"), "which way is up");
    let turned = |up| choosing("[[0, 0, 0], [1, 2, 3]]", |choices| choices.up = Some(up)).points()[1];
    assert_at(&[Up::YDown, Up::YUp, Up::ZUp].map(turned), &[[1, 2, 3], [1, -2, 3], [1, -3, 2]]);
}

#[test]
fn a_map_function_is_told_from_a_pattern() {
    for (text, purpose) in [
        ("/* ring */ function (pixelCount) { return [] }", Purpose::Layout),
        ("(function(n) { return [] })", Purpose::Layout),
        ("function ring(pixelCount) { return [] }", Purpose::Layout),
        ("(pixelCount) => []", Purpose::Layout),
        ("function half(pixelCount) { return 1 }\nexport function render(i) {}", Purpose::Effect),
        ("speed = 2\nfunction render(i) {}", Purpose::Effect),
    ] {
        assert_eq!(import::purpose("a.js", text.as_bytes()), purpose, "{text}");
    }
}

#[test]
fn open_pixel_control_has_z_up_indices_lines_and_empty_entries() {
    let reading = read(
        r#"[{"point": [1, 2, 3], "tag": 1}, null, {"index": 3, "line": [[0, 0, 0], [2, 0, 4]]}, {"point": [5, 0, 0]}]"#,
    );
    assert_at(&reading.points(), &[[1, -3, 2], [1, -3, 2], [1, -3, 2], [1, -2, 0], [5, 0, 0]]);
    assert_noted(&reading, "neighbour: 1–2");

    let floor = read(r#"[{"point": [0, 0, 0]}, {"point": [1, 1, 0]}]"#);
    assert_at(&floor.points(), &[[0, 0], [1, -1]]);
    assert_noted(&floor, "from above");
}

#[test]
fn both_versions_of_a_screenmap_keep_the_order_of_their_strips() {
    let first = read(r#"{"map": {"top": {"x": [0, 1], "y": [0, 0], "diameter": 0.5}, "side": {"x": [2], "y": [3]}}}"#);
    let second = read(
        r#"{"version": 2, "segments": [{"id": "top", "pin": 1, "group": "Desk", "x": [0, 1], "y": [0, 0]},
            {"id": "glow", "type": "el_wire", "x": [0], "y": [0]}, {"id": "side", "pin": "D2", "x": [2], "y": [3]}]}"#,
    );
    for reading in [&first, &second] {
        assert_eq!(names(reading), ["top", "side"]);
        assert_at(&reading.points(), &[[0, 0], [1, 0], [2, 3]]);
    }
    assert_noted(&second, "not LEDs: glow");
    let outputs = second.outputs(&WS2812B, 10.0);
    assert_eq!((outputs.len(), outputs[0][0].group.as_str()), (2, "Desk"));
    assert_at(&outputs[1][0].positions(), &[[10, 15]]);
}

#[test]
fn a_file_with_no_unit_gets_sixty_leds_a_metre() {
    let reading = read("[[0, 0], [0.01, 0], [0.02, 0]]");
    assert!(!reading.has_unit);
    assert_at(
        &reading.outputs(&WS2812B, reading.mm_per_unit)[0][0].positions(),
        &[[-16.7, 0.0], [0.0, 0.0], [16.7, 0.0]],
    );
}

#[test]
fn a_refusal_names_the_kind_of_file() {
    assert_refused("[[0, 0],\n[1,", &["cut short at line 2", "Pixelblaze map"]);
    assert_refused("{\"map\": [0, 1 2]}", &["line 1", "WLED ledmap"]);
    assert_refused("[1, 0, 0.5, 1]", &["entry 3", "WLED gaps"]);
    assert_refused(r#"[{"point": [0, "far", 0]}]"#, &["entry 1", "Open Pixel Control"]);
    assert_refused(r#"{"segments": [{"id": "a", "x": [1, 2], "y": [1]}]}"#, &["strip \"a\"", "screenmap"]);
    assert_refused(r#"{"colour": 1}"#, &["export a CSV"]);
    assert_refused("<html></html>", &["xlights_rgbeffects.xml"]);
}

#[test]
fn the_limits_are_stated() {
    assert_refused(&format!("[{}]", "[0,0],".repeat(100_001)), &["100,000 LEDs"]);
    assert_refused(&format!("[{}]", "-1,".repeat(2_000_001)), &["2,000,000 values"]);
    assert_refused(r#"[{"index": 1e18, "point": [0, 0, 0]}]"#, &["100,000 LEDs"]);
    assert_refused(&format!("{{\"segments\": [{}]}}", r#"{"x": [0], "y": [0]},"#.repeat(1_001)), &["1,000 strips"]);
}
