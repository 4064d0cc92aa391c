//! Shows and models of xLights. It has y up and z towards the viewer, so both change sign on the stage.

use glowbench_protocol::parts::WS2812B;

use super::*;

fn show(models: &str, rest: &str) -> String {
    format!("<?xml version=\"1.0\"?><xrgb><models>{models}</models>{rest}</xrgb>")
}

#[track_caller]
fn model(kind: &str, attributes: &str) -> Vec<Point> {
    read(&show(&format!("<model name='m' DisplayAs='{kind}' WorldPosX='0' {attributes}/>"), "")).points()
}

/// A line of two pixels.
fn line(name: &str, start: &str, rest: &str) -> String {
    format!("<model name='{name}' DisplayAs='Single Line' parm1='1' parm2='2' StartChannel='{start}' X2='1' {rest}/>")
}

#[test]
fn a_line_runs_between_its_ends_and_each_string_is_reversed_where_it_lies() {
    assert_at(&model("Single Line", "parm1='1' parm2='3' WorldPosY='1' X2='4' Y2='2'"), &[[0, -1], [2, -2], [4, -3]]);
    assert_at(
        &model("Single Line", "NumStrings='2' NodesPerString='2' Dir='R' X2='-3'"),
        &[[-1, 0], [0, 0], [-3, 0], [-2, 0]],
    );
}

#[test]
fn a_matrix_zigzags_within_a_string_only() {
    assert_at(&model("Horiz Matrix", "parm1='1' parm2='4' parm3='2'"), &[[-1, 1], [0, 1], [0, 0], [-1, 0]]);
    assert_at(&model("Horiz Matrix", "parm1='2' parm2='2' parm3='1'"), &[[-1, 1], [0, 1], [-1, 0], [0, 0]]);
    let newer = "NumStrings='1' NodesPerString='4' StrandsPerString='2' Vertical='true' StartSide='T' Dir='R'";
    assert_at(&model("Matrix", newer), &[[0, 0], [0, 1], [-1, 1], [-1, 0]]);
    assert_at(&model("Matrix", &format!("{newer} NoZig='true'")), &[[0, 0], [0, 1], [-1, 0], [-1, 1]]);
    assert_at(&model("Horiz Matrix", "parm2='4' AlternateNodes='true'"), &[[-2, 0], [0, 0], [1, 0], [-1, 0]]);
}

#[test]
fn a_model_is_scaled_then_turned_then_moved() {
    let placed = model("Custom", "CustomModel=',,;,1,2' WorldPosY='10' WorldPosZ='3' ScaleX='4' RotateZ='90'");
    assert_at(&placed, &[[0, -8, -3], [0, -12, -3]]);
}

#[test]
fn half_a_tree_goes_up_the_left_down_the_front_and_up_the_right() {
    let attributes = "parm1='1' parm2='6' parm3='3' TreeRotation='0' TreeBottomTopRatio='2' ScaleX='6' ScaleZ='6'";
    let expected = [[-10, 3, 0], [-5, -3, 0], [0, -3, -5], [0, 3, -10], [10, 3, 0], [5, -3, 0]];
    assert_at(&model("Tree 180", attributes), &expected);
    assert_at(&model("Tree", &format!("{attributes} TreeType='0' TreeDegrees='180'")), &expected);
    assert_at(&model("Tree Flat", "parm1='2' parm2='2'"), &[[-2.0, 2.0], [-0.45, -2.0], [2.0, 2.0], [0.45, -2.0]]);
}

#[test]
fn a_sphere_s_strands_run_from_south_to_north() {
    let sphere = model(
        "Sphere",
        "parm1='2' parm2='3' StartLatitude='-90' EndLatitude='90' versionNumber='8' ScaleX='1.2' ScaleY='1.2' ScaleZ='1.2'",
    );
    assert_at(&sphere, &[[0, 1, 0], [0, 0, 1], [0, -1, 0], [0, 1, 0], [0, 0, -1], [0, -1, 0]]);
}

#[test]
fn a_cube_snakes_from_its_corner() {
    let cube = model("Cube", "parm1='2' parm2='2' parm3='2' Start='Front Bottom Left' Style='Horizontal Left/Right'");
    assert_at(&cube, &[[-1, 1, 0], [0, 1, 0], [0, 0, 0], [-1, 0, 0], [-1, 0, 1], [0, 0, 1], [0, 1, 1], [-1, 1, 1]]);
    let upright =
        model("Cube", "CubeWidth='1' CubeHeight='2' CubeDepth='2' Start='Back Top Left' Style='Vertical Front/Back'");
    assert_at(&upright, &[[0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 0, 0]]);
}

