//! `glowbench map`: the strips and LEDs of a layout from another program.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use glowbench_project::Point;
use glowbench_project::import::layout::Reading;
use glowbench_project::limits::MAX_LEDS;
use serde::Serialize;

use crate::input::printable;
use crate::layout_file::{self, Answers};

#[derive(clap::Args)]
pub struct Args {
    /// A layout from xLights, WLED, Pixelblaze, FastLED, LX, Open Pixel Control, marimapper or a spreadsheet
    file: PathBuf,
    /// The number of LEDs, for a map that is a function or a scan
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEDS)))]
    pixels: Option<u32>,
    /// Print every LED's place as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    answers: Answers,
}

#[derive(Serialize)]
struct Report<'a> {
    strips: Vec<Strip<'a>>,
    notes: &'a [String],
    kind: &'a str,
    mm_per_unit: Option<f32>,
}

#[derive(Serialize)]
struct Strip<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    group: &'a str,
    points: &'a [Point],
}

fn write_json(reading: &Reading, out: &mut impl Write) -> io::Result<()> {
    let strips = reading.runs.iter().map(|run| Strip { name: &run.name, group: &run.group, points: &run.points });
    let mm_per_unit = reading.has_unit.then_some(reading.mm_per_unit);
    serde_json::to_writer(
        &mut *out,
        &Report { strips: strips.collect(), notes: &reading.notes, kind: &reading.kind, mm_per_unit },
    )?;
    writeln!(out)
}

fn write_report(reading: &Reading, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Kind: {}\nStrips: {}\nLEDs: {}", reading.kind, reading.runs.len(), reading.points().len())?;
    for run in &reading.runs {
        let group = if run.group.is_empty() { String::new() } else { format!(" (in {})", printable(&run.group)) };
        writeln!(out, "{:>8}  {}{group}", run.points.len(), printable(&run.name))?;
    }
    reading.notes.iter().try_for_each(|note| writeln!(out, "Note: {}", printable(note)))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let reading = layout_file::read(&args.file, &args.answers, args.pixels)?;
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json { write_json(&reading, &mut out) } else { write_report(&reading, &mut out) }?;
    Ok(out.flush()?)
}
