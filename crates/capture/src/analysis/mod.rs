//! From edges to meaning: frames, Gen2 events and findings, in one pass over one channel.

mod export;
mod findings;
mod lengths;
mod notes;
mod record;
mod survey;
mod widths;

use std::ops::ControlFlow;

use glowbench_protocol::{Color, ColorOrder, Command, Decoded, Decoder, Event, FrameKind, Nanos, Part, StripId, parts};

pub use self::findings::Finding;
use self::findings::Findings;
pub use self::lengths::OddFrames;
pub use self::notes::Verdict;
pub use self::record::{BusEvent, BusEventKind, CapturedFrame};
use self::survey::Traffic;
use self::widths::Widths;
use crate::{Capture, Error, Signal};

/// Progress is reported every so many pulses.
const STRIDE: usize = 4096;

/// How to read a capture.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The part whose datasheet the signal is held to.
    pub part: &'static Part,
    /// The colour order, if it is not the part's.
    pub order: Option<ColorOrder>,
    /// The name of the channel. Without it, the one that looks most like LED data is taken.
    pub channel: Option<String>,
    /// Whether the signal is upside down. Without it, the level at which it rests decides.
    pub inverted: Option<bool>,
}

impl Settings {
    /// Settings that leave all but the part to be found out.
    pub fn new(part: &'static Part) -> Self {
        Self { part, order: None, channel: None, inverted: None }
    }
}

/// What one channel of a capture says.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The part that it was held to.
    pub part: &'static Part,
    /// The colour order that it was read in.
    pub order: ColorOrder,
    /// The index of the channel.
    pub channel: usize,
    /// The indexes of all the channels that look like LED data.
    pub candidates: Vec<usize>,
    /// Whether the channel was turned over.
    pub inverted: bool,
    /// The whole display frames, in order.
    pub frames: Vec<CapturedFrame>,
    /// The Gen2 traffic, in order.
    pub events: Vec<BusEvent>,
    /// The rules that were certainly broken.
    pub findings: Vec<Finding>,
    words: Vec<u32>,
    widths: Widths,
    misfits: Misfits,
    /// Whether there is Gen2 traffic that the part does not know.
    hides_gen2: bool,
    sample_period: Nanos,
}

impl Analysis {
    /// Decodes the capture. `progress` hears the fraction done, and may cancel by breaking.
    pub fn new(
        capture: &Capture,
        settings: &Settings,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        let traffic = survey::survey(capture);
        let channel = survey::choose(capture, settings.channel.as_deref(), &traffic)?;
        let mut analysis = Self {
            part: settings.part,
            order: settings.order.unwrap_or(settings.part.order),
            channel,
            candidates: (0..traffic.len()).filter(|&index| matches!(traffic[index], Traffic::Leds { .. })).collect(),
            inverted: settings.inverted.unwrap_or_else(|| survey::idles_high(&capture.channels[channel], capture.end)),
            frames: Vec::new(),
            events: Vec::new(),
            findings: Vec::new(),
            words: Vec::new(),
            widths: Widths::new(),
            misfits: Misfits::default(),
            hides_gen2: false,
            // Edges are rounded to whole nanoseconds, which adds one more to the error of an uneven period.
            sample_period: Nanos(capture.sample_period.ceil() as u64 + u64::from(capture.sample_period % 1.0 > 1e-6)),
        };
        let signal = analysis.signal(capture);
        let mut decoder = analysis.decoder();
        let mut pass = Pass::default();
        let mut pulses = signal.pulses().enumerate().peekable();
        while let Some((index, pulse)) = pulses.next() {
            if index % STRIDE == 0 {
                progress(index as f32 / signal.len() as f32).continue_value().ok_or(Error::Cancelled)?;
            }
            if pulse.start > Nanos::ZERO && pulse.end() < capture.end {
                analysis.widths.add(pulse, pulses.peek().map(|next| next.1), analysis.sample_period);
            }
            decoder.push(pulse, |decoded| pass.take(decoded, &mut analysis));
        }
        decoder.finish(capture.end, |decoded| pass.take(decoded, &mut analysis));
        analysis.events.sort_by_key(|event| event.start);
        analysis.findings = pass.findings.finish();
        analysis.hides_gen2 =
            !analysis.part.is_gen2() && analysis.widths.long_pulse.is_some() && speaks_gen2(signal, capture.end);
        Ok(analysis)
    }

