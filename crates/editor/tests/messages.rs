//! The editor, driven by the messages that the page sends.

use glowbench_editor::{
    Edit, Editor, LayerField, Message, Outline, OutputField, ProjectField, ProjectKey, Repetition, RigEdit, SceneField,
    Selection, ShowEdit, StripField, StripsEdit,
};
use glowbench_engine::show::name_of;
use glowbench_project::examples::EXAMPLES;
use glowbench_project::scenes::{Layer, LayerKey, SceneKey, Source};
use glowbench_project::show::{Blend, Target, TestPattern};
use glowbench_project::{Asset, Design, OutputKey, Strip, StripKey, WhiteMode, Wiring};
use glowbench_protocol::Spacing;
use glowbench_protocol::parts::{SK6812RGBW, WS2812B};
use kurbo::Axis;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn key(name: &str) -> ProjectKey {
    ProjectKey(name.into())
}

/// One output with four strips, each with a layer of its own. All are numbered from 1.
fn pc() -> Editor {
    Editor::new(key("pc"), EXAMPLES[1].design())
}

/// Each message goes through JSON on its way.
fn send(editor: &mut Editor, message: impl Into<Message>) -> Option<String> {
    let json = serde_json::to_string(&message.into()).unwrap();
    editor.handle(serde_json::from_str(&json).unwrap()).unwrap()
}

fn titles(editor: &Editor) -> Vec<&str> {
    editor.scene().layers.iter().map(|layer| name_of(&layer.source)).collect()
}

fn gallery(id: &str) -> Source {
    Source::Gallery(id.into())
}

#[test]
fn removing_a_strip_keeps_its_code_without_a_target_and_says_so() {
    let mut editor = pc();
    send(&mut editor, Edit::Layer(LayerKey(4), LayerField::Code("// an evening's work".into())));
    send(&mut editor, Message::Select(Selection::Strip(StripKey(4))));
    let remark = send(&mut editor, Message::RemoveSelection).unwrap();
    assert!(remark.contains("\"My Comets\" is kept"), "{remark}");
    assert_eq!(editor.selection(), Selection::Rig);

    // The next strip gets the same key, and must not inherit the layer.
    send(&mut editor, RigEdit::AddStrip(Some(OutputKey(1)), Strip::new("New", &WS2812B, 3).into()));
    assert_eq!(editor.selection(), Selection::Strip(StripKey(4)));
    assert_eq!(titles(&editor)[3..], ["My Comets", "Aurora"]);
    assert_eq!(editor.design().show.layer(LayerKey(4)).unwrap().target, None);

    let remark = send(&mut editor, RigEdit::RemoveOutput(OutputKey(1))).unwrap();
    assert!(remark.contains("\"Orbit\" and 3 more") && titles(&editor).len() == 5, "{remark}");
}

#[test]
fn a_late_edit_lands_on_the_thing_that_it_was_for_or_nowhere() {
    let mut editor = pc();
    send(&mut editor, ShowEdit::DuplicateScene(SceneKey(1)));
    send(&mut editor, ShowEdit::ShiftScene(SceneKey(2), false));
    send(&mut editor, Edit::Scene(SceneKey(1), SceneField::Seconds(7.0)));
    assert_eq!(editor.design().show.scenes.iter().map(|scene| scene.seconds).collect::<Vec<_>>(), [15.0, 7.0]);

    send(&mut editor, ShowEdit::RemoveScene(SceneKey(1)));
    let before = editor.design().clone();
    send(&mut editor, Edit::Scene(SceneKey(1), SceneField::Seconds(9.0)));
    send(&mut editor, Edit::Layer(LayerKey(1), LayerField::Hidden(true)));
    send(&mut editor, ShowEdit::RemoveScene(SceneKey(2)));
    assert_eq!(*editor.design(), before);
}

