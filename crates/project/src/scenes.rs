//! What the rig shows: scenes, each a stack of layers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::palette::Stop;
use crate::show::{Blend, MAX_LAYERS, Mapping, Source, Target, TestPattern};
use crate::{Design, Strip, StripKey, keys};

/// Names a scene for as long as it exists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SceneKey(pub u32);

/// Names a layer for as long as it exists. It is unique in the whole show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct LayerKey(pub u32);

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
            key: LayerKey::default(),
            source,
            target: Some(Target::Rig),
            mapping: Mapping::Fill,
            blend: Blend::Normal,
            opacity: 1.0,
            hidden: false,
            controls: BTreeMap::new(),
            palette: Vec::new(),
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
        self.controls.clear();
        self.palette.clear();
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
    /// Its layers.
    pub layers: Vec<Layer>,
}

impl Default for Scene {
    fn default() -> Self {
        Self { key: SceneKey::default(), name: String::new(), seconds: 15.0, fade_seconds: 2.0, layers: Vec::new() }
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
}

impl Default for Show {
    fn default() -> Self {
        Self::of_layers([Layer::default()])
    }
}

impl Show {
    /// One scene of these layers.
    pub fn of_layers(layers: impl IntoIterator<Item = Layer>) -> Self {
        let mut show = Self { scenes: Vec::new(), cycle: false };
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

    fn layers_mut(&mut self) -> impl Iterator<Item = &mut Layer> {
        self.scenes.iter_mut().flat_map(|scene| &mut scene.layers)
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
        let opaque =
            layers[index + 1..].iter().filter(|it| !it.hidden && it.blend == Blend::Normal && it.opacity >= 1.0);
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
