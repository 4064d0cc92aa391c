//! Whatever a file holds, it is refused or becomes a valid rig, and how it was saved makes no difference.

use glowbench_project::Design;
use glowbench_project::export::{self, LayoutFormat};
use glowbench_protocol::parts::WS2812B;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

const FILES: &[&str] = &[
    "[-1, 1, 1,\n 1, 0, 1]",
    "{\"width\": 2, \"height\": 2,\n\"map\": [0, -1, 2, 1]}",
    "[[0, 0, 1],\n[1, 0.5, 2]]",
    "[{\"point\": [0, 0, 1]},\n{\"index\": 2, \"line\": [[1, 0, 0], [2, 0, 0]]}]",
    "{\"map\": {\"a\": {\"x\": [0, 1],\n\"y\": [2, 3]}}}",
    "{\"segments\": [{\"id\": \"a\", \"pin\": 1,\n\"x\": [0, 1], \"y\": [2, 3], \"z\": [4, 5]}]}",
    "{parameters: {n: {type: int, default: 3, max: 9}},\ncomponents: [{type: arc, numPoints: '$n * 2', radius: 2, degrees: 90, \
     instances: 2, normal: {z: 1}, transforms: [{scale: 2}]}, {type: strip, numPoints: 2, end: {x: 'max(1, 2)'}}]}",
    "id,x,y,z,strip\n1,0.5,2,3,a\n2,4,5,6,b",
    "[1, 2, 3]\n[4, 5, 6]",
    "\t0\t1\n4\t3\t2",
    "index,u,v\n1,0.5,0.25\n3,0.5,0.75",
    "<custommodel name='é' CustomModel='1,,2;,3,|4'\nwidthmm='30' heightmm='20'/>",
    "<xrgb><models><model name='a' DisplayAs='Custom' CustomModelCompressed='1,0,0;2,1,1,1' StartChannel='#1:4'/>\n\
     <model name='b' DisplayAs='Poly Line' parm2='3' PointData='0,0,0,1,1,1' StartChannel='>a:1'/></models>\
     <modelGroup name='g' models='a,b'/></xrgb>",
];
const PATCHES: &[&str] = &[
    "",
    "0",
    "-1",
    "7",
    "1e30",
    "1e-40",
    "99999",
    "18446744073709551615",
    ",",
    ";",
    "\n",
    "\"",
    "'",
    "[",
    "}",
    "é",
    "$",
    "&",
    "(",
    "/*",
    ":",
];
const TYPES: &[&str] = &[
    "Arches",
    "Candy Canes",
    "Circle",
    "Cube",
    "Icicles",
    "Single Line",
    "Vert Matrix",
    "Matrix",
    "MultiPoint",
    "Poly Line",
    "Sphere",
    "Spinner",
    "Star",
    "Tree 360",
    "Tree Ribbon",
    "Tree",
    "Window Frame",
    "Wreath",
];
const ATTRIBUTES: &[&str] = &[
    "LayerSizes",
    "DropPattern",
    "PointData",
    "cPointData",
    "NumPoints",
    "Seg1",
    "Seg2",
    "Arc",
    "Gap",
    "Hollow",
    "Height",
    "X2",
    "Y2",
    "X1",
    "offsetXpct",
    "ScaleX",
    "ScaleY",
    "RotateX",
    "WorldPosX",
    "TreeSpiralRotations",
    "TreeBottomTopRatio",
    "exportFirstStrand",
    "starRatio",
    "Dir",
    "StartSide",
    "AlternateNodes",
    "ZigZag",
    "CubeShape",
    "StartChannel",
];
const VALUES: &[&str] =
    &["0", "1", "2", "-3", "1e300", "nan", "R", "T", "2,0,3", "0,0", "0,1,2,3,4,5,6", "-2,1,5,1,1,0,9,9,9"];

fn check(text: &str) -> Result<(), TestCaseError> {
    let Ok(reading) = attempt("file", text, &[]) else { return Ok(()) };
    for mm_per_unit in [reading.mm_per_unit, 1e-6, 1e9] {
        let mut design = Design::default();
        design.add_outputs_below(reading.outputs(&WS2812B, mm_per_unit));
        prop_assert_eq!((design.check(), design.leds()), (Ok(()), reading.points().len()), "{}", text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_makes_a_valid_rig(
        file in select(FILES),
        damage in prop::collection::vec((any::<Index>(), 0..3_usize, select(PATCHES)), 1..4),
    ) {
        let mut text: Vec<_> = file.chars().collect();
        for (at, length, patch) in damage {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + length), patch.chars());
        }
        check(&String::from_iter(text))?;
    }

    #[test]
    fn any_model_is_refused_or_makes_a_valid_rig(
        kind in select(TYPES),
        [a, b, c] in [0..5_u8, 0..9_u8, 0..5_u8],
        attributes in prop::collection::btree_map(select(ATTRIBUTES), select(VALUES), 0..10),
    ) {
        let attributes: String = attributes.iter().map(|(name, value)| format!("{name}='{value}' ")).collect();
        check(&format!("<xrgb><models><model DisplayAs='{kind}' parm1='{a}' parm2='{b}' parm3='{c}' {attributes}/></models></xrgb>"))?;
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn line_ends_and_encodings_make_no_difference(file in select(FILES), end in select(&["\n", "\r\n", "\r", "\n\n"][..]), wide: bool) {
        let text = format!("\u{feff}{}{end}", file.replace('\n', end));
        let bytes = if wide { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into_bytes() };
        prop_assert_eq!(layout::read("file", &bytes, &Choices::default(), &mut Beside(&[])), Ok(read(file)));
    }

    #[test]
    fn every_export_keeps_every_led(points in prop::collection::vec([0..9_u8, 0..9_u8, 0..2_u8], 1..30)) {
        let mut design = Design::default();
        design.add_outputs_below(read(&format!("{points:?}")).outputs(&WS2812B, 10.0));
        for format in [LayoutFormat::Ledmap, LayoutFormat::Pixelblaze, LayoutFormat::Xmodel, LayoutFormat::Csv] {
            let reading = read(&export::layout(&design, format).unwrap().text);
            prop_assert_eq!(reading.points().len(), points.len());
            prop_assert!(!reading.notes.concat().contains("no place"));
        }
    }
}
