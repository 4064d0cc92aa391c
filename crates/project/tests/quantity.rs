//! Numbers as people type them.

use glowbench_project::quantity::read;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn a_current_is_read_as_it_was_meant() {
    for typed in ["0.5", "0,5", " ,5 ", "0,500", "0.5 A", "0,5a", "500mA", "500 MA"] {
        assert_eq!(read(typed, "A"), Ok(Some(0.5)), "{typed}");
    }
    assert_eq!(read("200 A", "A"), Ok(Some(200.0)));
    assert_eq!(read("−200", "mm"), Ok(Some(-200.0)));
    assert_eq!(read(" ", "A"), Ok(None));
}

#[test]
fn what_is_unclear_is_refused_with_the_reason() {
    let why = |typed, unit| read(typed, unit).unwrap_err().to_string();
    assert!(why("2000", "A").contains("2000 mA or 2000 A"));
    assert!(why("1,200", "LEDs").contains("1200 or 1.200"));
    for typed in ["2 m", "mm", "1,2,3", "nan", "inf", "1e99"] {
        assert_eq!(why(typed, "mm"), "Type a number of mm, such as 12 or 0.5.");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_printed_number_reads_back(value in -1e6..1e6_f32) {
        prop_assert_eq!(read(&format!("{value} mm²"), "mm²"), Ok(Some(value)));
    }

    #[test]
    fn whatever_is_taken_is_finite(typed in "[0-9,.e−mAİ -]{0,9}") {
        prop_assert!(read(&typed, "A").ok().flatten().is_none_or(f32::is_finite));
    }
}
