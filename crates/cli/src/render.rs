//! `glowbench render`: an effect's own bytes, frame by frame.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use glowbench_effects::{Effect, Fit, PixelMap, Program, gallery};
use glowbench_project::import::{self, ImportError, MAX_IMPORT_BYTES};
use glowbench_project::limits::MAX_LEDS;

/// Frames are held until the last has been drawn, so that a stopped effect prints nothing but its error.
const MAX_COLORS: u64 = 100_000_000;
/// The array elements printed for one variable.
const MAX_ELEMENTS: usize = 100_000;

#[derive(clap::Args)]
pub struct Args {
    /// A Pixelblaze pattern (.js or .epe), or the id of a gallery effect, such as aurora
    effect: PathBuf,
    /// The length of a strip with no map
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEDS)))]
    pixels: u32,
    /// Where the LEDs are: a Pixelblaze map, a WLED ledmap.json, an xLights .xmodel or a CSV file
    #[arg(long, value_name = "FILE", conflicts_with = "pixels")]
    map: Option<PathBuf>,
    /// Keep the map's proportions, instead of stretching each axis from 0 to 1
    #[arg(long, requires = "map")]
    contain: bool,
    /// How many frames to draw; the first is at time 0
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Frames per second of the effect's time
    #[arg(long, default_value_t = 60.0)]
    fps: f64,
    /// Set a control, such as sliderSpeed=0.5 or rgbPickerColour=1,0,0
    #[arg(long, value_name = "CONTROL=VALUES")]
    set: Vec<String>,
    /// Print every frame and the exported variables as JSON
    #[arg(long)]
    json: bool,
}

fn read<T>(path: &Path, parse: fn(&str, &[u8]) -> Result<T, ImportError>) -> anyhow::Result<T> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    crate::input::read(path, MAX_IMPORT_BYTES, |bytes| Ok(parse(&name, bytes)?))
}

/// The code of a file, or else of the gallery effect with that id.
fn source(path: &Path) -> anyhow::Result<String> {
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    if path.exists() || !is_bare_name {
        return Ok(read(path, import::effect)?.text);
    }
    let entry = path.to_str().and_then(gallery::find).with_context(|| {
        let ids: Vec<_> = gallery::ALL.iter().map(|entry| entry.id).collect();
        format!("{}: there is no such file or gallery effect; the gallery has {}", path.display(), ids.join(", "))
    })?;
    Ok(entry.source.into())
}

fn pixel_map(args: &Args) -> anyhow::Result<PixelMap> {
    let Some(path) = &args.map else { return Ok(PixelMap::strip(args.pixels as usize)) };
    let map = read(path, import::map)?;
    if let Some(note) = &map.note {
        eprintln!("note: {}: {note}", path.display());
    }
    Ok(PixelMap::new(&map.points, map.solid, if args.contain { Fit::Contain } else { Fit::Fill }))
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

pub fn run(args: Args) -> anyhow::Result<()> {
    ensure!((0.001..=100_000.0).contains(&args.fps), "--fps is {}, but must be from 0.001 to 100000", args.fps);
    let source = source(&args.effect)?;
    let map = pixel_map(&args)?;
    let colors = map.leds() as u64 * u64::from(args.frames);
    ensure!(colors <= MAX_COLORS, "pixels × frames is {colors}, and {MAX_COLORS} is the most; ask for fewer frames");

    let place = |error: glowbench_effects::Error| anyhow!("{}: {error}", args.effect.display());
    let program = Program::compile(&source).map_err(place)?;
    let mut effect = Effect::new(&program, &map).map_err(place)?;
    for text in &args.set {
        let (name, values) = setting(text, &program)?;
        effect.control(name, &values).map_err(place)?;
    }
    let mut frames = Vec::new();
    for frame in 0..args.frames {
        let drawn = effect.render(f64::from(frame) * 1e3 / args.fps);
        frames.push(drawn.map_err(|error| anyhow!("{} (in frame {frame})", place(error)))?.to_vec());
    }

    let mut out = BufWriter::new(io::stdout().lock());
    if args.json { write_json(&mut out, &frames, &effect) } else { write_report(&mut out, &frames, &effect) }?;
    Ok(out.flush()?)
}

fn write_json(out: &mut impl Write, frames: &[Vec<[u8; 3]>], effect: &Effect) -> io::Result<()> {
    let comma = |index| if index > 0 { "," } else { "" };
    write!(out, "{{\"frames\":[")?;
    for (index, frame) in frames.iter().enumerate() {
        write!(out, "{}[", comma(index))?;
        for (index, [red, green, blue]) in frame.iter().enumerate() {
            write!(out, "{}\"{red:02x}{green:02x}{blue:02x}\"", comma(index))?;
        }
        write!(out, "]")?;
    }
    write!(out, "],\"vars\":")?;
    serde_json::to_writer(&mut *out, &effect.variables(MAX_ELEMENTS).collect::<BTreeMap<_, _>>())?;
    writeln!(out, "}}")
}

fn write_report(out: &mut impl Write, frames: &[Vec<[u8; 3]>], effect: &Effect) -> io::Result<()> {
    const SHOWN: usize = 10;
    let last = frames.last().map_or(&[][..], Vec::as_slice);
    writeln!(out, "Frames: {}\nPixels: {}", frames.len(), last.len())?;
    let colors: String = last.iter().take(SHOWN).map(|[r, g, b]| format!(" {r:02x}{g:02x}{b:02x}")).collect();
    writeln!(out, "Last frame:{colors}{}", if last.len() > SHOWN { " …" } else { "" })?;
    for control in effect.program().controls() {
        writeln!(out, "Control: {} ({})", control.label, control.name)?;
    }
    for (name, value) in effect.variables(SHOWN) {
        let cut = matches!(&value, glowbench_effects::Value::Array(elements) if elements.len() == SHOWN);
        writeln!(out, "{name} = {}{}", serde_json::to_string(&value)?, if cut { " (its start)" } else { "" })?;
    }
    Ok(())
}
