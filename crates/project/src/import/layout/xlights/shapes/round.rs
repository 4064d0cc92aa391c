//! Models that go round a centre: circles, stars, wreaths, spinners and window frames.

use std::f64::consts::TAU;

use super::{Anchor, Model, Shape, alternate, directed};
use crate::import::ImportError;
use crate::import::layout::space::{Vector, between};
use crate::import::layout::xlights::model::product;

/// A point that is this share of a turn clockwise from the top.
fn clockwise(turn: f64, radius: f64) -> Vector {
    [radius * (TAU * turn).sin(), radius * (TAU * turn).cos(), 0.0]
}

/// The sizes of the rings, from the inside. A single ring takes every node, whatever size it is given.
fn rings(mut sizes: Vec<usize>, nodes: usize) -> Vec<usize> {
    if sizes.len() < 2 {
        sizes = vec![nodes];
    }
    sizes
}

/// Nodes that no ring has room for are at the centre, as in xLights.
fn filled(points: impl Iterator<Item = Vector>, nodes: usize) -> Shape {
    let mut points: Vec<_> = points.take(nodes).collect();
    let has_strays = points.len() < nodes;
    points.resize(nodes, [0.0; 3]);
    Shape { points, anchor: Anchor::Centre, has_strays }
}

pub fn circle(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_string, centre_percent] = model.counts([1, 1, 0])?;
    let nodes = product([strings, per_string])?;
    let older: Vec<_> = model.layers("circleSizes").into_iter().rev().collect();
    let mut sizes = rings(if older.is_empty() { model.layers("LayerSizes") } else { older }, nodes);
    let mut left = nodes;
    for size in &mut sizes {
        *size = left.min(*size);
        left -= *size;
    }
    let outer = sizes.iter().max().map_or(0.0, |most| *most as f64 / 2.0);
    let (inner, count) = (outer * centre_percent as f64 / 100.0, sizes.len());
    let (start, way) =
        (if model.is("StartSide", "B") { 0.5 } else { 0.0 }, if model.starts_left() { 1.0 } else { -1.0 });
    let outwards = model.is_on("InsideOut");
    let points = sizes.iter().rev().enumerate().flat_map(|(ring, &size)| {
        let share = if count == 1 { 1.0 } else { directed(ring, count, outwards) as f64 / (count - 1) as f64 };
        (0..size).map(move |node| clockwise(start + way * node as f64 / size as f64, inner + (outer - inner) * share))
    });
    Ok(filled(points, nodes))
}

pub fn star(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_string, tips] = model.counts([1, 1, 5])?;
    let (nodes, tips) = (product([strings, per_string])?, tips.max(2));
    let sizes = rings(model.layers(if model.has("starSizes") { "starSizes" } else { "LayerSizes" }), nodes);
    let start = match (model.text("StarStartLocation"), model.starts_left(), model.starts_at_bottom()) {
        (start, ..) if !start.is_empty() => start.to_ascii_lowercase(),
        (_, true, true) => "bottom ctr-cw".into(),
        (_, true, false) => "top ctr-ccw".into(),
        (_, false, true) => "bottom ctr-ccw".into(),
        (_, false, false) => "top ctr-cw".into(),
    };
    let (count, edge) = (sizes.len() as f64, 0.5 / tips as f64);
    let (starts_between_tips, to_leg) = (start.contains("bottom ctr"), edge * (tips % 2) as f64);
    let first = match () {
        () if start.contains("top") => 0.0,
        () if starts_between_tips => 0.5,
        () if start.contains("left") => 0.5 + to_leg,
        () => 0.5 - to_leg,
    };
    let way = if start.contains("-ccw") { -1.0 } else { 1.0 };
    // The size that its scale is for: an inner ring counts as if it were stretched to the outside.
    let width = |(ring, size): (usize, &usize)| 1.0 + (*size as f64 * (2.0 - (ring + 1) as f64 / count)).floor();
    let outer = sizes.iter().enumerate().map(width).fold(0.0, f64::max) / 2.0;
    let inner =
        model.number("starCenterPercent").filter(|percent| *percent >= 0.0).unwrap_or((100.0 / count).floor()) / 100.0;
    let (ratio, outwards) = (model.number("starRatio").unwrap_or(2.618_034).max(1.0), start.contains("inside"));
    let points = (0..sizes.len()).map(|step| directed(step, sizes.len(), outwards)).flat_map(|ring| {
        let radius = outer * (1.0 - (1.0 - inner) * (count - 1.0 - ring as f64) / (count - 1.0).max(1.0));
        let corner = move |corner: f64| {
            let is_tip = (corner % 2.0 == 0.0) != starts_between_tips;
            clockwise(first + way * edge * corner, if is_tip { radius } else { radius / ratio })
        };
        let size = sizes[ring];
        let edges = (0..size).map(move |node| node as f64 * 2.0 * tips as f64 / size as f64);
        edges.map(move |at| between(corner(at.floor()), corner(at.floor() + 1.0), at.fract()))
    });
    Ok(filled(points, nodes))
}

