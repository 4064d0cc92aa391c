//! What is on the stage besides light and the photo: fan frames, names and what is selected. It is drawn on a canvas of its
//! own, and only when the view or the rig changes.

use std::f32::consts::TAU;

use glowbench_editor::is_run;
use glowbench_project::{Layout, Point, Strip};
use kurbo::Rect;

use super::names::{self, Seen};
use super::view::View;
use crate::state::Selection;
use crate::widgets::{Surface, css_value};

/// With more strips than this, only a strip that is selected by itself is named.
const MOST_NAMES: usize = 24;
/// About this many points trace the wiring of all the selected strips.
const MOST_TRACED: usize = 4_096;

impl View {
    pub fn draw_fixtures(&self, surface: &Surface, show_feeds: bool) {
        self.draw_grid(surface);
        let projector = self.camera.projector();
        let place = |point: &Point| projector(*point).0.map(f64::from);
        let [accent, trace, frame, text] = ["--accent", "--trace", "--fixture", "--text"].map(css_value);
        let (project, edits) = (&self.scene.project, !self.store.presenting);
        let keys = if edits { &self.store.selected_keys()[..] } else { &[] };
        let name_all = project.strips().count() <= MOST_NAMES && self.camera.orbit.is_none() && edits;
        let (mut waiting, mut named, mut traces) = (keys.iter().peekable(), Vec::new(), Vec::new());
        for (strip, leds) in project.spans() {
            let (points, selected) = (&self.scene.positions[leds], waiting.next_if_eq(&&strip.key).is_some());
            let outlines = fan_outlines(strip);
            outlines.iter().for_each(|outline| surface.line(outline.iter().map(place), 1.25, &frame));
            let circle = |led: usize, pitches: f32, color: &str| {
                let Some(([x, y], scale)) = points.get(led).map(|point| projector(*point)) else { return };
                let radius = (pitches * strip.place.pitch_mm.min(40.0) * scale).max(5.0);
                let rim = (0..=24).map(|step| (TAU * step as f32 / 24.0).sin_cos());
                surface.line(rim.map(|(sin, cos)| [x + radius * cos, y + radius * sin].map(f64::from)), 1.5, color);
            };
            if show_feeds {
                [0].iter().chain(&strip.feed.injections).for_each(|&led| circle(led as usize, 0.7, &text));
            }
            if selected {
                let step = if strip.layout == Layout::Line {
                    points.len()
                } else {
                    points.len().div_ceil(MOST_TRACED / keys.len())
                };
                traces.push(points.iter().step_by(step).chain(points.last()).map(place).collect());
                match self.store.selection() {
                    Selection::Led((_, led)) => circle(led, 0.5, &accent),
                    _ if keys.len() > MOST_NAMES => {}
                    _ if is_run(strip) && points.len() > 1 => {
                        arrow(surface, place(&points[0]), place(&points[1]), &accent)
                    }
                    _ => circle(0, 0.4, &accent),
                }
            }
            if name_all || selected && keys.len() == 1 {
                let on_screen = |point: &Point| kurbo::Point::from(<(f64, f64)>::from(place(point)));
                let leds: Vec<_> = points.iter().map(on_screen).collect();
                let all = leds.iter().copied().chain(outlines.iter().flatten().map(on_screen));
                let bounds = all.fold(Rect::from_points(leds[0], leds[0]), |bounds, point| bounds.union_pt(point));
                named.push(Seen {
                    strip,
                    leds,
                    bounds,
                    selected,
                    pitch: (strip.place.pitch_mm.min(40.0) * self.camera.scale).into(),
                });
            }
        }
        surface.lines(&traces, 1.0, &trace);
        names::draw(surface, project, named, self.handles().patches());
        self.draw_aids(surface);
    }
}

/// Beside a run's first LED, pointing the way that its data goes.
fn arrow(surface: &Surface, [x, y]: [f64; 2], next: [f64; 2], color: &str) {
    let (sin, cos) = (next[1] - y).atan2(next[0] - x).sin_cos();
    let turned = |(along, aside): (f64, f64)| [x + along * cos - aside * sin, y + along * sin + aside * cos];
    surface.line([(8.0, -9.0), (20.0, -9.0), (16.0, -12.0), (20.0, -9.0), (16.0, -6.0)].map(turned), 1.25, color);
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
