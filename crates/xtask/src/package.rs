//! Checks that what we publish works outside the checkout.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::steps::say;
use crate::toolchain::{Cross, THUMB};
use crate::tools;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The commits that count as releases. A program written against any of them must still compile.
pub const RELEASES: [&str; 1] = ["20edc10"];
/// The library crates that all of them have.
const LIBRARIES: [&str; 8] = ["protocol", "link", "sim", "effects", "capture", "project", "engine", "hardware"];
const SEMVER_CHECKS: &str = "0.51.0";

const FIRMWARE_AUTHOR: &str = "#![no_std]
use glowbench_protocol::{Encoder, Nanos, Symbol, Timing};

pub fn frame_time(data: &[u8]) -> Nanos {
    let mut encoder = Encoder::new(Timing::UNIVERSAL);
    encoder.encode(Symbol::Data(data), drop);
    encoder.now()
}
";

pub fn all(sh: &Shell) -> Result<()> {
    compatibility(sh)?;
    install(sh)
}

fn compatibility(sh: &Shell) -> Result<()> {
    tools::install(sh, "cargo-semver-checks", SEMVER_CHECKS, &["cargo-semver-checks", "--version", SEMVER_CHECKS])?;
    for release in RELEASES {
        say(&format!("checking the library crates against {release}"));
        let check =
            Cross::Default.command(sh, "cargo-semver-checks").args(["semver-checks", "--baseline-rev", release]);
        // As a minor release it may add and deprecate, whatever the version numbers say, and may break nothing.
        check
            .args(["--release-type", "minor"])
            .args(LIBRARIES.map(|name| format!("--package=glowbench-{name}")))
            .run()?;
    }
    Ok(())
}

fn install(sh: &Shell) -> Result<()> {
    let (checkout, scratch) = (sh.current_dir(), sh.create_temp_dir()?);
    // The installs share their dependencies, and leave them for the next run.
    let _target = sh.push_env("CARGO_TARGET_DIR", checkout.join("target/install"));
    let unpublished = ["glowbench-app", "glowbench-editor", "glowbench-firmware-tests", "reorder", "xtask"]
        .map(|name| format!("--exclude={name}"));
    cmd!(sh, "cargo package --no-verify --workspace {unpublished...}").run()?;

    let _outside = sh.push_dir(scratch.path());
    let mut patches = String::from("[patch.crates-io]\n");
    for file in sh.read_dir(checkout.join("target/install/package"))? {
        let file_name = file.file_name().and_then(|name| name.to_str()).context("a package has no name")?;
        if let Some(name) = file_name.strip_suffix(&format!("-{VERSION}.crate")) {
            cmd!(sh, "tar -xzf {file}").run()?;
            // Stands in for the registry, which does not have our crates until they are published.
            patches += &format!("{name}.path = \"{name}-{VERSION}\"\n");
        }
    }
    sh.write_file("patches/config.toml", patches)?;
    let patched = ["--config".into(), scratch.path().join("patches/config.toml")];

    say("building a no_std crate on the packaged protocol crate");
    let dependency = format!("glowbench-protocol.path = \"../glowbench-protocol-{VERSION}\"");
    sh.write_file(
        "author/Cargo.toml",
        format!("[package]\nname = \"author\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"),
    )?;
    sh.write_file("author/src/lib.rs", FIRMWARE_AUTHOR)?;
    Cross::ensure(sh, THUMB)?
        .cargo(sh)
        .args(["build", "--manifest-path", "author/Cargo.toml", "--target", THUMB])
        .run()?;

    say("installing the command from the packaged crates");
    cmd!(sh, "cargo install --debug --root packaged --path glowbench-{VERSION} {patched...}").run()?;
    try_command(sh, &scratch.path().join("packaged"))?;

    say("installing the command from a git URL");
    cmd!(sh, "cargo install --debug --locked --root cloned --git file://{checkout} glowbench").run()?;
    try_command(sh, &scratch.path().join("cloned"))
}

fn try_command(sh: &Shell, root: &Path) -> Result<()> {
    let glowbench = root.join("bin/glowbench");
    sh.write_file("frames.json", r#"[["12ab34"]]"#)?;
    cmd!(sh, "{glowbench} encode frames.json --part sk6803 --out wire.vcd").run()?;
    let decoded = cmd!(sh, "{glowbench} decode wire.vcd --part sk6803 --json").read()?;
    ensure!(decoded.contains("12ab34"), "the installed command decoded {decoded}");
    // The gallery must have been packaged too.
    Ok(cmd!(sh, "{glowbench} render aurora --frames 1").run()?)
}
