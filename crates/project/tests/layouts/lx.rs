//! Fixtures of LX and Chromatik.

use glowbench_project::import::layout::is_companion;
use glowbench_project::import::{self, Purpose};

use super::*;

fn components(list: &str) -> String {
    format!("{{components: [{list}]}}")
}

#[test]
fn a_strip_runs_by_its_direction_its_end_or_its_angles() {
    for strip in
        ["direction: {y: 2}", "direction: {y: 7}, spacing: 2", "end: {x: 1, y: 4}", "roll: 90, spacing: 1, scale: 2"]
    {
        let reading = read(&components(&format!("{{type: 'strip', x: 1, numPoints: 3, {strip}}}")));
        assert_at(&reading.points(), &[[1, 0], [1, -2], [1, -4]]);
        assert!(!reading.solid, "{strip}");
    }
    assert_at(&read(&components("{type: strip, numPoints: 2, yaw: 90}")).points(), &[[0, 0, 0], [0, 0, -1]]);
}

#[test]
fn an_arc_starts_at_its_bottom() {
    let arc = |mode| {
        read(&components(&format!("{{type: arc, numPoints: 3, radius: 2, degrees: 180, mode: {mode}}}"))).points()
    };
    assert_at(&arc("origin"), &[[0, 0], [2, -2], [0, -4]]);
    assert_at(&arc("center"), &[[0, 2], [2, 0], [0, -2]]);
}

#[test]
fn expressions_follow_the_rules_of_lx() {
    for (expression, value) in [
        ("1 + 2 * $n", 7.0),
        ("${n}-1 - -1", 3.0),
        ("-2^2", 4.0),
        ("$on && $n > 2 ? 5 : 6", 5.0),
        ("!$on | $n % 2 == 0 ? 5 : 6", 6.0),
        ("max(sin(30), 1e-1) * (2 + 2)", 2.0),
    ] {
        let parameters = "parameters: {n: {type: int, default: 3}, on: {type: boolean, default: true}}";
        let text = format!("{{{parameters}, components: [{{type: point, x: \"{expression}\"}}]}}");
        assert_at(&read(&text).points(), &[[value, 0.0]]);
    }
}

#[test]
fn instances_name_another_file_with_parameters_and_transforms() {
    let row = "{parameters: {n: {type: int, default: 9}}, transforms: [{x: 10}], strips: [{numPoints: '$n'}]}";
    let text = components(
        "{type: 'parts/row', instances: 2, n: '$instances - $instance', y: '$instance', transforms: [{roll: 90}]},
         {type: point, enabled: false}, {type: gone}, {type: class, class: 'my.Fixture'}",
    );
    let reading = attempt("wall.lxf", &text, &[("parts/row.lxf", row)]).unwrap();
    assert_at(&reading.points(), &[[10, 0], [10, -1], [10, -1]]);
    assert_noted(&reading, "gone.lxf");
    assert_noted(&reading, "my.Fixture");
    assert!(is_companion("row.lxf", "wall.lxf", br#"{"type": "parts/row"}"#));
    assert!(!is_companion("row.lxf", "wall.lxf", br#"{"type": "arrow"}"#));
}

#[test]
fn a_fixture_with_outputs_is_no_project() {
    let text = r#"{"components": [{"type": "point"}], "outputs": [{"reverse": true}]}"#;
    assert_eq!(import::purpose("a.json", text.as_bytes()), Purpose::Layout);
    assert_noted(&read(text), "may reverse");
}

#[test]
fn a_fixture_cannot_reach_above_its_folder() {
    let beside = [("../secret.lxf", "{points: [{}]}")];
    assert!(
        attempt("a.lxf", &components("{type: '../secret'}"), &beside).unwrap_err().to_string().contains("other files")
    );
}

#[test]
fn a_fixture_that_never_ends_is_refused() {
    let own = components("{type: a}");
    assert!(attempt("a.lxf", &own, &[("a.lxf", &own)]).unwrap_err().to_string().contains("inside itself"));
    assert_refused(&components("{type: strip, numPoints: 0, instances: 1e12}"), &["repeat too often", "LX fixture"]);
    assert_refused(&components("{type: strip, numPoints: 1000, instances: 101}"), &["100,000"]);
    assert_refused(&components(&format!("{{type: point, x: '{}1'}}", "(".repeat(3_000))), &["has no value"]);
    assert_refused(&components("{type: point, x: '$width'}"), &["\"width\", which is no parameter"]);
}
