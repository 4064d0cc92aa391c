//! What the rig shows: scenes, each a stack of layers.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::media::{Fit, LiveInput, Picture, Recorded, Text};
use crate::palette::Stop;
use crate::show::{Blend, MAX_LAYERS, Mapping, Target, TestPattern};
use crate::timeline::{Analysis, GAIN, Motion, OPACITY, Transition};
use crate::{Asset, Design, Strip, StripKey, keys};

/// What a new layer plays.
pub(crate) const FIRST_EFFECT: &str = "aurora";

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Names a scene for as long as it exists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SceneKey(pub u32);

/// Names a layer for as long as it exists. It is unique in the whole show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct LayerKey(pub u32);

/// What a layer draws.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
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
    /// Words.
    Text(Box<Text>),
    /// A picture, an animation or a video.
    Picture(Box<Picture>),
    /// The webcam, a shared screen, or another program's channels.
    Live(LiveInput),
    /// An xLights sequence.
    Sequence(Box<Recorded>),
}

impl Source {
    /// The clip that it plays, with what that is.
    pub fn asset(&self) -> Option<(&'static str, &Asset)> {
        match self {
            Self::Text(text) => Some(("text", &text.drawn.asset)),
            Self::Picture(picture) => {
                Some((if picture.seconds > 0.0 { "animation" } else { "picture" }, &picture.asset))
            }
            Self::Sequence(sequence) => Some(("sequence", &sequence.asset)),
            _ => None,
        }
    }

    /// Whether it can be joined part of the way through, which an effect cannot.
    pub fn has_position(&self) -> bool {
        match self {
            Self::Text(text) => text.scroll != 0.0,
            Self::Picture(picture) => picture.seconds > 0.0,
            _ => matches!(self, Self::Sequence(_)),
        }
    }

    /// Whether it is laid over the LEDs as a picture is.
    pub fn is_pictorial(&self) -> bool {
        self.is_overlay() && !self.is_channels()
    }

    /// Whether it may leave LEDs as they were, and so belongs on top of an effect.
    pub fn is_overlay(&self) -> bool {
        matches!(self, Self::Text(_) | Self::Picture(_) | Self::Live(_))
    }

    /// Whether it gives the values of the layer's LEDs in order, wherever they are.
    pub fn is_channels(&self) -> bool {
        matches!(self, Self::Sequence(_) | Self::Live(LiveInput::Network(_)))
    }
}

/// One source on one target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Layer {
    /// The show gives it one when it is added.
    pub key: LayerKey,
    /// What it draws.
    pub source: Source,
    /// Where. A layer whose strip was removed has no target, and draws nothing.
    pub target: Option<Target>,
    /// How the effect is laid over the target.
    pub mapping: Mapping,
    /// How it joins the layers below.
    pub blend: Blend,
    /// From 0 to 1.
    pub opacity: f32,
    /// Whether it is switched off.
    pub hidden: bool,
    /// The arguments for each control that the user has set, by its name. That of an effect's control is its function's.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub controls: BTreeMap<String, Vec<f64>>,
    /// The palette that replaces the effect's own, if not empty.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub palette: Vec<Stop>,
    /// Chooses its effect's random numbers, together with its key and the design's seed.
    #[serde(skip_serializing_if = "is_default")]
    pub seed: u32,
    /// How a picture is laid over the target.
    #[serde(skip_serializing_if = "is_default")]
    pub fit: Fit,
    /// When it starts, in seconds from the start of its scene. Below 0, a clip is that far along when the scene starts.
    #[serde(skip_serializing_if = "is_default")]
    pub starts: f32,
    /// When it ends, unless it stays for as long as the scene can be seen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ends: Option<f32>,
    /// What moves each control that does not stand still, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub motions: BTreeMap<String, Motion>,
}

impl Default for Layer {
    fn default() -> Self {
        Self::new(Source::Gallery(FIRST_EFFECT.into()))
    }
}

impl Layer {
    /// An opaque layer over the whole rig.
    pub fn new(source: Source) -> Self {
        Self {
            key: LayerKey::default(),
            seed: 0,
            source,
            target: Some(Target::Rig),
            mapping: Mapping::Fill,
            blend: Blend::Normal,
            opacity: 1.0,
            hidden: false,
            controls: BTreeMap::new(),
            palette: Vec::new(),
            fit: Fit::default(),
            starts: 0.0,
            ends: None,
            motions: BTreeMap::new(),
        }
    }

