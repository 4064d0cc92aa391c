//! Copies of strips, within a design and from one to another. A copy has its original's options, outline and own layers.

use std::collections::BTreeSet;

use crate::scenes::{Layer, SceneKey, Show};
use crate::show::{MAX_LAYERS, Target};
use crate::{Design, OutputKey, Strip, StripKey};

impl Design {
    /// Adds a copy of one of its own strips at the end of an output. In each scene that has room, a copy of each layer for
    /// that strip alone goes just above the original.
    pub fn add_copy(&mut self, output: OutputKey, copy: Strip) -> StripKey {
        let (original, options, outline) = (copy.key, self.options(copy.key), self.outlines.get(&copy.key).cloned());
        let key = self.add_strip(Some(output), Strip { serial: String::new(), ..copy });
        self.set_options(key, options);
        self.set_outline(key, outline);
        for scene in &mut self.show.scenes {
            for index in (0..scene.layers.len()).rev() {
                if scene.layers[index].target == Some(Target::Strip(original)) && scene.layers.len() < MAX_LAYERS {
                    let layer = Layer { key: Default::default(), ..scene.layers[index].clone() };
                    scene.layers.insert(index + 1, layer.on(Target::Strip(key)));
                }
            }
        }
        self.show.give_keys();
        key
    }

    /// A design of just these strips, with the layers of a scene that are for one of them or for a group of theirs.
    pub fn excerpt(&self, keys: &[StripKey], scene: SceneKey) -> Self {
        let (keys, mut excerpt) = (BTreeSet::from_iter(keys), Self::default());
        excerpt.add_output();
        let strips: Vec<_> = self.strips().filter(|strip| keys.contains(&strip.key)).cloned().collect();
        for strip in &strips {
            excerpt.strip_options.extend(self.strip_options.get_key_value(&strip.key));
            excerpt.outlines.extend(self.outlines.get(&strip.key).map(|bends| (strip.key, bends.clone())));
        }
        let is_theirs = |layer: &&Layer| {
            layer.target != Some(Target::Rig) && strips.iter().any(|strip| layer.draws_on(strip.key, &strip.group))
        };
        let layers = self.show.scene(scene).into_iter().flat_map(|scene| &scene.layers);
        excerpt.show = Show::of_layers(layers.filter(is_theirs).cloned());
        excerpt.outputs[0].strips = strips;
        excerpt
    }

    /// Adds the strips of an [`Self::excerpt`] at the end of an output, or of a new one, and its layers on top of a scene as
    /// far as there is room. A group that has a layer there already gets no other. Returns the new strips.
    pub fn paste(&mut self, excerpt: &Self, output: Option<OutputKey>, scene: SceneKey) -> Vec<StripKey> {
        let output = output.filter(|key| self.output(*key).is_some()).unwrap_or_else(|| self.add_output());
        let mut pairs = Vec::new();
        for strip in excerpt.strips() {
            let key = self.add_strip(Some(output), Strip { serial: String::new(), ..strip.clone() });
            self.set_options(key, excerpt.options(strip.key));
            self.set_outline(key, excerpt.outlines.get(&strip.key).cloned());
            pairs.push((strip.key, key));
        }
        let present = self.show.scene(scene).map_or(Vec::new(), |scene| scene.layers.clone());
        let retargeted = |layer: &Layer| match layer.target.as_ref()? {
            Target::Strip(old) => Some(layer.clone().on(Target::Strip(pairs.iter().find(|pair| pair.0 == *old)?.1))),
            Target::Group(_) if present.iter().all(|known| known.target != layer.target) => Some(layer.clone()),
            _ => None,
        };
        let layers = excerpt.show.scenes.iter().take(1).flat_map(|scene| &scene.layers).filter_map(retargeted);
        for layer in layers.take(MAX_LAYERS.saturating_sub(present.len())) {
            self.show.add_layer(scene, layer);
        }
        pairs.into_iter().map(|(_, new)| new).collect()
    }
}
