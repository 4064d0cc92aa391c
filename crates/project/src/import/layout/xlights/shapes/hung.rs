//! Models that hang between two points: lines, arches, candy canes and icicles. A node of several lights is at their middle.

use std::f64::consts::PI;

use super::{Anchor, Model, Shape, alternate, directed};
use crate::import::layout::space::Vector;
use crate::import::layout::xlights::model::product;
use crate::import::{ImportError, refuse};

/// The place of a node among all the lights.
fn middle(node: usize, lights_per_node: f64) -> f64 {
    node as f64 * lights_per_node + (lights_per_node - 1.0) / 2.0
}

/// Leans a point about a foot on the x axis.
fn skewed([x, y]: [f64; 2], foot: f64, degrees: f64) -> Vector {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [foot + (x - foot) * cos - y * sin, (x - foot) * sin + y * cos, 0.0]
}

pub fn line(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_string, lights] = model.counts([1, 50, 1])?;
    let (nodes, lights, forwards) = (product([strings, per_string])?, lights.max(1) as f64, model.starts_left());
    let gaps = nodes as f64 * lights - 1.0;
    let point = |node: usize| {
        // Each string is reversed where it lies.
        let place = node - node % per_string + directed(node % per_string, per_string, forwards);
        [if gaps > 0.0 { middle(place, lights) / gaps * nodes as f64 } else { 0.5 }, 0.0, 0.0]
    };
    Ok(Shape::new((0..nodes).map(point).collect(), Anchor::Ends(nodes as f64)))
}

pub fn arches(model: &Model) -> Result<Shape, ImportError> {
    let [arches, per_arch, lights] = model.counts([1; 3])?;
    let (layers, lights) = (model.layers("LayerSizes"), lights.max(1) as f64);
    let span = layers.iter().copied().max().unwrap_or(per_arch) as f64 * lights;
    let arc = model.number("Arc").unwrap_or(180.0).to_radians();
    let (height, skew) = (model.number("Height").unwrap_or(1.0), model.number("ArchesSkew").or(model.number("Angle")));
    let (width, foot) = (span + (span - 1.0) * (arc / 2.0).sin(), span * (arc / 2.0).cos());
    // `share` is how far along its arch a node is, and `size` how large that arch is beside the outermost.
    let point = |share: f64, size: f64, shift: f64| {
        let (sin, cos) = (arc * (share - 0.5)).sin_cos();
        let x = shift + span + (span - 1.0) * sin * size;
        let [x, y, z] = skewed([x, span * cos * height * size], x, skew.unwrap_or(0.0));
        [x, if foot > 1.0 { y - foot } else { y }, z]
    };
    let share =
        |node: usize, count: usize| if count > 1 { middle(node, lights) / (count as f64 * lights - 1.0) } else { 0.5 };
    let left = model.starts_left();
    if layers.is_empty() {
        let (nodes, gap) = (product([arches, per_arch])?, model.number("Gap").unwrap_or(0.0));
        let places = (0..nodes).map(|node| directed(node, nodes, left));
        let points =
            places.map(|at| point(share(at % per_arch, per_arch), 1.0, (at / per_arch) as f64 * (width + gap)));
        return Ok(Shape::new(points.collect(), Anchor::Ends(arches as f64 * (width + gap) - gap)));
    }
    let (nodes, count) = (product([per_arch])?, layers.len());
    let shrink = (1.0 - model.number("Hollow").unwrap_or(70.0) / 100.0) / (count.max(2) - 1) as f64;
    let (outwards, zigzags) = (!model.starts_at_bottom(), model.is_on("ZigZag"));
    let points = (0..count).flat_map(|step| {
        let (layer, forwards) = (directed(step, count, outwards), left != (zigzags && step % 2 == 1));
        let (size, length) = (1.0 - shrink * (count - 1 - layer) as f64, layers[layer]);
        (0..length).map(move |node| point(share(directed(node, length, forwards), length), size, 0.0))
    });
    let mut points: Vec<_> = points.take(nodes).collect();
    let has_strays = points.len() < nodes;
    points.resize(nodes, points.last().copied().unwrap_or_default());
    Ok(Shape { points, anchor: Anchor::Ends(width), has_strays })
}

