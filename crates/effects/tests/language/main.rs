//! The language, seen from outside: source in, values and colours out.

mod builtins;
mod controller;
mod faults;
mod gallery;
mod hints;
mod inside;
mod properties;
mod rendering;
mod syntax;

use glowbench_effects::{Effect, Error, PixelMap, Program, Value};

fn start(source: &str, map: &PixelMap) -> Result<Effect, Error> {
    Effect::new(&Program::compile(source)?, map)
}

/// The value of `result` after `code` has run.
fn after(code: &str) -> Value {
    let source = format!("export var result\n{code}\nexport function render(index) {{}}");
    let effect = start(&source, &PixelMap::strip(4)).unwrap_or_else(|error| panic!("{code}: {error}"));
    effect.variables(1000).next().unwrap().1
}

fn value(expression: &str) -> f64 {
    match after(&format!("result = ({expression})")) {
        Value::Number(number) => number,
        other => panic!("{expression} is {other:?}"),
    }
}

fn numbers(values: &[f64]) -> Value {
    Value::Array(values.iter().copied().map(Value::Number).collect())
}

fn assert_exact(cases: &[(&str, f64)]) {
    for &(expression, expected) in cases {
        assert_eq!(value(expression), expected, "{expression}");
    }
}