pub fn wreath(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_string, _] = model.counts([1, 50, 1])?;
    let (nodes, bottom) = (product([strings, per_string])?, model.starts_at_bottom());
    let (start, way) = (if bottom { 0.5 } else { 0.0 }, if model.starts_left() == bottom { 1.0 } else { -1.0 });
    Ok(filled((0..nodes).map(|node| clockwise(start + way * node as f64 / nodes as f64, (nodes / 2) as f64)), nodes))
}

pub fn spinner(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_arm, arms_per_string] = model.counts([1; 3])?;
    let (nodes, arms) = (product([strings, per_arm, arms_per_string])?, strings as f64 * arms_per_string as f64);
    let [hollow, start, arc] =
        [("Hollow", 20.0), ("StartAngle", 0.0), ("Arc", 360.0)].map(|(name, or)| model.number(name).unwrap_or(or));
    let step =
        arc / if arc < 360.0 && arms > 1.0 { arms - 1.0 } else { arms } * if model.starts_left() { 1.0 } else { -1.0 };
    let (alternates, zigzags, outwards) = (model.is_on("Alternate"), model.is_on("ZigZag"), !model.starts_at_bottom());
    let point = |node: usize| {
        let (arm, along) = (node / per_arm, node % per_arm);
        let place = if alternates {
            alternate(along, per_arm)
        } else {
            directed(along, per_arm, outwards != (zigzags && arm % 2 == 1))
        };
        // Its angles run anticlockwise from straight down.
        clockwise(0.5 - (start + step * arm as f64) / 360.0, 0.5 + place as f64 + hollow * per_arm as f64 / 50.0)
    };
    Ok(filled((0..nodes).map(point), nodes))
}

pub fn window(model: &Model) -> Result<Shape, ImportError> {
    let [top, side, bottom] = model.counts([0; 3])?;
    let nodes = product([top + 2 * side + bottom])?;
    let [x, y] = [top.max(bottom) as f64 + 2.0, side as f64 - 1.0].map(|size| size / 2.0);
    // Clockwise from the bottom left. The corners belong to the sides.
    let across = |node: usize, count: usize| 2.0 * x * (node + 1) as f64 / (count + 1) as f64 - x;
    let mut ring: Vec<_> = (0..side).map(|node| [-x, node as f64 - y, 0.0]).collect();
    ring.extend((0..top).map(|node| [across(node, top), y, 0.0]));
    ring.extend((0..side).map(|node| [x, y - node as f64, 0.0]));
    ring.extend((0..bottom).map(|node| [-across(node, bottom), -y, 0.0]));
    let first = match (model.starts_left(), model.starts_at_bottom()) {
        (true, true) => 0,
        (true, false) => side.saturating_sub(1),
        (false, false) => side + top,
        (false, true) => (2 * side + top).saturating_sub(1),
    };
    let is_clockwise = !model.has("Rotation") || model.is("Rotation", "CW") || model.is("Rotation", "Clockwise");
    Ok(filled((0..nodes).map(|node| ring[(first + if is_clockwise { node } else { nodes - node }) % nodes]), nodes))
}
