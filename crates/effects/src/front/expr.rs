//! Reads expressions.

use oxc_ast::ast::{
    ArrowFunctionBody, AssignmentExpression, CallExpression, Expression, LogicalOperator, NumberBase,
    SimpleAssignmentTarget, StaticMemberExpression, UnaryExpression, UnaryOperator, UpdateOperator,
};
use oxc_span::{GetSpan, Span};

use super::names::Use;
use super::{MAX_ARGUMENTS, Reader, hints};
use crate::error::{Fault, fault};
use crate::fixed::{self, ONE};
use crate::ir::{BinaryOperator, Callee, Expr, Place, Role};

/// The fuel that a call burns besides its arguments: about the work of a typical built-in function.
const CALL_COST: u32 = 12;
/// The greatest whole number, and so the greatest length that an array can state.
const MAX_LENGTH: usize = 32_767;
const LEAST: f64 = -32_768.0;
/// `arrayReplace` holds all its values on the stack before it stores the first.
const MAX_REPLACED: usize = 1024;

const PIXEL_SETTERS: [&str; 5] = ["rgb", "rgbw", "hsv", "hsv24", "paint"];

const METHODS: [(&str, &str); 9] = [
    ("forEach", "arrayForEach"),
    ("mapTo", "arrayMapTo"),
    ("mutate", "arrayMutate"),
    ("reduce", "arrayReduce"),
    ("replace", "arrayReplace"),
    ("replaceAt", "arrayReplaceAt"),
    ("sort", "arraySort"),
    ("sortBy", "arraySortBy"),
    ("sum", "arraySum"),
];

