//! Drawing and arranging strips, by the messages that the stage and the inspector send.

use glowbench_editor::{
    Edit, Editor, Guides, Message, Outline, ProjectField, ProjectKey, Repetition, RigEdit, Selection, StripField,
    StripsEdit, Vertex, extent_of_all, in_eighths,
};
use glowbench_project::examples::EXAMPLES;
use glowbench_project::scenes::Source;
use glowbench_project::show::Target;
use glowbench_project::{Asset, Design, Layout, Strip, StripKey};
use glowbench_protocol::parts::{SK6812RGBW, WS2812B};
use kurbo::{Axis, Point, Rect, Vec2};

fn open(design: Design) -> Editor {
    Editor::new(ProjectKey("test".into()), design)
}

fn send(editor: &mut Editor, message: impl Into<Message>) -> Option<String> {
    let json = serde_json::to_string(&message.into()).unwrap();
    editor.handle(serde_json::from_str(&json).unwrap()).unwrap()
}

fn draw(editor: &mut Editor, corners: &[(f64, f64)]) -> StripKey {
    send(editor, editor.add_like(Strip::new("Strip", &WS2812B, 1), Some(Outline::through(corners.iter().copied()))));
    editor.strip().unwrap().key
}

fn set(editor: &mut Editor, field: StripField) {
    send(editor, Message::OnSelection(StripsEdit::Set(field)));
}

fn arrange(editor: &mut Editor, edit: StripsEdit) -> Option<String> {
    send(editor, Message::OnSelection(edit))
}

/// The LEDs of the selected strips, to the millimetre.
fn leds(editor: &Editor) -> Vec<[i32; 2]> {
    let points = editor.selected_strips().into_iter().flat_map(|strip| editor.design().positions_of(strip));
    points.map(|[x, y, _]| [x, y].map(|mm| mm.round() as i32)).collect()
}

fn ends(editor: &Editor) -> (usize, [i32; 2], [i32; 2]) {
    let leds = leds(editor);
    (leds.len(), leds[0], leds[leds.len() - 1])
}

fn corners(editor: &Editor) -> Vec<(f64, f64)> {
    let outline = Outline::of(editor.design(), editor.strip().unwrap()).unwrap();
    outline.0.iter().map(|corner| corner.at.round().into()).collect()
}

fn size(editor: &Editor) -> (u32, f32, String) {
    let strip = editor.strip().unwrap();
    (strip.leds, strip.per_metre(), editor.design().stage.units.describe(strip.length_mm()))
}

const COUNTER: [(f64, f64); 3] = [(0.0, 0.0), (4_000.0, 0.0), (4_000.0, 2_000.0)];

fn counter() -> Editor {
    let mut editor = open(Design::default());
    draw(&mut editor, &COUNTER);
    editor
}

#[test]
fn of_length_count_and_density_the_third_follows_and_the_first_led_stays() {
    let mut editor = counter();
    assert_eq!((size(&editor), ends(&editor)), ((360, 60.0, "6.00 m".into()), (360, [8, 0], [4_000, 1_992])));
    set(&mut editor, StripField::Leds(364));
    assert_eq!((size(&editor).2, ends(&editor)), ("6.07 m".into(), (364, [8, 0], [4_000, 2_058])));
    set(&mut editor, StripField::LengthMm(1_000.0));
    assert_eq!((ends(&editor), corners(&editor)), ((60, [8, 0], [992, 0]), vec![(0.0, 0.0), (1_000.0, 0.0)]));
    set(&mut editor, StripField::LengthMm(6_000.0));
    assert_eq!(corners(&editor), COUNTER);
    set(&mut editor, StripField::PerMetre(144.0, false));
    assert_eq!(size(&editor), (864, 144.0, "6.00 m".into()));
    set(&mut editor, StripField::PerMetre(96.0, true));
    assert_eq!(size(&editor), (864, 96.0, "9.00 m".into()));
    set(&mut editor, StripField::Spread(270));
    assert_eq!(size(&editor), (270, 30.0, "9.00 m".into()));
}

