//! How the layers of the cursor's scene are doing, in words.

use std::rc::Rc;

use glowbench_app::Report;
use glowbench_app::show::{Playing, ShowReport};
use glowbench_effects::Control;
use glowbench_engine::show::{CodeReport, LayerReport, Problem};
use glowbench_project::Design;
use glowbench_project::scenes::{Layer, LayerKey, Scene};
use glowbench_project::show::Target;
use glowbench_project::timeline::{GAIN, OPACITY};
use yew::prelude::*;

use crate::services::{transport, worker};
use crate::state::{Store, use_refresh_on, without_backticks};

pub fn target_name(design: &Design, target: Option<&Target>) -> String {
    match target {
        None => "Nothing".into(),
        Some(Target::Rig) => "Whole rig".into(),
        Some(Target::Group(group)) if group.starts_with("Group") => group.clone(),
        Some(Target::Group(group)) => format!("Group: {group}"),
        Some(Target::Strip(key)) => design.strip(*key).map_or("A missing strip", |strip| &strip.name).into(),
    }
}

/// What a scene is called, given its place in the list.
pub fn scene_name(index: usize, scene: &Scene) -> String {
    if scene.name.is_empty() { format!("Scene {}", index + 1) } else { scene.name.clone() }
}

/// What a control is called, from its name in the design.
pub fn control_label(name: &str) -> String {
    let own = Control::named(name).or_else(|| Control::named(&format!("slider{name}")));
    own.filter(|_| name != GAIN).map_or("Gen2 gain".into(), |control| control.label)
}

/// Where the playhead is in the cursor's scene, in seconds from its start. Outside the scene it counts as at its start.
pub fn scene_time(store: &Store) -> f32 {
    let seconds = (transport::playhead() - store.design().show.edges()[store.scene_index()]) as f32;
    if (0.0..=store.scene().seconds).contains(&seconds) { seconds } else { 0.0 }
}

/// Where a control of a layer in the cursor's scene stands by its keyframes, or else where the user has set it.
pub fn values_now(store: &Store, layer: &Layer, name: &str) -> Option<Vec<f64>> {
    let keyed = layer.motions.get(name).and_then(|motion| motion.values(name, scene_time(store).into(), |_| None));
    keyed.or_else(|| if name == OPACITY { Some(vec![layer.opacity.into()]) } else { layer.controls.get(name).cloned() })
}

pub fn describe(problem: &Problem) -> String {
    let message = without_backticks(&problem.message);
    match problem {
        Problem { line: 0, .. } => format!("Not playing: {message}"),
        Problem { line, stopped: true, .. } => format!("Stopped at line {line}: {message}"),
        Problem { line, .. } => format!("Line {line}: {message}"),
    }
}

pub fn describe_slip(slip: &Problem) -> String {
    format!("{}. The effect skips that and plays on.", describe(slip))
}

/// What the worker last said of the cursor's scene. It stays while another scene plays, and so do that scene's controls.
pub struct LastPlayed {
    state: Rc<Playing>,
    layer: Option<LayerKey>,
}

impl LastPlayed {
    /// Whether any of its effects listens to sound.
    pub fn listens(&self) -> bool {
        self.state.report.listens
    }

    /// The cursor's layer.
    pub fn layer(&self) -> Option<&LayerReport> {
        self.state.report.layer.as_ref().filter(|layer| self.state.layers.get(layer.index) == self.layer.as_ref())
    }

    pub fn problem_of(&self, layer: LayerKey) -> Option<&Problem> {
        self.state.report.problems.get(self.state.layers.iter().position(|key| *key == layer)?)?.as_ref()
    }

    /// The code of the cursor's layer.
    pub fn code(&self) -> Option<&CodeReport> {
        self.layer().map(|_| &self.state.code)
    }

    /// Why a call of it was abandoned.
    pub fn slip(&self) -> Option<&Problem> {
        self.code()?.slip.as_ref()
    }

    pub fn problem(&self) -> Option<&Problem> {
        self.problem_of(self.layer?)
    }
}

#[hook]
pub fn use_playing(store: &Store) -> LastPlayed {
    use_refresh_on(|report| matches!(report, Report::Show(ShowReport::State(_))));
    LastPlayed { state: worker::last_played(store.cursor().scene), layer: store.cursor().layer }
}
