//! Models of strands side by side: the matrix, the tree and the sphere that are bent from one, and the cube.

use std::f64::consts::TAU;

use super::{Anchor, Model, Shape, alternate, directed};
use crate::import::ImportError;
use crate::import::layout::xlights::model::product;

/// Each node's column and row from the bottom left, and how many there are of both.
struct Cells {
    nodes: Vec<[f64; 2]>,
    width: usize,
    height: usize,
}

fn cells(model: &Model, vertical: bool) -> Result<Cells, ImportError> {
    let [strings, per_string, folds] = model.counts([1; 3])?;
    let folds = folds.clamp(1, per_string.max(1));
    let run = per_string / folds;
    let (count, strands) = (product([strings, folds, run])?, strings.saturating_mul(folds));
    let (left, bottom) = (model.starts_left(), model.starts_at_bottom());
    let (along_forwards, across_forwards) = if vertical { (bottom, left) } else { (left, bottom) };
    let (alternates, zigzags) = (model.is_on("AlternateNodes"), !model.is_on("NoZig"));
    let node = |node: usize| {
        let (strand, step) = (node / run, node % run);
        // Every string starts on the same side, so the zigzag is only within one.
        let turns_back = zigzags && !alternates && strand % folds % 2 == 1;
        let along = directed(if alternates { alternate(step, run) } else { step }, run, along_forwards != turns_back);
        let across = directed(strand, strands, across_forwards);
        if vertical { [across, along] } else { [along, across] }.map(|place| place as f64)
    };
    let (width, height) = if vertical { (strands, run) } else { (run, strands) };
    Ok(Cells { nodes: (0..count).map(node).collect(), width, height })
}

pub fn matrix(model: &Model) -> Result<Shape, ImportError> {
    let Cells { nodes, width, height } = cells(model, model.is("DisplayAs", "Vert Matrix") || model.is_on("Vertical"))?;
    let points = nodes.into_iter().map(|[x, y]| [x - (width / 2) as f64, y - (height / 2) as f64, 0.0]);
    Ok(Shape::new(points.collect(), Anchor::Centre))
}

enum Spread {
    Degrees(f64),
    Flat,
    Ribbon,
}

/// Older files have it in the type's name, as in "Tree 180".
fn spread(model: &Model) -> Spread {
    let called = model.text("DisplayAs").to_ascii_lowercase();
    let degrees = |degrees: f64| if degrees > 0.0 { Spread::Degrees(degrees) } else { Spread::Flat };
    match (called.split_once(' ').map(|(_, word)| word), model.number("TreeType")) {
        (Some("flat"), _) | (None, Some(1.0)) => Spread::Flat,
        (Some("ribbon"), _) | (None, Some(2.0)) => Spread::Ribbon,
        (Some(word), _) => degrees(word.parse().unwrap_or(360.0)),
        (None, _) => degrees(model.number("TreeDegrees").unwrap_or(360.0)),
    }
}

/// How far up a spiral a node is. The wide turns at the bottom take more of the string, in ten steps.
fn climb(share: f64, radii: [f64; 2], turns: f64, rows: f64) -> f64 {
    let band = |band: u8| (TAU * (radii[0] + (radii[1] - radii[0]) * f64::from(band) / 10.0) * turns).hypot(rows);
    let mut left = share * (0..10).map(band).sum::<f64>();
    let climbed = |length: f64| {
        let part = (left / length).clamp(0.0, 1.0);
        left -= length;
        part / 10.0
    };
    (0..10).map(band).map(climbed).sum()
}

pub fn tree(model: &Model) -> Result<Shape, ImportError> {
    let vertical = !model.is("StrandDir", "Horizontal");
    let Cells { mut nodes, width, height } = cells(model, vertical)?;
    let first_strand = (model.number("exportFirstStrand").unwrap_or(0.0) as usize).saturating_sub(1);
    if vertical && first_strand < width {
        nodes.rotate_left(first_strand * height);
    }
    let (spread, columns, rows) = (spread(model), width as f64, height as f64);
    let ratio = model.number("TreeBottomTopRatio").unwrap_or(6.0);
    let (turns, rotation) =
        (model.number("TreeSpiralRotations").unwrap_or(0.0), model.number("TreeRotation").unwrap_or(3.0));
    let (wide, narrow) = (rows / 1.2, rows / 1.2 / if ratio == 0.0 { 1.0 } else { ratio.abs() });
    let radii = if ratio < 0.0 { [narrow, wide] } else { [wide, narrow] };
    let point = |[column, row]: [f64; 2]| {
        let share = if height > 1 { row / (rows - 1.0) } else { 0.5 };
        let from_middle = column + 0.5 - columns / 2.0;
        match spread {
            Spread::Degrees(degrees) => {
                let share = if turns == 0.0 { share } else { climb(share, radii, turns, rows) };
                let gaps = if degrees < 350.0 && width > 1 { columns - 1.0 } else { columns };
                let (sin, cos) =
                    (degrees * (column / gaps - 0.5) + rotation + 360.0 * turns * share).to_radians().sin_cos();
                let radius = radii[0] + (radii[1] - radii[0]) * share;
                [radius * sin, 3.0 * rows * (share - 0.5), radius * cos]
            }
            Spread::Flat => [from_middle * (4.0 - 3.1 * share), 2.0 * rows * (share - 0.5), 0.0],
            Spread::Ribbon => {
                // Its strands are equally long, so the slanting ones end lower.
                let upright = 2.0 * rows / (2.0 * rows).hypot(4.1 * from_middle);
                [from_middle * (5.0 - 4.1 * share), 2.0 * rows * (share * upright - 0.5), 0.0]
            }
        }
    };
    Ok(Shape::new(nodes.into_iter().map(point).collect(), Anchor::Centre))
}

