//! An effect, or a layer of a project, as C and as an Arduino sketch.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use glowbench_effects::c;
use glowbench_engine::show::{code_of, layer_as_c, name_of};
use glowbench_project::Design;

use crate::{effect_file, input, media_file};

#[derive(clap::Args)]
#[command(next_help_heading = "For C")]
pub struct Flags {
    /// Also write an Arduino sketch that shows the effect
    #[arg(long, value_name = "FILE.ino")]
    sketch: Option<PathBuf>,
    /// What the sketch drives the LEDs with [default: fastled]
    #[arg(long, ignore_case = true, requires = "sketch")]
    library: Option<Library>,
    /// Which of a project's effects, counted from 1 through all its scenes, if it has several
    #[arg(long, value_name = "NUMBER")]
    layer: Option<usize>,
    #[command(flatten)]
    setup: effect_file::Setup,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Library {
    Fastled,
    Neopixel,
}

impl Flags {
    /// Refuses these flags beside another format.
    pub fn refuse(&self) -> anyhow::Result<()> {
        let is_given = self.sketch.is_some() || self.layer.is_some() || self.setup.is_given();
        ensure!(!is_given, "--pixels, --map, --set, --seed, --layer and --sketch are only for --format c");
        Ok(())
    }

    fn library(&self) -> c::Library {
        match self.library {
            None | Some(Library::Fastled) => c::Library::FastLed,
            Some(Library::Neopixel) => c::Library::NeoPixel,
        }
    }
}

fn of_effect(path: &Path, flags: &Flags) -> anyhow::Result<c::Export> {
    ensure!(flags.layer.is_none(), "{}: --layer is for a project, and this is an effect", path.display());
    let (name, source) = effect_file::read(path)?;
    let map = flags.setup.pixel_map()?;
    let program = effect_file::compile(path, &source)?;
    let mut options = c::Options::default();
    (options.name, options.controls, options.sketch.library) = (name, flags.setup.controls(&program)?, flags.library());
    options.seed = flags.setup.seed.unwrap_or_default();
    c::export(&program, &map, &options).map_err(|error| anyhow!("{}: {error}", path.display()))
}

fn of_project(design: &Design, flags: &Flags) -> anyhow::Result<c::Export> {
    let layers: Vec<_> = design.show.layers().filter(|layer| code_of(&layer.source).is_some()).collect();
    ensure!(!layers.is_empty(), "none of its layers is an effect with code");
    let number = flags.layer.or((layers.len() == 1).then_some(1));
    let Some(layer) = number.and_then(|number| layers.get(number.checked_sub(1)?)) else {
        let names = layers.iter().zip(1..).map(|(layer, number)| format!("{number} for {}", name_of(&layer.source)));
        bail!("choose one of its effects with --layer: {}", input::printable(&names.collect::<Vec<_>>().join(", ")));
    };
    layer_as_c(design, layer, flags.library()).map_err(|why| anyhow!(input::printable(&why)))
}

pub fn write(path: &Path, out: &Path, flags: &Flags) -> anyhow::Result<()> {
    ensure!(media_file::kind(path).is_none(), "{}: a picture or a sequence has no code to write as C", path.display());
    let export = match effect_file::project(path)? {
        Some(bundle) => {
            flags.setup.leave_to(path)?;
            of_project(&bundle.design, flags).with_context(|| path.display().to_string())?
        }
        None => of_effect(path, flags)?,
    };
    ensure!(flags.sketch.as_deref() != Some(out), "{}: --out and --sketch name the same file", out.display());
    for file in [out].into_iter().chain(flags.sketch.as_deref()) {
        [path].into_iter().chain(flags.setup.map.as_deref()).try_for_each(|read| input::keep(read, file))?;
    }
    std::fs::write(out, export.source).with_context(|| out.display().to_string())?;
    println!("Wrote {}, which needs {} bytes of RAM", out.display(), export.ram_bytes);
    if let Some(sketch) = &flags.sketch {
        std::fs::write(sketch, export.sketch).with_context(|| sketch.display().to_string())?;
        println!("Wrote {}: set its pin and its current limit at the top", sketch.display());
    }
    export.notes.iter().for_each(|note| eprintln!("note: {}: {}", out.display(), input::printable(note)));
    Ok(())
}
