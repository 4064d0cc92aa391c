//! Tries on real strips each assumption in the manual that replies, or a yes or no from their owner, can settle.
//!
//! Every check starts from the sequences that are known to work and changes one thing, so that a chip which breaks one
//! assumption fails that check. One that needs something which did not work is reported as not tried.

mod bench;
mod by_eye;
mod by_reply;
mod report;

use bench::Bench;
use glowbench_link::{Host, Transport};
pub use report::{Finding, Question, Report, Verdict};

use crate::device::Outcome;
use crate::discovery::fault_of;

/// An assumption that can be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Check {
    AnswerTime,
    RandomWait,
    SelectionLasts,
    SelectionEnds,
    Tight,
    ShortSetup,
    LongPulse,
    OddPulse,
    TurnBack,
    IdZero,
    Threshold,
    FastBits,
    Sleep,
    Wake,
    Gap,
    PartialWord,
    HighReset,
    Gen1LongPulse,
    CommandKept,
    EarlySetup,
}

/// Each with its name in the manual and what it assumes. Those that need the IDs to stay as they were come first.
const CHECKS: [(Check, &str, &str); 20] = [
    (Check::AnswerTime, "answer-time", "A strip answers a command within 250 µs"),
    (Check::RandomWait, "random-wait", "Its wait before an answer is drawn anew each time"),
    (Check::SelectionLasts, "selection-lasts", "A selection lasts through a reset"),
    (Check::SelectionEnds, "selection-ends", "The next command of any kind ends a selection"),
    (Check::Tight, "tight", "The tight sequence works: nothing needs a pause before or after a command"),
    (Check::ShortSetup, "short-setup", "Setup for fewer LEDs than a strip has ends for all of them"),
    (Check::LongPulse, "long-pulse", "A chip with IDs ignores a pulse of over 48 µs"),
    (Check::OddPulse, "odd-pulse", "A pulse of 30 µs, which fits nothing, is a 1"),
    (Check::TurnBack, "turn-back", "After feedback from several strips, all turn back together"),
    (Check::IdZero, "id-zero", "A strip without an ID answers Set_ID 0 and Check_ID 0, and still has none"),
    (Check::Threshold, "threshold", "One threshold divides zeros from ones"),
    (Check::FastBits, "fast-bits", "An edge is missed while the bit before is still being sent on"),
    (Check::Sleep, "sleep", "Dark LEDs sleep after whole words and the byte 5A"),
    (Check::Wake, "wake", "What comes within 1 ms of waking is lost"),
    (Check::Gap, "gap", "A gap of 60 µs is no reset"),
    (Check::PartialWord, "partial-word", "An LED that gets part of a word keeps its colour"),
    (Check::HighReset, "high-reset", "The pulse that opens a command is a reset"),
    (Check::Gen1LongPulse, "no-high-reset", "A chip without IDs does not reset on a 40 µs pulse"),
    (Check::CommandKept, "command-kept", "The first LED does not pass a command on"),
    (Check::EarlySetup, "early-setup", "What follows a Th20 that is ignored is colour"),
];

/// What a check came to, and what was seen.
type Seen = (Verdict, String);

fn verdict(held: bool, detail: impl Into<String>) -> Seen {
    (if held { Verdict::Held } else { Verdict::Broken }, detail.into())
}

fn not_tried(why: &str) -> Seen {
    (Verdict::NotTried, why.into())
}

pub(crate) async fn run<T: Transport>(
    host: &mut Host<T>,
    output: usize,
    ask: impl AsyncFnMut(&Question, &mut T) -> Option<bool>,
) -> Outcome<Report, T> {
    let bridge = host.capabilities().to_string();
    let (mut bench, mut owner) = (Bench::new(host, output), by_eye::Owner::new(ask));
    let fault = bench.meet_strips().await.err().map(fault_of).transpose()?;
    let mut findings = Vec::new();
    for (check, id, assumption) in CHECKS {
        let start = bench.tape.length;
        let seen = match (&fault, bench.lacks(check)) {
            (Some(_), _) => Ok(not_tried("The bus has a fault")),
            (_, Some(why)) => Ok(not_tried(why)),
            _ => match by_reply::run(&mut bench, check).await {
                Ok(None) => owner.run(&mut bench, check).await,
                seen => seen.map(Option::unwrap_or_default),
            },
        };
        let (verdict, detail) = seen.or_else(|error| fault_of(error).map(|fault| not_tried(&fault)))?;
        bench.held.extend((verdict == Verdict::Held).then_some(check));
        findings.push(Finding { id: id.into(), assumption: assumption.into(), verdict, detail, start });
    }
    bench.tidy().await.err().map(fault_of).transpose()?;
    let strips = fault.map_or_else(|| bench.describe(), |fault| format!("Nothing was tried, because {fault}"));
    Ok(Report { output, bridge, strips, findings, tape: bench.tape })
}
