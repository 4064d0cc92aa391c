//! What the controller intends for one output, worked out once for each change to the project.

use std::ops::Range;
use std::rc::Rc;

use glowbench_project::{Design, KeyedOutput, Output, Strip, StripKey, Tuning, Wiring};
use glowbench_protocol::{
    Color, ColorOrder, Command, FeedbackMode, Gain, Gen1Share, Nanos, Part, SetupWord, Spacing, StripId, Symbol, Timing,
};
use glowbench_sim::light::{Drive, Kelvin, Primaries};

use crate::emitters::EmitterMix;
use crate::pixel::Pixel;

/// One frame for one output: all that a [`Driver`](crate::Driver) needs. It owns its data, so it can wait for a slow line.
#[derive(Clone, Debug)]
pub struct Frame {
    /// How to send it.
    pub plan: Rc<OutputPlan>,
    /// The bytes of each strip in turn, in wire order.
    pub data: Vec<u8>,
}

/// How an output is driven.
#[derive(Debug, PartialEq)]
pub struct OutputPlan {
    /// The timing of its line.
    pub timing: Timing,
    pub(crate) strips: Vec<StripPlan>,
    pub(crate) branches: Vec<Branch>,
    /// Whether the controller gives out IDs.
    pub(crate) uses_ids: bool,
    pub(crate) spacing: Spacing,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StripPlan {
    pub key: StripKey,
    pub part: &'static Part,
    pub order: ColorOrder,
    /// Its LEDs in the rig, and its bytes in the frame.
    pub pixels: Range<usize>,
    pub bytes: Range<usize>,
    /// What the values of red, green, blue and white are multiplied by.
    pub scale: [f32; 4],
    pub mix: EmitterMix,
    /// The highest gain of each channel on it.
    pub peak: SetupWord,
    /// The strip whose data it shows: itself, unless it cannot be told apart from another on a Y-cable.
    pub shows: usize,
}

impl StripPlan {
    /// Its share of the rig's pixels as bytes, with its white made and nothing tuned.
    pub fn colors<'a>(&'a self, pixels: &'a [Pixel]) -> impl Iterator<Item = Color> + 'a {
        let mix = self.mix.untuned();
        let color =
            move |pixel: &Pixel| Pixel(mix.apply(pixel.0.map(u32::from), Pixel::FULL).map(|level| level as u16));
        pixels[self.pixels.clone()].iter().map(color).map(Pixel::rounded)
    }
}

/// Strips in a row, which the controller sees as one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Branch {
    pub strips: Range<usize>,
    pub bytes: Range<usize>,
    pub has_ids: bool,
    /// These three cover the Gen2 LEDs at its start: a Gen1 chip passes no long pulse on.
    pub serial: Vec<bool>,
    pub words: Vec<SetupWord>,
    pub asleep: Vec<bool>,
}

/// How red, green and blue of a strip reach the white point and the brightness that the user wants.
pub fn drives(strip: &Strip, tuning: &Tuning, has_gain: bool) -> [Drive; 3] {
    let balance =
        tuning.white_kelvin.map_or([1.0; 3], |white| Primaries::typical(strip.part).white_balance(Kelvin(white)));
    let (by_gain, by_value) = if tuning.dim_by_gain { (tuning.brightness, 1.0) } else { (1.0, tuning.brightness) };
    [0, 1, 2].map(|channel| {
        let own = if has_gain { strip.setup.word.gain[channel].factor() } else { 1.0 };
        let drive = Drive::for_share(own * balance[channel] * by_gain, has_gain);
        Drive { scale: drive.scale * by_value, ..drive }
    })
}

/// [`drives`] for a strip of a design. Matching the screen takes nothing from gain, so it needs no setup to arrive.
pub fn drives_in(design: &Design, strip: &Strip, has_gain: bool) -> [Drive; 3] {
    let mut drives = drives(strip, &design.tuning, has_gain);
    if design.match_screen && design.tuning.white_kelvin.is_none() {
        let shares = Primaries::typical(strip.part).screen_balance();
        drives.iter_mut().zip(shares).for_each(|(drive, share)| drive.scale *= share);
    }
    drives
}

