//! One LED, pulse by pulse. This is the reference: the shortcut in [`bulk`] must leave a chip in the same state.

mod bulk;
mod fault;
mod gen2;
mod quirk;

use glowbench_protocol::gen2::{COMMAND_TIMEOUT, SLEEP_BYTE, TH20_WINDOW, TH50_LEAD_WINDOW, WAKE_TIME};
use glowbench_protocol::{
    Color, ColorOrder, DeepColor, Framing, Generation, LatchMode, Nanos, Part, Pulse, SetupWord, StripId, WordFormat,
    WordKind,
};

pub use fault::Fault;
pub(crate) use gen2::Request;
use gen2::Selection;
pub use quirk::Quirk;

/// Anything shorter is a bit to every chip.
pub(crate) const LONG: Nanos = TH50_LEAD_WINDOW.min;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Data,
    /// After a high reset: these bits of a command are in.
    Command {
        byte: u8,
        bits: u8,
    },
    /// After a long pulse at the start of a frame, which may turn out to be Th20 or the first pulse of Th50.
    Lead {
        fits_th20: bool,
        fits_th50: bool,
    },
    /// Th50 is in, and the ports are turned round.
    Feedback,
}

/// What a chip has seen since the last reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Received {
    /// Its own bits, and their number.
    word: u64,
    taken: u8,
    /// Whether they are a setup word.
    setup: bool,
    /// Whether anything left on DOUT.
    forwarded: bool,
    /// The last eight bits forwarded, and the number forwarded modulo 24: enough to spot the sleep byte.
    tail: u8,
    passed: u8,
}

/// What one pulse on DIN causes on DOUT.
#[derive(Clone, Copy, Default)]
pub(crate) struct Forwarded {
    /// The first pulse of a Th50 that is sent anew, if it was not passed on when it came. Or a bit, before its own echo.
    pub lead: Option<Pulse>,
    pub pulse: Option<Pulse>,
}

impl Forwarded {
    pub fn pulses(self) -> impl Iterator<Item = Pulse> {
        self.lead.into_iter().chain(self.pulse)
    }
}

/// One simulated LED.
#[derive(Clone, Debug, PartialEq)]
pub struct Chip {
    part: &'static Part,
    format: WordFormat,
    word_bits: u8,
    fixed_bit: bool,
    clock_error: i16,
    /// Where its PWM counter happened to start, in 256ths of a period.
    free_phase: u8,
    quirk: Option<Quirk>,
    fault: Option<Fault>,
    /// Whether a backup line takes the data round its fault.
    is_bypassed: bool,
    /// Whether its wire rests at the wrong level for it, so that it makes nothing of any pulse.
    pub(crate) is_deaf: bool,

    /// The word that it shows, and that as a colour.
    shown: u64,
    color: Color,
    /// See [`Framing::current_codes`].
    current_codes: [u8; 4],
    shown_at: Nanos,
    /// When its latest frame began to arrive, which restarts a synchronised PWM counter.
    frame_began: Nanos,
    setup: SetupWord,
    asleep: bool,
    id: StripId,
    selection: Selection,
    /// Whether it takes setup: some parts do so only after a feedback.
    unlocked: bool,
    /// Whether the next frame holds setup words.
    armed: bool,

    mode: Mode,
    frame: Received,
    request: Option<Request>,
    last_fall: Nanos,
    /// Rising edges before this are missed: it is still timing a bit, waking up, or sending feedback.
    deaf_until: Nanos,
}

impl Chip {
    pub(crate) fn new(
        part: &'static Part,
        order: ColorOrder,
        fixed_bit: bool,
        clock_error: i16,
        free_phase: u8,
    ) -> Self {
        Self {
            part,
            format: part.format_in(order),
            word_bits: part.format_in(order).bits() as u8,
            fixed_bit,
            clock_error,
            free_phase,
            quirk: None,
            fault: None,
            is_bypassed: false,
            is_deaf: false,
            shown: 0,
            current_codes: [Framing::CURRENT_CODE; 4],
            frame_began: Nanos::ZERO,
            color: Color::BLACK,
            shown_at: Nanos::ZERO,
            setup: SetupWord::POWER_ON,
            asleep: false,
            id: StripId::ZERO,
            selection: Selection::None,
            unlocked: matches!(part.generation, Generation::Gen2 { setup_needs_feedback: false, .. }),
            armed: false,
            mode: Mode::Data,
            frame: Received::default(),
            request: None,
            last_fall: Nanos::ZERO,
            deaf_until: Nanos::ZERO,
        }
    }

