//! A running effect.

mod checkpoint;
mod inputs;
mod inside;
mod watch;
mod work;

use oxc_span::Span;

pub use checkpoint::Checkpoint;
pub use inputs::{Clock, MAX_PALETTE_STOPS, Sound};
pub use inside::Inside;
pub use watch::Value;
pub use work::Allowance;
pub(crate) use work::allowed_for;

use crate::error::{Error, Fault};
use crate::fixed::{self, ONE};
use crate::host::{Instance, Machine};
use crate::map::PixelMap;
use crate::memory::{self, Cell, DEPTH_BITS, FIXED_END, FUNCTION_HANDLES, PAGE, STOPS, Stop};
use crate::predefined::SENSORS;
use crate::program::{Export, Program, renderers};
use crate::tables;

/// Every gauge is read several times a second, so each gets less.
const READING_FUEL: u32 = 1_000_000;
const CROWDED_OUT: &str = "the layers together take too long: hide some, or give them fewer LEDs";
/// The array elements allowed. A controller has 10,240 for up to 5,000 pixels.
const ELEMENTS: u32 = 16_384;
const ELEMENTS_PER_PIXEL: u32 = 32;

impl Error {
    /// Whether the effect was stopped only because others had used up its [`Allowance`].
    pub fn is_crowded_out(&self) -> bool {
        self.message == CROWDED_OUT
    }
}

/// A channel with white mixed in, rounded as the C export rounds it.
#[inline(always)]
fn byte(channel: [u8; 2], white: u32) -> u8 {
    (((u32::from(u16::from_le_bytes(channel)) + white).min(0xFFFF) * 255 + 0x8000) >> 16) as u8
}

/// How an [`Effect`] is started.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Start {
    /// Chooses the numbers that `random` gives.
    pub seed: u32,
    /// Whether a bad index, or a call of what is no function, abandons only that call, as on a controller. See
    /// [`Effect::slip`].
    pub keeps_going: bool,
    /// What its work, start-up included, also comes out of.
    pub allowance: Option<Allowance>,
}

/// A [`Program`] running on a set of pixels.
///
/// Once a call has returned an error it is stopped for good: every later call returns the same error.
pub struct Effect {
    program: Program,
    machine: Instance,
    pixels: u32,
    stride: usize,
    dimensions: i32,
    leds: usize,
    /// The last frame as the module wrote it, and rounded for a caller that wants bytes.
    deep: Vec<[[u8; 2]; 4]>,
    colors: Vec<[u8; 3]>,
    allowance: Option<Allowance>,
    keeps_going: bool,
    /// The fuel that the module had at its last call, and whether the allowance cut that short.
    fuel: u32,
    rationed: bool,
    /// The time of the last frame.
    now_ms: Option<f64>,
    stopped: Option<Error>,
    /// Its state after start-up.
    first: Checkpoint,
    lens: Option<Box<inside::Lens>>,
}

impl Effect {
    /// [`Self::start`] with the same seed every time, and stopped by any error.
    pub fn new(program: &Program, map: &PixelMap) -> Result<Self, Error> {
        Self::start(program, map, Start::default())
    }

    /// Runs the code outside the effect's functions.
    pub fn start(program: &Program, map: &PixelMap, start: Start) -> Result<Self, Error> {
        let Start { seed, keeps_going, allowance } = start;
        let pixels = map.points.len() as u32;
        let colors = FIXED_END + pixels * 12;
        let heap = colors + pixels * 8;
        let sensor_elements: u32 = SENSORS.iter().filter_map(|sensor| sensor.1).sum();
        let end = heap + 4 * (ELEMENTS + ELEMENTS_PER_PIXEL * pixels + sensor_elements);
        let machine =
            Instance::start(&program.0.wasm, (end + memory::HEAP_SLACK).div_ceil(PAGE) - FIXED_END.div_ceil(PAGE))
                .map_err(|why| {
                    Fault { span: Span::default(), message: format!("the effect cannot start: {why}") }.locate("")
                })?;
        let mut effect = Self {
            program: program.clone(),
            machine,
            pixels,
            stride: map.stride,
            dimensions: map.dimensions,
            leds: map.leds,
            deep: vec![Default::default(); map.leds],
            colors: Vec::new(),
            allowance,
            keeps_going,
            fuel: 0,
            rationed: false,
            now_ms: None,
            stopped: None,
            first: Checkpoint::default(),
            lens: None,
        };
        effect.machine.write(memory::TABLES, &tables::BYTES);
        effect.move_pixels(map);
        for (cell, value) in [
            (Cell::Seed, memory::first_random(seed)),
            (Cell::PixelCount, pixels as i32 * ONE),
            (Cell::Dimensions, map.dimensions * ONE),
            (Cell::Map, FIXED_END as i32),
            (Cell::Colors, colors as i32),
            (Cell::HeapNext, heap as i32),
            (Cell::HeapEnd, end as i32),
            (Cell::ChosenPalette, memory::PALETTE as i32),
            (Cell::Clock, memory::CLOCK as i32),
        ] {
            effect.set(cell, value);
        }
        effect.set_clock(Clock::default());
        effect.set_playlist(0, 1);
        effect.make_sensor_arrays();
        effect.refuel();
        effect.call(program.0.set_up, [0; 3])?;
        effect.call(program.0.main, [0; 3])?;
        effect.first = effect.checkpoint();
        Ok(effect)
    }

