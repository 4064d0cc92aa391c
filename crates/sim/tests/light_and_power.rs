//! The light and power models against values worked out by hand or published.

mod common;

use common::{Sheet, cable};
use glowbench_protocol::parts::{SK6112MINI, SK6112SIDE, SK6803, SK6812RARE, SK6851N};
use glowbench_protocol::{Color, Gain, Milliamps, Nanos, SetupWord, Volts};
use glowbench_sim::light::{self, Camera, Drive, FlashDetector, Flicker, Kelvin, Primaries, Pwm, Risk, Xyz};
use glowbench_sim::power::{self, Budget, Copper, Ladder, Ohms, SeriesString};

#[track_caller]
fn assert_near(actual: f32, expected: f32, tolerance: f32) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

#[test]
fn gain_0_and_31_give_6_and_12_ma() {
    let mut wire = cable(&[(&SK6112MINI, 3)], 1);
    let setup = Sheet::on(&wire).pulse_us(20, 260).words(&[0xC00000, 0xDF1F1F]).low_us(260);
    setup.words(&[0x00FF00, 0x00FF00, 0]).bits(0x5A, 8).play(&mut wire);
    let currents: Vec<_> = wire.strip(0).iter().map(|chip| power::led_current(chip).0).collect();
    assert_eq!(currents, [0.5 + 6.0, 0.5 + 12.0, 0.005]);
    assert_near(power::strip_current(wire.strip(0)).0, 19.005, 1e-4);
}

#[test]
fn a_budget_spans_sleep_to_full_white() {
    let budget = Budget::of(&SK6112MINI, 100);
    assert_eq!((budget.asleep, budget.idle, budget.worst), (Some(Milliamps(0.5)), Milliamps(50.0), Milliamps(3650.0)));
    assert_eq!(power::suggested_supply(budget.worst), Milliamps(5_000.0));
    assert_eq!(Budget::of(&SK6851N, 30).worst, Milliamps(30.0));
}

#[test]
fn thirty_leds_at_120_v_need_1456_ohms() {
    let mains = SeriesString { supply: Volts(120.0), ac: true };
    let (ohms, watts) = mains.resistor(30).unwrap();
    assert_near(ohms.0, 1_456.0, 0.01);
    assert_near(watts.0, 1.31, 0.005);
    assert_eq!((mains.max_leds(), mains.resistor(41), mains.is_hazardous()), (40, None, true));
    let low = SeriesString { supply: Volts(24.0), ac: false };
    assert_eq!((low.max_leds(), low.is_hazardous()), (5, false));
}

#[test]
fn the_drop_under_a_uniform_load_agrees_with_the_closed_form() {
    let copper = Copper { pitch: Ohms(0.01), feed: Ohms(0.1), injections: vec![] };
    let mut drops = vec![20.0; 100];
    Ladder::new(&copper, 100).drops(&mut drops);
    for (k, drop) in (0..100).map(|k| k as f32).zip(drops) {
        // The feed carries 100 loads, and segment j carries 100 − j.
        assert_near(drop, 20.0 * (0.1 * 100.0 + 0.01 * (100.0 * k - k * (k + 1.0) / 2.0)), 0.05);
    }
    // Fed at both ends, it is two strips of 50.
    let both = Ladder::new(&Copper { injections: vec![99], ..copper }, 100);
    assert_near(both.worst_drop(Milliamps(20.0)).0, 0.02 * (0.1 * 50.0 + 0.01 * 50.0 * 49.0 / 2.0), 1e-4);
}

#[test]
fn the_fewest_injection_points_are_suggested() {
    let copper = Copper { pitch: Ohms(0.01), feed: Ohms(0.1), injections: vec![] };
    let suggest = |allowed| copper.suggest_injections(100, Milliamps(20.0), Volts(allowed));
    assert_eq!([1.3, 0.5, 0.2, 0.0001].map(suggest), [Some(vec![]), Some(vec![99]), Some(vec![49, 99]), None]);
}

#[test]
fn only_some_parts_take_3v3_logic() {
    assert_eq!([&SK6112SIDE, &SK6803].map(|part| power::logic_margin(part, Volts(3.3)).0 >= 0.0), [true, false]);
}

#[test]
fn an_exposure_of_whole_periods_shows_no_bands() {
    let pwm = Pwm { hz: 1_000, value: 51, phase: 0.3 };
    let camera = Camera { shutter: Nanos::millis(2), readout: Nanos::millis(20) };
    (0..100).for_each(|row| assert_near(camera.row(pwm, row as f32 / 97.0), 0.2, 1e-5));
    assert_near(camera.contrast(1_000, 51), 0.0, 1e-5);
    assert_near(camera.bands(1_000), 20.0, 1e-4);
}

