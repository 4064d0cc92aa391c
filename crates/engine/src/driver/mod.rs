//! The controller of one output. It knows only the plan and what comes back over its line, so it drives a simulated
//! wire and a bridge alike.

mod listed;
mod upkeep;

use std::rc::Rc;

use glowbench_protocol::{BusError, Controller, Gen1Share, Line, Nanos, SetupWord, StripId, Target};
pub use listed::Listed;

use crate::plan::longest;
use crate::{Frame, OutputPlan};

/// What [`Driver::care`] had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Care {
    /// At most a check, which found all well.
    Nothing,
    /// It sent setup words, or put LEDs to sleep, or woke them.
    Setup,
    /// It looked for the strips.
    Discovery,
    /// A check showed a change, so it looked for the strips again.
    Recovery,
}

/// What the controller believes of one branch.
#[derive(Clone, Debug, Default)]
struct Belief {
    id: Option<StripId>,
    /// How many of its LEDs answered.
    counted: u32,
    /// Empty while it has its power-on setup.
    words: Vec<SetupWord>,
    /// The frame that put some of its LEDs to sleep; empty while all are awake.
    lullaby: Vec<u8>,
}

/// Drives one output.
#[derive(Debug, Default)]
pub struct Driver {
    /// The plan that the beliefs are about, and whether the strips have its setup.
    plan: Option<Rc<OutputPlan>>,
    in_step: bool,
    beliefs: Vec<Belief>,
    listed: Vec<Listed>,
    searched: bool,
    highest_id: StripId,
    next_poll: Nanos,
    fault: Option<String>,
}

impl Driver {
    /// What the latest discovery found.
    pub fn listed(&self) -> &[Listed] {
        &self.listed
    }

    /// What is wrong with the bus, if the latest procedure failed.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// Makes the next [`Self::care`] look for the strips, whether or not the plan uses IDs.
    pub fn request_discovery(&mut self) {
        (self.searched, self.in_step) = (true, false);
    }

    /// Sends a frame, after any discovery, check or setup that is due. `now` is any steady clock. A fault on the bus
    /// goes to [`Self::fault`] and is tried again later; only a failure of the line itself is an error.
    pub async fn show<L: Line>(&mut self, line: &mut L, frame: &Frame, now: Nanos) -> Result<(), L::Error> {
        self.care(line, frame, now).await?;
        self.send(line, frame).await
    }

    /// Whether [`Self::care`] may use the line.
    pub fn needs_care(&self, frame: &Frame, now: Nanos) -> bool {
        let known = self.plan.as_ref().is_some_and(|plan| Rc::ptr_eq(plan, &frame.plan));
        !known || !self.in_step || frame.plan.uses_ids && now >= self.next_poll
    }

    /// The first half of [`Self::show`].
    pub async fn care<L: Line>(&mut self, line: &mut L, frame: &Frame, now: Nanos) -> Result<Care, L::Error> {
        if !self.needs_care(frame, now) {
            return Ok(Care::Nothing);
        }
        let (mut care, had_fault) = (Care::Nothing, self.fault.is_some());
        let outcome = self.try_care(line, frame, now, &mut care).await;
        self.in_step = true;
        self.fault = match outcome {
            Ok(()) => None,
            Err(BusError::Line(error)) => {
                self.plan = None;
                return Err(error);
            }
            Err(fault) => Some(fault.map_line(|_| "").to_string()),
        };
        // Trying again in vain is no news.
        Ok(if had_fault && self.fault.is_some() && care == Care::Recovery { Care::Nothing } else { care })
    }

    /// The second half of [`Self::show`], which never listens.
    pub async fn send<L: Line>(&self, line: &mut L, frame: &Frame) -> Result<(), L::Error> {
        let data = |index: usize| {
            let data = &frame.data[frame.plan.branches[index].bytes.clone()];
            // Data for a sleeping LED, or for any behind it, would wake it.
            let sleeper =
                self.beliefs.get(index).and_then(|belief| belief.lullaby.chunks(3).position(|word| word == [0; 3]));
            &data[..sleeper.map_or(data.len(), |led| data.len().min(3 * led))]
        };
        let sent = if self.addressed() {
            let frames = self.beliefs.iter().enumerate().filter_map(|(index, belief)| Some((belief.id?, data(index))));
            self.controller(line, frame).show_all(frames).await
        } else {
            Controller::new(line).show(Target::Unaddressed, self.shared(&frame.plan).map_or(&[], data)).await
        };
        if let Err(BusError::Line(error)) = sent { Err(error) } else { Ok(()) }
    }

    /// The place of a branch's data among the runs of data in a frame.
    pub(crate) fn turn_of(&self, plan: &OutputPlan, branch: usize) -> usize {
        let before = self.beliefs.iter().take(branch).filter(|belief| belief.id.is_some()).count();
        let addressed = self.beliefs.get(branch).is_some_and(|belief| belief.id.is_some());
        if addressed { before + usize::from(self.shared(plan).is_some()) } else { 0 }
    }

    fn addressed(&self) -> bool {
        self.highest_id != StripId::ZERO
    }

    /// The branch whose data goes out with nobody selected.
    fn shared(&self, plan: &OutputPlan) -> Option<usize> {
        longest(plan.branches.iter().enumerate().filter(|(_, branch)| !(self.addressed() && branch.has_ids)))
    }

    fn controller<'a, L: Line>(&self, line: &'a mut L, frame: &'a Frame) -> Controller<'a, L> {
        let gen1 = self.shared(&frame.plan).filter(|_| self.addressed());
        let data = gen1.map(|index| &frame.data[frame.plan.branches[index].bytes.clone()]);
        Controller::mixed(line, data.map_or(Gen1Share::None, Gen1Share::Data), self.highest_id)
    }
}
