//! `glowbench discover`: the controller's discovery, which knows only what comes back over the wire.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{anyhow, ensure};
use glowbench_engine::{Listed, powered_wire};
use glowbench_hardware::Protocol;
use glowbench_protocol::{Controller, CurrentClass, Discovered, Line, Nanos, block_on};
use serde::Serialize;

#[derive(clap::Args)]
pub struct Args {
    /// A saved project, or a short rig: {"strips": [{"part": "sk6112mini", "leds": 8}]}
    #[arg(required_unless_present = "port", conflicts_with = "port")]
    rig: Option<PathBuf>,
    /// Ask the strips on a bridge instead: its serial port, or "virtual"
    #[arg(long)]
    port: Option<String>,
    /// Print the strips as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Strip {
    /// Left out where there is only one output.
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<usize>,
    id: u8,
    leds: u32,
    /// Null if the class is unknown, and then the reply's width is given.
    current_ma: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reply_ns: Option<Nanos>,
    fixed_id: String,
}

impl Strip {
    fn of(found: &Discovered<Vec<bool>>, output: Option<usize>) -> Self {
        let Listed { id, leds, fixed_id, .. } = Listed::of(found, Vec::new());
        let current_ma = found.current().map(CurrentClass::milliamps);
        Self { output, id, leds, current_ma, reply_ns: current_ma.is_none().then_some(found.reply), fixed_id }
    }
}

fn search<L: Line<Error: Display>>(line: &mut L, output: Option<usize>, strips: &mut Vec<Strip>) -> anyhow::Result<()> {
    let outcome = block_on(Controller::new(line).find_strips(|found| strips.push(Strip::of(&found, output))));
    outcome.map_err(|error| anyhow!("{}{error}", prefix(output)))
}

fn prefix(output: Option<usize>) -> String {
    output.map(|number| format!("output {number}: ")).unwrap_or_default()
}

fn print(strips: &[Strip], json: bool) -> anyhow::Result<()> {
    let silence = "No answer: Gen1, or nothing connected.";
    let mut out = io::stdout().lock();
    if json {
        strips.is_empty().then(|| eprintln!("{silence}"));
        return Ok(writeln!(out, "{{\"strips\":{}}}", serde_json::to_string(strips)?)?);
    }
    if strips.is_empty() {
        writeln!(out, "{silence}")?;
    }
    for Strip { output, id, leds, current_ma, reply_ns, fixed_id } in strips {
        let unknown = || format!("unknown current (replies of {})", reply_ns.unwrap_or_default());
        let current = current_ma.map_or_else(unknown, |milliamps| format!("{milliamps} mA"));
        let more = if fixed_id.len() > 64 { "…" } else { "" };
        writeln!(out, "{}ID {id}: {leds} LEDs, {current}, serial number {fixed_id:.64}{more}", prefix(*output))?;
    }
    Ok(())
}

/// A fault on one output does not hide what the others found.
fn on_bridge(port: &str, json: bool) -> anyhow::Result<()> {
    let mut device = crate::port::connect(port, Protocol::Bridge, true)?;
    let surveys = block_on(device.find_strips()).map_err(|error| anyhow!("{port}: {error}"))?;
    let (mut strips, mut faults) = (Vec::new(), Vec::new());
    for (survey, output) in surveys.into_iter().zip((1..).map(Some)) {
        strips.extend(survey.strips.iter().map(|found| Strip::of(found, output)));
        faults.extend(survey.fault.map(|fault| prefix(output) + &fault));
    }
    print(&strips, json)?;
    ensure!(faults.is_empty(), "{port}: {}", faults.join("; "));
    Ok(())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Some(rig) = args.rig else { return on_bridge(&args.port.unwrap_or_default(), args.json) };
    let (project, mut strips) = (crate::input::project(&rig)?, Vec::new());
    for (output, number) in project.outputs.iter().zip(1..) {
        let found =
            search(&mut powered_wire(output, project.seed), (project.outputs.len() > 1).then_some(number), &mut strips);
        found.map_err(|error| error.context(rig.display().to_string()))?;
    }
    print(&strips, args.json)
}
