//! Effects that break a limit, and the room that they get.

use glowbench_effects::c::{self, Options};
use glowbench_effects::{Effect, PixelMap, Program, Start};

use crate::{assert_same_bytes, drawn, export, ram_on_cortex_m0, run};

#[test]
fn a_fault_turns_the_leds_dark_until_the_effect_is_started_again() {
    let faults = [
        ("while (1) {}", "too long"),
        ("wide(30)", "too long"),
        ("deep()", "too deeply"),
        ("loop.sortBy(arraySortBy)", "too deeply"),
        ("while (1) array(0)", "out of memory"),
        ("[1, 2, array(30000), 4].sum()", "out of memory"),
        ("array(-5)[0] = 1", "out of memory"),
    ];
    let cases: String =
        faults.iter().zip(1..).map(|((code, _), n)| format!("if (fault == {n}) {{ {code} }}\n")).collect();
    let source = format!(
        "var fault = 0, a = [1, 2], loop = [0, arraySortBy]
        loop[0] = loop
        function deep() {{ return deep() + 1 }}
        function wide(n) {{ if (n) {{ wide(n - 1); wide(n - 1) }} }}
        export function inputNumberFault(n) {{ fault = n }}
        export function render(i) {{ rgb(1, 1, 1); if (i) {{ {cases} }} }}"
    );
    let script = format!(
        "for (int n = 1; n <= {}; n++) {{
            glowbench_init(); frame(0); say_error();
            glowbench_set_fault(n); frame(1); say_error(); glowbench_set_fault(0); frame(1);
        }}",
        faults.len()
    );
    let lines = run(&export(&source, &PixelMap::strip(2)), &script, &[]);
    assert_eq!(lines.len(), 5 * faults.len());
    for (lines, (code, cause)) in lines.chunks(5).zip(faults) {
        assert_eq!(
            [0, 1, 2, 4].map(|n| &lines[n]),
            ["ffffffffffff", "no error", "000000000000", "000000000000"],
            "{code}"
        );
        assert!(lines[3].contains(cause), "{code}: {}", lines[3]);
    }
}

#[test]
fn a_slip_abandons_the_same_calls_as_in_glowbench() {
    let source = "var n = 0, a = [1, 2], b = array(3)
        export function sliderSlip(v) { n += 0.01; a[2] = 1; n = 0 }
        export var beforeRender = delta => { n += 0.1; b.replaceAt(-1, 0.2, n); a[-1]++; n = 0 }
        function deep(i) { return i ? deep(i - 1) : a[0][0] }
        export function render(i) {
          rgb(b[0], 0, 1)
          if (i == 1) a.replaceAt(32767, 1, 2)
          if (i == 2) a[1]()
          if (i == 3) setPalette(-32477)
          if (i == 4) n = deep(200)
          rgb(a[i % 3] / 4, 1, 0)
        }
        a[5] = 1; n = 0.5";
    let (program, map, mut start) = (Program::compile(source).unwrap(), PixelMap::strip(7), Start::default());
    start.keeps_going = true;
    let mut effect = Effect::start(&program, &map, start).unwrap();
    effect.control("sliderSlip", &[1.0]).unwrap();
    let expected = [0, 5, 10].map(|now_us| drawn(&mut effect, now_us).unwrap());
    let export = export(source, &map);
    assert!(export.notes[0].contains("abandoned"), "{:?}", export.notes);
    assert_eq!(ram_on_cortex_m0(&export, "-O2"), export.ram_bytes);
    for optimisation in ["-O0", "-O3"] {
        let lines = run(&export, "glowbench_set_slip(1); frame(0); frame(5); frame(5); say_error();", &[optimisation]);
        assert!(lines[..3] == expected && lines[3].contains("index"), "{lines:?}");
    }
}

#[test]
fn recursion_goes_as_deep_as_in_glowbench_unless_the_stack_is_small() {
    let source =
        "function sum(n) { return n ? n + sum(n - 1) : 0 }\nexport function render(i) { rgb(sum(255) / 32767) }";
    assert_same_bytes(source, &PixelMap::strip(1));
    let export = export(source, &PixelMap::strip(1));
    assert!(export.notes[0].contains("call themselves"), "{:?}", export.notes);
    let lines = run(&export, "frame(0); say_error();", &["-DGLOWBENCH_STACK=4096"]);
    assert!(lines[0] == "000000" && lines[1].contains("too deeply"), "{lines:?}");
}

#[test]
fn arrays_made_at_start_up_get_exactly_their_room() {
    let with = |length| {
        export(&format!("a = array({length})\nexport function render(i) {{ rgb(a[i]) }}"), &PixelMap::strip(100))
    };
    assert_eq!(with("pixelCount * 3").ram_bytes - with("pixelCount").ram_bytes, 800);
    assert_eq!(with("pixelCount").notes, [""; 0]);
}

#[test]
fn arrays_made_later_get_room_that_the_firmware_can_change() {
    let export = export("export function render(i) { rgb(array(9).length) }", &PixelMap::strip(1));
    assert!(export.notes[0].contains("keeps making arrays"), "{:?}", export.notes);
    assert_eq!(ram_on_cortex_m0(&export, "-O0"), export.ram_bytes);
    // The sensors have 40 elements.
    assert_eq!(
        run(&export, "frame(0); frame(1); frame(1);", &["-DGLOWBENCH_ELEMENTS=58"]),
        ["ff0000", "ff0000", "000000"]
    );

    let lazy = "var a = 0\nexport function render(i) { a = a || array(5000); rgb(a[4999] += 0.01) }";
    assert!(crate::export(lazy, &PixelMap::strip(3)).notes[0].contains("a guess"));
    assert_same_bytes(lazy, &PixelMap::strip(3));
}

#[test]
fn an_effect_that_cannot_start_is_refused_and_one_that_stops_at_once_gets_a_note() {
    let attempt =
        |source, leds| c::export(&Program::compile(source).unwrap(), &PixelMap::strip(leds), &Options::default());
    let error = attempt("export function render(i) {}\nwhile (1) {}", 1).unwrap_err();
    assert!(error.line == 2 && error.message.contains("endless"), "{error}");
    assert!(attempt("export function render(i) {}", 0).unwrap_err().message.contains("no LEDs"));
    let export = attempt("export var render = 1", 1).unwrap();
    assert!(export.notes[0].contains("stops in frame 0"), "{:?}", export.notes);
    assert_eq!(run(&export, "frame(0);", &[]), ["000000"]);
}
