//! What the stage knows of the rig: everything about its LEDs but their light.

use std::ops::Range;
use std::rc::Rc;

use glowbench_app::LedRef;
use glowbench_editor::{extent, is_run};
use glowbench_engine::{LIGHT_BYTES, primaries};
use glowbench_project::{Bounds, Design, Layout, Point, Strip, StripKey, StripOptions, has_depth};
use glowbench_sim::light::{self, Kelvin, Primaries};
use kurbo::Rect;

use super::camera::Camera;
use crate::widgets::WHITE_MCD;

#[derive(Default)]
pub struct Scene {
    pub project: Rc<Design>,
    pub positions: Vec<Point>,
    /// The room that each strip takes.
    pub extents: Vec<Rect>,
    /// Opposite corners of the box around each strip's LEDs.
    corners: Vec<[Point; 2]>,
}

/// The pitch of a run whose LEDs are drawn at that same size.
const USUAL_PITCH_MM: f32 = 16.7;

/// How large a strip's LEDs are drawn, and what share of the light that goes with that size they have.
fn size_and_share(strip: &Strip, options: StripOptions) -> (f32, f32) {
    let pitch = strip.spacing_mm();
    if !is_run(strip) {
        // A cube has to be seen through.
        return (if strip.layout == Layout::Cube { pitch / 2.0 } else { pitch }, 1.0);
    }
    // Light grows with the square of the size, so a denser run is brighter only if its LEDs shrink by less than the root of
    // its pitch. Those of a sparse string still grow a little, to be seen from afar.
    let bare = USUAL_PITCH_MM * (pitch / USUAL_PITCH_MM).powf(0.25);
    // A diffuser spreads the same light as far as the next LED.
    let size = bare + options.diffuser.unwrap_or_default() * (pitch - bare).max(0.0);
    (size, (bare / size).powi(2))
}

/// Whether a strip's LEDs point all ways, like bulbs, instead of at the viewer.
pub fn is_solid(strip: &Strip) -> bool {
    match &strip.layout {
        Layout::Cube | Layout::Cone { .. } => true,
        Layout::Points { points } => has_depth(points),
        _ => false,
    }
}

fn corners(leds: &[Point]) -> [Point; 2] {
    Bounds::of(leds).map(|bounds| [bounds.min, bounds.max]).unwrap_or_default()
}

impl Scene {
    pub fn new(project: Rc<Design>) -> Self {
        let positions = project.positions();
        let extents = project.spans().map(|(strip, leds)| extent(strip, &positions[leds])).collect();
        let corners = project.spans().map(|(_, leds)| corners(&positions[leds])).collect();
        Self { project, positions, extents, corners }
    }

    /// The room that these strips take together. They are in the rig's order.
    pub fn extent_of(&self, keys: &[StripKey]) -> Option<Rect> {
        let mut keys = keys.iter().peekable();
        let chosen =
            self.project.strips().zip(&self.extents).filter(|(strip, _)| keys.next_if_eq(&&strip.key).is_some());
        chosen.map(|(_, extent)| *extent).reduce(|a, b| a.union(b))
    }

    /// The strips that have an LED in a box of the flat view.
    pub fn within(&self, rect: Rect) -> Vec<StripKey> {
        let inside = |[x, y, _]: &Point| rect.contains((f64::from(*x), f64::from(*y)));
        let touched = self.project.spans().filter(|(_, leds)| self.positions[leds.clone()].iter().any(inside));
        touched.map(|(strip, _)| strip.key).collect()
    }

    /// The light records of another scene of the same strips, stretched over the LEDs that they have in this one.
    pub fn carried_lights(&self, before: &Self, lights: &[u8]) -> Vec<u8> {
        let records = self.project.strips().zip(before.project.spans()).flat_map(|(strip, (_, old))| {
            (0..u64::from(strip.leds))
                .map(move |led| old.start + (led * old.len() as u64 / u64::from(strip.leds)) as usize)
        });
        records.filter_map(|led| lights.get(led * LIGHT_BYTES..(led + 1) * LIGHT_BYTES)).flatten().copied().collect()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.corners.as_flattened())
    }

    /// The box around the LEDs and a photo.
    pub fn bounds_with(&self, photo: Option<Rect>) -> Option<Bounds> {
        let photo = photo.into_iter().flat_map(|it| [[it.x0, it.y0, 0.0], [it.x1, it.y1, 0.0]]);
        let rig = self.bounds().into_iter().flat_map(|bounds| [bounds.min, bounds.max]);
        Bounds::of(&rig.chain(photo.map(|corner| corner.map(|mm| mm as f32))).collect::<Vec<_>>())
    }

    /// Takes a design whose strips were only renamed or moved. Returns the LEDs from the first that moved to the last.
    pub fn rearrange(&mut self, project: Rc<Design>) -> Option<Range<usize>> {
        let mut moved: Option<Range<usize>> = None;
        for (index, ((strip, leds), old)) in project.spans().zip(self.project.strips()).enumerate() {
            if strip.place != old.place {
                let positions = project.positions_of(strip);
                (self.extents[index], self.corners[index]) = (extent(strip, &positions), corners(&positions));
                moved.get_or_insert(leds.clone()).end = leds.end;
                self.positions[leds].copy_from_slice(&positions);
            }
        }
        self.project = project;
        moved
    }

    /// The position and size of each LED of some whole strips.
    pub fn places(&self, wanted: Range<usize>) -> Vec<[f32; 4]> {
        let mut places = Vec::with_capacity(wanted.len());
        for (strip, leds) in self.project.spans().filter(|(_, leds)| wanted.contains(&leds.start)) {
            let (size, _) = size_and_share(strip, self.project.options(strip.key));
            places.extend(self.positions[leds].iter().map(|&[x, y, z]| [x, y, z, size]));
        }
        places
    }

    /// The light of each LED's four emitters. After red comes its own diffuser, and after white the exponent of its beam.
    pub fn emitters(&self) -> Vec<[f32; 16]> {
        let mut all = Vec::with_capacity(self.positions.len());
        for strip in self.project.strips() {
            let beam = if is_solid(strip) { 0.0 } else { light::beam_exponent(strip.part) };
            let options = self.project.options(strip.key);
            let (fourth, share) =
                ([options.diffuser.unwrap_or(-1.0), 0.0, 0.0, beam], size_and_share(strip, options).1);
            let on_screen = |Primaries(emitters)| {
                let lights = emitters.map(|light| light.to_linear_rgb().0);
                std::array::from_fn(|at| {
                    lights[at / 4].get(at % 4).map_or(fourth[at / 4], |light| share * light / WHITE_MCD)
                })
            };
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
            let pitch = strip.spacing_mm();
            self.positions[leds].iter().enumerate().filter_map(move |(led, &position)| {
                let ([x, y], scale) = project(position);
                let distance = (x - pixel[0]).hypot(y - pixel[1]);
                (distance <= (0.75 * pitch * scale).max(10.0)).then_some((distance, (strip.key, led)))
            })
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, led)| led)
    }
}
