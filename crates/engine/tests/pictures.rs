//! Text, pictures and sequences on LEDs.

use glowbench_engine::Engine;
use glowbench_project::clip::{ClipWriter, Format};
use glowbench_project::media::LiveInput;
use glowbench_project::{AssetKey, Bundle};
use glowbench_protocol::{Color, Nanos};
use serde_json::{Value, json};

fn pixel(letter: char) -> [u8; 4] {
    match letter {
        'R' => [255, 0, 0, 255],
        'G' => [0, 255, 0, 255],
        'B' => [0, 0, 255, 255],
        'W' => [255; 4],
        '.' => [0, 0, 0, 255],
        'h' => [255, 0, 0, 51],
        'g' => [128, 128, 128, 255],
        _ => [255, 255, 255, 0],
    }
}

/// Frames of a tenth of a second, whose rows are divided by slashes.
fn clip(frames: &[&str]) -> (Value, Vec<u8>) {
    let size = [frames[0].split('/').next().unwrap().len(), frames[0].split('/').count()].map(|side| side as u32);
    let mut writer = ClipWriter::new(Format::Pixels(size)).unwrap();
    for (frame, number) in frames.iter().zip(1..) {
        writer.push(&frame.replace('/', "").chars().flat_map(pixel).collect::<Vec<_>>(), number * 100_000).unwrap();
    }
    let content = writer.finish().unwrap();
    (json!({"asset": {"key": AssetKey::of(&content)}, "size": size}), content)
}

fn matrix(width: u32, height: u32) -> Value {
    let layout = json!({"matrix": {"width": width, "start": "top_left", "vertical": false, "serpentine": false}});
    json!({"key": 1, "part": "ws2812b", "leds": width * height, "layout": layout, "place": {"pitch_mm": 16.7}})
}

/// The layer lies over blue.
fn engine(strips: &[Value], source: Value, mut layer: Value, content: Vec<u8>) -> Engine {
    layer["source"] = source;
    let layers = json!([{"source": {"pattern": {"solid": "0000ff"}}}, layer]);
    let file = json!({"format": 2, "outputs": [{"strips": strips}], "show": {"scenes": [{"layers": layers}]}});
    let mut bundle = Bundle::from_json(file.to_string().as_bytes()).unwrap();
    bundle.contents.insert(AssetKey::of(&content), content);
    Engine::of_bundle(bundle)
}

fn picture(strips: &[Value], frames: &[&str], layer: Value) -> Engine {
    let (picture, content) = clip(frames);
    engine(strips, json!({"picture": picture}), layer, content)
}

fn after(engine: &mut Engine, millis: u64, width: usize) -> String {
    engine.step(Nanos::millis(millis));
    let letter =
        |color: &Color| "RGBW.".chars().find(|it| pixel(*it)[..3] == [color.r, color.g, color.b]).unwrap_or('?');
    engine.pixels().chunks(width).map(|row| row.iter().map(letter).collect::<String>()).collect::<Vec<_>>().join("/")
}

#[test]
fn a_picture_of_the_matrix_s_size_lands_one_to_one_however_that_is_wired_or_spaced() {
    let mut wound = matrix(3, 2);
    wound["layout"]["matrix"] = json!({"width": 3, "start": "bottom_left", "vertical": false, "serpentine": true});
    let points = json!([[0, 0, 0], [0.33, 0, 0], [0.67, 0, 0], [0, 1, 0], [0.33, 1, 0], [0.67, 1, 0]]);
    let stretched = json!({"key": 1, "part": "ws2812b", "leds": 6, "layout": {"points": {"points": points}}});
    for (strip, expected) in [(matrix(3, 2), "RGW/.WR"), (wound, ".WR/WGR"), (stretched, "RGW/.WR")] {
        for fit in ["fit", "fill", "stretch", "tile"] {
            assert_eq!(
                after(&mut picture(std::slice::from_ref(&strip), &["RGW/.WR"], json!({"fit": fit})), 0, 3),
                expected,
                "{fit}"
            );
        }
    }
}

#[test]
fn a_picture_is_fitted_filled_tiled_moved_and_scaled() {
    let cases = [
        (json!({}), "BBRRGGBB/BBRRGGBB/BBWW..BB/BBWW..BB"),
        (json!({"fit": "fill"}), "RRRRGGGG/RRRRGGGG/WWWW..../WWWW...."),
        (json!({"fit": "tile"}), "RGRGRGRG/W.W.W.W./RGRGRGRG/W.W.W.W."),
        (json!({"fit": "tile", "controls": {"across": [0.125], "size": [2]}}), "GRRGGRRG/GRRGGRRG/.WW..WW./.WW..WW."),
        (
            json!({"controls": {"across": [-0.25], "down": [0.25], "size": [0.5]}}),
            "BBBBBBBB/BBBBBBBB/BRGBBBBB/BW.BBBBB",
        ),
    ];
    for (layer, expected) in cases {
        assert_eq!(after(&mut picture(&[matrix(8, 4)], &["RG/W."], layer.clone()), 0, 8), expected, "{layer}");
    }
}

