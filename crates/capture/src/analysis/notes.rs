//! Things worth telling that break no rule, and each part's verdict.

use glowbench_protocol::{PARTS, Part, Rule, parts};

use super::{Analysis, BusEventKind};
use crate::Capture;

/// With samples further apart than this, a width's error is as large as the range of a 0 bit.
const TOO_COARSE_TO_JUDGE: f64 = 100.0;
/// With samples further apart than this, a 0 can be missed altogether.
pub(super) const TOO_COARSE_TO_READ: f64 = 340.0;

/// Whether a part would take a signal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    /// The part.
    pub part: &'static Part,
    /// What is certainly wrong for it, a sentence each. Empty if it accepts the signal.
    pub objections: Vec<String>,
}

/// Writes a sample rate such as `24 MHz`.
pub(super) fn rate(capture: &Capture) -> String {
    format!("{} MHz", (1e6 / capture.sample_period).round() / 1e3)
}

impl Analysis {
    /// All remarks: [`Self::reading_notes`], and one for any [`Self::odd_frames`].
    pub fn notes(&self, capture: &Capture) -> Vec<String> {
        self.reading_notes(capture).into_iter().chain(self.odd_frames().map(|odd| odd.to_string())).collect()
    }

    /// Remarks on the capture and on how it was read, a sentence or two each.
    pub fn reading_notes(&self, capture: &Capture) -> Vec<String> {
        let name = |index: usize| capture.channels[index].name.as_str();
        let (period, mut notes) = (capture.sample_period, Vec::new());
        if let Some(cause) = &capture.partial {
            notes.push(format!("This is a partial result, up to {}: {cause}.", capture.end));
        }
        if self.candidates.len() > 1 {
            let names: Vec<_> = self.candidates.iter().take(16).map(|&index| name(index)).collect();
            notes.push(format!("LED data is on {}. This is {}.", names.join(", "), name(self.channel)));
        }
        if self.inverted {
            notes.push(
                "The signal is inverted: it rests high. It is decoded the right way up here, but LEDs need it to rest \
                 low. Look for an inverting level shifter."
                    .into(),
            );
        }
        if let Some(volts) = capture.channels[self.channel].threshold {
            notes.push(format!("Voltages above {volts:.2} count as high."));
        }
        if period > TOO_COARSE_TO_JUDGE {
            let lost =
                if period > TOO_COARSE_TO_READ { "to tell 0 from 1 reliably" } else { "to judge the bit timing" };
            notes.push(format!(
                "At {} a width is known only to {period:.0} ns, which is too low a sample rate {lost}. Only certain \
                 violations are reported. Record at 24 MHz or more.",
                rate(capture)
            ));
        }
        if let Some(bits) = self.suggested_bits() {
            let kind = if bits == 32 { "RGBW" } else { "RGB" };
            notes.push(format!(
                "This looks like {kind} data, {bits} bits for each LED. Read as {} bits, its colours drift along the strip.",
                self.order.bits()
            ));
        }
        if self.hides_gen2 {
            notes.push(format!(
                "There is Gen2 traffic here, which the {} does not know. Try a Gen2 part.",
                self.part.name
            ));
        }
        notes
    }

    /// The other word length, if the data fits that better than the one it was read with.
    pub fn suggested_bits(&self) -> Option<u32> {
        let other = if self.order.bits() == 24 { 32 } else { 24 };
        let (own_fits, other_fits) = (self.fits(self.order.bits()), self.fits(other));
        (other_fits && (!own_fits || self.repeats_every(other as usize / 8))).then_some(other)
    }

    /// A part that suits the traffic, if the one that it was read with has too few or too many bits, or is not Gen2.
    pub fn suggested_part(&self) -> Option<&'static Part> {
        let by_bits = |bits| if bits == 32 { &parts::SK6812RGBW } else { &parts::WS2812B };
        self.hides_gen2.then_some(&parts::SK6112SIDE).or_else(|| self.suggested_bits().map(by_bits))
    }

    /// Whether nearly all frames are whole words of this length.
    fn fits(&self, bits: u32) -> bool {
        let misfits = if bits == 32 { self.misfits.rgbw } else { self.misfits.rgb };
        misfits * 10 <= self.frames.len() as u64
    }

    /// Neighbouring LEDs tend to be alike, so bytes one true word apart differ far less than any others.
    fn repeats_every(&self, other: usize) -> bool {
        let own = self.order.bytes();
        let mut roughness = [0u64; 2];
        for frame in self.frames.iter().take(64) {
            let words = self.words[frame.words.clone()].iter().take(1024);
            let bytes: Vec<u8> = words.flat_map(|word| word.to_be_bytes().into_iter().skip(4 - own)).collect();
            for window in bytes.windows(5).filter(|_| bytes.len() >= 24) {
                roughness[0] += u64::from(window[0].abs_diff(window[own]));
                roughness[1] += u64::from(window[0].abs_diff(window[other]));
            }
        }
        roughness[1] * 4 < roughness[0]
    }

    /// What every known part would make of this signal.
    pub fn verdicts(&self) -> Vec<Verdict> {
        let uses_ids = self.events.iter().any(|event| matches!(event.kind, BusEventKind::Command { .. }));
        let data_bits = self.suggested_bits().unwrap_or(self.order.bits());
        let verdict = |&part: &&'static Part| {
            let timing = self.widths.violations(part, self.sample_period);
            let mut objections: Vec<String> = timing.iter().map(ToString::to_string).collect();
            if !self.frames.is_empty() && part.order.bits() != data_bits {
                objections.push(format!("It takes {} bits for each LED, not {data_bits}.", part.order.bits()));
            }
            let is_gen2 = self.hides_gen2 || !self.events.is_empty();
            if is_gen2 && !part.is_gen2() {
                objections.push("It does not know Gen2's commands, and reads their long pulses as ones.".into());
            } else if uses_ids && !part.has_ids() {
                objections.push("It does not know the ID commands.".into());
            } else if let Some(width) = self.widths.long_pulse.filter(|_| !is_gen2)
                && !timing.iter().any(|violation| violation.rule() == Rule::HighTime)
            {
                objections.push(format!("The line is high for {width}, far longer than a bit."));
            }
            Verdict { part, objections }
        };
        PARTS.iter().map(verdict).collect()
    }
}
