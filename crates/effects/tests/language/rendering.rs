use glowbench_effects::{ControlKind, Fit, PixelMap, Program, Value};

use crate::{numbers, start};

const CORNERS: [[f32; 3]; 2] = [[10.0, 0.0, 7.0], [50.0, 20.0, -3.0]];

fn frame(source: &str, map: &PixelMap) -> Vec<[u8; 3]> {
    start(source, map).unwrap().render(0.0).unwrap().to_vec()
}

fn color(call: &str) -> [u8; 3] {
    frame(&format!("export function render(index) {{ {call} }}"), &PixelMap::strip(1))[0]
}

#[test]
fn colours_clamp_and_hues_wrap() {
    assert_eq!(color("rgb(2, 0.2, -1)"), [255, 51, 0]);
    assert_eq!(color("hsv(1 / 3, 1, 1)"), [0, 255, 0]);
    assert_eq!(color("hsv(-1 / 3, 9, 9)"), [0, 0, 255]);
    assert_eq!(color("hsv24(1 / 6, 0.8, 1)"), [255, 255, 51]);
    assert_eq!(frame("export function render(i) { if (!i) rgb(1, 1, 1) }", &PixelMap::strip(2)), [[255; 3], [0; 3]]);
}

#[test]
fn paint_reads_the_palette_unless_the_user_chose_one() {
    let palette = "setPalette([0.25, 1, 0, 0, 0.75, 0, 0, 1])";
    assert_eq!(color(&format!("{palette}; paint(0.1)")), [255, 0, 0]);
    assert_eq!(color(&format!("{palette}; paint(1.5, 0.8)")), [102, 0, 102]);
    assert_eq!(color(&format!("{palette}; paint(-0.25)")), [0, 0, 255]);
    let mut effect =
        start(&format!("{palette}; export function render(i) {{ paint(0.2) }}"), &PixelMap::strip(1)).unwrap();
    effect.set_palette(&[[0.0, 0.0, 1.0, 0.0]]);
    assert_eq!(effect.render(0.0).unwrap(), [[0, 255, 0]]);
    assert_eq!(effect.own_palette(), [[0.25, 1.0, 0.0, 0.0], [0.75, 0.0, 0.0, 1.0]]);
    effect.set_palette(&[]);
    assert_eq!(effect.render(0.0).unwrap(), [[255, 0, 0]]);
}

#[test]
fn the_renderer_nearest_to_the_map_is_chosen() {
    let maps =
        [PixelMap::strip(2), PixelMap::new(&CORNERS, false, Fit::Fill), PixelMap::new(&CORNERS, true, Fit::Fill)];
    let chosen = |names: &[&str]| {
        let function = |name: &&str| {
            format!("export function render{name}() {{ rgb({} / 255, 0, 0) }}\n", name.get(..1).unwrap_or("1"))
        };
        maps.each_ref().map(|map| frame(&names.iter().map(function).collect::<String>(), map)[0][0])
    };
    assert_eq!(chosen(&["", "2D", "3D"]), [1, 2, 3]);
    assert_eq!(chosen(&["", "2D"]), [1, 2, 2]);
    assert_eq!(chosen(&["", "3D"]), [1, 3, 3]);
    assert_eq!(chosen(&["2D", "3D"]), [2, 2, 3]);
    assert_eq!(chosen(&[""]), [1, 1, 1]);
    let variable = "export var render; export function beforeRender() { render = i => rgb(1, 0, 0) }";
    assert_eq!(frame(variable, &maps[1])[0], [255, 0, 0]);
}

#[test]
fn maps_are_brought_into_world_units() {
    let show = "export function render3D(index, x, y, z) { rgb(x, y, z) }";
    assert_eq!(frame(show, &PixelMap::new(&CORNERS, true, Fit::Fill)), [[0, 0, 255], [255, 255, 0]]);
    assert_eq!(frame(show, &PixelMap::new(&CORNERS, false, Fit::Contain)), [[0, 64, 128], [255, 191, 128]]);
    assert_eq!(frame(show, &PixelMap::strip(2)), [[0, 128, 128], [128, 128, 128]]);
}

#[test]
fn transforms_apply_in_the_order_written() {
    let source = "export var seen = array(3)
        translate(0.25, 0); rotate(PI / 2); scale(1, 2)
        mapPixels((index, x, y, z) => { if (!index) seen.replace(round(x * 8), round(y * 8), z) })
        export function render2D(index, x, y) { rgb(x, y * 0.4, 0) }";
    let mut effect = start(source, &PixelMap::new(&CORNERS, false, Fit::Fill)).unwrap();
    assert_eq!(effect.render(0.0).unwrap()[0], [0, 51, 0]);
    assert_eq!(effect.variables(3).next().unwrap().1, numbers(&[0.0, 4.0, 0.0]));
}

#[test]
fn time_and_delta_follow_the_frames() {
    let source = "export var t, d; export function beforeRender(delta) { t = time(0.125); d = delta }
        export function render() {}";
    let mut effect = start(source, &PixelMap::strip(1)).unwrap();
    let mut at = |ms| {
        effect.render(ms).unwrap();
        Value::Array(effect.variables(0).map(|(_, value)| value).collect())
    };
    assert_eq!(at(2048.0), numbers(&[0.25, 0.0]));
    assert_eq!(at(12288.0), numbers(&[0.5, 10240.0]));
}

#[test]
fn more_leds_than_an_effect_can_count_share_pixels() {
    let colors =
        frame("export function render(index) { rgb(index / pixelCount, index & 1, 0) }", &PixelMap::strip(100_000));
    assert_eq!((colors.len(), colors[3], colors[4], colors[99_999]), (100_000, [0; 3], [0, 255, 0], [255, 255, 0]));
}

#[test]
fn controls_are_found_named_and_called() {
    let source = "var tail = 0.25
        export function sliderTailLength(v) { tail = v }
        export function toggle_run_backwards(on) { tail = -tail }
        export function inputNumberBPM(v) {}
        export function gaugeLevel2() { return tail }
        export function render() {}";
    let program = Program::compile(source).unwrap();
    let found: Vec<_> = program.controls().iter().map(|control| (control.label.as_str(), control.kind)).collect();
    use ControlKind::*;
    assert_eq!(found, [("Tail length", Slider), ("Run backwards", Toggle), ("BPM", InputNumber), ("Level 2", Gauge)]);
    let mut effect = start(source, &PixelMap::strip(1)).unwrap();
    assert_eq!(effect.control_position("sliderTailLength"), Some(vec![0.25]));
    effect.control("sliderTailLength", &[0.75]).unwrap();
    assert_eq!(effect.reading("gaugeLevel2"), Ok(0.75));
}
