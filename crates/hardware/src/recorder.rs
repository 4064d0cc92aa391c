//! Notes down both directions of a bridge's output.

use glowbench_protocol::{Encoder, Heard, Line, Listen, Nanos, Pulse, Symbol, Timing};

/// What was sent, with the replies as the bridge measured them. The waits for USB between transactions are left out.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub pulses: Vec<Pulse>,
    pub length: Nanos,
}

/// A line that records onto a tape.
pub struct Recorder<'a, L> {
    pub line: L,
    pub timing: Timing,
    pub tape: &'a mut Tape,
    /// It listens for an answer to a command at least this long.
    pub patience: Nanos,
}

impl<L> Recorder<'_, L> {
    fn note(&mut self, symbols: &[Symbol<'_>]) {
        let (mut encoder, Tape { pulses, length }) = (Encoder::new(self.timing), &mut *self.tape);
        for &symbol in symbols {
            encoder.encode(symbol, |pulse| pulses.push(Pulse { start: *length + pulse.start, ..pulse }));
        }
        *length += encoder.now();
    }
}

impl<L: Line> Line for Recorder<'_, L> {
    type Error = L::Error;

    async fn send(&mut self, symbols: &[Symbol<'_>]) -> Result<(), L::Error> {
        self.note(symbols);
        self.line.send(symbols).await
    }

    async fn ask(
        &mut self,
        symbols: &[Symbol<'_>],
        mut listen: Listen,
        mut on_reply: impl FnMut(Pulse),
    ) -> Result<Heard, L::Error> {
        if listen == Listen::ANSWER {
            listen.silence = listen.silence.max(self.patience);
        }
        self.note(symbols);
        let (released, mut last) = (self.tape.length, Nanos::ZERO);
        let note_reply = |reply: Pulse| {
            self.tape.pulses.push(Pulse { start: released + reply.start, ..reply });
            last = reply.end();
            on_reply(reply);
        };
        let heard = self.line.ask(symbols, listen, note_reply).await?;
        self.tape.length += if heard == Heard::Enough { last } else { last + listen.silence };
        Ok(heard)
    }
}
