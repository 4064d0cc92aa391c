//! What the rig shows: scenes, each a stack of layers.

use std::collections::BTreeMap;
use std::sync::Arc;

use glowbench_protocol::Color;
use serde::{Deserialize, Serialize};

use crate::limits::{self, Refusal, within};
use crate::palette::Stop;
use crate::{Project, Strip, StripKey};

/// Scenes in a show.
pub const MAX_SCENES: usize = 100;
/// Layers in a scene.
pub const MAX_LAYERS: usize = 16;
/// Bytes in an effect's code.
pub const MAX_CODE_BYTES: usize = 256 << 10;
/// Stops in a layer's palette.
pub const MAX_STOPS: usize = 64;

/// A pattern for checking strips and wiring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TestPattern {
    /// One colour everywhere.
    Solid(Color),
    /// A moving rainbow.
    Rainbow,
    /// A dot that runs along each strip in the direction of its data.
    Chase,
    /// Marks to count by: the first LED white, every 5th blue, every 10th green and every 100th red.
    Ruler,
}

/// What a layer draws.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// A test pattern.
    Pattern(TestPattern),
    /// The effect of the gallery that has this id.
    Gallery(String),
    /// The user's own effect.
    Code {
        /// What the user calls it.
        name: String,
        /// Its source, which need not compile.
        text: Arc<str>,
    },
}

/// Where a layer draws.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    /// Every strip.
    #[default]
    Rig,
    /// The strips of this group.
    Group(String),
    /// One strip.
    Strip(StripKey),
}

impl Target {
    /// Whether the strip with this key and group is part of it.
    pub fn includes(&self, key: StripKey, group: &str) -> bool {
        match self {
            Self::Rig => true,
            Self::Group(own) => own == group,
            Self::Strip(own) => *own == key,
        }
    }
}

/// How a layer's light joins that of the layers below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Blend {
    /// It replaces them.
    #[default]
    Normal,
    /// The two add up, as lamps do.
    Add,
    /// Like `Add`, but easing into full brightness.
    Screen,
    /// It tints or masks them.
    Multiply,
    /// The brighter wins, channel by channel.
    Lighten,
    /// The darker wins.
    Darken,
    /// One is taken from the other.
    Difference,
}

/// How an effect's square (or cube) is laid over a layer's LEDs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mapping {
    /// Stretched over them all.
    #[default]
    Fill,
    /// Over them all, keeping its proportions.
    Contain,
    /// Stretched over each strip by itself, so that every fan has its own centre.
    EachStrip,
    /// Not at all: the effect sees one long strip.
    Wire,
}

/// One source on one target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Layer {
    /// What it draws.
    pub source: Source,
    /// Where.
    pub target: Target,
    /// How the effect is laid over the target.
    pub mapping: Mapping,
    /// How it joins the layers below.
    pub blend: Blend,
    /// From 0 to 1.
    pub opacity: f32,
    /// Whether it is switched off.
    pub hidden: bool,
    /// The arguments for each control that the user has set, by the name of its function.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub controls: BTreeMap<String, Vec<f64>>,
    /// The palette that replaces the effect's own, if not empty.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub palette: Vec<Stop>,
}

impl Default for Layer {
    fn default() -> Self {
        Self::new(Source::Gallery("aurora".into()))
    }
}

impl Layer {
    /// An opaque layer over the whole rig.
    pub fn new(source: Source) -> Self {
        Self {
            source,
            target: Target::Rig,
            mapping: Mapping::Fill,
            blend: Blend::Normal,
            opacity: 1.0,
            hidden: false,
            controls: BTreeMap::new(),
            palette: Vec::new(),
        }
    }

    fn draws_on(&self, strip: &Strip) -> bool {
        self.target.includes(strip.key, &strip.group)
    }

    /// Draws something else in the same place. The old effect's settings go with it.
    pub fn replace_source(&mut self, source: Source) {
        self.source = source;
        self.controls.clear();
        self.palette.clear();
    }

