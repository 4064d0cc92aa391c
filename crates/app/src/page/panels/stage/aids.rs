//! What helps with drawing: the grid, the scale bar, handles, guides and the line that is being drawn.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};

use super::grab::Grabbed;
use super::handles::Handle;
use super::sketch::size_in_words;
use super::view::View;
use crate::state::{Selection, Tool};
use crate::widgets::{Surface, css_value};

/// The least pixels between grid lines, and in the scale bar.
const GRID_PIXELS: f64 = 14.0;
const BAR_PIXELS: f64 = 44.0;

fn line(surface: &Surface, points: impl IntoIterator<Item = Point>, width: f64, color: &str) {
    surface.line(points.into_iter().map(|Point { x, y }| [x, y]), width, color);
}

fn frame(surface: &Surface, rect: Rect, color: &str) {
    let Rect { x0, y0, x1, y1 } = rect.round() + Vec2::splat(0.5);
    surface.line([[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]], 1.0, color);
}

fn dot(surface: &Surface, at: Point, radius: f64, fill: &str, rim: &str) {
    line(surface, (0..=16).map(|step| at + radius * Vec2::from_angle(TAU * f64::from(step) / 16.0)), 2.5, rim);
    surface.pen.set_fill_style_str(fill);
    surface.pen.fill();
}

impl View {
    /// The side of the grid's squares in millimetres, while it is shown.
    pub fn grid_step(&self) -> Option<f64> {
        let shown = self.store.viewing.grid && self.camera.orbit.is_none() && !self.store.presenting;
        let (step, _) = self.scene.project.stage.units.round_length(self.camera.millimetres(GRID_PIXELS) as f32);
        shown.then_some(step.into())
    }

    fn across_stage(&self, surface: &Surface, [x, y]: [Option<f64>; 2], color: &str) {
        let at = self.camera.flat() * Point::new(x.unwrap_or_default(), y.unwrap_or_default());
        x.inspect(|_| surface.fill(at.x.round(), 0.0, 1.0, surface.height, color));
        y.inspect(|_| surface.fill(0.0, at.y.round(), surface.width, 1.0, color));
    }

    pub fn draw_grid(&self, surface: &Surface) {
        let Some(step) = self.grid_step() else { return };
        let (first, color) = (self.on_stage(Point::ZERO), css_value("--grid"));
        for number in 0..(self.camera.millimetres(surface.width.max(surface.height)) / step) as u32 + 1 {
            let place = |first: f64| Some(((first / step).ceil() + f64::from(number)) * step);
            self.across_stage(surface, [place(first.x), place(first.y)], &color);
        }
    }

    /// The name and the pixels of the scale bar, while it is shown.
    pub fn scale_bar(&self) -> Option<(String, f32)> {
        let (mm, name) = self.scene.project.stage.units.round_length(self.camera.millimetres(BAR_PIXELS) as f32);
        (self.camera.orbit.is_none() && !self.store.presenting).then_some((name, mm * self.camera.scale))
    }

    /// All but the grid, which goes under the names.
    pub fn draw_aids(&self, surface: &Surface) {
        if self.camera.orbit.is_some() || self.store.presenting {
            return;
        }
        let (accent, dark, to_screen) = (css_value("--accent"), css_value("--room"), self.camera.flat());
        self.across_stage(surface, self.gesture.lines, &css_value("--guide"));
        if let Some(photo) = self.photo_rect().filter(|_| self.scene.project.stage.photo.iter().any(|it| it.unlocked)) {
            frame(surface, to_screen.transform_rect_bbox(photo), &css_value("--trace"));
        }
        if let Some(from) = self.gesture.box_from() {
            let rect = Rect::from_points(to_screen * from, self.gesture.pixel);
            surface.fill(rect.x0, rect.y0, rect.width(), rect.height(), &css_value("--accent-wash"));
            return frame(surface, rect, &accent);
        }
        self.draw_handles(surface, &accent, &dark);

        let sketch = self.sketch.preview().transformed(to_screen);
        line(surface, sketch.flattened(0.2), 2.0, &accent);
        if !matches!(self.sketch.tool, Tool::Freehand(_)) {
            if let Some(last) = self.sketch.corners().last().filter(|last| last.is_curved()) {
                line(surface, [last.before, last.after].map(|way| to_screen * (last.at + way)), 1.0, &accent);
            }
            sketch.0.iter().for_each(|corner| dot(surface, corner.at, 3.0, &dark, &accent));
        }
        if let Some(marks) = self.store.marks.map(|marks| marks.map(|mark| to_screen * mark)) {
            line(surface, marks, 2.0, &accent);
            marks.into_iter().for_each(|mark| dot(surface, mark, 3.0, &dark, &accent));
        }
    }

    fn draw_handles(&self, surface: &Surface, accent: &str, dark: &str) {
        if matches!(self.gesture.grabbed(), Some(Grabbed::Handle(Handle::Turn))) {
            return;
        }
        let handles = self.handles();
        handles.frame.inspect(|rect| frame(surface, *rect, &css_value("--trace")));
        for &(handle, at) in &handles.all {
            match handle {
                Handle::Corner(index) => {
                    let is_selected = matches!(self.store.selection(), Selection::Corner((_, own)) if own == index);
                    dot(surface, at, 4.0, if is_selected { accent } else { dark }, accent);
                }
                Handle::Tangent(index, _) => {
                    let corner = handles.all.iter().find(|(other, _)| *other == Handle::Corner(index));
                    line(surface, corner.map(|(_, at)| *at).into_iter().chain([at]), 1.0, accent);
                    dot(surface, at, 2.0, accent, accent);
                }
                Handle::Scale(_) => {
                    surface.fill(at.x.round() - 3.0, at.y.round() - 3.0, 7.0, 7.0, accent);
                    surface.fill(at.x.round() - 2.0, at.y.round() - 2.0, 5.0, 5.0, dark);
                }
                Handle::Turn => {
                    let arc = (0..=12).map(|step| at + 5.0 * Vec2::from_angle(TAU * f64::from(step + 1) / 15.0));
                    line(
                        surface,
                        arc.chain(
                            [(0.0, -3.5), (0.0, 0.5), (-4.0, 0.5)]
                                .map(|way| at + Vec2::new(4.5, -2.5) + Vec2::from(way)),
                        ),
                        1.25,
                        accent,
                    );
                }
            }
        }
    }

    /// What is said beside the pointer: the length of what is being drawn or reshaped, or the size or angle of a drag.
    pub fn tag(&self) -> Option<String> {
        let reshapes = matches!(self.gesture.grabbed(), Some(Grabbed::Handle(_))) && self.outline.is_some();
        let strip = || if reshapes { self.store.strip().cloned() } else { self.sketched_strip() };
        self.gesture.words.clone().or_else(|| Some(size_in_words(self, &strip()?)))
    }
}
