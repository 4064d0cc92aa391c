use glowbench_effects::PixelMap;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{start, value};

/// An expression's text, and its raw value by plain integer arithmetic.
fn expression() -> impl Strategy<Value = (String, i32)> {
    let raw = prop_oneof![any::<i32>(), -300_000..300_000, (-5..5).prop_map(|n| n << 16), Just(i32::MIN), Just(-1)];
    let leaf = (raw, any::<bool>()).prop_map(|(raw, hidden)| {
        // The compiler treats a literal operand specially, so hide some of them. No literal has the lowest bit.
        let literal = f64::from(raw & !1) / 65536.0;
        if hidden { (format!("({literal} + ({} >> 16))", raw & 1), raw) } else { (format!("({literal})"), raw & !1) }
    });
    leaf.prop_recursive(3, 12, 2, |inner| {
        (inner.clone(), 0..10_usize, inner).prop_map(|((left, a), operator, (right, b))| {
            let (wide_a, wide_b) = (i64::from(a), i64::from(b));
            let (operator, raw) = [
                ("+", a.wrapping_add(b)),
                ("-", a.wrapping_sub(b)),
                ("*", ((wide_a * wide_b) >> 16) as i32),
                ("/", (wide_a << 16).checked_div(wide_b).unwrap_or(0) as i32),
                ("%", wide_a.checked_rem(wide_b).unwrap_or(0) as i32),
                (">>", a.wrapping_shr((b >> 16) as u32)),
                ("^", a ^ b),
                ("<", i32::from(a < b) << 16),
                ("&&", if a == 0 { 0 } else { b }),
                ("||", if a == 0 { b } else { a }),
            ][operator];
            (format!("({left} {operator} {right})"), raw)
        })
    })
}

const FRAGMENTS: [&str; 32] = [
    "x",
    "a",
    "f",
    "1",
    "-0.5",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    "\n",
    "=",
    "+=",
    "++",
    "=>",
    "*",
    "/",
    "?",
    ":",
    "if (x)",
    "else",
    "for (x = 0; x < 3; x++)",
    "break",
    "return",
    "var",
    "export",
    "function g(x)",
    "a[x]",
    "f(a)",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arithmetic_matches_plain_integers((text, raw) in expression()) {
        prop_assert_eq!(value(&text), f64::from(raw) / 65536.0, "{}", text);
    }

    #[test]
    fn whatever_compiles_is_a_valid_module(fragments in prop::collection::vec(prop::sample::select(&FRAGMENTS[..]), 1..7)) {
        let source = format!("x = 0; a = [1]; f = v => v\nexport function render() {{ {} }}", fragments.join(" "));
        if let Err(error) = start(&source, &PixelMap::strip(1)).and_then(|mut effect| effect.render(0.0).map(drop)) {
            prop_assert!(!error.message.starts_with("the effect"), "{}: {}", source, error);
        }
    }

    #[test]
    fn any_text_gets_an_error_inside_it(text in "\\PC{0,40}") {
        let error = start(&text, &PixelMap::strip(1)).err().expect("there is no render function");
        prop_assert!(error.column as usize <= text.encode_utf16().count() + 1);
    }
}
