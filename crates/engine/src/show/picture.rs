//! Lays pictures and text over LEDs. Each LED gets the mean, in linear light, of what lies on its area.

use std::sync::LazyLock;

use glowbench_project::media::{Fit, Font};
use glowbench_project::palette::to_light;
use glowbench_project::scenes::{Layer, Source};
use serde::{Deserialize, Serialize};

use super::canvas::Canvas;
use crate::pixel::Pixel;

const FULL: f64 = Pixel::FULL as f64;

/// A picture as running sums, from which the mean of any box takes the same few steps.
#[derive(Debug)]
pub struct Sums {
    size: [usize; 2],
    /// For each corner of a pixel: the red, green and blue light and the cover of all that is above it and to its left.
    corners: Vec<[f64; 4]>,
}

impl Sums {
    /// From rows of sRGB and alpha bytes.
    pub fn of(size: [u32; 2], bytes: &[u8]) -> Self {
        static LIGHT: LazyLock<[f64; 256]> =
            LazyLock::new(|| std::array::from_fn(|byte| (FULL * to_light(byte as u8)).round()));
        let ([width, height], light) = (size.map(|side| side.max(1) as usize), &*LIGHT);
        let mut corners = vec![[0.0; 4]; (width + 1) * (height + 1)];
        for (y, row) in bytes.as_chunks::<4>().0.chunks_exact(width).take(height).enumerate() {
            let mut along = [0.0; 4];
            for (x, &[red, green, blue, alpha]) in row.iter().enumerate() {
                let above = y * (width + 1) + x + 1;
                for (channel, byte) in [red, green, blue, 255].into_iter().enumerate() {
                    along[channel] += light[usize::from(byte)] * f64::from(alpha);
                    corners[above + width + 1][channel] = corners[above][channel] + along[channel];
                }
            }
        }
        Self { size: [width, height], corners }
    }

    pub fn size(&self) -> [f64; 2] {
        self.size.map(|side| side as f64)
    }

    /// The sum up to a point. Outside the picture there is nothing.
    fn up_to(&self, point: [f64; 2]) -> [f64; 4] {
        let [(x, right), (y, down)] = [0, 1].map(|axis| {
            let at = point[axis].clamp(0.0, self.size[axis] as f64);
            let whole = (at as usize).min(self.size[axis] - 1);
            (whole, at - whole as f64)
        });
        let row = |y: usize, channel: usize| {
            let [left, next] = [x, x + 1].map(|x| self.corners[y * (self.size[0] + 1) + x][channel]);
            left + (next - left) * right
        };
        std::array::from_fn(|channel| row(y, channel) + (row(y + 1, channel) - row(y, channel)) * down)
    }

    /// The same for the picture repeated without end.
    fn tiled_up_to(&self, [x, y]: [f64; 2]) -> [f64; 4] {
        let [width, height] = self.size();
        let [across, down] = [(x / width).floor(), (y / height).floor()];
        let [x, y] = [x - across * width, y - down * height];
        let parts = [([width, height], across * down), ([width, y], across), ([x, height], down), ([x, y], 1.0)];
        let parts = parts.map(|(point, times)| self.up_to(point).map(|sum| sum * times));
        std::array::from_fn(|channel| parts.iter().map(|part| part[channel]).sum())
    }

    /// The colour of what is in a box, and the share of the box that it covers.
    fn mean(&self, [left, top]: [f64; 2], [right, bottom]: [f64; 2], tiled: bool) -> ([f64; 3], f64) {
        let corners = [[right, bottom], [left, bottom], [right, top], [left, top]];
        let [a, b, c, d] = corners.map(|corner| if tiled { self.tiled_up_to(corner) } else { self.up_to(corner) });
        let [light @ .., cover]: [f64; 4] =
            std::array::from_fn(|channel| a[channel] - b[channel] - c[channel] + d[channel]);
        let share = cover / (255.0 * FULL * (right - left) * (bottom - top));
        if share > 1e-6 { (light.map(|light| light / cover), share.min(1.0)) } else { Default::default() }
    }
}

/// Where a layer's controls stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub offset: [f64; 2],
    pub size: f64,
    pub tint: [f64; 3],
    /// How far text has scrolled, in cells.
    pub scrolled: f64,
}

