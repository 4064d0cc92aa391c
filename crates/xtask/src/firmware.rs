//! Building the bridge's firmware, and running it in an emulator.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, elf};
use xshell::{Cmd, Shell, cmd};

use crate::steps::say;
use crate::toolchain::{Cross, NATIVE, THUMB};
use crate::tools;

const MANIFEST: &str = "crates/firmware/Cargo.toml";
const UF2: &str = "www/generated/glowbench-bridge.uf2";
const ADALIGHT_CLIENT: &str = "pyadalight==1.0.0b3";
const FLASH: u32 = 0x1000_0000;

fn cargo<'a>(sh: &'a Shell, subcommand: &str) -> Result<Cmd<'a>> {
    let flags =
        ["--locked", "--release", "--manifest-path", MANIFEST, "--target", THUMB, "--target-dir", "target/firmware"];
    Ok(Cross::ensure(sh, THUMB)?.cargo(sh).arg(subcommand).args(flags))
}

/// Writes the UF2 to where the site picks it up.
pub fn build(sh: &Shell) -> Result<()> {
    cargo(sh, "build")?.arg("--quiet").run()?;
    let elf = sh.read_binary_file(format!("target/firmware/{THUMB}/release/glowbench-bridge"))?;
    let uf2 = uf2(&flash_image(&elf)?);
    // Writing it again would make `serve` bundle the page again.
    if sh.read_binary_file(UF2).ok().as_ref() != Some(&uf2) {
        sh.write_file(UF2, uf2)?;
    }
    Ok(())
}

fn flash_image(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut image = Vec::new();
    for segment in ElfFile32::<LittleEndian>::parse(bytes)?.elf_program_headers() {
        let data = segment.data(LittleEndian, bytes).ok().context("the firmware's ELF file is cut short")?;
        if segment.p_type(LittleEndian) == elf::PT_LOAD && !data.is_empty() {
            let start = segment.p_paddr(LittleEndian).wrapping_sub(FLASH) as usize;
            ensure!(start < 2 << 20, "a part of the firmware lies outside the flash");
            image.resize(image.len().max(start + data.len()), 0);
            image[start..][..data.len()].copy_from_slice(data);
        }
    }
    Ok(image)
}

/// The format that the RP2040's boot drive takes: <https://github.com/microsoft/uf2>.
fn uf2(image: &[u8]) -> Vec<u8> {
    const PAGE: u32 = 256;
    const HAS_FAMILY: u32 = 0x2000;
    const RP2040: u32 = 0xE48B_FF56;
    let pages = image.chunks(PAGE as usize);
    let count = pages.len() as u32;
    let block = |(page, index): (&[u8], u32)| {
        let header = [0x0A32_4655, 0x9E5D_5157, HAS_FAMILY, FLASH + PAGE * index, PAGE, index, count, RP2040];
        let mut block = [header.map(u32::to_le_bytes).as_flattened(), page].concat();
        block.resize(508, 0);
        block.extend(0x0AB1_6F30_u32.to_le_bytes());
        block
    };
    pages.zip(0..).flat_map(block).collect()
}

/// A Python with the emulator and the linters, in an environment of its own.
fn python(sh: &Shell) -> Result<PathBuf> {
    let folder = tools::cache_dir().join("python");
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let pinned = "tests/firmware/requirements.txt";
    let (wanted, stamp) = (sh.read_file(pinned)? + ADALIGHT_CLIENT, folder.join("installed"));
    if sh.read_file(&stamp).ok().as_ref() != Some(&wanted) {
        say("installing the RP2040 emulator and Pillow");
        let system = tools::system(sh, &["python3", "python"], &["python3", "python3-venv"])?;
        if cmd!(sh, "{system} -c 'import ensurepip'").quiet().ignore_stderr().run().is_err() && tools::can_apt(sh) {
            tools::apt(sh, &["python3-venv"])?;
        }
        cmd!(sh, "{system} -m venv --clear {folder}").run()?;
        cmd!(sh, "{python} -m pip install --quiet -r {pinned}").run()?;
        // The tests do not use its screen grabber, which would bring in OpenCV.
        cmd!(sh, "{python} -m pip install --quiet --no-deps {ADALIGHT_CLIENT}").run()?;
        sh.write_file(stamp, wanted)?;
    }
    Ok(python)
}

/// Tells a command where the emulator and the UF2 are.
pub fn with_emulator<'a>(sh: &Shell, command: Cmd<'a>) -> Result<Cmd<'a>> {
    Ok(command.env("GLOWBENCH_PYTHON", python(sh)?).env("GLOWBENCH_UF2", sh.current_dir().join(UF2)))
}

/// Lints the firmware and the emulator's scripts, and runs the UF2 in the emulator.
pub fn test(sh: &Shell) -> Result<()> {
    let python = python(sh)?;
    cmd!(sh, "cargo fmt --check --manifest-path {MANIFEST}").run()?;
    cmd!(sh, "{python} -m ruff format --check tests/firmware").run()?;
    cmd!(sh, "{python} -m ruff check tests/firmware").run()?;
    cmd!(sh, "{python} -m mypy --strict tests/firmware").run()?;
    cargo(sh, "clippy")?.args(["--", "-D", "warnings"]).run()?;
    build(sh)?;
    Ok(with_emulator(sh, cmd!(sh, "cargo test {NATIVE...} --test firmware -- --ignored"))?.run()?)
}

/// Measures the link and the outputs in emulated time.
pub fn bench(sh: &Shell) -> Result<()> {
    build(sh)?;
    Ok(with_emulator(sh, cmd!(sh, "cargo run --locked -p glowbench-firmware-tests --example measure"))?.run()?)
}
