//! What users stored with an earlier release. These fixtures are frozen: a new format adds files, and never edits them.

use glowbench_project::{Design, Project, share};
use glowbench_protocol::Spacing;
use serde_json::Value;

const FORMAT_1: &str = include_str!("fixtures/format-1.json");

/// Every value in `old` is in `new`, which may have more.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn a_project_of_format_1_opens_whole() {
    let saved = Project::from_json(FORMAT_1.as_bytes()).unwrap().to_json();
    assert!(holds(&serde_json::from_str(&saved).unwrap(), &serde_json::from_str(FORMAT_1).unwrap()), "{saved}");
}

#[test]
fn a_link_of_format_1_opens_as_the_same_project_without_its_photo() {
    let mut expected = Project::from_json(FORMAT_1.as_bytes()).unwrap();
    expected.stage.photo = None;
    assert_eq!(share::from_fragment(include_str!("fixtures/format-1.link").trim()).unwrap().unwrap(), expected);
}

#[test]
fn a_design_with_no_additions_is_saved_as_format_1_was() {
    let bytes = FORMAT_1.as_bytes();
    assert_eq!(Design::from_json(bytes).unwrap().to_json(), Project::from_json(bytes).unwrap().to_json());
}

#[test]
fn an_outputs_spacing_stays_with_it_through_edits_files_and_links() {
    let mut design = Design::default();
    (0..3).for_each(|_| _ = design.add_output());
    design.set_spacing(1, Spacing::Tight);
    let tight = |design: &Design| {
        let outputs = design.outputs.iter().enumerate();
        outputs
            .filter(|(index, _)| design.spacing(*index) == Spacing::Tight)
            .map(|(_, o)| o.name.clone())
            .collect::<Vec<_>>()
    };
    design.swap_outputs(1, 2);
    design.duplicate_output(2);
    design.remove_output(0);
    assert_eq!(tight(&design), ["Output 2", "Output 4"]);
    design.remove_output(2);
    design.add_output();
    assert_eq!(tight(&design), ["Output 2"]);

    assert_eq!(Design::from_json(design.to_json().as_bytes()).unwrap(), design);
    assert_eq!(Design::from_fragment(&design.to_fragment().unwrap()).unwrap().unwrap(), design);
    assert_eq!(Project::from_json(design.to_json().as_bytes()).unwrap(), *design);

    let rig = |spacing| format!(r#"{{"spacing": "{spacing}", "strips": [{{"part": "gen2-fan", "leds": 12}}]}}"#);
    assert_eq!(tight(&Design::from_json(rig("tight").as_bytes()).unwrap()), ["Output 1"]);
    let error = Design::from_json(rig("loose").as_bytes()).unwrap_err().to_string();
    assert!(error.contains("`paused` or `tight`") && error.contains("line 1"), "{error}");
}
