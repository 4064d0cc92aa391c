//! Follows statements and calls. Lanes that take different ways are told apart by masks, and joined by selecting.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{ANYTHING, Binary, FALSE, Graph, MASK, Op, Step, TRUE, UNDEFINED, Value};
use crate::ir::{Expr, FunctionId, Loop, Stmt, Units};
use crate::memory::{BUILTIN_GLOBALS, GLOBALS};

/// The effort after which an effect is left to the plain pixel loop.
const MOST_EFFORT: usize = 60_000;
/// The same for calls, branches and expressions inside each other. It also ends recursion.
const MOST_NESTING: usize = 160;

/// A global variable that pixels assign to.
#[derive(Clone, Copy)]
pub struct Written {
    /// What reading it gives.
    pub value: Value,
    /// The lanes that have assigned to it, and what.
    pub anywhere: Value,
    pub latest: Value,
}
const WRITTEN_SLOTS: usize = 3;

/// The lanes that leave a statement in one way, among those that came to it, and their variables.
struct Way {
    when: Value,
    slots: Vec<Value>,
}

/// The ways out of a statement, by these indices.
type Ways = [Option<Way>; 4];
const ONWARDS: usize = 0;
const CONTINUE: usize = 1;
const BREAK: usize = 2;
const RETURN: usize = 3;

/// How a variable behaves in a loop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    None,
    AllAlike,
    EachLane,
}

/// Any of its functions returns `None` for what cannot be done in lanes.
pub struct Follower<'a> {
    pub units: Units<'a>,
    pub graph: Graph,
    pub function: FunctionId,
    /// The global variables that any of the effect's code assigns to.
    assigned: BTreeSet<u32>,
    /// The first slot of each [`Written`], by its address. The function's variables follow, and last its result.
    written: BTreeMap<u32, usize>,
    slots: Vec<Value>,
    /// The lanes that get here.
    active: Value,
    effort: usize,
    nesting: usize,
}

impl<'a> Follower<'a> {
    pub fn new(units: Units<'a>, written: BTreeSet<u32>, assigned: BTreeSet<u32>) -> Self {
        let mut graph = Graph::new();
        let slots =
            written.iter().flat_map(|&address| [graph.node(Op::Inherited(address)), FALSE, UNDEFINED]).collect();
        let written = written.into_iter().zip((0..).step_by(WRITTEN_SLOTS)).collect();
        Self { units, graph, function: 0, assigned, written, slots, active: TRUE, effort: 0, nesting: 0 }
    }

    pub fn finish(self) -> (Graph, BTreeMap<u32, Written>) {
        let at = |slot: usize| Written {
            value: self.slots[slot],
            anywhere: self.slots[slot + 1],
            latest: self.slots[slot + 2],
        };
        let written = self.written.iter().map(|(&address, &slot)| (address, at(slot))).collect();
        (self.graph, written)
    }

    pub fn global(&mut self, address: u32) -> Value {
        match self.written.get(&address) {
            Some(&slot) => self.slots[slot],
            // The host leaves the built-in functions' own variables alone.
            None if (BUILTIN_GLOBALS..GLOBALS).contains(&address) && !self.assigned.contains(&address) => FALSE,
            None => self.graph.node(Op::Load(FALSE, address)),
        }
    }

    pub fn set_global(&mut self, address: u32, value: Value) {
        self.slots[self.written[&address]..][..WRITTEN_SLOTS].copy_from_slice(&[value, TRUE, value]);
    }

    pub fn local(&mut self, name: &str) -> Option<&mut Value> {
        let index = self.units.function(self.function).locals.get(name)?;
        self.slots.get_mut(WRITTEN_SLOTS * self.written.len() + index)
    }

    /// Goes one level in, which counts towards the limits.
    pub fn nested<T>(&mut self, effort: usize, follow: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        (self.effort, self.nesting) = (self.effort + effort, self.nesting + 1);
        let result = (self.effort < MOST_EFFORT && self.nesting < MOST_NESTING).then(|| follow(self))?;
        self.nesting -= 1;
        result
    }

    pub fn burn(&mut self, cost: u32) {
        let lanes = self.graph.count(self.active);
        let fuel = self.graph.with(Binary::Mul, lanes, cost as i32);
        self.graph.push(Step::Burn(fuel));
    }

    /// Whether a mask is true in any lane that gets here.
    fn anywhere(&mut self, mask: Value) -> Value {
        if self.graph[mask].varies {
            let both = self.graph.binary(Binary::And, self.active, mask);
            return self.graph.any(both);
        }
        let any = self.graph.any(self.active);
        self.graph.binary(Binary::And, any, mask)
    }

    pub fn fail_if(&mut self, mask: Value) {
        let fails = self.anywhere(mask);
        self.graph.push(Step::Fail(fails));
    }

