//! What the player tells an editor about the scene that is playing.

use glowbench_effects::{Control, ControlKind, Effect, Error, Inside, Program, Value};
use glowbench_project::StripKey;
use glowbench_project::limits::Refusal;
use glowbench_project::palette::{self, Stop};
use glowbench_project::scenes::{Show, Source};
use serde::{Deserialize, Serialize};

use super::Player;
use super::inputs::Surroundings;
use super::layer::{Playing, follows_sound};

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

    fn placed(&self, scene: usize, layer: usize) -> String {
        let line = if self.line > 0 { format!(", line {}", self.line) } else { String::new() };
        format!("scene {}, layer {}{line}: {}", scene + 1, layer + 1, self.message)
    }
}

/// What an editor shows beside a layer's code.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CodeReport {
    /// What it is [warned of](Program::warnings).
    pub warnings: Vec<Problem>,
    /// Why a call of it was [abandoned](Effect::slip).
    pub slip: Option<Problem>,
    /// Whether the layer's seed matters.
    pub is_random: bool,
    /// Its values for the LED that was asked about, if it draws that.
    pub inside: Option<Inside>,
}

/// What the code of a show's layers is [warned of](Program::warnings), each with its scene, its layer and its line.
pub fn warnings(show: &Show) -> Vec<String> {
    let mut found = Vec::new();
    for (scene, layers) in show.scenes.iter().map(|scene| &scene.layers).enumerate() {
        for (index, layer) in layers.iter().enumerate() {
            let Source::Code { text, .. } = &layer.source else { continue };
            let Ok(program) = Program::compile(text) else { continue };
            found.extend(program.warnings().iter().map(|warning| Problem::new(warning, false).placed(scene, index)));
        }
    }
    found
}

fn slip(playing: &Playing) -> Option<Problem> {
    Some(Problem::new(&playing.effect.as_ref()?.slip()?, false))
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
    /// Refuses to go on from a frame in which a layer that should show is not working, and says which and why.
    pub fn check(&self) -> Result<(), Refusal> {
        self.troubles(|playing| playing.mistake.clone().or(playing.stop.clone())).next().map_or(Ok(()), Err)
    }

    /// What has gone wrong while its effects ran, in the words of [`Self::check`]. That lets an abandoned call pass.
    pub fn run_errors(&self) -> Vec<Refusal> {
        self.troubles(|playing| playing.stop.clone().or_else(|| slip(playing))).collect()
    }

    fn troubles(&self, of: impl Fn(&Playing) -> Option<Problem>) -> impl Iterator<Item = Refusal> {
        let shown = self.scene.layers.iter().enumerate().filter(|(_, playing)| !playing.layer.hidden);
        shown.filter_map(move |(layer, playing)| Some(of(playing)?.placed(self.scene.place.index, layer)))
    }

    /// Reports on the code of one of the playing scene's layers, and on what it does for an LED of a strip.
    pub fn code_report(&mut self, layer: Option<usize>, led: Option<(StripKey, usize)>) -> CodeReport {
        let mut report = CodeReport::default();
        for (index, playing) in self.scene.layers.iter_mut().enumerate() {
            // While there is a mistake, the lines are not those of the code that runs.
            let is_asked = layer == Some(index) && playing.mistake.is_none();
            let place = led.filter(|_| is_asked).and_then(|(key, led)| self.rig.place_in(&playing.layer, key, led));
            match (&mut playing.effect, place) {
                (Some(effect), Some(place)) => report.inside = effect.look_inside(place),
                (effect, _) => effect.iter_mut().for_each(Effect::look_away),
            }
            if let Some(program) = playing.program.as_ref().filter(|_| is_asked) {
                report.warnings = program.warnings().iter().map(|warning| Problem::new(warning, false)).collect();
                (report.slip, report.is_random) = (slip(playing), program.uses_random());
            }
        }
        report
    }

    /// Reports on the scene that is playing, and in detail on one of its layers.
    pub fn report(&mut self, layer: Option<usize>) -> Report {
        self.world.refill();
        let layers = &mut self.scene.layers;
        let layer = layer.and_then(|index| Some(describe(index, layers.get_mut(index)?, &self.world)));
        Report {
            scene: self.scene.place.index,
            problems: layers.iter().map(|layer| layer.mistake.clone().or(layer.stop.clone())).collect(),
            listens: layers.iter().any(|layer| layer.listens() || layer.layer.motions.values().any(follows_sound)),
            layer,
        }
    }
}

fn describe(index: usize, playing: &mut Playing, world: &Surroundings) -> LayerReport {
    let Some(program) = playing.program.clone() else { return LayerReport { index, ..LayerReport::default() } };
    playing.wake(world);
    // A gauge is code, and may change what the effect goes on to draw.
    let has_gauges =
        program.controls().iter().any(|it| matches!(it.kind, ControlKind::ShowNumber | ControlKind::Gauge));
    let before =
        playing.effect.as_ref().filter(|_| has_gauges && playing.exact && world.repeats).map(|it| it.checkpoint());
    let controls = program.controls().iter().map(|control| {
        let values = playing.attempt(|effect| match control.kind {
            ControlKind::ShowNumber | ControlKind::Gauge => Ok(vec![effect.reading(&control.name)?]),
            _ => Ok(effect.control_position(&control.name).unwrap_or_default()),
        });
        ControlReport { control: control.clone(), values: values.unwrap_or_default() }
    });
    let controls = controls.collect();
    if let Some((effect, before)) = playing.effect.as_mut().zip(before) {
        effect.restore(&before);
    }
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
