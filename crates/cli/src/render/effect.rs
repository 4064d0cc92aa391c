//! An effect's own bytes.

use std::collections::BTreeMap;
use std::io::Write;

use anyhow::ensure;
use glowbench_effects::{Effect, Start};

use super::{Args, Frames, RunErrors, SHOWN};
use crate::effect_file;

/// The array elements printed for one variable.
const MAX_ELEMENTS: usize = 100_000;

pub fn run(args: &Args, out: &mut impl Write) -> anyhow::Result<()> {
    ensure!(!args.wire, "--wire needs a project, which has the brightness, the gamma and the supply");
    let (_, source) = effect_file::read(&args.effect)?;
    let map = args.setup.pixel_map()?;
    let times = args.times(map.leds())?;

    let (path, program) = (args.effect.display(), effect_file::compile(&args.effect, &source)?);
    let (controls, mut start) = (args.setup.controls(&program)?, Start::default());
    (start.seed, start.keeps_going) = (args.setup.seed.unwrap_or_default(), args.keep_going);
    let mut errors = RunErrors::new(args);
    let started = Effect::start(&program, &map, start).and_then(|mut effect| {
        controls.iter().try_for_each(|(name, values)| effect.control(name, values)).map(|()| effect)
    });
    started.as_ref().err().map_or(Ok(()), |error| errors.meet(format!("{path}: {error}"), None))?;
    let mut effect = started.ok();
    let mut drawn = Frames { frames: Vec::new(), widths: vec![3; map.leds()] };
    for (frame, (millis, keep)) in times.enumerate() {
        let mut bytes = None;
        if let Some(effect) = &mut effect {
            let stop = effect.render(millis).map(|leds| bytes = keep.then(|| leds.as_flattened().to_vec())).err();
            for error in effect.slip().into_iter().chain(stop) {
                errors.meet(format!("{path}: {error}"), Some(frame))?;
            }
        }
        drawn.frames.extend(keep.then(|| bytes.unwrap_or_else(|| vec![0; 3 * map.leds()])));
    }
    let variables = |elements| effect.iter().flat_map(move |effect| effect.variables(elements));
    if args.json {
        let vars = serde_json::to_string(&variables(MAX_ELEMENTS).collect::<BTreeMap<_, _>>())?;
        return Ok(drawn.write_json(out, &vars)?);
    }
    drawn.write_report(out)?;
    for control in program.controls() {
        writeln!(out, "Control: {} ({})", control.label, control.name)?;
    }
    for (name, value) in variables(SHOWN) {
        let cut = matches!(&value, glowbench_effects::Value::Array(elements) if elements.len() == SHOWN);
        writeln!(out, "{name} = {}{}", serde_json::to_string(&value)?, if cut { " (its start)" } else { "" })?;
    }
    Ok(())
}
