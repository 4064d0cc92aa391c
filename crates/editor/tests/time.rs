//! The timeline's edits.

use glowbench_editor::{Edit, Editor, LayerField, Message, ProjectKey, SceneField, ShowEdit, TimeEdit, snapped, tempo};
use glowbench_engine::show::name_of;
use glowbench_project::media::{LiveInput, Picture};
use glowbench_project::scenes::{Layer, LayerKey, SceneKey, Source};
use glowbench_project::timeline::{Analysis, Keyframe, Motion, OPACITY, Transition};
use glowbench_project::{Asset, Design};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// One scene of 15 s, with one layer.
fn after(edits: impl IntoIterator<Item = Edit>) -> Editor {
    let mut editor = Editor::new(ProjectKey("a".into()), Design::default());
    edits.into_iter().for_each(|edit| _ = editor.handle(edit.into()).unwrap());
    editor
}

fn on_layer(field: LayerField) -> Edit {
    Edit::Layer(LayerKey(1), field)
}

/// From 0 at 2 s to 1 at 10 s.
fn ramp() -> Edit {
    let keyframes = vec![Keyframe::new(2.0, vec![0.0]), Keyframe::new(10.0, vec![1.0])];
    on_layer(LayerField::Motion(OPACITY.into(), Some(Motion::Keyframes(keyframes))))
}

fn music(seconds: f32, beats: &[f32]) -> Edit {
    let asset = Asset::new("a.mp3", "", b"");
    TimeEdit::SetMusic(asset.clone(), Analysis::new(asset, seconds), beats.into()).into()
}

fn opacity_at(editor: &Editor, seconds: f64) -> f64 {
    let (scene, start) = editor.design().show.scene_at(seconds);
    editor.design().show.scenes[scene].layers[0].motions[OPACITY].values(OPACITY, seconds - start, |_| None).unwrap()[0]
}

#[test]
fn splitting_and_moving_an_edge_leave_keyframes_and_later_edges_where_they_are() {
    let splits = [TimeEdit::Split(4.0), TimeEdit::Split(12.0), TimeEdit::MoveEnd(SceneKey(1), 5.0)];
    let editor = after([ramp()].into_iter().chain(splits.map(Edit::from)));
    let show = &editor.design().show;
    assert_eq!(
        (show.edges(), show.cycle, show.scenes[1].transition),
        (vec![0.0, 5.0, 12.0, 15.0], true, Transition::Cut)
    );
    assert_eq!([3.0, 6.0, 13.0].map(|seconds| opacity_at(&editor, seconds)), [0.125, 0.5, 1.0]);
}

#[test]
fn a_split_gives_each_half_the_layers_that_play_in_it() {
    let spans = |at| {
        let editor = after([
            on_layer(LayerField::Starts(3.0)),
            on_layer(LayerField::Ends(Some(6.0))),
            TimeEdit::Split(at).into(),
        ]);
        editor
            .design()
            .show
            .scenes
            .iter()
            .map(|scene| scene.layers.first().map(|it| (it.starts, it.ends.unwrap())))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [spans(2.0), spans(4.0), spans(7.0)],
        [[None, Some((1.0, 4.0))], [Some((3.0, 6.0)), Some((0.0, 2.0))], [Some((3.0, 6.0)), None]]
    );
}

#[test]
fn a_video_plays_on_across_a_split_wherever_that_is_moved() {
    let video = Source::Picture(Picture::new(Asset::new("a.mp4", "", b""), [1; 2], 60.0).into());
    let edits = [TimeEdit::Split(4.0), TimeEdit::MoveEnd(SceneKey(1), 3.0)].map(Edit::from);
    let editor = after([ShowEdit::AddLayer(SceneKey(1), Layer::new(video).into()).into()].into_iter().chain(edits));
    assert_eq!(editor.scene().layers.iter().map(|layer| layer.starts).collect::<Vec<_>>(), [0.0, -3.0]);
}

#[test]
fn a_control_with_keyframes_is_set_at_the_playhead_and_keeps_its_value_after_the_last_has_gone() {
    let set = |value, at| on_layer(LayerField::Controls(vec![(OPACITY.into(), vec![value])], at));
    let moved = |index, to| on_layer(LayerField::MoveKeyframe(OPACITY.into(), index, to));
    let editor = after([ramp(), set(0.9, 4.0), set(0.25, 4.005), moved(0, Some(3.0)), moved(2, Some(1.0))]);
    let keyframes = editor.layer().unwrap().motions[OPACITY].keyframes();
    assert_eq!(
        keyframes.iter().map(|key| ((key.at * 60.0).round(), key.values[0])).collect::<Vec<_>>(),
        [(180.0, 0.0), (240.0, 0.25), (241.0, 1.0)]
    );
    let editor = after([set(0.5, 1.0), ramp(), moved(1, None), moved(0, None)]);
    assert_eq!(editor.layer().map(|layer| (layer.opacity, layer.motions.len())), Some((0.0, 0)));
}

