//! What the controller intends for one output, worked out once for each change to the project.

use std::ops::Range;
use std::rc::Rc;

use glowbench_driver::{Branch, Cable, Feed, SharedCable};
use glowbench_project::{Design, KeyedOutput, Output, Strip, StripKey, Tuning, Wiring};
use glowbench_protocol::{
    Color, DeepColor, FeedbackMode, Gain, Gen1Share, Nanos, Part, SetupWord, Spacing, Timing, WordFormat, WordKind,
};
use glowbench_sim::light::{Drive, Kelvin, Primaries};

use crate::emitters::EmitterMix;
use crate::pixel::{Pixel, in_fours, one_by_one};

/// One frame for one output: all that a [`Driver`](crate::Driver) needs. It owns its data, so it can wait for a slow line.
#[derive(Clone, Debug)]
pub struct Frame {
    /// How to send it.
    pub plan: Rc<OutputPlan>,
    /// The bytes of each strip in turn, in wire order.
    pub data: Vec<u8>,
}

impl Frame {
    /// The colour that each LED's word means to the controller, with its format.
    pub fn colors(&self) -> impl Iterator<Item = (WordFormat, DeepColor)> {
        self.plan.colors(&self.data)
    }

    pub(crate) fn feed(&self) -> Feed<'_> {
        Feed::new(&self.plan.cable, &self.data)
    }
}

/// How an output is driven.
#[derive(Debug, PartialEq)]
pub struct OutputPlan {
    /// The timing of its line.
    pub timing: Timing,
    pub(crate) strips: Vec<StripPlan>,
    pub(crate) cable: SharedCable,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StripPlan {
    pub key: StripKey,
    pub part: &'static Part,
    pub format: WordFormat,
    /// Of its white, the share that goes to the cool one of two, in 256ths.
    cool_share: u32,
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
    /// Its share of the rig's pixels, with its white made and nothing tuned.
    pub fn untuned<'a>(&'a self, pixels: &'a [Pixel]) -> impl Iterator<Item = Pixel> + 'a {
        let mix = self.mix.untuned();
        let levels =
            in_fours(&pixels[self.pixels.clone()]).flat_map(move |four| one_by_one(mix.apply(four, Pixel::FULL)));
        levels.take(self.pixels.len()).map(|levels| Pixel(levels.map(|level| level as u16)))
    }

    /// The same as bytes.
    pub fn colors<'a>(&'a self, pixels: &'a [Pixel]) -> impl Iterator<Item = Color> + 'a {
        self.untuned(pixels).map(Pixel::rounded)
    }

    /// A pixel with its white shared out between two, if the strip has them.
    #[inline]
    pub fn with_whites(&self, Pixel([red, green, blue, white]): Pixel) -> DeepColor {
        // In whole steps of a byte, so that the two are never rounded up to more than the white was.
        let cool = ((u32::from(white / 257) * self.cool_share + 128) >> 8) as u16 * 257;
        DeepColor::new([red, green, blue, white - cool, cool])
    }
}

/// The colour temperatures of a part's two whites (assumed).
const TWO_WHITES: [f32; 2] = [2_700.0, 6_500.0];

/// Whites mix evenly in the inverse of their temperature.
fn cool_share(format: WordFormat, kelvin: f32) -> u32 {
    let ([warm, cool], has_two) = (TWO_WHITES.map(f32::recip), format.kind() == WordKind::TwoWhites);
    if has_two { (256.0 * ((warm - kelvin.recip()) / (warm - cool)).clamp(0.0, 1.0)).round() as u32 } else { 0 }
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
        let branch = |strip: &Strip| Branch::new(0..1, 0..strip.leds as usize * strip.wire_format().bytes(), true);
        let cable = || Cable::new(output.effective_timing(), spacing, true, strips.iter().map(branch).collect());
        has_choice.then(|| cable().frame_time())
    }

    /// How long a frame takes once every strip that can have an ID has one.
    pub fn frame_time(&self) -> Nanos {
        self.cable.frame_time()
    }

