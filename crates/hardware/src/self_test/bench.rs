//! The output under test, what is known of its strips, and the steps that the checks are made of.

use glowbench_link::{Host, HostError, OutputLine, TIMEOUT, Transport};
use glowbench_protocol::{
    BusError, Command, Controller, CurrentClass, Heard, Line, Listen, Nanos, Pulse, SetupWord, StripId, Symbol, Target,
    Timing, Words, gen2,
};

use super::Check;
use crate::recorder::{Recorder, Tape};

pub type Step<V, T> = Result<V, BusError<HostError<<T as Transport>::Error>>>;

/// A setup word with just SS6 set, so that feedback shows whether it arrived. If it is taken for a colour, that is dim.
pub const MARK: u32 = 0x00_2000;
/// The test gives slow answers time, in order to measure them.
const PATIENCE: Nanos = Nanos::millis(1);
pub const FIRST: StripId = StripId::new(1).unwrap();
pub const PAUSE: Symbol<'static> = Symbol::Idle(gen2::PAUSE);
pub const TH50: Symbol<'static> = Symbol::Th50 { lead: gen2::TH20 };

/// A Gen2 strip, with each LED's reply as it is and with the [`MARK`].
#[derive(Clone)]
pub struct Strip {
    pub target: Target,
    pub plain: Vec<Nanos>,
    pub marked: Vec<Nanos>,
}

pub fn alike(a: Nanos, b: Nanos) -> bool {
    a.0.abs_diff(b.0) < a.0.max(b.0) / 4
}

impl Strip {
    pub fn leds(&self) -> u32 {
        self.plain.len() as u32
    }

    /// Whether replies can show that the LEDs from this one on have the mark. A 5 mA LED whose bit is 0 cannot.
    pub fn can_show_mark(&self, from: usize) -> bool {
        self.plain.len() == self.marked.len()
            && self.plain.iter().zip(&self.marked).skip(from).any(|(a, b)| !alike(*a, *b))
    }
}

/// Whether these replies are those, from this LED on.
pub fn same_replies(these: &[Nanos], those: &[Nanos], from: usize) -> bool {
    these.len() == those.len() && these.iter().zip(those).skip(from).all(|(a, b)| alike(*a, *b))
}

pub struct Bench<'a, T> {
    pub host: &'a mut Host<T>,
    pub output: usize,
    pub tape: Tape,
    /// How many strips took an ID.
    pub ids: u8,
    /// The most LEDs that answered feedback on any strip.
    pub longest: u32,
    /// Shortest first.
    pub strips: Vec<Strip>,
    pub held: Vec<Check>,
}

impl<'a, T: Transport> Bench<'a, T> {
    pub fn new(host: &'a mut Host<T>, output: usize) -> Self {
        Self { host, output, tape: Tape::default(), ids: 0, longest: 0, strips: Vec::new(), held: Vec::new() }
    }

    pub fn line_with(&mut self, timing: Timing) -> Recorder<'_, OutputLine<'_, T>> {
        Recorder { line: self.host.line(self.output, timing), timing, tape: &mut self.tape, patience: PATIENCE }
    }

    pub fn line(&mut self) -> Recorder<'_, OutputLine<'_, T>> {
        self.line_with(Timing::UNIVERSAL)
    }

