//! The fast way to draw: several pixels at once, each in a lane of WebAssembly's vectors.
//!
//! A render function is followed through all its calls into one [`graph`] of operations. Both sides of an `if` are
//! computed, and each lane keeps its own. What is the same for all pixels is not computed in lanes, and what is the same
//! for the whole frame leaves the pixel loop.
//!
//! This is possible if no pixel depends on the one before, so an effect that writes to an array as it renders, for one,
//! gets no such function. The plain pixel loop is the reference, and draws whatever is left: the last few pixels, or all
//! from the first batch in which something goes wrong, which leaves no trace. Colours, variables and fuel come out the same.

mod emit;
mod flow;
mod fold;
mod graph;
mod live;
#[cfg(test)]
mod tests;
mod value;

use std::collections::BTreeMap;

use crate::fixed::ONE;
use crate::ir::{FunctionId, Stmt, Units};
use crate::memory::Cell;
use flow::{Follower, Written};
use graph::{Binary, FALSE, Op, Value};

/// The vectors of four pixels in a batch. With several, the processor has other work while it waits for a result.
const VECTORS: u32 = 3;
const LANES: u32 = 4 * VECTORS;
/// Each value has locals of its own, and engines limit their number.
const MOST_VALUES: usize = 5_000;

/// A function that draws the first pixels with `render`, and returns their number. `reached` has all the functions that
/// the effect can reach.
pub fn generate(units: Units, render: FunctionId, reached: &[FunctionId]) -> Option<wasm_encoder::Function> {
    let color = [Cell::RedGreen, Cell::BlueWhite].map(Cell::address);
    let written = units.reach(render).flat_map(|function| &function.writes).chain(&color);
    let assigned = reached.iter().flat_map(|&id| &units.function(id).writes);
    let mut follower = Follower::new(units, written.copied().collect(), assigned.copied().collect());
    color.iter().for_each(|&address| follower.set_global(address, FALSE));

    let frame = units.function(units.builtins.builtin("$frame"));
    follower.burn(frame.body.iter().find_map(|it| if let Stmt::Loop(pixels) = it { Some(pixels.cost) } else { None })?);
    let mut point = [0, 1, 2].map(|axis| follower.graph.point(axis));
    if reached.contains(&units.builtins.builtin("transform")) {
        let mut moved = |name| follower.inline(units.builtins.builtin(name), point.into());
        point = [moved("$movedX")?, moved("$movedY")?, moved("$movedZ")?];
    }
    let index = follower.graph.node(Op::Pixel);
    let index = follower.graph.with(Binary::Mul, index, ONE);
    follower.inline(render, [&[index], &point[..]].concat())?;

    let (mut graph, written) = follower.finish();
    let color = color.map(|address| written[&address].latest);
    let steps = graph.finish();
    let results = written.values().filter(|it| it.anywhere != FALSE).flat_map(|it| [it.latest, it.anywhere]);
    let (steps, uses) = live::prune(&graph, steps, results.collect());
    if uses.count() > MOST_VALUES {
        return None;
    }

    // A pixel may read what the last one left in a variable only if each adds the same to it, as `random` does.
    let mut strides = BTreeMap::new();
    for (&address, &Written { value, .. }) in &written {
        let Some(before) = graph.find(Op::Inherited(address)).filter(|before| uses.is_live(*before)) else { continue };
        let (base, stride) = graph.split(value);
        strides.insert(address, (base == before).then_some(stride)?);
    }
    Some(emit::function(&graph, &uses, &steps, &Results { color, written, strides }))
}

/// What a batch leaves behind.
struct Results {
    color: [Value; 2],
    written: BTreeMap<u32, Written>,
    /// What each pixel adds to the variables that it inherits.
    strides: BTreeMap<u32, i32>,
}