#[test]
fn a_show_grows_to_its_music_and_scenes_that_were_timed_are_not_cut_short() {
    let edges = |edits: Vec<Edit>| after(edits).design().show.edges();
    assert_eq!(edges(vec![music(8.0, &[])]), [0.0, 8.0]);
    assert_eq!(edges(vec![TimeEdit::Split(4.0).into(), music(20.0, &[])]), [0.0, 4.0, 20.0]);
    assert_eq!(edges(vec![TimeEdit::Split(4.0).into(), music(3.0, &[])]), [0.0, 4.0, 15.0]);
}

#[test]
fn removing_a_scene_leaves_the_others_where_they_are_in_the_music() {
    for (scene, edges) in [(1, [0.0, 8.0, 20.0]), (2, [0.0, 8.0, 20.0]), (3, [0.0, 4.0, 20.0])] {
        let edits =
            [TimeEdit::Split(4.0).into(), TimeEdit::Split(8.0).into(), ShowEdit::RemoveScene(SceneKey(scene)).into()];
        let editor = after([music(20.0, &[]), ramp()].into_iter().chain(edits));
        assert_eq!((editor.design().show.edges(), opacity_at(&editor, 6.0)), (edges.into(), 0.5));
    }
}

#[test]
fn beats_are_tapped_moved_and_laid_evenly() {
    let beats = |edits: &[TimeEdit]| {
        let found = music(4.0, &[0.25, 0.75, 1.25, 1.75, 2.25, 3.75]);
        after([found].into_iter().chain(edits.iter().cloned().map(Edit::from))).design().show.beats.clone()
    };
    assert_eq!(beats(&[TimeEdit::Tap(0.8, None), TimeEdit::Tap(1.8, Some(0.8))]), [0.25, 0.8, 1.8, 2.25, 3.75]);
    assert_eq!(
        beats(&[TimeEdit::MoveBeat(0, Some(1.5)), TimeEdit::MoveBeat(5, None), TimeEdit::ShiftBeats(-1.0)]),
        [0.25, 0.5, 0.75, 1.25]
    );
    assert_eq!(beats(&[TimeEdit::Tempo(60.0, 1.7)]), [0.75, 1.75, 2.75, 3.75]);
    assert_eq!([tempo(&beats(&[])), tempo(&[1.0]), tempo(&[1.0, 1.0])], [Some(120.0), None, None]);
    assert_eq!([0.7, 0.505, 9.0].map(|seconds| snapped(&beats(&[]), seconds, 0.1)), [0.75, 0.5, 9.0]);
}

#[test]
fn an_effect_from_the_gallery_goes_under_a_picture_and_never_replaces_it() {
    let mut editor =
        after([ShowEdit::AddLayer(SceneKey(1), Layer::new(Source::Live(LiveInput::Webcam)).into()).into()]);
    for removes in [false, true] {
        if removes {
            editor.handle(ShowEdit::RemoveLayer(LayerKey(1)).into()).unwrap();
        }
        editor.handle(Message::Play(Source::Gallery("plasma".into()))).unwrap();
        assert_eq!(
            editor.scene().layers.iter().map(|layer| name_of(&layer.source)).collect::<Vec<_>>(),
            ["Plasma", "Webcam"]
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_drag_on_the_timeline_is_refused(drags in prop::collection::vec((0..6_u8, 1..4_u32, 0.0..20.0_f32), 1..20)) {
        let drag = |(kind, key, time): (u8, u32, f32)| match kind {
            0 => TimeEdit::Split(time.into()).into(),
            1 => TimeEdit::MoveEnd(SceneKey(key), time.into()).into(),
            2 => Edit::Scene(SceneKey(key), SceneField::FadeSeconds(time)),
            3 => Edit::Layer(LayerKey(key), LayerField::Starts(time)),
            4 => Edit::Layer(LayerKey(key), LayerField::Ends(Some(time))),
            _ => Edit::Layer(LayerKey(key), LayerField::MoveKeyframe(OPACITY.into(), key as usize % 2, Some(time))),
        };
        prop_assert_eq!(after([ramp()].into_iter().chain(drags.into_iter().map(drag))).design().check(), Ok(()));
    }
}