    /// Sends the symbols between two resets.
    pub async fn send(&mut self, symbols: &[Symbol<'_>]) -> Step<(), T> {
        self.line().send(&[&[PAUSE], symbols, &[Symbol::Reset]].concat()).await.map_err(BusError::Line)
    }

    /// Sends the symbols after a reset, and returns what comes back.
    pub async fn ask(&mut self, symbols: &[Symbol<'_>], listen: Listen) -> Step<Vec<Pulse>, T> {
        let mut replies = Vec::new();
        let heard = self.line().ask(&[&[PAUSE], symbols].concat(), listen, |reply| replies.push(reply)).await;
        if heard.map_err(BusError::Line)? == Heard::StuckHigh {
            return Err(BusError::StuckHigh);
        }
        self.line().send(&[Symbol::Reset]).await.map_err(BusError::Line).map(|()| replies)
    }

    pub async fn command(&mut self, command: Command) -> Step<bool, T> {
        Controller::new(&mut self.line()).command(command).await
    }

    pub async fn clean_ids(&mut self) -> Step<(), T> {
        self.command(Command::CleanId(StripId::ZERO)).await.map(drop)
    }

    pub async fn replies(&mut self, target: Target) -> Step<Vec<Nanos>, T> {
        let mut widths = Vec::new();
        Controller::new(&mut self.line()).feedback(target, |width| widths.push(width)).await.map(|_| widths)
    }

    pub async fn setup(&mut self, target: Target, bits: u32, leds: u32) -> Step<(), T> {
        Controller::new(&mut self.line()).setup(target, Words::Same(SetupWord::from_bits(bits), leds)).await
    }

    /// Reads a strip's replies, then takes the mark off it and turns it dark.
    pub async fn read_and_clear(&mut self, target: Target) -> Step<Vec<Nanos>, T> {
        let replies = self.replies(target).await?;
        self.setup(target, 0, self.longest).await?;
        let dark = vec![0; 3 * self.longest as usize];
        Controller::new(&mut self.line()).show(target, &dark).await.map(|()| replies)
    }

    /// Gives out IDs, and returns a way to reach each Gen2 strip.
    pub async fn assign_ids(&mut self) -> Step<Vec<Target>, T> {
        self.ids = Controller::new(&mut self.line()).assign_ids().await?;
        let addressed = (1..=self.ids).filter_map(StripId::new).map(Target::Strip);
        Ok(addressed.chain((self.ids == 0).then_some(Target::Unaddressed)).collect())
    }

    pub async fn meet_strips(&mut self) -> Step<(), T> {
        self.send(&[Symbol::Wake]).await?;
        self.clean_ids().await?;
        // The first feedback wakes any sleepers that the lone pulse did not reach.
        self.replies(Target::Unaddressed).await?;
        self.send(&[Symbol::Idle(gen2::WAKE_TIME)]).await?;
        self.longest = self.replies(Target::Unaddressed).await?.len() as u32;
        for target in self.assign_ids().await? {
            let leds = self.replies(target).await?.len() as u32;
            if leds > 0 {
                self.longest = self.longest.max(leds);
                self.setup(target, MARK, leds).await?;
                let marked = self.read_and_clear(target).await?;
                let plain = self.replies(target).await?;
                self.strips.push(Strip { target, plain, marked });
            }
        }
        self.strips.sort_by_key(Strip::leds);
        Ok(())
    }

    /// The strip on which setup is tried: the shortest whose replies show it, beyond its first LED if there is one such.
    pub fn subject(&self) -> Option<Strip> {
        [1, 0].into_iter().find_map(|from| self.strips.iter().find(|strip| strip.can_show_mark(from))).cloned()
    }

    /// Why a check cannot be tried on these strips.
    pub fn lacks(&self, check: Check) -> Option<&'static str> {
        use Check::*;
        let needs = |has: bool, why| (!has).then_some(why);
        let gen2 = needs(self.longest > 0 || self.ids > 0, "It needs a Gen2 strip");
        let ids = needs(self.ids > 0, "It needs a Gen2 strip with IDs");
        let setup = needs(self.subject().is_some(), "It needs setup, which could not be read back");
        match check {
            AnswerTime | RandomWait | SelectionLasts | IdZero | Threshold | FastBits | HighReset | CommandKept => ids,
            SelectionEnds => ids.or(needs(self.held.contains(&SelectionLasts), "It needs a selection that lasts")),
            Tight | LongPulse | TurnBack | EarlySetup => ids.or(setup),
            ShortSetup | OddPulse => gen2.or(setup),
            Sleep => gen2,
            Wake => gen2.or(needs(self.held.contains(&Sleep), "It needs LEDs that sleep")),
            Gap | PartialWord => None,
            Gen1LongPulse => needs(self.ids == 0, "It needs an output with no strips that have IDs"),
        }
    }

    /// Leaves the strips dark, with no IDs and their power-on setup.
    pub async fn tidy(&mut self) -> Step<(), T> {
        self.clean_ids().await?;
        if self.longest > 0 {
            self.replies(Target::Unaddressed).await?;
            self.setup(Target::Unaddressed, SetupWord::POWER_ON.to_bits(), self.longest).await?;
        }
        self.darken().await?;
        self.host.show(Some(TIMEOUT)).await.map_err(BusError::Line)
    }

    pub async fn darken(&mut self) -> Step<(), T> {
        self.send(&[Symbol::Dark(self.longest.max(8))]).await
    }

    pub fn describe(&self) -> String {
        let strip = |strip: &Strip| {
            let reply = strip.plain.first().copied().unwrap_or_default();
            let class = CurrentClass::listed(reply).map(|class| format!("{} mA", class.milliamps()));
            format!("{} LEDs at {}", strip.leds(), class.unwrap_or(format!("an unknown current (replies of {reply})")))
        };
        match (self.ids, self.strips.iter().map(strip).collect::<Vec<_>>().join(", ")) {
            (0, strips) if strips.is_empty() => "No Gen2 strip answered".into(),
            (0, strips) => format!("A Gen2 strip without IDs answered: {strips}"),
            (ids, strips) if strips.is_empty() => format!("{ids} Gen2 strips took an ID, but none could be counted"),
            (_, strips) => format!("Gen2 strips answered: {strips}"),
        }
    }
}