    /// What keeps the strips without IDs dark while those beside them on the cable are discovered.
    pub fn dark_share(&self) -> Gen1Share<'static> {
        self.cable.dark_share()
    }

    /// What a controller needs to know of it.
    pub fn cable(&self) -> &SharedCable {
        &self.cable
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
            let mut branch = Branch::new(range.clone(), byte..byte, has_ids);
            for index in range {
                let strip = &output.strips[index];
                let takes_setup = Self::takes_setup(output, index);
                let drives = drives_in(design, strip, takes_setup && sends_gain);
                let mut peak = SetupWord::POWER_ON;
                if takes_setup {
                    peak = add_setup(&mut branch, strip, drives);
                }
                if takes_setup || has_ids && output.wiring != Wiring::Chain {
                    branch.serial.extend(strip.serial_bits(design.seed));
                }
                let (format, leds) = (strip.wire_format(), strip.leds as usize);
                let (pixels, bytes) = (led..led + leds, byte..byte + leds * format.bytes());
                (led, byte) = (pixels.end, bytes.end);
                let scale = [drives[0].scale, drives[1].scale, drives[2].scale, design.tuning.brightness];
                strips.push(StripPlan {
                    key: strip.key,
                    part: strip.part,
                    format,
                    cool_share: cool_share(format, design.options(strip.key).white_kelvin),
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
        let cable = Cable::new(output.effective_timing(), output.spacing, uses_ids, branches).framed(output.framing());
        let is_unaddressed = |branch: &Branch| !cable.addresses(branch);
        if let Some(source) = cable.longest(is_unaddressed).filter(|_| output.wiring != Wiring::Chain) {
            let unaddressed = strips.iter_mut().zip(&cable.branches).filter(|(_, branch)| is_unaddressed(branch));
            unaddressed.for_each(|(strip, _)| strip.shows = source);
        }
        Self { timing: cable.timing, strips, cable: cable.into() }
    }

    /// The same with the gain of each strip that takes setup multiplied by one of these.
    pub(crate) fn with_gains(&self, shares: &[Gain]) -> Self {
        let (mut strips, mut cable) = (self.strips.clone(), Cable::clone(&self.cable));
        for branch in &mut cable.branches {
            let mut words = branch.words.iter_mut();
            for (strip, share) in strips[branch.strips.clone()].iter_mut().zip(&shares[branch.strips.clone()]) {
                let peak = (words.len() > 0).then_some(&mut strip.peak);
                for word in words.by_ref().take(strip.pixels.len()).chain(peak) {
                    word.gain = word.gain.map(|gain| Gain::nearest(gain.factor() * share.factor()));
                }
            }
        }
        Self { strips, cable: cable.into(), ..*self }
    }

    /// See [`Frame::colors`].
    pub(crate) fn colors(&self, data: &[u8]) -> impl Iterator<Item = (WordFormat, DeepColor)> {
        self.strips.iter().flat_map(|StripPlan { format, bytes, .. }| {
            format.colors(data.get(bytes.clone()).unwrap_or_default()).map(|color| (*format, color))
        })
    }

    /// The number of bytes in a frame.
    pub fn bytes(&self) -> usize {
        self.cable.bytes()
    }
}

/// Adds a strip's words to its branch, and returns one with the highest gains among them.
fn add_setup(branch: &mut Branch, strip: &Strip, drives: [Drive; 3]) -> SetupWord {
    let mut peak = SetupWord { gain: [Gain::MIN; 3], ..SetupWord::POWER_ON };
    for setup in (0..strip.leds).map(|led| strip.setup_of(led)) {
        // An LED with a gain of its own keeps its ratio to the strip's, as far as the steps reach.
        let gain = [0, 1, 2].map(|channel| {
            let ratio = setup.word.gain[channel].factor() / strip.setup.word.gain[channel].factor();
            Gain::nearest(drives[channel].gain.factor() * ratio)
        });
        peak.gain = [0, 1, 2].map(|channel| peak.gain[channel].max(gain[channel]));
        branch.words.push(SetupWord { gain, feedback: FeedbackMode::CurrentClass, ..setup.word });
        branch.asleep.push(setup.asleep);
    }
    peak
}
