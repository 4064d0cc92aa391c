//! What Nuvoton's controller sends and what a real fan does, with the times written out from their sources.

mod common;

use common::{Sheet, cable, colors, ids};
use glowbench_protocol::parts::{GEN2_FAN, SK6112_RG_B, SK6112MINI, SK6112SIDE};
use glowbench_protocol::{
    Command, Controller, CurrentClass, Discovered, Gain, Nanos, Part, Serial, SetupWord, Spacing, StripId, Target,
    Words, block_on,
};
use glowbench_sim::{Quirk, Wire};

const DIM: SetupWord = SetupWord { gain: [Gain::MIN; 3], ..SetupWord::POWER_ON };

fn id(number: u8) -> StripId {
    StripId::new(number).unwrap()
}

/// What a procedure sends, as its long lows and highs in whole microseconds and its runs of bits.
fn sent(spacing: Spacing, procedure: impl FnOnce(&mut Controller<'_, Wire>)) -> String {
    let mut wire = cable(&[], 1);
    let recording = wire.record();
    procedure(&mut Controller::new(&mut wire).with_spacing(spacing));
    let (mut words, mut end, mut bits) = (Vec::new(), Nanos::ZERO, 0);
    for pulse in recording.finish(&mut wire).trace.sent {
        let [low, high] = [pulse.start - end, pulse.width].map(|time| time.0 / 1_000);
        if bits > 0 && low + high > 0 {
            words.push(format!("{} bits", std::mem::take(&mut bits)));
        }
        words.extend(
            (low > 0).then(|| format!("low {low}")).into_iter().chain((high > 0).then(|| format!("high {high}"))),
        );
        (end, bits) = (pulse.end(), bits + usize::from(high == 0));
    }
    words.extend((bits > 0).then(|| format!("{bits} bits")));
    words.join(", ")
}

#[test]
fn a_cable_of_gen2_strips_gets_the_pauses_of_nuvotons_controller() {
    const COMMAND: &str = "low 250, high 40, low 10, 8 bits";
    let (strip, spacing) = (Target::Strip(id(1)), Spacing::default());
    assert_eq!(sent(spacing, |bus| _ = block_on(bus.command(Command::SetId(id(1))))), COMMAND);
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.show_all([(id(1), &[0; 6][..]), (id(2), &[0; 3])]))),
        format!("{COMMAND}, low 40, 48 bits, {COMMAND}, low 40, 24 bits")
    );
    // The SK6112MINI needs a reset of over 250 µs, so the one after Th20 has some to spare.
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.setup(strip, Words::Same(DIM, 2)))),
        format!("{COMMAND}, low 250, high 20, low 280, 48 bits")
    );
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.count(strip))),
        format!("{COMMAND}, low 250, high 20, low 10, high 50")
    );
}

#[test]
fn the_tight_sequence_has_none() {
    let (strip, spacing) = (Target::Strip(id(1)), Spacing::Tight);
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.show_all([(id(1), &[0; 6][..]), (id(2), &[0; 3])]))),
        "high 40, low 10, 56 bits, high 40, low 10, 32 bits"
    );
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.setup(strip, Words::Same(DIM, 2)))),
        "high 40, low 10, 8 bits, high 20, low 330, high 40, low 10, 56 bits"
    );
    assert_eq!(
        sent(spacing, |bus| _ = block_on(bus.count(strip))),
        "high 40, low 10, 8 bits, high 12, low 10, high 50"
    );
}

/// Which of counting, colours and setup work with this spacing, on two strips that have been discovered.
fn works(mut wire: Wire, spacing: Spacing) -> [bool; 3] {
    let mut found = 0;
    block_on(Controller::new(&mut wire).find_strips(|_: Discovered<Serial>| found += 1)).unwrap();
    assert_eq!(found, 2);
    let [first, second] = [0, 1].map(|strip| id(ids(&wire)[strip]));
    let mut bus = Controller::new(&mut wire).with_spacing(spacing);
    let (counted, _) = block_on(bus.count(Target::Strip(first))).unwrap();
    block_on(bus.show_all([(first, &[1; 9][..]), (second, &[2; 36])])).unwrap();
    block_on(bus.setup(Target::Strip(second), Words::Same(DIM, 12))).unwrap();
    [
        counted == 3,
        colors(&wire, 0) == ["010101"; 3] && colors(&wire, 1) == ["020202"; 12],
        wire.strip(1).iter().all(|chip| chip.setup() == DIM),
    ]
}

