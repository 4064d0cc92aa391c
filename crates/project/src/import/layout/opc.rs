//! An Open Pixel Control layout, as its `gl_server` reads it.

use serde_json::Value;

use super::draft::Numbered;
use super::json::{field, number, point};
use super::space::between;
use super::{Draft, Up, kind};
use crate::import::{ImportError, refuse};

pub fn read(items: &[Value], draft: &mut Draft) -> Result<(), ImportError> {
    (draft.kind, draft.up) = (&kind::OPC, Up::ZUp);
    let (mut leds, mut led, mut lines) = (Numbered::default(), 0, 0);
    for (item, entry) in items.iter().zip(1..) {
        // The entries after an index count on from it.
        led = match field(item, "index").map(number) {
            None => led,
            Some(Some(index @ 0.0..)) if index.fract() == 0.0 => index as usize,
            Some(_) => return refuse(format_args!("the index of entry {entry} is not an LED's number")),
        };
        let middle = |line: &Value| Some(between(point(line.get(0)?)?, point(line.get(1)?)?, 0.5));
        match field(item, "point").map(point).or_else(|| field(item, "line").inspect(|_| lines += 1).map(middle)) {
            Some(Some(place)) => leds.put(led, place)?,
            Some(None) => return refuse(format_args!("entry {entry} does not have x, y and z as numbers")),
            // Fadecandy's layouts fill the unused end of a strip with null.
            None => leds.reach(led.saturating_add(1))?,
        }
        led += 1;
    }
    if leds.points().is_empty() {
        return refuse("no entry has a \"point\" or a \"line\"");
    }
    if lines > 0 {
        draft.note(format_args!("LEDs that the file draws as lines, each put at its middle: {lines}"));
    }
    draft.add_numbered(&leds, 0)?;
    // The viewer has z up, so a flat layout in x and y lies on the floor, and would be seen edge on.
    let points = &draft.reading.runs[0].points;
    let varies = |axis: usize| points.iter().any(|point| point[axis] != points[0][axis]);
    if varies(1) && !varies(2) {
        draft.choose_up(Up::YUp);
        if draft.asked.up.is_none() {
            draft.note("The layout lies flat on the floor, so it is shown from above");
        }
    }
    Ok(())
}
