//! How a firmware author uses this crate alone: implement [`Line`] for a pin, and get `smart-leds` and Gen2 with it.
//!
//! On a microcontroller `Pin::drive` would fill a PIO, RMT or timer queue. Here it prints, so that the example runs
//! anywhere: `cargo run -p glowbench-protocol --example firmware`. Nothing but the printing needs `std`.

use core::convert::Infallible;

use glowbench_protocol::parts::SK6112MINI;
use glowbench_protocol::{
    Controller, Discovered, Encoder, Heard, Line, Listen, Pulse, Serial, SmartLeds, Symbol, Timing, block_on,
};
use smart_leds_trait::{RGB8, SmartLedsWrite};

struct Pin {
    encoder: Encoder,
}

impl Pin {
    fn drive(&mut self, symbols: &[Symbol<'_>]) {
        for &symbol in symbols {
            let mut pulses = 0;
            self.encoder.encode(symbol, |_pulse| pulses += 1);
            println!("{pulses:>3} pulses, until {}: {symbol:02x?}", self.encoder.now());
        }
    }
}

impl Line for Pin {
    type Error = Infallible;

    async fn send(&mut self, symbols: &[Symbol<'_>]) -> Result<(), Infallible> {
        self.drive(symbols);
        Ok(())
    }

    async fn ask(&mut self, symbols: &[Symbol<'_>], _: Listen, _: impl FnMut(Pulse)) -> Result<Heard, Infallible> {
        self.drive(symbols);
        // Here: make the pin an input, pass each high pulse to the callback until `Listen` says stop, drive it low again.
        Ok(Heard::Silence)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut pin = Pin { encoder: Encoder::new(Timing::for_parts([&SK6112MINI])) };

    let mut strips = 0;
    block_on(Controller::new(&mut pin).find_strips(|_: Discovered<Serial>| strips += 1))?;
    println!("{strips} Gen2 strips answered");

    let mut buffer = [0; 3 * 2];
    SmartLeds::new(&mut pin, SK6112MINI.order, &mut buffer).write([RGB8::new(255, 0, 0), RGB8::new(0, 0, 64)])?;
    Ok(())
}
