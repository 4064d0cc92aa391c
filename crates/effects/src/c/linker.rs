//! Finds the functions that an effect can reach, names them and its variables, and has each function written.

use std::collections::{BTreeMap, BTreeSet};

use super::areas::{self, Area};
use super::body::Body;
use super::graph::{CALL_RENDERER, CALL_VALUE, Graph};
use super::names::Namer;
use crate::builtins;
use crate::ir::{FunctionId, Global, Unit, Units};
use crate::memory::{FUNCTION_HANDLES, handle_index};
use crate::program::{Program, renderers};

/// The pixel loop passes an index and three coordinates.
pub const RENDERER_ARGUMENTS: usize = 4;

/// What the functions that have been written use.
#[derive(Default)]
pub struct Uses {
    pub graph: Graph,
    /// The functions that change a global variable or an array themselves.
    pub writers: BTreeSet<FunctionId>,
    /// The functions that are used as values.
    pub values: BTreeSet<FunctionId>,
    /// The most arguments that a call of a value passes.
    pub widest: usize,
    /// A guess at each function's bytes of stack.
    pub frames: BTreeMap<FunctionId, usize>,
    /// Global variables, by their addresses in the WebAssembly module.
    pub variables: BTreeSet<u32>,
    /// The areas that are used, and those of them whose address is kept in a variable.
    pub areas: BTreeSet<Area>,
    pub pointed_at: BTreeSet<Area>,
    pub has_arrays: bool,
    /// The elements of each array literal that has only numbers.
    pub literals: Vec<Vec<i32>>,
}

/// What writing one function needs to know about all the others. A first pass, whose text is dropped, finds it.
#[derive(Default)]
pub struct Survey {
    /// The functions that change nothing, and call none that does.
    pub pure: BTreeSet<FunctionId>,
    /// The functions that count their stack, since recursion may start under them, with the bytes that each counts.
    pub counted: BTreeMap<FunctionId, usize>,
    /// The number of arguments that every call of a value passes.
    pub width: usize,
}

/// A function in C.
pub struct Written {
    pub signature: String,
    pub body: String,
}

pub struct Linker<'a> {
    pub program: &'a Program,
    pub units: Units<'a>,
    /// Those of the WebAssembly module, so that a function is the same number in both.
    handles: &'a BTreeMap<FunctionId, i32>,
    /// The exports that may draw the map, the best first. Only the last can be other than a variable.
    pub renderers: Vec<Global>,
    function_names: Vec<String>,
    variable_names: BTreeMap<u32, String>,
    pub survey: Survey,
    pub uses: Uses,
    pub written: BTreeMap<FunctionId, Written>,
}

fn function_names(unit: &Unit, prefix: &str) -> Vec<String> {
    let mut words = vec!["anonymous"; unit.functions.len()];
    words[0] = "start_up";
    let initial: BTreeMap<_, _> = unit.initial.iter().copied().collect();
    for (name, global) in &unit.globals {
        let first_value = if let Global::Variable { address, .. } = global { initial.get(address) } else { None };
        if let Global::Function(id) = *first_value.unwrap_or(global)
            && id >= unit.first
        {
            words[id - unit.first] = name;
        }
    }
    let mut namer = Namer::default();
    words.into_iter().map(|word| namer.name(prefix, word)).collect()
}

impl<'a> Linker<'a> {
    pub fn link(
        program: &'a Program,
        effect: &'a Unit,
        handles: &'a BTreeMap<FunctionId, i32>,
        dimensions: i32,
    ) -> Self {
        let builtins = &*builtins::UNIT;
        let (mut namer, mut variable_names) = (Namer::default(), BTreeMap::new());
        for (unit, prefix) in [(builtins, "lib_"), (effect, "g_")] {
            for (name, global) in &unit.globals {
                if let Global::Variable { address, .. } = *global {
                    variable_names.entry(address).or_insert_with(|| namer.name(prefix, name));
                }
            }
        }
        let mut linker = Self {
            program,
            units: Units { builtins, effect },
            handles,
            renderers: Vec::new(),
            function_names: [function_names(builtins, "lib_"), function_names(effect, "fx_")].concat(),
            variable_names,
            survey: Survey::default(),
            uses: Uses::default(),
            written: BTreeMap::new(),
        };
        linker.renderers = renderers(dimensions).into_iter().filter_map(|name| linker.export(name)).collect();
        if let Some(certain) = linker.renderers.iter().position(|renderer| matches!(renderer, Global::Function(_))) {
            linker.renderers.truncate(certain + 1);
        }

        linker.write_all();
        let Uses { graph, writers, frames, widest, .. } = std::mem::take(&mut linker.uses);
        let (impure, bottomless) = (graph.callers().reach(writers), graph.bottomless());
        linker.survey = Survey {
            pure: graph.0.into_keys().filter(|id| !impure.contains(id)).collect(),
            counted: frames.into_iter().filter(|(id, _)| bottomless.contains(id)).collect(),
            width: widest.max(RENDERER_ARGUMENTS),
        };
        linker.write_all();
        linker
    }

