//! One function's code: its statements, and the checks that keep it from running away.

use wasm_encoder::{BlockType, InstructionSink, ValType};

use super::{Linker, word};
use crate::ir::{Function, FunctionId, Loop, Site, Stmt, Unit};
use crate::memory::{Cell, DEPTH_BITS, MAX_DEPTH, Stop};

const DEPTH_MASK: i32 = (1 << DEPTH_BITS) - 1;

/// When fuel runs out, the loop to blame is the outermost one that does not end. So each level of loops and calls may
/// overdraw by 2 to this power more than the one around it: one that ends in time leaves the blame to its caller.
const OVERDRAFT_BITS: i32 = 14;
/// The levels of overdraft that one call spans.
const LEVELS_PER_CALL: usize = 4;
/// What the loop of a built-in function may overdraw under the deepest call.
pub const MAX_OVERDRAFT: u32 = ((MAX_DEPTH as u32 + 5) * LEVELS_PER_CALL as u32) << OVERDRAFT_BITS;

pub struct Body<'a, 'b> {
    pub(super) linker: &'b mut Linker<'a>,
    pub unit: &'a Unit,
    pub function: &'a Function,
    is_builtin: bool,
    bytes: Vec<u8>,
    /// Scratch locals in use, and the most that ever were.
    scratch: u32,
    most_scratch: u32,
    /// Open blocks, and for each open loop the number that were open around it.
    blocks: u32,
    loops: Vec<u32>,
}

impl<'a, 'b> Body<'a, 'b> {
    pub(super) fn generate(linker: &'b mut Linker<'a>, id: FunctionId) -> wasm_encoder::Function {
        let (unit, function, is_builtin) =
            (linker.units.of(id), linker.units.function(id), linker.units.is_builtin(id));
        let (bytes, loops) = (Vec::new(), Vec::new());
        let mut body =
            Self { linker, unit, function, is_builtin, bytes, scratch: 0, most_scratch: 0, blocks: 0, loops };
        if id == unit.first {
            for &(address, value) in &unit.initial {
                body.code().i32_const(0);
                body.global(value);
                body.code().i32_store(word(address));
            }
        } else if !is_builtin {
            body.check_depth();
            body.burn(function.cost, LEVELS_PER_CALL - 1, function.site);
        }
        body.statements(&function.body);
        body.code().i32_const(0).end();

        let locals = (function.local_count - function.parameters) as u32 + body.most_scratch;
        let mut encoded = wasm_encoder::Function::new([(locals, ValType::I32)]);
        encoded.raw(body.bytes);
        encoded
    }