#[test]
fn a_path_that_a_file_stretched_has_its_true_length_and_keeps_its_leds_when_it_grows() {
    let (layout, place) = Layout::path_through(&COUNTER.map(|(x, y)| [x as f32, y as f32, 0.0]), 60);
    let mut design = Design::default();
    let key = design.add_strip(None, Strip { layout, place, ..Strip::new("Old", &WS2812B, 364) });
    let mut editor = open(design);
    send(&mut editor, Message::Select(Selection::Strip(key)));
    let before = leds(&editor);
    assert_eq!(size(&editor).2, "6.02 m");
    set(&mut editor, StripField::Leds(400));
    let apart = |(old, new): (&[i32; 2], [i32; 2])| (old[0] - new[0]).abs().max((old[1] - new[1]).abs());
    assert!(before.iter().zip(leds(&editor)).map(apart).max().unwrap() <= 1);
}

#[test]
fn a_straight_strip_and_a_matrix_grow_from_their_first_leds() {
    for (layout, grown) in [(Layout::Line, StripField::LengthMm(6_000.0)), (Layout::matrix(6), StripField::Leds(360))] {
        let mut editor = open(Design::default());
        send(&mut editor, RigEdit::AddStrip(None, Strip { layout, ..Strip::new("Strip", &WS2812B, 30) }.into()));
        set(&mut editor, StripField::Degrees(30.0));
        let first = leds(&editor)[0];
        set(&mut editor, grown);
        assert_eq!((leds(&editor).len(), leds(&editor)[0]), (360, first));
    }
}

#[test]
fn corners_are_moved_added_and_removed_and_the_leds_follow() {
    let mut editor = counter();
    let key = editor.strip().unwrap().key;
    set(&mut editor, StripField::Corner(2, Vertex::sharp(Point::new(4_000.0, 3_000.0))));
    assert_eq!(size(&editor).0, 420);
    send(&mut editor, Edit::Strip(key, StripField::AddCorner(0, 0.25)));
    assert_eq!(
        (editor.selection(), corners(&editor)[1], size(&editor).0),
        (Selection::Corner((key, 1)), (1_000.0, 0.0), 420)
    );
    (0..3).for_each(|_| _ = send(&mut editor, Message::RemoveSelection));
    assert_eq!((corners(&editor), size(&editor).0), (vec![(0.0, 0.0), (4_000.0, 3_000.0)], 300));
    assert_eq!((&editor.strip().unwrap().layout, editor.design().outline(key)), (&Layout::Line, None));
}

#[test]
fn leds_on_a_curve_are_one_pitch_apart_and_a_new_corner_moves_none() {
    // A quarter of a circle of 1 m, which is 1,571 mm long.
    let curve = Outline(vec![
        Vertex { after: Vec2::new(0.0, 552.3), ..Vertex::sharp(Point::new(1_000.0, 0.0)) },
        Vertex { before: Vec2::new(552.3, 0.0), ..Vertex::sharp(Point::new(0.0, 1_000.0)) },
    ]);
    let mut editor = counter();
    set(&mut editor, StripField::Outline(curve));
    let points = editor.design().positions();
    assert_eq!(size(&editor), (94, 60.0, "1.57 m".into()));
    assert!(points.iter().all(|[x, y, _]| (x.hypot(*y) - 1_000.0).abs() < 1.0));
    assert!(points.windows(2).all(|pair| (Layout::length(pair) - 16.67).abs() < 0.05));
    set(&mut editor, StripField::AddCorner(0, 0.3));
    assert!(points.iter().zip(editor.design().positions()).all(|(old, new)| Layout::length(&[*old, new]) < 0.5));
}

#[test]
fn a_shaky_hand_gives_straight_legs_a_sharp_corner_and_a_round_arc() {
    let shake = |step: i32| 8.0 * (f64::from(step) * 2.4).sin();
    let leg = |step: i32| (f64::from(step) * 10.0, shake(step));
    let points: Vec<Point> =
        (0..=200).map(leg).chain((1..=100).map(leg).map(|(y, x)| (2_000.0 + x, y))).map(Point::from).collect();
    let outline = Outline::smoothed(&points, 25.0);
    assert!(outline.0.len() == 3 && outline.0.iter().all(|corner| !corner.is_curved()), "{outline:?}");

    let arc = (0..=300).map(|step| ((1_000.0 + shake(step)) * Vec2::from_angle(f64::from(step) / 100.0)).to_point());
    let outline = Outline::smoothed(&arc.collect::<Vec<_>>(), 25.0);
    assert!(outline.0.len() < 16 && (outline.length() - 3_000.0).abs() < 30.0, "{outline:?}");
    assert!(outline.0[1..outline.0.len() - 1].iter().all(|corner| corner.is_curved()));
}

