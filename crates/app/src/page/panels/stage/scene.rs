//! What the stage knows of the rig: everything about its LEDs but their light.

use std::rc::Rc;

use glowbench_app::LedRef;
use glowbench_engine::primaries;
use glowbench_project::{Bounds, Design, Layout, Point, Strip, has_depth};
use glowbench_sim::light::{self, Kelvin, Primaries};

use super::camera::Camera;
use crate::widgets::WHITE_MCD;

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

    /// Takes a design whose strips were only renamed or moved. Returns whether any was moved.
    pub fn rearrange(&mut self, project: Rc<Design>) -> bool {
        let mut moved = false;
        for ((strip, leds), _) in
            project.spans().zip(self.project.strips()).filter(|((new, _), old)| new.place != old.place)
        {
            self.positions[leds].copy_from_slice(&strip.positions());
            moved = true;
        }
        self.project = project;
        moved
    }

    /// Each LED's position and size.
    pub fn places(&self) -> Vec<[f32; 4]> {
        let mut places = Vec::with_capacity(self.positions.len());
        for (strip, leds) in self.project.spans() {
            // An LED is drawn in proportion to its pitch, but a cube has to be seen through.
            let size = strip.place.pitch_mm * if strip.layout == Layout::Cube { 0.5 } else { 1.0 };
            places.extend(self.positions[leds].iter().map(|&[x, y, z]| [x, y, z, size]));
        }
        places
    }

    /// The light of each LED's four emitters, each with the exponent of its beam.
    pub fn emitters(&self) -> Vec<[f32; 16]> {
        let mut all = Vec::with_capacity(self.positions.len());
        for strip in self.project.strips() {
            let beam = if is_solid(strip) { 0.0 } else { light::beam_exponent(strip.part) };
            let on_screen = |Primaries(emitters)| {
                let lights = emitters.map(|light| light.to_linear_rgb().0);
                std::array::from_fn(|at| lights[at / 4].get(at % 4).map_or(beam, |light| light / WHITE_MCD))
            };
            let options = self.project.options(strip.key);
            let typical = on_screen(primaries(strip, options));
            let own = |led| {
                let sample = Primaries::sample(strip.part, self.project.seed ^ (u64::from(strip.key.0) << 32 | led));
                on_screen(sample.with_white(Kelvin(options.white_kelvin)))
            };
            all.extend((0..strip.leds.into()).map(|led| if self.project.stage.spread { own(led) } else { typical }));
        }
        all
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
