//! Music as a show hears it: what a Pixelblaze's sensor board would report, for each 25 ms of the file.
//!
//! It is kept as [`MAGIC`] and then 40 bytes for each [`Reading`], in the order of its fields. Magnitudes are on a scale of
//! decibels, the strongest tone takes two bytes, and the peaks are linear.

use std::sync::Arc;

use crate::limits::Refusal;

/// What an [`Asset`](crate::Asset) says of a soundtrack.
pub const MEDIA_TYPE: &str = "application/x-glowbench-soundtrack";
/// How often the board reports.
pub const READINGS_PER_SECOND: u32 = 40;
/// How finely the waveform is kept.
pub const PEAKS_PER_READING: usize = 4;
/// The longest music.
pub const MAX_SECONDS: u32 = 1_200;

const MAGIC: &[u8; 4] = b"GBS1";
const BYTES: usize = 40;
/// One step of a magnitude's byte is a sixteenth of an octave, or 0.38 dB. This is 2 to the power of -1/16.
const STEP: f32 = 0.957_603_3;

/// Each byte's magnitude. It is made by multiplying, which every machine rounds alike.
static MAGNITUDES: [f32; 256] = {
    let (mut table, mut byte) = ([0.0; 256], 255);
    table[255] = 1.0;
    while byte > 1 {
        table[byte - 1] = table[byte] * STEP;
        byte -= 1;
    }
    table
};

fn byte_of(magnitude: f32) -> u8 {
    MAGNITUDES.partition_point(|step| *step <= magnitude / STEP.sqrt()).saturating_sub(1) as u8
}

/// One report. All but `peak_hz` go from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// Magnitudes from 37.5 Hz to 10 kHz.
    pub bands: [f32; 32],
    /// The loudness.
    pub energy: f32,
    /// The magnitude of the strongest tone.
    pub peak: f32,
    /// That tone.
    pub peak_hz: f32,
    /// The largest samples until the next report, for drawing the waveform.
    pub peaks: [f32; PEAKS_PER_READING],
}

/// A soundtrack, opened for reading.
#[derive(Clone, Debug, PartialEq)]
pub struct Soundtrack(Arc<[u8]>);

impl Soundtrack {
    /// The content of one with these readings.
    pub fn write(readings: &[Reading]) -> Vec<u8> {
        let mut content = MAGIC.to_vec();
        for reading in readings {
            content.extend(reading.bands.into_iter().chain([reading.energy, reading.peak]).map(byte_of));
            content.extend((reading.peak_hz.round() as u16).to_le_bytes());
            content.extend(reading.peaks.map(|peak| (255.0 * peak).ceil() as u8));
        }
        content
    }

    /// Checks its form and its length.
    pub fn open(content: Arc<[u8]>) -> Result<Self, Refusal> {
        let most = BYTES * ((MAX_SECONDS + 1) * READINGS_PER_SECOND) as usize;
        match content.strip_prefix(MAGIC).map(<[u8]>::len) {
            Some(bytes) if bytes <= most && bytes.is_multiple_of(BYTES) => Ok(Self(content)),
            _ => Err("what was measured of the music is damaged; choose the file again".into()),
        }
    }

    fn records(&self) -> &[[u8; BYTES]] {
        self.0[MAGIC.len()..].as_chunks().0
    }

    /// How many readings it has.
    pub fn readings(&self) -> usize {
        self.records().len()
    }

    /// A reading. After the last there is silence.
    pub fn reading(&self, number: usize) -> Reading {
        let Some(&[bands @ .., energy, peak, low, high, a, b, c, d]) = self.records().get(number) else {
            return Reading::default();
        };
        let magnitude = |byte: u8| MAGNITUDES[usize::from(byte)];
        Reading {
            bands: bands.map(magnitude),
            energy: magnitude(energy),
            peak: magnitude(peak),
            peak_hz: u16::from_le_bytes([low, high]).into(),
            peaks: [a, b, c, d].map(|peak| f32::from(peak) / 255.0),
        }
    }

    /// The largest sample between two times, or at the first if they are close.
    pub fn peak_between(&self, from: f64, to: f64) -> f32 {
        let [from, to] = [from, to].map(|time| (time * f64::from(READINGS_PER_SECOND) * 4.0) as usize);
        let peak = |at: usize| Some(self.records().get(at / PEAKS_PER_READING)?[BYTES - 4 + at % PEAKS_PER_READING]);
        f32::from((from..to.max(from + 1)).map_while(peak).max().unwrap_or(0)) / 255.0
    }
}