    fn check(&self) -> Result<(), Refusal> {
        match &self.source {
            Source::Pattern(_) => {}
            Source::Gallery(id) => limits::name(id)?,
            Source::Code { name, text } => {
                limits::name(name)?;
                within("the length of the code in bytes", text.len(), 0..=MAX_CODE_BYTES)?;
            }
        }
        within("the opacity", self.opacity, 0.0..=1.0)?;
        within("the number of controls set", self.controls.len(), 0..=1_000)?;
        for values in self.controls.values() {
            within("the number of a control's values", values.len(), 0..=3)?;
            values.iter().try_for_each(|value| within("a control's value", *value, -32_768.0..=32_767.0))?;
        }
        within("the number of stops in the palette", self.palette.len(), 0..=MAX_STOPS)?;
        self.palette.iter().try_for_each(|stop| within("a stop's position", stop.at, 0.0..=1.0))
    }
}

/// Layers, the lowest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Scene {
    /// What the user calls it, if anything.
    pub name: String,
    /// How long it plays when scenes take turns, its fade included.
    pub seconds: f32,
    /// How long it takes to fade in over the scene before.
    pub fade_seconds: f32,
    /// Its layers.
    pub layers: Vec<Layer>,
}

impl Default for Scene {
    fn default() -> Self {
        Self { name: String::new(), seconds: 15.0, fade_seconds: 2.0, layers: Vec::new() }
    }
}

impl Scene {
    fn check(&self) -> Result<(), Refusal> {
        limits::name(&self.name)?;
        within("its length in seconds", self.seconds, 0.1..=86_400.0)?;
        within("its fade in seconds", self.fade_seconds, 0.0..=600.0)?;
        within("the number of layers", self.layers.len(), 0..=MAX_LAYERS)?;
        let mut layers = self.layers.iter().zip(1..);
        layers.try_for_each(|(layer, number)| layer.check().map_err(|cause| format!("layer {number}: {cause}")))
    }
}

/// The scenes of a project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Show {
    /// In playing order.
    pub scenes: Vec<Scene>,
    /// Whether the scenes take turns, round and round. Otherwise one plays until another is chosen.
    pub cycle: bool,
}

impl Show {
    /// One scene of these layers.
    pub fn of_layers(layers: impl IntoIterator<Item = Layer>) -> Self {
        Self { scenes: vec![Scene { layers: layers.into_iter().collect(), ..Scene::default() }], cycle: false }
    }

    /// One test pattern on the whole rig.
    pub fn of_pattern(pattern: TestPattern) -> Self {
        Self::of_layers([Layer::new(Source::Pattern(pattern))])
    }

    pub(crate) fn forget_strip(&mut self, key: StripKey) {
        self.scenes.iter_mut().for_each(|scene| scene.layers.retain(|layer| layer.target != Target::Strip(key)));
    }

    pub(crate) fn check(&self) -> Result<(), Refusal> {
        within("the number of scenes", self.scenes.len(), 1..=MAX_SCENES)?;
        let mut scenes = self.scenes.iter().zip(1..);
        scenes.try_for_each(|(scene, number)| scene.check().map_err(|cause| format!("scene {number}: {cause}")))
    }
}

impl Default for Show {
    fn default() -> Self {
        Self::of_layers([Layer::default()])
    }
}

impl Project {
    /// Whether opaque layers above one of a scene hide it on all of its strips.
    pub fn is_covered(&self, scene: &Scene, layer: usize) -> bool {
        let Some((own, above)) = scene.layers.get(layer..).and_then(<[Layer]>::split_first) else { return false };
        let opaque = above.iter().filter(|it| !it.hidden && it.blend == Blend::Normal && it.opacity >= 1.0);
        let mut strips = self.strips().filter(|strip| own.draws_on(strip)).peekable();
        strips.peek().is_some() && strips.all(|strip| opaque.clone().any(|layer| layer.draws_on(strip)))
    }

    /// Gives the default effect to each of the chosen strips on which no layer of a scene draws, as far as there is room.
    pub fn light_strips(&mut self, scene: usize, chosen: impl Fn(&Strip) -> bool) {
        let Some(Scene { layers, .. }) = self.show.scenes.get_mut(scene) else { return };
        for strip in self.outputs.iter().flat_map(|output| &output.strips).filter(|strip| chosen(strip)) {
            if layers.len() < MAX_LAYERS && !layers.iter().any(|layer| layer.draws_on(strip)) {
                let target = if layers.is_empty() { Target::Rig } else { Target::Strip(strip.key) };
                layers.push(Layer { target, ..Layer::default() });
            }
        }
    }
}
