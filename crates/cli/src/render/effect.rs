//! An effect's own bytes.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, anyhow, bail, ensure};
use glowbench_effects::{Effect, Fit, PixelMap, Program, gallery};
use glowbench_project::import::{self, MAX_IMPORT_BYTES};

use super::{Args, Frames, SHOWN};
use crate::input;

/// The array elements printed for one variable.
const MAX_ELEMENTS: usize = 100_000;

/// The code of a file, or else of the gallery effect with that id.
fn source(path: &Path) -> anyhow::Result<String> {
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    if path.exists() || !is_bare_name {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        return input::read(path, MAX_IMPORT_BYTES, |bytes| Ok(import::effect(&name, bytes)?.text));
    }
    let entry = path.to_str().and_then(gallery::find).with_context(|| {
        let ids: Vec<_> = gallery::ALL.iter().map(|entry| entry.id).collect();
        format!("{}: there is no such file or gallery effect; the gallery has {}", path.display(), ids.join(", "))
    })?;
    Ok(entry.source.into())
}

fn pixel_map(args: &Args) -> anyhow::Result<PixelMap> {
    let Some((points, solid)) = args.mapped()? else { return Ok(PixelMap::strip(args.pixels.unwrap_or(60) as usize)) };
    Ok(PixelMap::new(&points, solid, if args.contain { Fit::Contain } else { Fit::Fill }))
}

fn setting<'a>(text: &'a str, program: &Program) -> anyhow::Result<(&'a str, Vec<f64>)> {
    let (name, values) = text.split_once('=').unwrap_or((text, "1"));
    let names: Vec<_> = program.controls().iter().map(|control| control.name.as_str()).collect();
    if !names.contains(&name) {
        bail!("--set {text}: the effect has no such control; it has [{}]", names.join(", "));
    }
    let values = values.split(',').map(|value| value.trim().parse()).collect::<Result<_, _>>();
    Ok((name, values.with_context(|| format!("--set {text}"))?))
}

pub fn run(args: &Args, out: &mut impl Write) -> anyhow::Result<()> {
    ensure!(!args.wire, "--wire needs a project, which has the brightness, the gamma and the supply");
    let source = source(&args.effect)?;
    let map = pixel_map(args)?;
    let times = args.times(map.leds())?;

    let place = |error: glowbench_effects::Error| anyhow!("{}: {error}", args.effect.display());
    let program = Program::compile(&source).map_err(place)?;
    let mut effect = Effect::new(&program, &map).map_err(place)?;
    for text in &args.set {
        let (name, values) = setting(text, &program)?;
        effect.control(name, &values).map_err(place)?;
    }
    let mut drawn = Frames { frames: Vec::new(), white: vec![false; map.leds()] };
    for (frame, (millis, keep)) in times.enumerate() {
        let leds = effect.render(millis).map_err(|error| anyhow!("{} (in frame {frame})", place(error)))?;
        drawn.frames.extend(keep.then(|| leds.iter().map(|&[red, green, blue]| [red, green, blue, 0]).collect()));
    }
    if args.json {
        let vars = serde_json::to_string(&effect.variables(MAX_ELEMENTS).collect::<BTreeMap<_, _>>())?;
        return Ok(drawn.write_json(out, &vars)?);
    }
    drawn.write_report(out)?;
    for control in effect.program().controls() {
        writeln!(out, "Control: {} ({})", control.label, control.name)?;
    }
    for (name, value) in effect.variables(SHOWN) {
        let cut = matches!(&value, glowbench_effects::Value::Array(elements) if elements.len() == SHOWN);
        writeln!(out, "{name} = {}{}", serde_json::to_string(&value)?, if cut { " (its start)" } else { "" })?;
    }
    Ok(())
}
