//! From source text to the tree of [`crate::ir`], refusing whatever JavaScript has and the language lacks.

mod expr;
pub mod hints;
mod names;
mod scan;
mod stmt;
mod survey;

use oxc_allocator::Allocator;
use oxc_ast::ast::{BindingPattern, FormalParameters};
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{GetSpan, SourceType, Span};

use crate::error::{Fault, fault};
use crate::ir::{Callee, Expr, Function, FunctionId, Place, Probe, Role, Stmt, Unit};
use crate::memory::{MAX_PROBES, PROBES};
use names::{Names, Use};

/// The most parameters of a function, and the most arguments of a call.
const MAX_ARGUMENTS: usize = 32;
/// The most local variables of a function. It keeps the deepest recursion inside a browser's stack.
const MAX_LOCALS: usize = 256;
/// What someone who comes from Arduino may write before a name.
const C_TYPES: [&str; 9] = ["bool", "byte", "char", "double", "float", "int", "long", "uint8_t", "uint16_t"];

/// Reads an effect or, given no `builtins`, the built-in functions themselves.
pub fn read(source: &str, builtins: Option<&Unit>) -> Result<Unit, Fault> {
    read_with(source, builtins, None)
}

/// Reads an effect so that its functions note their values. Variables and handles stay where they were.
pub fn read_probed(source: &str, builtins: &Unit) -> Result<Unit, Fault> {
    read_with(source, Some(builtins), Some(Vec::new()))
}

fn read_with(source: &str, builtins: Option<&Unit>, probes: Option<Vec<Probe>>) -> Result<Unit, Fault> {
    let code = scan::scan(source)?;
    let allocator = Allocator::default();
    let options = ParseOptions { preserve_parens: false, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, &code, SourceType::mjs()).with_options(options).parse();
    // A controller lets a name be exported twice.
    if let Some(error) = parsed.diagnostics.errors().find(|error| !error.message.starts_with("Duplicated export")) {
        let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
        let span = label.map_or(Span::default(), |label| Span::sized(label.offset(), label.len()));
        // The end of the file is no place to point at: use the last thing written.
        let last = code.trim_end().len().saturating_sub(1) as u32;
        let span = if span.start > last { Span::sized(last, 1) } else { span };
        return fault(span, syntax_message(&error.message, code.get(..span.start as usize).unwrap_or_default()));
    }

    let first = builtins.map_or(0, |unit| unit.functions.len());
    let mut reader = Reader {
        builtins,
        first,
        functions: vec![Function::default()],
        names: Names::default(),
        scope: Scope::default(),
        calls: Vec::new(),
        warnings: Vec::new(),
        probes,
    };
    let body = reader.block(&parsed.program.body)?;
    reader.functions[0].body = body;
    reader.names.add_uses(reader.scope.uses);
    let unit = Unit {
        first,
        functions: reader.functions,
        warnings: reader.warnings,
        probes: reader.probes,
        ..Unit::default()
    };
    let mut unit = reader.names.resolve(unit, builtins)?;
    let odd_calls: Vec<Fault> = reader.calls.iter().filter_map(|call| call.warning(&unit)).collect();
    unit.warnings.extend(odd_calls);
    survey::zero_arrays(&mut unit);
    survey::note_effects(&mut unit, builtins);
    Ok(unit)
}

/// The parser's message, in the style of ours. `before` is the code up to the mistake.
fn syntax_message(message: &str, before: &str) -> String {
    if message.starts_with("Expected a semicolon") {
        let word = before.trim_end().rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
        return if C_TYPES.contains(&word) {
            format!("there are no types: write `var` in place of `{word}`")
        } else {
            "expected an operator, or the end of the statement".into()
        };
    }
    let message = message.replace("`EOF`", "the end of the effect");
    let mut letters = message.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

struct Reader<'a> {
    builtins: Option<&'a Unit>,
    first: FunctionId,
    functions: Vec<Function>,
    names: Names,
    scope: Scope,
    calls: Vec<hints::Call>,
    warnings: Vec<Fault>,
    probes: Option<Vec<Probe>>,
}

/// The function being read.
#[derive(Default)]
struct Scope {
    /// `None` outside any function, where `var` declares a global.
    function: Option<Function>,
    /// Statements that run before the rest.
    hoisted: Vec<Stmt>,
    uses: Vec<Use>,
    cost: u32,
    loops: usize,
}

impl Reader<'_> {
    fn function(
        &mut self,
        span: Span,
        parameters: &FormalParameters,
        body: impl FnOnce(&mut Self) -> Result<Vec<Stmt>, Fault>,
    ) -> Result<FunctionId, Fault> {
        if parameters.rest.is_some() || parameters.items.len() > MAX_ARGUMENTS {
            return fault(
                parameters.span,
                format!("a function takes a fixed list of up to {MAX_ARGUMENTS} parameters"),
            );
        }
        let count = parameters.items.len();
        let mut function = Function { parameters: count, local_count: count, site: span.start, ..Function::default() };
        for (index, parameter) in parameters.items.iter().enumerate() {
            if parameter.initializer.is_some() {
                return fault(parameter.span, "parameters have no default values: a missing argument is 0");
            }
            function.locals.insert(plain_name(&parameter.pattern)?.into(), index);
        }
        let outer = std::mem::replace(&mut self.scope, Scope { function: Some(function), ..Scope::default() });
        for parameter in &parameters.items {
            let value = Expr::Read(Place::Name(plain_name(&parameter.pattern)?.into()));
            if let noted @ Expr::Call(..) = self.probe(parameter.span, Role::Variable(0), value) {
                self.scope.hoisted.push(Stmt::Expr(noted));
            }
        }
        let body = body(self)?;
        let scope = std::mem::replace(&mut self.scope, outer);
        let body = scope.hoisted.into_iter().chain(body).collect();
        let function = Function { body, cost: scope.cost + 1, ..scope.function.unwrap_or_default() };
        if function.local_count > MAX_LOCALS {
            return fault(span, format!("this function has more than {MAX_LOCALS} variables: use an array"));
        }
        self.names.add_uses(scope.uses.into_iter().filter(|used| !function.locals.contains_key(&used.name)));
        self.functions.push(function);
        Ok(self.first + self.functions.len() - 1)
    }

    /// The same value, noted on its way if the effect is being probed.
    fn probe(&mut self, span: Span, role: Role, value: Expr) -> Expr {
        let Some(probes) = self.probes.as_mut().filter(|all| all.len() < MAX_PROBES && self.scope.function.is_some())
        else {
            return value;
        };
        let address = Expr::Number(PROBES as i32 + 8 * probes.len() as i32);
        probes.push(Probe { span, role });
        Expr::Call(Callee::Builtin("$note"), vec![address, value], span.start)
    }

    fn declare(&mut self, name: &str, span: Span) {
        match &mut self.scope.function {
            None => self.scope.uses.push(Use::write(name, span, None)),
            Some(function) if !function.locals.contains_key(name) => {
                function.locals.insert(name.into(), function.local_count);
                function.local_count += 1;
            }
            Some(_) => {}
        }
    }
}

fn plain_name<'a>(pattern: &'a BindingPattern) -> Result<&'a str, Fault> {
    match pattern {
        BindingPattern::BindingIdentifier(identifier) => Ok(identifier.name.as_str()),
        _ => fault(pattern.span(), "the language has no destructuring: declare one name at a time"),
    }
}