#[test]
fn a_drag_starts_from_where_it_began_and_is_one_step_or_none() {
    let mut editor = counter();
    let (keys, before) = (editor.selected_keys().to_vec(), editor.design().clone());
    let stretch = |by| Message::Drag(Edit::Strips(keys.clone(), StripsEdit::Scale(Point::ZERO, Vec2::splat(by))));
    for by in [0.001, 3.0, 0.5] {
        send(&mut editor, stretch(by));
        send(&mut editor, Message::EndGesture);
    }
    assert!(editor.handle(stretch(1e4)).unwrap_err().contains("100,000 LEDs"));
    assert_eq!(size(&editor), (180, 60.0, "3.00 m".into()));
    let mut cancelled = editor.clone();
    send(&mut cancelled, Message::EndDrag(false));
    assert_eq!((cancelled.design(), cancelled.can_redo()), (&before, false));
    send(&mut editor, Message::EndDrag(true));
    send(&mut editor, Message::Undo);
    assert_eq!(*editor.design(), before);
}

#[test]
fn every_shape_is_mirrored_turned_and_reversed_led_for_led() {
    let mut editor = open(EXAMPLES[0].design());
    draw(&mut editor, &COUNTER);
    draw(&mut editor, &[(0.0, 0.0), (300.0, 400.0)]);
    send(&mut editor, Message::SelectStrips((1..=9).map(StripKey).collect()));
    let mut expect = |edit: StripsEdit, moved: &dyn Fn(Point, Point) -> Point| {
        let centre = extent_of_all(editor.design(), editor.selected_keys()).unwrap().center();
        let flat = |[x, y, _]: [f32; 3]| Point::new(x.into(), y.into());
        let mut before: Vec<_> = editor.design().positions().into_iter().map(flat).collect();
        if edit == StripsEdit::Reverse {
            editor.design().spans().for_each(|(_, span)| before[span].reverse());
        }
        arrange(&mut editor, edit.clone());
        let after = editor.design().positions();
        let off =
            before.iter().zip(&after).map(|(old, new)| moved(*old, centre).distance(flat(*new))).fold(0.0, f64::max);
        assert!(before.len() == after.len() && off < 2.0, "{edit:?}: {off} mm");
    };
    expect(StripsEdit::Turn(Point::ZERO, 90.0), &|old, _| Point::new(-old.y, old.x));
    expect(StripsEdit::Mirror(Axis::Horizontal), &|old, centre| Point::new(2.0 * centre.x - old.x, old.y));
    expect(StripsEdit::Reverse, &|old, _| old);
    expect(StripsEdit::Turn(Point::ZERO, 180.0), &|old, _| Point::new(-old.x, -old.y));
    expect(StripsEdit::Mirror(Axis::Vertical), &|old, centre| Point::new(old.x, 2.0 * centre.y - old.y));
}

fn shelves() -> Editor {
    let mut editor = open(Design::default());
    let lines = [(0.0, 0.0, 1_000.0), (300.0, 900.0, 500.0), (-200.0, 100.0, 2_000.0)];
    let keys = lines.map(|(x, y, length)| draw(&mut editor, &[(x, y), (x + length, y)]));
    send(&mut editor, Message::SelectStrips(keys.into()));
    editor
}

fn boxes(editor: &Editor) -> Vec<[f64; 3]> {
    let own = |key: &StripKey| extent_of_all(editor.design(), &[*key]).unwrap().round();
    editor.selected_keys().iter().map(own).map(|rect| [rect.x0, rect.x1, rect.y0]).collect()
}

#[test]
fn strips_are_aligned_by_their_ends_and_spaced_evenly() {
    let mut editor = shelves();
    arrange(&mut editor, StripsEdit::Align(Axis::Horizontal, 1.0));
    arrange(&mut editor, StripsEdit::Distribute(Axis::Vertical));
    assert_eq!(boxes(&editor), [[800.0, 1_800.0, 0.0], [1_300.0, 1_800.0, 900.0], [-200.0, 1_800.0, 450.0]]);
    set(&mut editor, StripField::LengthMm(250.0));
    assert_eq!(leds(&editor).len(), 45);
    send(&mut editor, Message::Undo);
    assert_eq!(leds(&editor).len(), 210);
}

