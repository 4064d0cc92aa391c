//! An Adalight or TPM2 device. Neither protocol has a checksum or a time-out, and neither says when it is ready, so
//! keeping the receiver in step is all the sender's work. Out of step, WLED takes colours for commands.

use glowbench_link::{Dialect, Transport};
use glowbench_protocol::Nanos;

use crate::bottleneck::Place;
use crate::{Bottleneck, Picture};

/// Many boards restart when their port opens, and their boot loader takes this long and must not be talked to.
const BOOT_TIME: Nanos = Nanos::millis(2_500);
/// An Arduino hears nothing while it shows a frame: 30 µs an LED and 1 ms more. The rest is for its clock, and for USB,
/// which may hold one frame up and not the next.
const SHOW_EACH_LED: Nanos = Nanos::micros(31);
const SHOW_EXTRA: Nanos = Nanos::millis(3);
/// Whoever had the port before may have stopped inside a frame. We finish one that takes up to half a second.
const LONGEST_STRANGER: Nanos = Nanos::millis(500);
/// In a TPM2 header that was cut, a zero could make the length zero, which WLED takes for 65,536 LEDs. So the filler starts
/// with a 3, and is long enough for the frame that this may announce.
const FILLER_LEAD: u8 = 3;
const FILLER_BYTES: std::ops::RangeInclusive<usize> = 800..=16_384;
/// WLED answers this with its build number. It greets before it listens, so it is asked a few times.
const ASK_VERSION: &[u8] = b"v";
const VERSION_TRIES: usize = 3;
const VERSION_WAIT: Nanos = Nanos::millis(350);
/// With this a TPM2 device acknowledges a frame.
const TPM2_ACK: u8 = 0xAC;

pub struct SerialDevice {
    dialect: Dialect,
    baud: u32,
    /// The latest bytes that it sent, back to the last thing that was understood.
    heard: Vec<u8>,
    answered: bool,
    wled_build: Option<String>,
    /// How many LEDs it had last, so that those which drop out of a picture are turned off.
    lit: usize,
    blacked_out: bool,
    /// The most bytes of a frame that it may still be waiting for.
    owed: usize,
    /// Before the first frame: how much filler it has had.
    filled: Option<usize>,
    /// When the line will have carried what it was given, and the device will have shown it.
    free_at: Nanos,
}

impl SerialDevice {
    pub async fn connect<T: Transport>(port: &mut T, dialect: Dialect, baud: u32) -> Result<Self, T::Error> {
        let (heard, answered, wled_build, lit, blacked_out, owed, filled, free_at) = Default::default();
        let mut device = Self { dialect, baud, heard, answered, wled_build, lit, blacked_out, owed, filled, free_at };
        device.listen(port, port.now() + BOOT_TIME, |device| device.answered).await?;
        // A boot loader's chatter is no answer.
        device.heard.clear();
        let stranger = (LONGEST_STRANGER.0 / device.line_time(1).0.max(1)) as usize;
        device.filled = Some(device.fill(port, stranger.min(*FILLER_BYTES.end())).await?);
        for _ in 0..VERSION_TRIES {
            if device.wled_build.is_none() {
                port.write(ASK_VERSION).await?;
                device.listen(port, port.now() + VERSION_WAIT, |device| device.wled_build.is_some()).await?;
            }
        }
        Ok(device)
    }

    pub fn identity(&self) -> Option<String> {
        self.wled_build.as_ref().map(|build| format!("WLED, build {build}"))
    }

    /// What to tell the user while nothing has answered.
    pub fn silence(&self) -> Option<String> {
        let text = if self.heard.is_empty() {
            "The port opened, but nothing there answers. Some devices never do, so frames are sent anyway. If the LEDs \
             stay as they were, check the port and the baud rate."
        } else {
            "Something on this port answers, but not legibly. Check the baud rate."
        };
        (!self.answered).then(|| text.into())
    }

