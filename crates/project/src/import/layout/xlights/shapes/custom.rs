//! A custom model: a grid whose cells hold the numbers of nodes, from 1.

use super::{Anchor, Model, Shape};
use crate::import::layout::draft::Numbered;
use crate::import::{ImportError, excerpt, refuse};

/// A node, from 0, with its column, row and layer.
type Cell = Result<(usize, [usize; 3]), ImportError>;

/// `node,row,column`, and in 3D `,layer`.
fn listed(entry: &str) -> Cell {
    let numbers: Option<Vec<usize>> = entry.split(',').take(5).map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[node @ 1..=usize::MAX, row, column, ref layer @ ..]) if layer.len() < 2 => {
            Ok((node - 1, [column, row, layer.first().copied().unwrap_or(0)]))
        }
        _ => refuse(format_args!("{} in CustomModelCompressed is not node,row,column", excerpt(entry))),
    }
}

/// Layers are parted by `|`, rows by `;` and cells by `,`.
fn gridded(grid: &str) -> impl Iterator<Item = Cell> {
    let layers = grid.split('|').enumerate();
    let rows = layers.flat_map(|(z, layer)| layer.split(';').enumerate().map(move |(y, row)| (y, z, row)));
    let cells = rows.flat_map(|(y, z, row)| row.split(',').enumerate().map(move |(x, cell)| ([x, y, z], cell.trim())));
    cells.filter(|(_, cell)| !matches!(*cell, "" | "0" | "-1")).map(|([x, y, z], cell)| match cell.parse::<usize>() {
        Ok(node @ 1..) => Ok((node - 1, [x, y, z])),
        _ => refuse(format_args!(
            "row {}, column {} of CustomModel is {}, not a node's number",
            y + 1,
            x + 1,
            excerpt(cell)
        )),
    })
}

fn each_cell(
    model: &Model,
    mut visit: impl FnMut(usize, [usize; 3]) -> Result<(), ImportError>,
) -> Result<(), ImportError> {
    let visit = |cell: Cell| cell.and_then(|(node, place)| visit(node, place));
    match model.text("CustomModelCompressed") {
        list if list.is_empty() => gridded(&model.text("CustomModel")).try_for_each(visit),
        list => list.split(';').filter(|entry| !entry.trim().is_empty()).map(listed).try_for_each(visit),
    }
}

/// The highest node's number, as far as the grid can be read.
pub fn last_custom_node(model: &Model) -> usize {
    let mut last = 0;
    let _ = each_cell(model, |node, _| {
        last = last.max(node + 1);
        Ok(())
    });
    last
}

/// Alone it keeps the grid's own columns and rows. In a show it is placed by the middle of its filled cells.
pub fn custom(model: &Model, is_alone: bool) -> Result<Shape, ImportError> {
    let (mut nodes, mut least, mut most) = (Numbered::default(), [f64::MAX; 3], [f64::MIN; 3]);
    each_cell(model, |node, [column, row, layer]| {
        let point = [column as f64, -(row as f64), -(layer as f64)];
        (least, most) = ([0, 1, 2].map(|at| least[at].min(point[at])), [0, 1, 2].map(|at| most[at].max(point[at])));
        nodes.put(node, point)
    })?;
    let centre = [0, 1, 2].map(|axis| if is_alone { 0.0 } else { least[axis].midpoint(most[axis]) });
    let points = nodes.points().into_iter().map(|point| [0, 1, 2].map(|axis| point[axis] - centre[axis])).collect();
    Ok(Shape { points, anchor: Anchor::Centre, has_strays: !nodes.with_places(|places| places == 0).is_empty() })
}
