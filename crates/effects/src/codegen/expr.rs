//! Expressions: 16.16 arithmetic, variables and array elements. Each leaves one word on the stack.

use wasm_encoder::{BlockType, ValType};

use super::body::Body;
use super::{real, word};
use crate::fixed::ONE;
use crate::ir::{BinaryOperator as Op, Expr, Global, Place, Site, is_comparison};
use crate::memory::{ARRAY_HANDLES, DESCRIPTORS, MAX_ARRAYS, Stop};

const WORD: BlockType = BlockType::Result(ValType::I32);

impl Body<'_, '_> {
    pub fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(raw) => self.global(Global::Constant(*raw)),
            Expr::Function(id) => self.global(Global::Function(*id)),
            Expr::Read(Place::Name(name)) => self.read(name),
            Expr::Read(Place::Element(array, index, site)) => {
                self.element_address(array, index, *site);
                self.code().i32_load(word(0));
            }
            Expr::Assign { place, operator, value, postfix } => self.assign(place, *operator, value, *postfix),
            Expr::Binary(operator, left, right) if !is_comparison(*operator) => {
                // A constant is cheaper on the right.
                let swap = *operator == Op::Multiplication && matches!(**left, Expr::Number(_));
                self.expr(if swap { right } else { left });
                self.operate(*operator, if swap { left } else { right });
            }
            Expr::Binary(..) | Expr::Not(_) => {
                self.condition(expr);
                self.code().i32_const(16).i32_shl();
            }
            Expr::And(left, right) => {
                self.condition(left);
                self.code().if_(WORD);
                self.expr(right);
                self.code().else_().i32_const(0).end();
            }
            Expr::Or(left, right) => {
                self.expr(left);
                self.with_scratch(|body, [value]| _ = body.code().local_tee(value).if_(WORD).local_get(value).else_());
                self.expr(right);
                self.code().end();
            }
            Expr::Choose(parts) => self.choose(parts),
            Expr::Sequence(parts) => {
                self.code().i32_const(0);
                for part in parts {
                    self.code().drop();
                    self.expr(part);
                }
            }
            Expr::Call(callee, arguments, site) => self.call(callee, arguments, *site),
            Expr::Array(elements, site) => self.array(elements, *site),
            Expr::Replace { array, offset, values, site } => self.replace(array, offset, values, *site),
        }
    }

    /// Leaves zero for false. A comparison or a negation leaves exactly 1 for true.
    pub fn condition(&mut self, expr: &Expr) {
        match expr {
            Expr::Binary(operator, left, right) if is_comparison(*operator) => {
                self.expr(left);
                self.expr(right);
                let mut code = self.code();
                match operator {
                    Op::LessThan => code.i32_lt_s(),
                    Op::LessEqualThan => code.i32_le_s(),
                    Op::GreaterThan => code.i32_gt_s(),
                    Op::GreaterEqualThan => code.i32_ge_s(),
                    Op::Equality | Op::StrictEquality => code.i32_eq(),
                    _ => code.i32_ne(),
                };
            }
            Expr::Not(inner) => {
                self.condition(inner);
                self.code().i32_eqz();
            }
            _ => self.expr(expr),
        }
    }

    fn choose(&mut self, [test, then, otherwise]: &[Expr; 3]) {
        self.condition(test);
        if self.is_trivial(then) && self.is_trivial(otherwise) {
            // No branch to mispredict: this is what `min`, `max` and `clamp` come to.
            self.with_scratch(|body, [chosen]| {
                body.code().local_set(chosen);
                body.expr(then);
                body.expr(otherwise);
                body.code().local_get(chosen).select();
            });
        } else {
            self.code().if_(WORD);
            self.expr(then);
            self.code().else_();
            self.expr(otherwise);
            self.code().end();
        }
    }

    fn is_trivial(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Number(_) | Expr::Read(Place::Name(_)) => true,
            Expr::Binary(Op::Addition | Op::Subtraction, left, right) => {
                !matches!(**left, Expr::Binary(..)) && self.is_trivial(left) && self.is_trivial(right)
            }
            _ => false,
        }
    }

    pub fn global(&mut self, global: Global) {
        match global {
            Global::Constant(raw) => _ = self.code().i32_const(raw),
            Global::Variable { address, .. } => _ = self.code().i32_const(0).i32_load(word(address)),
            Global::Function(id) => {
                let handle = self.linker.handle(id);
                self.code().i32_const(handle);
            }
        }
    }

    pub fn read(&mut self, name: &str) {
        match self.local(name) {
            Some(local) => _ = self.code().local_get(local),
            None => self.global(self.unit.globals[name]),
        }
    }

    fn assign(&mut self, place: &Place, operator: Option<Op>, value: &Expr, postfix: bool) {
        self.with_scratch(|body, [address, result]| {
            let local = match place {
                Place::Name(name) => body.local(name).or_else(|| {
                    let Global::Variable { address, .. } = body.unit.globals[name] else {
                        unreachable!("a name that is assigned to is a variable")
                    };
                    body.code().i32_const(address as i32);
                    None
                }),
                Place::Element(array, index, site) => {
                    body.element_address(array, index, *site);
                    None
                }
            };
            match operator {
                Some(operator) => {
                    match local {
                        Some(local) => body.code().local_get(local),
                        None => body.code().local_tee(address).local_get(address).i32_load(word(0)),
                    };
                    if postfix {
                        body.code().local_tee(result);
                    }
                    body.operate(operator, value);
                }
                None => body.expr(value),
            }
            let mut code = body.code();
            if !postfix {
                code.local_tee(result);
            }
            match local {
                Some(local) => code.local_set(local),
                None => code.i32_store(word(0)),
            };
            code.local_get(result);
        });
    }

    /// Turns the handle on the stack into its number, or into `bound` if it is none of the first `bound` handles.
    pub fn handle_index(&mut self, base: i32, bound: u32) {
        self.with_scratch(|body, [index]| {
            let mut code = body.code();
            code.i32_const(base).i32_sub().i32_const(3).i32_rotr().local_tee(index).i32_const(bound as i32);
            code.local_get(index).i32_const(bound as i32).i32_lt_u().select();
        });
    }

    /// Turns the value on the stack into the offset of its array descriptor.
    pub fn descriptor(&mut self) {
        self.handle_index(ARRAY_HANDLES, MAX_ARRAYS);
        self.code().i32_const(3).i32_shl();
    }

    fn element_address(&mut self, array: &Expr, index: &Expr, site: Site) {
        self.expr(array);
        self.expr(index);
        self.with_scratch(|body, [array, index, descriptor]| {
            body.code().local_set(index).local_tee(array);
            body.descriptor();
            // Lengths are 16.16 too, and a negative index is a huge one without its sign.
            let mut code = body.code();
            code.local_tee(descriptor).i32_load(word(DESCRIPTORS + 4)).local_get(index).i32_le_u();
            code.if_(BlockType::Empty).local_get(array).local_get(index);
            body.stop(Stop::Index, Some(site));
            let mut code = body.code();
            code.end().local_get(descriptor).i32_load(word(DESCRIPTORS));
            code.local_get(index).i32_const(16).i32_shr_u().i32_const(2).i32_shl().i32_add();
        });
    }

    /// Applies an operator to the value on the stack and `right`.
    fn operate(&mut self, operator: Op, right: &Expr) {
        let constant = if let Expr::Number(raw) = right { Some(*raw) } else { None };
        let whole = constant.filter(|raw| raw % ONE == 0).map(|raw| raw / ONE);
        match (operator, constant, whole) {
            (Op::Multiplication, _, Some(factor)) => _ = self.code().i32_const(factor).i32_mul(),
            (Op::Multiplication, ..) => {
                self.code().i64_extend_i32_s();
                self.expr(right);
                self.code().i64_extend_i32_s().i64_mul().i64_const(16).i64_shr_s().i32_wrap_i64();
            }
            (Op::Division, _, Some(divisor @ 1..)) => _ = self.code().i32_const(divisor).i32_div_s(),
            (Op::Division, ..) => self.divide(right),
            (Op::Remainder, Some(divisor @ 1..), _) => _ = self.code().i32_const(divisor).i32_rem_s(),
            (Op::Remainder, ..) => {
                // Any number leaves nothing when divided by the smallest one, which so stands in for zero.
                self.expr(right);
                self.with_scratch(|body, [divisor]| {
                    body.code().local_tee(divisor).local_get(divisor).i32_eqz().i32_or().i32_rem_s();
                });
            }
            (Op::Exponential, ..) => {
                self.expr(right);
                self.call_builtin("pow", 0);
            }
            _ => {
                self.expr(right);
                let mut code = self.code();
                if matches!(operator, Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightZeroFill) {
                    code.i32_const(16).i32_shr_s();
                }
                match operator {
                    Op::Addition => code.i32_add(),
                    Op::Subtraction => code.i32_sub(),
                    Op::BitwiseAnd => code.i32_and(),
                    Op::BitwiseOR => code.i32_or(),
                    Op::BitwiseXOR => code.i32_xor(),
                    Op::ShiftLeft => code.i32_shl(),
                    Op::ShiftRight => code.i32_shr_s(),
                    Op::ShiftRightZeroFill => code.i32_shr_u(),
                    _ => unreachable!("comparisons are conditions, and the scan refuses `in` and `instanceof`"),
                };
            }
        }
    }

    /// A 48-bit dividend is exact in an `f64`, and so is the whole part of the quotient, which comes faster that way
    /// than from a 64-bit integer division. Dividing by zero gives zero.
    fn divide(&mut self, right: &Expr) {
        self.code().f64_convert_i32_s().f64_const(f64::from(ONE).into()).f64_mul();
        self.expr(right);
        self.with_scratch(|body, [divisor]| {
            real::low_word(body.code().local_tee(divisor).f64_convert_i32_s().f64_div().f64_trunc());
            body.code().i32_const(0).local_get(divisor).select();
        });
    }
}
