//! The controller of one output. It knows only the plan and what comes back over its line, so it drives a simulated
//! wire and a bridge alike.

mod listed;
mod setup;
mod upkeep;

use std::rc::Rc;

use glowbench_project::StripKey;
use glowbench_protocol::{
    BusError, Command, Controller, Discovered, Gen1Share, Line, Nanos, SetupWord, StripId, Target,
};
pub use listed::Listed;
pub(crate) use listed::digits;

use crate::plan::longest;
use crate::{Frame, OutputPlan};

type Outcome<T, L> = Result<T, BusError<<L as Line>::Error>>;

/// What [`Driver::care`] had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Upkeep {
    /// At most a check, which found all well.
    Nothing,
    /// It sent setup words, or put LEDs to sleep, or woke them.
    Setup,
    /// It looked for the strips.
    Discovery,
    /// A check showed a change, so it looked for the strips again.
    Recovery,
}

/// What the controller knows of one branch.
#[derive(Clone, Debug, Default)]
struct BranchState {
    id: Option<StripId>,
    /// How many of its LEDs answered, if they have been asked.
    counted: Option<u32>,
    /// Empty while it has its power-on setup.
    words: Vec<SetupWord>,
    /// Which of its LEDs sleep; empty while none does.
    asleep: Vec<bool>,
}

impl BranchState {
    fn is_as_powered_on(&self) -> bool {
        self.words.is_empty() && self.asleep.is_empty()
    }
}

/// Drives one output.
#[derive(Debug, Default)]
pub struct Driver {
    /// The plan that `branches` is about, and whether the strips have its setup.
    plan: Option<Rc<OutputPlan>>,
    in_step: bool,
    branches: Vec<BranchState>,
    /// What the latest discovery found, each with the branch that it is taken to be.
    found: Vec<(Discovered<Vec<bool>>, Option<usize>)>,
    listed: Vec<Listed>,
    wants_discovery: bool,
    highest_id: StripId,
    next_poll: Nanos,
    fault: Option<String>,
}

impl Driver {
    /// What the latest discovery found.
    pub fn listed(&self) -> &[Listed] {
        &self.listed
    }

    /// The Gen2 strips that were asked, and did not answer. They get no setup: to a Gen1 strip it would be a flash.
    pub fn missing(&self) -> Vec<StripKey> {
        let (Some(plan), mut missing) = (&self.plan, Vec::new()) else { return Vec::new() };
        for (branch, state) in plan.branches.iter().zip(&self.branches) {
            let strips = &plan.strips[branch.strips.clone()];
            let silent = state.counted.map_or(0..0, |counted| counted as usize..branch.serial.len());
            let unheard = strips.iter().filter(|strip| silent.contains(&(strip.pixels.start - strips[0].pixels.start)));
            missing.extend(unheard.map(|strip| strip.key));
        }
        missing
    }

    /// For each strip that answered with another length than it has in the rig: that length, and the rig's.
    pub fn misfits(&self) -> impl Iterator<Item = (usize, usize)> {
        let branches = self.plan.iter().flat_map(|plan| &plan.branches).zip(&self.branches);
        // A chain that ends early is told of by `missing`.
        branches.filter_map(|(branch, state)| {
            let (counted, planned) = (state.counted? as usize, branch.serial.len());
            let differs = if branch.strips.len() > 1 { counted > planned } else { counted != planned };
            (differs && counted > 0 && planned > 0).then_some((counted, planned))
        })
    }

    /// What is wrong with the bus, if the latest procedure failed.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// Makes the next [`Self::care`] look for the strips, whether or not the plan uses IDs.
    pub fn request_discovery(&mut self) {
        (self.wants_discovery, self.in_step) = (true, false);
    }

    /// Takes back any IDs, so that the strips hear plain frames from someone else. The next [`Self::care`] starts afresh.
    pub async fn release<L: Line>(&mut self, line: &mut L) -> Result<(), L::Error> {
        self.plan = None;
        if std::mem::take(&mut self.highest_id) != StripId::ZERO
            && let Err(BusError::Line(error)) = Controller::new(line).command(Command::CleanId(StripId::ZERO)).await
        {
            return Err(error);
        }
        Ok(())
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
    pub async fn care<L: Line>(&mut self, line: &mut L, frame: &Frame, now: Nanos) -> Result<Upkeep, L::Error> {
        if !self.needs_care(frame, now) {
            return Ok(Upkeep::Nothing);
        }
        let (mut care, had_fault) = (Upkeep::Nothing, self.fault.is_some());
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
        Ok(if had_fault && self.fault.is_some() && care == Upkeep::Recovery { Upkeep::Nothing } else { care })
    }

    /// The second half of [`Self::show`], which never listens.
    pub async fn send<L: Line>(&self, line: &mut L, frame: &Frame) -> Result<(), L::Error> {
        let data = |index: usize| {
            let data = &frame.data[frame.plan.branches[index].bytes.clone()];
            // Data for a sleeping LED, or for any behind it, would wake it.
            let sleeper = self.branches.get(index).and_then(|state| state.asleep.iter().position(|asleep| *asleep));
            &data[..sleeper.map_or(data.len(), |led| data.len().min(3 * led))]
        };
        let sent = if self.addressed() {
            let frames = self.branches.iter().enumerate().filter_map(|(index, state)| Some((state.id?, data(index))));
            self.controller(line, frame).show_all(frames).await
        } else {
            Controller::new(line).show(Target::Unaddressed, self.shared(&frame.plan).map_or(&[], data)).await
        };
        if let Err(BusError::Line(error)) = sent { Err(error) } else { Ok(()) }
    }

    /// The place of a branch's data among the runs of data in a frame.
    pub(crate) fn turn_of(&self, plan: &OutputPlan, branch: usize) -> usize {
        let before = self.branches.iter().take(branch).filter(|state| state.id.is_some()).count();
        let addressed = self.branches.get(branch).is_some_and(|state| state.id.is_some());
        if addressed { before + usize::from(self.shared(plan).is_some()) } else { 0 }
    }

    fn addressed(&self) -> bool {
        self.highest_id != StripId::ZERO
    }

    /// The branch whose data goes out with nobody selected.
    fn shared(&self, plan: &OutputPlan) -> Option<usize> {
        let plain = || plan.branches.iter().enumerate().filter(|(_, branch)| !(self.addressed() && branch.has_ids));
        // If no strip with an ID has answered, those that never would come first.
        longest(plain().filter(|(_, branch)| plan.uses_ids && !branch.has_ids)).or_else(|| longest(plain()))
    }

    fn controller<'a, L: Line>(&self, line: &'a mut L, frame: &'a Frame) -> Controller<'a, L> {
        let gen1 = self.shared(&frame.plan).filter(|_| frame.plan.uses_ids && frame.plan.branches.len() > 1);
        let gen1 = gen1.map(|index| &frame.plan.branches[index]).filter(|branch| !branch.has_ids);
        let share = gen1.map_or(Gen1Share::None, |branch| Gen1Share::Data(&frame.data[branch.bytes.clone()]));
        Controller::mixed(line, share, self.highest_id).with_spacing(frame.plan.spacing)
    }
}