    /// Follows something for the lanes of a mask.
    fn only<T>(&mut self, mask: Value, follow: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if mask == TRUE {
            return self.nested(1, follow);
        }
        let test = if self.graph[mask].varies { self.anywhere(mask) } else { mask };
        let (outer, inner) = (self.active, self.graph.binary(Binary::And, self.active, mask));
        self.active = inner;
        self.graph.open(false);
        let result = self.nested(1 + self.slots.len() / 8, follow)?;
        let steps = self.graph.close();
        self.graph.push(Step::Only(test, steps));
        self.active = outer;
        Some(result)
    }

    fn merge(&mut self, test: Value, a: Vec<Value>, b: Vec<Value>) -> Vec<Value> {
        a.into_iter().zip(b).map(|(a, b)| self.graph.select(test, a, b)).collect()
    }

    /// `test ? then : otherwise`.
    pub fn choose(
        &mut self,
        test: Value,
        then: impl FnOnce(&mut Self) -> Option<Value>,
        otherwise: impl FnOnce(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        match test {
            TRUE => return then(self),
            FALSE => return otherwise(self),
            _ => {}
        }
        let (before, opposite) = (self.slots.clone(), self.graph.not(test));
        let a = self.only(test, then)?;
        let first = std::mem::replace(&mut self.slots, before);
        let b = self.only(opposite, otherwise)?;
        let second = std::mem::take(&mut self.slots);
        self.slots = self.merge(test, first, second);
        Some(self.graph.select(test, a, b))
    }

    /// The result of a call.
    pub fn inline(&mut self, id: FunctionId, mut arguments: Vec<Value>) -> Option<Value> {
        let (function, globals) = (self.units.function(id), WRITTEN_SLOTS * self.written.len());
        if !self.units.is_builtin(id) {
            self.burn(function.cost);
        }
        arguments.resize(function.parameters, FALSE);
        arguments.resize(function.local_count, FALSE);
        let (caller, locals) = (std::mem::replace(&mut self.function, id), self.slots.split_off(globals));
        self.slots.extend(arguments.into_iter().chain([UNDEFINED]));
        let ways = self.nested(1 + self.slots.len() / 8, |it| it.statements(&function.body))?;
        let [.., returned] = self.then(ways, |it| it.statement(&Stmt::Return(Expr::Number(0))))?;
        (self.function, self.slots) = (caller, returned?.slots);
        let result = self.slots.pop();
        self.slots.truncate(globals);
        self.slots.extend(locals);
        result
    }

    fn leave(&mut self, way: usize) -> Ways {
        let mut ways = Ways::default();
        ways[way] = Some(Way { when: TRUE, slots: std::mem::take(&mut self.slots) });
        ways
    }

    fn statements(&mut self, statements: &[Stmt]) -> Option<Ways> {
        for (index, statement) in statements.iter().enumerate() {
            match self.statement(statement)? {
                [Some(onwards), None, None, None] => self.slots = onwards.slots,
                ways => return self.then(ways, |it| it.statements(&statements[index + 1..])),
            }
        }
        Some(self.leave(ONWARDS))
    }

    /// Follows what comes next for the lanes that go onwards.
    fn then(&mut self, mut ways: Ways, next: impl FnOnce(&mut Self) -> Option<Ways>) -> Option<Ways> {
        let Some(Way { when, slots }) = ways[ONWARDS].take() else { return Some(ways) };
        let when = if ways.iter().all(Option::is_none) { TRUE } else { when };
        self.slots = slots;
        let after = self.only(when, next)?;
        Some(self.join(when, after, ways))
    }

    fn join(&mut self, test: Value, mut a: Ways, mut b: Ways) -> Ways {
        std::array::from_fn(|way| {
            let [when, otherwise] = [&a, &b].map(|ways| ways[way].as_ref().map_or(FALSE, |way| way.when));
            let slots = match (a[way].take(), b[way].take()) {
                (Some(a), Some(b)) => self.merge(test, a.slots, b.slots),
                (a, b) => a.or(b)?.slots,
            };
            Some(Way { when: self.graph.select(test, when, otherwise), slots })
        })
    }

    fn branch(
        &mut self,
        test: Value,
        then: impl FnOnce(&mut Self) -> Option<Ways>,
        otherwise: &[Stmt],
    ) -> Option<Ways> {
        match test {
            TRUE => return self.nested(1, then),
            FALSE => return self.nested(1, |it| it.statements(otherwise)),
            _ => {}
        }
        let (before, opposite) = (self.slots.clone(), self.graph.not(test));
        let a = self.only(test, then)?;
        self.slots = before;
        let b = self.only(opposite, |it| it.statements(otherwise))?;
        Some(self.join(test, a, b))
    }

    fn statement(&mut self, statement: &Stmt) -> Option<Ways> {
        let way = match statement {
            Stmt::Expr(value) => self.expr(value).and(Some(ONWARDS))?,
            Stmt::Return(value) => {
                let result = self.expr(value)?;
                *self.slots.last_mut()? = result;
                RETURN
            }
            Stmt::Break => BREAK,
            Stmt::Continue => CONTINUE,
            Stmt::If(test, then, otherwise) => {
                let test = self.condition(test)?;
                return self.branch(test, |it| it.statements(then), otherwise);
            }
            Stmt::Loop(repeat) => return self.repeat(repeat),
        };
        Some(self.leave(way))
    }

    /// One pass of a loop. Those that go onwards come round again.
    fn pass(&mut self, repeat: &Loop) -> Option<Ways> {
        self.burn(repeat.cost);
        let test = repeat.test.as_ref().map_or(Some(TRUE), |test| self.condition(test))?;
        let body = |it: &mut Self| {
            let mut ways = it.statements(&repeat.body)?;
            ways[ONWARDS] = match (ways[ONWARDS].take(), ways[CONTINUE].take()) {
                (Some(a), Some(b)) => Some(Way {
                    when: it.graph.binary(Binary::Or, a.when, b.when),
                    slots: it.merge(a.when, a.slots, b.slots),
                }),
                (a, b) => a.or(b),
            };
            it.then(ways, |it| it.statements(&repeat.next))
        };
        self.branch(test, body, &[Stmt::Break])
    }

    /// It is first taken that the loop changes nothing and that all lanes leave it together. A pass shows where that is
    /// wrong, and is followed again until it shows nothing new.
    fn repeat(&mut self, repeat: &Loop) -> Option<Ways> {
        let (before, outer, enter) = (self.slots.clone(), self.active, self.anywhere(TRUE));
        let (mut changes, mut lanes_part) = (vec![Change::None; before.len()], false);
        let (start, looping, mut ways) = loop {
            self.graph.open(true);
            let looping = if lanes_part { self.graph.carry(TRUE, true, MASK) } else { TRUE };
            let carry = |(&first, &change)| match change {
                Change::None => first,
                _ => self.graph.carry(first, change == Change::EachLane, ANYTHING),
            };
            let start: Vec<_> = before.iter().zip(&changes).map(carry).collect();
            (self.slots, self.active) = (start.clone(), self.graph.binary(Binary::And, outer, looping));
            let ways = self.nested(1 + start.len(), |it| it.pass(repeat))?;
            let assumed = (changes.clone(), lanes_part);
            if let Some(Way { when, slots }) = &ways[ONWARDS] {
                lanes_part |= self.graph[*when].varies;
                for ((change, &start), &next) in changes.iter_mut().zip(&start).zip(slots).filter(|it| it.0.1 != it.1) {
                    let varies = self.graph[start].varies || self.graph[next].varies;
                    *change = (*change).max(if varies { Change::EachLane } else { Change::AllAlike });
                }
            }
            if (&changes, lanes_part) == (&assumed.0, assumed.1) {
                break (start, looping, ways);
            }
            self.graph.close();
        };

        let Way { when, slots } = ways[ONWARDS].take().unwrap_or(Way { when: FALSE, slots: start.clone() });
        let changed = start.into_iter().zip(slots).zip(changes).filter(|(_, change)| *change != Change::None);
        let mut carried: Vec<_> = changed.map(|(pair, _)| pair).collect();
        let again = if lanes_part { self.anywhere(when) } else { when };
        ways.swap(ONWARDS, BREAK);
        if lanes_part {
            carried.push((looping, self.graph.binary(Binary::And, looping, when)));
            // A lane keeps what it had in its own last pass.
            for value in values(&mut ways) {
                if self.graph.is_in_loop(*value) {
                    let kept = self.graph.carry(UNDEFINED, true, self.graph[*value].range);
                    *value = self.graph.select(looping, *value, kept);
                    carried.push((kept, *value));
                }
            }
        }
        carried.iter().for_each(|&(value, next)| self.graph.carry_on(value, next));
        let steps = self.graph.close();
        self.graph.push(Step::Loop { enter, carried: carried.into_iter().map(|pair| pair.0).collect(), steps, again });
        values(&mut ways).for_each(|value| *value = self.graph.last(*value));
        if let [Some(only), None, None, None] | [None, None, None, Some(only)] = &mut ways {
            only.when = TRUE;
        }
        self.active = outer;
        ways.iter().any(Option::is_some).then_some(ways)
    }
}

fn values(ways: &mut Ways) -> impl Iterator<Item = &mut Value> {
    ways.iter_mut().flatten().flat_map(|way| way.slots.iter_mut().chain([&mut way.when]))
}