/// The longest of these, and the first of equals. Strips that cannot be told apart all get its data.
pub(crate) fn longest<'a>(branches: impl Iterator<Item = (usize, &'a Branch)>) -> Option<usize> {
    branches.min_by_key(|(_, branch)| std::cmp::Reverse(branch.bytes.len())).map(|(index, _)| index)
}

fn frame_time(timing: Timing, bytes: usize, selections: usize, spacing: Spacing) -> Nanos {
    let command = Symbol::Command(Command::SpecifyId(StripId::ZERO)).duration(timing);
    let selection = spacing.pause() + command + spacing.data_pause();
    timing.period * (8 * bytes as u64) + selection * selections as u64 + timing.reset
}

impl OutputPlan {
    /// A plan for each output of the design.
    pub fn of(design: &Design) -> Vec<Self> {
        Self::each(design, false, true)
    }

    /// See [`Engine::set_rgb_only`](crate::Engine::set_rgb_only). Unless it `sends_gain`, values do all the dimming.
    pub(crate) fn each(design: &Design, rgb_only: bool, sends_gain: bool) -> Vec<Self> {
        let mut first_led = 0;
        let plan = |output: &KeyedOutput| {
            first_led += output.leds();
            Self::new(design, output, first_led - output.leds(), rgb_only, sends_gain)
        };
        design.outputs.iter().map(plan).collect()
    }

    /// How long a frame of a Y-cable takes with this spacing, or `None` if the output has no choice of spacing: it is no
    /// Y-cable with IDs, or some strip on it has none.
    pub fn cable_frame_time(output: &Output, spacing: Spacing) -> Option<Nanos> {
        let strips = &output.strips;
        let has_choice =
            output.wiring == Wiring::YCable && !strips.is_empty() && strips.iter().all(|s| s.part.has_ids());
        let bytes = strips.iter().map(|strip| strip.leds as usize * strip.wire_order().bytes()).sum();
        has_choice.then(|| frame_time(output.effective_timing(), bytes, strips.len(), spacing))
    }

    /// How long a frame takes once every strip that can have an ID has one.
    pub fn frame_time(&self) -> Nanos {
        let addressed = || self.branches.iter().filter(|branch| self.uses_ids && branch.has_ids);
        let plain = self.branches.iter().filter(|branch| !(self.uses_ids && branch.has_ids));
        let shared = plain.map(|branch| branch.bytes.len()).max();
        let bytes = addressed().map(|branch| branch.bytes.len()).chain(shared).sum();
        match addressed().count() {
            // One more command ends the selection.
            strips @ 1.. if shared.is_some() => frame_time(self.timing, bytes, strips + 1, Spacing::Tight),
            strips => frame_time(self.timing, bytes, strips, self.spacing),
        }
    }

