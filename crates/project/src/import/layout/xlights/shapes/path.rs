//! Models that are drawn point by point: the poly line and the multi-point.

use std::collections::BTreeMap;

use super::{Anchor, Model, Shape, alternate};
use crate::import::layout::space::{Vector, between, extent, length, minus};
use crate::import::layout::xlights::model::product;
use crate::import::{ImportError, refuse};

const MAX_CORNERS: usize = 10_000;
/// The straight pieces that stand for a curve.
const CURVE_STEPS: u8 = 24;

/// Version 1 of the placement had no z.
fn axes(model: &Model) -> usize {
    let is_flat = model.number("NumPoints").is_some_and(|count| model.numbers("PointData").len() as f64 == 2.0 * count);
    if is_flat && !model.has("WorldPosX") { 2 } else { 3 }
}

fn point(numbers: &[f64]) -> Vector {
    [0, 1, 2].map(|axis| numbers.get(axis).copied().unwrap_or(0.0))
}

fn corners(model: &Model) -> Vec<Vector> {
    let count = model.number("NumPoints").map_or(usize::MAX, |count| count as usize);
    model.numbers("PointData").chunks_exact(axes(model)).take(count).map(point).collect()
}

pub fn multi_point(model: &Model) -> Result<Shape, ImportError> {
    let mut points = corners(model);
    product([points.len()])?;
    if !model.starts_left() {
        points.reverse();
    }
    Ok(Shape::new(points, Anchor::Corners))
}

/// A line through points, with the distance along it to each.
struct Track(Vec<(f64, Vector)>);

impl Track {
    fn through(points: &[Vector]) -> Self {
        let (mut walked, mut last) = (0.0, points[0]);
        let mark = |&point: &Vector| {
            walked += length(minus(point, std::mem::replace(&mut last, point)));
            (walked, point)
        };
        Self(points.iter().map(mark).collect())
    }

    fn at(&self, share: f64) -> Vector {
        let wanted = share * self.0[self.0.len() - 1].0;
        let next = self.0.partition_point(|(walked, _)| *walked < wanted).clamp(1, self.0.len() - 1);
        let ((start, from), (end, to)) = (self.0[next - 1], self.0[next]);
        if end > start { between(from, to, (wanted - start) / (end - start)) } else { from }
    }
}

/// The points of each segment. `cPointData` gives a segment's number and the two handles that make it a Bézier curve.
fn segments(model: &Model, corners: &[Vector]) -> Vec<Vec<Vector>> {
    let (axes, data) = (axes(model), model.numbers("cPointData"));
    let curves: BTreeMap<_, _> =
        data.chunks_exact(1 + 2 * axes).map(|curve| (curve[0] as usize, &curve[1..])).collect();
    let segment = |(number, ends): (usize, &[Vector])| {
        let Some(handles) = curves.get(&number) else { return ends.to_vec() };
        let [a, b, c, d] = [ends[0], point(&handles[..axes]), point(&handles[axes..]), ends[1]];
        let on_curve = |step: u8| {
            let mix = |from, to| between(from, to, f64::from(step) / f64::from(CURVE_STEPS));
            mix(mix(mix(a, b), mix(b, c)), mix(mix(b, c), mix(c, d)))
        };
        (0..=CURVE_STEPS).map(on_curve).collect()
    };
    corners.windows(2).enumerate().map(segment).collect()
}

/// Where each drop hangs from, if each segment has its own count of them.
fn by_segment(model: &Model, segments: &[Vec<Vector>]) -> Result<Vec<Vector>, ImportError> {
    // How much of a gap there is between a corner and the first node after it.
    let lead = |corner: usize| match model.text(&format!("Corner{corner}")).to_ascii_lowercase().as_str() {
        "leading segment" => 1.0,
        "trailing segment" => 0.0,
        _ => 0.5,
    };
    let mut tops = Vec::new();
    for (points, number) in segments.iter().zip(1..) {
        let count = model.number(&format!("Seg{number}")).unwrap_or(0.0) as usize;
        product([count.saturating_add(tops.len())])?;
        let (track, before) = (Track::through(points), lead(number));
        let gaps = before + count as f64 - lead(number + 1);
        tops.extend((0..count).map(|drop| track.at(if gaps > 0.0 { (before + drop as f64) / gaps } else { 0.0 })));
    }
    Ok(tops)
}

pub fn poly_line(model: &Model) -> Result<Shape, ImportError> {
    let corners = corners(model);
    if !(2..=MAX_CORNERS).contains(&corners.len()) {
        return refuse(format_args!("a poly line needs from 2 to 10,000 corners, and this has {}", corners.len()));
    }
    let segments = segments(model, &corners);
    // A node is a drop of 1. A negative drop stands up.
    let mut pattern: Vec<_> = model.numbers("DropPattern").iter().map(|nodes| nodes.trunc().clamp(-1e6, 1e6)).collect();
    if pattern.is_empty() {
        pattern.push(1.0);
    }
    let nodes_in = |drop: usize| (pattern[drop % pattern.len()].abs() as usize).max(1);
    let tops = if model.has("Seg1") && !model.is("IndivSegs", "0") {
        by_segment(model, &segments)?
    } else {
        let (nodes, track) = (product([model.counts([1, 0, 1])?[1]])?, Track::through(&segments.concat()));
        // The last drop is whole, even if that takes more nodes.
        let (mut drops, mut hung) = (0, 0);
        while hung < nodes {
            (drops, hung) = (drops + 1, hung + nodes_in(drops));
        }
        (0..drops).map(|drop| track.at(drop as f64 / drops as f64)).collect()
    };
    product([(0..tops.len()).map(nodes_in).fold(0, usize::saturating_add)])?;

    // xLights does not scale the drops of a line that is nearly level.
    let is_level = extent(&corners).1[1] < pattern.iter().fold(0.0, |most, nodes| nodes.abs().max(most));
    let scale = model.number("ScaleY").filter(|scale| is_level && *scale > 0.0).unwrap_or(1.0);
    let (step, alternates) = (10.0 * model.number("ModelHeight").unwrap_or(1.0) / scale, model.is_on("AlternateNodes"));
    let mut order: Vec<_> = (0..tops.len()).collect();
    if !model.starts_left() {
        order.reverse();
    }
    let points = order.into_iter().flat_map(|drop| {
        let ([x, y, z], nodes) = (tops[drop], nodes_in(drop));
        let step = step.copysign(pattern[drop % pattern.len()]);
        (0..nodes).map(move |node| [x, y - step * if alternates { alternate(node, nodes) } else { node } as f64, z])
    });
    Ok(Shape::new(points.collect(), Anchor::Corners))
}
