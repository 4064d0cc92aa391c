//! From a project to the chips of the virtual bridge.
#![allow(deprecated, reason = "written against the first release, whose programs must keep working")]

use glowbench_engine::{Engine, Listed};
use glowbench_hardware::*;
use glowbench_link::{Dialect, TIMEOUT, Transport};
use glowbench_project::show::{Show, TestPattern};
use glowbench_project::{Project, Strip, StripKey, Wiring};
use glowbench_protocol::parts::{SK6112MINI, WS2812B};
use glowbench_protocol::{Color, ColorOrder, Nanos, block_on};

const RED: Color = Color::rgb(40, 0, 0);
const GREEN: Color = Color::rgb(0, 40, 0);

fn project(leds: u32, color: Color) -> Project {
    let mut project = Project { show: Show::of_pattern(TestPattern::Solid(color)), ..Project::default() };
    project.add_strip(0, Strip::new("Strip", &WS2812B, leds));
    project
}

fn connect(protocol: Protocol) -> Device<VirtualBridge> {
    block_on(Device::connect(VirtualBridge::default(), protocol)).unwrap()
}

/// Shows one frame, and returns the colours of each virtual strip.
fn show(device: &mut Device<VirtualBridge>, project: &Project, probe: Option<Probe>) -> Vec<Vec<Color>> {
    let mut engine = Engine::new(project.clone());
    engine.set_real_leds(true);
    engine.step(Nanos::ZERO);
    block_on(device.show(&Picture::of(&engine, probe), false)).unwrap();
    colors(device)
}

fn colors(device: &mut Device<VirtualBridge>) -> Vec<Vec<Color>> {
    device.transport().strips().into_iter().map(|(_, colors)| colors).collect()
}

#[test]
fn the_wizard_finds_the_order_that_ends_a_swap_of_red_and_green() {
    for protocol in
        [Protocol::Bridge, Protocol::Serial(Dialect::Adalight, 115_200), Protocol::Serial(Dialect::Tpm2, 921_600)]
    {
        let (mut device, mut project) = (connect(protocol), project(37, RED));
        assert_eq!(show(&mut device, &project, None)[0], [GREEN; 37]);
        let seen = |place| match show(&mut device, &project, Some(Probe::Byte { strip: StripKey(1), place }))[0][0] {
            Color { r: 1.., g: 0, b: 0, .. } => 'R',
            Color { r: 0, g: 1.., b: 0, .. } => 'G',
            _ => 'B',
        };
        let order: ColorOrder = (0..3).map(seen).collect::<String>().parse().unwrap();
        project.outputs[0].strips[0].order = Some(order);
        assert_eq!(show(&mut device, &project, None)[0], [RED; 37], "{protocol:?}");
    }
}

#[test]
fn the_ruler_reaches_past_the_rig_and_leaves_nothing_lit_behind() {
    let (mut device, project) = (connect(Protocol::Bridge), project(5, RED));
    let mut white = |led| {
        let strip = show(&mut device, &project, Some(Probe::Ruler { output: 0, led })).remove(0);
        (1..).zip(strip).filter(|(_, color)| color.r > 0).map(|(led, _)| led).collect::<Vec<u32>>()
    };
    assert_eq!([white(38), white(37), white(20)], [vec![], vec![37], vec![20]]);
    assert_eq!(show(&mut device, &project, None)[0][5..], [Color::BLACK; 32]);
}

#[test]
fn discovery_builds_a_rig_that_lights_every_strip_and_keeps_what_it_knows() {
    let (mut device, mut project) = (connect(Protocol::Bridge), project(37, RED));
    let mut discover = |project: &mut Project| {
        let found = block_on(device.find_strips()).unwrap();
        let listed = |output: &Discovery| output.strips.iter().map(|strip| Listed::of(strip, Vec::new())).collect();
        adopt(project, &found.iter().map(listed).collect::<Vec<_>>());
        found
    };
    let surveys = discover(&mut project);
    let mut strips: Vec<_> = project.strips().map(|strip| (strip.part.id, strip.leds)).collect();
    strips.sort_unstable();
    assert_eq!(strips, [("sk6105side", 12), ("sk6112side", 24), ("ws2812b", 37)]);
    let rows = surveys[1].waveform.signal().rows(1_000);
    assert!(rows.iter().any(|row| row.text.contains("24 LEDs")), "{rows:?}");

    project.outputs[1].strips[0].name = "Shelf".into();
    let before = project.clone();
    discover(&mut project);
    assert_eq!(project, before);
    assert_eq!(show(&mut device, &project, None)[1..], [vec![RED; 24], vec![RED; 12]]);

    let silent_until = device.transport().now() + TIMEOUT;
    (0..3).for_each(|_| device.transport().wait_until(silent_until));
    assert_eq!(colors(&mut device).concat(), [Color::BLACK; 73]);
}

fn answer(id: u8, serial: &str) -> Listed {
    Listed { id, leds: serial.len() as u32, current_ma: 12, fixed_id: serial.into(), strips: Vec::new() }
}

/// Each output's strips, as their names and serial numbers.
fn rig(project: &Project) -> Vec<Vec<String>> {
    let strip = |strip: &Strip| format!("{} {}", strip.name, strip.serial).trim().to_owned();
    project.outputs.iter().map(|output| output.strips.iter().map(strip).collect()).collect()
}

