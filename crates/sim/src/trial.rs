//! Discovery on a random rig, checked against what the rig really is. The tests run a few, the benchmark 10,000.

use glowbench_protocol::parts::{GEN2_FAN, SK6105SIDE, SK6112_RG_B, SK6112MINI, SK6112SIDE};
use glowbench_protocol::{Controller, CurrentClass, Discovered, Nanos, Part, SetupWord, Timing, block_on};

use crate::{StripSpec, Wire};

/// A chip of another maker, whose reply to feedback the sheets do not list.
static STRANGER: Part = {
    let mut part = SK6112MINI;
    (part.id, part.gen2.reply) = ("stranger", Some(Nanos::micros(40)));
    part
};

/// Makes a rig of 1 to 15 strips from `seed` and discovers it. In a third of the rigs all strips are equally long, and
/// clocks are off by up to 20 %, in some strips on every chip.
///
/// # Errors
/// Says what discovery got wrong.
pub fn discover_random_rig(seed: u64) -> Result<(), String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let equal = (random.u8(..3) == 0).then(|| random.usize(1..=24));
    let strip = |random: &mut fastrand::Rng| {
        let part = [&SK6112MINI, &SK6112SIDE, &SK6105SIDE, &SK6112_RG_B, &GEN2_FAN, &STRANGER][random.usize(..6)];
        let clock_error = [-200..=200, -200..=-200, 200..=200][random.usize(..3)].clone();
        let leds = equal.unwrap_or_else(|| random.usize(1..=40));
        vec![StripSpec { clock_error, ..StripSpec::new(part, leds, random.u64(..)) }]
    };
    let branches: Vec<_> = (0..random.usize(1..=15)).map(|_| strip(&mut random)).collect();

    let mut wire = Wire::new(&branches, Timing::UNIVERSAL, seed);
    let mut found = Vec::new();
    let note = |strip: Discovered<Vec<bool>>| found.push((strip.id, strip.leds, strip.current(), strip.serial));
    block_on(Controller::new(&mut wire).find_strips(note)).map_err(|error| error.to_string())?;

    let truth = |(chips, spec): (&[crate::Chip], &StripSpec)| {
        let current = (*spec.part != STRANGER).then(|| CurrentClass::of(spec.part.electrical.channel));
        (chips[0].id(), chips.len() as u32, current, spec.serial.clone())
    };
    let mut expected: Vec<_> = wire.strips().zip(branches.iter().flatten()).map(truth).collect();
    expected.sort_by_key(|(id, ..)| *id);
    if found != expected {
        Err(format!("found {found:?}, but the rig is {expected:?}"))
    } else if wire.strips().flatten().any(|chip| chip.setup() != SetupWord::POWER_ON) {
        Err("a setup word was not restored".into())
    } else {
        wire.take_contention().map_or(Ok(()), |contention| Err(format!("{contention:?}")))
    }
}
