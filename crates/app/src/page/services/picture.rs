//! A project's picture for the list of projects: its rig from the front, on a grid of dots.

use std::cell::RefCell;

use glowbench_editor::{Document, ProjectKey};
use glowbench_engine::{LIGHT_BYTES, primaries};
use glowbench_project::{Bounds, Design};
use glowbench_protocol::{Color, SetupWord};
use js_sys::{Date, Uint8Array};

/// Its columns and rows. Each dot is four bytes: sRGB and alpha.
pub const SIZE: [usize; 2] = [48, 27];
/// An LED that is off, or whose light is not known, still shows where it is.
const UNLIT: u8 = 70;
/// The light that is fully bright. Dots have no glow, so this is less than on the stage.
const FULL_MCD: f32 = 1_000.0;
/// A larger rig is sampled, with several LEDs still to each dot.
const MOST_LEDS: usize = 8_192;
/// And its picture is good for this long.
const FRESH_MS: f64 = 60_000.0;

struct Drawn {
    of: (ProjectKey, usize),
    at_ms: f64,
    picture: Vec<u8>,
}

thread_local! {
    static LATEST: RefCell<Option<Drawn>> = RefCell::default();
}

/// [`draw`] for an autosave. Placing all of a large rig's LEDs would cost more than the edit did.
pub fn recent(Document { key, design }: &Document, lights: Option<Uint8Array>) -> Vec<u8> {
    let (of, at_ms) = ((key.clone(), design.leds()), Date::now());
    LATEST.with_borrow_mut(|latest| {
        latest.take_if(|drawn| drawn.of != of || of.1 <= MOST_LEDS || at_ms > drawn.at_ms + FRESH_MS);
        latest.get_or_insert_with(|| Drawn { of, at_ms, picture: draw(design, lights) }).picture.clone()
    })
}

/// `lights` are the worker's records, and are ignored if they are another rig's.
pub fn draw(design: &Design, lights: Option<Uint8Array>) -> Vec<u8> {
    let positions = design.positions();
    let Some(bounds) = Bounds::of(&positions) else { return Vec::new() };
    let lights = lights.filter(|lights| lights.length() as usize == positions.len() * LIGHT_BYTES);
    let scales = [0, 1].map(|axis| (SIZE[axis] - 3) as f32 / bounds.size()[axis].max(1.0));
    let (scale, centre) = (scales[0].min(scales[1]), bounds.centre());
    let mut dots = vec![[0; 4]; SIZE[0] * SIZE[1]];
    let step = positions.len().div_ceil(MOST_LEDS);
    for (strip, leds) in design.spans() {
        let emitters = primaries(strip, design.options(strip.key));
        for led in leds.step_by(step) {
            let [x, y] =
                [0, 1].map(|axis| ((positions[led][axis] - centre[axis]) * scale + SIZE[axis] as f32 / 2.0) as usize);
            let Some(dot @ [.., 0]) = dots.get_mut(y * SIZE[0] + x) else { continue };
            let duty =
                |channel| lights.as_ref().map_or(0, |lights| lights.get_index((led * LIGHT_BYTES + channel) as u32));
            let light = emitters.mix(Color::from([0, 1, 2, 3].map(duty)), SetupWord::POWER_ON).to_linear_rgb();
            let lit = light.to_srgb(light.0.into_iter().fold(FULL_MCD, f32::max));
            let [red, green, blue] = if lit.iter().all(|value| *value < UNLIT) { [UNLIT; 3] } else { lit };
            *dot = [red, green, blue, 255];
        }
    }
    dots.into_flattened()
}
