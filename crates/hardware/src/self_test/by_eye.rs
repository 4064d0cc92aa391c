//! The checks that need someone to look. Each leaves the first LEDs lit or dark, so no colour order is needed.

use glowbench_link::Transport;
use glowbench_protocol::{BusError, Command, Nanos, StripId, Symbol, Target, gen2};

use super::bench::{Bench, FIRST, MARK, Step, same_replies};
use super::{Check, Question, Seen, not_tried, verdict};

/// One LED of either width. On 15 strips that is about 200 mA.
const LIT: [u8; 4] = [0x60; 4];
/// How many LEDs get setup words that they may show as colours.
const EARLY_WORDS: u32 = 12;
const DARK: Symbol<'static> = Symbol::Data(&[0; 12]);
/// The bridge goes dark if nobody answers for this long.
const LONGEST_THOUGHT: Nanos = Nanos::millis(600_000);
const SKIPPED: &str = "Its question was skipped";

/// Whoever can see the strips.
pub struct Owner<F> {
    ask: F,
    asked: usize,
    /// Why no more is asked.
    stopped: Option<&'static str>,
}

impl<F> Owner<F> {
    pub fn new(ask: F) -> Self {
        Self { ask, asked: 0, stopped: None }
    }

    pub async fn run<T: Transport>(&mut self, bench: &mut Bench<'_, T>, check: Check) -> Step<Seen, T>
    where
        F: AsyncFnMut(&Question, &mut T) -> Option<bool>,
    {
        // Darkness proves nothing until plain colours have been seen to work.
        if self.asked == 0 && self.sees(bench, &[Symbol::Data(&LIT)]).await? == Some(false) {
            self.stopped = Some("Plain colours lit no LED");
        }
        let word = Symbol::Data(&LIT[..3]);
        let select = [Symbol::Command(Command::SpecifyId(StripId::ZERO)), Symbol::Idle(gen2::DATA_PAUSE)];
        // After a reset in the middle, the dark words would start again from the first LED.
        let (symbols, should_light): (&[_], _) = match check {
            Check::Gap => (&[word, Symbol::Idle(Nanos::micros(60)), DARK], true),
            Check::PartialWord => (&[Symbol::Data(&LIT[..2])], false),
            Check::HighReset => (&[word, Symbol::HighReset, DARK], false),
            Check::Gen1LongPulse => (&[word, Symbol::HighReset, DARK], true),
            // The second LED would take the command for the start of its colour.
            Check::CommandKept if bench.longest < 2 => return Ok(not_tried("It needs a longer strip")),
            Check::CommandKept => (&[select[0], select[1], DARK], false),
            _ => return self.early_setup(bench).await,
        };
        let lit = self.sees(bench, symbols).await?;
        Ok(self.judge(lit, should_light))
    }

    fn judge(&self, lit: Option<bool>, should_light: bool) -> Seen {
        lit.map_or(not_tried(self.stopped.unwrap_or(SKIPPED)), |lit| verdict(lit == should_light, ""))
    }

    /// Sends the symbols to dark strips, and asks whether any LED is lit.
    async fn sees<T: Transport>(&mut self, bench: &mut Bench<'_, T>, symbols: &[Symbol<'_>]) -> Step<Option<bool>, T>
    where
        F: AsyncFnMut(&Question, &mut T) -> Option<bool>,
    {
        if self.stopped.is_none() {
            bench.clean_ids().await?;
            bench.darken().await?;
            bench.send(symbols).await?;
        }
        self.answer(bench, false).await
    }

    async fn answer<T: Transport>(&mut self, bench: &mut Bench<'_, T>, power_cycle: bool) -> Step<Option<bool>, T>
    where
        F: AsyncFnMut(&Question, &mut T) -> Option<bool>,
    {
        if self.stopped.is_some() {
            return Ok(None);
        }
        bench.host.show(Some(LONGEST_THOUGHT)).await.map_err(BusError::Line)?;
        self.asked += 1;
        let text = match power_cycle {
            true => {
                "Can you switch the strips off and on, and not the bridge? If so, do that before you answer yes.".into()
            }
            false => format!("Is any LED on output {} lit?", bench.output + 1),
        };
        let question = Question { number: self.asked, most: if bench.ids > 0 { 7 } else { 4 }, power_cycle, text };
        let answer = (self.ask)(&question, bench.host.transport()).await;
        self.stopped = answer.is_none().then_some(SKIPPED);
        Ok(answer)
    }

    /// Some parts ignore Th20 until their first feedback, so this needs strips that have just been switched on.
    async fn early_setup<T: Transport>(&mut self, bench: &mut Bench<'_, T>) -> Step<Seen, T>
    where
        F: AsyncFnMut(&Question, &mut T) -> Option<bool>,
    {
        bench.clean_ids().await?;
        bench.darken().await?;
        bench.command(Command::SetId(FIRST)).await?;
        match self.answer(bench, true).await? {
            Some(true) if !bench.command(Command::CheckId(FIRST)).await? => {}
            Some(_) => return Ok(not_tried("The strips were not switched off and on")),
            None => return Ok(self.judge(None, true)),
        }
        bench.setup(Target::Unaddressed, MARK, bench.longest.min(EARLY_WORDS)).await?;
        let mut ignored = false;
        for target in bench.assign_ids().await? {
            let replies = bench.replies(target).await?;
            bench.setup(target, 0, bench.longest).await?;
            ignored |= same_replies(&replies, &bench.replies(target).await?, 0);
        }
        if !ignored {
            return Ok(not_tried("These chips take setup from power-on"));
        }
        let lit = self.answer(bench, false).await?;
        Ok(self.judge(lit, true))
    }
}
