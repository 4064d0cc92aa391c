//! Chips in a row, each one's DOUT on the next one's DIN: one branch of a wire.

use glowbench_protocol::gen2::{FEEDBACK_DELAY, FEEDBACK_SLOT, TH20};
use glowbench_protocol::{Framing, Nanos, Pulse};

use crate::burst::Burst;
use crate::{Chip, Fault, Trace};

/// How many pulses wait behind the first chip before they are run down the chain.
const BATCH: usize = 1 << 16;

/// How a wire is simulated. Both give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// Runs of bits pass each chip in constant time, so the cost is linear in the number of LEDs.
    #[default]
    Fast,
    /// Every pulse passes every chip, so the cost is quadratic. It is the yardstick for the other.
    Reference,
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub chips: Vec<Chip>,
    /// How many of them stand for the words that open a frame. Real chips all read those and pass them on; here two more
    /// at the front keep them, and hand the currents to the rest.
    pub openers: usize,
    /// How many of them are plugged in.
    pub live: usize,
    pub model: Model,
    /// Probes on the DIN of these chips. One past the last chip is its DOUT.
    pub taps: Vec<(usize, Trace)>,
    /// What the first chip has forwarded and the second has yet to take.
    queue: Vec<Pulse>,
    /// Whether a Th20 may have gone down the chain since the last display frame.
    setup_announced: bool,
    /// The least reset time among its chips.
    shortest_reset: Nanos,
}

impl Chain {
    pub fn new(chips: Vec<Chip>, openers: usize) -> Self {
        let shortest_reset = chips.iter().map(|chip| chip.part().limits.reset).min().unwrap_or_default();
        Self {
            live: chips.len(),
            chips,
            openers,
            model: Model::Fast,
            taps: vec![],
            queue: vec![],
            setup_announced: false,
            shortest_reset,
        }
    }

    pub fn head(&mut self) -> Option<&mut Chip> {
        self.chips[..self.live].first_mut()
    }

    pub fn take_pulse(&mut self, pulse: Pulse) {
        let Some(head) = self.head() else { return };
        let forwarded = head.take(pulse);
        self.follow_setup();
        self.queue.extend(forwarded.pulses());
        if self.queue.len() >= BATCH {
            self.flush();
        }
    }

    pub fn take_burst(&mut self, mut burst: Burst<'_>) {
        if self.model == Model::Fast && self.head().is_some_and(|head| head.take_burst(&mut burst)) {
            self.flush();
            self.follow_setup();
            self.run_burst(1, burst);
        } else {
            burst.pulses().for_each(|pulse| self.take_pulse(pulse));
        }
    }

    /// Lets time pass with the wire low.
    pub fn rest_until(&mut self, now: Nanos) {
        self.flush();
        // A chip far down the chain sees everything a little later, this pause included.
        let mut now = now;
        for chip in &mut self.chips[..self.live] {
            chip.rest_until(now);
            now += chip.part().behaviour.delay;
        }
        if let ([first, second], chips) = self.chips.split_at_mut(self.openers) {
            let codes = Framing::current_codes([first.word() as u32, second.word() as u32]);
            chips.iter_mut().for_each(|chip| chip.set_currents(codes));
        }
    }

    /// Breaks or mends a chip. Those that no data can reach any more are dark, as after the next power cycle.
    pub fn set_fault(&mut self, index: usize, fault: Option<Fault>) {
        self.flush();
        self.chips[index].set_fault(fault);
        let mut is_cut_off = false;
        for index in self.openers..self.chips.len() {
            let (before, [chip, behind @ ..]) = self.chips.split_at_mut(index) else { return };
            is_cut_off |= chip.settle_fault(before.last(), behind.first());
            if is_cut_off {
                chip.power_cycle();
            }
        }
    }

