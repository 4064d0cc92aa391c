//! Trunk, and the wasm-bindgen that it runs. Both are built once, into the cache.

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::steps::say;
use crate::toolchain::Cross;
use crate::tools;

const VERSION: &str = "0.21.14";

/// Installs Trunk while `meanwhile` runs: on a first run the two take about as long, and neither keeps all cores busy.
pub fn install_during<T>(sh: &Shell, meanwhile: impl FnOnce() -> Result<T>) -> Result<T> {
    let own = sh.clone();
    let flags = ["--locked", "--no-default-features", "--features", "rustls"];
    let installing = std::thread::spawn(move || install(&own, "trunk", "trunk", VERSION, &flags));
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
    install(sh, "wasm-bindgen", "wasm-bindgen-cli", version, &["--bin", "wasm-bindgen"])?;
    Ok(trunk.arg("--offline"))
}

fn install(sh: &Shell, program: &str, package: &str, version: &str, flags: &[&str]) -> Result<()> {
    if tools::output(Cross::Default.command(sh, program).arg("--version")).ends_with(version) {
        return Ok(());
    }
    say(&format!("building {program} {version} (once, a few minutes)"));
    let root = tools::cache_dir().join("tools");
    let install =
        cmd!(sh, "cargo install {package} --version {version} --debug --force --quiet --root {root} {flags...}");
    // An unoptimised build with no debug information and no checks is ready several times sooner, and fast enough.
    let bare = ["DEBUG", "DEBUG_ASSERTIONS", "OVERFLOW_CHECKS", "INCREMENTAL"];
    Ok(install.envs(bare.map(|setting| (format!("CARGO_PROFILE_DEV_{setting}"), "false"))).run()?)
}
