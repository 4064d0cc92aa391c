//! The controls that an effect declares by exporting functions with special names.

use serde::{Deserialize, Serialize};

use crate::ir::{Expr, Function, Global, Place, Stmt, Unit};

/// What a control looks like, and so what its function takes or returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ControlKind {
    /// Takes a number from 0 to 1.
    Slider,
    /// Takes hue, saturation and value.
    HsvPicker,
    /// Takes red, green and blue.
    RgbPicker,
    /// Takes 1 or 0.
    Toggle,
    /// Takes nothing.
    Trigger,
    /// Takes any number.
    InputNumber,
    /// Returns any number.
    ShowNumber,
    /// Returns a number from 0 to 1.
    Gauge,
}

const PREFIXES: [(&str, ControlKind); 8] = [
    ("slider", ControlKind::Slider),
    ("hsvPicker", ControlKind::HsvPicker),
    ("rgbPicker", ControlKind::RgbPicker),
    ("toggle", ControlKind::Toggle),
    ("trigger", ControlKind::Trigger),
    ("inputNumber", ControlKind::InputNumber),
    ("showNumber", ControlKind::ShowNumber),
    ("gauge", ControlKind::Gauge),
];

/// One of an effect's controls.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Control {
    /// The exported function, such as `sliderTailLength`.
    pub name: String,
    /// The name for people, such as "Tail length".
    pub label: String,
    /// What it looks like.
    pub kind: ControlKind,
}

impl Control {
    /// The control that a function with this name would be, if any.
    pub fn named(name: &str) -> Option<Self> {
        let (rest, kind) = PREFIXES.iter().find_map(|&(prefix, kind)| Some((name.strip_prefix(prefix)?, kind)))?;
        let label = label(if rest.trim_matches('_').is_empty() { name } else { rest });
        Some(Self { name: name.into(), label, kind })
    }
}

/// Splits camel case or snake case into words, in sentence case. Runs of capitals, such as BPM, are kept.
fn label(name: &str) -> String {
    let letters: Vec<char> = name.trim_matches('_').chars().collect();
    let mut label = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let starts_word = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        match index.checked_sub(1).map(|before| letters[before]) {
            None => label.extend(letter.to_uppercase()),
            Some(_) if letter == '_' => label.push(' '),
            Some(before) => {
                let boundary = letter.is_uppercase() && starts_word || before.is_lowercase() && !letter.is_lowercase();
                label.extend((boundary && before != '_').then_some(' '));
                label.push(if starts_word { letter.to_ascii_lowercase() } else { letter });
            }
        }
    }
    label
}

/// The global variables into which a control's function copies its parameters, if it copies them all. They tell
/// where the control stands before anyone has moved it.
pub(crate) fn backing_variables(function: &Function, unit: &Unit) -> Option<Vec<u32>> {
    let mut addresses = vec![None; function.parameters];
    for statement in &function.body {
        if let Stmt::Expr(Expr::Assign { place: Place::Name(target), operator: None, value, .. }) = statement
            && let Expr::Read(Place::Name(source)) = &**value
            && let Some(slot) = function.locals.get(source).and_then(|&index| addresses.get_mut(index))
            && let (None, Some(Global::Variable { address, .. })) =
                (function.locals.get(target), unit.globals.get(target))
        {
            *slot = Some(*address);
        }
    }
    addresses.into_iter().collect::<Option<Vec<_>>>().filter(|addresses| !addresses.is_empty())
}
