//! From a project to the chips of the virtual bridge.

use glowbench_engine::{Engine, Listed};
use glowbench_hardware::*;
use glowbench_link::{Dialect, TIMEOUT, Transport};
use glowbench_project::show::{Show, TestPattern};
use glowbench_project::{Project, Strip, StripKey};
use glowbench_protocol::parts::WS2812B;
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
        let surveys = block_on(device.discover()).unwrap();
        adopt(project, &surveys.iter().map(|survey| survey.strips.clone()).collect::<Vec<_>>());
        surveys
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

#[test]
fn of_two_strips_with_one_serial_number_only_as_many_stay_as_answered() {
    let twin = |id| Listed { id, leds: 2, current_ma: 12, fixed_id: "01".into(), strips: Vec::new() };
    let mut project = Project::default();
    adopt(&mut project, &[vec![twin(1), twin(2)]]);
    assert_eq!(project.strips().count(), 2);
    adopt(&mut project, &[vec![twin(1)]]);
    assert_eq!(project.strips().count(), 1);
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
fn three_hundred_leds_over_adalight_at_115200_baud_go_at_12_frames_a_second() {
    let (mut device, project) = (connect(Protocol::Serial(Dialect::Adalight, 115_200)), project(300, RED));
    let start = device.transport().now();
    (0..12).for_each(|_| drop(show(&mut device, &project, None)));
    assert!((Nanos::millis(944)..Nanos::millis(1_000)).contains(&(device.transport().now() - start)));
    assert_eq!(device.bottleneck().unwrap().to_string(), "The link allows 12 frames/s for 300 LEDs at 115200 baud.");
}

#[test]
fn an_output_that_is_too_long_is_named_and_the_others_carry_on() {
    let (mut device, mut project) = (connect(Protocol::Bridge), project(37, RED));
    project.supply.limit = false;
    project.add_strip(1, Strip::new("Wall", &WS2812B, 4_000));
    assert_eq!(show(&mut device, &project, None)[0], [GREEN; 37]);
    assert!(matches!(device.warnings(), [warning] if warning.starts_with("Output 2") && warning.contains("3,400")));
}
