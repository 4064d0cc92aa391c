//! A show, or one of its effects, in a form that plays elsewhere.

use std::fmt::Write;

use glowbench_effects::{Effect, PixelMap, Program, Start};
use glowbench_project::limits::{Refusal, within};
use glowbench_project::scenes::Layer;
use glowbench_project::{Design, export, palette};
use glowbench_protocol::{Milliamps, Nanos};

use super::{Player, layer};
use crate::OutputPlan;
use crate::pixel::Pixel;
use crate::tuner::Tuner;

const MAX_SEQUENCE_BYTES: u64 = 256 << 20;

/// A layer's code, followed by calls that set its controls and its palette as the user has them, and by an `rgbw`
/// of its own if it needs one.
pub fn with_settings(layer: &Layer) -> Option<String> {
    let mut source = layer::code_of(&layer.source)?.to_owned();
    let Ok(program) = Program::compile(&source) else { return Some(source) };
    let list = |values: &[f64]| values.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
    let mut settings = String::new();
    for control in program.controls() {
        if let Some(values) = layer.controls.get(&control.name) {
            _ = writeln!(settings, "{}({})", control.name, list(values));
        }
    }
    if program.uses_palette() && !layer.palette.is_empty() {
        // Past its last stop an effect's own palette would be black.
        let mut stops = palette::for_effect(&layer.palette);
        stops.extend(stops.last().filter(|last| last[0] < 1.0).map(|&[_, red, green, blue]| [1.0, red, green, blue]));
        _ = writeln!(settings, "setPalette([{}])", list(stops.as_flattened()));
    }
    if !settings.is_empty() {
        _ = write!(source, "\n// As set in Glowbench\n{settings}");
    }
    if program.uses_white() {
        source.push_str("\nfunction rgbw(r, g, b, w) { rgb(r + w, g + w, b + w) }\n");
    }
    Some(source)
}

/// The pixels and the frames in a Pixelblaze's picture of a pattern.
pub const PATTERN_PREVIEW: [usize; 2] = [100, 150];

/// An effect on a strip, a row for each frame, at 30 frames a second. From where it stops it is black. Code that
/// does not compile is refused.
pub fn pattern_preview(source: &str) -> Result<Vec<[u8; 3]>, Refusal> {
    let program = Program::compile(source).map_err(|error| error.to_string())?;
    let ([pixels, frames], mut picture) = (PATTERN_PREVIEW, Vec::new());
    let mut start = Start::default();
    start.keeps_going = true;
    if let Ok(mut effect) = Effect::start(&program, &PixelMap::strip(pixels), start) {
        (0..frames).for_each(|frame| picture.extend(effect.render(frame as f64 * 1e3 / 30.0).unwrap_or_default()));
    }
    picture.resize(pixels * frames, [0; 3]);
    Ok(picture)
}

/// Whether a layer is an effect that reads sound.
pub fn listens(layer: &Layer) -> bool {
    layer::code_of(&layer.source).is_some_and(|code| Program::compile(code).is_ok_and(|program| program.uses_sound()))
}

/// An FSEQ file in the making: the show from its start, a frame at a time so that the caller stays responsive.
///
/// Channels are the rig's LEDs in order, as red, green, blue and, for a part that has it, white.
#[derive(Debug)]
pub struct Sequence {
    player: Player,
    step: Nanos,
    frames: u32,
    done: u32,
    pixels: Vec<Pixel>,
    plans: Vec<OutputPlan>,
    /// With the supply's limit, if colours are tuned.
    tuner: Option<(Tuner, Option<Milliamps>)>,
    file: Vec<u8>,
}

impl Sequence {
    /// Starts a sequence of this length, from this scene on, with a frame every `step_ms`. Its colours are not tuned.
    pub fn of(design: &Design, scene: usize, seconds: f32, step_ms: u8) -> Result<Self, Refusal> {
        within("the length in seconds", seconds, 0.1..=3_600.0)?;
        within("the time between frames in ms", step_ms, 10..=250)?;
        let channels: u32 = design.strips().map(|strip| strip.leds * strip.part.order.bytes() as u32).sum();
        let frames = ((seconds * 1e3 / f32::from(step_ms)).round() as u32).max(1);
        match u64::from(channels) * u64::from(frames) {
            0 => return Err("the rig has no LEDs".into()),
            1..=MAX_SEQUENCE_BYTES => {}
            bytes => {
                return Err(format!("the file would be {} MB, and 256 MB is the most; make it shorter", bytes >> 20));
            }
        }
        let mut player = Player::default();
        player.set_design(design, false);
        player.go_to(scene, false);
        let music = design.music.as_ref().map_or("", |music| &music.name);
        let (pixels, file) =
            (vec![Pixel::BLACK; design.leds()], export::fseq_header_with_music(channels, frames, step_ms, music));
        Ok(Self {
            player,
            step: Nanos::millis(step_ms.into()),
            frames,
            done: 0,
            pixels,
            plans: OutputPlan::each(design, false, false),
            tuner: None,
            file,
        })
    }

    /// The same with its design's brightness, gamma, colour correction and current limit, for a player that has none.
    pub fn tuned(self, design: &Design) -> Self {
        Self { tuner: Some((Tuner::new(&design.tuning, design.leds()), design.supply.ceiling(false))), ..self }
    }

    /// What makes its pixels, which needs the show's assets.
    pub fn player(&mut self) -> &mut Player {
        &mut self.player
    }

    fn write_tuned(&mut self) {
        let Some((tuner, ceiling)) = &mut self.tuner else { return };
        let headroom = ceiling.map_or(1.0, |ceiling| tuner.headroom(self.plans.iter(), &self.pixels, ceiling).0);
        for plan in &self.plans {
            let mut data = vec![0; plan.bytes()];
            tuner.fill(plan, &mut data, &self.pixels, headroom);
            let channels =
                plan.strips.iter().flat_map(|it| std::iter::repeat_n(it.part.order.bytes(), it.pixels.len()));
            for ((_, color), channels) in plan.colors(&data).zip(channels) {
                self.file.extend(&color.rounded().channels()[..channels]);
            }
        }
    }

    /// Adds a frame. Returns the file after the last one. An effect that is not working is an error, not a gap.
    pub fn advance(&mut self) -> Result<Option<Vec<u8>>, Refusal> {
        self.player.render(if self.done == 0 { Nanos::ZERO } else { self.step }, &mut self.pixels);
        self.player.check()?;
        self.write_tuned();
        for strip in self.plans.iter().flat_map(|plan| &plan.strips).filter(|_| self.tuner.is_none()) {
            strip
                .colors(&self.pixels)
                .for_each(|color| self.file.extend(&color.channels()[..strip.part.order.bytes()]));
        }
        self.done += 1;
        Ok((self.done == self.frames).then(|| std::mem::take(&mut self.file)))
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.done as f32 / self.frames as f32
    }
}
