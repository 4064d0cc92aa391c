//! Trunk, and the wasm-bindgen that it runs. Both are fetched or built once, into the cache.

use anyhow::{Context, Result};
use xshell::{Cmd, Shell};

use crate::toolchain::{Cross, WASM};
use crate::tools;

const VERSION: &str = "0.21.14";
/// Our stand-in for the wasm-bindgen command.
pub const BINDGEN: &str = "crates/bindgen";

fn install_trunk(sh: &Shell) -> Result<()> {
    if !tools::has(sh, "trunk", VERSION) {
        tools::conda(sh, "trunk", &[&format!("trunk={VERSION}")]);
    }
    tools::install(
        sh,
        "trunk",
        VERSION,
        &["trunk", "--version", VERSION, "--no-default-features", "--features", "rustls"],
    )
}

fn install_bindgen(sh: &Shell) -> Result<()> {
    let lock = sh.read_file("Cargo.lock")?;
    let version = lock.split("name = \"wasm-bindgen\"\n").nth(1).and_then(|entry| entry.split('"').nth(1));
    let source = ["--path", BINDGEN, "--target-dir", "target/bindgen"];
    tools::install(sh, "wasm-bindgen", version.context("Cargo.lock has no wasm-bindgen")?, &source)
}

/// Returns `trunk SUBCOMMAND`. What it needs is installed while `compile` runs, since neither keeps all cores busy.
pub fn prepare<'a>(sh: &'a Shell, subcommand: &str, compile: impl FnOnce(Cross) -> Result<()>) -> Result<Cmd<'a>> {
    let cross = Cross::ensure(sh, WASM)?;
    // Where rustup can download, Trunk can too, which is far quicker than building wasm-bindgen.
    let (offline, own) = (cross != Cross::Default, sh.clone());
    let installing = std::thread::spawn(move || {
        install_trunk(&own).and_then(|()| if offline { install_bindgen(&own) } else { Ok(()) })
    });
    compile(cross)?;
    installing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    Ok(cross.command(sh, "trunk").arg(subcommand).args(offline.then_some("--offline")))
}
