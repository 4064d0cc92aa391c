//! Rewrites WebAssembly modules with functions that are alike next to each other.
//!
//! gzip finds a repeat only within 32 kB, and the copies that Rust makes of a generic function lie much further apart than
//! that. Side by side they cost next to nothing. No instruction changes but for the numbers by which functions are called.

use std::collections::{HashMap, VecDeque};
use std::convert::Infallible;

use anyhow::{Context, Result};
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionSectionReader, Parser, Payload, Validator};

/// Functions are compared by the runs of this many bytes that they share.
const RUN: usize = 7;
/// How many of the bytes before a function it should resemble.
const WINDOW: usize = 20_000;
/// A run that is in more functions than this tells nothing of which belong together.
const COMMON: usize = 200;
/// Keeps a tiny function from winning by one shared run.
const HANDICAP: usize = 100;

/// Each next function is the one of which most can be found in the window.
fn order(bodies: &[&[u8]]) -> Vec<usize> {
    let mut holders: HashMap<&[u8], Vec<usize>> = HashMap::new();
    for (function, body) in bodies.iter().enumerate() {
        for run in body.windows(RUN) {
            let own = holders.entry(run).or_default();
            own.extend(Some(function).filter(|_| own.last() != Some(&function)));
        }
    }
    let holders: Vec<_> = holders.into_values().filter(|holders| (2..=COMMON).contains(&holders.len())).collect();
    let mut runs = vec![Vec::new(); bodies.len()];
    holders.iter().enumerate().for_each(|(run, holders)| holders.iter().for_each(|function| runs[*function].push(run)));

    let (mut left, mut order) = (Vec::from_iter(0..bodies.len()), Vec::new());
    let (mut window, mut bytes) = (VecDeque::new(), 0);
    // How many functions in the window have each run, and how many of each function's runs are there.
    let (mut present, mut found) = (vec![0_usize; holders.len()], vec![0_usize; bodies.len()]);
    while let Some(best) =
        (0..left.len()).max_by_key(|at| (found[left[*at]] << 20) / (bodies[left[*at]].len() + HANDICAP))
    {
        let next = left.remove(best);
        order.push(next);
        window.push_back(next);
        bytes += bodies[next].len();
        for &run in &runs[next] {
            present[run] += 1;
            holders[run].iter().filter(|_| present[run] == 1).for_each(|function| found[*function] += 1);
        }
        while let Some(oldest) = window.pop_front_if(|oldest| bytes > WINDOW && *oldest != next) {
            bytes -= bodies[oldest].len();
            for &run in &runs[oldest] {
                present[run] -= 1;
                holders[run].iter().filter(|_| present[run] == 0).for_each(|function| found[*function] -= 1);
            }
        }
    }
    order
}

struct Renumber {
    /// The module's own functions in their new order, and the new number of every function, imported ones first.
    order: Vec<usize>,
    numbers: Vec<u32>,
}

impl Reencode for Renumber {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(self.numbers[function as usize])
    }

    fn parse_function_section(
        &mut self,
        new: &mut FunctionSection,
        old: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = old.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.iter().for_each(|function| _ = new.function(types[*function]));
        Ok(())
    }

    fn parse_code_section(&mut self, new: &mut CodeSection, old: CodeSectionReader<'_>) -> Result<(), Error> {
        let bodies = old.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.order.clone().into_iter().try_for_each(|function| self.parse_function_body(new, bodies[function].clone()))
    }
}

fn reordered(wasm: &[u8]) -> Result<Vec<u8>> {
    let (functions, mut bodies) = (Validator::new().validate_all(wasm)?.as_ref().function_count(), Vec::new());
    for payload in Parser::new(0).parse_all(wasm) {
        if let Payload::CodeSectionEntry(body) = payload? {
            bodies.push(body.as_bytes());
        }
    }
    let (order, imported, mut numbers) =
        (order(&bodies), functions as usize - bodies.len(), Vec::from_iter(0..functions));
    order.iter().enumerate().for_each(|(new, old)| numbers[imported + old] = (imported + new) as u32);
    let mut module = Module::new();
    Renumber { order, numbers }.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Validator::new().validate_all(module.as_slice())?;
    Ok(module.finish())
}

fn main() -> Result<()> {
    std::env::args().skip(1).try_for_each(|path| {
        let rewrite = || anyhow::Ok(std::fs::write(&path, reordered(&std::fs::read(&path)?)?)?);
        rewrite().context(path.clone())
    })
}
