//! The controller of one wire.

mod setup;
mod upkeep;

use alloc::vec::Vec;

use glowbench_protocol::{
    BusError, Command, Controller, Discovered, Gen1Share, Line, Nanos, SetupWord, StripId, Symbol, Target,
};

use crate::{Cable, SharedCable};

type Outcome<T, L> = Result<T, BusError<<L as Line>::Error>>;

/// What [`CableDriver::care`] had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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

/// A frame, and the cable that it is for.
#[derive(Clone, Copy, Debug)]
pub struct Feed<'a> {
    cable: &'a SharedCable,
    data: &'a [u8],
}

impl<'a> Feed<'a> {
    /// `data` has [`Cable::bytes`] bytes. A driver looks at the cable again only when it is in another allocation.
    pub fn new(cable: &'a SharedCable, data: &'a [u8]) -> Self {
        Self { cable, data }
    }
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

/// Drives one wire.
#[derive(Debug, Default)]
pub struct CableDriver {
    /// The cable that `branches` is about, and whether the strips have its setup.
    cable: Option<SharedCable>,
    in_step: bool,
    branches: Vec<BranchState>,
    /// What the latest discovery found, each with the branch that it is taken to be.
    found: Vec<(Discovered<Vec<bool>>, Option<usize>)>,
    wants_discovery: bool,
    highest_id: StripId,
    next_poll: Nanos,
    fault: Option<BusError<&'static str>>,
}

impl CableDriver {
    /// What the latest discovery found, each with the index of the branch that it is taken to be.
    pub fn found(&self) -> &[(Discovered<Vec<bool>>, Option<usize>)] {
        &self.found
    }

    /// How many LEDs of each branch answered, if they have been asked.
    pub fn counted(&self) -> impl Iterator<Item = Option<u32>> {
        self.branches.iter().map(|state| state.counted)
    }

    /// What is wrong with the bus, if the latest procedure failed. It is never a failure of the line.
    pub fn fault(&self) -> Option<BusError<&'static str>> {
        self.fault
    }

    /// Makes the next [`Self::care`] look for the strips, whether or not the cable uses IDs.
    pub fn request_discovery(&mut self) {
        (self.wants_discovery, self.in_step) = (true, false);
    }

    /// Takes back any IDs, so that the strips hear plain frames from someone else. The next [`Self::care`] starts afresh.
    pub async fn release<L: Line>(&mut self, line: &mut L) -> Result<(), L::Error> {
        self.cable = None;
        if core::mem::take(&mut self.highest_id) != StripId::ZERO
            && let Err(BusError::Line(error)) = Controller::new(line).command(Command::CleanId(StripId::ZERO)).await
        {
            return Err(error);
        }
        Ok(())
    }

    /// Whether [`Self::care`] may use the line.
    pub fn needs_care(&self, feed: Feed<'_>, now: Nanos) -> bool {
        let known = self.cable.as_ref().is_some_and(|cable| SharedCable::ptr_eq(cable, feed.cable));
        !known || !self.in_step || feed.cable.uses_ids && now >= self.next_poll
    }

    /// Runs any discovery, check or setup that is due before a frame. `now` is any steady clock. A fault on the bus goes to
    /// [`Self::fault`] and is tried again later; only a failure of the line itself is an error.
    pub async fn care<L: Line>(&mut self, line: &mut L, feed: Feed<'_>, now: Nanos) -> Result<Upkeep, L::Error> {
        if !self.needs_care(feed, now) {
            return Ok(Upkeep::Nothing);
        }
        let (mut care, had_fault) = (Upkeep::Nothing, self.fault.is_some());
        let outcome = self.try_care(line, feed, now, &mut care).await;
        self.in_step = true;
        self.fault = match outcome {
            Ok(()) => None,
            Err(BusError::Line(error)) => {
                self.cable = None;
                return Err(error);
            }
            Err(fault) => Some(fault.map_line(|_| "")),
        };
        // Trying again in vain is no news.
        Ok(if had_fault && self.fault.is_some() && care == Upkeep::Recovery { Upkeep::Nothing } else { care })
    }

    /// Sends a frame. It never listens.
    pub async fn send<L: Line>(&self, line: &mut L, feed: Feed<'_>) -> Result<(), L::Error> {
        let data = |index: usize| {
            let data = &feed.data[feed.cable.branches[index].bytes.clone()];
            // Data for a sleeping LED, or for any behind it, would wake it.
            let sleeper = self.branches.get(index).and_then(|state| state.asleep.iter().position(|asleep| *asleep));
            &data[..sleeper.map_or(data.len(), |led| data.len().min(3 * led))]
        };
        if let lead @ [_, ..] = feed.cable.framing.lead() {
            let data = self.shared(feed.cable).map_or(&[][..], data);
            return line.send(&[Symbol::Data(lead), Symbol::Data(data), Symbol::Reset]).await;
        }
        let sent = if self.addressed() {
            let frames = self.branches.iter().enumerate().filter_map(|(index, state)| Some((state.id?, data(index))));
            self.controller(line, feed).show_all(frames).await
        } else {
            Controller::new(line).show(Target::Unaddressed, self.shared(feed.cable).map_or(&[], data)).await
        };
        if let Err(BusError::Line(error)) = sent { Err(error) } else { Ok(()) }
    }

    /// The place of a branch's data among the runs of data in a frame.
    pub fn turn_of(&self, cable: &Cable, branch: usize) -> usize {
        let before = self.branches.iter().take(branch).filter(|state| state.id.is_some()).count();
        let addressed = self.branches.get(branch).is_some_and(|state| state.id.is_some());
        if addressed { before + usize::from(self.shared(cable).is_some()) } else { 0 }
    }

    fn addressed(&self) -> bool {
        self.highest_id != StripId::ZERO
    }

    /// The branch whose data goes out with nobody selected.
    fn shared(&self, cable: &Cable) -> Option<usize> {
        // If no strip with an ID has answered, those that never would come first.
        let never = cable.longest(|branch| cable.uses_ids && !branch.has_ids);
        never.or_else(|| cable.longest(|branch| !(self.addressed() && branch.has_ids)))
    }

    fn controller<'a, L: Line>(&self, line: &'a mut L, feed: Feed<'a>) -> Controller<'a, L> {
        let gen1 = self.shared(feed.cable).filter(|_| feed.cable.uses_ids && feed.cable.branches.len() > 1);
        let gen1 = gen1.map(|index| &feed.cable.branches[index]).filter(|branch| !branch.has_ids);
        let share = gen1.map_or(Gen1Share::None, |branch| Gen1Share::Data(&feed.data[branch.bytes.clone()]));
        Controller::mixed(line, share, self.highest_id).with_spacing(feed.cable.spacing)
    }
}