    /// The replies to a Th50 that ended at `asked`, as they appear on the first chip's DIN.
    pub fn feedback(&mut self, asked: Nanos) -> Vec<Pulse> {
        self.flush();
        let mut start = asked + self.chips[0].clocked(FEEDBACK_DELAY);
        let reply = |chip: &Chip| {
            let pulse = Pulse { start, width: chip.reply()? };
            start += chip.clocked(FEEDBACK_SLOT);
            Some(pulse)
        };
        let replies: Vec<_> = self.chips[..self.live].iter().map_while(reply).collect();
        for (index, trace) in &mut self.taps {
            // All chips answer at once, and each reply then moves one chip upstream in each slot.
            if let Some(behind @ [own, ..]) = replies.get(*index..) {
                // Behind chips that send Th50 anew, it arrives that much later.
                let late =
                    TH20 * self.chips[..*index].iter().filter(|chip| chip.part().gen2.regenerates).count() as u64;
                let lead = own.start - replies[0].start - late;
                trace.replies.extend(behind.iter().map(|pulse| Pulse { start: pulse.start - lead, ..*pulse }));
            }
        }
        replies
    }

    /// Setup ends for a whole strip at once, even for chips that the words did not reach (assumed).
    fn follow_setup(&mut self) {
        if self.chips[0].expects_setup() {
            self.setup_announced = true;
        } else if self.setup_announced && self.chips[0].in_display_frame() {
            self.flush();
            self.chips[1..].iter_mut().for_each(Chip::cancel_setup);
            self.setup_announced = false;
        }
    }

    fn flush(&mut self) {
        if !self.queue.is_empty() {
            let queue = std::mem::take(&mut self.queue);
            self.run_pulses(1, &queue);
        }
    }

    /// Runs what chip `from - 1` forwarded through the rest.
    fn run_pulses(&mut self, from: usize, mut pulses: &[Pulse]) {
        let widths = self.chips[from - 1].part().behaviour.forwards;
        let mut scratch = Vec::new();
        while let Some(&first) = pulses.first() {
            let burst =
                (self.model == Model::Fast).then(|| Burst::listed(pulses, widths, self.shortest_reset, &mut scratch));
            match burst.filter(|burst| burst.len() > 1) {
                Some(burst) => {
                    pulses = &pulses[burst.len()..];
                    self.run_burst(from, burst);
                }
                None => {
                    pulses = &pulses[1..];
                    self.run_pulse(from, first);
                }
            }
        }
    }

    fn run_pulse(&mut self, from: usize, mut pulse: Pulse) {
        for index in from..=self.live {
            self.tap(index, || [pulse]);
            let Some(forwarded) = self.chips[..self.live].get_mut(index).map(|chip| chip.take(pulse)) else { return };
            if let Some(lead) = forwarded.lead {
                // Every chip passes a lead of this width on as it comes, so this goes one call deep.
                self.run_pulse(index + 1, lead);
            }
            let Some(next) = forwarded.pulse else { return };
            pulse = next;
        }
    }

    fn run_burst(&mut self, mut index: usize, mut burst: Burst<'_>) {
        while index <= self.live {
            if self.taps.is_empty() {
                index += Chip::take_words(&mut self.chips[index..self.live], &mut burst);
            }
            self.tap(index, || burst.pulses());
            let Some(chip) = self.chips[..self.live].get_mut(index).filter(|_| burst.len() > 0) else { return };
            index += 1;
            if !chip.take_burst(&mut burst) {
                // What comes out is clean again for this part, so the chips behind go back to the shortcut.
                let forwarded: Vec<_> = burst.pulses().flat_map(|pulse| chip.take(pulse).pulses()).collect();
                return self.run_pulses(index, &forwarded);
            }
        }
    }

    #[inline]
    fn tap<I: IntoIterator<Item = Pulse>>(&mut self, index: usize, pulses: impl Fn() -> I) {
        for (_, trace) in self.taps.iter_mut().filter(|(place, _)| *place == index) {
            match self.chips.get(index) {
                Some(chip) if chip.fault() != Some(Fault::Dead) && !chip.is_deaf => {
                    trace.sent.extend(pulses().into_iter().flat_map(|pulse| chip.arriving(pulse)));
                }
                _ => trace.sent.extend(pulses()),
            }
        }
    }
}
