//! What the player tells an editor about the scene that is playing.

use glowbench_effects::{Control, ControlKind, Error, Value};
use glowbench_project::palette::{self, Stop};
use serde::{Deserialize, Serialize};

use super::Player;
use super::layer::Playing;

/// The most variables that are reported, and the most elements of each.
const WATCHED_VARIABLES: usize = 64;
const WATCHED_ELEMENTS: usize = 64;

/// The scene that is playing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Which it is.
    pub scene: usize,
    /// What is wrong with each of its layers, if anything.
    pub problems: Vec<Option<Problem>>,
    /// Whether any of its effects listens to sound.
    pub listens: bool,
    /// The layer that was asked about.
    pub layer: Option<LayerReport>,
}

/// Why an effect does not compile, or was stopped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    /// The cause.
    pub message: String,
    /// The line, from 1, or 0 if the problem has no place.
    pub line: u32,
    /// The column, from 1, in UTF-16 units.
    pub column: u32,
    /// How much of the line is at fault.
    pub length: u32,
    /// Whether the effect compiled, and was stopped while it ran.
    pub stopped: bool,
}

impl Problem {
    pub(super) fn new(error: &Error, stopped: bool) -> Self {
        Self { message: error.message.clone(), line: error.line, column: error.column, length: error.length, stopped }
    }
}

/// One layer's effect.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LayerReport {
    /// Which layer.
    pub index: usize,
    /// Whether some version of its code is running.
    pub running: bool,
    /// Its controls.
    pub controls: Vec<ControlReport>,
    /// Its exported variables, with their values as text.
    pub variables: Vec<(String, String)>,
    /// Its own palette, if it paints with one.
    pub palette: Option<Vec<Stop>>,
}

/// One control.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ControlReport {
    /// Its name and kind.
    pub control: Control,
    /// Where it stands, or what it reads. Empty if that cannot be told.
    pub values: Vec<f64>,
}

impl Player {
    /// Reports on the scene that is playing, and in detail on one of its layers.
    pub fn report(&mut self, layer: Option<usize>) -> Report {
        self.allowance.refill(self.rig.leds());
        let layers = &mut self.scene.layers;
        let layer = layer.and_then(|index| Some(describe(index, layers.get_mut(index)?)));
        Report {
            scene: self.scene.index,
            problems: layers.iter().map(|layer| layer.mistake.clone().or(layer.stop.clone())).collect(),
            listens: layers.iter().any(|layer| layer.program.as_ref().is_some_and(|program| program.uses_sound())),
            layer,
        }
    }
}

fn describe(index: usize, playing: &mut Playing) -> LayerReport {
    let Some(program) = playing.program.clone() else { return LayerReport { index, ..LayerReport::default() } };
    playing.wake();
    let controls = program.controls().iter().map(|control| {
        let values = playing.attempt(|effect| match control.kind {
            ControlKind::ShowNumber | ControlKind::Gauge => Ok(vec![effect.reading(&control.name)?]),
            _ => Ok(effect.control_position(&control.name).unwrap_or_default()),
        });
        ControlReport { control: control.clone(), values: values.unwrap_or_default() }
    });
    let controls = controls.collect();
    let effect = playing.effect.as_ref();
    let variables = effect.iter().flat_map(|effect| effect.variables(WATCHED_ELEMENTS + 1)).take(WATCHED_VARIABLES);
    let stop = |[at, light @ ..]: [f64; 4]| Stop { at: (at as f32).clamp(0.0, 1.0), srgb: light.map(palette::to_srgb) };
    LayerReport {
        index,
        running: effect.is_some(),
        controls,
        variables: variables.map(|(name, value)| (name.into(), text(&value))).collect(),
        palette: program
            .uses_palette()
            .then(|| effect.iter().flat_map(|effect| effect.own_palette()).map(stop).collect()),
    }
}

fn text(value: &Value) -> String {
    match value {
        Value::Number(number) => ((number * 1e4).round() / 1e4 + 0.0).to_string(),
        Value::Opaque => "…".into(),
        Value::Array(elements) => {
            let shown = elements.iter().take(WATCHED_ELEMENTS).map(text);
            let more = (elements.len() > WATCHED_ELEMENTS).then(|| "…".to_owned());
            format!("[{}]", shown.chain(more).collect::<Vec<_>>().join(", "))
        }
    }
}
