//! A project together with what has been added to its file since [`Project`] was released, which cannot gain fields.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};

use glowbench_protocol::Spacing;
use serde::{Deserialize, Serialize};

use crate::show::Show;
use crate::{Output, Project, ProjectError, Stage, Supply, Tuning, json, text};

/// Everything that a user saves. It dereferences to its [`Project`]; remove, copy and swap outputs through the design, so
/// that each keeps its settings. Its file is [`Self::to_json`], and its serde form is only for messages.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Design {
    project: Project,
    /// By the output's index, for those that do not have the default.
    spacings: BTreeMap<usize, Spacing>,
}

/// The additions, as a file has them. In the short form of a rig, they stand beside its strips.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Additions {
    spacing: Spacing,
    outputs: Vec<Additions>,
}

#[derive(Serialize)]
struct SavedOutput<'a> {
    #[serde(flatten)]
    output: &'a Output,
    #[serde(skip_serializing_if = "Option::is_none")]
    spacing: Option<&'a Spacing>,
}

#[derive(Serialize)]
struct Saved<'a> {
    format: &'a u32,
    name: &'a str,
    seed: &'a u64,
    outputs: Vec<SavedOutput<'a>>,
    show: &'a Show,
    tuning: &'a Tuning,
    supply: &'a Supply,
    stage: &'a Stage,
}

impl Design {
    /// Reads a saved project, or the short form of a rig.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ProjectError> {
        let mut design = Self::from(Project::from_json(bytes)?);
        let additions: Additions = serde_json::from_str(&json::plain(&text::decode(bytes)?))?;
        for output in 0..design.outputs.len() {
            design.set_spacing(output, additions.outputs.get(output).unwrap_or(&additions).spacing);
        }
        Ok(design)
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        let Project { format, name, seed, outputs, show, tuning, supply, stage } = &self.project;
        let saved = |(index, output)| SavedOutput { output, spacing: self.spacings.get(&index) };
        let outputs = outputs.iter().enumerate().map(saved).collect();
        serde_json::to_string(&Saved { format, name, seed, outputs, show, tuning, supply, stage })
            .expect("a project holds nothing that JSON cannot")
    }

    /// Leaves out the additions.
    pub fn into_project(self) -> Project {
        self.project
    }

    /// Whether the two are the same in all but their shows.
    pub fn differs_only_in_show(&self, other: &Self) -> bool {
        self.spacings == other.spacings && self.project.differs_only_in_show(other)
    }

    /// How Gen2 symbols follow each other on an output, while all its strips have IDs.
    pub fn spacing(&self, output: usize) -> Spacing {
        self.spacings.get(&output).copied().unwrap_or_default()
    }

    /// Changes [`Self::spacing`].
    pub fn set_spacing(&mut self, output: usize, spacing: Spacing) {
        self.spacings.remove(&output);
        if spacing != Spacing::default() && output < self.outputs.len() {
            self.spacings.insert(output, spacing);
        }
    }

    /// See [`Project::remove_output`].
    pub fn remove_output(&mut self, index: usize) {
        self.project.remove_output(index);
        self.follow(|output| if output < index { output } else { output + 1 });
    }

    /// See [`Project::duplicate_output`].
    pub fn duplicate_output(&mut self, index: usize) {
        self.project.duplicate_output(index);
        self.follow(|output| if output <= index { output } else { output - 1 });
    }

    /// Exchanges two outputs, if both exist.
    pub fn swap_outputs(&mut self, a: usize, b: usize) {
        if a.max(b) < self.outputs.len() {
            self.project.outputs.swap(a, b);
            self.follow(|output| if [a, b].contains(&output) { a + b - output } else { output });
        }
    }

    /// Gives each output the settings of the place that it came from.
    fn follow(&mut self, origin: impl Fn(usize) -> usize) {
        let moved = |output| Some((output, *self.spacings.get(&origin(output))?));
        self.spacings = (0..self.outputs.len()).filter_map(moved).collect();
    }
}

impl From<Project> for Design {
    fn from(project: Project) -> Self {
        Self { project, spacings: BTreeMap::new() }
    }
}

impl Borrow<Project> for Design {
    fn borrow(&self) -> &Project {
        &self.project
    }
}

impl Deref for Design {
    type Target = Project;
    fn deref(&self) -> &Project {
        &self.project
    }
}

impl DerefMut for Design {
    fn deref_mut(&mut self) -> &mut Project {
        &mut self.project
    }
}