    /// The same on another target.
    pub fn on(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }

    /// Whether its target includes the strip with this key and group.
    pub fn draws_on(&self, key: StripKey, group: &str) -> bool {
        self.target.as_ref().is_some_and(|target| target.includes(key, group))
    }

    /// Draws something else in the same place. The old effect's settings go with it.
    pub fn replace_source(&mut self, source: Source) {
        self.source = source;
        self.controls.retain(|name, _| name == GAIN);
        self.motions.retain(|name, _| name == GAIN || name == OPACITY);
        self.palette.clear();
    }

    /// Whether nothing below it ever shows on its strips.
    fn is_opaque(&self) -> bool {
        let is_whole = self.starts <= 0.0 && self.ends.is_none() && !self.source.is_overlay();
        is_whole
            && !self.hidden
            && self.blend == Blend::Normal
            && self.opacity >= 1.0
            && !self.motions.contains_key(OPACITY)
    }
}

/// Layers, the lowest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Scene {
    /// The show gives it one when it is added.
    pub key: SceneKey,
    /// What the user calls it, if anything.
    pub name: String,
    /// How long it plays when scenes take turns, its fade included.
    pub seconds: f32,
    /// How long it takes to fade in over the scene before.
    pub fade_seconds: f32,
    /// What that looks like.
    #[serde(skip_serializing_if = "is_default")]
    pub transition: Transition,
    /// Its layers.
    pub layers: Vec<Layer>,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            key: SceneKey::default(),
            name: String::new(),
            seconds: 15.0,
            fade_seconds: 2.0,
            transition: Transition::default(),
            layers: Vec::new(),
        }
    }
}

/// The scenes of a design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Show {
    /// In playing order.
    pub scenes: Vec<Scene>,
    /// Whether the scenes take turns, round and round. Otherwise one plays until another is chosen.
    pub cycle: bool,
    /// What was measured of the design's music.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub analysis: Option<Analysis>,
    /// The times that edges and keyframes snap to, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub beats: Vec<f32>,
}

impl Default for Show {
    fn default() -> Self {
        Self::of_layers([Layer::default()])
    }
}

impl Show {
    /// One scene of these layers.
    pub fn of_layers(layers: impl IntoIterator<Item = Layer>) -> Self {
        let mut show = Self { scenes: Vec::new(), cycle: false, analysis: None, beats: Vec::new() };
        show.insert_scene(0, Scene { layers: layers.into_iter().collect(), ..Scene::default() });
        show
    }

    /// One test pattern on the whole rig.
    pub fn of_pattern(pattern: TestPattern) -> Self {
        Self::of_layers([Layer::new(Source::Pattern(pattern))])
    }

    /// A scene's place in the list.
    pub fn scene_index(&self, key: SceneKey) -> Option<usize> {
        self.scenes.iter().position(|scene| scene.key == key)
    }

    /// The scene with this key.
    pub fn scene(&self, key: SceneKey) -> Option<&Scene> {
        self.scenes.iter().find(|scene| scene.key == key)
    }

    /// The scene with this key, to change.
    pub fn scene_mut(&mut self, key: SceneKey) -> Option<&mut Scene> {
        self.scenes.iter_mut().find(|scene| scene.key == key)
    }

    /// The index of a layer's scene, and its own index there.
    pub fn locate(&self, key: LayerKey) -> Option<(usize, usize)> {
        let place = |scene: &Scene| scene.layers.iter().position(|layer| layer.key == key);
        self.scenes.iter().enumerate().find_map(|(index, scene)| Some((index, place(scene)?)))
    }