    /// The channel that was decoded.
    pub fn signal<'a>(&self, capture: &'a Capture) -> Signal<'a> {
        Signal::new(&capture.channels[self.channel], self.inverted, capture.end)
    }

    /// The colours of one of [`Self::frames`].
    pub fn pixels(&self, frame: &CapturedFrame) -> impl ExactSizeIterator<Item = Color> + '_ {
        self.words[frame.words.clone()].iter().map(|&word| self.order.color_of(word))
    }

    /// Each high time that a bit has, and how many have it.
    pub fn high_times(&self) -> impl Iterator<Item = (Nanos, u64)> + '_ {
        self.widths.counts()
    }

    /// A decoder set up as the one that made this analysis, for a viewer that wants single bits.
    pub fn decoder(&self) -> Decoder {
        Decoder::new(self.part).with_order(self.order).with_sample_period(self.sample_period)
    }
}

/// How many frames are not whole words of 24 bits, and of 32.
#[derive(Clone, Copy, Debug, Default)]
struct Misfits {
    rgb: u64,
    rgbw: u64,
}

/// What is carried from one event of the decoder to the next.
#[derive(Default)]
struct Pass {
    findings: Findings,
    /// Where the words of the open frame start.
    first_word: usize,
    bytes: u64,
    selected: Option<StripId>,
    th20: Option<Nanos>,
}

impl Pass {
    #[inline]
    fn take(&mut self, decoded: Decoded, analysis: &mut Analysis) {
        match decoded.event {
            Event::Bit(_) => {}
            Event::Byte(_) => self.bytes += 1,
            Event::Word { bits, .. } => analysis.words.push(bits),
            _ => self.take_rare(decoded, analysis),
        }
    }

    fn take_rare(&mut self, Decoded { mut start, end, event }: Decoded, analysis: &mut Analysis) {
        let kind = match event {
            Event::Frame { kind: FrameKind::Display, whole: true, leds: 1.. } => {
                let (words, bytes) = (self.first_word..analysis.words.len(), std::mem::take(&mut self.bytes));
                analysis.misfits.rgb += u64::from(bytes % 3 != 0);
                analysis.misfits.rgbw += u64::from(bytes % 4 != 0);
                self.first_word = words.end;
                return analysis.frames.push(CapturedFrame { start, end, strip: self.selected, words });
            }
            Event::Frame { kind, whole, .. } => {
                let words = analysis.words.split_off(self.first_word);
                self.bytes = 0;
                if kind == FrameKind::Display || !whole {
                    return;
                }
                start = self.th20.take().unwrap_or(start);
                BusEventKind::Setup { words }
            }
            Event::Th20 => return self.th20 = Some(start),
            Event::Violation(violation) => return self.findings.add(start, violation),
            Event::Feedback { leds } => BusEventKind::Feedback { leds },
            Event::Sleep => {
                // The frame before it was no misfit after all.
                analysis.misfits.rgb = analysis.misfits.rgb.saturating_sub(1);
                BusEventKind::Sleep
            }
            Event::Wake => BusEventKind::Wake,
            Event::Command { command, answered } => {
                self.selected = matches!(command, Command::SpecifyId(_)).then(|| command.id());
                BusEventKind::Command { command, answered }
            }
            _ => return,
        };
        analysis.events.push(BusEvent { start, kind });
    }
}

fn speaks_gen2(signal: Signal, end: Nanos) -> bool {
    let (mut decoder, mut found) = (Decoder::new(&parts::SK6112MINI), false);
    let mut note =
        |decoded: Decoded| found |= matches!(decoded.event, Event::Th50 | Event::Th20 | Event::Command { .. });
    signal.pulses().take(1_000_000).for_each(|pulse| decoder.push(pulse, &mut note));
    decoder.finish(end, note);
    found
}
