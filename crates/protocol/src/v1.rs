//! What the first release had and a later one has superseded. Each item is a thin conversion to its successor.
#![allow(deprecated)]

use crate::{BusError, Controller, CurrentClass, Discovered, Line, StripId};

/// A strip that answered.
#[deprecated = "use `Discovered`, which can hold an unknown current class"]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found<S> {
    /// Its dynamic ID, or 0 for a part that answers feedback but takes no ID.
    pub id: StripId,
    /// How many LEDs answered.
    pub leds: u32,
    /// The current class of its first LED. An unknown one is given as the higher.
    pub current: CurrentClass,
    /// Its fixed ID: one bit for each LED, nearest first. Short strips can have the same one.
    pub serial: S,
}

impl<L: Line> Controller<'_, L> {
    /// [`Self::find_strips`], with each strip as a [`Found`].
    #[deprecated = "use `find_strips`"]
    pub async fn discover<S: Default + Extend<bool>>(
        &mut self,
        mut on_strip: impl FnMut(Found<S>),
    ) -> Result<(), BusError<L::Error>> {
        let convert = |strip: Discovered<S>| {
            let current = strip.current().unwrap_or(CurrentClass::High);
            on_strip(Found { id: strip.id, leds: strip.leds, current, serial: strip.serial });
        };
        self.find_strips(convert).await
    }
}
