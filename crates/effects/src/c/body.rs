//! One function in C: its variables, its statements, and the checks that keep it from running away.

use std::collections::BTreeSet;

use super::code::{Code, Prelude, Shape, Touches};
use super::linker::{Linker, Written};
use super::names::Namer;
use super::text;
use crate::ir::{Expr, Function, FunctionId, Loop, Stmt, Unit};

/// The bytes of stack that any call is taken to need: saved registers, and a share for the functions inlined into it.
const FRAME_BYTES: usize = 64;

/// Where `continue` goes in a loop whose last part is more than `for` can hold.
struct Label {
    number: usize,
    is_used: bool,
}

pub struct Body<'a, 'b> {
    pub linker: &'b mut Linker<'a>,
    pub id: FunctionId,
    pub unit: &'a Unit,
    pub function: &'a Function,
    pub callees: BTreeSet<FunctionId>,
    /// Each local variable's name in C, and whether anything reads it.
    pub locals: Vec<(String, bool)>,
    /// The operands that are being held while others are computed, and the most that ever were.
    pub held: usize,
    pub most_held: usize,
    /// The temporaries of this statement, and the most that any had.
    temporaries: usize,
    most_temporaries: usize,
    loops: Vec<Option<Label>>,
    labels: usize,
    out: String,
    depth: usize,
}

impl<'a, 'b> Body<'a, 'b> {
    /// Gives the linker the function's text, and returns what it calls.
    pub fn write(linker: &'b mut Linker<'a>, id: FunctionId) -> BTreeSet<FunctionId> {
        let (unit, function) = (linker.units.of(id), linker.units.function(id));
        // Of two parameters with one name, the first has none.
        let mut words = vec![""; function.local_count];
        function.locals.iter().for_each(|(name, &index)| words[index] = name);
        let mut namer = Namer::default();
        let mut body = Self {
            linker,
            id,
            unit,
            function,
            callees: BTreeSet::new(),
            locals: words.into_iter().map(|word| (namer.name("v_", word), false)).collect(),
            held: 0,
            most_held: 0,
            temporaries: 0,
            most_temporaries: 0,
            loops: Vec::new(),
            labels: 0,
            out: String::new(),
            depth: 1,
        };
        body.enter();
        body.statements(&function.body);
        if !matches!(function.body.last(), Some(Stmt::Return(_))) {
            body.leave(&Expr::Number(0));
        }
        body.finish()
    }

    fn finish(self) -> BTreeSet<FunctionId> {
        let (parameters, variables) = self.locals.split_at(self.function.parameters);
        let parameters: Vec<_> = parameters.iter().map(|(name, _)| format!("fixed {name}")).collect();
        let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
        let signature = format!("static fixed {}({parameters})", self.linker.function_name(self.id));

        let mut body = String::new();
        let variables = variables.iter().map(|(name, _)| format!("{name} = 0"));
        let variables: Vec<_> = variables.chain((1..=self.most_temporaries).map(|n| format!("t{n}"))).collect();
        if !variables.is_empty() {
            text::line(&mut body, 1, &format!("fixed {};", variables.join(", ")));
        }
        for (name, _) in self.locals.iter().filter(|(_, is_read)| !is_read) {
            text::line(&mut body, 1, &format!("(void){name};"));
        }
        let words = self.locals.len() + self.most_temporaries + self.most_held;
        self.linker.uses.frames.insert(self.id, FRAME_BYTES + 4 * words);
        self.linker.written.insert(self.id, Written { signature, body: body + &self.out });
        self.callees
    }

    pub fn is_builtin(&self) -> bool {
        self.linker.units.is_builtin(self.id)
    }

    /// Has a value computed now, and returns the temporary that holds it.
    pub fn keep(&mut self, prelude: &mut Prelude, code: Code) -> Code {
        self.temporaries += 1;
        self.most_temporaries = self.most_temporaries.max(self.temporaries);
        prelude.keep(code, format!("t{}", self.temporaries))
    }