#[test]
fn copies_go_in_a_row_or_a_circle_with_their_own_layers_as_far_as_there_is_room() {
    let mut editor = shelves();
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    send(&mut editor, Message::Play(Source::Gallery("tide".into())));
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    let mut row = editor.clone();
    assert_eq!(arrange(&mut row, StripsEdit::Repeat(3, Repetition::Row(Vec2::new(0.0, 40.0)))), None);
    assert_eq!(boxes(&row), [[0.0, 1_000.0, 0.0], [0.0, 1_000.0, 40.0], [0.0, 1_000.0, 80.0]]);
    assert_eq!(row.design().strips().map(|strip| strip.key.0).collect::<Vec<_>>(), [1, 4, 5, 2, 3]);
    let own = |key| row.scene().layers.iter().find(|layer| layer.target == Some(Target::Strip(StripKey(key))));
    assert_eq!(own(5).unwrap().source, Source::Gallery("tide".into()));

    let spokes = |times| StripsEdit::Repeat(times, Repetition::Circle(Vec2::new(-500.0, 0.0)));
    assert!(editor.handle(Message::OnSelection(spokes(u32::MAX))).unwrap_err().contains("the number of strips"));
    assert!(arrange(&mut editor, spokes(20)).unwrap().contains("5 of the copies"));
    assert_eq!([leds(&editor)[5 * 60 + 59], leds(&editor)[10 * 60]], [[0, 992], [-8, 0]]);
}

#[test]
fn strips_are_pasted_into_another_project_whole_and_beside_themselves_in_their_own() {
    let bar = EXAMPLES.iter().find(|example| example.title == "Bar").unwrap();
    let mut editor = open(bar.design());
    send(&mut editor, Message::ToggleStrips(vec![StripKey(1), StripKey(2)]));
    let paste = RigEdit::Paste(None, Design::from_json(editor.copied().unwrap().as_bytes()).unwrap().into());
    let mut other = open(EXAMPLES[0].design());
    send(&mut other, paste.clone());
    assert_eq!(leds(&other), leds(&editor));
    assert_eq!(other.design().options(other.selected_keys()[0]), editor.design().options(StripKey(1)));
    assert_eq!(other.scene().layers[1].target, Some(Target::Group("Shelves".into())));

    let mut firsts = vec![leds(&editor)[0]];
    for _ in 0..2 {
        send(&mut editor, paste.clone());
        assert!(!firsts.contains(&leds(&editor)[0]) && editor.scene().layers.len() == 2);
        firsts.push(leds(&editor)[0]);
    }
}

#[test]
fn a_selection_is_extended_from_its_nearest_strip() {
    let mut editor = open(Design::default());
    let keys = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|row| draw(&mut editor, &[(0.0, 100.0 * row), (500.0, 100.0 * row)]));
    send(&mut editor, Message::SelectStrips(vec![keys[0], keys[5]]));
    send(&mut editor, Message::ExtendStrips(keys[3]));
    assert_eq!(editor.selected_keys()[..], [keys[0], keys[3], keys[4], keys[5]]);
}

#[test]
fn a_length_or_density_that_cannot_be_is_refused_in_its_own_terms() {
    let mut editor = shelves();
    let mut why = |field| editor.handle(Message::OnSelection(StripsEdit::Set(field))).unwrap_err();
    assert_eq!(why(StripField::LengthMm(-3.0)), "a length must be more than 0");
    assert_eq!(why(StripField::PerMetre(0.0, false)), "the number of LEDs a metre is 0, but must be from 0.1 to 2000");
}

#[test]
fn a_layout_that_joins_other_strips_is_selected() {
    let output = vec![Strip::new("Tree", &WS2812B, 7), Strip::new("Star", &WS2812B, 5)];
    for (mut editor, selected) in [(shelves(), 12), (open(Design::default()), 0)] {
        send(&mut editor, RigEdit::Import(vec![output.clone()]));
        assert_eq!(leds(&editor).len(), selected);
    }
}

#[test]
fn a_group_is_made_from_a_selection_and_its_layer_follows_its_name() {
    let mut editor = shelves();
    send(&mut editor, Message::ToggleStrips(vec![StripKey(2)]));
    let keys = editor.selected_keys().to_vec();
    assert!(send(&mut editor, Message::Play(Source::Gallery("tide".into()))).unwrap().contains("Group 1"));
    send(&mut editor, Message::SelectStrips(keys));
    set(&mut editor, StripField::Group(" Shelves ".into()));
    assert_eq!(editor.destination().1.unwrap().target, Some(Target::Group("Shelves".into())));
    let remark = arrange(&mut editor, StripsEdit::Set(StripField::Group(String::new())));
    assert!(remark.unwrap().contains("\"Tide\" is kept"));
}

