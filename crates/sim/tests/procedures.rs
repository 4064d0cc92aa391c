//! The controller's procedures against simulated chips, and the faults that people report from the field.

mod common;

use common::{Sheet, cable, colors, ids, sleepers};
use glowbench_protocol::parts::{SK6112_RG, SK6112MINI, SK6112SIDE, SK6803, SK6812RARE, SK6812RGBW};
use glowbench_protocol::{
    BusError, Color, Command, Controller, Discovered, Gain, Gen1Share, Line, Nanos, Serial, SetupWord, SmartLeds,
    StripId, Symbol, Target, Timing, Words, block_on,
};
use glowbench_sim::{StripSpec, Wire, trial};

type Outcome = Result<Vec<Discovered<Serial>>, BusError<std::convert::Infallible>>;

fn discover(mut controller: Controller<'_, Wire>) -> Outcome {
    let mut found = Vec::new();
    block_on(controller.find_strips(|strip| found.push(strip))).map(|()| found)
}

fn show(wire: &mut Wire, data: &[u8]) {
    block_on(Controller::new(wire).show(Target::Unaddressed, data)).unwrap();
}

#[test]
fn random_rigs_are_discovered_exactly() {
    for seed in 0..400 {
        assert_eq!(trial::discover_random_rig(seed), Ok(()), "seed {seed}");
    }
}

#[test]
fn two_equal_strips_that_take_the_same_id_are_told_apart() {
    let twins = |seed| Wire::new(&vec![vec![StripSpec::new(&SK6112MINI, 4, 1)]; 2], Timing::UNIVERSAL, seed);
    let collides = |seed: &u64| {
        let mut wire = twins(*seed);
        Sheet::on(&wire).command(0x11).play(&mut wire);
        ids(&wire) == [1, 1]
    };
    let seeds: Vec<_> = (0..5_000).filter(collides).collect();
    assert!(seeds.len() > 5, "about one seed in 250 collides");
    for seed in seeds {
        let mut wire = twins(seed);
        assert_eq!(discover(Controller::new(&mut wire)).unwrap().len(), 2);
        assert_ne!(ids(&wire)[0], ids(&wire)[1]);
    }
}

#[test]
fn discovery_names_each_fault() {
    assert_eq!(discover(Controller::new(&mut cable(&[], 1))), Ok(vec![]));
    assert_eq!(discover(Controller::new(&mut cable(&[(&SK6812RARE, 8)], 1))), Ok(vec![]));
    assert_eq!(discover(Controller::new(&mut cable(&[(&SK6112MINI, 1); 16], 1))), Err(BusError::TooManyStrips));
    let mut stuck = cable(&[(&SK6112MINI, 1)], 1);
    stuck.set_stuck_high(true);
    assert_eq!(discover(Controller::new(&mut stuck)), Err(BusError::StuckHigh));
}

#[test]
fn a_part_without_ids_is_found_as_strip_0() {
    let found = discover(Controller::new(&mut cable(&[(&SK6112_RG, 7), (&SK6112MINI, 3)], 1))).unwrap();
    assert_eq!(found.iter().map(|strip| (strip.id.get(), strip.leds)).collect::<Vec<_>>(), [(1, 3), (0, 7)]);
}

#[test]
fn discovery_finds_strips_that_were_left_asleep() {
    for data in [[0; 12], [9, 9, 9, 0, 0, 0, 9, 9, 9, 0, 0, 0]] {
        let mut wire = cable(&[(&SK6112SIDE, 4)], 1);
        block_on(Controller::new(&mut wire).sleep(Target::Unaddressed, &data)).unwrap();
        assert!(sleepers(&wire, 0)[3]);
        assert_eq!(discover(Controller::new(&mut wire)).unwrap()[0].leds, 4);
    }
}

#[test]
fn every_run_of_sleepers_is_woken() {
    let data = [[0; 3], [1; 3], [0; 3], [0; 3], [2; 3], [0; 3]].concat();
    let mut wire = cable(&[(&SK6112MINI, 6)], 1);
    block_on(Controller::new(&mut wire).sleep(Target::Unaddressed, &data)).unwrap();
    assert_eq!(sleepers(&wire, 0), [true, false, true, true, false, true]);
    block_on(Controller::new(&mut wire).wake(Target::Unaddressed, &data)).unwrap();
    show(&mut wire, &[7; 18]);
    assert_eq!(colors(&wire, 0), ["070707"; 6]);
}