    pub async fn show<T: Transport>(
        &mut self,
        port: &mut T,
        picture: &Picture,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Bottleneck>, T::Error> {
        let (mut pixels, most) = (picture.rgb(), self.dialect.max_leds());
        if pixels.len() > most {
            warnings.push(format!("This protocol carries {most} LEDs, so the rest stay dark."));
            pixels.truncate(most);
        }
        let leds = pixels.len();
        pixels.resize(leds.max(self.lit), [0; 3]);
        let frame: Vec<u8> = self.dialect.frame(&pixels).into_iter().flatten().collect();
        // The frame that was cut before we came is most likely as long as ours.
        if self.filled.take().is_some_and(|filled| filled < frame.len()) {
            self.owed = self.owed.max(frame.len());
        }
        if self.owed > 0 {
            self.fill(port, self.owed).await?;
        }
        self.send(port, &frame).await?;
        if picture.blackout && !self.blacked_out && !frame.is_empty() {
            // No later frame may come to put this one right, so it goes again, to a receiver that is surely in step.
            self.fill(port, frame.len()).await?;
            self.send(port, &frame).await?;
        }
        (self.lit, self.blacked_out) = (leds, picture.blackout);
        warnings.extend(self.silence());
        let sending = self.line_time(frame.len());
        let place = Place::Serial { leds, baud: self.baud, sending };
        Ok((leds > 0).then_some(Bottleneck { frame_time: sending + show_time(frame.len()), place }))
    }

    /// A byte is ten bits, and the adapter's clock may be 3 % slow.
    fn line_time(&self, bytes: usize) -> Nanos {
        Nanos(bytes as u64 * 10_300_000_000 / u64::from(self.baud.max(1)))
    }

    /// Finishes with black any frame that lacks up to this many bytes. Between frames, receivers ignore it all. Returns
    /// how much was sent.
    async fn fill<T: Transport>(&mut self, port: &mut T, bytes: usize) -> Result<usize, T::Error> {
        let mut filler = vec![0; bytes.max(*FILLER_BYTES.start())];
        filler[0] = FILLER_LEAD;
        self.send(port, &filler).await.map(|()| filler.len())
    }

    /// Writes, and waits until the device is listening again. The operating system would buffer seconds of bytes, so the
    /// pace is kept here.
    async fn send<T: Transport>(&mut self, port: &mut T, bytes: &[u8]) -> Result<(), T::Error> {
        self.listen(port, self.free_at, |_| false).await?;
        // This stands if the write fails or is given up part of the way.
        self.owed = self.owed.max(bytes.len());
        let start = port.now();
        self.free_at = start + self.line_time(bytes.len()) + show_time(bytes.len());
        port.write(bytes).await?;
        self.owed = 0;
        // A write that was held up may have only just begun.
        self.free_at += (port.now() - start).min(self.line_time(bytes.len()));
        self.listen(port, self.free_at, |_| false).await
    }

    async fn listen<T: Transport>(
        &mut self,
        port: &mut T,
        until: Nanos,
        done: fn(&Self) -> bool,
    ) -> Result<(), T::Error> {
        while port.now() < until && !done(self) {
            port.read(until).await?.into_iter().for_each(|byte| self.hear(byte));
        }
        Ok(())
    }

    fn hear(&mut self, byte: u8) {
        self.heard.drain(..self.heard.len().saturating_sub(31));
        self.heard.push(byte);
        if let Some(build) = wled_build(&self.heard) {
            self.wled_build = Some(build);
        } else if self.heard.ends_with(b"Ada") {
            // WLED greets only as it boots, and began to listen wherever we happened to be.
            self.owed = self.owed.max(usize::from(self.wled_build.is_some()) * 3 * self.lit);
        } else if self.heard != [TPM2_ACK] || self.dialect != Dialect::Tpm2 {
            return;
        }
        self.answered = true;
        self.heard.clear();
    }
}

fn show_time(bytes: usize) -> Nanos {
    SHOW_EACH_LED * (bytes as u64 / 3) + SHOW_EXTRA
}

/// The number in a line that has just ended in `WLED 2607201`.
fn wled_build(heard: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(heard);
    let (_, build) = text.strip_suffix(['\r', '\n'])?.rsplit_once("WLED ")?;
    (!build.is_empty() && build.bytes().all(|digit| digit.is_ascii_digit())).then(|| build.into())
}
