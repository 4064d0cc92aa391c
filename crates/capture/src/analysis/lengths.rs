//! Frames of another length than the rest. They break no rule, but a stall that splits a frame looks like this.

use std::collections::BTreeMap;
use std::fmt;

use glowbench_protocol::Nanos;

use super::Analysis;

/// The frames that are not as long as most that went to the same strip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OddFrames {
    /// When each starts.
    pub places: Vec<Nanos>,
    /// The LEDs in the first.
    pub leds: usize,
    /// The LEDs that it should have had.
    pub usual: usize,
}

impl fmt::Display for OddFrames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { places, leds, usual } = self;
        write!(f, "The frame at {} has a length of {leds}, where most have {usual} LEDs. ", places[0])?;
        f.write_str(if leds < usual {
            "That breaks no rule. But if the controller stalled inside a frame, the rest of it went to the first LEDs."
        } else {
            "That breaks no rule. But if the controller left out a reset, the second frame was never shown."
        })
    }
}

impl Analysis {
    /// The frames of odd length, where at least half have the same.
    pub fn odd_frames(&self) -> Option<OddFrames> {
        let mut counts = BTreeMap::<_, BTreeMap<usize, usize>>::new();
        for frame in &self.frames {
            *counts.entry(frame.strip).or_default().entry(frame.words.len()).or_default() += 1;
        }
        let usual = |(strip, counts): (_, BTreeMap<usize, usize>)| {
            let (&leds, &count) = counts.iter().max_by_key(|(_, count)| **count)?;
            (count > 1 && 2 * count >= counts.values().sum()).then_some((strip, leds))
        };
        let usual: BTreeMap<_, _> = counts.into_iter().filter_map(usual).collect();
        let odd =
            self.frames.iter().filter(|frame| usual.get(&frame.strip).is_some_and(|leds| *leds != frame.words.len()));
        let first = odd.clone().next()?;
        Some(OddFrames {
            places: odd.map(|frame| frame.start).collect(),
            leds: first.words.len(),
            usual: usual[&first.strip],
        })
    }
}
