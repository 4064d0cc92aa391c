//! From millimetres to pixels. `shaders/led.vert.glsl` does the same sums.

use glowbench_project::{Bounds, Point};
use kurbo::Affine;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point in the middle of the stage.
    pub target: Point,
    /// CSS pixels for each millimetre, at the target's depth.
    pub scale: f32,
    /// The stage's size in CSS pixels.
    pub size: [f32; 2],
    /// Yaw and pitch in radians, in the 3D view.
    pub orbit: Option<[f32; 2]>,
}

impl Default for Camera {
    fn default() -> Self {
        Self { target: [0.0; 3], scale: 0.15, size: [800.0, 400.0], orbit: None }
    }
}

impl Camera {
    /// Where the 3D view starts.
    pub const ORBIT: [f32; 2] = [-0.45, 0.25];

    /// The rows of the rotation.
    pub fn turn(&self) -> [Point; 3] {
        let [(sin_yaw, cos_yaw), (sin_pitch, cos_pitch)] = self.orbit.unwrap_or_default().map(f32::sin_cos);
        [
            [cos_yaw, 0.0, -sin_yaw],
            [-sin_pitch * sin_yaw, cos_pitch, -sin_pitch * cos_yaw],
            [cos_pitch * sin_yaw, sin_pitch, cos_pitch * cos_yaw],
        ]
    }

    /// One over the eye's distance in millimetres; 0 in the flat view.
    pub fn perspective(&self) -> f32 {
        if self.orbit.is_some() { self.scale / (1.6 * self.size[0].max(self.size[1])) } else { 0.0 }
    }

    /// A function that gives a point's place on the stage, and the pixels for each millimetre there.
    pub fn projector(&self) -> impl Fn(Point) -> ([f32; 2], f32) + use<> {
        let (camera, turn, perspective) = (*self, self.turn(), self.perspective());
        move |point| {
            let seen = turn.map(|row| (0..3).map(|axis| row[axis] * (point[axis] - camera.target[axis])).sum::<f32>());
            let scale = camera.scale / (1.0 + seen[2] * perspective).max(0.05);
            ([0, 1].map(|axis| camera.size[axis] / 2.0 + seen[axis] * scale), scale)
        }
    }

    /// From the stage's millimetres to pixels, in the flat view.
    pub fn flat(&self) -> Affine {
        let ([x, y, _], [width, height]) = (self.target.map(f64::from), self.size.map(f64::from));
        Affine::translate((-x, -y)).then_scale(self.scale.into()).then_translate((width / 2.0, height / 2.0).into())
    }

    /// So many pixels in millimetres.
    pub fn millimetres(&self, pixels: f64) -> f64 {
        pixels / f64::from(self.scale)
    }

    /// How far a move across the screen is in the world.
    pub fn shift(&self, [right, down]: [f32; 2]) -> Point {
        let [x, y, _] = self.turn();
        [0, 1, 2].map(|axis| (x[axis] * right + y[axis] * down) / self.scale)
    }

    /// The point under a pixel, at the target's depth.
    pub fn unproject(&self, pixel: [f32; 2]) -> Point {
        let shift = self.shift([0, 1].map(|axis| pixel[axis] - self.size[axis] / 2.0));
        [0, 1, 2].map(|axis| self.target[axis] + shift[axis])
    }

    /// Drags the world by so many pixels.
    pub fn pan(&mut self, by: [f32; 2]) {
        self.target = self.unproject([0, 1].map(|axis| self.size[axis] / 2.0 - by[axis]));
    }

    /// Zooms, keeping the point under `pixel` where it is.
    pub fn zoom(&mut self, factor: f32, pixel: [f32; 2]) {
        let from_centre = [0, 1].map(|axis| pixel[axis] - self.size[axis] / 2.0);
        self.pan(from_centre.map(|pixels| -pixels));
        self.scale = (self.scale * factor).clamp(1e-5, 200.0);
        self.pan(from_centre);
    }

    /// Shows all of a box, with room for the glow and the names.
    pub fn fit(&mut self, bounds: Bounds) {
        let [width, height, depth] = bounds.size();
        let extent =
            if self.orbit.is_some() { [width.hypot(depth), (height + 0.25 * depth) * 1.12] } else { [width, height] };
        let margins = [(0.14 * self.size[0]).min(110.0), 84.0];
        let scales = [0, 1].map(|axis| (self.size[axis] - margins[axis]).max(40.0) / (extent[axis] + 20.0));
        (self.target, self.scale) = (bounds.centre(), scales[0].min(scales[1]).min(8.0));
    }
}
