//! Calls, array literals, and the few machine operations that the built-in functions are written with.

use super::areas::{self, Area};
use super::body::Body;
use super::code::{Code, Prelude, Shape, Touches};
use super::graph::{CALL_RENDERER, CALL_VALUE};
use super::linker::RENDERER_ARGUMENTS;
use crate::fixed::ONE;
use crate::ir::{BinaryOperator, Callee, Expr, FunctionId, Place};

fn count(items: &[Expr]) -> Code {
    Code::number(items.len() as i32 * ONE)
}

fn arguments(operands: &[Code]) -> Vec<String> {
    operands.iter().map(Code::argument).collect()
}

impl Body<'_, '_> {
    pub fn call(&mut self, callee: &Callee, arguments: &[Expr]) -> Code {
        let id = match callee {
            Callee::Builtin(name) => self.linker.units.builtins.builtin(name),
            Callee::Value(value) => {
                let value = self.expr(value);
                return self.call_value(value, arguments, false);
            }
            Callee::Name(name) => {
                match (self.function.locals.get(name), self.unit.globals.get(name).map(|it| it.callee())) {
                    (None, None) => return self.intrinsic(name, arguments),
                    (None, Some(Some(id))) => id,
                    _ => {
                        let value = self.read(name);
                        return self.call_value(value, arguments, false);
                    }
                }
            }
        };
        let operands = self.each(arguments);
        self.call_direct(id, operands)
    }

    pub fn call_builtin(&mut self, name: &str, operands: Vec<Code>) -> Code {
        self.call_direct(self.linker.units.builtins.builtin(name), operands)
    }

    /// Notes a call, and returns what it may touch.
    fn calls(&mut self, id: FunctionId) -> Touches {
        self.callees.insert(id);
        Touches::READS_STATE
            | if self.linker.survey.pure.contains(&id) { Touches::NOTHING } else { Touches::WRITES_STATE }
    }

    /// Extra arguments are computed and dropped, and missing ones are 0.
    fn call_direct(&mut self, id: FunctionId, mut operands: Vec<Code>) -> Code {
        let (mut prelude, parameters) = (Prelude::default(), self.linker.units.function(id).parameters);
        if operands.len() > parameters {
            let extra = operands.split_off(parameters);
            operands = operands.into_iter().map(|operand| self.settle(&mut prelude, operand)).collect();
            extra.into_iter().for_each(|operand| prelude.run(operand));
        }
        operands.resize(parameters, Code::number(0));
        let (name, touches) = (self.linker.function_name(id).to_owned(), self.calls(id));
        prelude.then(self.helper(&name, operands, touches))
    }

    fn call_value(&mut self, callee: Code, arguments: &[Expr], is_renderer: bool) -> Code {
        // The pixel loop has a way of its own, so that a renderer is not taken for a function that might call itself.
        let (name, id, width) = if is_renderer {
            ("call_renderer", CALL_RENDERER, RENDERER_ARGUMENTS)
        } else {
            ("call_value", CALL_VALUE, self.linker.survey.width)
        };
        self.linker.uses.widest = self.linker.uses.widest.max(arguments.len());
        let mut operands: Vec<_> = [callee].into_iter().chain(self.each(arguments)).collect();
        operands.resize(operands.len().max(1 + width), Code::number(0));
        let touches = self.calls(id);
        self.helper(name, operands, touches)
    }

    pub fn array(&mut self, elements: &[Expr]) -> Code {
        let array = self.call_builtin("array", vec![count(elements)]);
        let number = |element: &Expr| if let Expr::Number(raw) = element { Some(*raw) } else { None };
        match elements.iter().map(number).collect::<Option<Vec<_>>>() {
            Some(numbers) if numbers.iter().all(|&raw| raw == 0) => array,
            Some(numbers) => {
                self.linker.uses.literals.push(numbers);
                let table = Code::settled(areas::literal_name(self.linker.uses.literals.len() - 1));
                let operands = vec![array, Code::number(0), table, Code::settled(elements.len().to_string())];
                self.helper("array_put", operands, Touches::WRITES_STATE)
            }
            None => {
                let mut prelude = Prelude::default();
                let array = self.keep(&mut prelude, array);
                for (index, element) in elements.iter().enumerate() {
                    let operands = vec![array.clone(), Code::number(index as i32 * ONE), self.expr(element)];
                    prelude.run(self.set_element(operands));
                }
                prelude.then(array)
            }
        }
    }

