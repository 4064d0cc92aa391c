//! Every format that was ever released opens whole. The fixtures are frozen: a new format adds files, and never edits them.

use glowbench_project::examples::EXAMPLES;
use glowbench_project::{Asset, AssetKey, Backdrop, Bundle, Design, OutputKey, Rewriter, WhiteMode};
use glowbench_protocol::Spacing;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

const FORMAT_1: &str = include_str!("fixtures/format-1.json");
const FORMAT_2: &str = include_str!("fixtures/format-2.json");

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

fn value(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn open(text: &str) -> Bundle {
    Bundle::from_json(text.as_bytes()).unwrap()
}

fn error(file: &Value) -> String {
    Bundle::from_json(file.to_string().as_bytes()).unwrap_err().to_string()
}

#[test]
fn a_rewritten_file_is_the_one_that_would_be_written_afresh() {
    let mut rewriter = Rewriter::default();
    let changes: [fn(&mut Design); 6] = [
        |_| {},
        |design| design.name = r#"A "outputs":[ trap"#.into(),
        |design| design.outputs[0].strips[0].place.at[0] += 1.0,
        |design| _ = design.duplicate_output(design.outputs[0].key),
        |design| design.outputs.reverse(),
        |design| design.outputs.clear(),
    ];
    for mut design in EXAMPLES.iter().map(|example| example.design()).chain([open(FORMAT_2).design]) {
        for change in changes {
            change(&mut design);
            assert_eq!(rewriter.write(&design), design.to_json());
        }
    }
}

#[test]
fn a_project_of_format_1_opens_whole_and_is_saved_in_format_2() {
    let (saved, mut old) = (value(&open(FORMAT_1).to_json()), value(FORMAT_1));
    let url = old["stage"]["photo"].as_object_mut().unwrap().remove("url").unwrap();
    old["format"] = 2.into();
    assert!(holds(&saved, &old), "{saved}");

    let asset = &saved["stage"]["photo"]["asset"];
    let [media_type, content] = [&asset["media_type"], &saved["assets"][asset["key"].as_str().unwrap()]];
    assert_eq!(url, format!("data:{};base64,{}", media_type.as_str().unwrap(), content.as_str().unwrap()));
}

#[test]
fn a_project_of_format_1_gets_no_correction_and_a_new_one_does() {
    let old = open(r#"{"format": 1, "outputs": [{"strips": [{"key": 7, "part": "sk6812rgbw", "leds": 1}]}]}"#).design;
    let new = open(r#"{"format": 2, "outputs": [{"strips": [{"key": 7, "part": "sk6812rgbw", "leds": 1}]}]}"#).design;
    let correction = |design: &Design| (design.match_screen, design.options(design.outputs[0].strips[0].key).white);
    assert_eq!([correction(&old), correction(&new)], [(false, WhiteMode::None), (true, WhiteMode::Accurate)]);
}

#[test]
fn a_project_of_format_2_opens_whole() {
    let saved = open(FORMAT_2).to_json();
    assert!(holds(&value(&saved), &value(FORMAT_2)), "{saved}");
}

#[test]
fn a_link_of_any_format_opens_as_the_same_project_without_its_assets() {
    let links =
        [(FORMAT_1, include_str!("fixtures/format-1.link")), (FORMAT_2, include_str!("fixtures/format-2.link"))];
    for (file, link) in links {
        assert_eq!(Design::from_fragment(link.trim()).unwrap().unwrap(), open(file).design.without_assets());
    }
}

#[test]
#[allow(deprecated, reason = "this is what a program written against the first release does")]
fn the_first_release_s_type_keeps_format_1_whole_and_reads_format_2() {
    use glowbench_project::{Project, share};
    let mut project = Project::from_json(FORMAT_1.as_bytes()).unwrap();
    assert!(holds(&value(&project.to_json()), &value(FORMAT_1)));
    project.stage.photo = None;
    assert_eq!(share::from_fragment(include_str!("fixtures/format-1.link").trim()).unwrap().unwrap(), project);
    assert_eq!(Project::from_json(open(FORMAT_1).to_json().as_bytes()).unwrap(), project);
}

#[test]
fn every_example_survives_saving_and_is_known_as_one() {
    for design in EXAMPLES.iter().map(|example| example.design()) {
        assert!(open(&design.to_json()).design.is_example(), "{}", design.name);
    }
}

#[test]
fn keys_that_a_file_leaves_out_are_handed_out_and_those_it_repeats_are_refused() {
    let scenes = json!([{"layers": [{}, {"key": 4_294_967_295_u32}]}, {"key": 1, "layers": [{"key": 1}, {}]}]);
    let design =
        open(&json!({"format": 2, "outputs": [{}, {"key": 9}], "show": {"scenes": scenes}}).to_string()).design;
    assert_eq!(design.outputs.iter().map(|output| output.key).collect::<Vec<_>>(), [OutputKey(10), OutputKey(9)]);
    assert_eq!(design.show.scenes.iter().map(|scene| scene.key.0).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(design.show.layers().map(|layer| layer.key.0).collect::<Vec<_>>(), [2, u32::MAX, 1, 3]);

    assert_eq!(
        error(&json!({"format": 2, "outputs": [{"key": 1}, {"key": 1}]})),
        "output 2: another output has the same key"
    );
    let scenes = json!([{"layers": [{"key": 5}]}, {"layers": [{"key": 5}]}]);
    let twice = error(&json!({"format": 2, "outputs": [], "show": {"scenes": scenes}}));
    assert_eq!(twice, "scene 2: layer 1: another layer has the same key");
}

#[test]
fn an_asset_s_key_is_the_sha_256_of_its_content() {
    // FIPS 180-2, appendix B.1.
    let expected = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_eq!(AssetKey::of(b"abc").to_string(), expected);
    assert_eq!(expected.to_uppercase().parse(), Ok(AssetKey::of(b"abc")));
}

#[test]
fn a_damaged_asset_is_refused_by_name_and_a_missing_one_is_only_missing() {
    let mut file = value(FORMAT_2);
    let music = file["music"]["key"].as_str().unwrap().to_owned();
    for damage in ["AAAA", "not Base64"] {
        file["assets"][&music] = damage.into();
        assert!(error(&file).starts_with("its music is damaged"));
    }
    file["assets"].as_object_mut().unwrap().remove(&music);
    let bundle = open(&file.to_string());
    assert_eq!((bundle.design.assets().count(), bundle.contents.len()), (2, 1));
}

#[test]
fn an_editor_may_escape_the_slashes_of_an_asset() {
    assert!(FORMAT_2[FORMAT_2.find("\"assets\"").unwrap()..].contains('/'));
    assert_eq!(open(&FORMAT_2.replace('/', "\\/")), open(FORMAT_2));
}

#[test]
fn the_short_form_has_a_spacing() {
    let rig = |spacing| json!({"spacing": spacing, "strips": [{"part": "gen2-fan", "leds": 12}]});
    assert_eq!(open(&rig("tight").to_string()).design.outputs[0].spacing, Spacing::Tight);
    let error = error(&rig("loose"));
    assert!(error.contains("`paused` or `tight`") && error.contains("line 1"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_file_carries_the_assets_that_its_design_uses(photo: Option<Vec<u8>>, music: Option<Vec<u8>>, name in "\\PC{0,200}") {
        let mut bundle = Bundle::from(Design::default());
        let mut asset = |content: Vec<u8>| {
            let asset = Asset::new(&name, "any/thing", &content);
            bundle.contents.insert(asset.key, content);
            asset
        };
        (bundle.design.stage.photo, bundle.design.music) = (photo.map(&mut asset).map(|it| Backdrop::new(it, 900.0)), music.map(asset));
        let mut with_more = bundle.clone();
        with_more.contents.insert(AssetKey::of(b"unused"), b"unused".into());
        prop_assert_eq!(open(&with_more.to_json()), bundle);
    }

    #[test]
    fn a_damaged_file_is_refused_or_within_its_limits(at: prop::sample::Index, patch in "[-0-9e.\"{}\\[\\],a-z]{0,6}") {
        let mut json = FORMAT_2.as_bytes().to_vec();
        let at = at.index(json.len());
        json.splice(at..=at, patch.bytes());
        if let Ok(bundle) = Bundle::from_json(&json) {
            prop_assert_eq!(bundle.design.check(), Ok(()));
            prop_assert!(bundle.contents.iter().all(|(key, content)| AssetKey::of(content) == *key));
        }
    }
}
