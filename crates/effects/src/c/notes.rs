//! What the user should know about an exported effect.

use super::file::SMALL_STACK_BYTES;
use super::linker::Linker;
use super::trial::{Growth, Trial};
use super::{Sketch, areas};
use crate::map::PixelMap;

const PINS: [&str; 5] = ["digitalWrite", "digitalRead", "analogRead", "readAdc", "touchRead"];
const PLAYLIST: [&str; 4] = ["sequencerGetMode", "playlistGetLength", "playlistGetPosition", "playlistSetPosition"];

pub fn about(linker: &Linker, map: &PixelMap, trial: &Trial, sketch: &Sketch) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some((error, frame)) = &trial.stop {
        notes.push(format!("The effect stops in frame {frame}, and the LEDs go dark there: {error}."));
    }
    if let Some(error) = &trial.slip {
        notes.push(format!("A call in the effect is abandoned, and the rest plays on: {error}."));
    }
    let room = format!("{} arrays with {} elements in all", trial.arrays, trial.elements);
    match trial.growth {
        Growth::AtStartUp => {}
        Growth::Possible => notes.push(format!(
            "The effect may make arrays as it runs, so their room is a guess: {room}. If it goes dark for lack of \
             memory, raise GLOWBENCH_ARRAYS and GLOWBENCH_ELEMENTS in the C file."
        )),
        Growth::Steady => notes.push(format!(
            "The effect keeps making arrays, and none is ever freed, so it will go dark once it has {room} \
             (GLOWBENCH_ARRAYS and GLOWBENCH_ELEMENTS). Make them once, outside any function."
        )),
    }
    if let Some(largest) = linker.survey.counted.range(linker.units.effect.first..).map(|(_, bytes)| bytes).max() {
        notes.push(format!(
            "The effect's functions may call themselves. On a microcontroller it goes dark if they nest more than \
             about {} deep; GLOWBENCH_STACK in the C file allows more.",
            (SMALL_STACK_BYTES / largest).max(1)
        ));
    }
    // A dark LED takes about 1 mA.
    if map.leds > sketch.milliamps as usize / 2 {
        notes.push(format!(
            "The sketch's limit of {} mA leaves little or nothing to light {} LEDs with: set MAX_MILLIAMPS to what \
             your supply gives.",
            sketch.milliamps, map.leds
        ));
    }
    let reaches = |names: &[&str]| names.iter().any(|name| linker.reaches(name));
    let others = [
        (linker.program.uses_sound(), "The effect hears nothing until your firmware calls glowbench_sound."),
        (
            linker.uses.areas.contains(&areas::CLOCK),
            "The effect's clock stands at the start of 2000 until your firmware calls glowbench_clock.",
        ),
        (reaches(&PINS), "The effect's pin functions do not touch the board's pins."),
        (reaches(&PLAYLIST), "The effect sees a playlist that holds only itself."),
        (reaches(&["rgbw"]), "The effect's white is mixed from red, green and blue."),
        (map.stride > 1, "An effect counts to 32,767, so neighbouring LEDs share a colour."),
    ];
    notes.extend(others.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.into()));
    notes
}
