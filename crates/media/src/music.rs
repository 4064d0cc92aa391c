//! Listens to music once through, for its soundtrack and its beats.

use std::f32::consts::TAU;

use glowbench_project::soundtrack::{PEAKS_PER_READING, READINGS_PER_SECOND, Reading, Soundtrack};

use crate::beats::{self, ONSETS_PER_SECOND, Onsets};

/// The rate at which it takes samples, of one channel.
pub const SAMPLE_RATE: usize = 48_000;
/// The centres of the sensor board's bands, in hertz.
const BANDS: [f32; 32] = [
    37.5, 50.0, 75.0, 100.0, 125.0, 163.0, 195.0, 234.0, 312.0, 391.0, 469.0, 586.0, 703.0, 859.0, 976.0, 1170.0,
    1370.0, 1560.0, 1800.0, 2070.0, 2380.0, 2730.0, 3120.0, 3590.0, 4100.0, 4650.0, 5310.0, 6020.0, 6840.0, 7770.0,
    8790.0, 9960.0,
];
/// The samples around each moment that are looked at, as a browser's analyser does for the microphone.
const WINDOW: usize = 2_048;
const HOP: usize = SAMPLE_RATE / ONSETS_PER_SECOND;
const READING: usize = SAMPLE_RATE / READINGS_PER_SECOND as usize;
/// What must have arrived from the start of a window: to its end, and to the next reading.
const AHEAD: usize = WINDOW / 2 + READING;

fn blackman<const N: usize>() -> [f32; N] {
    std::array::from_fn(|at| TAU * at as f32 / N as f32).map(|turn| 0.42 - 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos())
}

fn tapered<const N: usize>(samples: &[f32], taper: &[f32; N]) -> [f32; N] {
    std::array::from_fn(|at| samples[at] * taper[at] / N as f32)
}

/// Takes music piece by piece, and keeps only what it has measured.
#[derive(Debug)]
pub struct Listener {
    /// From the start of the next window.
    waiting: Vec<f32>,
    tapers: Box<([f32; WINDOW], [f32; WINDOW / 2])>,
    hops: usize,
    readings: Vec<Reading>,
    onsets: Onsets,
}

impl Default for Listener {
    fn default() -> Self {
        let tapers = Box::new((blackman(), blackman()));
        Self { waiting: vec![0.0; WINDOW / 2], tapers, hops: 0, readings: Vec::new(), onsets: Onsets::default() }
    }
}

impl Listener {
    /// Takes the next samples, from -1 to 1.
    pub fn hear(&mut self, samples: &[f32]) {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.extend(samples.iter().map(|sample| if sample.is_finite() { sample.clamp(-1.0, 1.0) } else { 0.0 }));
        let mut used = 0;
        while let Some(ahead) = waiting.get(used..used + AHEAD) {
            if self.hops.is_multiple_of(READING / HOP) {
                self.readings.push(self.measure(ahead));
            }
            let mut middle = tapered(&ahead[WINDOW / 4..], &self.tapers.1);
            self.onsets.hear(microfft::real::rfft_1024(&mut middle).map(|bin| bin.norm_sqr()));
            (self.hops, used) = (self.hops + 1, used + HOP);
        }
        self.waiting = waiting.split_off(used);
    }

    fn measure(&self, ahead: &[f32]) -> Reading {
        const BIN_HZ: f32 = SAMPLE_RATE as f32 / WINDOW as f32;
        let spectrum = microfft::real::rfft_2048(&mut tapered(ahead, &self.tapers.0)).map(|bin| bin.norm_sqr().sqrt());
        let (mut reading, largest) =
            (Reading::default(), |values: &[f32]| values.iter().fold(0.0, |most, it| it.abs().max(most)));
        reading.bands = std::array::from_fn(|band| {
            let beside =
                [band.checked_sub(1).map_or(25.0, |below| BANDS[below]), *BANDS.get(band + 1).unwrap_or(&11_000.0)];
            let [low, high] = beside.map(|other| (other.midpoint(BANDS[band]) / BIN_HZ).round() as usize);
            largest(&spectrum[low..high.max(low + 1)])
        });
        reading.energy = ahead[..WINDOW].iter().map(|sample| sample.abs()).sum::<f32>() / WINDOW as f32;
        reading.peak = largest(&spectrum[1..(10_500.0 / BIN_HZ) as usize]);
        let strongest = (1..spectrum.len()).find(|bin| spectrum[*bin] == reading.peak && reading.peak > 0.0);
        reading.peak_hz = strongest.map_or(0.0, |bin| bin as f32 * BIN_HZ);
        let mut parts = ahead[WINDOW / 2..].chunks(READING / PEAKS_PER_READING);
        reading.peaks = reading.peaks.map(|_| parts.next().map_or(0.0, largest));
        reading
    }

    /// The content of the soundtrack, and the time of each beat in seconds.
    pub fn finish(mut self) -> (Vec<u8>, Vec<f32>) {
        self.hear(&[0.0; READING - 1]);
        (Soundtrack::write(&self.readings), beats::find(&self.onsets))
    }
}
