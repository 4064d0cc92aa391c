//! The rig as a layout for another program. Each format opens again with the same order and shape.

use super::grid::{self, Grid};
use crate::import::layout::OWN_HEADER;
use crate::limits::Refusal;
use crate::{Bounds, Design, Point, has_depth};

/// The most columns or rows that WLED takes.
const WLED_SIDE: u32 = 255;
/// Cells in a grid that is written out in full.
const MAX_CELLS: f32 = 1e6;
/// Cells in a solid xLights model, of which only the filled ones are written. xLights holds them all.
const MAX_SOLID_CELLS: f32 = 2e7;

/// A layout format of another program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LayoutFormat {
    /// WLED's `ledmap.json`: a flat grid.
    Ledmap,
    /// A Pixelblaze map, in millimetres.
    Pixelblaze,
    /// An xLights custom model: a grid, flat or solid.
    Xmodel,
    /// A table in millimetres, with each LED's strip, group and output.
    Csv,
}

/// An exported layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayoutFile {
    /// Its content.
    pub text: String,
    /// What the format could not hold, each as a sentence.
    pub notes: Vec<String>,
}

/// Every LED of the rig, in the rig's order.
pub fn layout(design: &Design, format: LayoutFormat) -> Result<LayoutFile, Refusal> {
    let (points, mut notes) = (design.positions(), Vec::new());
    if points.is_empty() {
        return Err("the rig has no LEDs".into());
    }
    let text = match format {
        LayoutFormat::Ledmap => ledmap(&design.name, &points, &mut notes)?,
        LayoutFormat::Pixelblaze => pixelblaze(&points),
        LayoutFormat::Xmodel => xmodel(&design.name, &points, &mut notes)?,
        LayoutFormat::Csv => table(design),
    };
    Ok(LayoutFile { text, notes })
}

/// To a thousandth of a millimetre.
fn mm(value: f32) -> String {
    (((f64::from(value) * 1e3).round() / 1e3) as f32 + 0.0).to_string()
}

fn fit(points: &[Point], most: f32, notes: &mut Vec<String>) -> Result<Grid, Refusal> {
    let grid = grid::fit(points, most);
    let grid =
        grid.ok_or("too many LEDs lie on one spot for a grid; move them apart, or export a Pixelblaze map or CSV")?;
    if grid.moved > 0 {
        notes.push(format!("LEDs that shared a cell of the grid, each moved to the nearest free one: {}.", grid.moved));
    }
    Ok(grid)
}

fn ledmap(name: &str, points: &[Point], notes: &mut Vec<String>) -> Result<String, Refusal> {
    if has_depth(points) {
        notes.push("A ledmap is flat, so it has the rig as seen from the front.".into());
    }
    let grid = fit(&points.iter().map(|&[x, y, _]| [x, y, 0.0]).collect::<Vec<_>>(), MAX_CELLS, notes)?;
    let [width, height, _] = grid.size;
    if width.max(height) > WLED_SIDE && height > 1 {
        notes.push(format!(
            "The shape needs a grid of {width} × {height}, and WLED takes at most {WLED_SIDE} each way, so it cannot use this map."
        ));
    }
    // With no size, WLED takes the map for one strip, of any length.
    let size = if width > WLED_SIDE && height == 1 {
        String::new()
    } else {
        format!("\"width\":{width},\"height\":{height},")
    };
    let cell = |led: &Option<usize>| led.map_or("-1".into(), |led| led.to_string());
    let row = |row: &[Option<usize>]| row.iter().map(cell).collect::<Vec<_>>().join(",");
    let rows: Vec<_> = grid.contents().chunks(width as usize).map(row).collect();
    // WLED looks for `"map":[` to the letter, and shows 32 characters of the name.
    let name = serde_json::Value::from(name.chars().take(32).collect::<String>());
    Ok(format!("{{\"n\":{name},{size}\"map\":[\n{}]}}\n", rows.join(",\n")))
}

fn pixelblaze(points: &[Point]) -> String {
    let axes = if has_depth(points) { 3 } else { 2 };
    let rows: Vec<_> = points.iter().map(|point| format!("  [{}]", point.map(mm)[..axes].join(", "))).collect();
    format!("[\n{}\n]\n", rows.join(",\n"))
}

fn xmodel(name: &str, points: &[Point], notes: &mut Vec<String>) -> Result<String, Refusal> {
    let grid = fit(points, if has_depth(points) { MAX_SOLID_CELLS } else { MAX_CELLS }, notes)?;
    let [width, height, depth] = grid.size;
    let node = |([x, y, z], node): (&[u32; 3], u32)| {
        if depth > 1 { format!("{node},{y},{x},{z}") } else { format!("{node},{y},{x}") }
    };
    let list = grid.cells.iter().zip(1..).map(node).collect::<Vec<_>>().join(";");
    // Older releases of xLights read only the full grid.
    let mut full = String::new();
    if grid.size.iter().map(|cells| *cells as f32).product::<f32>() <= 2.0 * MAX_CELLS {
        for (led, at) in grid.contents().into_iter().zip(0..) {
            full.extend((at > 0).then_some(if at % (width * height) == 0 {
                '|'
            } else if at % width == 0 {
                ';'
            } else {
                ','
            }));
            full.extend(led.map(|led| (led + 1).to_string()));
        }
    }
    let name = name.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    let real = Bounds::of(points).map_or([0.0; 3], Bounds::size);
    let [wide, high, deep] = real.map(|size| mm(size.max(grid.cell_mm)));
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <custommodel name=\"{name}\" parm1=\"{width}\" parm2=\"{height}\" Depth=\"{depth}\" StringType=\"RGB Nodes\" \
         Transparency=\"0\" PixelSize=\"2\" Antialias=\"1\" CustomModel=\"{full}\" CustomModelCompressed=\"{list}\">\n\
         <dimensions units=\"mm\" width=\"{wide}\" height=\"{high}\" depth=\"{deep}\"/>\n\
         </custommodel>\n"
    ))
}

/// A name as a cell. An apostrophe keeps a spreadsheet from taking it for a formula.
fn cell(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@', '\'']) { "'" } else { "" };
    format!("\"{guard}{}\"", name.trim().replace('"', "\"\""))
}

fn table(design: &Design) -> String {
    let (mut text, mut index) = (OWN_HEADER.join(",") + "\n", 0..);
    for (output, number) in design.outputs.iter().zip(1..) {
        for strip in &output.strips {
            let (name, group) = (cell(&strip.name), cell(&strip.group));
            for (point, index) in design.positions_of(strip).into_iter().zip(&mut index) {
                text += &format!("{index},{},{name},{group},{number}\n", point.map(mm).join(","));
            }
        }
    }
    text
}
