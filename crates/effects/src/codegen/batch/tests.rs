//! Batches against the plain pixel loop: the same colours, variables, fuel and errors.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{Effect, Fit, PixelMap, Program, Start, gallery};

/// Returns whether it was drawn in batches at all.
fn compare(source: &str) -> bool {
    let (batched, mut plain) = (Program::compile(source).unwrap(), Program::compile(source).unwrap());
    Arc::get_mut(&mut plain.0).unwrap().batched.clear();
    let points: Vec<_> = (0..35_u8).map(|n| [n % 7, n / 7, n % 3].map(f32::from)).collect();
    let map = PixelMap::new(&points, true, Fit::Fill);
    let [ours, reference] = [&batched, &plain].map(|program| {
        let mut effect = Effect::start(program, &map, Start { keeps_going: true, ..Start::default() }).unwrap();
        let frames = [0.0, 777.0].map(|now| effect.render_deep(now).map(Vec::from_iter));
        format!("{frames:?} {:?}", effect.checkpoint())
    });
    assert!(ours == reference, "{source}\n{ours}\n{reference}");
    !batched.0.batched.is_empty()
}

fn render(code: &str) -> String {
    format!(
        "var g = 0.3, h = -2, k = 3, t, a = [0.25, -7, 1.5, 300], rows = [a, [1, 2]]
        setPalette([0.1, 1, 0, 0, 0.4, 0, 1, 0, 0.9, 0, 0, 1])
        function f(p, q) {{ for (var n = 0; n < 3; n++) {{ if (p > q) return p - n; p += 0.3 }} return q }}
        export function beforeRender(delta) {{ t = time(0.02); k = 3 - k }}
        export function render3D(index, x, y, z) {{
          var u = 0, v = x
          {code}
          $show
        }}"
    )
    .replace("$show", "rgbw(frac(abs(u)), frac(abs(u >> 16)), frac(abs(v)), frac(abs(v >> 16)))")
}

fn expression() -> impl Strategy<Value = String> + Clone {
    let leaves = "x y z index u v g k t 0 1 2 0.5 -3 0.7 -32768 300.01 pixelCount (x-0.5)*9000".split(' ');
    let forms = "A+B A-B A*B A*B A/B A%B A<B A>=B A==B A&&B A||B A&B A^B A<<B A>>B A>>>B !A -A A?B:C min(A,B) abs(A) \
        clamp(A,0,1) mod(A,B) wave(A) sqrt(A) pow(A,B) atan2(A,B) log(A) tan(A) time(A) smoothstep(A,B,C) f(A,B) \
        perlin(A,B,C,k) a[A] a[abs(A)%4] rows[A>B][1] (v=A) (v*=A) u++ A+random(B)";
    let forms = select(forms.split_whitespace().collect::<Vec<_>>());
    select(leaves.collect::<Vec<_>>()).prop_map(String::from).prop_recursive(3, 10, 3, move |inner| {
        (forms.clone(), [inner.clone(), inner.clone(), inner]).prop_map(|(form, parts)| fill(form, &parts))
    })
}

/// Puts the parts in place of A, B, C and so on, in one pass.
fn fill(form: &str, parts: &[String]) -> String {
    let part = |letter: char| parts.get((letter as usize).wrapping_sub('A' as usize));
    form.chars().map(|letter| part(letter).map_or(letter.into(), |part| format!("({part})"))).collect()
}

fn statement() -> impl Strategy<Value = String> {
    let simple =
        select(["u = A;", "u += A;", "v = A;", "h = A;", "h = A; v += h;", "if (A) return paint(B, C);"].as_slice());
    let simple = (simple, [expression(), expression(), expression()]).prop_map(|(form, parts)| fill(form, &parts));
    simple.prop_recursive(3, 8, 2, |inner| {
        let forms = [
            "# $",
            "if (A) { # } else { $ }",
            "if (A) { # }",
            "for (var i@ = 0; i@ < 3; i@++) { # u += i@; $ }",
            "for (var i@ = 0; i@ < index % 5; i@++) { if (A) continue; # if (B) break; $ } v += i@;",
            "for (j@ = 0; j@ < k; j@++) { if (A) { # break } u += j@ }",
        ];
        (select(forms.to_vec()), [expression(), expression()], inner.clone(), inner).prop_map(|(form, parts, a, b)| {
            // An outer loop's text is longer, so its counter has another name.
            fill(form, &parts).replace('@', &(a.len() + b.len()).to_string()).replace('#', &a).replace('$', &b)
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(19), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_code_gives_the_same(first in statement(), second in statement()) {
        let code = first + &second;
        // Only chance that depends on the pixel keeps this code from batches, or its size.
        prop_assert!(compare(&render(&code)) || code.contains("random") || code.len() > 400, "{}", code);
    }
}

#[test]
fn the_whole_gallery_is_drawn_in_batches() {
    let plain: Vec<_> = gallery::ALL.iter().filter(|entry| !compare(entry.source)).map(|entry| entry.id).collect();
    assert_eq!(plain, [""; 0]);
}

#[test]
fn a_pixel_may_depend_on_the_last_only_by_a_fixed_step() {
    for (code, is_batched) in [
        ("u = random(1) + random(x)", true),
        ("u = g += 0.25", true),
        ("if (x > 0.5) h = y", true),
        ("if (x > 0.5) u = random(1)", false),
        ("if (x > 0.5) h = y; u = h", false),
        ("u = g += x", false),
        ("a[0] = x", false),
        ("translate(0.01, 0)", false),
        ("u = (p => p)(x)", false),
    ] {
        assert_eq!(compare(&render(code)), is_batched, "{code}");
    }
}

#[test]
fn what_goes_wrong_in_a_batch_is_found_by_the_plain_loop() {
    for code in ["h = x; u = a[index - 20]", "h = x; u = a[index / 5]", "u = g.length", "while (index == 19) u++"] {
        assert!(compare(&render(code)), "{code}");
    }
}

#[test]
fn transforms_and_wrapped_noise_give_the_same() {
    assert!(compare(&(render("u = perlinRidge(x * 9, y, z, 2, 0.5, 1, 3)") + "rotate(1); setPerlinWrap(3, 2, 5)")));
}

#[test]
fn code_that_would_grow_without_end_is_left_to_the_plain_loop() {
    let doubling: String =
        (0..40).map(|n| format!("function d{}(p) {{ return p > k + 9 ? d{n}(p) + d{n}(-p) : p }}\n", n + 1)).collect();
    assert!(!compare(&(render("u = d40(x)") + "function d0(p) { return p }\n" + &doubling)));
    assert!(!compare(&(render("u = down(index)") + "function down(n) { return n ? down(n - 1) + 1 : 0 }")));
}
