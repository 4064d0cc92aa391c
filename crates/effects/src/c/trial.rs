//! Runs an effect, to learn how much room its arrays need.

use super::Options;
use crate::memory::MAX_ARRAYS;
use crate::{Allowance, Effect, Error, PixelMap, Program, Start};

/// An effect that may make arrays as it runs is watched for this many frames, or until it has used up one allowance.
const FRAMES: u32 = 240;
const FRAME_MS: f64 = 20.0;
/// It then gets as much again as it made in them, and at least this much.
const SPARE_ARRAYS: u32 = 128;
const SPARE_ELEMENTS: u32 = 1024;

/// When an effect makes its arrays.
#[derive(Clone, Copy, PartialEq)]
pub enum Growth {
    AtStartUp,
    /// Its code may make one later.
    Possible,
    /// It was still making them in the second half of the trial.
    Steady,
}

pub struct Trial {
    /// The room to give it.
    pub arrays: u32,
    pub elements: u32,
    pub growth: Growth,
    /// What stopped it, and in which frame.
    pub stop: Option<(Error, u32)>,
    pub slip: Option<Error>,
}

impl Trial {
    pub fn run(program: &Program, map: &PixelMap, options: &Options, may_grow: bool) -> Result<Self, Error> {
        let allowance = Allowance::default();
        allowance.refill(map.leds());
        let mut effect = Effect::start(
            program,
            map,
            Start { seed: options.seed, keeps_going: true, allowance: Some(allowance.clone()) },
        )?;
        let [first_arrays, first_elements, most_elements] = effect.array_space();
        effect.set_palette(&options.palette);
        for (name, values) in options.controls.iter().filter(|(name, _)| is_control(program, name)) {
            allowance.refill(map.leds());
            effect.control(name, values)?;
        }

        allowance.refill(map.leds());
        let (mut counts, mut stop) = (Vec::new(), None);
        for frame in 0..if may_grow { FRAMES } else { 1 } {
            if let Some(error) = effect.render_deep(f64::from(frame) * FRAME_MS).err() {
                stop = (!error.is_crowded_out()).then_some((error, frame));
                break;
            }
            counts.push(effect.array_space()[0]);
        }
        let [arrays, elements, _] = effect.array_space();
        if !may_grow {
            return Ok(Self { arrays, elements, growth: Growth::AtStartUp, stop, slip: effect.slip() });
        }
        Ok(Self {
            arrays: (arrays + SPARE_ARRAYS.max(arrays - first_arrays)).min(MAX_ARRAYS),
            elements: (elements + SPARE_ELEMENTS.max(elements - first_elements)).min(most_elements),
            growth: if counts.get(counts.len() / 2) == counts.last() { Growth::Possible } else { Growth::Steady },
            stop,
            slip: effect.slip(),
        })
    }
}

fn is_control(program: &Program, name: &str) -> bool {
    program.controls().iter().any(|control| control.name == name)
}
