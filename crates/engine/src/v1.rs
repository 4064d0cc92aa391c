//! What the first release had and a later one has superseded. Each item is a thin conversion to its successor.
#![allow(deprecated)]

use glowbench_effects::gallery;
use glowbench_project::limits::Refusal;
use glowbench_project::show::{Layer, Source};
use glowbench_project::{Output, Project, StripKey};
use glowbench_protocol::Found;
use glowbench_sim::Wire;

use crate::advice::{Advice, review_design};
use crate::driver::digits;
use crate::show::layer::{or_untitled, pattern_name};
use crate::show::{Sequence, Stepping, with_settings};
use crate::{Engine, Listed, OutputPlan, powered_wire};

/// The old name of [`Upkeep`](crate::Upkeep).
#[deprecated = "renamed to `Upkeep`"]
pub type Care = crate::Upkeep;

impl Listed {
    /// From what discovery reported.
    #[deprecated = "use `Listed::of`"]
    pub fn new(found: &Found<Vec<bool>>, strips: Vec<StripKey>) -> Self {
        let (id, current_ma) = (found.id.get(), found.current.milliamps());
        Self { id, leds: found.leds, current_ma, fixed_id: digits(&found.serial), strips }
    }
}

impl Engine {
    /// Powers the rig on, dark. Its effects take one step for each frame.
    #[deprecated = "use `of_design`"]
    pub fn new(project: Project) -> Self {
        let mut engine = Self::of_design(project.clone().into());
        engine.player().set_stepping(Stepping::EachFrame);
        engine.project = project.into();
        engine
    }

    /// Takes a changed project.
    #[deprecated = "use `set_design`"]
    pub fn set_project(&mut self, project: Project) {
        self.set_design(project.clone().into());
        self.project = project.into();
    }

    /// Takes a project as if its rig had just been built.
    #[deprecated = "use `power_on_design`"]
    pub fn power_on(&mut self, project: Project) {
        self.power_on_design(project.clone().into());
        self.project = project.into();
    }

    /// The project that it runs.
    #[deprecated = "use `design`"]
    pub fn project(&self) -> &Project {
        self.project.get_or_init(|| self.design().clone().into())
    }
}

impl OutputPlan {
    /// A plan for each output of the project.
    #[deprecated = "use `of`"]
    pub fn all(project: &Project) -> Vec<Self> {
        Self::of(&project.clone().into())
    }
}

impl Sequence {
    /// Starts a sequence of this length, from this scene on, with a frame every `step_ms`.
    #[deprecated = "use `of`"]
    pub fn new(project: &Project, scene: usize, seconds: f32, step_ms: u8) -> Result<Self, Refusal> {
        let mut sequence = Self::of(&project.clone().into(), scene, seconds, step_ms)?;
        sequence.player().set_stepping(Stepping::EachFrame);
        Ok(sequence)
    }
}

/// The simulated wire of an output, just powered on.
#[deprecated = "use `powered_wire`"]
pub fn simulated_wire(project: &Project, output: &Output) -> Wire {
    powered_wire(output, project.seed)
}

/// What can be told from the project alone.
#[deprecated = "use `review_design`"]
pub fn review(project: &Project) -> Vec<Advice> {
    review_design(&project.clone().into())
}

/// A layer's code, followed by calls that set its controls and its palette as the user has them.
#[deprecated = "use `with_settings`"]
pub fn standalone_source(layer: &Layer) -> Option<String> {
    with_settings(&layer.clone().into())
}

/// The code of a source that has any.
#[deprecated = "use `code_of`"]
pub fn code(source: &Source) -> Option<&str> {
    match source {
        Source::Pattern(_) => None,
        Source::Gallery(id) => gallery::find(id).map(|entry| entry.source),
        Source::Code { text, .. } => Some(text),
    }
}

/// What a source is called.
#[deprecated = "use `name_of`"]
pub fn title(source: &Source) -> &str {
    match source {
        Source::Pattern(pattern) => pattern_name(*pattern),
        Source::Gallery(id) => gallery::find(id).map_or(id, |entry| entry.name()),
        Source::Code { name, .. } => or_untitled(name),
    }
}
