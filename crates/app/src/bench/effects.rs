//! One effect alone: to set against the same source as plain JavaScript, or to see how someone's pattern fares.

use glowbench_effects::{Effect, Fit, PixelMap, Program, Sound, Start, gallery};
use js_sys::Uint8Array;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// An effect on a grid.
#[wasm_bindgen]
pub struct EffectBench {
    effect: Effect,
    now_ms: f64,
}

#[wasm_bindgen]
impl EffectBench {
    /// Compiles and starts a gallery effect, or else this code. A grid that is one LED high is a strip with no map.
    #[wasm_bindgen(constructor)]
    pub fn new(effect: &str, width: u16, height: u16, depth: u16, seed: u32) -> Result<Self, JsError> {
        let program = Program::compile(gallery::find(effect).map_or(effect, |entry| entry.source))?;
        let place = |led: u16| [led % width, led / width % height, led / width / height].map(f32::from);
        let grid: Vec<_> = (0..width * height * depth).map(place).collect();
        let map = if height == 1 { PixelMap::strip(grid.len()) } else { PixelMap::new(&grid, depth > 1, Fit::Fill) };
        let mut start = Start::default();
        (start.seed, start.keeps_going) = (seed, true);
        Ok(Self { effect: Effect::start(&program, &map, start)?, now_ms: 0.0 })
    }

    /// Its code.
    pub fn source(&self) -> String {
        self.effect.program().source().into()
    }

    /// Draws the frame that is `delta` milliseconds on, into an array of three bytes for each LED.
    pub fn frame(&mut self, delta: f64, out: &Uint8Array) -> Result<(), JsError> {
        self.now_ms += delta;
        out.copy_from(self.effect.render(self.now_ms)?.as_flattened());
        Ok(())
    }

    /// Plays frames at 60 a second, to a beat if it listens, and returns how many of them had any light.
    pub fn play(&mut self, frames: u32) -> Result<u32, JsError> {
        let mut lit = 0;
        for frame in 0..frames {
            if self.effect.program().uses_sound() {
                let level = 0.3 / (1 + frame % 30) as f32;
                let bands = std::array::from_fn(|band| level / (1 + (band + frame as usize / 30) % 7) as f32);
                self.effect.set_sound(&Sound {
                    bands,
                    energy: level / 4.0,
                    peak_hz: (100 + frame % 900) as f32,
                    peak: level,
                });
            }
            self.now_ms += 1e3 / 60.0;
            lit += u32::from(self.effect.render(self.now_ms)?.iter().any(|color| *color != [0; 3]));
        }
        Ok(lit)
    }

    /// Why a call of it was first abandoned.
    pub fn slip(&self) -> Option<String> {
        self.effect.slip().map(|slip| slip.to_string())
    }

    /// What its code is warned of.
    pub fn warnings(&self) -> Vec<String> {
        self.effect.program().warnings().iter().map(ToString::to_string).collect()
    }
}
