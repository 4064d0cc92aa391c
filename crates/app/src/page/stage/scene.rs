//! What the stage knows of the rig: everything about its LEDs but their light.

use std::rc::Rc;

use glowbench_app::LedRef;
use glowbench_project::{Bounds, Design, Layout, Point, Strip, has_depth};
use glowbench_sim::light::{self, Primaries};

use super::WHITE_MCD;
use super::camera::Camera;

/// The floats of one LED, which are five texels; `shaders/led.vert.glsl` names them.
pub const FLOATS: usize = 20;

#[derive(Default)]
pub struct Scene {
    pub project: Rc<Design>,
    pub positions: Vec<Point>,
}

/// Whether a strip's LEDs point all ways, like bulbs, instead of at the viewer.
pub fn is_solid(strip: &Strip) -> bool {
    match &strip.layout {
        Layout::Cube | Layout::Cone { .. } => true,
        Layout::Points { points } => has_depth(points),
        _ => false,
    }
}

impl Scene {
    pub fn new(project: Rc<Design>) -> Self {
        Self { positions: project.positions(), project }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(&self.positions)
    }

    pub fn texels(&self) -> Vec<f32> {
        let mut floats = Vec::with_capacity(FLOATS * self.positions.len());
        let on_screen =
            |primaries: Primaries| primaries.0.map(|light| light.to_linear_rgb().0.map(|value| value / WHITE_MCD));
        for (strip, leds) in self.project.spans() {
            let typical = on_screen(Primaries::typical(strip.part));
            let beam = if is_solid(strip) { 0.0 } else { light::beam_exponent(strip.part) };
            // An LED is drawn in proportion to its pitch, but a cube has to be seen through.
            let size = strip.place.pitch_mm * if strip.layout == Layout::Cube { 0.5 } else { 1.0 };
            for (position, led) in self.positions[leds].iter().zip(0..) {
                let own = || {
                    on_screen(Primaries::sample(strip.part, self.project.seed ^ (u64::from(strip.key.0) << 32 | led)))
                };
                floats.extend(position);
                floats.push(size);
                let emitters = if self.project.stage.spread { own() } else { typical };
                floats.extend(emitters.into_iter().flat_map(|[red, green, blue]| [red, green, blue, beam]));
            }
        }
        floats
    }

    /// The LED nearest to a pixel, if one is within reach.
    pub fn pick(&self, camera: &Camera, pixel: [f32; 2]) -> Option<LedRef> {
        let project = &camera.projector();
        let near = self.project.spans().flat_map(|(strip, leds)| {
            self.positions[leds].iter().enumerate().filter_map(move |(led, &position)| {
                let ([x, y], scale) = project(position);
                let distance = (x - pixel[0]).hypot(y - pixel[1]);
                (distance <= (0.75 * strip.place.pitch_mm * scale).max(10.0)).then_some((distance, (strip.key, led)))
            })
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, led)| led)
    }
}
