//! The link's overhead and the outputs' pace, in emulated time. `cargo xtask bench firmware` runs it.

use glowbench_firmware_tests::{Pico, frame_interval};
use glowbench_link::UsbInterface;
use glowbench_protocol::Nanos;

const LEDS: usize = 1_024;

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}

/// The time from frame to frame, the bytes that USB carried for each, and how many came during the first.
fn stream(outputs: usize) -> (Nanos, usize, usize) {
    let mut host = Pico::host(UsbInterface::Serial);
    host.transport().taken.clear();
    let interval = frame_interval(&mut host, outputs, LEDS);
    let pico = host.transport();
    let first = pico.pulses(0)[0].start;
    let bytes = |from, to| {
        pico.taken.iter().filter(|(time, _)| (from..to).contains(time)).map(|(_, bytes)| bytes).sum::<usize>()
    };
    (interval, bytes(Nanos::ZERO, Nanos::MAX) / 2, bytes(first, first + interval))
}

fn main() {
    let (one, bytes, _) = stream(1);
    let overhead = 100.0 * (bytes as f64 / (3 * LEDS) as f64 - 1.0);
    println!(
        "The link adds {overhead:.2} % to a frame of {LEDS} LEDs (target: under 2 %): {}",
        verdict(overhead < 2.0)
    );
    let (eight, bytes, meanwhile) = stream(8);
    let ratio = eight.seconds() / one.seconds();
    println!(
        "A frame takes {one} on one output and {eight} on eight: {ratio:.3} times (target: 1.1): {}",
        verdict(ratio <= 1.1)
    );
    println!(
        "{meanwhile} of the next frame's {bytes} bytes arrived while this one was sent: {}",
        verdict(meanwhile >= bytes)
    );
}
