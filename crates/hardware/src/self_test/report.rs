//! What a self-test asks, and what it found.

use std::fmt;
use std::io::{self, Write};

use glowbench_capture::VcdWriter;
use glowbench_protocol::Nanos;
use serde::{Deserialize, Serialize};

use crate::recorder::Tape;

/// A question for whoever can see the strips. Its answer is yes or no.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    /// From 1.
    pub number: usize,
    /// The most that there will be.
    pub most: usize,
    /// Whether it asks for the strips to be switched off and on. Any other asks whether an LED is lit.
    pub power_cycle: bool,
    /// Its words.
    pub text: String,
}

/// How an assumption fared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The strips did as we assume.
    Held,
    /// They did something else.
    Broken,
    /// These strips, or these answers, cannot tell.
    #[default]
    NotTried,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Held => "Held",
            Self::Broken => "Broken",
            Self::NotTried => "Not tried",
        })
    }
}

/// One assumption, and how it fared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its name in the manual's table of assumptions.
    pub id: String,
    /// What we assume.
    pub assumption: String,
    /// Whether the strips agree.
    pub verdict: Verdict,
    /// What was measured, or why it was not tried. It may be empty.
    pub detail: String,
    /// Where its pulses start in the file.
    #[serde(rename = "start_ns")]
    pub start: Nanos,
}

/// The result of a self-test. Its `Display` is the report for people.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The output, counted from 0.
    #[serde(skip)]
    pub output: usize,
    /// What the bridge says that it is.
    pub bridge: String,
    /// What answered.
    pub strips: String,
    /// One for each assumption.
    pub findings: Vec<Finding>,
    #[serde(skip)]
    pub(super) tape: Tape,
}

impl Report {
    /// Such as `17 held, 1 broken, 2 not tried`.
    pub fn summary(&self) -> String {
        let count = |verdict| self.findings.iter().filter(|finding| finding.verdict == verdict).count();
        let [held, broken, not_tried] = [Verdict::Held, Verdict::Broken, Verdict::NotTried].map(count);
        format!("{held} held, {broken} broken, {not_tried} not tried")
    }

    /// Writes a VCD of every pulse, sent and heard, with the report as its opening comment.
    pub fn write_vcd(&self, mut out: impl Write) -> io::Result<()> {
        let (version, output) = (env!("CARGO_PKG_VERSION"), self.output + 1);
        writeln!(out, "$comment\nGlowbench {version} self-test of output {output}. Bridge: {}.\n{self}", self.bridge)?;
        writeln!(out, "Replies are as the bridge measured them. Waits for USB and for answers are left out.")?;
        for finding in self.findings.iter().filter(|finding| finding.verdict != Verdict::NotTried) {
            writeln!(out, "{} starts at {}", finding.id, finding.start)?;
        }
        writeln!(out, "$end")?;
        let mut vcd = VcdWriter::new(out)?;
        self.tape.pulses.iter().try_for_each(|pulse| vcd.pulse(*pulse))?;
        vcd.finish(self.tape.length)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}.", self.strips)?;
        for Finding { id, assumption, verdict, detail, .. } in &self.findings {
            let detail = if detail.is_empty() { String::new() } else { format!(" {detail}.") };
            writeln!(f, "{verdict:<10} {id:<16} {assumption}.{detail}")?;
        }
        writeln!(f, "{}.", self.summary())
    }
}