/// Where a picture is on the stage before it is moved or scaled. All is in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Framing {
    /// The middle of its LEDs.
    pub centre: [f64; 2],
    /// Their width and height.
    pub canvas: [f64; 2],
    /// Its own.
    pub picture: [f64; 2],
    /// How many LEDs wide one of its pixels is. It is sharp where that is a whole number.
    pub scale: f64,
}

impl Framing {
    pub(super) fn of(layer: &Layer, canvas: &Canvas, pixels: [f64; 2]) -> Self {
        let (scale, in_mm) =
            (fitted(layer, canvas, pixels), |cells: [f64; 2]| [0, 1].map(|axis| cells[axis] * canvas.cell_mm[axis]));
        let size = in_mm(canvas.size);
        Self {
            centre: [0, 1].map(|axis| canvas.origin_mm[axis] + size[axis] / 2.0),
            canvas: size,
            scale: scale[0],
            picture: in_mm([0, 1].map(|axis| pixels[axis] * scale[axis])),
        }
    }
}

/// How many cells wide and high a pixel is.
fn fitted(layer: &Layer, canvas: &Canvas, pixels: [f64; 2]) -> [f64; 2] {
    let [across, down] = [0, 1].map(|axis| canvas.size[axis] / pixels[axis]);
    let tallness = canvas.cell_mm[1] / canvas.cell_mm[0];
    let in_proportion = |scale: f64| [scale, scale / tallness];
    match (&layer.source, layer.fit) {
        (Source::Text(text), _) if matches!(text.font, Font::Pixel(_)) => [1.0; 2],
        (Source::Text(_), _) => in_proportion(down * tallness),
        (_, Fit::Stretch) => [across, down],
        _ if canvas.size == pixels => [1.0; 2],
        (_, Fit::Tile) if across.min(down) >= 1.0 => [1.0; 2],
        // Fitted to a single row, any picture would be a dot.
        (_, fit) if fit == Fit::Fill || canvas.size.contains(&1.0) => in_proportion(across.max(down * tallness)),
        _ => in_proportion(across.min(down * tallness)),
    }
}

/// Each LED's colour, and how much of it the picture covers.
pub fn sample(layer: &Layer, canvas: &Canvas, sums: &Sums, pose: Pose) -> impl Iterator<Item = (Pixel, f32)> {
    let (pixels, is_text) = (sums.size(), matches!(layer.source, Source::Text(_)));
    // A size is kept to a few decimals, and a third of three must still be one.
    let whole = |scale: f64| Some(scale.round()).filter(|whole| (whole / scale - 1.0).abs() < 1e-3).unwrap_or(scale);
    let scale = fitted(layer, canvas, pixels).map(|scale| whole(scale * pose.size.clamp(0.01, 100.0)));
    let extent = [0, 1].map(|axis| pixels[axis] * scale[axis]);
    let tiled = layer.fit == Fit::Tile && !is_text;
    let mut corner = [0, 1].map(|axis| if tiled { 0.0 } else { (canvas.size[axis] - extent[axis]) / 2.0 });
    if matches!(&layer.source, Source::Text(text) if text.scroll != 0.0) {
        // It starts where its first letter can be read, and comes back once its last has left.
        corner[0] = (corner[0].max(0.0) + extent[0] - pose.scrolled).rem_euclid(extent[0] + canvas.size[0]) - extent[0];
    }
    corner = [0, 1].map(|axis| corner[axis] + pose.offset[axis] * canvas.size[axis]);
    // Pixels that are whole cells stay sharp.
    if canvas.is_grid && scale.iter().all(|scale| scale.fract() == 0.0) {
        corner = corner.map(|edge| (edge + 0.499).floor());
    }
    canvas.leds.iter().map(move |(middle, side)| {
        let edge = |way: f64| [0, 1].map(|axis| (middle[axis] + way * side - corner[axis]) / scale[axis]);
        let (light, cover) = sums.mean(edge(-0.5), edge(0.5), tiled);
        let [red, green, blue] = [0, 1, 2].map(|channel| (light[channel] * pose.tint[channel] * FULL).round() as u16);
        (Pixel([red, green, blue, 0]), cover as f32)
    })
}
