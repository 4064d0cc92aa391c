//! What can be told of each function once every name is known.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::{Callee, Expr, Function, Global, Place, Stmt, Unit};

fn visit_all(statements: &mut [Stmt], see: &mut dyn FnMut(&mut Expr)) {
    for statement in statements {
        match statement {
            Stmt::Expr(value) | Stmt::Return(value) => visit(value, see),
            Stmt::If(test, then, otherwise) => {
                visit(test, see);
                visit_all(then, see);
                visit_all(otherwise, see);
            }
            Stmt::Loop(repeat) => {
                repeat.test.iter_mut().for_each(|test| visit(test, see));
                visit_all(&mut repeat.body, see);
                visit_all(&mut repeat.next, see);
            }
            Stmt::Break | Stmt::Continue => {}
        }
    }
}

/// Shows `see` an expression and all that are inside it.
fn visit(expr: &mut Expr, see: &mut dyn FnMut(&mut Expr)) {
    see(expr);
    let (few, many): (Vec<&mut Expr>, &mut [Expr]) = match expr {
        Expr::Number(_) | Expr::Function(_) | Expr::Read(Place::Name(_)) => return,
        Expr::Assign { place: Place::Element(array, index, _), value, .. } => (vec![array, index, value], &mut []),
        Expr::Assign { value, .. } | Expr::Not(value) => (vec![value], &mut []),
        Expr::Read(Place::Element(a, b, _)) | Expr::Binary(_, a, b) | Expr::And(a, b) | Expr::Or(a, b) => {
            (vec![a, b], &mut [])
        }
        Expr::Choose(parts) => (vec![], &mut **parts),
        Expr::Call(Callee::Value(callee), parts, _) => (vec![callee], parts),
        Expr::Sequence(parts) | Expr::Call(_, parts, _) | Expr::Array(parts, _) => (vec![], parts),
        Expr::Replace { array, offset, values, .. } => (vec![array, offset], values),
    };
    few.into_iter().chain(many).for_each(|part| visit(part, see));
}

/// Fills in what each function calls and writes, and whether it can slip.
pub fn note_effects(unit: &mut Unit, builtins: Option<&Unit>) {
    let Unit { functions, globals, .. } = unit;
    let builtin = |name: &str| builtins.map_or(&*globals, |unit| &unit.globals).get(name).and_then(|it| it.callee());
    for Function { body, locals, callees, writes, can_slip, .. } in functions {
        let global = |name: &String| globals.get(name).filter(|_| !locals.contains_key(name));
        visit_all(body, &mut |expr| match expr {
            Expr::Assign { place: Place::Name(name), .. } => {
                if let Some(Global::Variable { address, .. }) = global(name) {
                    writes.insert(*address);
                }
            }
            Expr::Call(Callee::Builtin(name), ..) => callees.extend(builtin(name)),
            Expr::Call(Callee::Name(name), ..) => match global(name).and_then(|global| global.callee()) {
                Some(id) => _ = callees.insert(id),
                None => *can_slip |= builtins.is_some() || name == "$slip" || !name.starts_with('$'),
            },
            Expr::Call(..) | Expr::Assign { .. } | Expr::Read(Place::Element(..)) | Expr::Replace { .. } => {
                *can_slip = true;
            }
            _ => {}
        });
    }
}

/// On a controller an array counts as 0 in arithmetic. Here it is a number like any other, and checking each operand
/// would double the work, so this is done for the variables that are never given anything but a new array.
pub fn zero_arrays(unit: &mut Unit) {
    let Unit { functions, globals, first, .. } = unit;
    let has_array = globals.get("array").and_then(|global| global.callee()).is_some_and(|id| id < *first);
    // A local variable goes by the number of its function.
    let key = |number: usize, locals: &BTreeMap<String, usize>, name: &String| {
        (locals.contains_key(name).then_some(number), name.clone())
    };
    let (mut arrays, mut others) = (BTreeSet::new(), BTreeSet::new());
    for (number, Function { body, locals, parameters, .. }) in functions.iter_mut().enumerate() {
        others.extend(locals.iter().filter(|(_, index)| *index < parameters).map(|it| key(number, locals, it.0)));
        visit_all(body, &mut |expr| {
            let Expr::Assign { place: Place::Name(name), operator, value, .. } = expr else { return };
            let is_array = match &**value {
                Expr::Call(Callee::Name(name), ..) => name == "array" && has_array && !locals.contains_key(name),
                value => matches!(value, Expr::Array(..)),
            };
            if is_array && operator.is_none() { &mut arrays } else { &mut others }.insert(key(number, locals, name));
        });
    }
    // These start with a number.
    let has_start = |name: &String| match globals.get(name) {
        Some(Global::Variable { address, .. }) => unit.initial.iter().any(|it| it.0 == *address),
        _ => false,
    };
    arrays.retain(|key| !others.contains(key) && (key.0.is_some() || !has_start(&key.1)));
    for (number, Function { body, locals, .. }) in functions.iter_mut().enumerate() {
        let zero = |operand: &mut Expr| {
            if matches!(operand, Expr::Read(Place::Name(name)) if arrays.contains(&key(number, locals, name))) {
                *operand = Expr::Number(0);
            }
        };
        visit_all(body, &mut |expr| match expr {
            Expr::Binary(operator, left, right) if !operator.is_equality() => {
                [left, right].into_iter().for_each(|it| zero(it))
            }
            Expr::Assign { operator: Some(_), value, .. } => zero(value),
            _ => {}
        });
    }
}
