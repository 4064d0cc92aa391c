//! What the user is looking at. It changes when they say so or when its subject is gone, and never with what is playing.

use glowbench_project::scenes::{LayerKey, SceneKey};
use glowbench_project::{Design, OutputKey, StripKey};
use serde::{Deserialize, Serialize};

use crate::Outline;

/// A strip, and an LED on it counted from 0.
pub type LedRef = (StripKey, usize);

/// What the inspector shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Selection {
    #[default]
    Rig,
    Output(OutputKey),
    Strip(StripKey),
    /// Two or more. [`Editor::selected_keys`](crate::Editor::selected_keys) says which.
    Strips,
    Led(LedRef),
    /// A corner of a run's [`Outline`], counted from 0.
    Corner((StripKey, usize)),
    Scene(SceneKey),
    Layer(LayerKey),
}

impl Selection {
    /// Whether it is an output, or strips or part of one.
    pub fn is_in_rig(self) -> bool {
        matches!(self, Self::Output(_) | Self::Strips) || self.strip().is_some()
    }

    /// The selected strip, or that of the selected LED or corner.
    pub fn strip(self) -> Option<StripKey> {
        if let Self::Strip(key) | Self::Led((key, _)) | Self::Corner((key, _)) = self { Some(key) } else { None }
    }

    /// The selected LED.
    pub fn led(self) -> Option<LedRef> {
        if let Self::Led(led) = self { Some(led) } else { None }
    }

    /// The nearest thing that the design has.
    pub(crate) fn mended(self, design: &Design, cursor: Cursor) -> Self {
        match (self, self.strip().and_then(|key| design.strip(key))) {
            (Self::Output(key), _) if design.output(key).is_none() => Self::Rig,
            (Self::Strip(_) | Self::Led(_) | Self::Corner(_), None) => Self::Rig,
            (Self::Led((key, led)), Some(strip)) if led >= strip.leds as usize => Self::Strip(key),
            (Self::Corner((key, index)), Some(strip)) => match Outline::of(design, strip) {
                Some(Outline(corners)) => Self::Corner((key, index.min(corners.len() - 1))),
                None => Self::Strip(key),
            },
            (Self::Scene(_), _) => Self::Scene(cursor.scene),
            (Self::Layer(_), _) => cursor.layer.map_or(Self::Scene(cursor.scene), Self::Layer),
            (selection, _) => selection,
        }
    }
}

/// The scene and the layer that the panels are about, whatever the inspector shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    /// The scene.
    pub scene: SceneKey,
    /// One of its layers, if it has any.
    pub layer: Option<LayerKey>,
    /// Rises whenever the show should go to this scene, because the user has turned to it or is changing how it looks.
    pub cue: u32,
}

impl Cursor {
    /// Goes to the top layer of the scene at a place in the list, or of the last.
    pub(crate) fn go_to(&mut self, design: &Design, scene: usize) {
        let scene = &design.show.scenes[scene.min(design.show.scenes.len() - 1)];
        *self = Self { scene: scene.key, layer: scene.layers.last().map(|layer| layer.key), cue: self.cue + 1 };
    }

    /// Goes to a layer, if it exists.
    pub(crate) fn go_to_layer(&mut self, design: &Design, layer: LayerKey) {
        if let Some((scene, _)) = design.show.locate(layer) {
            *self = Self { scene: design.show.scenes[scene].key, layer: Some(layer), cue: self.cue + 1 };
        }
    }

    /// If its scene or layer is gone since `before`, goes to the one that is in its place now.
    pub(crate) fn mend(&mut self, before: &Design, design: &Design) {
        let Some(scene) = design.show.scene(self.scene) else {
            return self.go_to(design, before.show.scene_index(self.scene).unwrap_or(0));
        };
        if !scene.layers.iter().any(|layer| Some(layer.key) == self.layer) {
            let place = self.layer.and_then(|layer| before.show.locate(layer)).map(|(_, place)| place);
            self.layer = place.and_then(|place| scene.layers.get(place)).or(scene.layers.last()).map(|layer| layer.key);
        }
    }
}
