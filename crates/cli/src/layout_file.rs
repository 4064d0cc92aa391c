//! Reads a layout, for every subcommand that takes one.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use glowbench_project::import::MAX_IMPORT_BYTES;
use glowbench_project::import::layout::{self, Choices, Host, Reading, Stopped, Up};
use glowbench_project::limits::MAX_LEDS;

use crate::{input, sandbox};

/// What a layout file may leave open.
#[derive(clap::Args)]
#[command(next_help_heading = "For a layout that does not say")]
pub struct Answers {
    /// Which of its axes is upright, and which way that runs
    #[arg(long, ignore_case = true, value_name = "AXIS")]
    up: Option<Axis>,
    /// The cells in each row of a WLED grid
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_LEDS)))]
    columns: Option<u32>,
    /// The wire of a WLED gaps file turns back at the end of each row
    #[arg(long)]
    serpentine: bool,
    /// What the cells of a narrow table of whole numbers are
    #[arg(long, ignore_case = true)]
    cells: Option<Cells>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Axis {
    YDown,
    YUp,
    ZUp,
    ZDown,
    XUp,
    XDown,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Cells {
    Coordinates,
    LedNumbers,
}

impl Answers {
    fn choices(&self, pixels: Option<u32>) -> Choices {
        let mut choices = Choices::default();
        choices.up = self.up.map(|axis| match axis {
            Axis::YDown => Up::YDown,
            Axis::YUp => Up::YUp,
            Axis::ZUp => Up::ZUp,
            Axis::ZDown => Up::ZDown,
            Axis::XUp => Up::XUp,
            Axis::XDown => Up::XDown,
        });
        (choices.columns, choices.leds) = (self.columns, pixels);
        choices.serpentine = self.serpentine.then_some(true);
        choices.grid = self.cells.map(|cells| cells == Cells::LedNumbers);
        choices
    }
}

/// The folders in which a layout's companions may be.
struct Folders(Vec<PathBuf>);

impl Folders {
    /// The file's own, and the one called Fixtures that it is in, from which LX counts.
    fn around(path: &Path) -> Self {
        let path = std::path::absolute(path).unwrap_or_default();
        let fixtures = path.ancestors().find(|folder| folder.ends_with("Fixtures"));
        Self(path.parent().into_iter().chain(fixtures).map(Path::to_owned).collect())
    }
}

impl Host for Folders {
    fn companion(&mut self, name: &str) -> Option<Vec<u8>> {
        let path = self.0.iter().map(|folder| folder.join(name)).find(|path| path.is_file())?;
        input::read(&path, MAX_IMPORT_BYTES, |bytes| Ok(bytes.to_vec())).ok()
    }

    fn run(&mut self, script: &str) -> Result<String, Stopped> {
        sandbox::run(script)
    }
}

/// `pixels` is the argument of a map that is a function. A flag that the file has no use for gets a note.
pub fn read(path: &Path, answers: &Answers, pixels: Option<u32>) -> anyhow::Result<Reading> {
    let (name, asked) = (path.file_name().unwrap_or_default().to_string_lossy(), answers.choices(pixels));
    let mut reading = input::read(path, MAX_IMPORT_BYTES, |bytes| {
        let reading = layout::read(&name, bytes, &asked, &mut Folders::around(path));
        reading.map_err(|why| match layout::guessed_pixel_count(bytes).filter(|_| pixels.is_none()) {
            Some(guess) => anyhow::anyhow!(
                "{}. It was run for {guess} LEDs; --pixels gives another number",
                input::printable(&why.to_string())
            ),
            None => anyhow::anyhow!(input::printable(&why.to_string())),
        })
    })?;
    let used = &reading.choices;
    let unused = [
        ("--up", asked.up.is_some() && used.up != asked.up),
        ("--columns", asked.columns.is_some() && used.columns != asked.columns),
        ("--serpentine", asked.serpentine.is_some() && used.serpentine != asked.serpentine),
        ("--cells", asked.grid.is_some() && used.grid != asked.grid),
        ("--pixels", asked.leds.is_some() && used.leds != asked.leds),
    ];
    let unused = unused.into_iter().filter(|(_, is_unused)| *is_unused);
    reading.notes.extend(unused.map(|(flag, _)| format!("{flag} was not used, as the file settles that itself.")));
    Ok(reading)
}