#[test]
fn the_show_is_cued_by_turning_to_a_scene_or_restyling_it_and_by_nothing_else() {
    let mut editor = pc();
    let mut cues = |message: Message| {
        let before = editor.cursor().cue;
        send(&mut editor, message);
        editor.cursor().cue != before
    };
    assert!(cues(Message::Select(Selection::Scene(SceneKey(1)))));
    assert!(cues(Edit::Layer(LayerKey(4), LayerField::Blend(Blend::Add)).into()));
    assert!(!cues(Edit::Scene(SceneKey(1), SceneField::Seconds(3.0)).into()));
    assert!(!cues(Message::Select(Selection::Strip(StripKey(1)))));
}

#[test]
fn a_drag_is_one_step_of_undo_and_another_field_is_the_next() {
    let mut editor = pc();
    let nudge = || Edit::Strips(vec![StripKey(2)], StripsEdit::Move([5.0, 0.0, 0.0]));
    (0..3).for_each(|_| _ = send(&mut editor, nudge()));
    send(&mut editor, Message::EndGesture);
    send(&mut editor, nudge());
    send(&mut editor, Edit::Strip(StripKey(2), StripField::Across(1.0)));
    send(&mut editor, Edit::Strip(StripKey(2), StripField::Across(2.0)));
    let undone = [(); 3].map(|()| {
        send(&mut editor, Message::Undo);
        editor.design().strip(StripKey(2)).unwrap().place.at[0]
    });
    assert_eq!((undone, editor.can_undo()), ([20.0, 15.0, 0.0], false));
}

#[test]
fn a_refused_edit_names_its_cause_and_changes_nothing() {
    let mut editor = pc();
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    let refusal = editor.handle(RigEdit::AddStrip(None, Strip::new("Huge", &WS2812B, 100_000).into()).into());
    assert_eq!(refusal, Err("a project may hold 100,000 LEDs, and this would have 100126".into()));
    assert_eq!((editor.selection(), editor.can_undo()), (Selection::Strip(StripKey(1)), false));
}

#[test]
fn settings_and_the_selection_stay_with_an_output_and_a_copy_has_them_too() {
    let mut editor = pc();
    send(&mut editor, Edit::Output(OutputKey(1), OutputField::Spacing(Spacing::Tight)));
    send(&mut editor, Edit::Strip(StripKey(4), StripField::Part(&SK6812RGBW)));
    assert_eq!(editor.design().options(StripKey(4)).white, WhiteMode::Accurate);
    send(&mut editor, Edit::Strip(StripKey(4), StripField::White(WhiteMode::Brighter)));
    send(&mut editor, RigEdit::AddOutput(Wiring::Chain));
    send(&mut editor, Message::ShiftSelection(false));
    assert_eq!((editor.selection(), editor.output_index()), (Selection::Output(OutputKey(2)), 0));
    send(&mut editor, RigEdit::DuplicateOutput(OutputKey(1)));
    let copy = editor.output().unwrap();
    assert_eq!((copy.key, copy.spacing), (OutputKey(3), Spacing::Tight));
    assert_eq!(editor.design().options(copy.strips[3].key).white, WhiteMode::Brighter);
}

#[test]
fn the_gallery_replaces_an_effect_but_only_covers_the_user_s_code() {
    let mut editor = pc();
    let play = |editor: &mut Editor, id| send(editor, Message::Play(gallery(id)));
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    play(&mut editor, "plasma");
    assert_eq!(titles(&editor), ["Plasma", "Pinwheel", "Hearth", "Comets"]);
    send(&mut editor, Edit::Layer(LayerKey(1), LayerField::Code(String::new())));
    play(&mut editor, "tide");
    assert_eq!(titles(&editor), ["My Plasma", "Pinwheel", "Hearth", "Comets", "Tide"]);
    assert_eq!(editor.layer().unwrap().target, Some(Target::Strip(StripKey(1))));

    // A layer that is covered comes to the top.
    send(&mut editor, ShowEdit::Test(SceneKey(1), TestPattern::Chase));
    send(&mut editor, ShowEdit::Test(SceneKey(1), TestPattern::Ruler));
    send(&mut editor, Message::Select(Selection::Layer(LayerKey(2))));
    play(&mut editor, "sonar");
    assert_eq!(titles(&editor)[3..], ["Tide", "Ruler test", "Sonar"]);
}

