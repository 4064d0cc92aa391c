//! Who has the pins: a host whenever there is one, and otherwise the stored show.

use alloc::vec::Vec;

use glowbench_driver::{CableDriver, Feed, SharedCable};
use glowbench_link::{Bridge, OUTPUTS};
use glowbench_protocol::{Nanos, block_on};

use crate::reader::{Damaged, Reader};
use crate::slot::{CRC, Slot};
use crate::station::{Board, Station};

/// How much of a show is checked between two looks at USB.
const CHECKED_AT_ONCE: usize = 1_024;
/// Frames that are up to this late follow each other at once until the show is on time again. It forgets any more.
const CATCH_UP: Nanos = Nanos::millis(100);

/// A bridge that may have a show to play.
pub struct Firmware<'a, B> {
    station: Station<'a, B>,
    show: Option<&'a [u8]>,
    playing: Option<Playing<'a>>,
    /// The scene that a host has interrupted.
    interrupted: Option<usize>,
}

impl<'a, B: Board> Firmware<'a, B> {
    /// Checks the show that the slot names in the flash. A host is served meanwhile.
    pub fn start(board: B, bridge: &'a mut Bridge, slot: Slot, flash: &'a [u8]) -> Self {
        let mut station = Station::new(board, bridge);
        station.board.set_room_for_host(true);
        let show = flash.get(slot.start as usize..).and_then(|rest| rest.get(..slot.len as usize));
        let mut checksum = CRC.digest();
        for piece in show.unwrap_or_default().chunks(CHECKED_AT_ONCE) {
            checksum.update(piece);
            station.tick();
        }
        let show = show.filter(|show| !show.is_empty() && checksum.finalize() == slot.checksum);
        station.is_damaged = slot.len > 0 && show.is_none();
        Self { station, show, playing: None, interrupted: None }
    }

    /// Its board.
    pub fn board(&mut self) -> &mut B {
        &mut self.station.board
    }

    /// Whether the board is to restart as a drive now.
    pub fn wants_drive(&self) -> bool {
        self.station.bridge.wants_drive()
    }

    /// Plays a frame, or serves the host for a moment. Call it all the time.
    pub fn run(&mut self) {
        self.station.tick();
        let Some(show) = self.show.filter(|_| !self.station.bridge.has_host() && !self.wants_drive()) else {
            return self.stop();
        };
        if self.play(show).is_err() {
            (self.show, self.station.is_damaged) = (None, true);
        }
    }

    fn play(&mut self, show: &'a [u8]) -> Result<(), Damaged> {
        let station = &mut self.station;
        if !core::mem::replace(&mut station.is_playing, true) {
            station.bridge.lend_pins(true);
            station.board.set_room_for_host(false);
            station.button.take_presses();
            self.playing = Some(Playing::open(show, self.interrupted)?);
        }
        self.playing.as_mut().map_or(Ok(()), |playing| playing.next_frame(station))
    }

    fn stop(&mut self) {
        let station = &mut self.station;
        if core::mem::take(&mut station.is_playing) {
            self.interrupted = self.playing.take().map(|playing| playing.leave(station));
            station.board.set_room_for_host(true);
            station.bridge.lend_pins(false);
        }
    }
}

/// The driver of an output that has been sent something, with the cable that it last had and that cable's stored setup.
struct Driven<'a> {
    driver: CableDriver,
    cable: SharedCable,
    setup: &'a [u8],
}

struct Playing<'a> {
    reader: Reader<'a>,
    outputs: Vec<Option<Driven<'a>>>,
    /// A host has been here, and may have left the strips with any setup.
    follows_host: bool,
    /// The output whose strips may be checked before the next frame. All at once would make that late.
    turn: usize,
    due: Nanos,
}

impl<'a> Playing<'a> {
    fn open(show: &'a [u8], interrupted: Option<usize>) -> Result<Self, Damaged> {
        let mut reader = Reader::open(show)?;
        reader.go_to(interrupted.unwrap_or(0));
        let outputs = (0..reader.outputs()).map(|_| None).collect();
        Ok(Self { reader, outputs, follows_host: interrupted.is_some(), turn: 0, due: Nanos::ZERO })
    }

    /// Gets a frame ready while the last is on the wires, and starts it when it is due.
    fn next_frame(&mut self, station: &mut Station<'_, impl Board>) -> Result<(), Damaged> {
        if let presses @ 1.. = station.button.take_presses() {
            self.reader.go_to(self.reader.scene() + presses);
        }
        self.reader.advance(|| station.tick())?;
        self.turn = (self.turn + 1) % self.outputs.len().max(1);
        for output in 0..self.outputs.len() {
            // Discovering eight long strips takes longer than a host will wait.
            if !station.bridge.has_host() && !self.reader.frame(output).is_empty() {
                self.care(station, output);
                self.send(station, output);
            }
        }
        station.tick();
        if self.due == Nanos::ZERO || station.now - self.due > CATCH_UP {
            self.due = station.now;
        }
        while station.now < self.due && !station.bridge.has_host() {
            station.tick();
        }
        (0..OUTPUTS).for_each(|output| station.start(output));
        self.due += self.reader.interval();
        Ok(())
    }

    #[inline(never)]
    fn care(&mut self, station: &mut Station<'_, impl Board>, output: usize) {
        let (reader, setup) = (&self.reader, self.reader.setup(output));
        let is_new = self.outputs[output].as_ref().is_none_or(|driven| driven.setup != setup);
        if is_new {
            let (cable, old) = (SharedCable::new(reader.cable(output)), self.outputs[output].take());
            let has_gen2 = cable.branches.iter().any(|branch| !branch.words.is_empty());
            let is_unknown = old.is_none() && self.follows_host && has_gen2;
            let mut driver = old.map(|old| old.driver).unwrap_or_default();
            if is_unknown {
                driver.request_discovery();
            }
            self.outputs[output] = Some(Driven { driver, cable, setup });
        }
        if let Some(Driven { driver, cable, .. }) =
            self.outputs[output].as_mut().filter(|_| is_new || output == self.turn)
        {
            let (now, feed) = (station.now, Feed::new(cable, reader.frame(output)));
            let Ok(_) = block_on(driver.care(&mut station.line(output, cable), feed, now));
        }
    }

    #[inline(never)]
    fn send(&mut self, station: &mut Station<'_, impl Board>, output: usize) {
        if let Some(Driven { driver, cable, .. }) = &self.outputs[output] {
            let feed = Feed::new(cable, self.reader.frame(output));
            let Ok(()) = block_on(driver.send(&mut station.line(output, cable), feed));
        }
    }

    /// Leaves the strips as a host expects them: dark, awake, at full gain and with no IDs. Returns its scene.
    fn leave(mut self, station: &mut Station<'_, impl Board>) -> usize {
        self.reader.darken();
        self.reader.forget_setup();
        // Dark comes first, since the frame is within the current limit only at its own gain.
        for output in 0..self.outputs.len() {
            self.send(station, output);
            station.start(output);
        }
        for output in 0..self.outputs.len() {
            if self.outputs[output].is_some() {
                self.care(station, output);
                // Waking sleepers gives the others the faintest light.
                self.send(station, output);
            }
            if let Some(Driven { driver, cable, .. }) = &mut self.outputs[output] {
                let Ok(()) = block_on(driver.release(&mut station.line(output, cable)));
            }
        }
        station.finish();
        self.reader.scene()
    }
}
