//! `glowbench encode`: frames of colours to a waveform that meets a part's datasheet.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use glowbench_capture::VcdWriter;
use glowbench_project::limits::MAX_LEDS;
use glowbench_project::{json, text};
use glowbench_protocol::{Color, ColorOrder, Encoder, Nanos, Part, Symbol, Timing};

use crate::part::PartParser;

/// Each pixel becomes some 700 bytes of VCD, so this much JSON is already several gigabytes of waveform.
const MAX_FRAMES_BYTES: usize = 64 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// A JSON list of frames, each a list of colours: [["ff0000", "00ff00"], ...]
    frames: PathBuf,
    /// The part whose timing and colour order to use
    #[arg(long, value_name = "ID", value_parser = PartParser)]
    part: &'static Part,
    /// Send this colour order instead of the part's, such as RGB or GRBW
    #[arg(long)]
    order: Option<ColorOrder>,
    /// The VCD file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

fn parse(bytes: &[u8], order: ColorOrder) -> anyhow::Result<Vec<Vec<Color>>> {
    let frames: Vec<Vec<Color>> =
        serde_json::from_str(&json::plain(&text::decode(bytes)?)).context("this is not a JSON list of frames")?;
    for (frame, number) in frames.iter().zip(1..) {
        let leds = frame.len();
        ensure!(
            (1..=MAX_LEDS as usize).contains(&leds),
            "frame {number} has {leds} pixels, and must have 1 to {MAX_LEDS}"
        );
        if let Some(led) = frame.iter().position(|color| color.w > 0).filter(|_| order.bytes() == 3) {
            anyhow::bail!("frame {number}, pixel {} has white, and {order} has none: use an RGBW part", led + 1);
        }
    }
    Ok(frames)
}

fn write(path: &Path, frames: &[Vec<Color>], order: ColorOrder, timing: Timing) -> io::Result<Nanos> {
    let mut file = BufWriter::new(File::create(path)?);
    let (mut vcd, mut encoder, mut pulses) = (VcdWriter::new(&mut file)?, Encoder::new(timing), Vec::new());
    encoder.encode(Symbol::Reset, drop);
    for frame in frames {
        for color in frame {
            encoder.encode(Symbol::Data(&order.to_wire(*color)), |pulse| pulses.push(pulse));
            pulses.drain(..).try_for_each(|pulse| vcd.pulse(pulse))?;
        }
        encoder.encode(Symbol::Reset, drop);
    }
    vcd.finish(encoder.now())?;
    file.flush().map(|()| encoder.now())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (order, out) = (args.order.unwrap_or(args.part.order), args.out.display());
    let frames = crate::input::read(&args.frames, MAX_FRAMES_BYTES, |bytes| parse(bytes, order))?;
    crate::input::keep(&args.frames, &args.out)?;
    let length = write(&args.out, &frames, order, Timing::for_parts([args.part])).with_context(|| out.to_string())?;
    // The waveform itself may be going to standard output.
    let plural = if frames.len() == 1 { "" } else { "s" };
    eprintln!("Wrote {out}: {} frame{plural} for {} as {order}, {length} long.", frames.len(), args.part.id);
    Ok(())
}