#[test]
fn undo_goes_back_into_the_project_that_was_open_before() {
    let mut editor = pc();
    send(&mut editor, Message::Open(key("new"), Box::default()));
    send(&mut editor, Message::Rekey(key("new"), key("copy")));
    send(&mut editor, Message::Undo);
    assert_eq!((&editor.document().key, editor.design().is_example()), (&key("pc"), true));
    send(&mut editor, Message::Redo);
    assert_eq!(editor.document().key, key("copy"));
}

#[test]
fn a_visit_leaves_the_user_s_own_project_alone_and_becomes_work_once_it_is_changed() {
    let mut editor = pc();
    let work = |editor: &Editor| editor.work().map(|document| document.key.0.clone()).collect::<Vec<_>>();
    send(&mut editor, Message::Visit(key("link"), Box::default(), 7));
    assert_eq!((work(&editor), editor.can_undo()), (vec!["pc".into()], false));
    send(&mut editor, ProjectField::Name("Mine now".into()));
    assert_eq!(work(&editor), ["pc", "link"]);
    send(&mut editor, Message::Follow(key("pc"), EXAMPLES[2].design().into()));
    assert_eq!(editor.design().name, "Mine now");

    let mut kept = editor.clone();
    send(&mut editor, Message::EndVisit);
    assert_eq!((work(&editor), editor.design().name.as_str()), (vec!["pc".into()], EXAMPLES[2].title));
    send(&mut kept, Message::KeepVisit);
    assert_eq!((work(&kept), kept.is_visiting()), (vec!["link".into()], false));
    send(&mut kept, Message::Undo);
    assert_eq!(work(&kept), ["pc"]);
}

#[test]
fn another_photo_takes_the_place_of_the_first() {
    let mut editor = pc();
    send(&mut editor, ProjectField::Photo(Some(Asset::new("a.png", "image/png", b"a"))));
    send(&mut editor, ProjectField::PhotoWidth(6_000.0));
    send(&mut editor, ProjectField::Photo(Some(Asset::new("b.png", "image/png", b"b"))));
    let photo = editor.design().stage.photo.as_ref().unwrap();
    assert_eq!((photo.asset.name.as_str(), photo.width_mm), ("b.png", 6_000.0));
}

