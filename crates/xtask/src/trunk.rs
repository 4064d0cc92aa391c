//! Trunk, and the wasm-bindgen that it runs. Both are built once, into the cache.

use anyhow::{Context, Result};
use xshell::{Cmd, Shell};

use crate::steps::say;
use crate::toolchain::Cross;
use crate::tools;

const VERSION: &str = "0.21.14";

/// Installs Trunk while `meanwhile` runs: on a first run the two take about as long, and neither keeps all cores busy.
pub fn install_during<T>(sh: &Shell, meanwhile: impl FnOnce() -> Result<T>) -> Result<T> {
    let own = sh.clone();
    let flags = ["--locked", "--no-default-features", "--features", "rustls"];
    let installing = std::thread::spawn(move || tools::install(&own, "trunk", "trunk", VERSION, &flags));
    let outcome = meanwhile()?;
    if !installing.is_finished() {
        say("waiting for Trunk to be built");
    }
    installing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    Ok(outcome)
}

/// `trunk SUBCOMMAND`, for once [`install_during`] has returned.
pub fn command<'a>(sh: &'a Shell, cross: Cross, subcommand: &str) -> Result<Cmd<'a>> {
    let trunk = cross.command(sh, "trunk").arg(subcommand);
    if cross == Cross::Default {
        // Trunk downloads wasm-bindgen itself, which is far quicker than building it.
        return Ok(trunk);
    }
    // Where rustup cannot download, Trunk cannot either.
    let lock = sh.read_file("Cargo.lock")?;
    let version = lock.split("name = \"wasm-bindgen\"\n").nth(1).and_then(|entry| entry.split('"').nth(1));
    let version = version.context("Cargo.lock has no wasm-bindgen")?;
    tools::install(sh, "wasm-bindgen", "wasm-bindgen-cli", version, &["--bin", "wasm-bindgen"])?;
    Ok(trunk.arg("--offline"))
}
