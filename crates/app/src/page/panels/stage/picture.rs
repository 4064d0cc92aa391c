//! Moving and scaling the selected picture or text on the stage.

use glowbench_editor::{Edit, LayerField};
use glowbench_engine::show::Framing;
use glowbench_project::media::{ACROSS, DOWN, SIZE};
use glowbench_project::scenes::{LayerKey, Source};
use glowbench_project::show::Mapping;
use kurbo::{Point, Rect, Vec2};

use crate::services::worker;
use crate::shared::{scene_time, values_now};
use crate::state::{Selection, Store, Tool};
use crate::widgets::percent;

/// A picture as it lies over its LEDs.
#[derive(Clone, Copy, PartialEq)]
pub struct Placed {
    pub layer: LayerKey,
    framing: Framing,
    offset: [f64; 2],
    size: f64,
    /// Text that scrolls is everywhere across its LEDs.
    scrolls: bool,
    /// The time in its scene, for a pose that has keyframes.
    time: f32,
}

impl Placed {
    /// The selected one, while it can be moved.
    pub fn of(store: &Store) -> Option<Self> {
        let is_free = store.tool == Tool::Select && !store.viewing.orbit && !store.presenting;
        let layer = store.layer().filter(|layer| is_free && store.selection() == Selection::Layer(layer.key))?;
        let state = worker::last_played(store.cursor().scene);
        let is_reported = state.layers.get(state.report.layer.as_ref()?.index) == Some(&layer.key);
        let framing = state.framing.filter(|_| is_reported && layer.mapping != Mapping::Wire && !layer.hidden)?;
        let value = |name| values_now(store, layer, name)?.first().copied();
        let (offset, size) = ([ACROSS, DOWN].map(|name| value(name).unwrap_or(0.0)), value(SIZE).unwrap_or(1.0));
        let scrolls = matches!(&layer.source, Source::Text(text) if text.scroll != 0.0);
        Some(Self { layer: layer.key, framing, offset, size, scrolls, time: scene_time(store) })
    }

    pub fn rect(&self) -> Rect {
        let Framing { centre, canvas, picture, .. } = self.framing;
        let [x, y] = [0, 1].map(|axis| centre[axis] + self.offset[axis] * canvas[axis]);
        Rect::from_center_size(
            (x, y),
            (if self.scrolls { canvas[0] } else { picture[0] * self.size }, picture[1] * self.size),
        )
    }

    fn set(&self, values: &[(&str, f64)]) -> Edit {
        let control = |(name, value): &(&str, f64)| (name.to_string(), vec![(value * 1e4).round() / 1e4]);
        Edit::Layer(self.layer, LayerField::Controls(values.iter().map(control).collect(), self.time))
    }

    pub fn moved(&self, by: Vec2) -> Edit {
        let [width, height] = self.framing.canvas;
        self.set(&[(ACROSS, self.offset[0] + by.x / width), (DOWN, self.offset[1] + by.y / height)])
    }

    /// About its middle, by a handle that was taken from one point to another. It snaps to sizes at which it is sharp.
    /// Also gives its size in words.
    pub fn scaled(&self, from: Point, to: Point) -> (Edit, String) {
        let (old, new) = (from - self.rect().center(), to - self.rect().center());
        let size = (self.size * new.dot(old) / old.hypot2()).clamp(0.05, 20.0);
        let sharp = (size * self.framing.scale).round() / self.framing.scale;
        let size = if (sharp / size - 1.0).abs() < 0.06 { sharp } else { (100.0 * size).round() / 100.0 };
        (self.set(&[(SIZE, size)]), percent(size as f32))
    }
}