    /// Every layer, scene by scene.
    pub fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.scenes.iter().flat_map(|scene| &scene.layers)
    }

    /// The layer with this key.
    pub fn layer(&self, key: LayerKey) -> Option<&Layer> {
        self.layers().find(|layer| layer.key == key)
    }

    /// The layer with this key, to change.
    pub fn layer_mut(&mut self, key: LayerKey) -> Option<&mut Layer> {
        self.layers_mut().find(|layer| layer.key == key)
    }

    /// Every layer, to change.
    pub fn layers_mut(&mut self) -> impl Iterator<Item = &mut Layer> {
        self.scenes.iter_mut().flat_map(|scene| &mut scene.layers)
    }

    /// The assets that it is played from, with what each is.
    pub fn assets(&self) -> impl Iterator<Item = (&'static str, &Asset)> {
        let analysis = self.analysis.iter().map(|analysis| ("analysis of the music", &analysis.asset));
        analysis.chain(self.layers().filter_map(|layer| layer.source.asset()))
    }

    pub(crate) fn assets_mut(&mut self) -> impl Iterator<Item = &mut Asset> {
        let layers = self.scenes.iter_mut().flat_map(|scene| &mut scene.layers);
        let clips = layers.filter_map(|layer| match &mut layer.source {
            Source::Text(text) => Some(&mut text.drawn.asset),
            Source::Picture(picture) => Some(&mut picture.asset),
            Source::Sequence(sequence) => Some(&mut sequence.asset),
            _ => None,
        });
        self.analysis.iter_mut().map(|analysis| &mut analysis.asset).chain(clips)
    }

    /// Puts a scene at a place in the list, or at its end. It and its layers get new keys.
    pub fn insert_scene(&mut self, index: usize, mut scene: Scene) -> SceneKey {
        scene.key = SceneKey::default();
        scene.layers.iter_mut().for_each(|layer| layer.key = LayerKey::default());
        let index = index.min(self.scenes.len());
        self.scenes.insert(index, scene);
        self.give_keys();
        self.scenes[index].key
    }

    /// Puts a layer on top of a scene, with a new key.
    pub fn add_layer(&mut self, scene: SceneKey, layer: Layer) -> Option<LayerKey> {
        let key = LayerKey(keys::next(self.layers().map(|layer| layer.key.0)));
        self.scene_mut(scene)?.layers.push(Layer { key, ..layer });
        Some(key)
    }

    /// Gives a key to each scene and layer that has none.
    pub(crate) fn give_keys(&mut self) {
        keys::fill(self.scenes.iter_mut().map(|scene| &mut scene.key.0));
        keys::fill(self.layers_mut().map(|layer| &mut layer.key.0));
    }

    pub(crate) fn forget_strip(&mut self, key: StripKey) {
        self.layers_mut().for_each(|layer| _ = layer.target.take_if(|target| *target == Target::Strip(key)));
    }
}

impl Design {
    /// Whether opaque layers above one hide it on all of its strips.
    pub fn is_covered(&self, layer: LayerKey) -> bool {
        let Some((scene, index)) = self.show.locate(layer) else { return false };
        let layers = &self.show.scenes[scene].layers;
        let opaque = layers[index + 1..].iter().filter(|layer| layer.is_opaque());
        let mut strips = self.strips().filter(|strip| layers[index].draws_on(strip.key, &strip.group)).peekable();
        strips.peek().is_some() && strips.all(|strip| opaque.clone().any(|it| it.draws_on(strip.key, &strip.group)))
    }

    /// Gives the default effect to those of the chosen strips on which no layer of a scene draws, if there is room.
    ///
    /// Several share one layer for the whole rig, below the others.
    pub fn light_strips(&mut self, scene: SceneKey, chosen: impl Fn(&Strip) -> bool) {
        let Some(Scene { layers, .. }) = self.show.scene(scene).filter(|it| it.layers.len() < MAX_LAYERS) else {
            return;
        };
        let is_dark = |strip: &&Strip| !layers.iter().any(|layer| layer.draws_on(strip.key, &strip.group));
        let dark: Vec<_> = self.strips().filter(|strip| chosen(strip)).filter(is_dark).map(|strip| strip.key).collect();
        let others_draw = layers.iter().any(|layer| layer.target.is_some());
        let target = match dark[..] {
            [] => return,
            [only] if others_draw => Target::Strip(only),
            _ => Target::Rig,
        };
        let goes_below = others_draw && target == Target::Rig;
        self.show.add_layer(scene, Layer::default().on(target));
        if let Some(scene) = self.show.scene_mut(scene).filter(|_| goes_below) {
            scene.layers.rotate_right(1);
        }
    }
}
