//! What is on the stage besides light: the photo, fan frames, names and the selection. It is drawn on a canvas of its
//! own, and only when the view or the rig changes.

use std::f32::consts::TAU;

use glowbench_project::{Bounds, Layout, Point, Strip};
use web_sys::ImageBitmap;

use super::camera::Camera;
use super::scene::Scene;
use crate::state::Selection;
use crate::widgets::{Surface, css_value};

/// With more strips than this, only the selected one is named.
const MOST_NAMES: usize = 24;
/// The selected strip's wiring is traced for this many LEDs.
const MOST_TRACED: usize = 4_096;

pub struct Fixtures<'a> {
    pub scene: &'a Scene,
    pub camera: &'a Camera,
    pub selection: Selection,
    pub photo: Option<&'a ImageBitmap>,
    /// The path that is being drawn.
    pub sketch: &'a [Point],
    pub show_feeds: bool,
}

impl Fixtures<'_> {
    pub fn draw(&self, surface: &Surface) {
        let projector = self.camera.projector();
        let place = |point: &Point| projector(*point).0.map(f64::from);
        let (accent, faint, frame) = (css_value("--accent"), css_value("--text-faint"), css_value("--fixture"));
        self.draw_photo(surface);
        let project = &self.scene.project;
        let name_all = project.strips().count() <= MOST_NAMES && self.camera.orbit.is_none();
        for (strip, leds) in project.spans() {
            let points = &self.scene.positions[leds];
            let outlines = fan_outlines(strip);
            outlines.iter().for_each(|outline| surface.line(outline.iter().map(place), 1.25, &frame));

            let selected =
                matches!(self.selection, Selection::Strip(key) | Selection::Led((key, _)) if key == strip.key);
            let circle = |led: usize, pitches: f32, color: &str| {
                let Some(([x, y], scale)) = points.get(led).map(|point| projector(*point)) else { return };
                let radius = (pitches * strip.place.pitch_mm * scale).max(5.0);
                let rim = (0..=32).map(|step| (TAU * step as f32 / 32.0).sin_cos());
                surface.line(rim.map(|(sin, cos)| [x + radius * cos, y + radius * sin].map(f64::from)), 1.5, color);
            };
            if self.show_feeds {
                [0].iter()
                    .chain(&strip.feed.injections)
                    .for_each(|&led| circle(led as usize, 0.7, &css_value("--text")));
            }
            if selected {
                surface.line(points.iter().take(MOST_TRACED).map(place), 1.0, &css_value("--trace"));
                match self.selection {
                    Selection::Led((_, led)) => circle(led, 0.5, &accent),
                    _ => circle(0, 0.4, &accent),
                }
            }
            if selected || name_all {
                let on_screen = points.iter().chain(outlines.iter().flatten()).map(|point| projector(*point).0);
                let Some(bounds) = Bounds::of(&on_screen.map(|[x, y]| [x, y, 0.0]).collect::<Vec<_>>()) else {
                    continue;
                };
                let ([x, y], align) = self.name_place(strip, bounds);
                surface.text(&strip.name, x.into(), y.into(), align, if selected { &accent } else { &faint });
            }
        }
        surface.line(self.sketch.iter().map(place), 2.0, &accent);
    }

    /// Where a name is least likely to run into a neighbour: inside a ring, beside stacked fans, and otherwise below.
    fn name_place(&self, strip: &Strip, Bounds { min, max }: Bounds) -> ([f32; 2], &'static str) {
        let (middle, pitch) = (min[0].midpoint(max[0]), strip.place.pitch_mm * self.camera.scale);
        let fan_along = |axis: usize| {
            self.scene.project.strips().filter(|other| matches!(other.layout, Layout::Fan { .. })).any(|other| {
                let apart = |axis: usize| (other.place.at[axis] - strip.place.at[axis]).abs();
                apart(1 - axis) < 0.3 * apart(axis)
            })
        };
        match strip.layout {
            Layout::Ring if max[1] - min[1] > 70.0 => ([middle, min[1] + 0.6 * pitch + 14.0], "center"),
            Layout::Fan { .. } if fan_along(1) && !fan_along(0) => ([max[0] + 8.0, min[1].midpoint(max[1])], "left"),
            Layout::Fan { .. } => ([middle, min[1] - 10.0], "center"),
            _ => ([middle, max[1] + 0.4 * pitch + 11.0], "center"),
        }
    }

    fn draw_photo(&self, surface: &Surface) {
        let Some((image, photo)) = self.photo.zip(self.scene.project.stage.photo.as_ref()) else { return };
        if self.camera.orbit.is_none() {
            let [x, y] = self.camera.projector()([0.0; 3]).0.map(f64::from);
            let width = f64::from(photo.width_mm * self.camera.scale);
            let height = width * f64::from(image.height()) / f64::from(image.width());
            surface.pen.set_global_alpha(photo.brightness.into());
            let _ = surface.pen.draw_image_with_image_bitmap_and_dw_and_dh(
                image,
                x - width / 2.0,
                y - height / 2.0,
                width,
                height,
            );
            surface.pen.set_global_alpha(1.0);
        }
    }
}

/// A fan's frame and blades; nothing for another shape.
fn fan_outlines(strip: &Strip) -> Vec<Vec<Point>> {
    let Layout::Fan { hub } = strip.layout else { return Vec::new() };
    let radius = (Layout::fan_radius(hub, strip.leds) * strip.place.pitch_mm).max(strip.place.pitch_mm);
    let polar = |angle: f32, share: f32| {
        let (sin, cos) = (angle + strip.place.degrees.to_radians()).sin_cos();
        [strip.place.at[0] + radius * share * cos, strip.place.at[1] + radius * share * sin, strip.place.at[2]]
    };
    // A superellipse is a square with round corners.
    let square = |angle: f32| polar(angle, 1.2 / (angle.cos().powi(12) + angle.sin().powi(12)).powf(1.0 / 12.0));
    let frame = (0..=96).map(|step| square(TAU * step as f32 / 96.0)).collect();
    let blade = |number: u8| {
        let along = (0..=6).map(|step| step as f32 / 6.0);
        along.map(|along| polar(TAU * f32::from(number) / 9.0 + 0.55 * along * along, 0.58 + 0.3 * along)).collect()
    };
    std::iter::once(frame).chain((0..9).map(blade)).collect()
}
