//! The rig as a layout for another program.

use glowbench_project::examples::EXAMPLES;
use glowbench_project::export::{self, LayoutFormat};
use glowbench_project::{Bounds, Design, Layout, Strip};
use glowbench_protocol::parts::WS2812B;

use super::*;

const FORMATS: [LayoutFormat; 4] =
    [LayoutFormat::Ledmap, LayoutFormat::Pixelblaze, LayoutFormat::Xmodel, LayoutFormat::Csv];

fn rig(layout: Layout, leds: u32) -> Design {
    let mut design = Design::default();
    design.add_strip(None, Strip { layout, ..Strip::new("Strip", &WS2812B, leds) });
    design
}

/// About their centre, with their longest side as 1.
fn shape(points: &[Point]) -> Vec<Point> {
    let bounds = Bounds::of(points).unwrap();
    let (centre, side) = (bounds.centre(), bounds.size().into_iter().fold(0.0, f32::max));
    points.iter().map(|point| [0, 1, 2].map(|axis| (point[axis] - centre[axis]) / side)).collect()
}

#[test]
fn every_rig_opens_again_in_the_same_order_and_shape() {
    let shapes = [(Layout::Ring, 24), (Layout::matrix(8), 64), (Layout::Line, 300), (Layout::Cone { turns: 6.0 }, 200)];
    for design in
        shapes.into_iter().map(|(layout, leds)| rig(layout, leds)).chain(EXAMPLES.iter().map(|it| it.design()))
    {
        for format in FORMATS {
            let (file, mut before) = (export::layout(&design, format).unwrap(), design.positions());
            if format == LayoutFormat::Ledmap {
                before.iter_mut().for_each(|point| point[2] = 0.0);
            }
            let after = read(&file.text).points();
            let apart =
                shape(&before).into_iter().zip(shape(&after)).map(|(a, b)| Layout::length(&[a, b])).fold(0.0, f32::max);
            let allowed = if matches!(format, LayoutFormat::Ledmap | LayoutFormat::Xmodel) { 0.05 } else { 1e-4 };
            assert!(after.len() == before.len() && apart < allowed, "{}, {format:?}: {apart}", design.name);
        }
    }
}

#[test]
fn a_matrix_takes_one_cell_for_each_led() {
    let text = |format| export::layout(&rig(Layout::matrix(3), 5), format).unwrap().text;
    assert_eq!(
        text(LayoutFormat::Ledmap),
        "{\"n\":\"Untitled\",\"width\":3,\"height\":2,\"map\":[\n0,1,2,\n-1,4,3]}\n"
    );
    assert!(
        text(LayoutFormat::Xmodel)
            .contains(r#"CustomModel="1,2,3;,5,4" CustomModelCompressed="1,0,0;2,0,1;3,0,2;4,1,2;5,1,1""#)
    );
}

#[test]
fn both_grids_of_a_solid_model_agree_and_keep_its_size() {
    let text = export::layout(&rig(Layout::Cube, 27), LayoutFormat::Xmodel).unwrap().text;
    assert_eq!(read(&text), read(&text.replace("CustomModelCompressed", "Unread")));
    assert!((read(&text).mm_per_unit - 16.7).abs() < 0.01);
}

#[test]
fn a_table_keeps_strips_groups_and_outputs() {
    let mut design = rig(Layout::Line, 2);
    design.add_strip_below(None, Strip { group: "Total".into(), ..Strip::new("=\"Bar\"; 1, 2", &WS2812B, 3) });
    let text = export::layout(&design, LayoutFormat::Csv).unwrap().text;
    assert!(text.contains("\"'="), "a spreadsheet must not run a name");
    let reading = read(&text);
    assert_eq!((names(&reading), reading.runs[1].group.as_str()), (vec!["Strip", "=\"Bar\"; 1, 2"], "Total"));
    assert_eq!((reading.outputs(&WS2812B, 1.0).len(), reading.mm_per_unit, reading.notes.len()), (2, 1.0, 0));
}

#[test]
fn what_a_grid_cannot_hold_is_said() {
    let notes = |design: &Design| export::layout(design, LayoutFormat::Ledmap).map(|file| file.notes.concat());
    let cube = notes(&rig(Layout::Cube, 27)).unwrap();
    assert!(cube.contains("seen from the front") && cube.contains("nearest free one: 18"), "{cube}");
    assert!(notes(&rig(Layout::matrix(300), 600)).unwrap().contains("300 × 2, and WLED takes at most 255"));
    assert!(notes(&rig(Layout::Points { points: vec![[0.0; 3]; 500].into() }, 500)).unwrap_err().contains("one spot"));
    assert!(notes(&Design::default()).unwrap_err().contains("no LEDs"));
}
