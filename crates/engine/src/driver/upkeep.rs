//! What a driver does between frames: it checks its strips, finds them again, and gives them their setup.

use glowbench_protocol::{
    BusError, Command, Controller, Gen1Share, Line, Nanos, SetupWord, StripId, Target, Words, gen2,
};

use super::listed::recognise;
use super::{Belief, Care, Driver, Listed};
use crate::Frame;
use crate::plan::{Branch, longest};

type Outcome<T, L> = Result<T, BusError<<L as Line>::Error>>;

/// How often the controller checks that its strips are still there.
const POLL: Nanos = Nanos::millis(500);

impl Driver {
    pub(super) async fn try_care<L: Line>(
        &mut self,
        line: &mut L,
        frame: &Frame,
        now: Nanos,
        care: &mut Care,
    ) -> Outcome<(), L> {
        let plan = &frame.plan;
        let same = self.plan.replace(plan.clone()).is_some_and(|old| old.same_strips(plan));
        let poll = plan.uses_ids && now >= self.next_poll;
        if poll || !same {
            // Counting a long chain is slow, so it may take only a twentieth of the wire's time.
            let counting =
                plan.branches.iter().filter(|branch| branch.strips.len() > 1).map(|branch| branch.words.len());
            self.next_poll = now + POLL.max(gen2::FEEDBACK_SLOT * (20 * counting.sum::<usize>() as u64));
        }
        let searched = std::mem::take(&mut self.searched);
        if !same || searched {
            *care = if plan.uses_ids || searched { Care::Discovery } else { Care::Nothing };
            self.start_over(line, frame, searched).await?;
        } else if poll && (self.fault.is_some() || !self.all_well(line, frame).await?) {
            *care = Care::Recovery;
            self.start_over(line, frame, false).await?;
        } else if self.fault.is_some() {
            self.start_over(line, frame, false).await?;
        }
        for (index, branch) in plan.branches.iter().enumerate() {
            if self.bring_in_step(line, frame, index, branch).await? && *care == Care::Nothing {
                *care = Care::Setup;
            }
        }
        Ok(())
    }

    async fn all_well<L: Line>(&self, line: &mut L, frame: &Frame) -> Outcome<bool, L> {
        if !self.addressed() {
            // Behind a one-way level shifter nothing is ever heard, and that is no change.
            return Ok(!Controller::new(line).command(Command::SetId(StripId::ZERO)).await?);
        }
        let mut controller = self.controller(line, frame);
        if !controller.unchanged((1..=self.highest_id.get()).filter_map(StripId::new)).await? {
            return Ok(false);
        }
        // Only the first chip answers Check_ID. A strip further down a chain is missed only by counting.
        for (belief, branch) in self.beliefs.iter().zip(&frame.plan.branches) {
            if let Some(id) = belief.id.filter(|_| branch.strips.len() > 1 && belief.lullaby.is_empty())
                && controller.count(Target::Strip(id)).await?.0 != belief.counted
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Forgets what it believed and finds out afresh.
    async fn start_over<L: Line>(&mut self, line: &mut L, frame: &Frame, searched: bool) -> Outcome<(), L> {
        let plan = &frame.plan;
        let old = std::mem::replace(&mut self.beliefs, vec![Belief::default(); plan.branches.len()]);
        // Discovery also wakes every LED and gives it its power-on setup, which is how those are undone.
        let changed = old.iter().any(|belief| !belief.words.is_empty() || !belief.lullaby.is_empty());
        (self.highest_id, self.listed) = (StripId::ZERO, Vec::new());
        let mut found = Vec::new();
        if plan.uses_ids || searched || changed {
            let gen1 = longest(plan.branches.iter().enumerate().filter(|(_, branch)| !branch.has_ids));
            let gen1 =
                gen1.filter(|_| plan.branches.len() > 1).map(|index| plan.branches[index].bytes.len().div_ceil(3));
            let share = gen1.map_or(Gen1Share::None, |leds| Gen1Share::Dark(leds as u32));
            let outcome = Controller::mixed(line, share, StripId::ZERO).discover(|strip| found.push(strip)).await;
            if outcome.is_err() {
                // With no IDs, the strips at least show something.
                Controller::new(line).command(Command::CleanId(StripId::ZERO)).await?;
            }
            outcome?;
        }
        for (strip, branch) in found.iter().zip(recognise(&found, &plan.branches)) {
            if plan.uses_ids && strip.id != StripId::ZERO {
                self.highest_id = self.highest_id.max(strip.id);
                if let Some(branch) = branch {
                    self.beliefs[branch] = Belief { id: Some(strip.id), counted: strip.leds, ..Belief::default() };
                }
            }
            let strips = branch.map_or(&[][..], |branch| &plan.strips[plan.branches[branch].strips.clone()]);
            self.listed.push(Listed::new(strip, strips.iter().map(|strip| strip.key).collect()));
        }
        if !plan.uses_ids && (!found.is_empty() || plan.branches.iter().any(|branch| branch.has_ids)) {
            // A strip that has an ID, even from an earlier session, ignores plain frames.
            Controller::new(line).command(Command::CleanId(StripId::ZERO)).await?;
        }
        Ok(())
    }

    /// Gives a branch the setup and the sleep of the plan, and says whether that took anything.
    async fn bring_in_step<L: Line>(
        &mut self,
        line: &mut L,
        frame: &Frame,
        index: usize,
        branch: &Branch,
    ) -> Outcome<bool, L> {
        let belief = &self.beliefs[index];
        let target = match belief.id {
            Some(id) => Target::Strip(id),
            None if frame.plan.branches.len() == 1 && !self.addressed() => Target::Unaddressed,
            None => return Ok(false),
        };
        let plain = branch.words.iter().all(|word| *word == SetupWord::POWER_ON);
        let words = if plain { &[][..] } else { &branch.words };
        // The first chip of an addressed strip hears every command on the wire, and would wake the rest.
        let sleeps = |led: usize| branch.asleep[led] && (led > 0 || !frame.plan.uses_ids);
        let sleepers = || (0..branch.asleep.len()).filter(|led| sleeps(*led));
        let sleeping = belief.lullaby.chunks(3).enumerate().filter(|(_, word)| *word == [0; 3]).map(|(led, _)| led);
        if belief.words == words && sleeping.eq(sleepers()) {
            return Ok(false);
        }

        let mut controller = self.controller(line, frame);
        if !belief.lullaby.is_empty() {
            controller.wake(target, &belief.lullaby).await?;
        }
        if belief.words != words {
            if target == Target::Unaddressed {
                controller.count(target).await?;
            }
            controller.setup(target, Words::Each(&branch.words)).await?;
        }
        let mut lullaby = Vec::new();
        if sleepers().next().is_some() {
            let (shown, _) = frame.data[branch.bytes.clone()].as_chunks::<3>();
            // Every dark LED in this frame sleeps, so those that must not get the faintest light instead.
            let word = |(led, word): (usize, &[u8; 3])| if sleeps(led) { [0; 3] } else { (*word).max([0, 0, 1]) };
            lullaby = shown.iter().take(branch.asleep.len()).enumerate().flat_map(word).collect();
            controller.sleep(target, &lullaby).await?;
        }
        (self.beliefs[index].words, self.beliefs[index].lullaby) = (words.to_vec(), lullaby);
        Ok(true)
    }
}
