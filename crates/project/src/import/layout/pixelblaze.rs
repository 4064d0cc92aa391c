//! A Pixelblaze map: a list of points.

use serde_json::Value;

use super::{Draft, Up, json};
use crate::import::{ImportError, refuse};

pub fn read(items: &[Value], draft: &mut Draft) -> Result<(), ImportError> {
    let axes = items.first().and_then(Value::as_array).map_or(2, Vec::len);
    let point = |(item, number): (&Value, usize)| match (item.as_array().map(Vec::len), json::point(item)) {
        (Some(found), _) if found != axes || !(1..=3).contains(&found) => {
            refuse(format_args!("point {number} has {found} coordinates; all points need the same number, 2 or 3"))
        }
        (_, Some(point)) => Ok(point),
        (_, None) => refuse(format_args!("point {number} is not a list of numbers")),
    };
    let points = items.iter().zip(1..).map(point).collect::<Result<Vec<_>, _>>()?;
    draft.reading.solid = axes == 3;
    // A flat map starts at the top left. For a solid one Pixelblaze has no rule.
    if points.iter().any(|point| point[2] != points[0][2]) {
        draft.guess_up(Up::YDown);
    }
    draft.add("", &points).map(drop)
}
