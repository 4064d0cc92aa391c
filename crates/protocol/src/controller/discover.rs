//! Finding out what is on a wire, from its replies alone.

use super::{BusError, Controller, Gen1Share, Result, Target};
use crate::{Command, CurrentClass, Line, Nanos, SetupWord, StripId, Symbol, Words, gen2};

/// How often each ID is taken away and given again. Two strips that share an ID collide again about one time in 250,
/// so they survive all the rounds about one time in 10¹².
const UNIQUENESS_ROUNDS: usize = 5;
/// How often a strip is read before its changing answers count as a fault.
const ATTEMPTS: usize = 3;

/// A strip that answered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Discovered<S> {
    /// Its dynamic ID, or 0 for a part that answers feedback but takes no ID.
    pub id: StripId,
    /// How many LEDs answered.
    pub leds: u32,
    /// The width of its first LED's reply to feedback.
    pub reply: Nanos,
    /// Its fixed ID: one bit for each LED, nearest first. Short strips can have the same one.
    pub serial: S,
}

impl<S> Discovered<S> {
    /// The current class of its first LED, or `None` for a [`reply`](Self::reply) that the sheets do not list.
    pub fn current(&self) -> Option<CurrentClass> {
        CurrentClass::listed(self.reply)
    }
}

/// The first 128 bits of a serial number, for callers with no allocator. With one, use `Vec<bool>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Serial {
    /// The nearest LED's bit is the lowest.
    pub bits: u128,
    /// How many of them are in use.
    pub len: u32,
}

impl Extend<bool> for Serial {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        for bit in bits.into_iter().take((u128::BITS - self.len.min(u128::BITS)) as usize) {
            self.bits |= u128::from(bit) << self.len;
            self.len += 1;
        }
    }
}

impl<L: Line> Controller<'_, L> {
    /// Gives every strip an ID of its own, reads each one, and passes it to `on_strip`. If it passes none, the wire has
    /// Gen1 strips or nothing. Every strip is left awake with its power-on setup, and nobody is selected.
    pub async fn find_strips<S>(&mut self, mut on_strip: impl FnMut(Discovered<S>)) -> Result<(), L>
    where
        S: Default + Extend<bool>,
    {
        let strips = self.assign_ids().await?;
        let mut gen1 = self.gen1;
        // A Gen2 part without IDs takes every pause for a reset, and would answer along with the selected strip. With
        // one on it, the cable is a mixed one.
        if strips > 0
            && gen1 == Gen1Share::None
            && let (leds @ 1.., _) = self.count(Target::Unaddressed).await?
        {
            gen1 = Gen1Share::Dark(leds);
        }
        let mut addressed = Controller::mixed(self.line, gen1, self.highest_id).with_spacing(self.spacing);
        for id in (1..=strips).filter_map(StripId::new) {
            on_strip(addressed.survey(Target::Strip(id)).await?.ok_or(BusError::Unsteady(id))?);
        }
        // The datasheet's start-up ends with a feedback to nobody in particular. Only a part without IDs answers it.
        self.command(Command::SetId(StripId::ZERO)).await?;
        if let Some(strip) = Controller::new(self.line).survey(Target::Unaddressed).await? {
            on_strip(strip);
        }
        Ok(())
    }

    /// Gives the strips the IDs 1 to n, in random order and no two the same, and returns n.
    pub async fn assign_ids(&mut self) -> Result<u8, L> {
        // A sleeping first LED would miss the first command.
        self.line.send(&[Symbol::Reset, Symbol::Wake]).await.map_err(BusError::Line)?;
        self.command(Command::CleanId(StripId::ZERO)).await?;
        self.highest_id = StripId::ZERO;
        self.assign_the_rest().await?;
        if self.highest_id == StripId::ZERO {
            // Behind a one-way level shifter a strip took ID 1 unheard, and would now ignore plain frames.
            self.command(Command::CleanId(StripId::ZERO)).await?;
        }
        // Two strips that answered at once share an ID, and if they are alike no reply shows it. So make the holders of
        // each ID compete for it again: if there were two, the loser is left over and gets an ID of its own.
        let mut checked = StripId::ZERO;
        while let Some(id) = checked.next().filter(|id| *id <= self.highest_id) {
            for _ in 0..UNIQUENESS_ROUNDS {
                self.command(Command::CleanId(id)).await?;
                if !self.command(Command::SetId(id)).await? {
                    return Err(BusError::Unsteady(id));
                }
                self.assign_the_rest().await?;
            }
            checked = id;
        }
        Ok(self.highest_id.get())
    }

    /// Says whether the strips are as [`Self::find_strips`] left them: each of `ids` answers, and no strip lacks an ID.
    /// A strip that was unplugged, plugged in or without power for a moment makes it `false`.
    pub async fn unchanged(&mut self, ids: impl IntoIterator<Item = StripId>) -> Result<bool, L> {
        for id in ids {
            if !self.command(Command::CheckId(id)).await? {
                return Ok(false);
            }
        }
        Ok(!self.command(Command::SetId(StripId::ZERO)).await?)
    }

    async fn assign_the_rest(&mut self) -> Result<(), L> {
        while self.command(Command::SetId(self.highest_id.next().unwrap_or(StripId::ZERO))).await? {
            self.highest_id = self.highest_id.next().ok_or(BusError::TooManyStrips)?;
        }
        Ok(())
    }

    /// Reads one strip until two feedbacks agree, or `None` if nothing answers.
    async fn survey<S: Default + Extend<bool>>(&mut self, target: Target) -> Result<Option<Discovered<S>>, L> {
        let id = if let Target::Strip(id) = target { id } else { StripId::ZERO };
        for _ in 0..ATTEMPTS {
            let (leds, _) = self.count(target).await?;
            if leds == 0 {
                return Ok(None);
            }
            // Sleepers missed that count, but it woke them.
            self.line.send(&[Symbol::Idle(gen2::WAKE_TIME)]).await.map_err(BusError::Line)?;
            let (serial, bits) = self.fixed_id(target, Words::Same(SetupWord::POWER_ON, leds)).await?;
            // Only now is the reply certain to be its class: the strip may have been left reporting its fixed ID.
            let mut first = None;
            let again = self.feedback(target, |width| _ = first.get_or_insert(width)).await?;
            if let Some(reply) = first.filter(|_| bits == leds && again == leds) {
                return Ok(Some(Discovered { id, leds, reply, serial }));
            }
        }
        Err(BusError::Unsteady(id))
    }
}
