//! Calls, array literals, and the few machine operations that the built-in functions are written with.

use wasm_encoder::MemArg;

use super::body::Body;
use super::{real, signature, word};
use crate::fixed::ONE;
use crate::ir::{BinaryOperator, Callee, Expr, FunctionId, Global, Place, Site};
use crate::memory::{Cell, DESCRIPTORS, FUNCTION_HANDLES};

impl Body<'_, '_> {
    pub fn call(&mut self, callee: &Callee, arguments: &[Expr], site: Site) {
        match callee {
            Callee::Builtin(name) => self.call_direct(self.linker.builtin(name), arguments, site),
            Callee::Value(value) => {
                self.expr(value);
                self.call_value(arguments, site);
                self.follow_slip();
            }
            Callee::Name(name) => match (self.local(name), self.unit.globals.get(name).map(|it| it.callee())) {
                (None, None) => self.intrinsic(name, arguments),
                (None, Some(Some(id))) => self.call_direct(id, arguments, site),
                _ => {
                    self.read(name);
                    self.call_value(arguments, site);
                    self.follow_slip();
                }
            },
        }
    }

    /// Leaves exactly `count` arguments on the stack: extra ones are computed and dropped, missing ones are 0.
    fn arguments(&mut self, arguments: &[Expr], count: usize) {
        for (index, argument) in arguments.iter().enumerate() {
            self.expr(argument);
            if index >= count {
                self.code().drop();
            }
        }
        for _ in arguments.len()..count {
            self.code().i32_const(0);
        }
    }

    fn call_direct(&mut self, id: FunctionId, arguments: &[Expr], site: Site) {
        self.arguments(arguments, self.linker.units.function(id).parameters);
        self.finish_call(id, site);
    }

    /// Calls a built-in function whose arguments are on the stack.
    pub fn call_builtin(&mut self, name: &str, site: Site) {
        self.finish_call(self.linker.builtin(name), site);
    }

    fn finish_call(&mut self, id: FunctionId, site: Site) {
        self.trail(site);
        let index = self.linker.emitted.number(id);
        self.code().call(index);
        // Following an effect's own calls to their ends would take quadratic time.
        let (units, function) = (self.linker.units, self.linker.units.function(id));
        let calls_own = function.callees.last().is_some_and(|&callee| !units.is_builtin(callee));
        if calls_own || units.reach(id).any(|function| function.can_slip) {
            self.follow_slip();
        }
    }

    /// Calls the value on the stack.
    fn call_value(&mut self, arguments: &[Expr], site: Site) {
        self.linker.widest = self.linker.widest.max(arguments.len());
        let (width, bound) = (self.linker.width, self.linker.table_bound());
        self.with_scratch(|body, [callee]| {
            body.code().local_set(callee);
            body.arguments(arguments, width);
            body.trail(site);
            body.code().local_get(callee);
            body.handle_index(FUNCTION_HANDLES, bound);
            body.code().call_indirect(0, signature(width));
        });
    }

    pub fn array(&mut self, elements: &[Expr], site: Site) {
        self.code().i32_const(elements.len() as i32 * ONE);
        self.call_builtin("array", site);
        self.with_scratch(|body, [start]| {
            body.code().local_tee(start).local_get(start);
            body.descriptor();
            body.code().i32_load(word(DESCRIPTORS)).local_set(start);
            for (index, element) in elements.iter().enumerate() {
                body.code().local_get(start);
                body.expr(element);
                body.code().i32_store(word(4 * index as u32));
            }
        });
    }

    /// All the values are computed before any is stored, so that `a.replace(a[1], a[0])` swaps.
    pub fn replace(&mut self, array: &Expr, offset: &Expr, values: &[Expr], site: Site) {
        self.with_scratch(|body, [handle, first, value]| {
            body.expr(array);
            body.code().local_tee(handle).local_get(handle);
            body.expr(offset);
            body.code().i32_const(values.len() as i32 * ONE);
            body.call_builtin("$room", site);
            body.code().local_set(first);
            body.arguments(values, values.len());
            for index in (0..values.len() as i32).rev() {
                let mut code = body.code();
                code.local_set(value)
                    .local_get(handle)
                    .local_get(first)
                    .i32_const(index * ONE)
                    .i32_add()
                    .local_get(value);
                body.call_builtin("$put", site);
                body.code().drop();
            }
        });
    }

    /// Pushes an address, less the constant part of `TABLE + offset`, which the instruction holds.
    fn address(&mut self, address: &Expr) -> MemArg {
        if let Expr::Binary(BinaryOperator::Addition, left, right) = address
            && let Expr::Read(Place::Name(name)) = &**left
            && let Some(&Global::Constant(table)) = self.unit.globals.get(name)
        {
            self.expr(right);
            return word(table as u32);
        }
        self.expr(address);
        word(0)
    }

    /// The operations are described at the top of `builtins/core.js`.
    fn intrinsic(&mut self, name: &str, arguments: &[Expr]) {
        match (name, arguments) {
            ("$load", [address]) => {
                let at = self.address(address);
                self.code().i32_load(at);
            }
            ("$store", [address, value]) => {
                let at = self.address(address);
                self.expr(value);
                self.code().i32_store(at).i32_const(0);
            }
            ("$product", [a, b, Expr::Number(0)]) => {
                self.expr(a);
                self.expr(b);
                self.code().i32_mul();
            }
            ("$product", [a, b, Expr::Number(shift)]) => {
                for factor in [a, b] {
                    self.expr(factor);
                    self.code().i64_extend_i32_s();
                }
                self.code().i64_mul().i64_const((shift / ONE).into()).i64_shr_s().i32_wrap_i64();
            }
            ("$leadingZeros", [value]) => {
                self.expr(value);
                self.code().i32_clz().i32_const(16).i32_shl();
            }
            ("$descriptor", [value]) => {
                self.expr(value);
                self.descriptor();
            }
            ("$rootOfProduct", [a, b]) => {
                for factor in [a, b] {
                    self.expr(factor);
                    self.code().f64_convert_i32_s();
                }
                real::low_word(self.code().f64_mul().f64_sqrt().f64_floor());
            }
            ("$cycles", [period]) => {
                real::now(&mut self.code());
                self.expr(period);
                real::cycles(&mut self.code());
            }
            ("$trail", []) => {
                let trail = self.own_trail();
                self.code().local_get(trail);
            }
            ("$slip", [_, _, _]) => {
                self.arguments(arguments, 3);
                self.leave_through("$noteSlip", None);
            }
            ("$attempt", [callee, arguments @ ..]) => {
                self.expr(callee);
                self.call_value(arguments, 0);
                self.code().i32_const(0).i32_const(0).i32_store(word(Cell::Abandoning.address()));
            }
            ("$trap", []) => _ = self.code().unreachable(),
            _ => unreachable!("the built-in functions use an unknown operation, {name}"),
        }
    }
}
