//! Where the points of an LX component are.

use serde_json::Value;

use super::scope::{Scope, items};
use crate::import::layout::draft::too_many;
use crate::import::layout::space::{Transform, Vector, X, Y, Z, length, minus};
use crate::import::{ImportError, refuse};
use crate::limits::MAX_LEDS;

/// A component's own points, and the yaw, pitch and roll that it has unless it states them.
pub struct Shape {
    pub points: Vec<Vector>,
    pub angles: Vector,
}

fn pointing(along: Vector) -> Vector {
    let [x, y, z] = along;
    if length(along) == 0.0 { [0.0; 3] } else { [(-z).atan2(x), 0.0, (y / length(along)).asin()].map(f64::to_degrees) }
}

fn count(kind: &str, component: &Value, scope: Scope) -> Result<usize, ImportError> {
    match scope.count(component, "numPoints")? {
        None => refuse(format_args!("a component of type {kind} has no \"numPoints\"")),
        Some(count) if count > MAX_LEDS as usize => too_many(),
        Some(count) => Ok(count),
    }
}

fn strip(component: &Value, scope: Scope) -> Result<Shape, ImportError> {
    let count = count("strip", component, scope)?;
    let is_turned = ["yaw", "pitch", "roll"].iter().any(|key| component.get(key).is_some());
    let (along, spacing) = match (component.get("end"), component.get("direction")) {
        (Some(end), _) if !is_turned => {
            let along = minus(scope.vector(end)?, scope.vector(component)?);
            (along, length(along) / (count.max(2) - 1) as f64)
        }
        (None, Some(direction)) if !is_turned => {
            let along = scope.vector(direction)?;
            (along, scope.number(component, "spacing")?.unwrap_or(length(along)))
        }
        _ => (X, scope.number(component, "spacing")?.unwrap_or(1.0)),
    };
    Ok(Shape { points: (0..count).map(|led| [led as f64 * spacing, 0.0, 0.0]).collect(), angles: pointing(along) })
}

fn arc(component: &Value, scope: Scope) -> Result<Shape, ImportError> {
    let count = count("arc", component, scope)?;
    let Some((radius, degrees)) = scope.number(component, "radius")?.zip(scope.number(component, "degrees")?) else {
        return refuse("a component of type arc needs \"radius\" and \"degrees\"");
    };
    let centre = if scope.text(component, "mode")? == "center" { 0.0 } else { radius };
    let point = |led: usize| {
        let (sin, cos) = (degrees * led as f64 / (count.max(2) - 1) as f64).to_radians().sin_cos();
        [radius * sin, centre - radius * cos, 0.0]
    };
    let angles = match component.get("normal").map(|normal| scope.vector(normal)).transpose()? {
        Some(normal @ [x, y, z]) if length(normal) > 0.0 => {
            [x.atan2(z), (y / length(normal)).asin(), 0.0].map(f64::to_degrees)
        }
        _ => pointing(scope.vector(&component["direction"])?),
    };
    Ok(Shape { points: (0..count).map(point).collect(), angles })
}

/// `None` for a type that is not built in.
pub fn shape(kind: &str, component: &Value, scope: Scope) -> Result<Option<Shape>, ImportError> {
    let points = match kind {
        "strip" => return strip(component, scope).map(Some),
        "arc" => return arc(component, scope).map(Some),
        "point" => vec![[0.0; 3]],
        "points" => items(component, "coords").map(|point| scope.vector(point)).collect::<Result<_, _>>()?,
        _ => return Ok(None),
    };
    Ok(Some(Shape { points, angles: [0.0; 3] }))
}

/// The frame that a component's own fields give it.
pub fn placed(frame: Transform, component: &Value, angles: Vector, scope: Scope) -> Result<Transform, ImportError> {
    let [yaw, pitch, roll] = scope.three(component, ["yaw", "pitch", "roll"], angles)?;
    let scale = scope.number(component, "scale")?.unwrap_or(1.0);
    Ok(frame.moved(scope.vector(component)?).turned(Y, yaw).turned(X, pitch).turned(Z, roll).scaled([scale; 3]))
}

/// The frame after an object's list of `transforms`, each of which moves, turns or scales.
pub fn transformed(mut frame: Transform, object: &Value, scope: Scope) -> Result<Transform, ImportError> {
    for step in items(object, "transforms") {
        if !scope.is_enabled(step)? {
            continue;
        }
        frame = frame.moved(scope.vector(step)?);
        for (key, axis) in [("yaw", Y), ("pitch", X), ("roll", Z), ("rotateX", X), ("rotateY", Y), ("rotateZ", Z)] {
            frame = scope.number(step, key)?.map_or(frame, |degrees| frame.turned(axis, degrees));
        }
        let scale = match &step["scale"] {
            each @ Value::Object(_) => scope.three(each, ["x", "y", "z"], [1.0; 3])?,
            _ => [scope.number(step, "scale")?.unwrap_or(1.0); 3],
        };
        frame = frame.scaled(scale).scaled(scope.three(step, ["scaleX", "scaleY", "scaleZ"], [1.0; 3])?);
    }
    Ok(frame)
}
