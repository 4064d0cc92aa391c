//! Maps that give a grid of cells, each with the number of the LED in it: WLED's and xLights'.

use xmlparser::{Token, Tokenizer};

use super::{ImportError, Map, excerpt, refuse};

/// WLED lists the cells row by row. Each holds an LED's number from 0, or -1 for none. With no width it is one row.
pub fn ledmap(cells: &[f64], width: Option<usize>, height: Option<usize>) -> Result<Map, ImportError> {
    let (width, height) = (width.filter(|width| *width > 0), height.filter(|height| *height > 0));
    if let Some((width, height)) = width.zip(height).filter(|(w, h)| w.saturating_mul(*h) < cells.len()) {
        return refuse(format_args!("\"map\" has {} cells, more than its {width} × {height} grid", cells.len()));
    }
    let width = width.or(height.map(|height| cells.len().div_ceil(height))).unwrap_or(cells.len()).max(1);
    let places = cells.iter().enumerate().filter(|(_, led)| **led != -1.0).map(|(cell, &led)| match led {
        0.0.. if led.fract() == 0.0 => Ok((led as usize, [(cell % width) as f32, (cell / width) as f32, 0.0])),
        _ => refuse(format_args!("entry {} of \"map\" is {led}; it must be an LED's number, or -1 for none", cell + 1)),
    });
    Map::numbered(places, false)
}

/// An xLights custom model, whose nodes are numbered from 1. Of several in one file, the first is read.
pub fn xmodel(text: &str) -> Result<Map, ImportError> {
    let (mut grid, mut list) = (None, None);
    // The text is already decoded, so what its declaration says no longer matters.
    let text = text.trim_start();
    let start = if text.starts_with("<?xml") { text.find("?>").map_or(0, |end| end + 2) } else { 0 };
    for token in Tokenizer::from_fragment(text, start..text.len()) {
        match token.or_else(|error| refuse(format_args!("the XML is broken: {error}")))? {
            Token::Attribute { local, value, .. } if !value.trim().is_empty() => {
                match local.to_ascii_lowercase().as_str() {
                    "custommodel" => grid = Some(value.as_str()),
                    "custommodelcompressed" => list = Some(value.as_str()),
                    _ => {}
                }
            }
            Token::ElementEnd { .. } if grid.or(list).is_some() => break,
            _ => {}
        }
    }
    let mut map = match (list, grid) {
        (Some(list), _) => Map::numbered(list.split(';').filter(|entry| !entry.trim().is_empty()).map(listed), false),
        (None, Some(grid)) => Map::numbered(cells(grid), false),
        (None, None) => refuse("this is no custom model; in xLights, choose \"Export as Custom xLights Model\""),
    }?;
    map.solid = crate::has_depth(&map.points);
    Ok(map)
}

type Place = Result<(usize, [f32; 3]), ImportError>;

/// `node,row,column`, and in 3D `,layer`.
fn listed(entry: &str) -> Place {
    let numbers: Option<Vec<u32>> = entry.split(',').take(5).map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[node @ 1..=u32::MAX, row, column, ref layer @ ..]) if layer.len() < 2 => {
            Ok((node as usize - 1, [column, row, layer.first().copied().unwrap_or(0)].map(|value| value as f32)))
        }
        _ => refuse(format_args!("{} in CustomModelCompressed is not node,row,column", excerpt(entry))),
    }
}

/// Layers are parted by `|`, rows by `;` and cells by `,`.
fn cells(grid: &str) -> impl Iterator<Item = Place> {
    let rows = grid
        .split('|')
        .enumerate()
        .flat_map(|(z, layer)| layer.split(';').enumerate().map(move |(y, row)| (y, z, row)));
    let cells = rows.flat_map(|(y, z, row)| row.split(',').enumerate().map(move |(x, cell)| ([x, y, z], cell.trim())));
    cells.filter(|(_, cell)| !matches!(*cell, "" | "0")).map(|([x, y, z], cell)| match cell.parse::<usize>() {
        Ok(node @ 1..) => Ok((node - 1, [x, y, z].map(|value| value as f32))),
        _ => refuse(format_args!(
            "row {}, column {} of CustomModel is {}, not a node's number",
            y + 1,
            x + 1,
            excerpt(cell)
        )),
    })
}
