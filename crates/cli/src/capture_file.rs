//! Opens a capture for any subcommand, with a progress bar on a terminal.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, ensure};
use glowbench_capture::{Capture, Error, ReadOptions};

/// A pipe cannot be read twice, so it is held in memory, up to this many bytes.
const MAX_PIPED: u64 = 1_000_000_000;

/// The value of `--sample-rate`.
pub fn sample_rate(text: &str) -> Result<f64, &'static str> {
    glowbench_capture::parse_rate(text).ok_or("expected a rate such as 24MHz")
}

/// Reads a capture of any format. Errors name the file.
pub fn open(path: &Path, sample_rate: Option<f64>) -> anyhow::Result<Capture> {
    let read = || {
        let (file, options, mut bar) = (File::open(path)?, ReadOptions { sample_rate }, ProgressBar::new("Reading"));
        if file.metadata()?.is_file() {
            return Ok(glowbench_capture::read_with(file, options, |done| bar.show(done))?);
        }
        let mut bytes = Vec::new();
        file.take(MAX_PIPED + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_PIPED, "a pipe may bring 1 GB at most. Save the capture as a file");
        Ok(glowbench_capture::read_with(Cursor::new(bytes), options, |done| bar.show(done))?)
    };
    let name_the_flag = |error: anyhow::Error| match error.downcast_ref() {
        Some(Error::NoSampleRate) => anyhow!("{error}. The flag is --sample-rate, as in --sample-rate 24MHz"),
        _ => error,
    };
    let capture = read().map_err(name_the_flag).with_context(|| path.display().to_string())?;
    if let Some(cause) = &capture.partial {
        eprintln!("warning: {}: read only up to {}: {cause}", path.display(), capture.end);
    }
    Ok(capture)
}

/// A bar on standard error. It appears only on a terminal and for slow work, and erases itself.
pub struct ProgressBar {
    label: &'static str,
    next_draw: Option<Instant>,
    drawn: bool,
}

impl ProgressBar {
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn new(label: &'static str) -> Self {
        Self { label, next_draw: io::stderr().is_terminal().then(|| Instant::now() + Self::INTERVAL), drawn: false }
    }

    pub fn show(&mut self, done: f32) -> ControlFlow<()> {
        if self.next_draw.is_some_and(|time| Instant::now() >= time) {
            eprint!("\r{} [{:30}] {:3.0} %", self.label, "#".repeat((done * 30.0) as usize), done * 100.0);
            (self.next_draw, self.drawn) = (Some(Instant::now() + Self::INTERVAL), true);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        if self.drawn {
            eprint!("\r{:60}\r", "");
        }
    }
}