#[test]
fn circles_and_wreaths_start_where_they_say() {
    assert_at(&model("Circle", "parm1='1' parm2='4' StartSide='T'"), &[[0, -2], [2, 0], [0, 2], [-2, 0]]);
    let rings = model("Circle", "parm1='1' parm2='6' parm3='50' LayerSizes='2,4' StartSide='B' Dir='R'");
    assert_at(&rings, &[[0, 2], [2, 0], [0, -2], [-2, 0], [0, 1], [0, -1]]);
    assert_at(&model("Wreath", "parm1='1' parm2='4' StartSide='B'"), &[[0, 2], [-2, 0], [0, -2], [2, 0]]);
}

#[test]
fn a_star_goes_from_tip_to_notch() {
    let star = model("Star", "parm1='1' parm2='4' parm3='2' starRatio='2.5' StarStartLocation='Top Ctr-CCW'");
    assert_at(&star, &[[0.0, -2.5], [-1.0, 0.0], [0.0, 2.5], [1.0, 0.0]]);
}

#[test]
fn a_spinner_s_first_arm_points_down() {
    let spinner = model("Spinner", "parm1='1' parm2='2' parm3='2' Hollow='0' Arc='90' StartSide='T' ZigZag='true'");
    assert_at(&spinner, &[[0.0, 0.5], [0.0, 1.5], [1.5, 0.0], [0.5, 0.0]]);
}

#[test]
fn a_window_s_sides_have_the_corners() {
    let window = |rest| model("Window Frame", &format!("parm1='1' parm2='2' parm3='0' ScaleX='2' ScaleY='2' {rest}"));
    assert_at(&window(""), &[[-3, 1], [-3, -1], [0, -1], [3, -1], [3, 1]]);
    assert_at(&window("Dir='R' Rotation='Counter Clockwise'"), &[[3, 1], [3, -1], [0, -1], [-3, -1], [-3, 1]]);
}

#[test]
fn arches_stand_up_whichever_way_they_were_drawn() {
    assert_at(&model("Arches", "parm1='1' parm2='3' X2='5' Height='2'"), &[[1, 0], [3, -6], [5, 0]]);
    assert_at(&model("Arches", "parm1='1' parm2='3' X2='-5'"), &[[-1, 0], [-3, -3], [-5, 0]]);
    let layered = model("Arches", "parm1='1' parm2='5' LayerSizes='2,3' Hollow='50' ZigZag='true' X2='5'");
    assert_at(&layered, &[[1, 0], [3, -3], [5, 0], [4, 0], [2, 0]]);
}

#[test]
fn a_cane_goes_up_and_over() {
    let cane = model("Candy Canes", "parm1='1' parm2='6' X2='2'");
    assert_at(&cane, &[[0, 0], [0, -1], [0, -2], [0, -3], [1, -4], [2, -3]]);
}

#[test]
fn icicles_hang_in_their_pattern() {
    let icicles = model("Icicles", "parm1='1' parm2='5' DropPattern='2,0,1' X2='3' Height='-2'");
    assert_at(&icicles, &[[0, 0], [0, 2], [2, 0], [3, 0], [3, 2]]);
}

#[test]
fn a_poly_line_spreads_its_nodes_evenly_or_by_segment() {
    let corner = "NumPoints='3' PointData='0,0,0, 0,2,0, 6,2,0' parm2='4'";
    assert_at(&model("Poly Line", corner), &[[0, 0], [0, -2], [2, -2], [4, -2]]);
    let counted = format!("{corner} IndivSegs='1' Seg1='1' Seg2='3'");
    assert_at(&model("Poly Line", &counted), &[[0, -1], [1, -2], [3, -2], [5, -2]]);
    assert_at(&model("Poly Line", &format!("{counted} Dir='R' ScaleX='2'")), &[[10, -2], [6, -2], [2, -2], [0, -1]]);
    let curve = "NumPoints='2' PointData='0,0,0,4,0,0' cPointData='0,0,4,0,4,4,0' Seg1='1'";
    assert_at(&model("Poly Line", curve), &[[2, -3]]);
    assert_at(&model("Poly Line", "PointData='0,0,0,4,0,0' parm2='3' DropPattern='2,1'"), &[[0, 0], [0, 10], [2, 0]]);
    assert_at(&model("MultiPoint", corner), &[[0, 0], [0, -2], [6, -2]]);
}

#[test]
fn a_show_from_before_3d_is_placed_by_shares_of_its_preview() {
    let old =
        "<model DisplayAs='Single Line' parm1='1' parm2='2' X1='0.1' Y1='0.5' X2='0.3' Y2='0.5' versionNumber='1'/>";
    let reading = read(&show(old, "<settings><previewWidth value='100'/><previewHeight value='10'/></settings>"));
    assert_at(&reading.points(), &[[10, -5], [30, -5]]);
}