#[test]
fn a_new_strip_takes_the_last_one_s_part_density_and_white() {
    let mut editor = shelves();
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    for field in [StripField::Part(&SK6812RGBW), StripField::PerMetre(144.0, false), StripField::WhiteKelvin(3_000.0)] {
        set(&mut editor, field);
    }
    send(&mut editor, Message::Select(Selection::Rig));
    let key = draw(&mut editor, &[(0.0, 0.0), (0.0, 500.0)]);
    assert_eq!((editor.strip().unwrap().part, size(&editor)), (&SK6812RGBW, (72, 144.0, "0.50 m".into())));
    assert_eq!(editor.design().options(key).white_kelvin, 3_000.0);
}

#[test]
fn a_plan_is_scaled_from_two_points_with_or_without_what_was_traced_on_it() {
    let mut editor = open(Design::default());
    send(&mut editor, ProjectField::Plan(Asset::new("plan.png", "image/png", b"plan")));
    draw(&mut editor, &[(100.0, 0.0), (400.0, 0.0)]);
    for (with_strips, leds) in [(false, 18), (true, 180)] {
        let mut editor = editor.clone();
        send(
            &mut editor,
            ProjectField::PhotoScale([Point::new(100.0, 0.0), Point::new(400.0, 400.0)], 5_000.0, with_strips),
        );
        let photo = editor.design().stage.photo.as_ref().unwrap();
        assert_eq!((photo.width_mm, photo.at, photo.inverted, size(&editor).0), (10_000.0, [-900.0, 0.0], true, leds));
    }
}

#[test]
fn a_box_snaps_to_another_strip_first_and_else_to_the_grid() {
    let editor = counter();
    let rect = Rect::new(3_010.0, 740.0, 3_990.0, 760.0);
    let pull = Guides::of(editor.design(), &[]).pull(rect, 15.0, Some(100.0));
    assert_eq!(
        (pull.by.round(), pull.lines.map(|line| line.map(f64::round))),
        (Vec2::new(10.0, -40.0), [Some(4_000.0), None])
    );
    assert_eq!(Guides::of(editor.design(), editor.selected_keys()).pull(rect, 15.0, None).by, Vec2::ZERO);
    let from = Point::new(10.0, 10.0);
    assert_eq!(
        [(110.0, 25.0), (-80.0, 120.0)].map(|to| in_eighths(from, to.into())),
        [(110.0, 10.0), (-90.0, 110.0)].map(Point::from)
    );
}

#[test]
fn a_saved_drawing_opens_with_its_corners_options_and_plan() {
    let saved = r#"{"format": 2, "outputs": [{"strips": [
        {"key": 1, "part": "ws2812b", "leds": 4, "place": {"at": [500, 0, 0], "pitch_mm": 100},
         "layout": {"path": {"points": [[0.5, 0, 0], [2, 0, 0], [2, 1.5, 0]]}}},
        {"key": 2, "part": "ws2812b", "leds": 4, "place": {"pitch_mm": 100}, "layout": "ring"}]}],
        "outlines": {"1": [[[0, 0], [0, 0], [0, 0]], [[200, 0], [0, 0], [0, 0]], [[200, 900], [0, 0], [0, 0]]]},
        "strip_options": {"2": {"diffuser": 1, "mirrored": true, "reversed": true}},
        "stage": {"units": "imperial", "photo": {"width_mm": 900, "brightness": 0.5, "at": [7, 8], "inverted": true,
            "asset": {"key": "HASH"}}}}"#;
    let design = Design::from_json(saved.replace("HASH", &"0".repeat(64)).as_bytes()).unwrap();
    let photo = design.stage.photo.clone().unwrap();
    assert_eq!((photo.at, photo.inverted, design.options(StripKey(2)).diffuser), ([7.0, 8.0], true, Some(1.0)));
    let mut editor = open(design);
    send(&mut editor, Message::Select(Selection::Strip(StripKey(2))));
    assert_eq!(leds(&editor), [[71, 0], [0, 71], [-71, 0], [0, -71]]);
    send(&mut editor, Message::Select(Selection::Strip(StripKey(1))));
    assert_eq!(
        (size(&editor).2, corners(&editor)),
        ("1.31 ft".into(), vec![(500.0, 0.0), (700.0, 0.0), (700.0, 200.0)])
    );
    let damaged = saved.replace("[200, 900]", "[200, 1e9]").replace("HASH", &"0".repeat(64));
    assert!(Design::from_json(damaged.as_bytes()).unwrap_err().to_string().contains("strip 1: a coordinate"));
}
