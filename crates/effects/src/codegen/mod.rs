//! From the tree to a WebAssembly module.
//!
//! The module exports its `memory` and one function, `run(handle, a, b, c)`, which calls a function value. Only the
//! functions that the effect can reach are emitted. Each takes its own parameters and then its trail (see
//! [`crate::memory::DEPTH_BITS`]). One that is used as a value also gets an adapter in the table, where all take the
//! same number of arguments. In place of a handle, `run` also takes the number of one of the [`batch`] functions.

mod batch;
mod body;
mod call;
mod expr;
mod real;

use std::collections::BTreeMap;
use std::ops::Range;

use wasm_encoder::{
    BlockType, CodeSection, ConstExpr, ElementSection, Elements, ExportKind, ExportSection, FunctionSection, MemArg,
    MemArgTarget, MemorySection, MemoryType, Module, RefType, TableSection, TableType, TypeSection, ValType,
};

use crate::ir::{FunctionId, Units};
use crate::memory::{Cell, FIXED_END, FUNCTION_HANDLES, PAGE, handle_index};
use body::Body;
pub use body::MAX_OVERDRAFT;

/// A module, and the handles by which the host calls into it.
pub struct Output {
    pub wasm: Vec<u8>,
    pub handles: BTreeMap<FunctionId, i32>,
    /// Every function that the effect can reach.
    pub functions: Vec<FunctionId>,
    /// The handles of the functions that can draw in batches, by the number of their batch function.
    pub batched: Vec<i32>,
}

/// Compiles an effect, with a handle for each of `entries`. `renderers` are those of them that should draw in batches.
pub fn generate(units: Units, entries: &[FunctionId], renderers: &[FunctionId]) -> Output {
    // The number of arguments that table entries take is known only when every call has been seen.
    let mut width = 4;
    loop {
        let mut linker = Linker { units, width, widest: 0, emitted: List::default(), table: List::default() };
        for &entry in entries {
            linker.handle(entry);
        }
        let mut bodies = Vec::new();
        while let Some(&id) = linker.emitted.ids.get(bodies.len()) {
            bodies.push(Body::generate(&mut linker, id));
        }
        if linker.widest <= width {
            return linker.finish(&bodies, renderers);
        }
        width = linker.widest;
    }
}

/// Functions, numbered in the order in which they were first needed.
#[derive(Default)]
struct List {
    ids: Vec<FunctionId>,
    numbers: BTreeMap<FunctionId, u32>,
}

impl List {
    fn number(&mut self, id: FunctionId) -> u32 {
        *self.numbers.entry(id).or_insert_with(|| {
            self.ids.push(id);
            self.ids.len() as u32 - 1
        })
    }
}

struct Linker<'a> {
    units: Units<'a>,
    /// The number of arguments that every table entry takes, and the most that any call to one has passed.
    width: usize,
    widest: usize,
    emitted: List,
    table: List,
}

/// Type `n` takes `n` words and returns one.
fn signature(arguments: usize) -> u32 {
    arguments as u32 + 1
}

fn word(offset: u32) -> MemArg {
    MemArg { offset: offset.into(), align: 2, target: MemArgTarget::Memory(0), ordering: None }
}

impl<'a> Linker<'a> {
    fn builtin(&self, name: &str) -> FunctionId {
        self.units.builtins.builtin(name)
    }

    fn handle(&mut self, id: FunctionId) -> i32 {
        self.emitted.number(id);
        FUNCTION_HANDLES + 8 * self.table.number(id) as i32
    }

    /// Whether `value` names a slot at all is checked against this bound. The slots up to it are filled with a
    /// function that reports the mistake, so a call needs no second check.
    fn table_bound(&self) -> u32 {
        (self.units.effect.first + self.units.effect.functions.len()) as u32
    }

    fn finish(mut self, bodies: &[wasm_encoder::Function], renderers: &[FunctionId]) -> Output {
        let (mut functions, mut code) = (FunctionSection::new(), CodeSection::new());
        for (&id, body) in self.emitted.ids.iter().zip(bodies) {
            functions.function(signature(self.units.function(id).parameters));
            code.function(body);
        }
        for &id in &self.table.ids {
            functions.function(signature(self.width));
            code.function(&self.adapter(id));
        }
        let adapters = bodies.len() as u32;
        let mut slots: Vec<u32> = (adapters..functions.len()).collect();
        let not_a_function = self.handle(self.builtin("$notAFunction"));
        slots.resize(self.table_bound() as usize + 1, adapters + handle_index(not_a_function, FUNCTION_HANDLES));

        let (mut batched, first_batch) = (Vec::new(), functions.len());
        for &id in renderers {
            if let Some(body) = batch::generate(self.units, id, &self.emitted.ids) {
                functions.function(0);
                code.function(&body);
                batched.push(self.handle(id));
            }
        }

        let mut exports = ExportSection::new();
        let run = self.run(first_batch..functions.len());
        exports.export("memory", ExportKind::Memory, 0).export("run", ExportKind::Func, functions.len());
        functions.function(4);
        code.function(&run);

        let mut types = TypeSection::new();
        let most = self.emitted.ids.iter().map(|&id| self.units.function(id).parameters).fold(self.width, usize::max);
        for words in 0..=signature(most) {
            types.ty().function(vec![ValType::I32; words as usize], [ValType::I32]);
        }
        let (mut tables, mut memories, mut elements) =
            (TableSection::new(), MemorySection::new(), ElementSection::new());
        let size = slots.len() as u64;
        let element_type = RefType::FUNCREF;
        tables.table(TableType { element_type, minimum: size, maximum: Some(size), table64: false, shared: false });
        let minimum = FIXED_END.div_ceil(PAGE).into();
        memories.memory(MemoryType {
            minimum,
            maximum: Some(128),
            memory64: false,
            shared: false,
            page_size_log2: None,
        });
        elements.active(None, &ConstExpr::i32_const(0), Elements::Functions(slots.into()));

        let mut module = Module::new();
        module.section(&types).section(&functions).section(&tables).section(&memories);
        module.section(&exports).section(&elements).section(&code);
        let handles = self.table.numbers.iter().map(|(&id, &slot)| (id, FUNCTION_HANDLES + 8 * slot as i32));
        Output { wasm: module.finish(), handles: handles.collect(), functions: self.emitted.ids, batched }
    }

    /// Drops the arguments that a function does not take, and passes 0 for those that it was not given.
    fn adapter(&self, id: FunctionId) -> wasm_encoder::Function {
        let mut adapter = wasm_encoder::Function::new([]);
        let mut code = adapter.instructions();
        for parameter in 0..self.units.function(id).parameters {
            if parameter < self.width {
                code.local_get(parameter as u32)
            } else {
                code.i32_const(0)
            };
        }
        code.local_get(self.width as u32).call(self.emitted.numbers[&id]).end();
        adapter
    }

    fn run(&self, batches: Range<u32>) -> wasm_encoder::Function {
        let mut run = wasm_encoder::Function::new([]);
        let mut code = run.instructions();
        for (function, number) in batches.zip(0..) {
            code.local_get(0).i32_const(number).i32_eq().if_(BlockType::Empty).call(function).return_().end();
        }
        code.i32_const(0).i32_const(0).i32_store(word(Cell::Abandoning.address()));
        code.local_get(1).local_get(2).local_get(3);
        for _ in 3..=self.width {
            code.i32_const(0);
        }
        code.local_get(0).i32_const(FUNCTION_HANDLES).i32_sub().i32_const(3).i32_rotr();
        code.call_indirect(0, signature(self.width)).end();
        run
    }
}
