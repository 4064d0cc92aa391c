//! What travels on a wire: the controller's pulses, the chips' replies, and who wins when they meet.

use std::convert::Infallible;

use glowbench_protocol::gen2::{COLLISION, FEEDBACK_SILENCE};
use glowbench_protocol::{Encoder, Heard, Line, Listen, Nanos, Pulse, Step, StripId, Symbol};

use super::{Contention, Wire};
use crate::burst::Burst;
use crate::chip::Request;
use crate::{Chip, Quirk};

impl Wire {
    /// Drives the wire with a recorded signal that lasts until `end`, and returns every pulse that the chips send back.
    /// The line counts as released wherever the signal is low.
    pub fn drive(&mut self, pulses: impl IntoIterator<Item = Pulse>, end: Nanos) -> Vec<Pulse> {
        let mut replies = Vec::new();
        for pulse in pulses {
            self.hear_until(pulse.start, &mut replies);
            replies.extend(self.coming.iter().take_while(|reply| reply.start < pulse.end()));
            self.pulse(pulse);
        }
        self.hear_until(end, &mut replies);
        replies.extend(self.coming.iter().take_while(|reply| reply.start < end));
        self.now = self.now.max(end);
        self.rest();
        replies
    }

    fn hear_until(&mut self, time: Nanos, replies: &mut Vec<Pulse>) {
        while self.coming.front().is_some_and(|reply| reply.end() <= time) {
            replies.extend(self.hear());
        }
    }

    /// Lets the next reply onto the line, where the other strips see it too.
    fn hear(&mut self) -> Option<Pulse> {
        let reply = self.coming.pop_front()?;
        self.trace.iter_mut().for_each(|trace| trace.replies.push(reply));
        self.branches.iter_mut().for_each(|chain| chain.take_pulse(reply));
        self.now = reply.end();
        Some(reply)
    }

    /// The controller drives the line until `end`, and wins against any reply before then.
    fn hold_until(&mut self, end: Nanos) {
        while let Some(reply) = self.coming.pop_front_if(|reply| reply.start < end) {
            self.trace.iter_mut().for_each(|trace| trace.replies.push(reply));
            self.contention.get_or_insert(Contention { first: reply.start, count: 0 }).count += 1;
        }
        self.now = end;
    }

    fn rest(&mut self) {
        self.branches.iter_mut().for_each(|chain| chain.rest_until(self.now));
    }

    fn pulse(&mut self, pulse: Pulse) {
        self.hold_until(pulse.end());
        if !self.stuck_high {
            self.trace.iter_mut().for_each(|trace| trace.sent.push(pulse));
            self.branches.iter_mut().for_each(|chain| chain.take_pulse(pulse));
            self.settle_requests(pulse.end());
        }
    }

    fn step(&mut self, step: Step<'_>) {
        let (start, end) = (self.now, self.now + step.duration(self.timing));
        let repeated;
        let bytes = match step {
            Step::Bytes(bytes) => bytes,
            Step::Repeat { word, count } => {
                repeated = word.repeat(count as usize);
                &repeated
            }
            _ => &[],
        };
        match Burst::even(bytes, start, self.timing).filter(|_| !self.stuck_high) {
            Some(burst) => {
                self.trace.iter_mut().for_each(|trace| trace.sent.extend(burst.pulses()));
                self.branches.iter_mut().for_each(|chain| chain.take_burst(burst));
                self.settle_requests(burst.pulse(burst.len() - 1).end());
            }
            None => {
                Encoder::new(self.timing).step(step, |pulse| self.pulse(Pulse { start: start + pulse.start, ..pulse }))
            }
        }
        self.hold_until(end);
    }

    /// Schedules the replies of the strips that want to answer what ended at `asked`.
    fn settle_requests(&mut self, asked: Nanos) {
        let mut replies = Vec::new();
        let mut contenders: Vec<(Nanos, StripId, &mut Chip)> = Vec::new();
        for chain in &mut self.branches {
            match chain.head().and_then(Chip::take_request) {
                Some(Request::Feedback) => {
                    replies.extend(chain.feedback(asked));
                    if let Some(last) = replies.last().filter(|_| chain.chips[0].has(Quirk::TurnsBackAlone)) {
                        chain.chips.iter_mut().for_each(|chip| chip.end_feedback(last.end() + FEEDBACK_SILENCE));
                    }
                }
                Some(Request::Answer(id)) => {
                    let head = &mut chain.chips[0];
                    contenders.push((asked + head.answer_wait(&mut self.random), id, head));
                }
                None => {}
            }
        }
        let feedback_ends = replies.iter().map(|reply| reply.end() + FEEDBACK_SILENCE).max();
        let first = contenders.iter().map(|(start, ..)| *start).min().unwrap_or(Nanos::MAX);
        for (start, id, head) in contenders.into_iter().filter(|(start, ..)| *start <= first + COLLISION) {
            head.grant_id(id);
            replies.push(Pulse { start, width: head.clocked(head.part().gen2.answer) });
        }
        if let Some(at) = feedback_ends {
            self.branches.iter_mut().flat_map(|chain| &mut chain.chips).for_each(|chip| chip.end_feedback(at));
        }
        if !replies.is_empty() {
            replies.extend(self.coming.drain(..));
            self.coming = overlay(replies).into();
        }
    }
}

/// What the line shows when several chips pull it high.
fn overlay(mut pulses: Vec<Pulse>) -> Vec<Pulse> {
    pulses.sort_by_key(|pulse| pulse.start);
    pulses.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end();
        if overlaps {
            earlier.width = earlier.end().max(later.end()) - earlier.start;
        }
        overlaps
    });
    pulses
}

impl Line for Wire {
    type Error = Infallible;

    async fn send(&mut self, symbols: &[Symbol<'_>]) -> Result<(), Infallible> {
        let timing = self.timing;
        symbols.iter().flat_map(|symbol| symbol.steps(timing)).for_each(|step| self.step(step));
        self.rest();
        Ok(())
    }

    async fn ask(
        &mut self,
        symbols: &[Symbol<'_>],
        listen: Listen,
        mut on_reply: impl FnMut(Pulse),
    ) -> Result<Heard, Infallible> {
        self.send(symbols).await?;
        let released = self.now;
        if self.stuck_high {
            self.now += Listen::STUCK;
            return Ok(Heard::StuckHigh);
        }
        for _ in 0..listen.max_replies {
            let deadline = self.now + listen.silence;
            let in_time = self.coming.front().is_some_and(|reply| reply.start < deadline);
            match in_time.then(|| self.hear()).flatten() {
                Some(reply) => on_reply(Pulse { start: reply.start - released, ..reply }),
                None => {
                    self.now = deadline;
                    return Ok(Heard::Silence);
                }
            }
        }
        Ok(Heard::Enough)
    }
}