    fn write_all(&mut self) {
        self.write_from(
            [self.units.builtins.first, self.units.effect.first].into_iter().chain(self.later_entries()).collect(),
        );
        self.uses.has_arrays |= self.program.uses_sound() || self.uses.areas.contains(&areas::DESCRIPTORS);
        if self.uses.has_arrays {
            // It makes the sensors' arrays, which come before the effect's own.
            self.write_from(vec![self.units.builtins.builtin("array")]);
        }
    }

    fn write_from(&mut self, mut open: Vec<FunctionId>) {
        while !open.is_empty() {
            while let Some(id) = open.pop() {
                if self.uses.graph.0.contains_key(&id) {
                    continue;
                }
                let callees = match id {
                    CALL_VALUE => BTreeSet::new(),
                    CALL_RENDERER => self.renderers.iter().copied().map(entry).collect(),
                    _ => Body::write(self, id),
                };
                open.extend(&callees);
                self.uses.graph.0.insert(id, callees);
            }
            if let Some(callees) = self.uses.graph.0.get_mut(&CALL_VALUE) {
                open.extend(self.uses.values.difference(callees));
                callees.extend(&open);
            }
        }
    }

    /// What the firmware can call once the effect has started.
    fn later_entries(&self) -> Vec<FunctionId> {
        let names = self.program.controls().iter().map(|control| control.name.as_str()).chain(["beforeRender"]);
        names.filter_map(|name| self.export(name)).map(entry).chain([self.units.builtins.builtin("$frame")]).collect()
    }

    /// Whether a frame or a control may make an array.
    pub fn makes_arrays_late(&self) -> bool {
        self.uses.graph.reach(self.later_entries()).contains(&self.units.builtins.builtin("array"))
    }

    /// Whether a call may have to be abandoned.
    pub fn can_slip(&self) -> bool {
        self.uses.has_arrays || self.uses.graph.0.contains_key(&CALL_VALUE)
    }

    /// Whether the effect can reach a built-in function.
    pub fn reaches(&self, builtin: &str) -> bool {
        self.written.contains_key(&self.units.builtins.builtin(builtin))
    }

    /// An exported function or variable.
    pub fn export(&self, name: &str) -> Option<Global> {
        self.program.0.exports.contains_key(name).then(|| self.units.effect.globals[name])
    }

    pub fn function_name(&self, id: FunctionId) -> &str {
        &self.function_names[id]
    }

    /// A call with as many of these arguments as the function takes, and 0 for the rest.
    pub fn call(&self, id: FunctionId, arguments: &[impl AsRef<str>]) -> String {
        let arguments = padded(arguments, self.units.function(id).parameters);
        format!("{}({})", self.function_name(id), arguments.join(", "))
    }

    /// A call of a function value, with 0 for the arguments that are not given.
    pub fn call_value(&self, callee: &str, arguments: &[impl AsRef<str>]) -> String {
        format!("call_value({callee}, {})", padded(arguments, self.survey.width).join(", "))
    }

    /// A function as a value.
    pub fn handle(&self, id: FunctionId) -> String {
        format!("FUNCTION({})", handle_index(self.handles[&id], FUNCTION_HANDLES))
    }

    pub fn member(&self, address: u32) -> &str {
        &self.variable_names[&address]
    }

    /// A global variable, which from now on has a place in the state.
    pub fn variable(&mut self, address: u32) -> String {
        self.uses.variables.insert(address);
        format!("state.{}", self.member(address))
    }
}

/// The first `count` of these arguments, and 0 for those that are not given.
pub fn padded(arguments: &[impl AsRef<str>], count: usize) -> Vec<&str> {
    arguments.iter().map(AsRef::as_ref).chain(std::iter::repeat("0")).take(count).collect()
}

/// What a call of an export comes to.
fn entry(export: Global) -> FunctionId {
    if let Global::Function(id) = export { id } else { CALL_VALUE }
}
