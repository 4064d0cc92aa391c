//! Follows expressions. Each has the meaning that [`expr`](crate::codegen::expr) and [`call`](crate::codegen::call) give it.

use super::flow::Follower;
use super::graph::{Binary, FALSE, Op, TRUE, Value};
use crate::fixed::ONE;
use crate::ir::{BinaryOperator, Callee, Expr, Global, Place, is_comparison};
use crate::memory::{ARRAY_HANDLES, DESCRIPTORS, MAX_ARRAYS};

impl Follower<'_> {
    pub fn expr(&mut self, expr: &Expr) -> Option<Value> {
        self.nested(1, |it| match expr {
            Expr::Number(raw) => Some(it.graph.constant(*raw)),
            Expr::Read(Place::Name(name)) => it.read(name),
            Expr::Read(Place::Element(array, index, _)) => it.element(array, index),
            Expr::Assign { place: Place::Name(name), operator, value, postfix } => {
                let old = it.read(name)?;
                let value = it.expr(value)?;
                let new = operator.map_or(Some(value), |operator| it.operate(operator, old, value))?;
                it.assign(name, new).and(Some(if *postfix { old } else { new }))
            }
            Expr::Binary(operator, left, right) if !is_comparison(*operator) => {
                let (left, right) = (it.expr(left)?, it.expr(right)?);
                it.operate(*operator, left, right)
            }
            Expr::Binary(..) | Expr::Not(_) => it.condition(expr).map(|mask| it.graph.number(mask)),
            Expr::And(left, right) => {
                let test = it.condition(left)?;
                it.choose(test, |it| it.expr(right), |_| Some(FALSE))
            }
            Expr::Or(left, right) => {
                let left = it.expr(left)?;
                let test = it.graph.truth(left);
                it.choose(test, |_| Some(left), |it| it.expr(right))
            }
            Expr::Choose(parts) => {
                let test = it.condition(&parts[0])?;
                it.choose(test, |it| it.expr(&parts[1]), |it| it.expr(&parts[2]))
            }
            Expr::Sequence(parts) => parts.iter().try_fold(FALSE, |_, part| it.expr(part)),
            Expr::Call(callee, arguments, _) => it.call(callee, arguments),
            Expr::Assign { .. } | Expr::Function(_) | Expr::Array(..) | Expr::Replace { .. } => None,
        })
    }

    /// An expression as a mask.
    pub fn condition(&mut self, expr: &Expr) -> Option<Value> {
        self.nested(1, |it| match expr {
            Expr::Binary(operator, left, right) if is_comparison(*operator) => {
                let (left, right) = (it.expr(left)?, it.expr(right)?);
                let (binary, a, b, is_opposite) = match operator {
                    BinaryOperator::LessThan => (Binary::Less, left, right, false),
                    BinaryOperator::GreaterThan => (Binary::Less, right, left, false),
                    BinaryOperator::GreaterEqualThan => (Binary::Less, left, right, true),
                    BinaryOperator::LessEqualThan => (Binary::Less, right, left, true),
                    BinaryOperator::Equality | BinaryOperator::StrictEquality => (Binary::Equal, left, right, false),
                    _ => (Binary::Equal, left, right, true),
                };
                let mask = it.graph.binary(binary, a, b);
                Some(if is_opposite { it.graph.not(mask) } else { mask })
            }
            Expr::Not(inner) => it.condition(inner).map(|mask| it.graph.not(mask)),
            Expr::And(left, right) => {
                let test = it.condition(left)?;
                it.choose(test, |it| it.condition(right), |_| Some(FALSE))
            }
            Expr::Or(left, right) => {
                let test = it.condition(left)?;
                it.choose(test, |_| Some(TRUE), |it| it.condition(right))
            }
            _ => it.expr(expr).map(|value| it.graph.truth(value)),
        })
    }

    fn named(&self, name: &str) -> Option<Global> {
        self.units.of(self.function).globals.get(name).copied()
    }

    fn read(&mut self, name: &str) -> Option<Value> {
        if let Some(local) = self.local(name) {
            return Some(*local);
        }
        match self.named(name)? {
            Global::Constant(raw) => Some(self.graph.constant(raw)),
            Global::Variable { address, .. } => Some(self.global(address)),
            Global::Function(_) => None,
        }
    }

    fn assign(&mut self, name: &str, value: Value) -> Option<()> {
        if let Some(local) = self.local(name) {
            *local = value;
            return Some(());
        }
        let Global::Variable { address, .. } = self.named(name)? else { return None };
        self.set_global(address, value);
        Some(())
    }

    fn descriptor(&mut self, array: Value) -> Value {
        let offset = self.graph.with(Binary::Sub, array, ARRAY_HANDLES);
        let (low, high) = (self.graph.with(Binary::ShrUnsigned, offset, 3), self.graph.with(Binary::Shl, offset, 29));
        let number = self.graph.binary(Binary::Or, low, high);
        let number = self.graph.with(Binary::MinUnsigned, number, MAX_ARRAYS as i32);
        self.graph.with(Binary::Shl, number, 3)
    }

    fn element(&mut self, array: &Expr, index: &Expr) -> Option<Value> {
        let (array, index) = (self.expr(array)?, self.expr(index)?);
        let descriptor = self.descriptor(array);
        let [start, length] = [0, 4].map(|offset| self.graph.load_inside(descriptor, DESCRIPTORS + offset));
        let is_inside = self.graph.binary(Binary::LessUnsigned, index, length);
        let is_outside = self.graph.not(is_inside);
        self.fail_if(is_outside);
        let whole = self.graph.with(Binary::ShrUnsigned, index, 16);
        let offset = self.graph.with(Binary::Shl, whole, 2);
        let address = self.graph.binary(Binary::Add, start, offset);
        Some(self.graph.load(address))
    }

    fn operate(&mut self, operator: BinaryOperator, left: Value, right: Value) -> Option<Value> {
        let binary = match operator {
            BinaryOperator::Multiplication => return Some(self.graph.product(left, right, 16)),
            BinaryOperator::Division => return Some(self.graph.quotient(left, right, 16)),
            BinaryOperator::Remainder => return Some(self.graph.remainder(left, right)),
            BinaryOperator::Exponential => return self.inline(self.units.builtins.builtin("pow"), vec![left, right]),
            BinaryOperator::Addition => Binary::Add,
            BinaryOperator::Subtraction => Binary::Sub,
            BinaryOperator::BitwiseAnd => Binary::And,
            BinaryOperator::BitwiseOR => Binary::Or,
            BinaryOperator::BitwiseXOR => Binary::Xor,
            BinaryOperator::ShiftLeft => Binary::Shl,
            BinaryOperator::ShiftRight => Binary::Shr,
            _ => Binary::ShrUnsigned,
        };
        let is_shift = binary.is_shift();
        let right = if is_shift { self.graph.with(Binary::Shr, right, 16) } else { right };
        Some(self.graph.binary(binary, left, right))
    }

    fn call(&mut self, callee: &Callee, arguments: &[Expr]) -> Option<Value> {
        let arguments = arguments.iter().map(|argument| self.expr(argument)).collect::<Option<Vec<_>>>()?;
        match callee {
            Callee::Builtin(name) => self.inline(self.units.builtins.builtin(name), arguments),
            Callee::Name(name) if self.local(name).is_none() => match self.named(name) {
                Some(global) => self.inline(global.callee()?, arguments),
                None => self.intrinsic(name, &arguments),
            },
            _ => None,
        }
    }

    fn intrinsic(&mut self, name: &str, arguments: &[Value]) -> Option<Value> {
        Some(match (name, arguments) {
            ("$load", &[address]) => self.graph.load(address),
            ("$product", &[a, b, shift]) => self.graph.product(a, b, (self.graph.raw(shift)? / ONE) as u32),
            ("$rootOfProduct", &[a, b]) => self.graph.binary(Binary::RootOfProduct, a, b),
            ("$descriptor", &[array]) => self.descriptor(array),
            ("$cycles", &[interval]) => self.graph.node(Op::Cycles(interval)),
            ("$leadingZeros", &[value]) => {
                let zeros = self.graph.node(Op::LeadingZeros(value));
                self.graph.with(Binary::Shl, zeros, 16)
            }
            ("$slip", _) => {
                self.fail_if(TRUE);
                FALSE
            }
            _ => return None,
        })
    }
}
