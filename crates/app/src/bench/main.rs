//! Workloads for `cargo xtask bench`. The scripts in `tests/bench` time them in Chromium. None of this ships.

mod effects;

use glowbench_engine::Engine;
use glowbench_project::{Design, Layout, Strip};
use glowbench_protocol::parts::SK6112MINI;
use glowbench_protocol::{Color, Controller, Nanos, Target, Timing, block_on};
use glowbench_sim::{StripSpec, Wire};
use peak_alloc::PeakAlloc;
use wasm_bindgen::prelude::wasm_bindgen;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// One wire, from colours to latched chips.
#[wasm_bindgen]
pub struct WireBench {
    wire: Wire,
    colors: Vec<Color>,
}

#[wasm_bindgen]
impl WireBench {
    /// A strip of this many LEDs, each with a colour of its own.
    #[wasm_bindgen(constructor)]
    pub fn new(leds: u32) -> Self {
        let colors = (0..leds).map(|led| (led.wrapping_mul(0x9E37_79B9) & !0xFF).to_be_bytes().into()).collect();
        Self { wire: Wire::new(&[vec![StripSpec::new(&SK6112MINI, leds as usize, 1)]], Timing::UNIVERSAL, 1), colors }
    }

    /// Encodes and simulates a frame, and returns the milliseconds that the real wire would take.
    pub fn frame(&mut self) -> f64 {
        self.colors.rotate_left(1);
        let mut data = Vec::with_capacity(3 * self.colors.len());
        self.colors.iter().for_each(|&color| data.extend_from_slice(&SK6112MINI.order.to_wire(color)));
        let start = self.wire.now();
        assert_eq!(block_on(Controller::new(&mut self.wire).show(Target::Unaddressed, &data)), Ok(()));
        assert_eq!(self.wire.strip(0).last().map(|chip| chip.color()), self.colors.last().copied());
        (self.wire.now() - start).seconds() * 1e3
    }

    /// The most bytes on the heap while a wire is built and runs a frame.
    pub fn peak_bytes(leds: u32) -> usize {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        Self::new(leds).frame();
        HEAP.peak_usage() - before
    }
}

/// A whole engine, with the show and the colour correction that a new project has.
#[wasm_bindgen]
pub struct EngineBench(Engine);

#[wasm_bindgen]
impl EngineBench {
    /// A wall of panels, one on each output.
    #[wasm_bindgen(constructor)]
    pub fn new(outputs: usize, leds: u32) -> Self {
        let mut design = Design::default();
        for output in 0..outputs {
            let at = [(output % 8) as f32 * 250.0, (output / 8) as f32 * 200.0, 0.0];
            design.add_strip(None, Strip::new("Panel", &SK6112MINI, leds).shaped(Layout::matrix(25), at, 10.0));
        }
        Self(Engine::of_design(design))
    }

    /// One frame on every output, with or without the light and power models.
    pub fn frame(&mut self, models: bool) {
        // One step of the effects, and long enough for every wire to be free again.
        let passed = Nanos(16_666_667);
        assert!(if models { self.0.tick(passed) } else { !self.0.transmit(passed).contains(&false) });
    }
}

fn main() {
    console_error_panic_hook::set_once();
}
