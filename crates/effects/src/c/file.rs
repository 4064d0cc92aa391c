//! Puts the C file together, and counts its RAM.

use super::graph::CALL_VALUE;
use super::interface::{self, Interface};
use super::linker::{Linker, Written};
use super::trial::Trial;
use super::{Options, areas, names, text};
use crate::codegen::MAX_OVERDRAFT;
use crate::effect::allowed_for;
use crate::ir::Global;
use crate::map::PixelMap;
use crate::memory::{ARRAY_HANDLES, FUNCTION_HANDLES, MAX_ARRAYS, MAX_DEPTH, STOPS};

/// The stack that recursion may take on a microcontroller: half of what Arduino gives a sketch on an ESP32.
pub const SMALL_STACK_BYTES: usize = 4096;
/// The members of the state that `templates/effect.c` always has, on a 32-bit processor. Its size is a multiple of 8.
const FIXED_STATE_BYTES: u32 = 2 * 8 + 7 * 4;

/// Returns the file, and the size of its state.
pub fn write(
    linker: &Linker,
    map: &PixelMap,
    options: &Options,
    interface: &Interface,
    trial: &Trial,
) -> (String, u32) {
    let (functions, (members, words)) = (functions(linker, interface), members(linker, trial));
    let ram_bytes = (FIXED_STATE_BYTES + 4 * words).next_multiple_of(8);
    let public = [("start", &*interface.start), ("frame", &interface.frame), ("controls", &interface.definitions)];
    let code = functions + &text::fill(include_str!("templates/public.c"), &public);
    let stops = STOPS.map(|(name, stop)| format!("{} = {}", &name[1..], stop as i32)).join(", ");
    let values = [
        ("name", &*names::comment(&options.name)),
        ("leds", &map.leds.to_string()),
        ("ram", &ram_bytes.to_string()),
        ("prototypes", &interface.prototypes),
        ("work", &(allowed_for(map.points.len() as u32) + MAX_OVERDRAFT).to_string()),
        ("limits", &limits(linker, trial)),
        ("stops", &stops),
        ("members", &members),
        ("runtime", &text::needed(&runtime(linker, map, options), &code)),
        ("code", &code),
    ];
    (text::fill(include_str!("templates/effect.c"), &values), ram_bytes)
}

/// The members of the state that depend on the effect, and their size in words.
fn members(linker: &Linker, trial: &Trial) -> (String, u32) {
    let mut members: Vec<_> = linker.uses.variables.iter().map(|&address| (linker.member(address), 1)).collect();
    if linker.uses.areas.contains(&areas::CLOCK) {
        members.push(("clock[7]", 7));
    }
    if linker.uses.has_arrays {
        members.push(("descriptors[2 * GLOWBENCH_ARRAYS]", 2 * trial.arrays));
        members.push(("heap[GLOWBENCH_ELEMENTS]", trial.elements));
    }
    let declarations = members.iter().map(|(name, _)| format!("{}fixed {name};\n", text::INDENT));
    (declarations.collect(), members.iter().map(|(_, words)| words).sum())
}

fn limits(linker: &Linker, trial: &Trial) -> String {
    let mut out = String::new();
    if linker.uses.has_arrays {
        let [arrays, elements, most] = [trial.arrays, trial.elements, MAX_ARRAYS].map(|number| number.to_string());
        let values = [("arrays", &*arrays), ("elements", &elements), ("most", &most)];
        out += &text::fill(include_str!("templates/arrays.c"), &values);
    }
    if !linker.survey.counted.is_empty() {
        // Enough for whatever the WebAssembly module allows: each level may pass through the built-in functions.
        let frames =
            |builtin| linker.survey.counted.iter().filter(move |(id, _)| linker.units.is_builtin(**id) == builtin);
        let level = frames(false).map(|(_, bytes)| bytes).max().unwrap_or(&0)
            + frames(true).map(|(_, bytes)| bytes).sum::<usize>();
        let [large, small] = [level * (MAX_DEPTH as usize + 1), SMALL_STACK_BYTES].map(|bytes| bytes.to_string());
        out += &text::fill(include_str!("templates/stack.c"), &[("large", &large), ("small", &small)]);
    }
    out
}

