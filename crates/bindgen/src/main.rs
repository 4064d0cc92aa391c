//! As much of the `wasm-bindgen` command as Trunk uses, for a machine on which Trunk cannot download it. The whole command
//! has a test runner and a web server too, and takes nearly three times as long to build.

use anyhow::{Context, Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let (mut bindgen, mut folder) = (Bindgen::new(), None);
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", _) => {
                println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION"));
                return Ok(());
            }
            ("--target", "web") => _ = bindgen.web(true)?,
            ("--out-dir", path) => folder = Some(path.to_owned()),
            ("--out-name", name) => _ = bindgen.out_name(name),
            ("--no-typescript", _) => _ = bindgen.typescript(false),
            _ if argument.starts_with('-') => {
                bail!("{argument} needs the whole command: cargo install wasm-bindgen-cli")
            }
            _ => _ = bindgen.input_path(&argument),
        }
    }
    bindgen.omit_default_module_path(false).generate(folder.context("--out-dir is missing")?)
}