#[test]
fn each_led_gets_the_mean_light_of_its_area_and_what_is_below_shows_through() {
    let mut engine = picture(&[matrix(4, 1)], &["W.gghhR /.Wgghh  "], json!({}));
    engine.step(Nanos::ZERO);
    // Half of white is half its light; sRGB 128 is 21.6 % of it; and a clear pixel's colour counts for nothing.
    assert_eq!(
        engine.pixels(),
        [[128, 128, 128], [55, 55, 55], [51, 0, 204], [64, 0, 191]].map(|[r, g, b]| Color::rgb(r, g, b))
    );
}

#[test]
fn leds_on_no_grid_show_what_lies_on_them_together_or_strip_by_strip() {
    let ring = |key: u8, x: i16| json!({"key": key, "part": "ws2812b", "leds": 14, "layout": "ring", "place": {"at": [x, 0, 0], "pitch_mm": 10}});
    let reds = |mapping| {
        let seen = after(
            &mut picture(&[ring(1, 0), ring(2, 100)], &["RG"], json!({"fit": "stretch", "mapping": mapping})),
            0,
            14,
        );
        seen.split('/').map(|ring| ring.matches('R').count()).collect::<Vec<_>>()
    };
    // Of a ring that is halved, two LEDs lie on the line.
    assert_eq!([reds("fill"), reds("each_strip")], [[14, 0], [6, 6]]);
}

#[test]
fn an_animation_starts_with_its_layer_and_repeats() {
    let mut engine = picture(&[matrix(1, 1)], &["R", "G", "G", "W"], json!({"starts": 0.5}));
    assert_eq!([499, 1, 99, 1, 199, 1, 100].map(|millis| after(&mut engine, millis, 1)).concat(), "BRRGGWR");
    let mut joined = picture(&[matrix(1, 1)], &["R", "G", "G", "W"], json!({"starts": -0.25}));
    assert_eq!([0, 50, 100].map(|millis| after(&mut joined, millis, 1)).concat(), "GWR");
}

#[test]
fn text_scrolls_by_whole_leds_in_its_colour_or_as_a_mask() {
    let text = |scroll: i8, mask: bool| {
        let (drawn, content) = clip(&["WW W"]);
        let source =
            json!({"text": {"words": "", "font": {"pixel": 5}, "drawn": drawn, "scroll": scroll, "mask": mask}});
        engine(&[matrix(6, 1)], source, json!({"controls": {"colour": [0, 1, 0]}}), content)
    };
    let mut scrolling = text(10, false);
    let seen = [0, 30, 70, 200, 200, 100, 400].map(|millis| after(&mut scrolling, millis, 6));
    assert_eq!(seen, ["BGGBGB", "BGGBGB", "GGBGBB", "BGBBBB", "BBBBBB", "BBBBBG", "BGGBGB"]);
    assert_eq!(after(&mut text(0, true), 777, 6), ".BB.B.");
}

#[test]
fn a_sequence_gives_each_led_as_many_channels_as_it_has_from_the_first_that_is_chosen() {
    let mut writer = ClipWriter::new(Format::Channels(9)).unwrap();
    writer.push(&[1, 2, 3, 4, 0, 6, 7, 8, 9], 25_000).unwrap();
    let content = writer.finish().unwrap();
    let source = json!({"sequence": {"asset": {"key": AssetKey::of(&content)}, "channels": 9, "seconds": 1, "first_channel": 3}});
    let strips = [json!({"key": 1, "part": "sk6812rgbw", "leds": 1}), json!({"key": 2, "part": "ws2812b", "leds": 2})];
    let mut engine = engine(&strips, source, json!({}), content);
    engine.step(Nanos::ZERO);
    assert_eq!(engine.pixels(), [[3, 4, 0, 6], [7, 8, 9, 0], [0; 4]].map(Color::from));
}

#[test]
fn live_input_shows_while_there_is_any() {
    let mut engine = engine(&[matrix(2, 1)], json!({"live": "webcam"}), json!({}), Vec::new());
    let mut given = |input, letters: &str| {
        let bytes: Vec<_> = letters.chars().flat_map(pixel).collect();
        engine.player().set_live(input, (!letters.is_empty()).then_some(([2, 1], &bytes)));
        after(&mut engine, 0, 2)
    };
    let seen =
        [(LiveInput::Screen, "WW"), (LiveInput::Webcam, "RG"), (LiveInput::Webcam, "GR"), (LiveInput::Webcam, "")];
    assert_eq!(seen.map(|(input, letters)| given(input, letters)), ["BB", "RG", "GR", "BB"]);
}

#[test]
fn a_clip_that_is_missing_is_named_and_plays_once_it_has_come() {
    let (picture, content) = clip(&["R"]);
    let mut engine = engine(&[matrix(1, 1)], json!({"picture": picture}), json!({}), Vec::new());
    assert_eq!(after(&mut engine, 0, 1), "B");
    assert_eq!(
        engine.player().check().unwrap_err(),
        "scene 1, layer 2: its file is not in this project; choose it again"
    );
    engine.player().set_asset(AssetKey::of(&content), Some(content.into()));
    assert_eq!((after(&mut engine, 0, 1), engine.player().check()), ("R".into(), Ok(())));
}
