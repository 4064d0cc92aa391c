//! The tree between the parser and the code generator. It holds only what the language has.

use std::collections::{BTreeMap, BTreeSet};

pub use oxc_ast::ast::BinaryOperator;
use oxc_span::Span;

use crate::error::Fault;

/// The byte offset in the source that a run-time error is blamed on.
pub type Site = u32;

/// A function's place among all functions: first the built-in ones, then the effect's own.
pub type FunctionId = usize;

#[derive(Debug)]
pub enum Expr {
    Number(i32),
    Function(FunctionId),
    Read(Place),
    /// `place = value`, or with an operator `place += value`. `postfix` yields the old value, as `i++` does.
    Assign {
        place: Place,
        operator: Option<BinaryOperator>,
        value: Box<Expr>,
        postfix: bool,
    },
    Binary(BinaryOperator, Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Choose(Box<[Expr; 3]>),
    Sequence(Vec<Expr>),
    Call(Callee, Vec<Expr>, Site),
    Array(Vec<Expr>, Site),
    /// `arrayReplaceAt(array, offset, ...values)`, the one function without a fixed number of arguments.
    Replace {
        array: Box<Expr>,
        offset: Box<Expr>,
        values: Vec<Expr>,
        site: Site,
    },
}

#[derive(Debug)]
pub enum Place {
    Name(String),
    Element(Box<Expr>, Box<Expr>, Site),
}

#[derive(Debug)]
pub enum Callee {
    Name(String),
    /// A built-in function that the effect's own names cannot hide, such as an array method.
    Builtin(&'static str),
    Value(Box<Expr>),
}

#[derive(Debug)]
pub enum Stmt {
    Expr(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop(Loop),
    Break,
    Continue,
    Return(Expr),
}

#[derive(Debug)]
pub struct Loop {
    /// Tested before each pass.
    pub test: Option<Expr>,
    pub body: Vec<Stmt>,
    /// Run after each pass, and by `continue`.
    pub next: Vec<Stmt>,
    /// The fuel that one pass burns.
    pub cost: u32,
    pub site: Site,
}

#[derive(Debug, Default)]
pub struct Function {
    pub parameters: usize,
    /// Each parameter and `var`, with its index. Parameters come first.
    pub locals: BTreeMap<String, usize>,
    pub local_count: usize,
    pub body: Vec<Stmt>,
    /// The fuel that one call burns, loops aside.
    pub cost: u32,
    pub site: Site,
    /// The functions that it calls by name, and the addresses of the global variables that it assigns to.
    pub callees: BTreeSet<FunctionId>,
    pub writes: BTreeSet<u32>,
    /// Whether it does anything itself for which its call could be [abandoned](crate::memory::Stop).
    pub can_slip: bool,
}

/// What a global name stands for.
#[derive(Clone, Copy, Debug)]
pub enum Global {
    Constant(i32),
    /// A declared function that nothing assigns to, so that it can be called directly.
    Function(FunctionId),
    /// A variable. Where it shares a built-in function's name and is never given a function, calls go to `hides`.
    Variable {
        address: u32,
        hides: Option<FunctionId>,
    },
}

impl Global {
    /// The function that a call of this name always reaches, if there is one.
    pub fn callee(self) -> Option<FunctionId> {
        match self {
            Self::Function(id) | Self::Variable { hides: Some(id), .. } => Some(id),
            _ => None,
        }
    }
}

pub fn is_comparison(operator: BinaryOperator) -> bool {
    operator.is_equality() || operator.is_compare()
}

/// A place in the source whose value is noted.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// The name that it goes by, if it has one.
    pub span: Span,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// What is noted, plus this, is a variable's new value.
    Variable(i32),
    Test,
    Result,
    /// An argument of a function that sets the pixel.
    Argument,
}

/// One source text: the built-in functions, or an effect.
#[derive(Debug, Default)]
pub struct Unit {
    /// The id of `functions[0]`, which is the code outside any function.
    pub first: FunctionId,
    pub functions: Vec<Function>,
    pub globals: BTreeMap<String, Global>,
    /// Variables that hold something before any code has run.
    pub initial: Vec<(u32, Global)>,
    /// Exported names, in the order of the source.
    pub exports: Vec<String>,
    /// The declared functions that any code calls or refers to.
    pub mentioned: BTreeSet<String>,
    /// What runs, and is probably not what was meant.
    pub warnings: Vec<Fault>,
    /// The values that it notes as it runs, if it was read for that.
    pub probes: Option<Vec<Probe>>,
}

impl Unit {
    /// A function of the built-in unit that the compiler itself calls.
    pub fn builtin(&self, name: &str) -> FunctionId {
        match self.globals.get(name) {
            Some(Global::Function(id)) => *id,
            _ => unreachable!("the compiler needs the built-in function {name}"),
        }
    }
}

/// An effect with the built-in functions.
#[derive(Clone, Copy)]
pub struct Units<'a> {
    pub builtins: &'a Unit,
    pub effect: &'a Unit,
}

impl<'a> Units<'a> {
    pub fn is_builtin(self, id: FunctionId) -> bool {
        id < self.effect.first
    }

    pub fn of(self, id: FunctionId) -> &'a Unit {
        if self.is_builtin(id) { self.builtins } else { self.effect }
    }

    pub fn function(self, id: FunctionId) -> &'a Function {
        &self.of(id).functions[id - self.of(id).first]
    }

    /// A function, and all that its calls by name lead to.
    pub fn reach(self, id: FunctionId) -> impl Iterator<Item = &'a Function> {
        let (mut found, mut open) = (BTreeSet::from([id]), vec![id]);
        std::iter::from_fn(move || {
            let function = self.function(open.pop()?);
            open.extend(function.callees.iter().filter(|&&callee| found.insert(callee)));
            Some(function)
        })
    }
}
