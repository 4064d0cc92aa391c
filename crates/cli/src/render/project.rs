//! A whole rig, as its show mixes it or as it goes on the wire.

use std::io::Write;

use anyhow::{bail, ensure};
use glowbench_engine::{Engine, Frame};
use glowbench_project::timeline::STEPS_PER_SECOND;
use glowbench_project::{Bundle, Strip};
use glowbench_protocol::{DeepColor, Nanos, WordFormat};

use super::{Args, Frames, MAX_SKIPPED_COLORS, MAX_SKIPPED_FRAMES, RunErrors};
use crate::input;

/// The bytes to print for these colours.
fn printed(colors: impl Iterator<Item = (WordFormat, DeepColor)>) -> Vec<u8> {
    let mut bytes = Vec::new();
    colors.for_each(|(format, color)| bytes.extend_from_slice(&format.as_printed().to_wire(color)));
    bytes
}

pub fn run(args: &Args, bundle: Bundle, out: &mut impl Write) -> anyhow::Result<()> {
    let path = args.effect.display();
    args.setup.leave_to(&args.effect)?;
    ensure!(bundle.design.leds() > 0, "{path}: the project has no LEDs");
    play(args, bundle, out)
}

pub fn play(args: &Args, bundle: Bundle, out: &mut impl Write) -> anyhow::Result<()> {
    let (path, design) = (args.effect.display(), &bundle.design);
    let format = |strip: &Strip| if args.wire { strip.wire_format() } else { strip.part.format() };
    let widths = design.strips().flat_map(|strip| std::iter::repeat_n(format(strip).bytes(), strip.leds as usize));
    let (mut drawn, times) = (Frames { frames: Vec::new(), widths: widths.collect() }, args.times(design.leds())?);

    // Its effects take every step, however few frames are wanted.
    let latest =
        (2.0 * MAX_SKIPPED_FRAMES.min(MAX_SKIPPED_COLORS / design.leds() as f64) / f64::from(STEPS_PER_SECOND)).floor();
    ensure!(
        args.end() <= latest,
        "{path}: the last frame is at {:.0} s, and for {} LEDs {latest} s is the latest",
        args.end(),
        design.leds()
    );

    let (mut engine, mut last, mut errors) = (Engine::of_bundle(bundle), Nanos::ZERO, RunErrors::new(args));
    for (frame, (millis, keep)) in times.enumerate() {
        let now = Nanos((millis * 1e6).round() as u64);
        engine.step(now - std::mem::replace(&mut last, now));
        let run_errors = engine.player().run_errors();
        if let Some(why) = engine.player().check().err().filter(|why| !run_errors.contains(why)) {
            bail!("{path}: {} (in frame {frame})", input::printable(&why));
        }
        run_errors.iter().try_for_each(|why| errors.meet(format!("{path}: {}", input::printable(why)), Some(frame)))?;
        let sent = (0..).map_while(|output| engine.frame(output)).flat_map(Frame::colors);
        drawn.frames.extend(keep.then(|| if args.wire { printed(sent) } else { printed(engine.deep_pixels()) }));
    }
    Ok(if args.json { drawn.write_json(out, "{}") } else { drawn.write_report(out) }?)
}