pub fn canes(model: &Model) -> Result<Shape, ImportError> {
    const GAP: f64 = 2.0;
    let [canes, per_cane, lights] = model.counts([1; 3])?;
    let (nodes, lights) = (product([canes, per_cane])?, lights.max(1) as f64);
    let (all, upright) = (per_cane as f64 * lights, (per_cane * 2 / 3) as f64 * lights);
    let (width, height) = (all / 3.0, model.number("Height").unwrap_or(1.0));
    let (stretch, skew) =
        (model.number("CandyCaneHeight").unwrap_or(1.0), model.number("CandyCaneSkew").or(model.number("Angle")));
    let [sticks, reversed, alternates] =
        ["CandyCaneSticks", "CandyCaneReverse", "AlternateNodes"].map(|name| model.is_on(name));
    let (stem, way) = if sticks {
        (0.5, 0.0)
    } else if reversed {
        (1.0, -1.0)
    } else {
        (0.0, 1.0)
    };
    let left = model.starts_left();
    let point = |node: usize| {
        let (cane, step) = (directed(node / per_cane, canes, left), node % per_cane);
        let light = middle(if alternates { alternate(step, per_cane) } else { step }, lights);
        let (foot, radius) = (cane as f64 * (width + GAP) + stem * width, width / 2.0 * height);
        let (sin, cos) = (PI * (light - upright + 1.0) / (all - upright)).sin_cos();
        let [x, y] = match sticks || light < upright {
            true => [foot, light * height],
            false => [foot + way * radius * (1.0 - cos), (upright - 1.0) * height + radius * sin],
        };
        skewed([x, y * stretch], foot, skew.unwrap_or(0.0))
    };
    Ok(Shape::new((0..nodes).map(point).collect(), Anchor::Ends(canes as f64 * (width + GAP) - GAP)))
}

pub fn icicles(model: &Model) -> Result<Shape, ImportError> {
    let [strings, per_string, _] = model.counts([1; 3])?;
    let pattern = if model.has("DropPattern") { model.numbers("DropPattern") } else { vec![3.0, 4.0, 5.0, 4.0] };
    // Each drop, with its column in the pattern. A drop of 0 is a column with no nodes.
    let drops: Vec<_> =
        pattern.iter().map(|nodes| nodes.min(1e6) as usize).enumerate().filter(|(_, nodes)| *nodes > 0).collect();
    if drops.is_empty() {
        return refuse("its drop pattern has no drops");
    }
    let alternates = model.is_on("AlternateNodes");
    let string = (0_u32..).flat_map(|repeat| {
        let start = f64::from(repeat) * pattern.len() as f64;
        drops.iter().flat_map(move |&(column, nodes)| {
            (0..nodes)
                .map(move |node| [start + column as f64, if alternates { alternate(node, nodes) } else { node } as f64])
        })
    });
    let nodes = product([strings, per_string])?;
    let string: Vec<_> = string.take(per_string.min(nodes)).collect();
    let columns = string.last().map_or(1.0, |[column, _]| column + 1.0);
    let (width, left) = (strings as f64 * columns - 1.0, model.starts_left());
    // A negative height is what makes them hang.
    let (height, shear) = (model.number("Height").unwrap_or(-0.5), model.number("Shear").unwrap_or(0.0));
    let point = |node: usize| {
        let [column, row] = string[node % per_string];
        let x = (node / per_string) as f64 * columns + column;
        [
            if width == 0.0 {
                0.5
            } else if left {
                x
            } else {
                width - x
            } + shear * row * height,
            row * height,
            0.0,
        ]
    };
    Ok(Shape::new((0..nodes).map(point).collect(), Anchor::Ends(width.max(1.0))))
}
