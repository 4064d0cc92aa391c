//! Soundtracks and beats, of music that is made here.

use std::f32::consts::TAU;

use glowbench_media::{Listener, SAMPLE_RATE};
use glowbench_project::soundtrack::Soundtrack;

const RATE: f32 = SAMPLE_RATE as f32;

fn listen(samples: &[f32]) -> (Soundtrack, Vec<f32>) {
    let mut listener = Listener::default();
    samples.chunks(10_007).for_each(|piece| listener.hear(piece));
    let (content, beats) = listener.finish();
    (Soundtrack::open(content.into()).unwrap(), beats)
}

/// Adds a sound that dies away, given as a function of the time since it began.
fn strike(track: &mut [f32], at: f32, seconds: f32, mut sound: impl FnMut(f32) -> f32) {
    for (sample, index) in track.iter_mut().skip((at * RATE) as usize).zip(0..(5.0 * seconds * RATE) as usize) {
        let time = index as f32 / RATE;
        *sample += sound(time) * (-time / seconds).exp();
    }
}

/// Over noise: a drum or a click on each beat, and softer notes and cymbals on the halves and quarters between them.
fn track(beats: &[f32], seconds: f32, seed: u64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut track: Vec<_> = (0..(seconds * RATE) as usize).map(|_| 0.16 * (random.f32() - 0.5)).collect();
    for (number, pair) in beats.windows(2).enumerate() {
        match seed % 3 {
            0 => strike(&mut track, pair[0], 0.01, |time| 0.7 * (TAU * 1_500.0 * time).sin()),
            1 if number % 2 == 1 => {
                strike(&mut track, pair[0], 0.05, |time| 0.8 * (random.f32() - 0.5) + 0.5 * (TAU * 190.0 * time).sin())
            }
            _ => strike(&mut track, pair[0], 0.07, |time| {
                0.6 * (TAU * (55.0 * time - 2.0 * (-time / 0.03).exp() + 2.0)).sin()
            }),
        }
        strike(&mut track, pair[0].midpoint(pair[1]), 0.015, |_| 0.3 * (random.f32() - 0.5));
        for quarter in [0.25, 0.5, 0.75] {
            let hz = 220.0 * (random.u8(..24) as f32 / 12.0).exp2();
            if random.f32() < if quarter == 0.5 { 0.8 } else { 0.3 } {
                strike(&mut track, pair[0] + quarter * (pair[1] - pair[0]), 0.08, |time| 0.2 * (TAU * hz * time).sin());
            }
        }
    }
    track
}

/// Returns the largest error, in seconds.
fn check(beats: &[f32], seed: u64) -> f32 {
    // The last only ends the one before.
    let (played, (_, found)) = (&beats[..beats.len() - 1], listen(&track(beats, beats[beats.len() - 1], seed)));
    assert_eq!(found.len(), played.len(), "seed {seed}: {played:?} were found as {found:?}");
    let worst = found.iter().zip(played).map(|(found, played)| (found - played).abs()).fold(0.0, f32::max);
    assert!(worst <= 0.030, "seed {seed}: {played:?} were found as {found:?}");
    worst
}

#[test]
fn every_beat_from_80_to_160_a_minute_is_found_within_30_ms() {
    let tempos =
        [80.0, 80.0, 80.0, 83.0, 91.5, 100.0, 107.0, 113.0, 120.0, 128.0, 137.3, 145.0, 153.0, 160.0, 160.0, 160.0];
    let worst = tempos.into_iter().zip(0..).map(|(tempo, seed)| {
        let first = 0.13 * seed as f32;
        check(&(0..28).map(|beat| first + beat as f32 * 60.0 / tempo).collect::<Vec<_>>(), seed)
    });
    println!("the worst error is {:.0} ms", 1e3 * worst.fold(0.0, f32::max));
}

#[test]
fn beats_follow_a_tempo_that_drifts() {
    let gap = |beat: u8| 60.0 / (116.0 + f32::from(beat) / 6.0);
    check(&(0..48).map(|count| 0.3 + (0..count).map(gap).sum::<f32>()).collect::<Vec<_>>(), 2);
}

#[test]
fn silence_noise_and_nothing_have_no_beats() {
    for samples in [vec![0.0; 4 * SAMPLE_RATE], track(&[], 12.0, 1), vec![f32::NAN; 100], Vec::new()] {
        assert_eq!(listen(&samples).1, [0.0_f32; 0]);
    }
}

#[test]
fn a_tone_is_heard_in_its_band_from_when_it_starts() {
    let tone = |index: usize| if index < SAMPLE_RATE { 0.0 } else { 0.5 * (TAU * 984.375 * index as f32 / RATE).sin() };
    let (track, _) = listen(&(0..2 * SAMPLE_RATE).map(tone).collect::<Vec<_>>());
    let (before, during) = (track.reading(39), track.reading(41));
    assert_eq!((track.readings(), before.energy, before.peak_hz, during.peak_hz), (80, 0.0, 0.0, 984.0));
    // Half the amplitude, times the mean of a Blackman window; and the mean of a rectified sine.
    for (measured, expected) in
        [(during.bands[14], 0.25 * 0.42), (during.peak, 0.25 * 0.42), (during.energy, 1.0 / std::f32::consts::PI)]
    {
        assert!((measured / expected - 1.0).abs() < 0.03, "{measured} for {expected}");
    }
    assert!(during.bands[10] < 1e-3);
    assert_eq!([track.peak_between(0.0, 1.0), (track.peak_between(1.0, 1.01) * 100.0).round()], [0.0, 50.0]);
}
