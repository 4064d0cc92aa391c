//! `glowbench render`: the bytes of an effect or of a whole project, frame by frame.

mod effect;
mod media;
mod project;

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::ensure;

use crate::effect_file;

/// Frames are held until the last has been drawn, so that a stopped effect prints nothing but its error.
const MAX_COLORS: u64 = 100_000_000;
/// Those before `--start` are drawn too, and not held. This is an hour of 20,000 LEDs at 60 frames a second.
const MAX_SKIPPED_COLORS: f64 = 4.32e9;
const MAX_SKIPPED_FRAMES: f64 = 1e7;
/// The report for people shows this many LEDs, and array elements.
const SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// A Pixelblaze pattern (.js or .epe), the id of a gallery effect, such as aurora, a project (.json), a picture, a GIF or a sequence (.fseq)
    effect: PathBuf,
    /// How many frames to draw
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Frames per second of the effect's time
    #[arg(long, default_value_t = 60.0)]
    fps: f64,
    /// The time of the first frame. The frames equal those of a run from time 0
    #[arg(long, default_value_t = 0.0, value_name = "SECONDS", allow_negative_numbers = true)]
    start: f64,
    /// For a project: the bytes after brightness, gamma, dither and the current limit
    #[arg(long)]
    wire: bool,
    /// Play on after an error in an effect, as the page does, and only warn of it
    #[arg(long)]
    keep_going: bool,
    /// Print every frame and the exported variables as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setup: effect_file::Setup,
}

/// What was drawn: each frame's LEDs, and whether each LED has a white channel.
struct Frames {
    /// Each LED's bytes in turn, as they are printed.
    frames: Vec<Vec<u8>>,
    /// How many each LED has.
    widths: Vec<usize>,
}

/// Ends the command with an error of a running effect, or with `--keep-going` warns of each once.
struct RunErrors {
    keep_going: bool,
    seen: BTreeSet<String>,
}

impl RunErrors {
    fn new(args: &Args) -> Self {
        Self { keep_going: args.keep_going, seen: BTreeSet::new() }
    }

    fn meet(&mut self, error: String, frame: Option<usize>) -> anyhow::Result<()> {
        let when = frame.map(|frame| format!(" (in frame {frame})")).unwrap_or_default();
        ensure!(self.keep_going, "{error}{when}");
        if !self.seen.contains(&error) {
            eprintln!("warning: {error}{when}");
            self.seen.insert(error);
        }
        Ok(())
    }
}

impl Args {
    /// The time of the last frame, in seconds.
    fn end(&self) -> f64 {
        self.start + f64::from(self.frames - 1) / self.fps
    }

    /// The time of every frame to draw, in milliseconds, and whether it is one to keep. A show has state, so it is played from 0.
    fn times(&self, leds: usize) -> anyhow::Result<impl Iterator<Item = (f64, bool)> + use<>> {
        let &Self { start, fps, .. } = self;
        ensure!((0.001..=100_000.0).contains(&fps), "--fps is {fps}, but must be from 0.001 to 100000");
        let colors = leds as u64 * u64::from(self.frames);
        ensure!(
            colors <= MAX_COLORS,
            "pixels × frames is {colors}, and {MAX_COLORS} is the most; ask for fewer frames"
        );
        let latest = (MAX_SKIPPED_FRAMES.min(MAX_SKIPPED_COLORS / leds as f64) / fps).floor();
        ensure!(
            (0.0..=latest).contains(&start),
            "--start is {start}, but for {leds} LEDs at this rate must be from 0 to {latest}"
        );
        // A start that falls on a frame must give that very frame, whatever decimal fractions do to it.
        let exact = start * fps;
        let first = if (exact - exact.round()).abs() < 1e-6 { exact.round() } else { exact };
        let before = (0..first.ceil() as u32).map(move |frame| (f64::from(frame) * 1e3 / fps, false));
        Ok(before.chain((0..self.frames).map(move |frame| ((first + f64::from(frame)) * 1e3 / fps, true))))
    }
}

impl Frames {
    fn write_leds(
        &self,
        out: &mut impl Write,
        mut frame: &[u8],
        most: usize,
        [quote, between]: [&str; 2],
    ) -> io::Result<()> {
        for (index, bytes) in self.widths.iter().take(most).map_while(|&width| frame.split_off(..width)).enumerate() {
            let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            write!(
                out,
                "{}{quote}{word:0digits$x}{quote}",
                if index > 0 { between } else { "" },
                digits = 2 * bytes.len()
            )?;
        }
        Ok(())
    }

    /// `vars` is JSON already.
    fn write_json(&self, out: &mut impl Write, vars: &str) -> io::Result<()> {
        write!(out, "{{\"frames\":[")?;
        for (index, frame) in self.frames.iter().enumerate() {
            write!(out, "{}[", if index > 0 { "," } else { "" })?;
            self.write_leds(out, frame, usize::MAX, ["\"", ","])?;
            write!(out, "]")?;
        }
        writeln!(out, "],\"vars\":{vars}}}")
    }

    fn write_report(&self, out: &mut impl Write) -> io::Result<()> {
        let last = self.frames.last().map_or(&[][..], Vec::as_slice);
        write!(out, "Frames: {}\nPixels: {}\nLast frame: ", self.frames.len(), self.widths.len())?;
        self.write_leds(out, last, SHOWN, ["", " "])?;
        writeln!(out, "{}", if self.widths.len() > SHOWN { " …" } else { "" })
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match crate::media_file::kind(&args.effect) {
        Some(kind) => project::play(&args, media::open(&args, kind)?, &mut out),
        None => match effect_file::project(&args.effect)? {
            Some(bundle) => project::run(&args, bundle, &mut out),
            None => effect::run(&args, &mut out),
        },
    }?;
    Ok(out.flush()?)
}