    /// What keeps the strips without IDs dark while those beside them on the cable are discovered.
    pub fn dark_share(&self) -> Gen1Share<'static> {
        let plain = self.branches.iter().filter(|branch| !branch.has_ids && self.branches.len() > 1);
        plain.map(|branch| branch.bytes.len().div_ceil(3) as u32).max().map_or(Gen1Share::None, Gen1Share::Dark)
    }

    /// Whether setup words reach this strip of the output.
    pub fn takes_setup(output: &Output, strip: usize) -> bool {
        match output.wiring {
            Wiring::Chain => output.strips[..=strip].iter().all(|strip| strip.part.is_gen2()),
            Wiring::YCable => {
                output.strips[strip].part.has_ids() || output.strips.len() == 1 && output.strips[0].part.is_gen2()
            }
            Wiring::YCableWithoutIds => false,
        }
    }

    fn new(design: &Design, output: &KeyedOutput, first_led: usize, rgb_only: bool, sends_gain: bool) -> Self {
        let (mut strips, mut branches) = (Vec::new(), Vec::new());
        let (mut led, mut byte) = (first_led, 0);
        for range in output.branches() {
            let has_ids = output.strips[range.start].part.has_ids();
            let (serial, words, asleep) = Default::default();
            let mut branch = Branch { strips: range.clone(), bytes: byte..byte, has_ids, serial, words, asleep };
            for index in range {
                let strip = &output.strips[index];
                let takes_setup = Self::takes_setup(output, index);
                let drives = drives_in(design, strip, takes_setup && sends_gain);
                let mut peak = SetupWord::POWER_ON;
                if takes_setup {
                    peak = branch.add_setup(strip, drives);
                }
                if takes_setup || has_ids && output.wiring != Wiring::Chain {
                    branch.serial.extend(strip.serial_bits(design.seed));
                }
                let (order, leds) = (strip.wire_order(), strip.leds as usize);
                let (pixels, bytes) = (led..led + leds, byte..byte + leds * order.bytes());
                (led, byte) = (pixels.end, bytes.end);
                let scale = [drives[0].scale, drives[1].scale, drives[2].scale, design.tuning.brightness];
                strips.push(StripPlan {
                    key: strip.key,
                    part: strip.part,
                    order,
                    pixels,
                    bytes,
                    scale,
                    mix: EmitterMix::of(design, strip, rgb_only),
                    peak,
                    shows: index,
                });
            }
            branch.bytes.end = byte;
            branches.push(branch);
        }
        // A lone chain needs no ID to be addressed. It gets one when it has setup to lose, so that Check_ID can tell.
        let uses_ids = branches.iter().any(|branch| match output.wiring {
            Wiring::Chain => branch.has_ids && branch.words.iter().any(|word| *word != SetupWord::POWER_ON),
            Wiring::YCable => branch.has_ids,
            Wiring::YCableWithoutIds => false,
        });
        let unaddressed = || branches.iter().enumerate().filter(|(_, branch)| !(uses_ids && branch.has_ids));
        if let Some(source) = longest(unaddressed()).filter(|_| output.wiring != Wiring::Chain) {
            unaddressed().for_each(|(index, _)| strips[index].shows = source);
        }
        Self { timing: output.effective_timing(), strips, branches, uses_ids, spacing: output.spacing }
    }

    /// The same with the gain of each strip that takes setup multiplied by one of these.
    pub(crate) fn with_gains(&self, shares: &[Gain]) -> Self {
        let (mut strips, mut branches) = (self.strips.clone(), self.branches.clone());
        for branch in &mut branches {
            let mut words = branch.words.iter_mut();
            for (strip, share) in strips[branch.strips.clone()].iter_mut().zip(&shares[branch.strips.clone()]) {
                let peak = (words.len() > 0).then_some(&mut strip.peak);
                for word in words.by_ref().take(strip.pixels.len()).chain(peak) {
                    word.gain = word.gain.map(|gain| Gain::nearest(gain.factor() * share.factor()));
                }
            }
        }
        Self { strips, branches, ..*self }
    }

    /// The number of bytes in a frame.
    pub fn bytes(&self) -> usize {
        self.branches.last().map_or(0, |branch| branch.bytes.end)
    }

    /// Whether the same strips could hang on the wire of either plan, in whatever order on a Y-cable.
    pub(crate) fn same_wiring(&self, other: &Self) -> bool {
        let shape = |plan: &Self| {
            let mut branches: Vec<_> =
                plan.branches.iter().map(|branch| (branch.has_ids, branch.words.len())).collect();
            branches.sort_unstable();
            branches
        };
        shape(self) == shape(other)
    }
}

impl Branch {
    /// Adds a strip's words, and returns one with the highest gains among them.
    fn add_setup(&mut self, strip: &Strip, drives: [Drive; 3]) -> SetupWord {
        let mut peak = SetupWord { gain: [Gain::MIN; 3], ..SetupWord::POWER_ON };
        for setup in (0..strip.leds).map(|led| strip.setup_of(led)) {
            // An LED with a gain of its own keeps its ratio to the strip's, as far as the steps reach.
            let gain = [0, 1, 2].map(|channel| {
                let ratio = setup.word.gain[channel].factor() / strip.setup.word.gain[channel].factor();
                Gain::nearest(drives[channel].gain.factor() * ratio)
            });
            peak.gain = [0, 1, 2].map(|channel| peak.gain[channel].max(gain[channel]));
            self.words.push(SetupWord { gain, feedback: FeedbackMode::CurrentClass, ..setup.word });
            self.asleep.push(setup.asleep);
        }
        peak
    }
}
