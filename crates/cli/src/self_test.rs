//! `glowbench self-test`: our assumptions about the protocol, tried on real strips.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use glowbench_hardware::Protocol;
use glowbench_hardware::self_test::Question;
use glowbench_protocol::{Color, block_on};

use crate::port::{self, Port};

#[derive(clap::Args)]
pub struct Args {
    /// The bridge's serial port, or "virtual", whose strips answer the questions themselves
    #[arg(long)]
    port: String,
    /// The output that the strips hang on [default: the first with Gen2 strips, or else 1]
    #[arg(long, value_name = "NUMBER", value_parser = clap::value_parser!(u8).range(1..=8))]
    output: Option<u8>,
    /// The file for a bug report: a VCD of every pulse, with the results in it
    #[arg(long, value_name = "FILE", default_value = "glowbench-self-test.vcd")]
    out: PathBuf,
    /// Try only what the strips' replies can settle
    #[arg(long)]
    no_questions: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

/// `None` once there is nobody to answer, or they have had enough.
fn ask(question: &Question) -> Option<bool> {
    loop {
        eprint!(
            "Question {} of at most {}. {} [y]es, [n]o, [s]kip the rest: ",
            question.number, question.most, question.text
        );
        let Some(Ok(line)) = io::stdin().lines().next() else {
            eprintln!();
            return None;
        };
        match line.trim().to_lowercase().as_str() {
            "y" | "yes" => return Some(true),
            "n" | "no" => return Some(false),
            "s" | "skip" => return None,
            _ => {}
        }
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (name, out) = (&args.port, args.out.display());
    let mut device = port::connect(name, Protocol::Bridge, true)?;
    let output = match args.output {
        Some(number) => usize::from(number - 1),
        None => {
            let found = block_on(device.find_strips()).map_err(|error| anyhow!("{name}: {error}"))?;
            found.iter().position(|output| !output.strips.is_empty() || output.fault.is_some()).unwrap_or(0)
        }
    };
    // Nobody should answer the questions only to learn that the file cannot be written.
    let mut file = BufWriter::new(File::create(&args.out).with_context(|| out.to_string())?);
    eprintln!("Testing output {}. Leave only one kind of strip on it, Gen1 or Gen2.", output + 1);
    let owner = async |question: &Question, port: &mut Port| match port {
        _ if args.no_questions => None,
        Port::Serial(..) => ask(question),
        Port::Virtual(bridge) if question.power_cycle => {
            bridge.wire(output).map(|wire| wire.power_cycle()).map(|()| true)
        }
        Port::Virtual(bridge) => Some(bridge.wire(output)?.strips().flatten().any(|chip| chip.color() != Color::BLACK)),
    };
    let report = block_on(device.self_test(output, owner)).map_err(|error| anyhow!("{name}: {error}"))?;
    report.write_vcd(&mut file).and_then(|()| file.flush()).with_context(|| out.to_string())?;
    let text = if args.json { serde_json::to_string(&report)? + "\n" } else { report.to_string() };
    io::stdout().write_all(text.as_bytes())?;
    eprintln!("Wrote {out}. Attach it to a bug report, whatever the results: we have no LEDs of our own.");
    Ok(())
}
