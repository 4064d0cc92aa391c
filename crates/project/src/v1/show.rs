//! The show of format 1, whose scenes and layers have no keys.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::palette::Stop;
use crate::scenes;
use crate::show::{Blend, Mapping, Target, TestPattern};

/// What a layer draws.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `scenes::Source`, which can be text or a picture too"]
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

impl From<Source> for scenes::Source {
    fn from(source: Source) -> Self {
        match source {
            Source::Pattern(pattern) => Self::Pattern(pattern),
            Source::Gallery(id) => Self::Gallery(id),
            Source::Code { name, text } => Self::Code { name, text },
        }
    }
}

/// One source on one target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `scenes::Layer`, which has a key"]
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
        Self::new(Source::Gallery(scenes::FIRST_EFFECT.into()))
    }
}

impl Layer {
    /// An opaque layer over the whole rig.
    pub fn new(source: Source) -> Self {
        Self::on(Target::Rig, source.clone(), scenes::Layer::new(source.into()))
    }

    fn on(target: Target, source: Source, layer: scenes::Layer) -> Self {
        let scenes::Layer { mapping, blend, opacity, hidden, controls, palette, .. } = layer;
        Self { source, target, mapping, blend, opacity, hidden, controls, palette }
    }

    /// A layer that has a target, and a source that format 1 has.
    fn of(layer: scenes::Layer) -> Option<Self> {
        let source = match layer.source.clone() {
            scenes::Source::Pattern(pattern) => Source::Pattern(pattern),
            scenes::Source::Gallery(id) => Source::Gallery(id),
            scenes::Source::Code { name, text } => Source::Code { name, text },
            _ => return None,
        };
        Some(Self::on(layer.target.clone()?, source, layer))
    }

    /// Draws something else in the same place. The old effect's settings go with it.
    pub fn replace_source(&mut self, source: Source) {
        let mut layer = scenes::Layer::from(self.clone());
        layer.replace_source(source.clone().into());
        *self = Self::on(self.target.clone(), source, layer);
    }
}

impl From<Layer> for scenes::Layer {
    fn from(Layer { source, target, mapping, blend, opacity, hidden, controls, palette }: Layer) -> Self {
        Self { mapping, blend, opacity, hidden, controls, palette, ..Self::new(source.into()).on(target) }
    }
}

/// Layers, the lowest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `scenes::Scene`, which has a key"]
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
        scenes::Scene::default().into()
    }
}

impl From<scenes::Scene> for Scene {
    /// Leaves out the layers that format 1 cannot hold.
    fn from(scenes::Scene { name, seconds, fade_seconds, layers, .. }: scenes::Scene) -> Self {
        let layers = layers.into_iter().filter_map(Layer::of).collect();
        Self { name, seconds, fade_seconds, layers }
    }
}

impl From<Scene> for scenes::Scene {
    fn from(Scene { name, seconds, fade_seconds, layers }: Scene) -> Self {
        Self { name, seconds, fade_seconds, layers: layers.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// The scenes of a project.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[deprecated = "use `scenes::Show`"]
#[serde(default)]
pub struct Show {
    /// In playing order.
    pub scenes: Vec<Scene>,
    /// Whether the scenes take turns, round and round. Otherwise one plays until another is chosen.
    pub cycle: bool,
}

impl Default for Show {
    fn default() -> Self {
        scenes::Show::default().into()
    }
}

impl Show {
    /// One scene of these layers.
    pub fn of_layers(layers: impl IntoIterator<Item = Layer>) -> Self {
        scenes::Show::of_layers(layers.into_iter().map(Into::into)).into()
    }

    /// One test pattern on the whole rig.
    pub fn of_pattern(pattern: TestPattern) -> Self {
        scenes::Show::of_pattern(pattern).into()
    }
}

impl From<scenes::Show> for Show {
    fn from(show: scenes::Show) -> Self {
        Self { scenes: show.scenes.into_iter().map(Into::into).collect(), cycle: show.cycle }
    }
}

impl From<Show> for scenes::Show {
    fn from(show: Show) -> Self {
        let mut show =
            Self { scenes: show.scenes.into_iter().map(Into::into).collect(), cycle: show.cycle, ..Self::default() };
        show.give_keys();
        show
    }
}
