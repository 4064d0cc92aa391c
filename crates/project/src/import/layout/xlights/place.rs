//! Puts a model's shape where the show has it.

use super::model::{Model, Type};
use super::shapes::{Anchor, Shape};
use crate::import::layout::space::{Transform, Vector, X, Y, Z, extent, length, minus};

/// Whether a model is placed as before xLights had 3D: in shares of the preview.
pub fn is_by_shares(model: &Model) -> bool {
    !model.has("WorldPosX")
        && (model.has("X1") || model.has("offsetXpct") || model.has("PointData") && model.has("versionNumber"))
}

/// Turns the x axis to this direction by the shortest way.
fn towards(frame: Transform, along: Vector) -> Transform {
    let [x, y, z] = along;
    match y.hypot(z) {
        0.0 => frame.turned(Z, if x < 0.0 { 180.0 } else { 0.0 }),
        aside => frame.turned([0.0, -z / aside, y / aside], aside.atan2(x).to_degrees()),
    }
}

fn hung(model: &Model, from: Vector, along: Vector, width: f64) -> Transform {
    let frame = Transform::NONE.moved(from);
    // Drawn from right to left, an arch stays the right way up.
    let frame = match along[0] < 0.0 && model.kind != Some(Type::Line) {
        true => towards(frame, along.map(|value| -value)).turned(Y, 180.0),
        false => towards(frame, along),
    };
    frame
        .turned(X, model.number("RotateX").unwrap_or(0.0))
        .scaled([if width > 0.0 { length(along) / width } else { 0.0 }; 3])
}

fn in_the_world(model: &Model, anchor: Anchor) -> Transform {
    let (at, scale) =
        (model.three("WorldPos", 0.0), model.three("Scale", 1.0).map(|scale| if scale < 0.0 { 1.0 } else { scale }));
    match anchor {
        Anchor::Centre => {
            // Version 3 of the placement turned the other way about x and y.
            let way = if model.is("versionNumber", "3") { -1.0 } else { 1.0 };
            let [x, y, z] = model.three("Rotate", 0.0);
            Transform::NONE.moved(at).turned(Z, z).turned(Y, way * y).turned(X, way * x).scaled(scale)
        }
        Anchor::Corners => Transform::NONE.moved(at).scaled(scale),
        Anchor::Ends(_) if !model.has("X2") => Transform::NONE.moved(at),
        Anchor::Ends(width) => hung(model, at, ["X2", "Y2", "Z2"].map(|name| model.number(name).unwrap_or(0.0)), width),
    }
}

fn by_shares(model: &Model, shape: &Shape, [width, height]: [f64; 2]) -> Transform {
    let point = |x, y| [model.number(x).unwrap_or(0.0) * width, model.number(y).unwrap_or(0.0) * height, 0.0];
    match shape.anchor {
        Anchor::Centre => {
            let ([wide, high, _], size) = (point("PreviewScaleX", "PreviewScaleY"), extent(&shape.points).1);
            let [x, y] = [wide / (size[0] + 1.0), high / (size[1] + 1.0)];
            let frame = Transform::NONE.moved(point("offsetXpct", "offsetYpct"));
            frame.turned(Z, model.number("PreviewRotation").unwrap_or(0.0)).scaled([x, y, x])
        }
        Anchor::Corners => Transform::NONE.scaled([width, height, 1.0]),
        Anchor::Ends(span) => hung(model, point("X1", "Y1"), minus(point("X2", "Y2"), point("X1", "Y1")), span),
    }
}

/// The nodes as the stage has them, with y down and z away. `preview` is the size of the show's picture.
pub fn placed(model: &Model, shape: &Shape, preview: Option<[f64; 2]>) -> Vec<Vector> {
    let frame = match preview.filter(|_| is_by_shares(model)) {
        Some(preview) => by_shares(model, shape, preview),
        None => in_the_world(model, shape.anchor),
    };
    shape.points.iter().map(|point| frame.apply(*point)).map(|[x, y, z]| [x, -y, -z]).collect()
}
