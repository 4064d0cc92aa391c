//! A FastLED screenmap: strips with a list of x and a list of y.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value;

use super::json::{self, field, label, number};
use super::{Draft, kind};
use crate::import::{ImportError, excerpt, refuse, shorten};

/// Version 1 names its strips by keys, whose order a `Value` forgets.
pub fn read_first_version(text: &str, draft: &mut Draft) -> Result<(), ImportError> {
    #[derive(Deserialize)]
    struct File {
        #[serde(alias = "Map", alias = "MAP")]
        map: IndexMap<String, Value>,
    }
    draft.kind = &kind::SCREENMAP;
    let File { map } = json::parse(text)?;
    add(map.iter().map(|(name, strip)| (name.clone(), strip)), draft)
}

pub fn read(file: &Value, draft: &mut Draft) -> Result<(), ImportError> {
    draft.kind = &kind::SCREENMAP;
    let Some(segments) = field(file, "segments").and_then(Value::as_array) else {
        return refuse("\"segments\" is not a list");
    };
    add(segments.iter().map(|segment| (label(field(segment, "id")), segment)), draft)
}

fn add<'a>(strips: impl Iterator<Item = (String, &'a Value)>, draft: &mut Draft) -> Result<(), ImportError> {
    let (mut empty, mut not_leds, mut forks) = (Vec::new(), Vec::new(), Vec::new());
    for (name, strip) in strips {
        // The points of an electroluminescent wire or panel are its outline.
        if label(field(strip, "type")).starts_with("el_") {
            not_leds.push(name);
            continue;
        }
        let list = |axis: &str| {
            let numbers =
                field(strip, axis).and_then(|list| list.as_array()?.iter().map(number).collect::<Option<Vec<_>>>());
            numbers
                .map_or_else(|| refuse(format_args!("strip {} has no list of numbers for {axis}", excerpt(&name))), Ok)
        };
        let (x, y) = (list("x")?, list("y")?);
        let z = if field(strip, "z").is_some() { list("z")? } else { vec![0.0; x.len()] };
        if y.len() != x.len() || z.len() != x.len() {
            return refuse(format_args!("the lists of strip {} are not equally long", excerpt(&name)));
        }
        if x.is_empty() {
            empty.push(name);
            continue;
        }
        let run = draft.add(&name, &(0..x.len()).map(|led| [x[led], y[led], z[led]]).collect::<Vec<_>>())?;
        (run.group, run.port) = (shorten(&label(field(strip, "group"))), shorten(&label(field(strip, "pin"))));
        forks.extend(field(strip, "parent").map(|_| name));
    }
    if draft.reading.runs.is_empty() && !not_leds.is_empty() {
        return refuse("it has no LEDs, only electroluminescent wires or panels");
    }
    draft.note_about("Left out, as they have no LEDs", empty);
    draft.note_about("Left out, as they are electroluminescent and not LEDs", not_leds);
    draft.note_about("Forks of another strip, which become strips of their own", forks);
    Ok(())
}