#[test]
fn models_are_in_channel_order_and_those_left_out_still_count() {
    let models = [
        line("last", "&gt;flood:1", ""),
        line("flood", "&gt;R &amp; B:1", "StringType='Single Color White'"),
        line("lost", "&gt;lost:1", ""),
        line("R &amp; B", "7", "StringType='GRBW Nodes'"),
        line("ghost", "1", "ShadowModelFor='first'"),
        line("first", "1", ""),
    ];
    let reading = read(&show(&models.concat(), ""));
    assert_eq!(names(&reading), ["first", "R & B", "last", "lost"]);
    for words in ["than pixels: flood.", "another model: ghost.", "worked out: lost.", "closed before: last."] {
        assert_noted(&reading, words);
    }
    let parts: Vec<_> = reading.outputs(&WS2812B, 1.0).concat().iter().map(|strip| strip.part.id).collect();
    assert_eq!(parts, ["ws2812b", "sk6812rgbw", "ws2812b", "ws2812b"]);
}

#[test]
fn controllers_are_in_the_order_of_the_networks_file() {
    let text =
        show(&[line("a", "!Attic:1", ""), line("c", "#10.0.0.2:5:1", ""), line("b", "!Yard:1", "")].concat(), "");
    assert_noted(&read(&text), "xlights_networks.xml");
    let networks = "<Networks><Controller Name='Yard'><network MaxChannels='6'/></Controller><Controller Name='Attic'>
        <network ComPort='10.0.0.2' BaudRate='4' MaxChannels='6'/><network ComPort='10.0.0.2' BaudRate='5' MaxChannels='6'/>
        </Controller></Networks>";
    let reading = attempt("show.xml", &text, &[("xlights_networks.xml", networks)]).unwrap();
    assert_eq!((names(&reading), reading.notes.len()), (vec!["b", "a", "c"], 0));
}

#[test]
fn a_strip_is_in_the_smallest_of_its_groups() {
    let groups = "<modelGroups><modelGroup name='All' models='a,b,c'/><modelGroup name='Two' models='a, b'/>
        <modelGroup name='Outer' models='Two'/></modelGroups>";
    let reading = read(&show(&[line("a", "1", ""), line("b", "7", ""), line("c", "13", "")].concat(), groups));
    assert_eq!(reading.runs.iter().map(|run| run.group.as_str()).collect::<Vec<_>>(), ["Two", "Two", "All"]);
    assert_noted(&reading, "lose some members: All.");
    assert_noted(&reading, "whole pixel models: Outer.");
}

#[test]
fn a_ruler_or_an_exported_size_gives_the_unit() {
    let ruler = "<view_objects><view_object DisplayAs='Ruler' Length='2' Units='4' X2='60' Y2='80'/></view_objects>";
    assert!((read(&show(&line("a", "1", ""), ruler)).mm_per_unit - 6.096).abs() < 1e-4);
    let sized = read("<custommodel CustomModel='1,,2'><dimensions units='cm' width='30' height='1'/></custommodel>");
    assert_eq!((sized.has_unit, sized.mm_per_unit), (true, 150.0));
}

#[test]
fn a_thousand_chained_models_fit_the_outputs_that_there_are() {
    let models: String =
        (0..1_000).map(|n| line(&n.to_string(), &format!("&gt;{}:1", n + 1), &format!("Controller='{n}'"))).collect();
    let reading = read(&show(&models.replace("&gt;1000:1", "1"), ""));
    assert_eq!(names(&reading)[..2], ["999", "998"]);
    assert!(reading.outputs(&WS2812B, 1.0).len() <= 96);
}

#[test]
fn a_show_that_is_too_large_loses_its_largest_models() {
    let matrix = |name, nodes| format!("<model name='{name}' DisplayAs='Matrix' parm2='{nodes}'/>");
    let reading =
        read(&show(&[matrix("a", 60_000), matrix("b", 200_000), matrix("c", 50_000), matrix("d", 5)].concat(), ""));
    assert_eq!(names(&reading), ["c", "d"]);
    assert_noted(&reading, "largest: b and a.");
}

#[test]
fn a_lone_custom_model_opens_even_if_it_is_of_plain_strings() {
    let reading = read("<custommodel name='Face' StringType='Single Color White' CustomModel='1,1;2,'/>");
    assert_at(&reading.points(), &[[0.5, 0.0], [0.0, 1.0]]);
    assert_noted(&reading, "each string: Face.");
}

#[test]
fn a_refusal_names_the_model() {
    assert_refused(
        &show("<model name='Big' DisplayAs='Cube' parm1='999' parm2='999' parm3='999'/>", ""),
        &["\"Big\"", "100,000"],
    );
    assert_refused("<starmodel name='S' parm1='one'/>", &["parm1 is \"one\"", "xLights"]);
    assert_refused("<dmxservo name='Jaw' parm1='2'/>", &["no pixels", "Jaw"]);
    assert_refused(&show(&line("a", "1", ""), "").replace("</xrgb>", ""), &["cut short", "xLights"]);
}
