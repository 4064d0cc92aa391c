//! The project as a whole, and its file.

use glowbench_protocol::{ColorOrder, Part};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::limits::{MAX_FILE_BYTES, Refusal};
use crate::show::Show;
use crate::{Output, Stage, Strip, StripKey, Supply, Tuning, Wiring, json, text};

/// The version of the file format that this release writes. It reads this one and all before it.
pub const FORMAT: u32 = 1;

/// Everything that a user saves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Project {
    /// The version of the format.
    pub format: u32,
    /// What the user calls it.
    pub name: String,
    /// Seeds everything random in the simulation.
    pub seed: u64,
    /// The rig.
    pub outputs: Vec<Output>,
    /// What it shows.
    pub show: Show,
    /// How colours are corrected on their way to the wire.
    pub tuning: Tuning,
    /// What powers it.
    pub supply: Supply,
    /// How the stage presents it.
    pub stage: Stage,
}

impl Default for Project {
    fn default() -> Self {
        Self {
            format: FORMAT,
            name: "Untitled".into(),
            seed: 1,
            outputs: Vec::new(),
            show: Show::default(),
            tuning: Tuning::default(),
            supply: Supply::default(),
            stage: Stage::default(),
        }
    }
}

/// Why a file did not open as a project.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProjectError {
    /// It is over [`MAX_FILE_BYTES`].
    #[error("the file is larger than the {} MB that a project may be", MAX_FILE_BYTES >> 20)]
    TooLarge,
    /// It is not text.
    #[error(transparent)]
    NotText(#[from] text::NotText),
    /// It is not JSON of the right shape.
    #[error("{}{}", if .0.is_data() { "" } else { "this is not valid JSON: " }, .0)]
    Json(serde_json::Error),
    /// It is some other JSON.
    #[error("this is neither a project (with \"format\" and \"outputs\") nor a rig (with \"strips\")")]
    NotAProject,
    /// A later release wrote it.
    #[error("it is in format {0}, and this release reads up to {FORMAT}; update Glowbench")]
    Newer(u32),
    /// It breaks a limit.
    #[error("{0}")]
    Refused(Refusal),
}

impl From<serde_json::Error> for ProjectError {
    fn from(error: serde_json::Error) -> Self {
        Self::Json(error)
    }
}

/// Just enough to tell the kinds of file apart.
#[derive(Deserialize)]
#[serde(expecting = "a project or a rig, which is a JSON object")]
struct Header {
    format: Option<u32>,
    outputs: Option<IgnoredAny>,
    strips: Option<IgnoredAny>,
}

/// The short form, for scripts: strips that share one wire.
#[derive(Deserialize)]
struct ShortRig {
    seed: Option<u64>,
    strips: Vec<ShortStrip>,
}

#[derive(Deserialize)]
struct ShortStrip {
    part: &'static Part,
    leds: u32,
    order: Option<ColorOrder>,
    #[serde(default)]
    serial: String,
}

impl From<ShortRig> for Project {
    fn from(rig: ShortRig) -> Self {
        let strip = |(ShortStrip { part, leds, order, serial }, number): (ShortStrip, u32)| {
            let mut strip = Strip::new(&format!("Strip {number}"), part, leds);
            strip.place.at[1] = 50.0 * number as f32;
            Strip { key: StripKey(number), order, serial, ..strip }
        };
        let strips = rig.strips.into_iter().zip(1..).map(strip).collect();
        let output = Output { wiring: Wiring::YCable, strips, ..Output::new("Output 1") };
        Self { seed: rig.seed.unwrap_or(1), outputs: vec![output], ..Self::default() }
    }
}

impl Project {
    /// Reads a saved project, or the short form of a rig.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ProjectError> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(ProjectError::TooLarge);
        }
        let text = json::plain(&text::decode(bytes)?);
        // serde would read a list as the header's fields in order, and complain about the first.
        if text.trim_start().starts_with('[') {
            return Err(ProjectError::NotAProject);
        }
        let project: Self = match serde_json::from_str(&text)? {
            Header { format: Some(format), .. } if format > FORMAT => return Err(ProjectError::Newer(format)),
            Header { format: Some(_), outputs: Some(_), .. } => serde_json::from_str(&text)?,
            Header { strips: Some(_), .. } => serde_json::from_str::<ShortRig>(&text)?.into(),
            _ => return Err(ProjectError::NotAProject),
        };
        project.check().map_err(ProjectError::Refused)?;
        Ok(project)
    }

    /// Whether the two are the same in all but their shows.
    pub fn differs_only_in_show(&self, other: &Self) -> bool {
        let Self { format, name, seed, outputs, show: _, tuning, supply, stage } = self;
        (format, name, seed, outputs) == (&other.format, &other.name, &other.seed, &other.outputs)
            && (tuning, supply, stage) == (&other.tuning, &other.supply, &other.stage)
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a project holds nothing that JSON cannot")
    }
}
