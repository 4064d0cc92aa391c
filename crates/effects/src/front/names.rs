//! Decides what each global name stands for, once the whole source has been read.

use std::collections::{BTreeMap, BTreeSet};

use oxc_span::Span;

use crate::error::{Fault, fault};
use crate::fixed;
use crate::ir::{Callee, Expr, FunctionId, Global, Place, Unit};
use crate::memory::{BUILTIN_GLOBALS, GLOBALS, MAX_GLOBALS};
use crate::predefined::{self, CONSTANTS, SENSORS};

/// One mention of a name.
pub struct Use {
    pub name: String,
    span: Span,
    written: bool,
    /// Whether the value written could be a function.
    callable: bool,
    /// The name whose value is written, which may turn out to be a function's.
    copy_of: Option<String>,
}

impl Use {
    pub fn read(name: &str, span: Span) -> Self {
        Self { name: name.into(), span, written: false, callable: false, copy_of: None }
    }

    pub fn write(name: &str, span: Span, value: Option<&Expr>) -> Self {
        let callable = matches!(
            value,
            Some(Expr::Function(_) | Expr::Read(Place::Element(..)) | Expr::Call(Callee::Value(_), ..))
        );
        let copy_of = if let Some(Expr::Read(Place::Name(other))) = value { Some(other.clone()) } else { None };
        Self { name: name.into(), span, written: true, callable, copy_of }
    }
}

#[derive(Default)]
pub struct Names {
    uses: Vec<Use>,
    /// Declared functions. Of two with one name the later wins, as in JavaScript.
    pub functions: BTreeMap<String, FunctionId>,
    pub exports: Vec<String>,
}

impl Names {
    pub fn add_uses(&mut self, uses: impl IntoIterator<Item = Use>) {
        self.uses.extend(uses);
    }

    pub fn resolve(mut self, mut unit: Unit, builtins: Option<&Unit>) -> Result<Unit, Fault> {
        self.uses.sort_by_key(|used| used.span.start);
        let (mut globals, start) = match builtins {
            None => (predefined::system_names(), BUILTIN_GLOBALS),
            Some(builtins) => {
                let public = builtins.globals.iter().filter(|(name, _)| !name.starts_with('$'));
                let constants = CONSTANTS.map(|(name, value)| (name.into(), Global::Constant(fixed::literal(value))));
                (public.map(|(name, global)| (name.clone(), *global)).chain(constants).collect(), GLOBALS)
            }
        };
        globals.extend(self.functions.iter().map(|(name, &id)| (name.clone(), Global::Function(id))));

        let copies_function =
            |used: &Use| used.copy_of.as_ref().is_some_and(|other| self.functions.contains_key(other));
        let callable = self.uses.iter().filter(|used| used.callable || copies_function(used));
        let callable: BTreeSet<_> = callable.map(|used| &used.name).collect();
        let mut variables = BTreeSet::new();
        for used in self.uses.iter().filter(|used| used.written) {
            let before = globals.get(&used.name).copied();
            let is_cell = builtins.is_none() && before.is_some();
            if is_cell || !variables.insert(&used.name) {
                continue;
            }
            if variables.len() > MAX_GLOBALS {
                return fault(used.span, format!("an effect may have {MAX_GLOBALS} global variables: use an array"));
            }
            let address = start + 4 * (variables.len() as u32 - 1);
            let hides = match before {
                Some(Global::Function(id)) if id < unit.first => Some(id).filter(|_| !callable.contains(&used.name)),
                _ => {
                    unit.initial.extend(before.map(|value| (address, value)));
                    None
                }
            };
            globals.insert(used.name.clone(), Global::Variable { address, hides });
        }

        let known = |name: &str| globals.contains_key(name) || builtins.is_none() && name.starts_with('$');
        if let Some(used) = self.uses.iter().find(|used| !known(&used.name)) {
            return fault(used.span, undefined(&used.name, &globals, &unit));
        }
        let mut seen = BTreeSet::new();
        unit.exports = self.exports.into_iter().filter(|name| seen.insert(name.clone())).collect();
        unit.globals = globals;
        unit.mentioned =
            self.uses.into_iter().map(|used| used.name).filter(|name| self.functions.contains_key(name)).collect();
        Ok(unit)
    }
}

fn undefined(name: &str, globals: &BTreeMap<String, Global>, unit: &Unit) -> String {
    let hint = if SENSORS.iter().any(|(sensor, _)| *sensor == name) {
        format!(": to read the sensor, write `export var {name}`")
    } else if let Some(advice) = super::hints::instead_of(name) {
        format!(": {advice}")
    } else if unit.functions.iter().any(|function| function.locals.contains_key(name)) {
        " here: a function sees only its own variables and global ones".into()
    } else if let Some(similar) = globals.keys().find(|known| is_slip(name, known)) {
        format!(": did you mean `{similar}`?")
    } else {
        String::new()
    };
    format!("`{name}` is not defined{hint}")
}

/// Whether two names differ only in letter case, or by one letter, or by two swapped letters.
pub(super) fn is_slip(a: &str, b: &str) -> bool {
    let (a, b) = (a.to_ascii_lowercase().into_bytes(), b.to_ascii_lowercase().into_bytes());
    let same = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let (x, y) = (&a[same..], &b[same..]);
    let tail = x.iter().rev().zip(y.iter().rev()).take_while(|(x, y)| x == y).count();
    match (&x[..x.len() - tail], &y[..y.len() - tail]) {
        ([], []) => true,
        ([p, q], [r, s]) => p == s && q == r,
        (x, y) => a.len() > 2 && x.len() <= 1 && y.len() <= 1,
    }
}
