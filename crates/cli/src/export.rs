//! `glowbench export`: a project in another format.

use std::path::PathBuf;

use anyhow::{Context, anyhow};
use glowbench_project::Bundle;
use glowbench_project::export::{self, LayoutFormat};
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
    /// The rig as a WLED ledmap
    Ledmap,
    /// The rig as a Pixelblaze map
    Pixelblaze,
    /// The rig as an xLights custom model
    Xmodel,
    /// The rig as a table of coordinates
    Csv,
}

fn write_layout(args: &Args, bundle: &Bundle, format: LayoutFormat) -> anyhow::Result<()> {
    let file = export::layout(&bundle.design, format).map_err(|why| anyhow!("{}: {why}", args.project.display()))?;
    std::fs::write(&args.out, file.text).with_context(|| args.out.display().to_string())?;
    file.notes.iter().for_each(|note| eprintln!("note: {}: {note}", args.out.display()));
    println!("Wrote {} with {} LEDs", args.out.display(), bundle.design.leds());
    Ok(())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let bundle = input::read(&args.project, MAX_FILE_BYTES, |bytes| Ok(Bundle::from_json(bytes)?))?;
    input::keep(&args.project, &args.out)?;
    match args.format {
        Format::Json => write_project(&args, &bundle),
        Format::Ledmap => write_layout(&args, &bundle, LayoutFormat::Ledmap),
        Format::Pixelblaze => write_layout(&args, &bundle, LayoutFormat::Pixelblaze),
        Format::Xmodel => write_layout(&args, &bundle, LayoutFormat::Xmodel),
        Format::Csv => write_layout(&args, &bundle, LayoutFormat::Csv),
    }
}

fn write_project(args: &Args, bundle: &Bundle) -> anyhow::Result<()> {
    for (role, _) in bundle.design.assets().filter(|(_, asset)| !bundle.contents.contains_key(&asset.key)) {
        eprintln!("warning: {}: its {role} is not in the file", args.project.display());
    }
    std::fs::write(&args.out, bundle.to_json()).with_context(|| args.out.display().to_string())?;
    println!("Wrote {} in format {}", args.out.display(), glowbench_project::FORMAT);
    Ok(())
}