    /// Moves the pixels without starting again. Returns `false`, and does nothing, if the new map has another number
    /// of LEDs or of dimensions.
    pub fn move_pixels(&mut self, map: &PixelMap) -> bool {
        let fits = map.leds == self.leds && map.dimensions == self.dimensions;
        if fits {
            self.machine.set_words(FIXED_END, map.points.as_flattened().iter().copied());
        }
        fits
    }

    /// The program that this runs.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Draws the frame at a time in milliseconds: red, green and blue for each LED, with any white mixed from
    /// them. The first frame's `delta` is 0.
    pub fn render(&mut self, now_ms: f64) -> Result<&[[u8; 3]], Error> {
        self.render_deep(now_ms).map(drop)?;
        self.colors.resize(self.leds, [0; 3]);
        for (color, [red, green, blue, white]) in self.colors.iter_mut().zip(&self.deep) {
            let white = u32::from(u16::from_le_bytes(*white));
            *color = [byte(*red, white), byte(*green, white), byte(*blue, white)];
        }
        Ok(&self.colors)
    }

    /// [`Self::render`] before rounding: red, green, blue and white for each LED, from 0 to 65,535.
    pub fn render_deep(&mut self, now_ms: f64) -> Result<impl ExactSizeIterator<Item = [u16; 4]>, Error> {
        // Ten years: `time` is exact up to there, and so the same on every engine.
        let now_ms = if now_ms.is_finite() { now_ms % 3.2e11 } else { 0.0 };
        let delta = fixed::saturating(now_ms - self.now_ms.replace(now_ms).unwrap_or(now_ms)).max(0);
        self.machine.write(memory::NOW, &now_ms.to_le_bytes());
        self.refuel();
        if let Some(before_render) = self.function("beforeRender") {
            self.call(before_render, [delta, 0, 0])?;
        }
        if let Some(mut lens) = self.lens.take() {
            lens.before_pixels = Some(self.checkpoint());
            self.lens = Some(lens);
        }
        let Some(render) = self.renderer() else {
            // A start-up that was abandoned is the likelier cause.
            let none = || self.error_at(0, "nothing draws the pixels: the exported `render` is not a function".into());
            let error = self.slip().unwrap_or_else(none);
            return Err(self.stopped.get_or_insert(error).clone());
        };
        let batches = self.program.0.batched.iter().position(|&handle| handle == render);
        let drawn = batches.map_or(Ok(0), |number| self.call(number as i32, [0; 3]))?;
        self.call(self.program.0.frame, [render, drawn, self.pixels as i32 * ONE])?;

        let colors = self.get(Cell::Colors) as u32;
        self.machine.read(colors, self.deep[..self.pixels as usize].as_flattened_mut().as_flattened_mut());
        if self.stride > 1 {
            for led in (0..self.leds).rev() {
                self.deep[led] = self.deep[led / self.stride];
            }
        }
        Ok(self.last_frame())
    }

    /// What [`Self::render_deep`] gave last.
    pub fn last_frame(&self) -> impl ExactSizeIterator<Item = [u16; 4]> {
        self.deep.iter().map(|color| color.map(u16::from_le_bytes))
    }

    /// Calls a control's function with up to three numbers. A name that the effect does not export is ignored.
    pub fn control(&mut self, name: &str, values: &[f64]) -> Result<(), Error> {
        let Some(handle) = self.function(name) else { return Ok(()) };
        self.refuel();
        let arguments = [0, 1, 2].map(|index| values.get(index).map_or(0, |&value| fixed::saturating(value)));
        self.call(handle, arguments).map(drop)
    }