#[test]
fn a_mixed_cable_keeps_gen1_dark_in_discovery_and_undisturbed_by_setup() {
    for gen2_strips in [2, 15] {
        let mut strips = vec![(&SK6812RARE, 3)];
        strips.extend(vec![(&SK6112SIDE, 40); gen2_strips]);
        let mut wire = cable(&strips, 3);
        let found = discover(Controller::mixed(&mut wire, Gen1Share::Dark(3), StripId::ZERO)).unwrap();
        assert_eq!((found.len(), colors(&wire, 0)), (gen2_strips, vec!["000000".into(); 3]));

        let frames: Vec<_> = found.iter().map(|strip| (strip.id, vec![strip.id.get(); 120])).collect();
        let mut controller = Controller::mixed(&mut wire, Gen1Share::Data(&[0xAB; 9]), found[gen2_strips - 1].id);
        let dim = SetupWord { gain: [Gain::MIN; 3], ..SetupWord::POWER_ON };
        for _ in 0..2 {
            block_on(controller.show_all(frames.iter().map(|(id, data)| (*id, &data[..])))).unwrap();
            block_on(controller.setup(Target::Strip(found[0].id), Words::Same(dim, 40))).unwrap();
        }
        assert_eq!(colors(&wire, 0), ["ababab"; 3]);
        for chips in wire.strips().skip(1) {
            let id = chips[0].id().get();
            assert!(
                chips.iter().all(|chip| chip.color() == Color::rgb(id, id, id) && (chip.setup() == dim) == (id == 1))
            );
        }
        assert_eq!(wire.take_contention(), None);
    }
}

#[test]
fn the_controller_notices_unplugging_plugging_and_power_cycles() {
    let changes: [fn(&mut Wire); 3] = [|w| w.set_plugged(0, false), |w| w.set_plugged(0, true), Wire::power_cycle];
    let mut wire = cable(&[(&SK6112MINI, 4); 3], 1);
    for change in changes {
        let known: Vec<_> = discover(Controller::new(&mut wire)).unwrap().iter().map(|strip| strip.id).collect();
        assert_eq!(block_on(Controller::new(&mut wire).unchanged(known.clone())), Ok(true));
        change(&mut wire);
        assert_eq!(block_on(Controller::new(&mut wire).unchanged(known)), Ok(false));
    }
}

#[test]
fn driving_the_line_through_an_answer_is_reported() {
    let mut wire = cable(&[(&SK6112MINI, 1)], 1);
    block_on(wire.send(&[Symbol::Command(Command::SetId(StripId::MAX)), Symbol::Reset])).unwrap();
    assert_eq!(wire.take_contention().map(|contention| contention.count), Some(1));
}

#[test]
fn frames_60_us_apart_do_not_latch() {
    let mut wire = cable(&[(&SK6112MINI, 1)], 1);
    wire.set_timing(Timing { reset: Nanos::micros(60), ..Timing::UNIVERSAL });
    (0..5).for_each(|_| show(&mut wire, &[0xFF; 3]));
    assert_eq!(colors(&wire, 0), ["000000"]);
}

#[test]
fn zeros_of_500_ns_turn_a_part_with_a_lower_threshold_white() {
    let mut wire = cable(&[(&SK6812RARE, 2), (&SK6803, 2)], 1);
    wire.set_timing(Timing { t0h: Nanos(500), ..Timing::UNIVERSAL });
    show(&mut wire, &[0; 6]);
    assert_eq!([colors(&wire, 0), colors(&wire, 1)], [["ffffff"; 2], ["000000"; 2]]);
}

#[test]
fn the_wrong_word_length_drifts_and_the_wrong_order_swaps() {
    let mut wire = cable(&[(&SK6812RARE, 3), (&SK6803, 1), (&SK6812RGBW, 4)], 1);
    show(&mut wire, &[0, 0xFF, 0, 0].repeat(3));
    assert_eq!(colors(&wire, 0), ["ff0000", "0000ff", "000000"]);
    assert_eq!(colors(&wire, 1), ["00ff00"]);
    assert_eq!(colors(&wire, 2), ["ff0000", "ff0000", "ff0000", "000000"]);
}

#[test]
fn an_led_that_gets_part_of_a_word_keeps_its_colour() {
    let mut wire = cable(&[(&SK6803, 2)], 1);
    show(&mut wire, &[1; 6]);
    show(&mut wire, &[2; 5]);
    assert_eq!(colors(&wire, 0), ["020202", "010101"]);
}

#[test]
fn the_smart_leds_adapter_lights_a_strip_and_refuses_too_long_a_frame() {
    use smart_leds_trait::{RGB8, SmartLedsWrite};
    let (mut wire, mut buffer) = (cable(&[(&SK6812RARE, 2)], 1), [0; 6]);
    let mut leds = SmartLeds::new(&mut wire, SK6812RARE.order, &mut buffer);
    assert_eq!(leds.write([RGB8::new(1, 2, 3), RGB8::new(4, 5, 6)]), Ok(()));
    assert_eq!(leds.write([RGB8::default(); 3]), Err(glowbench_protocol::WriteError::BufferFull(2)));
    assert_eq!(colors(&wire, 0), ["010203", "040506"]);
}