    /// Its part.
    #[inline]
    pub fn part(&self) -> &'static Part {
        self.part
    }

    /// The duty of each channel, [rounded](DeepColor::rounded) if its word is a wide one.
    #[inline]
    pub fn color(&self) -> Color {
        self.color
    }

    /// The exact duty of each channel.
    #[inline]
    pub fn deep_color(&self) -> DeepColor {
        self.format.color_of(self.shown)
    }

    /// The shares of its part's channel current that a frame's opening words have set for red, green, blue and white.
    pub fn current_shares(&self) -> [f32; 4] {
        let [white, red, green, blue] = self.current_codes;
        [red, green, blue, white].map(|code| Framing::current(code) / Framing::current(Framing::CURRENT_CODE))
    }

    /// Takes the codes that opened a frame. If they were not sound it stays dark (assumed).
    pub(crate) fn set_currents(&mut self, codes: Option<[u8; 4]>) {
        match codes {
            Some(codes) => self.current_codes = codes,
            None => self.show_word(0),
        }
    }

    /// The word that it shows.
    pub(crate) fn word(&self) -> u64 {
        self.shown
    }

    /// When it last took a colour to show.
    pub fn shown_at(&self) -> Nanos {
        self.shown_at
    }

    /// Its setup register. That of a Gen1 part never changes.
    #[inline]
    pub fn setup(&self) -> SetupWord {
        self.setup
    }

    /// Its PWM rate, in hertz.
    #[inline]
    pub fn pwm_hz(&self) -> u32 {
        if self.part.is_gen2() { self.part.gen2.pwm_hz[self.setup.pwm as usize] } else { self.part.optical.pwm_hz }
    }

    /// How far into a PWM period it is at that time, from 0 to 1. A free-running chip keeps one random phase, since
    /// nothing ties it to the wire; a synchronised one counts from the first bit of its latest word.
    #[inline]
    pub fn pwm_phase(&self, at: Nanos) -> f32 {
        if self.setup.sync_pwm {
            ((at.seconds() - self.frame_began.seconds()) * f64::from(self.pwm_hz())).rem_euclid(1.0) as f32
        } else {
            f32::from(self.free_phase) / 256.0
        }
    }

    /// [`Self::pwm_phase`] in whole 256ths.
    #[inline]
    pub fn pwm_step(&self, at: Nanos) -> u8 {
        if self.setup.sync_pwm { (self.pwm_phase(at) * 256.0) as u8 } else { self.free_phase }
    }

    /// A number that stands for its gains, its PWM rate, its fault and whether it sleeps.
    #[inline]
    pub(crate) fn state(&self) -> u64 {
        let (SetupWord { gain: [red, green, blue], pwm, .. }, fault) =
            (self.setup, self.fault.map_or(3, |fault| fault as u8));
        u64::from_le_bytes([red.get(), green.get(), blue.get(), pwm as u8, fault, self.asleep.into(), 0, 0])
    }

    /// Whether it sleeps.
    #[inline]
    pub fn asleep(&self) -> bool {
        self.asleep
    }

    /// Its dynamic ID. Only the first chip on a branch ever gets one.
    pub fn id(&self) -> StripId {
        self.id
    }

    /// Its bit of the strip's serial number.
    pub fn fixed_bit(&self) -> bool {
        self.fixed_bit
    }

    pub(crate) fn power_cycle(&mut self) {
        let fresh = Self::new(self.part, self.format.order(), self.fixed_bit, self.clock_error, self.free_phase);
        let Self { quirk, fault, is_bypassed, is_deaf, .. } = *self;
        *self = Self { quirk, fault, is_bypassed, is_deaf, ..fresh };
    }

    /// Lets time pass with DIN low.
    #[inline(always)]
    pub(crate) fn rest_until(&mut self, now: Nanos) {
        let needed = if self.has(Quirk::LatchesEarly) { Nanos::micros(45) } else { self.part.limits.reset };
        let reset_at = self.last_fall + needed;
        if now >= reset_at {
            self.reset(reset_at);
            if self.has(Quirk::SelectionEndsAtReset) {
                self.selection = Selection::None;
            }
        }
    }

    /// Takes a pulse on DIN, and returns what it causes on DOUT.
    pub(crate) fn take(&mut self, pulse: Pulse) -> Forwarded {
        if self.hears_all() {
            return self.hear(pulse);
        }
        let mut forwarded = Forwarded::default();
        for pulse in self.arriving(pulse).flat_map(|pulse| self.hear(pulse).pulses()) {
            forwarded = Forwarded { lead: forwarded.lead.or(forwarded.pulse), pulse: Some(pulse) };
        }
        forwarded
    }

    fn hear(&mut self, pulse: Pulse) -> Forwarded {
        self.rest_until(pulse.start);
        let gap = pulse.start - self.last_fall;
        self.last_fall = pulse.end();
        let width = if pulse.start < self.deaf_until {
            None
        } else if self.asleep {
            self.asleep = false;
            self.deaf_until = pulse.start + if self.has(Quirk::WakesAtOnce) { Nanos::ZERO } else { WAKE_TIME };
            Some(pulse.width)
        } else if self.drops(pulse, gap) {
            None
        } else if pulse.width >= LONG && self.part.is_gen2() {
            return self.long_pulse(pulse, gap);
        } else {
            self.expect_bit(gap);
            self.bit(pulse)
        };
        self.forward(pulse, width)
    }

    /// Passes a pulse on with this width, if it has one.
    #[inline]
    fn forward(&self, pulse: Pulse, width: Option<Nanos>) -> Forwarded {
        let start = pulse.start + self.part.behaviour.delay;
        Forwarded { lead: None, pulse: width.map(|width| Pulse { start, width }) }
    }

    /// A bit is coming after this gap, which settles what the long pulse before it was.
    #[inline]
    fn expect_bit(&mut self, gap: Nanos) {
        match self.mode {
            Mode::Command { bits, .. } if bits > 0 || gap < COMMAND_TIMEOUT => {}
            _ => self.mode = Mode::Data,
        }
    }

    /// Returns the width with which the bit is forwarded, if it is.
    fn bit(&mut self, pulse: Pulse) -> Option<Nanos> {
        let bit = self.part.reads(pulse.width);
        let reshaped = self.part.behaviour.forwards[usize::from(bit)];
        self.deaf_until = pulse.start + if self.has(Quirk::KeepsUp) { Nanos::ZERO } else { reshaped } + Nanos(1);
        if let Mode::Command { byte, bits } = self.mode {
            self.command_bit(byte << 1 | u8::from(bit), bits + 1);
            return self.has(Quirk::ForwardsCommands).then_some(reshaped);
        } else if self.listening() && self.room() > 0 {
            self.keep(bit.into(), 1, pulse.start, pulse.end());
        } else if self.listening() {
            self.pass(bit.into(), 1);
            return Some(reshaped);
        }
        None
    }

    /// How many bits its own word still lacks.
    #[inline]
    fn room(&self) -> u32 {
        u32::from(self.word_bits - self.frame.taken)
    }

    #[inline]
    fn keep(&mut self, bits: u64, count: u32, began: Nanos, now: Nanos) {
        if self.frame.taken == 0 {
            self.frame_began = began;
            self.frame.setup = std::mem::take(&mut self.armed);
        }
        self.frame.word = self.frame.word.unbounded_shl(count) | bits;
        self.frame.taken += count as u8;
        if self.room() == 0 {
            self.show_if_at_once(now);
        }
    }

    /// For a word that has just come in whole.
    #[inline(always)]
    fn show_if_at_once(&mut self, now: Nanos) {
        if !self.frame.setup && self.setup.latch == LatchMode::Immediate {
            self.show(now);
        }
    }

    /// Notes that `count` bits were forwarded, of which `last` holds the last eight or fewer.
    #[inline]
    fn pass(&mut self, last: u8, count: usize) {
        self.frame.tail = self.frame.tail.unbounded_shl(count.min(8) as u32) | last;
        self.frame.passed = ((usize::from(self.frame.passed) + count) % 24) as u8;
        self.frame.forwarded = true;
    }

    #[inline(always)]
    fn show(&mut self, now: Nanos) {
        self.show_word(self.frame.word);
        self.shown_at = now;
    }

    #[inline(always)]
    fn show_word(&mut self, word: u64) {
        self.shown = if self.fault == Some(Fault::Dead) { 0 } else { word };
        self.color = match self.format.kind() {
            WordKind::Plain => self.format.order().color_of(self.shown as u32),
            _ => self.wide_color(),
        };
    }

    #[inline(never)]
    fn wide_color(&self) -> Color {
        self.deep_color().rounded()
    }

    /// A low reset or a high one.
    #[inline(always)]
    fn reset(&mut self, now: Nanos) {
        let frame = self.frame;
        if self.room() == 0 && frame.setup {
            if self.unlocked {
                self.setup = SetupWord::from_bits(frame.word as u32);
            }
        } else if self.room() == 0 {
            if self.setup.latch == LatchMode::AtReset {
                self.show(now);
            }
            let sleep_byte = frame.passed == 8 && frame.tail == SLEEP_BYTE;
            self.asleep = frame.word == 0 && sleep_byte && self.part.is_gen2() && !self.has(Quirk::NeverSleeps);
        } else if self.has(Quirk::ShowsPartialWord) && frame.taken > 0 {
            self.frame.word <<= self.room();
            self.show(now);
        }
        if let Mode::Lead { fits_th20: true, .. } = self.mode {
            self.armed = self.unlocked || self.has(Quirk::DropsEarlySetup);
        }
        self.mode = Mode::Data;
        self.frame = Received::default();
    }

    fn lead(width: Nanos) -> Option<Mode> {
        let (fits_th20, fits_th50) = (TH20_WINDOW.contains(width), TH50_LEAD_WINDOW.contains(width));
        (fits_th20 || fits_th50).then_some(Mode::Lead { fits_th20, fits_th50 })
    }
}