    /// What a gauge or a shown number reads.
    pub fn reading(&mut self, name: &str) -> Result<f64, Error> {
        let Some(handle) = self.function(name) else { return Ok(0.0) };
        self.give_fuel(READING_FUEL);
        self.call(handle, [0; 3]).map(fixed::to_f64)
    }

    fn get(&self, cell: Cell) -> i32 {
        self.machine.word(cell.address())
    }

    fn set(&mut self, cell: Cell, value: i32) {
        self.machine.write(cell.address(), &value.to_le_bytes());
    }

    fn refuel(&mut self) {
        self.give_fuel(work::allowed_for(self.pixels));
    }

    fn give_fuel(&mut self, wanted: u32) {
        self.fuel = self.allowance.as_ref().map_or(wanted, |allowance| wanted.min(allowance.left()));
        self.rationed = self.fuel < wanted;
        self.set(Cell::Fuel, self.fuel as i32);
    }

    /// The handle of an exported function, or of the function that an exported variable holds.
    fn function(&self, name: &str) -> Option<i32> {
        match *self.program.0.exports.get(name)? {
            Export::Handle(handle) => Some(handle),
            Export::Variable(address) => Some(self.machine.word(address)).filter(|&value| self.is_function(value)),
        }
    }

    /// Renderers can be variables, which `beforeRender` may just have set.
    fn renderer(&self) -> Option<i32> {
        renderers(self.dimensions).into_iter().find_map(|name| self.function(name))
    }

    fn is_function(&self, value: i32) -> bool {
        memory::handle_index(value, FUNCTION_HANDLES) < self.program.0.handles
    }

    fn call(&mut self, handle: i32, [a, b, c]: [i32; 3]) -> Result<i32, Error> {
        if let Some(error) = &self.stopped {
            return Err(error.clone());
        }
        let outcome = self.machine.run([handle, a, b, c]);
        if let Some(allowance) = &self.allowance {
            let ran_dry = outcome.is_err() && self.get(Cell::Stop) == Stop::Fuel as i32;
            let left = if ran_dry { 0 } else { self.get(Cell::Fuel).max(0) as u32 };
            allowance.spend(std::mem::replace(&mut self.fuel, left).saturating_sub(left));
        }
        let error = match outcome {
            Ok(result) => match (!self.keeps_going).then(|| self.slip()).flatten() {
                Some(slip) => slip,
                None => return Ok(result),
            },
            Err(trap) => {
                self.recorded(Cell::Stop).unwrap_or_else(|| self.error_at(0, format!("the effect was stopped: {trap}")))
            }
        };
        Err(self.stopped.insert(error).clone())
    }

    /// The first error for which a call was abandoned.
    pub fn slip(&self) -> Option<Error> {
        self.recorded(Cell::Slip)
    }

    fn error_at(&self, site: u32, message: String) -> Error {
        Fault { span: Span::new(site, u32::MAX), message }.locate(self.program.source())
    }

    /// The error in the four cells from this one on.
    fn recorded(&self, cell: Cell) -> Option<Error> {
        let [why, trail, a, b] = [0, 4, 8, 12].map(|offset| self.machine.word(cell.address() + offset));
        let (_, stop) = STOPS.into_iter().find(|&(_, stop)| stop as i32 == why)?;
        Some(self.error_at(trail as u32 >> DEPTH_BITS, self.explain(stop, a, b)))
    }

    fn explain(&self, stop: Stop, a: i32, b: i32) -> String {
        match stop {
            Stop::Fuel if self.rationed => CROWDED_OUT.into(),
            Stop::Fuel => "this takes too long: is it an endless loop?".into(),
            Stop::Depth => format!("calls are nested more than {} deep: is it runaway recursion?", memory::MAX_DEPTH),
            Stop::NotFunction => "this calls something that is not a function".into(),
            Stop::Index => match self.array(a) {
                Some((_, length)) => {
                    let index = (fixed::to_f64(b) * 1e4).round() / 1e4;
                    format!("index {index} is out of range: the array's length is {length}")
                }
                None => "this is not an array: make one with `array(length)`".into(),
            },
            Stop::Memory if a < 0 => {
                format!("an array cannot have {} elements: numbers above 32767 wrap round to negative ones", a / ONE)
            }
            Stop::Memory => format!(
                "out of memory for an array of {}: all arrays together may have {} elements, and none is ever freed",
                a / ONE,
                ELEMENTS + ELEMENTS_PER_PIXEL * self.pixels
            ),
        }
    }
}
