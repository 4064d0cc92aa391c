//! What a newcomer writes, and is told.

use glowbench_effects::{PixelMap, Program, gallery};

use crate::start;

fn in_render(code: &str) -> String {
    format!("export function render(index) {{\n{code}\n}}")
}

#[test]
fn a_likely_mistake_gets_one_warning_with_its_fix_and_still_runs() {
    let before = |declaration: &str| format!("export function render() {{}}\n{declaration}(delta) {{}}");
    for (source, words) in [
        (in_render("hsv(.3, 1)"), "`value` is missing, so it counts as 0: write `hsv(hue, saturation, value)`"),
        (in_render("t = time()"), "write `time(0.1)`"),
        (in_render("t = random()"), "write `random(1)`"),
        (in_render("t = max(1, 2, 3)"), "more arguments than `max(a, b)`"),
        (in_render("rgb(255, 128, 0)"), "not 255: divide by 255"),
        (in_render("hsv(120, 100, 100)"), "divide degrees by 360"),
        (in_render("t = 60000"), "wraps round to -5536"),
        (in_render("t = 32768"), "wraps round to -32768"),
        (before("function beforeRender"), "nothing calls `beforeRender`: write `export function beforeRender(delta)`"),
        (before("export function beforerender"), "nothing calls `beforerender`"),
        (before("export function beforRender"), "nothing calls `beforRender`"),
    ] {
        let mut effect = start(&source, &PixelMap::strip(1)).unwrap();
        effect.render(0.0).unwrap();
        let [warning] = effect.program().warnings() else { panic!("{source}: {:?}", effect.program().warnings()) };
        assert!(warning.line == 2 && warning.message.contains(words), "{source}: {warning}");
    }
}

#[test]
fn what_is_meant_gets_no_warning_and_there_are_at_most_twenty() {
    let sources = [
        in_render("paint(.5); t = perlin(1, 2, 3) & 0xFFFF; t = -32768; hsv(3.5, 1, 2); a = [1]; arrayReplace(a, 2)"),
        format!("function time() {{}} function f(rgb) {{ rgb(255) }} {}", in_render("time()")),
        format!("function beforeRender() {{}} function beforeRender2() {{}} {}", in_render("beforeRender()")),
        "function beforeRender() {} function render() {}".into(),
    ];
    for source in sources.iter().map(String::as_str).chain(gallery::ALL.iter().map(|entry| entry.source)) {
        assert_eq!(Program::compile(source).unwrap().warnings(), [], "{source}");
    }
    assert_eq!(Program::compile(&in_render(&"time()\n".repeat(99))).unwrap().warnings().len(), 20);
}

#[test]
fn an_error_for_another_languages_habit_says_what_to_write() {
    for (source, words) in [
        ("\nexport function render2d(index, x, y) {}".into(), "write `render2D` in place of `render2d`"),
        ("\nexport function render3d(index, x, y, z) {}".into(), "write `render3D` in place of `render3d`"),
        ("\nexport function rendr(index) {}".into(), "write `render` in place of `rendr`"),
        (in_render("console.log(index)"), "`export var`"),
        (in_render("t = Date.now()"), "`time(0.1)`"),
        (in_render("t = sign(index)"), "(v > 0) - (v < 0)"),
        (in_render("t = millis()"), "`time(0.1)`"),
        (in_render("delay(10)"), "cannot wait"),
        (in_render("hsv(x, 1, 1)"), "`render2D(index, x, y)`"),
        (in_render("t = Math.random()"), "write `random(1)`"),
    ] {
        let error = Program::compile(&source).err().expect(&source);
        assert!(error.line == 2 && error.message.contains(words), "{source}: {error}");
    }
}
