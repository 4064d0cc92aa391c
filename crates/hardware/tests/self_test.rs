//! The self-test against faithful chips, and against chips that break each assumption.

use std::collections::BTreeSet;
use std::io::Cursor;

use glowbench_hardware::self_test::{Question, Report, Verdict};
use glowbench_hardware::{Device, Protocol, VirtualBridge};
use glowbench_protocol::parts::{
    GEN2_FAN, SK6105SIDE, SK6112_RG, SK6112_RG_B, SK6112MINI, SK6112SIDE, SK6812RGBW, WS2812B,
};
use glowbench_protocol::{Color, Nanos, Part, SetupWord, StripId, Timing, block_on};
use glowbench_sim::{Quirk, StripSpec, Wire};

fn cable(strips: &[(&'static Part, usize)]) -> Wire {
    let branch = |(&(part, leds), seed)| vec![StripSpec { clock_error: -50..=50, ..StripSpec::new(part, leds, seed) }];
    Wire::new(&strips.iter().zip(1..).map(branch).collect::<Vec<_>>(), Timing::UNIVERSAL, 1)
}

/// An owner who looks at the strips, and pulls their plug when asked to.
async fn truthful(question: &Question, bridge: &mut VirtualBridge) -> Option<bool> {
    assert!(question.number <= question.most && question.most <= 7);
    if question.power_cycle {
        bridge.wire(0)?.power_cycle();
    }
    Some(question.power_cycle || bridge.strips().iter().flat_map(|(_, leds)| leds).any(|color| *color != Color::BLACK))
}

fn run(wire: Wire, ask: impl AsyncFnMut(&Question, &mut VirtualBridge) -> Option<bool>) -> (Report, Wire) {
    let mut device = block_on(Device::connect(VirtualBridge::new([wire]), Protocol::Bridge)).unwrap();
    let report = block_on(device.self_test(0, ask)).unwrap();
    (report, device.transport().wire(0).unwrap().clone())
}

fn with(report: &Report, verdict: Verdict) -> Vec<&str> {
    report.findings.iter().filter(|finding| finding.verdict == verdict).map(|finding| finding.id.as_str()).collect()
}

#[test]
fn faithful_chips_break_nothing_and_are_left_as_if_just_switched_on() {
    let rigs: [(&[_], &[_]); 5] = [
        (&[(&SK6112SIDE, 6), (&SK6112SIDE, 12)], &["no-high-reset"]),
        (&[(&SK6105SIDE, 12), (&SK6112MINI, 30)], &["no-high-reset"]),
        (&[(&GEN2_FAN, 12); 3], &["turn-back", "no-high-reset", "early-setup"]),
        (&[(&SK6112_RG_B, 8), (&GEN2_FAN, 12)], &["no-high-reset", "early-setup"]),
        (&[(&SK6112MINI, 1)], &["short-setup", "turn-back", "no-high-reset", "command-kept", "early-setup"]),
    ];
    for (strips, untried) in rigs {
        let (report, wire) = run(cable(strips), truthful);
        assert_eq!(
            (with(&report, Verdict::Broken), with(&report, Verdict::NotTried)),
            (vec![], untried.into()),
            "{report}"
        );
        let state = |chip: &glowbench_sim::Chip| (chip.color(), chip.setup(), chip.asleep(), chip.id());
        assert!(
            wire.strips()
                .flatten()
                .all(|chip| state(chip) == (Color::BLACK, SetupWord::POWER_ON, false, StripId::ZERO))
        );
        assert!(wire.now() < Nanos::millis(1_000), "{}", wire.now());
    }
}

#[test]
fn strips_without_ids_get_the_checks_that_apply_to_them() {
    let by_eye = ["gap", "partial-word", "no-high-reset"];
    for part in [&WS2812B, &SK6812RGBW] {
        let (report, _) = run(cable(&[(part, 30)]), truthful);
        assert_eq!((with(&report, Verdict::Held), with(&report, Verdict::Broken)), (by_eye.into(), vec![]));
    }
    let (report, _) = run(cable(&[(&SK6112_RG, 8)]), truthful);
    assert_eq!(with(&report, Verdict::Held), [&["short-setup", "odd-pulse", "sleep", "wake"][..], &by_eye].concat());
}

#[test]
fn a_chip_that_breaks_an_assumption_fails_that_check_and_every_check_can_fail() {
    let cases: [(_, &[_]); 20] = [
        (Quirk::AnswersLate, &["answer-time"]),
        (Quirk::FixedWait, &["random-wait"]),
        (Quirk::SelectionEndsAtReset, &["selection-lasts"]),
        (Quirk::SelectionOutlivesCommands, &["selection-ends"]),
        // It also refuses a stray pulse among setup words, and a high reset straight after colours.
        (Quirk::NeedsPauses, &["tight", "long-pulse", "odd-pulse", "high-reset"]),
        (Quirk::StaysInSetup, &["short-setup"]),
        (Quirk::ReadsAnswersAsBits, &["long-pulse"]),
        (Quirk::IgnoresOddPulses, &["odd-pulse"]),
        (Quirk::TurnsBackAlone, &["turn-back"]),
        (Quirk::IgnoresIdZero, &["id-zero"]),
        (Quirk::DeadBand, &["threshold"]),
        (Quirk::KeepsUp, &["fast-bits"]),
        (Quirk::NeverSleeps, &["sleep"]),
        (Quirk::WakesAtOnce, &["wake"]),
        (Quirk::LatchesEarly, &["gap"]),
        (Quirk::ShowsPartialWord, &["partial-word"]),
        (Quirk::NoHighReset, &["high-reset"]),
        (Quirk::ResetsOnLongPulse, &["no-high-reset"]),
        // With no pause after it, the command also spoils what follows for the LEDs behind.
        (Quirk::ForwardsCommands, &["command-kept", "tight"]),
        (Quirk::DropsEarlySetup, &["early-setup"]),
    ];
    for (quirk, broken) in cases {
        let strips: &[_] =
            if quirk == Quirk::ResetsOnLongPulse { &[(&WS2812B, 8)] } else { &[(&SK6112SIDE, 6), (&SK6112SIDE, 12)] };
        let (report, _) = run(cable(strips).with_quirk(quirk), truthful);
        assert_eq!(
            BTreeSet::from_iter(with(&report, Verdict::Broken)),
            broken.iter().copied().collect(),
            "{quirk:?}\n{report}"
        );
        assert!(report.findings.iter().map(|finding| &finding.id).eq(cases.map(|(_, broken)| broken[0])));
    }
}

#[test]
fn it_measures_the_fans_threshold_and_its_late_answers() {
    let (report, _) = run(cable(&[(&GEN2_FAN, 12)]), truthful);
    let detail = |id| &report.findings.iter().find(|finding| finding.id == id).unwrap().detail;
    assert_eq!(detail("threshold"), "A 0 up to 400 ns, and a 1 from 425 ns");
    let latest = detail("answer-time").rsplit(' ').nth(1).unwrap().parse().unwrap();
    assert!((80..=117).contains(&latest), "{}", detail("answer-time"));
}

#[test]
fn nothing_is_claimed_without_strips_answers_or_a_working_bus() {
    assert_eq!(run(cable(&[]), truthful).0.summary(), "0 held, 0 broken, 20 not tried");
    let strips = [(&SK6112SIDE, 6), (&SK6112SIDE, 12)];
    assert_eq!(run(cable(&strips), async |_, _| None).0.summary(), "14 held, 0 broken, 6 not tried");
    // The owner says yes, but has not switched anything off.
    let idle = async |question: &Question, bridge: &mut _| {
        if question.power_cycle { Some(true) } else { truthful(question, bridge).await }
    };
    assert_eq!(with(&run(cable(&strips), idle).0, Verdict::NotTried), ["no-high-reset", "early-setup"]);

    let mut shorted = cable(&strips);
    shorted.set_stuck_high(true);
    let (report, _) = run(shorted, truthful);
    assert!(report.strips.contains("stuck high") && with(&report, Verdict::NotTried).len() == 20, "{report}");
}

#[test]
fn the_file_is_a_capture_with_the_report_in_it_and_the_manual_names_every_check() {
    let (report, _) = run(cable(&[(&SK6112SIDE, 5)]), truthful);
    let mut file = Vec::new();
    report.write_vcd(&mut file).unwrap();
    assert!(String::from_utf8_lossy(&file).contains(&report.to_string()));
    let capture = glowbench_capture::read(Cursor::new(file)).unwrap();
    let answers = capture.channels[0].pulses(capture.end).filter(|pulse| (73_000..81_000).contains(&pulse.width.0));
    assert!(answers.count() > 48);

    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/protocol.md")).unwrap();
    report.findings.iter().for_each(|finding| assert!(manual.contains(&format!("`{}`", finding.id)), "{}", finding.id));
}
