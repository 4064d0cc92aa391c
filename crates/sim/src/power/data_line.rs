//! The resistor between a bridge's pin and the Gen2 strips that share its wire.
//!
//! It must be large, to limit the current of a 5 V reply into the pin's clamp diode. It must be small, because with the
//! cable and the strips' inputs it forms a low-pass filter, and with their pull-downs a divider.

use glowbench_protocol::Volts;

use super::Ohms;

/// The high level of a bridge's pin.
pub const BRIDGE_LOGIC: Volts = Volts(3.3);

/// From the SK6112 sheets.
const PULL_DOWN_OHMS: f32 = 500e3;
/// These three are assumed: a chip's input with its track and plug, loose wires side by side, and the pin's own driver.
const INPUT_FARADS: f32 = 15e-12;
const CABLE_FARADS_PER_M: f32 = 50e-12;
const PIN_OHMS: f32 = 30.0;
/// How much shorter a high time may get: a 0 of 300 ns must keep 200.
const MOST_LOST_SECONDS: f32 = 100e-9;
/// From the sheets' 500 Ω down to the value at which a reply drives 20 mA through the diode.
const VALUES: [f32; 7] = [470.0, 330.0, 220.0, 150.0, 120.0, 100.0, 68.0];

/// The largest common resistor that leaves bits readable for this many strips, on this much cable in all, whose inputs
/// need `vih`. `None` if even the smallest that protects the pin is too large.
pub fn bridge_resistor(strips: usize, cable_metres: f32, vih: Volts) -> Option<Ohms> {
    let farads = INPUT_FARADS * strips as f32 + CABLE_FARADS_PER_M * cable_metres;
    let readable = |resistor: &f32| {
        let ohms = resistor + PIN_OHMS;
        let high = BRIDGE_LOGIC.0 / (1.0 + ohms * strips as f32 / PULL_DOWN_OHMS);
        // At worst a chip switches at VIH, which a rising edge reaches later than a falling one.
        high > vih.0 && ohms * farads * (vih.0 / (high - vih.0)).ln() <= MOST_LOST_SECONDS
    };
    VALUES.into_iter().find(readable).map(Ohms)
}
