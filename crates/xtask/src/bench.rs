//! `cargo xtask bench`. Each benchmark prints its figures beside their targets; `docs/performance.md` has the methods.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::site::{self, Build};
use crate::steps::Step;
use crate::{capture_bench, firmware, network_bench, package, tools};

/// Every benchmark.
pub const BENCHES: &[Step] = &[
    ("discovery", discovery),
    ("engine", engine),
    ("effects", effects),
    ("patterns", patterns),
    ("page", page),
    ("edits", edits),
    ("seek", seek),
    ("capture", capture_bench::run),
    ("firmware", firmware::bench),
    ("stored", stored),
    ("network", network),
    ("stalled", stalled),
];

fn discovery(sh: &Shell) -> Result<()> {
    Ok(cmd!(sh, "cargo run --release -p glowbench-sim --example discover_random_rigs").run()?)
}

fn engine(sh: &Shell) -> Result<()> {
    site::bench_page(sh)?;
    site::released_bench_page(sh, package::RELEASES[0])?;
    tools::node(sh)?.arg("tests/bench/engine.js").run()?;
    Ok(tools::node(sh)?.arg("tests/bench/profile.js").run()?)
}

fn effects(sh: &Shell) -> Result<()> {
    site::bench_page(sh)?;
    tools::node(sh)?.arg("tests/bench/effects.js").run()?;
    site::dist(sh, Build::Release)?;
    Ok(tools::node(sh)?.arg("tests/bench/typing.js").run()?)
}

fn patterns(sh: &Shell) -> Result<()> {
    site::bench_page(sh)?;
    Ok(tools::node(sh)?.arg("tests/bench/patterns.js").run()?)
}

fn page(sh: &Shell) -> Result<()> {
    site::dist(sh, Build::Release)?;
    Ok(tools::node(sh)?.arg("tests/bench/page.js").run()?)
}

fn edits(sh: &Shell) -> Result<()> {
    site::dist(sh, Build::Release)?;
    tools::node(sh)?.arg("tests/bench/edits.js").run()?;
    Ok(tools::node(sh)?.arg("tests/bench/drag.js").run()?)
}

fn stored(sh: &Shell) -> Result<()> {
    site::dist(sh, Build::Release)?;
    Ok(tools::node(sh)?.arg("tests/bench/stored.js").run()?)
}

fn seek(sh: &Shell) -> Result<()> {
    site::dist(sh, Build::Release)?;
    Ok(tools::node(sh)?.arg("tests/bench/seek.js").run()?)
}

fn relay_and_page(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo build --locked --release -p glowbench").run()?;
    site::dist(sh, Build::Release)
}

fn network(sh: &Shell) -> Result<()> {
    relay_and_page(sh)?;
    network_bench::run(sh)?;
    Ok(tools::node(sh)?.args(["tests/bench/relay.js", "delay"]).run()?)
}

fn stalled(sh: &Shell) -> Result<()> {
    relay_and_page(sh)?;
    Ok(tools::node(sh)?.args(["tests/bench/relay.js", "stalled"]).run()?)
}