/// A message about small keys, of which some exist and some do not.
fn any_message((kind, a, b, flag): (usize, u32, u32, bool)) -> Message {
    let (output, strip, scene, layer) = (OutputKey(b % 3), StripKey(a), SceneKey(b % 4), LayerKey(a));
    let selections =
        [Selection::Output(output), Selection::Led((strip, 31)), Selection::Scene(scene), Selection::Layer(layer)];
    let all: [Message; 29] = [
        Message::ToggleStrips(vec![strip, StripKey(b)]),
        Message::ExtendStrips(strip),
        Message::Select(Selection::Corner((strip, b as usize))),
        Message::OnSelection(StripsEdit::Repeat(b, Repetition::Circle((0.0, a.into()).into()))),
        Message::OnSelection(if flag { StripsEdit::Reverse } else { StripsEdit::Mirror(Axis::Vertical) }),
        Message::OnSelection(StripsEdit::Scale(Default::default(), (a.into(), b.into()).into())),
        Message::OnSelection(StripsEdit::Set(StripField::PerMetre(30.0 * b as f32, flag))),
        Message::Drag(Edit::Strip(strip, StripField::AddCorner(b as usize % 3, f64::from(b) / 7.0))),
        Message::EndDrag(flag),
        Message::Play(gallery("plasma")),
        Edit::Strip(
            strip,
            StripField::Outline(Outline::smoothed(
                &[(0, 0), (a, 0), (b, a), (a, 90 * b)].map(|(x, y)| (f64::from(x), f64::from(y)).into()),
                0.1,
            )),
        )
        .into(),
        Message::Undo,
        Message::Redo,
        Message::Select(selections[b as usize % 4]),
        Message::Select(selections[a as usize % 4]),
        Message::DuplicateSelection,
        Message::RemoveSelection,
        Message::ShiftSelection(flag),
        if flag { Message::Visit(key("link"), Box::default(), 0) } else { Message::EndVisit },
        RigEdit::AddStrip(flag.then_some(output), Strip::new("Strip", &WS2812B, a).into()).into(),
        RigEdit::Rewire { strip, output, in_place_of: flag.then_some(StripKey(b)) }.into(),
        Edit::Strip(strip, StripField::Leds(b)).into(),
        Edit::Strip(strip, StripField::WhiteKelvin(1_000.0 * b as f32)).into(),
        ShowEdit::DuplicateScene(scene).into(),
        ShowEdit::ShiftScene(scene, flag).into(),
        ShowEdit::AddLayer(scene, Layer::default().into()).into(),
        ShowEdit::ShiftLayer(layer, flag).into(),
        ShowEdit::Test(scene, TestPattern::Chase).into(),
        ShowEdit::Play { scene, layer: Some(layer), target: Target::Rig, source: gallery("tide") }.into(),
    ];
    all[kind].clone()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_messages_leave_a_design_that_saves_and_a_selection_that_exists(
        messages in prop::collection::vec((0..29_usize, 0..8_u32, 0..8_u32, any::<bool>()).prop_map(any_message), 0..40)
    ) {
        let mut editor = pc();
        for message in messages {
            let _ = editor.handle(message);
            let (design, scene) = (editor.design(), editor.scene());
            prop_assert_eq!(scene.key, editor.cursor().scene);
            prop_assert_eq!(editor.layer().map(|layer| scene.layers.contains(layer)), scene.layers.first().map(|_| true));
            prop_assert!(match editor.selection() {
                Selection::Rig => true,
                Selection::Output(key) => design.output(key).is_some(),
                Selection::Strip(key) => design.strip(key).is_some(),
                Selection::Strips => editor.selected_keys().len() > 1 && editor.selected_strips().len() == editor.selected_keys().len(),
                Selection::Corner((key, index)) => Outline::of(design, design.strip(key).unwrap()).unwrap().0.len() > index,
                Selection::Led((key, led)) => design.strip(key).is_some_and(|strip| led < strip.leds as usize),
                Selection::Scene(key) => key == scene.key,
                Selection::Layer(key) => Some(key) == editor.cursor().layer,
            }, "{:?}", editor.selection());
        }
        prop_assert_eq!(&Design::from_json(editor.design().to_json().as_bytes()).unwrap(), &**editor.design());
        send(&mut editor, Message::EndVisit);
        while editor.can_undo() {
            send(&mut editor, Message::Undo);
        }
        prop_assert!(editor.design().is_example());
    }
}

#[test]
fn an_imported_layout_keeps_its_shape_and_lights_up_under_the_other_layers() {
    let mut editor = pc();
    let strip = |x: u16| Strip::new("Arch", &WS2812B, 3).shaped(Default::default(), [x.into(), 0.0, 0.0], 10.0);
    send(&mut editor, RigEdit::Import(vec![(0..20).map(strip).collect(), vec![strip(500)]]));
    let design = editor.design();
    assert_eq!(design.outputs.iter().map(|output| output.strips.len()).collect::<Vec<_>>(), [4, 20, 1]);
    let [first, last] = [1, 2].map(|output| design.outputs[output].strips[0].place.at);
    assert_eq!([last[0] - first[0], last[1] - first[1]].map(f32::round), [500.0, 0.0]);
    let lowest = &editor.scene().layers[0];
    assert_eq!((editor.scene().layers.len(), &lowest.target), (5, &Some(Target::Rig)));
}