    pub fn code(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    /// The WebAssembly local of a parameter or variable. The trail sits between the two kinds.
    pub fn local(&self, name: &str) -> Option<u32> {
        self.function.locals.get(name).map(|&index| (index + usize::from(index >= self.function.parameters)) as u32)
    }

    pub fn own_trail(&self) -> u32 {
        self.function.parameters as u32
    }

    /// Lends `N` scratch locals to `emit`.
    pub fn with_scratch<const N: usize>(&mut self, emit: impl FnOnce(&mut Self, [u32; N])) {
        let first = self.function.local_count as u32 + 1 + self.scratch;
        self.scratch += N as u32;
        self.most_scratch = self.most_scratch.max(self.scratch);
        emit(self, std::array::from_fn(|index| first + index as u32));
        self.scratch -= N as u32;
    }

    /// Pushes the trail for a call made at `site`. Built-in functions pass their caller's on, so that an error inside
    /// one is blamed on the effect's line.
    pub fn trail(&mut self, site: Site) {
        let trail = self.own_trail();
        self.code().local_get(trail);
        if !self.is_builtin {
            self.code().i32_const(DEPTH_MASK).i32_and().i32_const((site << DEPTH_BITS) as i32 + 1).i32_add();
        }
    }

    /// Stops the effect, or abandons the call. The two details are on the stack, and `site` is the caller's if `None`.
    pub fn stop(&mut self, why: Stop, site: Option<Site>) {
        self.code().i32_const(why as i32);
        self.leave_through(if matches!(why, Stop::Index) { "$noteSlip" } else { "$halt" }, site);
    }

    /// Returns by way of a built-in function whose arguments are on the stack.
    pub fn leave_through(&mut self, builtin: &str, site: Option<Site>) {
        let (trail, id) = (self.own_trail(), self.linker.builtin(builtin));
        match site {
            Some(site) => self.trail(site),
            None => _ = self.code().local_get(trail),
        }
        let index = self.linker.emitted.number(id);
        self.code().call(index).return_();
    }

    /// Returns if the call that has just come back was abandoned.
    pub fn follow_slip(&mut self) {
        let mut code = self.code();
        code.i32_const(0).i32_load(word(Cell::Abandoning.address())).if_(BlockType::Empty).i32_const(0).return_().end();
    }

    fn check_depth(&mut self) {
        let trail = self.own_trail();
        self.code().local_get(trail).i32_const(DEPTH_MASK).i32_and().i32_const(MAX_DEPTH).i32_gt_u();
        self.code().if_(BlockType::Empty).i32_const(0).i32_const(0);
        self.stop(Stop::Depth, None);
        self.code().end();
    }

    fn burn(&mut self, cost: u32, level: usize, site: Site) {
        let (fuel, trail) = (word(Cell::Fuel.address()), self.own_trail());
        self.with_scratch(|body, [left]| {
            let mut code = body.code();
            code.i32_const(0).i32_const(0).i32_load(fuel).i32_const(cost as i32).i32_sub().local_tee(left);
            code.i32_store(fuel).local_get(left).i32_const(0).i32_lt_s().if_(BlockType::Empty);
            code.local_get(trail).i32_const(DEPTH_MASK).i32_and().i32_const(LEVELS_PER_CALL as i32).i32_mul();
            code.i32_const(level as i32).i32_add().i32_const(OVERDRAFT_BITS).i32_shl().local_get(left).i32_add();
            code.i32_const(0).i32_lt_s().if_(BlockType::Empty).i32_const(0).i32_const(0);
            body.stop(Stop::Fuel, Some(site));
            body.code().end().end();
        });
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Expr(value) => {
                    self.expr(value);
                    self.code().drop();
                }
                Stmt::Return(value) => {
                    self.expr(value);
                    self.code().return_();
                }
                Stmt::If(test, then, otherwise) => {
                    self.condition(test);
                    self.code().if_(BlockType::Empty);
                    self.blocks += 1;
                    self.statements(then);
                    if !otherwise.is_empty() {
                        self.code().else_();
                        self.statements(otherwise);
                    }
                    self.blocks -= 1;
                    self.code().end();
                }
                Stmt::Loop(repeat) => self.repeat(repeat),
                Stmt::Break => self.leave(1),
                Stmt::Continue => self.leave(3),
            }
        }
    }

    /// Branches to the end of one of the innermost loop's three blocks, counted from the outside.
    fn leave(&mut self, block: u32) {
        let label = self.blocks - self.loops.last().expect("the reader refuses a jump outside a loop") - block;
        self.code().br(label);
    }

    fn repeat(&mut self, repeat: &Loop) {
        // A built-in function's loop, the pixel loop included, is never the one at fault.
        let level = if self.is_builtin { 4 * LEVELS_PER_CALL } else { self.loops.len() };
        self.loops.push(self.blocks);
        self.code().block(BlockType::Empty).loop_(BlockType::Empty);
        self.burn(repeat.cost, level, repeat.site);
        if let Some(test) = &repeat.test {
            self.condition(test);
            self.code().i32_eqz().br_if(1);
        }
        self.code().block(BlockType::Empty);
        self.blocks += 3;
        self.statements(&repeat.body);
        self.code().end();
        self.blocks -= 1;
        self.statements(&repeat.next);
        self.code().br(0).end().end();
        self.blocks -= 2;
        self.loops.pop();
    }
}