/// Every helper, table and macro, used or not.
fn runtime(linker: &Linker, map: &PixelMap, options: &Options) -> String {
    let [load_cases, store_cases] = areas::cases(&linker.uses, !options.palette.is_empty());
    let values = [
        ("pixels", &*map.points.len().to_string()),
        ("stride", &map.stride.to_string()),
        ("dimensions", &map.dimensions.to_string()),
        ("array_handles", &format!("{ARRAY_HANDLES:#x}")),
        ("function_handles", &format!("{FUNCTION_HANDLES:#x}")),
        ("functions", &linker.program.0.handles.to_string()),
        ("areas", &areas::definitions(&linker.uses, map, &options.palette)),
        ("load_cases", &load_cases),
        ("store_cases", &store_cases),
    ];
    text::fill(include_str!("templates/runtime.c"), &values)
}

/// A function that calls one of `targets` by its handle, or else does `otherwise`.
fn dispatcher(linker: &Linker, name: &str, arguments: &[String], targets: &[usize], otherwise: &str) -> Written {
    let parameters: String = arguments.iter().map(|name| format!(", fixed {name}")).collect();
    let mut body = String::new();
    let taken = targets.iter().map(|&id| linker.units.function(id).parameters).max().unwrap_or(0);
    arguments.iter().skip(taken).for_each(|name| text::line(&mut body, 1, &format!("(void){name};")));
    text::line(&mut body, 1, "switch (callee) {");
    for &id in targets {
        text::line(&mut body, 1, &format!("case {}: return {};", linker.handle(id), linker.call(id, arguments)));
    }
    text::line(&mut body, 1, &format!("default: return {otherwise};"));
    text::line(&mut body, 1, "}");
    Written { signature: format!("static fixed {name}(fixed callee{parameters})"), body }
}

fn dispatchers(linker: &Linker) -> Vec<Written> {
    let refuse = if linker.can_slip() { "slip(NOT_A_FUNCTION)" } else { "stop(NOT_A_FUNCTION)" };
    let point = ["index", "x", "y", "z"].map(String::from);
    let (certain, otherwise) = match linker.renderers[..] {
        [] => (None, refuse.into()),
        [Global::Function(id)] => (Some(id), refuse.into()),
        [.., Global::Function(id)] => (Some(id), linker.call_value("callee", &point)),
        _ => (None, linker.call_value("callee", &point)),
    };
    let renderer = |name| dispatcher(linker, name, &point, certain.as_slice(), &otherwise);
    let mut all = vec![renderer(if linker.can_slip() { "draw" } else { "call_renderer" })];
    if linker.can_slip() {
        let (call, entry) = interface::attempt("draw", &["callee", "index", "x", "y", "z"]);
        let body = format!("{}return {call};\n", text::INDENT);
        all.extend([Written { body, ..renderer("call_renderer") }, entry]);
    }
    if let Some(targets) = linker.uses.graph.0.get(&CALL_VALUE) {
        let arguments: Vec<_> = (1..=linker.survey.width).map(|number| format!("a{number}")).collect();
        all.push(dispatcher(linker, "call_value", &arguments, &Vec::from_iter(targets.iter().copied()), refuse));
    }
    all
}

fn functions(linker: &Linker, interface: &Interface) -> String {
    let (dispatchers, mut out) = (dispatchers(linker), String::new());
    let all = || linker.written.values().chain(&dispatchers).chain(interface.entries.values());
    all().for_each(|function| text::line(&mut out, 0, &format!("{};", function.signature)));
    for Written { signature, body } in all() {
        out.push('\n');
        text::line(&mut out, 0, signature);
        out.extend(["{\n", body, "}\n"]);
    }
    out
}
