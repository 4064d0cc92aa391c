//! The voltage along a strip: a ladder of resistors with a constant-current load on each rung.

use glowbench_protocol::{Milliamps, Volts};

use super::Ohms;

/// What lies between the supply and a strip's LEDs.
#[derive(Clone, Debug, PartialEq)]
pub struct Copper {
    /// From one LED to the next, both rails together.
    pub pitch: Ohms,
    /// From the supply to the first LED, and to each injection point, both wires together.
    pub feed: Ohms,
    /// The other LEDs that have a feed wire of their own, counted from 0.
    pub injections: Vec<usize>,
}

/// A strip's copper, solved once so that each frame costs two passes over its LEDs.
#[derive(Clone, Debug)]
pub struct Ladder {
    /// For each LED: the resistance to the supply through the feeds up to and including it, with the rest cut off.
    behind: Vec<f32>,
    /// The share of its drop that reaches each LED from the one before, and from the one after.
    forwards: Vec<f32>,
    backwards: Vec<f32>,
}

/// The drops at the next two LEDs, each its own plus a share of the one before. The second does not wait for the first,
/// which halves the time.
#[inline(always)]
fn two_steps(drop: &mut f32, [a, b]: [f32; 2], [to_a, to_b]: [f32; 2]) -> [f32; 2] {
    let drops = [*drop * to_a + a, *drop * (to_a * to_b) + (a * to_b + b)];
    *drop = drops[1];
    drops
}

impl Ladder {
    /// For a strip of this many LEDs. Injection points past its end are ignored.
    pub fn new(copper: &Copper, leds: usize) -> Self {
        // A perfect conductor would divide by zero below.
        let (pitch, feed) = (f64::from(copper.pitch.0).max(1e-9), f64::from(copper.feed.0).max(1e-9));
        let mut fed = vec![false; leds];
        copper.injections.iter().filter(|led| (1..leds).contains(led)).for_each(|&led| fed[led] = true);
        let mut ohms = feed - pitch;
        let step = |fed: bool| {
            ohms += pitch;
            if fed {
                ohms = ohms * feed / (ohms + feed);
            }
            ohms as f32
        };
        let (behind, pitch): (Vec<_>, _) = (fed.into_iter().map(step).collect(), pitch as f32);
        let forwards = [0.0].iter().chain(&behind).zip(&behind).map(|(before, own)| own / (before + pitch));
        let backwards = (1..).zip(&behind).map(|(count, own)| if count < leds { own / (own + pitch) } else { 0.0 });
        Self { forwards: forwards.collect(), backwards: backwards.collect(), behind }
    }

    /// Turns each LED's current in milliamps into its drop below the supply in millivolts, in place.
    pub fn drops(&self, values: &mut [f32]) {
        // Forwards: the drop at each LED from the loads up to it alone. Backwards: add what the loads beyond it pull.
        values.iter_mut().zip(&self.behind).for_each(|(value, behind)| *value *= behind);
        let mut drop = 0.0;
        let ((pairs, odd), (forwards, last)) = (values.as_chunks_mut(), self.forwards.as_chunks());
        for ([a, b], &[to_a, to_b]) in pairs.iter_mut().zip(forwards) {
            [*a, *b] = two_steps(&mut drop, [*a, *b], [to_a, to_b]);
        }
        odd.iter_mut().zip(last).for_each(|(value, share)| *value += drop * share);

        values.iter_mut().zip(&self.backwards).for_each(|(value, share)| *value *= 1.0 - share);
        let ((odd, pairs), (first, backwards)) = (values.as_rchunks_mut(), self.backwards.as_rchunks());
        for ([b, a], &[to_b, to_a]) in pairs.iter_mut().zip(backwards).rev() {
            [*a, *b] = two_steps(&mut drop, [*a, *b], [to_a, to_b]);
        }
        odd.iter_mut().zip(first).for_each(|(value, share)| *value += drop * share);
    }

    /// The greatest drop when every LED draws the same current.
    pub fn worst_drop(&self, each: Milliamps) -> Volts {
        let mut values = vec![each.0; self.behind.len()];
        self.drops(&mut values);
        Volts(values.into_iter().fold(0.0, f32::max) / 1_000.0)
    }
}

impl Copper {
    /// The most injection points that a strip may have.
    pub const MAX_INJECTIONS: usize = 64;

    /// The fewest evenly spread injection points, the last at the far end, that keep the drop within `allowed` when
    /// every LED draws `each`. `None` if no number up to [`Self::MAX_INJECTIONS`] does.
    pub fn suggest_injections(&self, leds: usize, each: Milliamps, allowed: Volts) -> Option<Vec<usize>> {
        let spread = |count: usize| (1..=count).map(|point| point * (leds - 1) / count).collect::<Vec<_>>();
        let fails =
            |count: &usize| Ladder::new(&Self { injections: spread(*count), ..*self }, leds).worst_drop(each) > allowed;
        let counts: Vec<_> = (0..leds.min(Self::MAX_INJECTIONS + 1)).collect();
        counts.get(counts.partition_point(fails)).map(|count| spread(*count))
    }
}
