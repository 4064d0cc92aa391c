//! The checks that Gen2 strips settle themselves.

use glowbench_link::Transport;
use glowbench_protocol::{
    Command, Controller, Listen, Nanos, SetupWord, Spacing, StripId, Symbol, Target, Timing, Words, gen2,
};

use super::bench::{Bench, FIRST, MARK, PAUSE, Step, Strip, TH50, same_replies};
use super::{Check, Seen, not_tried, verdict};

const SELECT_FIRST: Symbol<'static> = Symbol::Command(Command::SpecifyId(FIRST));
const CHECK_FIRST: Symbol<'static> = Symbol::Command(Command::CheckId(FIRST));

/// `None` for a check that replies cannot settle.
pub async fn run<T: Transport>(bench: &mut Bench<'_, T>, check: Check) -> Step<Option<Seen>, T> {
    Ok(Some(match (check, bench.subject()) {
        (Check::AnswerTime | Check::RandomWait, _) => waits(bench, check).await?,
        (Check::SelectionLasts, _) => {
            verdict(anyone_replies(bench, &[SELECT_FIRST, Symbol::Idle(Nanos::millis(5))]).await?, "")
        }
        (Check::SelectionEnds, _) => {
            bench.send(&[SELECT_FIRST]).await?;
            bench.command(Command::CheckId(FIRST)).await?;
            verdict(!anyone_replies(bench, &[]).await?, "")
        }
        (Check::Tight, Some(strip)) => tight(bench, &strip).await?,
        (Check::ShortSetup, Some(strip)) if strip.can_show_mark(1) => {
            bench.setup(strip.target, MARK, 1).await?;
            verdict(takes_colours(bench, &strip, strip.target, 1).await?, "")
        }
        (Check::ShortSetup, _) => not_tried("It needs a longer strip"),
        (Check::LongPulse, Some(strip)) => verdict(is_marked_after(bench, &strip, gen2::ANSWER, MARK).await?, ""),
        // As a 1 it moves every later bit down one place.
        (Check::OddPulse, Some(strip)) => {
            verdict(is_marked_after(bench, &strip, Nanos::micros(30), MARK << 1).await?, "")
        }
        (Check::TurnBack, Some(strip)) => turn_back(bench, &strip).await?,
        (Check::IdZero, _) => {
            bench.clean_ids().await?;
            let mut unanswered = Vec::new();
            for command in [Command::SetId(StripId::ZERO), Command::CheckId(StripId::ZERO), Command::SetId(FIRST)] {
                unanswered.extend((!bench.command(command).await?).then(|| format!("No answer to {command}")));
            }
            verdict(unanswered.is_empty(), unanswered.join(". "))
        }
        (Check::Threshold, _) => threshold(bench).await?,
        (Check::FastBits, _) => {
            let hasty = Timing { t1h: Nanos(760), period: Nanos(812), ..Timing::UNIVERSAL };
            verdict(!understands(bench, hasty).await?, "Tried with a bit every 812 ns")
        }
        (Check::Sleep, _) => verdict(!replies_after_sleep(bench, &[]).await?, ""),
        (Check::Wake, _) => {
            let wake = Symbol::Pulse { high: Timing::UNIVERSAL.t1h, low: Nanos::micros(400) };
            verdict(!replies_after_sleep(bench, &[wake]).await?, "Tried 400 µs after waking")
        }
        _ => return Ok(None),
    }))
}

/// Whether any LED replies to feedback after these symbols.
async fn anyone_replies<T: Transport>(bench: &mut Bench<'_, T>, before: &[Symbol<'_>]) -> Step<bool, T> {
    Ok(!bench.ask(&[before, &[TH50]].concat(), Listen::FEEDBACK).await?.is_empty())
}

async fn waits<T: Transport>(bench: &mut Bench<'_, T>, check: Check) -> Step<Seen, T> {
    const TRIES: usize = 24;
    let mut waits = Vec::new();
    for _ in 0..TRIES {
        waits.extend(bench.ask(&[CHECK_FIRST], Listen::ANSWER).await?.first().map(|answer| answer.start));
    }
    let (Some(&least), Some(&most)) = (waits.iter().min(), waits.iter().max()) else {
        return Ok(verdict(false, "Check_ID was never answered"));
    };
    let [from, to] = [least, most].map(|time| Nanos::micros(time.0 / 1_000));
    Ok(match check {
        Check::AnswerTime => verdict(
            waits.len() == TRIES && most < gen2::ANSWER_TIMEOUT,
            format!("{} of {TRIES}, after {from} to {to}", waits.len()),
        ),
        _ => verdict(most - least > Nanos::micros(2), ""),
    })
}

