//! Finding out what hangs on a bridge.

use glowbench_engine::scope::{Scope, Signal};
use glowbench_link::{Host, HostError, Transport};
use glowbench_protocol::parts::SK6112SIDE;
use glowbench_protocol::{BusError, Command, Controller, Decoder, Discovered, Gen1Share, Nanos, StripId, Timing};

use crate::device::Outcome;
use crate::recorder::{Recorder, Tape};

/// What discovery found on one output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Discovery {
    /// The Gen2 strips that answered.
    pub strips: Vec<Discovered<Vec<bool>>>,
    /// What was wrong with the bus, if discovery failed.
    pub fault: Option<String>,
    /// What was sent, with the replies as the bridge measured them. The waits for USB between transactions are left out.
    pub waveform: Scope,
}

/// A fault on the bus in words, or the failure of the link that ends everything.
pub(crate) fn fault_of<E>(error: BusError<HostError<E>>) -> Result<String, HostError<E>> {
    match error {
        BusError::Line(HostError::Refused(refusal)) => Ok(refusal.to_string()),
        BusError::Line(error) => Err(error),
        fault => Ok(fault.map_line(|_| "").to_string()),
    }
}

impl Discovery {
    pub(crate) async fn run<T: Transport>(host: &mut Host<T>, output: usize, gen1: Gen1Share<'_>) -> Outcome<Self, T> {
        let (timing, mut tape, mut strips) = (Timing::UNIVERSAL, Tape::default(), Vec::new());
        let mut line = Recorder { line: host.line(output, timing), timing, tape: &mut tape, patience: Nanos::ZERO };
        let mut controller = Controller::mixed(&mut line, gen1, StripId::ZERO);
        let found = controller.find_strips(|strip| strips.push(strip)).await;
        // Strips that kept their IDs would ignore plain frames.
        let cleaned = controller.command(Command::CleanId(StripId::ZERO)).await;
        let fault = cleaned.and(found).err().map(fault_of).transpose()?;
        let signal = Signal::new(tape.pulses, tape.length, Decoder::new(&SK6112SIDE), SK6112SIDE.order);
        Ok(Self { strips, fault, waveform: Scope::new(&format!("Output {}", output + 1), signal) })
    }
}
