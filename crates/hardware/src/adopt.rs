//! Bringing a rig in line with what answered on a bridge, by addition only.

use std::collections::BTreeSet;

use glowbench_engine::Listed;
use glowbench_project::{Design, Output, Strip, StripKey, Wiring};
use glowbench_protocol::parts::{SK6105SIDE, SK6112_RG, SK6112SIDE};

/// Gives every strip that answered a place in the rig, and removes none. One that is known by its serial number stays what
/// it is, and moves to the output on which it answered. Another becomes a Gen2 strip of its length on that output, if one
/// has no serial number yet, and otherwise a new strip.
pub fn adopt_strips(design: &mut Design, found: &[Vec<Listed>]) {
    let mut strangers: Vec<_> =
        found.iter().enumerate().flat_map(|(output, strips)| strips.iter().map(move |strip| (output, strip))).collect();
    while strangers.last().is_some_and(|(output, _)| design.outputs.len() <= *output) {
        design.add_output();
    }
    // Short strips can share a serial number, so each strip of the rig stands for only one that answered.
    let mut taken = BTreeSet::new();
    strangers.retain(|&(output, strip)| {
        let known = |run: &[Strip]| serial_of(run) == strip.fixed_id;
        claim(&mut design.outputs[output], &mut taken, known).is_none()
    });
    strangers.retain(|&(output, strip)| {
        let known = design.strips().find(|known| !taken.contains(&known.key) && known.serial == strip.fixed_id);
        let Some(key) = known.map(|known| known.key) else { return true };
        taken.insert(key);
        join(&mut design.outputs[output]);
        design.move_strip(key, design.outputs[output].key, usize::MAX);
        false
    });
    for (output, strip) in strangers {
        let fits = |run: &[Strip]| {
            let leds = run.iter().map(|part| part.leds).sum::<u32>();
            serial_of(run).is_empty() && leds == strip.leds && run[0].part.has_ids() == (strip.id != 0)
        };
        if let Some(run) = claim(&mut design.outputs[output], &mut taken, fits) {
            let mut digits = strip.fixed_id.chars();
            run.iter_mut().for_each(|part| part.serial = digits.by_ref().take(part.leds as usize).collect());
            continue;
        }
        let part = match (strip.id, strip.current_ma) {
            (0, _) => &SK6112_RG,
            (_, 5) => &SK6105SIDE,
            _ => &SK6112SIDE,
        };
        join(&mut design.outputs[output]);
        let new = Strip { serial: strip.fixed_id.clone(), ..Strip::new("Strip 1", part, strip.leds) };
        taken.insert(design.add_strip_below(Some(design.outputs[output].key), new));
    }
    // Strips that answer one by one can be addressed.
    design.outputs.iter_mut().zip(found).filter(|(_, strips)| strips.len() > 1).for_each(|(output, _)| join(output));
}

/// What [`adopt_strips`] did that a user would not want to find out by chance, a sentence for each kind of change.
pub fn changes(before: &Design, after: &Design) -> Vec<String> {
    let output_of = |design: &Design, key| design.locate(key).map(|(output, _)| output);
    let mut said = Vec::new();
    for (index, output) in after.outputs.iter().enumerate() {
        let mut say = |what: &str, was: &dyn Fn(Option<usize>) -> bool| {
            let strips = output.strips.iter().filter(|strip| was(output_of(before, strip.key)));
            let names: Vec<_> = strips.map(|strip| strip.name.as_str()).collect();
            said.extend((!names.is_empty()).then(|| format!("{what} output {}: {}.", index + 1, names.join(", "))));
        };
        say("Added to", &|was| was.is_none());
        say("Moved to", &|was| was.is_some_and(|was| was != index));
        if before.outputs.get(index).is_some_and(|old| !old.strips.is_empty() && old.wiring != output.wiring) {
            said.push(format!("{} is now a Y-cable.", output.name));
        }
    }
    said
}

fn serial_of(run: &[Strip]) -> String {
    run.iter().map(|strip| strip.serial.as_str()).collect()
}

/// Takes the first run of strips that would answer as one, is not taken, and fits.
fn claim<'a>(
    output: &'a mut Output,
    taken: &mut BTreeSet<StripKey>,
    fits: impl Fn(&[Strip]) -> bool,
) -> Option<&'a mut [Strip]> {
    // Only the Gen2 strips at the start of a branch answer.
    let answering = |strips: std::ops::Range<usize>| {
        strips.start..strips.start + output.strips[strips].iter().take_while(|strip| strip.part.is_gen2()).count()
    };
    let free = |run: &[Strip]| run.first().is_some_and(|first| !taken.contains(&first.key));
    let run = output
        .branches()
        .map(answering)
        .find(|run| free(&output.strips[run.clone()]) && fits(&output.strips[run.clone()]))?;
    taken.extend(output.strips[run.clone()].iter().map(|strip| strip.key));
    Some(&mut output.strips[run])
}

/// Makes room on an output for one more strip that hears the controller itself.
fn join(output: &mut Output) {
    if !output.strips.is_empty() {
        output.wiring = Wiring::YCable;
    }
}