    /// [`Self::keep`], unless the value is one that cannot change.
    pub fn settle(&mut self, prelude: &mut Prelude, code: Code) -> Code {
        if code.shape == Shape::Settled && code.steps.is_empty() { code } else { self.keep(prelude, code) }
    }

    /// Notes that this function changes a global variable or an array.
    pub fn writes(&mut self) -> Touches {
        self.linker.uses.writers.insert(self.id);
        Touches::WRITES_STATE
    }

    fn line(&mut self, code: &str) {
        text::line(&mut self.out, self.depth, code);
        self.temporaries = 0;
    }

    fn steps(&mut self, steps: &[String]) {
        steps.iter().for_each(|step| self.line(&format!("{step};")));
    }

    fn enter(&mut self) {
        let is_start_up = self.id == self.unit.first;
        let cost = if is_start_up || self.is_builtin() { 0 } else { self.function.cost };
        match self.linker.survey.counted.get(&self.id) {
            Some(bytes) => self.line(&format!("if (!enter({cost}, {bytes})) return 0;")),
            None if cost > 0 => self.line(&format!("if (!spend({cost})) return 0;")),
            None => {}
        }
        for &(address, value) in self.unit.initial.iter().filter(|_| is_start_up) {
            let (variable, value) = (self.linker.variable(address), self.global(value));
            self.line(&format!("{variable} = {};", value.text));
        }
    }

    fn leave(&mut self, value: &Expr) {
        let value = self.expr(value);
        self.steps(&value.steps);
        match self.linker.survey.counted.get(&self.id) {
            Some(bytes) => self.line(&format!("return leave({bytes}, {});", value.text)),
            None => self.line(&format!("return {};", value.text)),
        }
    }

    fn block(&mut self, statements: &[Stmt]) {
        self.depth += 1;
        self.statements(statements);
        self.depth -= 1;
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Expr(value) => {
                    let steps = self.unused(value).into_steps();
                    self.steps(&steps);
                }
                Stmt::Return(value) => self.leave(value),
                Stmt::If(test, then, otherwise) => self.branch("if", test, then, otherwise),
                Stmt::Loop(repeat) => self.repeat(repeat),
                Stmt::Break => self.line("break;"),
                Stmt::Continue => match self.loops.last_mut() {
                    Some(Some(Label { number, is_used })) => {
                        *is_used = true;
                        let jump = format!("goto next_{number};");
                        self.line(&jump);
                    }
                    _ => self.line("continue;"),
                },
            }
        }
    }

    fn branch(&mut self, opening: &str, test: &Expr, then: &[Stmt], otherwise: &[Stmt]) {
        let test = self.condition(test);
        self.line(&format!("{opening} ({}) {{", test.argument()));
        self.block(then);
        match otherwise {
            [Stmt::If(test, then, otherwise)] => return self.branch("} else if", test, then, otherwise),
            [] => {}
            _ => {
                self.line("} else {");
                self.block(otherwise);
            }
        }
        self.line("}");
    }

    fn repeat(&mut self, repeat: &Loop) {
        let mut test = format!("spend({})", repeat.cost);
        if let Some(own) = &repeat.test {
            test = format!("{test} && {}", self.condition(own).operand());
        }
        let (step, next) = match &repeat.next[..] {
            [Stmt::Expr(step)] => (self.unused(step).into_steps().join(", "), &[][..]),
            next => (String::new(), next),
        };
        self.line(&if step.is_empty() { format!("while ({test}) {{") } else { format!("for (; {test}; {step}) {{") });
        self.labels += usize::from(!next.is_empty());
        self.loops.push((!next.is_empty()).then_some(Label { number: self.labels, is_used: false }));
        self.block(&repeat.body);
        if let Some(Some(Label { number, is_used: true })) = self.loops.pop() {
            self.line(&format!("next_{number}:"));
        }
        self.block(next);
        self.line("}");
    }
}
