//! Format 1: the types that the first release had, and their migration. Each function is a thin conversion to its successor.
#![allow(deprecated)]

mod rig;
pub mod show;

use std::sync::Arc;

use data_url::DataUrl;
use serde::{Deserialize, Serialize};
use show::Show;

use crate::examples::{EXAMPLES, Example};
use crate::file::{self, Kind};
use crate::limits::{self, Refusal, within};
use crate::share::{self, ShareError};
use crate::{
    Asset, Backdrop, Bundle, Checked, Design, History, KeyedOutput, Output, OutputKey, ProjectError, Staging, Supply,
    Tuning, history,
};

/// Bytes in a [`Photo`]'s data URL.
#[deprecated = "use `MAX_ASSET_BYTES`"]
pub const MAX_PHOTO_BYTES: usize = 2 << 20;

/// A project in format 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `Design`, which holds everything that a file can"]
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
            format: 1,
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

/// How the stage presents the light. None of it reaches the wire.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `Staging` and `Backdrop`, whose picture is an asset"]
#[serde(default)]
pub struct Stage {
    /// In stops, above or below normal.
    pub exposure: f32,
    /// From 0 for bare LEDs to 1 for a milky cover.
    pub diffuser: f32,
    /// Whether each LED differs from the next as much as its datasheet allows.
    pub spread: bool,
    /// A picture of the place, behind the LEDs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub photo: Option<Photo>,
}

/// A picture centred on the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `Staging` and `Backdrop`, whose picture is an asset"]
pub struct Photo {
    /// The image, as a `data:image/` URL.
    pub url: Arc<str>,
    /// How wide what it shows is.
    pub width_mm: f32,
    /// From 0 to 1.
    pub brightness: f32,
}

/// Reads plain JSON that is known to be in format 1.
pub(crate) fn read(text: &str) -> Result<Project, ProjectError> {
    let project: Project = serde_json::from_str(text)?;
    project.check().map_err(ProjectError::Refused)?;
    Ok(project)
}

impl Project {
    /// Reads a saved project, or the short form of a rig. What format 1 cannot hold is left out.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ProjectError> {
        match file::recognise(bytes)? {
            (text, Kind::Format1) => read(&text),
            (text, kind) => Ok(Bundle::migrate(&text, kind)?.design.into()),
        }
    }

    /// The file's text, in format 1.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a project holds nothing that JSON cannot")
    }

    /// Whether the two are the same in all but their shows.
    pub fn differs_only_in_show(&self, other: &Self) -> bool {
        (self.format, &self.stage) == (other.format, &other.stage)
            && self.without_photo().differs_only_in_show(&other.without_photo())
    }

    /// Checks every limit.
    pub fn check(&self) -> Result<(), Refusal> {
        self.without_photo().check()?;
        let Some(photo) = &self.stage.photo else { return Ok(()) };
        within("the photo's size in bytes", photo.url.len(), 0..=MAX_PHOTO_BYTES)?;
        limits::check_photo(photo.width_mm, photo.brightness)?;
        // Anything else would make a page fetch from wherever a shared project says.
        if photo.url.starts_with("data:image/") { Ok(()) } else { Err("the photo must be embedded".into()) }
    }

    /// As a design, but for the photo, which would have to be decoded.
    fn without_photo(&self) -> Design {
        let Self { format: _, name, seed, outputs, show, tuning, supply, stage } = self.clone();
        let outputs =
            outputs.into_iter().zip(1..).map(|(output, key)| KeyedOutput::new(OutputKey(key), output)).collect();
        let stage =
            Staging { exposure: stage.exposure, diffuser: stage.diffuser, spread: stage.spread, ..Staging::default() };
        Design { name, seed, outputs, show: show.into(), tuning, supply, stage, ..Design::default() }.uncorrected()
    }
}

impl From<Project> for Bundle {
    fn from(project: Project) -> Self {
        let mut bundle = Self::from(project.without_photo());
        if let Some(Photo { url, width_mm, brightness }) = project.stage.photo {
            let decode = |url: DataUrl<'_>| Some((url.mime_type().to_string(), url.decode_to_vec().ok()?.0));
            // What does not decode never showed, and is kept as it is.
            let decoded = DataUrl::process(&url).ok().and_then(decode);
            let (media_type, content) = decoded.unwrap_or_else(|| (String::new(), url.as_bytes().to_vec()));
            let asset = Asset::new("", &media_type, &content);
            bundle.contents.insert(asset.key, content);
            bundle.design.stage.photo = Some(Backdrop { brightness, ..Backdrop::new(asset, width_mm) });
        }
        bundle
    }
}

impl From<Project> for Design {
    fn from(project: Project) -> Self {
        Bundle::from(project).design
    }
}

impl From<Design> for Project {
    /// Leaves out assets, options, timing, and layers that have no target or are not effects.
    fn from(Design { name, seed, outputs, show, tuning, supply, stage, .. }: Design) -> Self {
        let outputs = outputs.into_iter().map(|keyed| keyed.output).collect();
        let stage = Stage { exposure: stage.exposure, diffuser: stage.diffuser, spread: stage.spread, photo: None };
        Self { format: 1, name, seed, outputs, show: show.into(), tuning, supply, stage }
    }
}

impl Checked for Project {
    fn check(&self) -> Result<(), Refusal> {
        Self::check(self)
    }
}

impl History {
    /// How many steps can be undone.
    pub const DEPTH: usize = history::DEPTH;
}

impl Example {
    /// A fresh copy.
    #[deprecated = "use `design`"]
    pub fn project(&self) -> Project {
        self.design().into()
    }
}

/// Whether a project is one of the examples as it came, and so nobody's work.
#[deprecated = "use `Design::is_example`"]
pub fn is_untouched(project: &Project) -> bool {
    EXAMPLES.iter().any(|example| example.title == project.name && example.project() == *project)
}

/// A link's fragment in format 1, from its `#` on. The stage's photo is left out.
#[deprecated = "use `Design::to_fragment`"]
pub fn to_fragment(project: &Project) -> Result<String, ShareError> {
    share::pack(&Project { stage: Stage { photo: None, ..project.stage }, ..project.clone() }.to_json())
}

/// The project in a fragment, or `None` if the fragment is about something else.
#[deprecated = "use `Design::from_fragment`"]
pub fn from_fragment(fragment: &str) -> Option<Result<Project, ShareError>> {
    share::unpack(fragment).map(|json| Ok(Project::from_json(&json?)?))
}