async fn tight<T: Transport>(bench: &mut Bench<'_, T>, strip: &Strip) -> Step<Seen, T> {
    let mut line = bench.line();
    let mut controller = Controller::new(&mut line).with_spacing(Spacing::Tight);
    let feedback = controller.count(strip.target).await?.0 == strip.leds();
    controller.setup(strip.target, Words::Same(SetupWord::from_bits(MARK), strip.leds())).await?;
    let setup = same_replies(&bench.read_and_clear(strip.target).await?, &strip.marked, 0);
    let command = !bench.ask(&[SELECT_FIRST, Symbol::Dark(1), CHECK_FIRST], Listen::ANSWER).await?.is_empty();
    let failed = [(feedback, "feedback"), (setup, "setup"), (command, "a command straight after colours")];
    let failed: Vec<_> = failed.into_iter().filter(|(worked, _)| !worked).map(|(_, what)| what).collect();
    Ok(verdict(
        failed.is_empty(),
        if failed.is_empty() { String::new() } else { format!("Failed: {}", failed.join(", ")) },
    ))
}

/// Sends the mark as a colour, and says whether the LEDs from this one on took it as that and not as setup.
async fn takes_colours<T: Transport>(
    bench: &mut Bench<'_, T>,
    strip: &Strip,
    to: Target,
    from: usize,
) -> Step<bool, T> {
    Controller::new(&mut bench.line()).show(to, &MARK.to_be_bytes()[1..].repeat(strip.plain.len())).await?;
    Ok(same_replies(&bench.read_and_clear(strip.target).await?, &strip.plain, from))
}

/// Sends setup words with a pulse of this width ahead of them, and says whether the LEDs then have the mark.
async fn is_marked_after<T: Transport>(
    bench: &mut Bench<'_, T>,
    strip: &Strip,
    high: Nanos,
    word: u32,
) -> Step<bool, T> {
    let words = word.to_be_bytes()[1..].repeat(strip.plain.len());
    let mut symbols = vec![Symbol::Th20, PAUSE, Symbol::Pulse { high, low: Nanos::micros(1) }, Symbol::Data(&words)];
    if let Target::Strip(id) = strip.target {
        symbols.splice(..0, [Symbol::Command(Command::SpecifyId(id)), PAUSE]);
    }
    bench.send(&symbols).await?;
    Ok(same_replies(&bench.read_and_clear(strip.target).await?, &strip.marked, 0))
}

/// A strip that turned back early would take a longer one's last reply for Th20, and the next frame for setup.
async fn turn_back<T: Transport>(bench: &mut Bench<'_, T>, strip: &Strip) -> Step<Seen, T> {
    let outlasts = |longest: &Strip| {
        longest.leds() >= strip.leds() + 3 && longest.plain.last().is_some_and(|last| gen2::TH20_WINDOW.contains(*last))
    };
    if !bench.strips.last().is_some_and(outlasts) {
        return Ok(not_tried("It needs two strips on one cable, the longer a 12 mA one with three LEDs more"));
    }
    bench.replies(Target::Strip(StripId::ZERO)).await?;
    let held = takes_colours(bench, strip, Target::Unaddressed, 0).await?;
    bench.read_and_clear(Target::Strip(StripId::ZERO)).await.map(|_| verdict(held, ""))
}

/// Whether a strip answers a command that is sent with this timing.
async fn understands<T: Transport>(bench: &mut Bench<'_, T>, timing: Timing) -> Step<bool, T> {
    bench.clean_ids().await?;
    Controller::new(&mut bench.line_with(timing)).command(Command::SetId(FIRST)).await
}

/// Stretches the zeros of a command until it is not understood, and then shortens its ones.
async fn threshold<T: Transport>(bench: &mut Bench<'_, T>) -> Step<Seen, T> {
    const STEP: Nanos = Nanos(25);
    let wide = Timing { t0h: Nanos(250), t1h: Nanos(900), ..Timing::UNIVERSAL };
    let (mut zero, mut one) = (wide.t0h, wide.t1h);
    while zero < Nanos(800) && understands(bench, Timing { t0h: zero + STEP, ..wide }).await? {
        zero += STEP;
    }
    while one > Nanos(325) && understands(bench, Timing { t1h: one - STEP, ..wide }).await? {
        one = one - STEP;
    }
    // Right at the threshold either reading may come up, so each search can stop a step early.
    Ok(verdict(one - zero <= STEP * 3, format!("A 0 up to {zero}, and a 1 from {one}")))
}

/// Sends every LED to sleep, and says whether any replies to feedback after these symbols. They end up awake.
async fn replies_after_sleep<T: Transport>(bench: &mut Bench<'_, T>, before: &[Symbol<'_>]) -> Step<bool, T> {
    bench.clean_ids().await?;
    bench.send(&[Symbol::Dark(bench.longest), Symbol::Sleep]).await?;
    let replied = anyone_replies(bench, before).await?;
    bench.send(&[Symbol::Wake]).await.map(|()| replied)
}