pub fn sphere(model: &Model) -> Result<Shape, ImportError> {
    let Cells { nodes, width, height } = cells(model, true)?;
    let (columns, rows) = (width as f64, height as f64);
    let [south, north] =
        [("StartLatitude", -86.0), ("EndLatitude", 86.0)].map(|(name, or)| model.number(name).unwrap_or(or));
    let open = 360.0 - model.number("Degrees").unwrap_or(360.0);
    // Before version 8 of the placement, a sphere's scale was for another size.
    let is_older = model.has("ScaleX") && model.number("versionNumber").is_none_or(|version| version < 8.0);
    let [girth, tall] = if is_older { [rows / 1.8, rows] } else { [rows.max(columns); 2] }.map(|size| size / 3.6);
    let point = |[column, row]: [f64; 2]| {
        let round = 90.0 - open / 2.0 + column * (open - 360.0 - open / columns) / columns;
        let (sin, cos) = round.to_radians().sin_cos();
        let (up, out) = (south + (north - south) * row / (rows - 1.0).max(1.0)).to_radians().sin_cos();
        [-girth * cos * out, tall * up, -girth * sin * out]
    };
    Ok(Shape::new(nodes.into_iter().map(point).collect(), Anchor::Centre))
}

pub fn cube(model: &Model) -> Result<Shape, ImportError> {
    let size = model.counts([1; 3])?;
    let [style, start, strands] = ["Style", "Start", "StrandPerLine"].map(|name| model.text(name).to_ascii_lowercase());
    // The axes along a strand, from strand to strand, and from layer to layer. Here z counts from the front.
    let axes = match (style.split(' ').next(), style.contains("left")) {
        (Some("horizontal"), true) => [0, 1, 2],
        (Some("horizontal"), false) => [2, 1, 0],
        (Some("stacked"), true) => [2, 0, 1],
        (Some("stacked"), false) => [0, 2, 1],
        (_, true) => [1, 0, 2],
        (_, false) => [1, 2, 0],
    };
    let ([run, rows, _], forwards) =
        (axes.map(|axis| size[axis]), ["right", "top", "back"].map(|far| !start.contains(far)));
    let (alternates, layers_restart) = (strands.ends_with("pixel"), model.is_on("StrandPerLayer"));
    let zigzags = !alternates && !strands.starts_with("no");
    let (is_cylinder, hollow) = (model.is("CubeShape", "1"), model.number("CubeHollow").unwrap_or(0.0) / 100.0);
    let stagger =
        [("1", 0.5), ("2", -0.5)].into_iter().find(|(way, _)| model.is("CubeRowOffset", way)).map_or(0.0, |(_, by)| by);
    let point = |node: usize| {
        let (step, row, layer) = (node % run, node / run % rows, node / run / rows);
        let returns = !layers_restart && layer % 2 == 1;
        let turns_back = zigzags && (row % 2 == 1) != (returns && rows % 2 == 1);
        let along = if alternates { alternate(step, run) } else { directed(step, run, !turns_back) };
        let mut cell = [0; 3];
        for (axis, place) in axes.into_iter().zip([along, directed(row, rows, !returns), layer]) {
            cell[axis] = directed(place, size[axis], forwards[axis]);
        }
        let ([x, y, z], [width, _, depth]) = (cell.map(|place| place as f64), size.map(|cells| cells as f64));
        let [middle_x, middle_y, middle_z] = size.map(|cells| (cells / 2) as f64);
        if is_cylinder {
            let radius = width / TAU * (1.0 - z / (depth - 1.0).max(1.0) * (1.0 - hollow));
            return [radius * (TAU * x / width).cos(), y - middle_y, radius * (TAU * x / width).sin()];
        }
        [x - middle_x + stagger * (z % 2.0), y - middle_y, depth - 1.0 - z - middle_z]
    };
    Ok(Shape::new((0..product(size)?).map(point).collect(), Anchor::Centre))
}