#[test]
fn discovery_removes_no_strip_and_adds_none_twice() {
    let mut project = project(9, RED);
    project.add_strip(0, Strip::new("Fan", &SK6112MINI, 5));
    for found in [vec![answer(1, "01"), answer(2, "01")], vec![answer(1, "01")], vec![]] {
        adopt(&mut project, &[found]);
        assert_eq!(rig(&project), [["Strip", "Fan", "Strip 1 01", "Strip 2 01"]]);
    }
    assert_eq!(project.outputs[0].wiring, Wiring::YCable);
}

#[test]
fn a_strip_that_was_drawn_becomes_the_one_of_its_length_and_follows_it_to_another_output() {
    let mut project = Project::default();
    for (output, name, leds) in [(0, "Ring", 2), (0, "Tail", 3), (1, "Fan", 4)] {
        project.add_strip(output, Strip::new(name, &SK6112MINI, leds));
    }
    for _ in 0..2 {
        adopt(&mut project, &[vec![answer(1, "01110")], vec![answer(1, "1001")]]);
        assert_eq!(rig(&project), [vec!["Ring 01", "Tail 110"], vec!["Fan 1001"]]);
        assert!(project.outputs.iter().all(|output| output.wiring == Wiring::Chain));
    }
    let before = project.clone();
    adopt(&mut project, &[vec![], vec![], vec![answer(1, "1001")]]);
    assert_eq!(rig(&project), [vec!["Ring 01", "Tail 110"], vec![], vec!["Fan 1001"]]);
    adopt(&mut project, &[vec![answer(1, "111")]]);
    assert_eq!(
        glowbench_hardware::changes(&before.into(), &project.clone().into()),
        ["Added to output 1: Strip 1.", "Output 1 is now a Y-cable.", "Moved to output 3: Fan."]
    );
}

#[test]
#[allow(deprecated, reason = "the first release's function must keep working")]
fn a_strip_that_does_not_answer_is_missing_until_it_is_plugged_in_again() {
    let (mut device, mut project) = (connect(Protocol::Bridge), Project::default());
    project.add_strip(0, Strip::new("Really Gen1", &SK6112MINI, 37));
    let surveys = block_on(device.discover()).unwrap();
    adopt(&mut project, &surveys.into_iter().map(|survey| survey.strips).collect::<Vec<_>>());
    let mut missing = |plugged| {
        device.transport().wire(1).unwrap().set_plugged(1, plugged);
        let later = device.transport().now() + Nanos::millis(600);
        device.transport().wait_until(later);
        show(&mut device, &project, None);
        device.missing().into_iter().map(|key| project.strip(key).unwrap().leds).collect::<Vec<_>>()
    };
    assert_eq!([missing(true), missing(false), missing(true)], [vec![37], vec![37, 12], vec![37]]);
}

#[test]
fn a_strip_that_answers_with_another_length_gets_a_warning() {
    let (mut device, mut project) = (connect(Protocol::Bridge), Project::default());
    project.add_output();
    for leds in [24, 32] {
        project.add_strip(1, Strip::new("Fan", &SK6112MINI, leds));
    }
    project.outputs[1].wiring = Wiring::YCable;
    show(&mut device, &project, None);
    assert_eq!(device.warnings(), ["Output 2: a strip of 12 LEDs answers where the rig has one of 32."]);
}

#[test]
fn real_leds_stay_within_450_ma_and_blackout_turns_them_off() {
    let (mut device, project) = (connect(Protocol::Bridge), project(37, Color::rgb(255, 255, 255)));
    let duty: u32 = show(&mut device, &project, None)[0].iter().flat_map(|color| color.channels()).map(u32::from).sum();
    let milliamps = 37.0 * 0.6 + 12.0 * duty as f32 / 255.0;
    assert!((430.0..=450.0).contains(&milliamps), "{milliamps}");
    assert_eq!(show(&mut device, &project, Some(Probe::Blackout))[0], [Color::BLACK; 37]);
}

#[test]
fn three_hundred_leds_over_adalight_at_115200_baud_go_at_10_frames_a_second_of_the_links_12() {
    let (mut device, project) = (connect(Protocol::Serial(Dialect::Adalight, 115_200)), project(300, RED));
    let start = device.transport().now();
    (0..10).for_each(|_| drop(show(&mut device, &project, None)));
    assert!((Nanos::millis(887)..Nanos::millis(950)).contains(&(device.transport().now() - start)));
    assert_eq!(
        device.bottleneck().unwrap().to_string(),
        "The link allows 12 frames/s for 300 LEDs at 115200 baud. With time to show each, that is 10 frames/s."
    );
}

#[test]
fn an_output_that_is_too_long_is_named_and_the_others_carry_on() {
    let (mut device, mut project) = (connect(Protocol::Bridge), project(37, RED));
    project.supply.limit = false;
    project.add_strip(1, Strip::new("Wall", &WS2812B, 4_000));
    assert_eq!(show(&mut device, &project, None)[0], [GREEN; 37]);
    assert!(matches!(device.warnings(), [warning] if warning.starts_with("Output 2") && warning.contains("3,400")));
}