#[test]
fn a_chip_that_needs_the_pauses_takes_the_default_sequence_and_refuses_the_tight_one() {
    for part in [&SK6112MINI, &SK6112SIDE, &SK6112_RG_B, &GEN2_FAN] {
        let wire = || cable(&[(part, 3), (part, 12)], 1);
        assert_eq!(works(wire().with_quirk(Quirk::NeedsPauses), Spacing::default()), [true; 3], "{}", part.id);
        assert_eq!(works(wire().with_quirk(Quirk::NeedsPauses), Spacing::Tight), [false; 3], "{}", part.id);
        assert_eq!(works(wire(), Spacing::Tight), [true; 3], "{}", part.id);
    }
}

#[test]
fn the_fan_answers_after_9_to_111_us_and_is_always_heard() {
    let mut wire = cable(&[(&GEN2_FAN, 12)], 1);
    let answers: Vec<_> = (0..300).flat_map(|_| Sheet::on(&wire).command(0x10).play(&mut wire)).collect();
    assert!(answers.len() == 300 && answers.iter().all(|answer| matches!(answer, (9..=111, 80))), "{answers:?}");
    assert!(answers.iter().any(|(wait, _)| *wait > 105));
    assert!((0..300).all(|_| block_on(Controller::new(&mut wire).command(Command::SetId(id(0)))) == Ok(true)));
    assert_eq!(wire.take_contention(), None);
}

#[test]
fn each_led_of_the_fan_sends_th20_anew_and_passes_no_other_long_pulse_on() {
    // When the pulse leaves the first and the twelfth LED, and how wide it is there.
    let forwarded = |width| {
        let mut wire = cable(&[(&GEN2_FAN, 12)], 1);
        let recording = wire.record();
        Sheet::on(&wire).pulse_us(width, 0).play(&mut wire);
        let recording = recording.finish(&mut wire);
        let left = |led| recording.probe(0, led).unwrap().dout.sent;
        [0, 11]
            .into_iter()
            .flat_map(left)
            .map(|out| (out.start.0 / 1_000 - 260, out.width.0 / 1_000))
            .collect::<Vec<_>>()
    };
    assert_eq!([15, 20, 25].map(forwarded), [[(15, 20), (235, 20)], [(20, 20), (240, 20)], [(25, 20), (245, 20)]]);
    assert_eq!([10, 30, 40, 60].map(forwarded).concat(), []);
}

#[test]
fn the_fan_reads_450_ns_as_a_one_and_latches_after_100_us() {
    let mut wire = cable(&[(&GEN2_FAN, 1)], 1);
    let sheet = (0..12).fold(Sheet::on(&wire), |sheet, _| sheet.pulse_ns(450, 800).pulse_ns(350, 900));
    wire.drive(sheet.pulses, sheet.now + Nanos::micros(90));
    assert_eq!(colors(&wire, 0), ["000000"]);
    wire.drive([], sheet.now + Nanos::micros(100));
    assert_eq!((colors(&wire, 0), wire.strip(0)[0].pwm_hz()), (vec!["aaaaaa".into()], 18_870));
}

#[test]
#[allow(deprecated, reason = "the first release's function must keep working")]
fn leds_that_answer_with_an_unlisted_width_are_counted_and_their_class_is_unknown() {
    for micros in [4, 30, 40, 60] {
        let mut part: Part = SK6112MINI;
        part.gen2.reply = Some(Nanos::micros(micros));
        let (mut wire, mut found) = (cable(&[(Box::leak(Box::new(part)), 5)], 1), Vec::new());
        let note = |strip: Discovered<Serial>| found.push((strip.leds, strip.current(), strip.reply));
        block_on(Controller::new(&mut wire).find_strips(note)).unwrap();
        assert_eq!(found, [(5, None, Nanos::micros(micros))]);

        let mut found = Vec::<glowbench_protocol::Found<Serial>>::new();
        block_on(Controller::new(&mut wire).discover(|strip| found.push(strip))).unwrap();
        assert!(matches!(found[..], [glowbench_protocol::Found { leds: 5, current: CurrentClass::High, .. }]));
    }
}
