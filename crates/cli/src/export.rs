//! `glowbench export`: a project in another format.

use std::path::PathBuf;

use anyhow::Context;
use glowbench_project::Bundle;
use glowbench_project::limits::MAX_FILE_BYTES;

use crate::input;

#[derive(clap::Args)]
pub struct Args {
    /// A project of any release, or the short form of a rig
    project: PathBuf,
    /// What to write
    #[arg(long, ignore_case = true)]
    format: Format,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The project in the newest format, with its assets
    Json,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let bundle = input::read(&args.project, MAX_FILE_BYTES, |bytes| Ok(Bundle::from_json(bytes)?))?;
    input::keep(&args.project, &args.out)?;
    for (role, _) in bundle.design.assets().filter(|(_, asset)| !bundle.contents.contains_key(&asset.key)) {
        eprintln!("warning: {}: its {role} is not in the file", args.project.display());
    }
    let content = match args.format {
        Format::Json => bundle.to_json(),
    };
    std::fs::write(&args.out, content).with_context(|| args.out.display().to_string())?;
    println!("Wrote {} in format {}", args.out.display(), glowbench_project::FORMAT);
    Ok(())
}
