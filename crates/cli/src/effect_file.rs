//! Reads an effect, its map and its controls, for every subcommand that takes one.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use glowbench_effects::{Fit, PixelMap, Program, gallery};
use glowbench_project::import::{self, MAX_IMPORT_BYTES, Purpose};
use glowbench_project::limits::{MAX_FILE_BYTES, MAX_LEDS};
use glowbench_project::{Bundle, Point};

use crate::{input, layout_file};

/// What an effect draws on, and where its controls stand.
#[derive(clap::Args)]
pub struct Setup {
    /// The length of a strip with no map [default: 60, or what a picture or a sequence has], or the argument of a map that is a function
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEDS)))]
    pub pixels: Option<u32>,
    /// Where the LEDs are: any layout that the map subcommand reads
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
    /// Keep the map's proportions, instead of stretching each axis from 0 to 1
    #[arg(long, requires = "map")]
    pub contain: bool,
    /// Set a control, such as sliderSpeed=0.5 or rgbPickerColour=1,0,0
    #[arg(long, value_name = "CONTROL=VALUES")]
    pub set: Vec<String>,
    /// Chooses the numbers that random gives [default: 0]
    #[arg(long)]
    pub seed: Option<u32>,
    #[command(flatten)]
    answers: layout_file::Answers,
}

impl Setup {
    pub fn is_given(&self) -> bool {
        self.pixels.is_some() || self.map.is_some() || !self.set.is_empty() || self.seed.is_some()
    }

    /// Refuses these flags beside a project.
    pub fn leave_to(&self, project: &Path) -> anyhow::Result<()> {
        let path = project.display();
        ensure!(
            !self.is_given(),
            "{path}: a project has its own LEDs and controls, so it takes no --pixels, --map, --seed or --set"
        );
        Ok(())
    }

    /// The LEDs of `--map`, and whether they have depth.
    pub fn mapped(&self) -> anyhow::Result<Option<(Vec<Point>, bool)>> {
        let Some(path) = &self.map else { return Ok(None) };
        let map = layout_file::read(path, &self.answers, self.pixels)?;
        let (points, asked) = (map.points(), self.pixels.filter(|_| map.choices.leds.is_none()));
        ensure!(
            asked.is_none_or(|pixels| pixels as usize == points.len()),
            "{}: it has {} LEDs of its own, so leave --pixels out",
            path.display(),
            points.len()
        );
        for note in &map.notes {
            eprintln!("note: {}: {}", path.display(), input::printable(note));
        }
        Ok(Some((points, map.solid)))
    }

    pub fn pixel_map(&self) -> anyhow::Result<PixelMap> {
        let Some((points, solid)) = self.mapped()? else {
            return Ok(PixelMap::strip(self.pixels.unwrap_or(60) as usize));
        };
        Ok(PixelMap::new(&points, solid, if self.contain { Fit::Contain } else { Fit::Fill }))
    }

    /// Each `--set` in turn: a control's name and its numbers.
    pub fn controls(&self, program: &Program) -> anyhow::Result<Vec<(String, Vec<f64>)>> {
        self.set.iter().map(|text| setting(text, program)).collect()
    }
}

fn setting(text: &str, program: &Program) -> anyhow::Result<(String, Vec<f64>)> {
    let (name, values) = text.split_once('=').unwrap_or((text, "1"));
    let names: Vec<_> = program.controls().iter().map(|control| control.name.as_str()).collect();
    if !names.contains(&name) {
        bail!("--set {text}: the effect has no such control; it has [{}]", names.join(", "));
    }
    let values = values.split(',').map(|value| value.trim().parse()).collect::<Result<_, _>>();
    Ok((name.into(), values.with_context(|| format!("--set {text}"))?))
}

/// The name and the code of a file, or else of the gallery effect with that id.
pub fn read(path: &Path) -> anyhow::Result<(String, String)> {
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    if path.exists() || !is_bare_name {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let code = input::read(path, MAX_IMPORT_BYTES, |bytes| Ok(import::effect(&name, bytes)?))?;
        return Ok((code.name, code.text));
    }
    let entry = path.to_str().and_then(gallery::find).with_context(|| {
        let ids: Vec<_> = gallery::ALL.iter().map(|entry| entry.id).collect();
        format!("{}: there is no such file or gallery effect; the gallery has {}", path.display(), ids.join(", "))
    })?;
    Ok((entry.name().into(), entry.source.into()))
}

/// Compiles the code of an effect's file, and prints its warnings.
pub fn compile(path: &Path, source: &str) -> anyhow::Result<Program> {
    let program = Program::compile(source).map_err(|error| anyhow!("{}: {error}", path.display()))?;
    program.warnings().iter().for_each(|warning| eprintln!("warning: {}: {warning}", path.display()));
    Ok(program)
}

/// The project in a `.json` file, or `None` for an effect, which may be saved under that ending too.
pub fn project(path: &Path) -> anyhow::Result<Option<Bundle>> {
    if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
        return Ok(None);
    }
    input::read(path, MAX_FILE_BYTES, |bytes| {
        let is_effect = import::purpose("file.json", bytes) == Purpose::Effect;
        Ok(if is_effect { None } else { Some(input::playable(path, bytes)?) })
    })
}