impl Reader<'_> {
    pub(super) fn expr(&mut self, expression: &Expression) -> Result<Expr, Fault> {
        let span = expression.span();
        self.scope.cost += 1;
        Ok(match expression {
            // In the built-in functions, a hexadecimal literal gives the 32 bits themselves.
            Expression::NumericLiteral(it) if self.builtins.is_none() => Expr::Number(if it.base == NumberBase::Hex {
                it.value as u32 as i32
            } else {
                fixed::wrapping(it.value)
            }),
            Expression::NumericLiteral(it) => {
                // Hexadecimal and binary numbers are masks, which are meant to wrap.
                if it.value >= -LEAST && matches!(it.base, NumberBase::Decimal | NumberBase::Float) {
                    self.warnings.push(hints::too_large(span, it.value));
                }
                Expr::Number(fixed::literal(it.value))
            }
            Expression::BooleanLiteral(it) => Expr::Number(i32::from(it.value) * ONE),
            Expression::NullLiteral(_) => Expr::Number(0),
            Expression::Identifier(it) => {
                self.scope.uses.push(Use::read(&it.name, span));
                Expr::Read(Place::Name(it.name.to_string()))
            }
            Expression::ComputedMemberExpression(it) => Expr::Read(self.element(&it.object, &it.expression, span)?),
            Expression::StaticMemberExpression(it) if it.property.name == "length" => {
                Expr::Call(Callee::Builtin("arrayLength"), vec![self.expr(&it.object)?], span.start)
            }
            Expression::StaticMemberExpression(it) => return no_property(it),
            Expression::ArrayExpression(it) if it.elements.len() > MAX_LENGTH => return too_long(span),
            Expression::ArrayExpression(it) => {
                let elements = it.elements.iter().map(|element| match element.as_expression() {
                    None if element.is_elision() => Ok(Expr::Number(0)),
                    value => self.listed(value, element.span()),
                });
                Expr::Array(elements.collect::<Result<_, _>>()?, span.start)
            }
            Expression::FunctionExpression(it) => {
                let id = self.plain_function(it)?;
                if let Some(name) = &it.id {
                    self.names.functions.entry(name.name.to_string()).or_insert(id);
                }
                Expr::Function(id)
            }
            Expression::ArrowFunctionExpression(it) if !it.r#async => {
                Expr::Function(self.function(span, &it.params, |reader| match &it.body {
                    ArrowFunctionBody::FunctionBody(body) => reader.block(&body.statements),
                    body => Ok(vec![reader.result(body.to_expression())?]),
                })?)
            }
            Expression::AssignmentExpression(it) => {
                let assignment = self.assignment(it)?;
                self.probe(it.left.span(), Role::Variable(0), assignment)
            }
            Expression::UpdateExpression(it) => {
                let step = if it.operator == UpdateOperator::Increment { ONE } else { -ONE };
                let value = Box::new(Expr::Number(step));
                let place = self.place(&it.argument, &value)?;
                let update =
                    Expr::Assign { place, operator: Some(BinaryOperator::Addition), value, postfix: !it.prefix };
                self.probe(it.argument.span(), Role::Variable(if it.prefix { 0 } else { step }), update)
            }
            Expression::UnaryExpression(it)
                if it.operator == UnaryOperator::UnaryNegation && it.argument.is_number_value(-LEAST) =>
            {
                Expr::Number(i32::MIN)
            }
            Expression::UnaryExpression(it) => self.unary(it)?,
            Expression::BinaryExpression(it) => {
                Expr::Binary(it.operator, self.boxed(&it.left)?, self.boxed(&it.right)?)
            }
            Expression::LogicalExpression(it) if it.operator != LogicalOperator::Coalesce => {
                let join = if it.operator == LogicalOperator::And { Expr::And } else { Expr::Or };
                join(self.boxed(&it.left)?, self.boxed(&it.right)?)
            }
            Expression::ConditionalExpression(it) => {
                Expr::Choose(Box::new([self.expr(&it.test)?, self.expr(&it.consequent)?, self.expr(&it.alternate)?]))
            }
            Expression::SequenceExpression(it) => {
                Expr::Sequence(it.expressions.iter().map(|part| self.expr(part)).collect::<Result<_, _>>()?)
            }
            Expression::CallExpression(it) => self.call(it)?,
            Expression::ObjectExpression(_) => return fault(span, "the language has no objects: use arrays"),
            _ => return fault(span, "the language does not have this kind of expression"),
        })
    }

    fn boxed(&mut self, expression: &Expression) -> Result<Box<Expr>, Fault> {
        self.expr(expression).map(Box::new)
    }

    /// An argument or an element, which is no expression when it is spread.
    fn listed(&mut self, item: Option<&Expression>, span: Span) -> Result<Expr, Fault> {
        item.map_or_else(|| fault(span, "the language has no `...`"), |item| self.expr(item))
    }

    fn element(&mut self, array: &Expression, index: &Expression, span: Span) -> Result<Place, Fault> {
        self.scope.cost += 3;
        Ok(Place::Element(self.boxed(array)?, self.boxed(index)?, span.start))
    }

    fn place(&mut self, target: &SimpleAssignmentTarget, value: &Expr) -> Result<Place, Fault> {
        match target {
            SimpleAssignmentTarget::AssignmentTargetIdentifier(it) => {
                self.scope.uses.push(Use::write(&it.name, it.span, Some(value)));
                Ok(Place::Name(it.name.to_string()))
            }
            SimpleAssignmentTarget::ComputedMemberExpression(it) => self.element(&it.object, &it.expression, it.span),
            _ => fault(target.span(), "only variables and array elements can be assigned to"),
        }
    }

    fn assignment(&mut self, it: &AssignmentExpression) -> Result<Expr, Fault> {
        let Some(target) = it.left.as_simple_assignment_target() else {
            return fault(it.left.span(), "the language has no destructuring: assign one name at a time");
        };
        if it.operator.is_logical() {
            return fault(it.span, format!("the language has no `{}`: use `if`", it.operator.as_str()));
        }
        let value = self.boxed(&it.right)?;
        let place = self.place(target, &value)?;
        Ok(Expr::Assign { place, operator: it.operator.to_binary_operator(), value, postfix: false })
    }

    fn unary(&mut self, it: &UnaryExpression) -> Result<Expr, Fault> {
        let with = |operator, raw, value| Expr::Binary(operator, Box::new(Expr::Number(raw)), Box::new(value));
        Ok(match (it.operator, self.expr(&it.argument)?) {
            (UnaryOperator::UnaryNegation, Expr::Number(raw)) => Expr::Number(raw.wrapping_neg()),
            (UnaryOperator::UnaryNegation, value) => with(BinaryOperator::Subtraction, 0, value),
            (UnaryOperator::LogicalNot, value) => Expr::Not(Box::new(value)),
            // Unlike the other bit operators, `~` clears the fraction.
            (UnaryOperator::BitwiseNot, value) => {
                with(BinaryOperator::BitwiseAnd, -ONE, with(BinaryOperator::BitwiseXOR, -1, value))
            }
            (_, value) => value,
        })
    }

    fn call(&mut self, it: &CallExpression) -> Result<Expr, Fault> {
        self.scope.cost += CALL_COST;
        let (mut arguments, site) = (Vec::new(), it.span.start);
        let callee = match &it.callee {
            Expression::StaticMemberExpression(member) => {
                let Some((_, name)) = METHODS.iter().find(|(method, _)| member.property.name == *method) else {
                    return no_property(member);
                };
                arguments.push(self.expr(&member.object)?);
                Callee::Builtin(name)
            }
            callee => match self.expr(callee)? {
                Expr::Read(Place::Name(name)) => Callee::Name(name),
                value => Callee::Value(Box::new(value)),
            },
        };
        for argument in &it.arguments {
            let value = self.listed(argument.as_expression(), argument.span())?;
            let sets_pixel = matches!(&callee, Callee::Name(name) if PIXEL_SETTERS.contains(&name.as_str()));
            arguments.push(if sets_pixel { self.probe(it.callee.span(), Role::Argument, value) } else { value });
        }
        let name = match &callee {
            Callee::Name(name) => name.as_str(),
            Callee::Builtin(name) => name,
            Callee::Value(_) => "",
        };
        if let Callee::Name(name) = &callee
            && self.builtins.is_some()
            && !self.scope.function.as_ref().is_some_and(|function| function.locals.contains_key(name))
        {
            let arguments = it.arguments.iter().map(|argument| unwrapped(argument.as_expression()?)).collect();
            self.calls.push(hints::Call { name: name.clone(), span: it.span, arguments });
        }
        let replaces = matches!(name, "arrayReplace" | "arrayReplaceAt");
        let most = if replaces { MAX_REPLACED } else { MAX_ARGUMENTS };
        if arguments.len() > most {
            return fault(it.span, format!("this call has more than {most} arguments"));
        }
        // `array(1000000)` would wrap round to a length that nobody meant.
        let written = it.arguments.first().and_then(|length| unwrapped(length.as_expression()?));
        if name == "array" && written.is_some_and(|length| length > MAX_LENGTH as f64) {
            return too_long(it.span);
        }
        if replaces {
            let mut values = arguments.into_iter();
            let mut take = |wanted: bool| Box::new(wanted.then(|| values.next()).flatten().unwrap_or(Expr::Number(0)));
            let (array, offset) = (take(true), take(name == "arrayReplaceAt"));
            return Ok(Expr::Replace { array, offset, values: values.collect(), site });
        }
        if name == "paint" && arguments.len() == 1 {
            arguments.push(Expr::Number(ONE));
        }
        Ok(Expr::Call(callee, arguments, site))
    }
}

/// The value of a literal, or of a product of literals, before 16.16 wraps it.
fn unwrapped(expression: &Expression) -> Option<f64> {
    match expression {
        Expression::NumericLiteral(it) => Some(it.value),
        Expression::BinaryExpression(it) if it.operator == BinaryOperator::Multiplication => {
            Some(unwrapped(&it.left)? * unwrapped(&it.right)?)
        }
        _ => None,
    }
}

fn too_long<T>(span: Span) -> Result<T, Fault> {
    fault(span, format!("this array is too large: the longest has {MAX_LENGTH} elements"))
}

fn no_property<T>(member: &StaticMemberExpression) -> Result<T, Fault> {
    let name = member.property.name;
    if let Some(advice) =
        member.object.get_identifier_reference().and_then(|it| hints::instead_of_member(&it.name, &name))
    {
        return fault(member.span, advice);
    }
    let methods = METHODS.map(|(method, _)| method).join(", ");
    fault(member.property.span, format!("there is no `.{name}`: arrays have `.length` and the methods {methods}"))
}
