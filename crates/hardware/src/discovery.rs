//! Finding out what hangs on a bridge, and making a rig of it.

use glowbench_engine::Listed;
use glowbench_engine::scope::{Scope, Signal};
use glowbench_link::{Host, HostError, Transport};
use glowbench_project::{Project, Strip, Wiring};
use glowbench_protocol::parts::{SK6105SIDE, SK6112_RG, SK6112SIDE};
use glowbench_protocol::{
    BusError, Command, Controller, Decoder, Encoder, Heard, Line, Listen, Nanos, Pulse, StripId, Symbol, Timing,
};

/// What discovery found on one output.
#[derive(Clone, Debug)]
pub struct Survey {
    /// The Gen2 strips that answered.
    pub strips: Vec<Listed>,
    /// What was wrong with the bus, if discovery failed.
    pub fault: Option<String>,
    /// What was sent, with the replies as the bridge measured them. The waits for USB between transactions are left out.
    pub waveform: Scope,
}

impl Survey {
    pub(crate) async fn of<T: Transport>(host: &mut Host<T>, output: usize) -> Result<Self, HostError<T::Error>> {
        let timing = Timing::UNIVERSAL;
        let mut line = Recorder { line: host.line(output, timing), encoder: Encoder::new(timing), pulses: Vec::new() };
        let (mut controller, mut strips) = (Controller::new(&mut line), Vec::new());
        let found = controller.discover(|strip| strips.push(Listed::new(&strip, Vec::new()))).await;
        // Strips that kept their IDs would ignore plain frames.
        let cleaned = controller.command(Command::CleanId(StripId::ZERO)).await;
        let fault = match cleaned.and(found) {
            Ok(()) => None,
            Err(BusError::Line(HostError::Refused(refusal))) => Some(refusal.to_string()),
            Err(BusError::Line(error)) => return Err(error),
            Err(fault) => Some(fault.map_line(|_| "").to_string()),
        };
        let signal = Signal::new(line.pulses, line.encoder.now(), Decoder::new(&SK6112SIDE), SK6112SIDE.order);
        Ok(Self { strips, fault, waveform: Scope::new(&format!("Output {}", output + 1), signal) })
    }
}

/// A line that notes down both directions.
struct Recorder<L> {
    line: L,
    encoder: Encoder,
    pulses: Vec<Pulse>,
}

impl<L> Recorder<L> {
    fn note(&mut self, symbols: &[Symbol<'_>]) {
        symbols.iter().for_each(|&symbol| self.encoder.encode(symbol, |pulse| self.pulses.push(pulse)));
    }
}

impl<L: Line> Line for Recorder<L> {
    type Error = L::Error;

    async fn send(&mut self, symbols: &[Symbol<'_>]) -> Result<(), L::Error> {
        self.note(symbols);
        self.line.send(symbols).await
    }

    async fn ask(
        &mut self,
        symbols: &[Symbol<'_>],
        listen: Listen,
        mut on_reply: impl FnMut(Pulse),
    ) -> Result<Heard, L::Error> {
        self.note(symbols);
        let (released, mut last) = (self.encoder.now(), Nanos::ZERO);
        let note_reply = |reply: Pulse| {
            self.pulses.push(Pulse { start: released + reply.start, ..reply });
            last = reply.end();
            on_reply(reply);
        };
        let heard = self.line.ask(symbols, listen, note_reply).await?;
        self.note(&[Symbol::Idle(last + listen.silence)]);
        Ok(heard)
    }
}

/// Makes the rig match what answered, if anything did. A strip that is known by its serial number keeps its name and
/// its place. Gen2 strips that did not answer go. Gen1 strips never answer, so they stay, unless they were chained on
/// an output that turns out to have Gen2 strips.
pub fn adopt(project: &mut Project, found: &[Vec<Listed>]) {
    if found.iter().all(Vec::is_empty) {
        return;
    }
    for (index, listed) in found.iter().enumerate() {
        while !listed.is_empty() && project.outputs.len() <= index {
            project.add_output();
        }
        let Some(output) = project.outputs.get(index) else { continue };
        let keeps_gen1 = listed.is_empty() || output.wiring != Wiring::Chain;
        // Short strips can share a serial number, so each one that answered stands for only one known strip.
        let mut strangers: Vec<&Listed> = listed.iter().collect();
        let mut answered = |strip: &Strip| {
            let place = strangers.iter().position(|stranger| stranger.fixed_id == strip.serial);
            place.map(|place| strangers.remove(place)).is_some()
        };
        let mut stays = |strip: &Strip| if strip.part.is_gen2() { answered(strip) } else { keeps_gen1 };
        let gone: Vec<_> = output.strips.iter().filter(|strip| !stays(strip)).map(|strip| strip.key).collect();
        gone.into_iter().for_each(|key| project.remove_strip(key));

        for strip in strangers {
            let part = match (strip.id, strip.current_ma) {
                (0, _) => &SK6112_RG,
                (_, 5) => &SK6105SIDE,
                _ => &SK6112SIDE,
            };
            project.add_strip_below(
                index,
                Strip { serial: strip.fixed_id.clone(), ..Strip::new("Strip 1", part, strip.leds) },
            );
        }
        let output = &mut project.outputs[index];
        if !listed.is_empty() {
            output.wiring = if output.strips.len() > 1 { Wiring::YCable } else { Wiring::Chain };
        }
    }
}