#[test]
fn bands_at_1_khz_fade_at_20_khz() {
    let camera = Camera { shutter: Nanos::micros(520), readout: Nanos::millis(20) };
    assert_near(camera.contrast(1_000, 51), 1.0, 1e-5);
    // 10.4 periods catch between 10 and 11 pulses.
    assert_near(camera.contrast(20_000, 51), 1.0 / 21.0, 1e-4);
}

#[test]
fn a_square_wave_has_100_percent_flicker_and_an_index_of_one_minus_its_duty() {
    let flicker = |color| Flicker::of(&Primaries::typical(&SK6812RARE), color, SetupWord::POWER_ON);
    assert_near(flicker(Color::rgb(51, 0, 0)).percent, 100.0, 1e-3);
    assert_near(flicker(Color::rgb(51, 0, 0)).index, 0.8, 1e-4);
    assert_near(flicker(Color::rgb(255, 255, 0)).percent, 0.0, 1e-3);
    assert_eq!(flicker(Color::BLACK), Flicker::default());
}

#[test]
fn full_modulation_is_low_risk_from_1250_hz_and_without_effect_above_3_khz() {
    let risks = [1_000.0, 1_251.0, 2_500.0, 4_000.0].map(|hz| Risk::of(hz, 100.0));
    assert_eq!(risks, [Risk::Beyond, Risk::Low, Risk::Low, Risk::NoEffect]);
    assert_eq!([3.0, 9.0, 10.0].map(|percent| Risk::of(120.0, percent)), [Risk::NoEffect, Risk::Low, Risk::Beyond]);
}

#[test]
fn four_flashes_a_second_warn_and_three_do_not() {
    let warns = |hz: u64, depth: f32| {
        let mut detector = FlashDetector::default();
        (0..300).any(|frame| detector.push(Nanos(frame * 16_666_667), depth * (frame * 2 * hz / 60 % 2) as f32))
    };
    assert_eq!([warns(3, 1.0), warns(4, 1.0), warns(10, 0.05)], [false, true, false]);
}

#[test]
fn black_bodies_lie_where_the_cie_puts_them() {
    // Illuminant A, and the Planckian locus at 6,500 K.
    for (kelvin, [x, y]) in [(2_856.0, [0.4476, 0.4074]), (6_500.0, [0.3135, 0.3237])] {
        let actual = Xyz::of_temperature(Kelvin(kelvin)).chromaticity();
        assert_near(actual[0], x, 0.001);
        assert_near(actual[1], y, 0.001);
    }
}

#[test]
fn full_white_is_the_sum_of_the_sheets_mid_intensities() {
    let white = |part| Primaries::typical(part).mix(Color::rgb(255, 255, 255), SetupWord::POWER_ON).millicandela();
    assert_near(white(&SK6112SIDE), 450.0 + 1_045.0 + 240.0, 0.1);
    assert_near(white(&SK6803), 60.0 + 120.0 + 25.0, 0.1);
    assert_near(light::beam_exponent(&SK6112SIDE), 1.0, 1e-5);
}

#[test]
fn white_balance_reaches_its_temperature_and_says_when_gain_cannot() {
    let primaries = Primaries::typical(&SK6112MINI);
    let shares = primaries.white_balance(Kelvin(2_856.0));
    let mixed = (0..3).fold(Xyz::default(), |sum, channel| sum + primaries.0[channel] * shares[channel]);
    assert_near(mixed.chromaticity()[0], 0.4476, 0.001);
    assert!(Drive::for_share(shares[2], true).levels() < 256, "warm white needs less than half the blue");

    assert_eq!(Drive::for_share(0.75, true).levels(), 256);
    assert_eq!(Drive::for_share(0.25, true), Drive { gain: Gain::MIN, scale: 0.5 });
    assert_eq!(Drive::for_share(0.25, false), Drive { gain: Gain::MAX, scale: 0.25 });
}

#[test]
fn the_bridges_resistor_shrinks_as_strips_and_cable_are_added() {
    // The table in docs/hardware.md. By hand for four SIDE strips: 160 pF, ln(2.7 / 0.59) = 1.52, so 411 Ω less the pin's 30.
    let row = |vih| {
        let resistor =
            |strips| glowbench_sim::power::bridge_resistor(strips, 0.5 * strips as f32, glowbench_protocol::Volts(vih));
        [1, 2, 3, 4, 6, 8, 12, 15].map(|strips| resistor(strips).map_or(0, |ohms| ohms.0 as u32))
    };
    assert_eq!(row(2.7), [470, 470, 470, 330, 220, 150, 100, 68]);
    assert_eq!(row(2.9), [470, 470, 330, 220, 150, 120, 68, 0]);
    assert_eq!(row(3.5), [0; 8]);
}