    /// All the values are computed before any is stored, so that `a.replace(a[1], a[0])` swaps.
    pub fn replace(&mut self, array: &Expr, offset: &Expr, values: &[Expr]) -> Code {
        let (mut prelude, array) = (Prelude::default(), self.expr(array));
        let array = self.settle(&mut prelude, array);
        let operands = vec![array.clone(), self.expr(offset), count(values)];
        let room = self.call_builtin("$room", operands);
        if values.is_empty() {
            prelude.run(room);
        } else {
            let (start, values, writes) = (self.keep(&mut prelude, room), self.each(values), self.writes());
            prelude.run(self.combine(values, Shape::Call, writes, |values| {
                let (list, count) = (arguments(values).join(", "), values.len());
                format!("array_put({}, {}, (const fixed[]){{{list}}}, {count})", array.text, start.text)
            }));
        }
        prelude.then(array)
    }

    /// The area whose address a built-in function knows by this name.
    pub fn area(&mut self, name: &str) -> Option<Area> {
        let area = Area::named(name).filter(|_| self.is_builtin())?;
        self.linker.uses.areas.insert(area);
        Some(area)
    }

    /// Goes straight to the area if the address is `AREA` or `AREA + offset`, and else has it looked up as it runs.
    fn access(&mut self, verb: &str, address: &Expr, value: Option<&Expr>, touches: Touches) -> Code {
        let (start, offset) = match address {
            Expr::Binary(BinaryOperator::Addition, start, offset) => (&**start, &**offset),
            _ => (address, &Expr::Number(0)),
        };
        let area = if let Expr::Read(Place::Name(name)) = start { self.area(name) } else { None };
        let (name, at) = area.map_or((verb.into(), address), |area| (area.accessor(verb), offset));
        let operands = self.each([at].into_iter().chain(value));
        self.helper(&name, operands, touches)
    }

    /// The operations are described at the top of `builtins/core.js`.
    fn intrinsic(&mut self, name: &str, arguments: &[Expr]) -> Code {
        let (helper, operands) = match (name, arguments) {
            ("$load", [address]) => return self.access("load", address, None, Touches::READS_STATE),
            ("$store", [address, value]) => {
                let writes = self.writes();
                return self.access("store", address, Some(value), writes);
            }
            ("$product", [a, b, Expr::Number(0)]) => ("fix_mul_int", self.each([a, b])),
            ("$product", [a, b, Expr::Number(shift)]) => (
                "wide_product",
                self.each([a, b]).into_iter().chain([Code::settled((shift / ONE).to_string())]).collect(),
            ),
            ("$leadingZeros", [value]) => ("leading_zeros", self.each([value])),
            ("$descriptor", [value]) => ("descriptor_of", self.each([value])),
            ("$rootOfProduct", [a, b]) => ("root_of_product", self.each([a, b])),
            ("$slip", [_, _, why]) => ("slip", self.each([why])),
            ("$attempt", [callee, arguments @ ..]) => {
                let callee = self.expr(callee);
                return self.call_value(callee, arguments, true);
            }
            ("$cycles", [period]) => ("cycles_of", self.each([period])),
            // The file keeps the cause of a stop, and not its place.
            ("$trail", []) => return Code::number(0),
            ("$trap", []) => ("stop", vec![self.read("$stop")]),
            _ => unreachable!("the built-in functions use an unknown operation, {name}"),
        };
        self.helper(helper, operands, Touches::NOTHING)
    }
}
