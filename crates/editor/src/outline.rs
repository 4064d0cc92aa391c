//! The line that a strip is laid along: corners on the stage, in millimetres, joined by straight pieces and Bézier curves.

use kurbo::{
    Affine, BezPath, CubicBez, Line, ParamCurve, ParamCurveArclen, ParamCurveNearest, PathSeg, Point, Vec2, flatten,
};
use serde::{Deserialize, Serialize};

/// How exactly lengths are worked out.
const ACCURACY_MM: f64 = 0.01;

/// A corner. Its handles are measured from it, and are zero where it is sharp.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vertex {
    /// Where it is.
    pub at: Point,
    /// The handle of the piece that arrives.
    pub before: Vec2,
    /// The handle of the piece that leaves.
    pub after: Vec2,
}

impl Vertex {
    /// With no handles.
    pub fn sharp(at: Point) -> Self {
        Self { at, ..Self::default() }
    }

    /// Whether it has a handle.
    pub fn is_curved(self) -> bool {
        (self.before, self.after) != (Vec2::ZERO, Vec2::ZERO)
    }

    /// The same with one handle at a point. The other keeps its length, and stays in line with it.
    pub fn with_handle(self, after: bool, to: Point) -> Self {
        let (own, other) = (to - self.at, if after { self.before } else { self.after });
        let other = -other.hypot() * Vec2::from_angle(own.atan2());
        if after { Self { before: other, after: own, ..self } } else { Self { before: own, after: other, ..self } }
    }
}

/// Its corners, from the first LED's end.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline(pub Vec<Vertex>);

fn piece(from: Vertex, to: Vertex) -> PathSeg {
    if (from.after, to.before) == (Vec2::ZERO, Vec2::ZERO) {
        return Line::new(from.at, to.at).into();
    }
    CubicBez::new(from.at, from.at + from.after, to.at + to.before, to.at).into()
}

impl Outline {
    /// Straight pieces from point to point.
    pub fn through(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self(points.into_iter().map(|point| Vertex::sharp(point.into())).collect())
    }

    fn pieces(&self) -> impl Iterator<Item = PathSeg> + '_ {
        self.0.windows(2).map(|pair| piece(pair[0], pair[1]))
    }

    /// From end to end, along it.
    pub fn length(&self) -> f64 {
        self.pieces().map(|piece| piece.arclen(ACCURACY_MM)).sum()
    }

    /// Whether it is one straight piece.
    pub fn is_straight(&self) -> bool {
        self.0.len() == 2 && self.pieces().all(|piece| matches!(piece, PathSeg::Line(_)))
    }

    /// Points to join by straight lines, which then stray from it by no more than `tolerance`.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        let mut points = Vec::new();
        flatten(BezPath::from_path_segments(self.pieces()), tolerance, |element| points.extend(element.end_point()));
        points
    }

    /// The same line from its other end.
    pub fn reversed(&self) -> Self {
        Self(
            self.0
                .iter()
                .rev()
                .map(|&Vertex { at, before, after }| Vertex { at, before: after, after: before })
                .collect(),
        )
    }

    /// The same moved, turned, scaled or mirrored.
    pub fn transformed(&self, transform: Affine) -> Self {
        let handle = |handle: Vec2| (transform.with_translation(Vec2::ZERO) * handle.to_point()).to_vec2();
        let vertex =
            |own: &Vertex| Vertex { at: transform * own.at, before: handle(own.before), after: handle(own.after) };
        Self(self.0.iter().map(vertex).collect())
    }

    /// The same from its start, cut short or carried straight on until it has this length.
    pub fn with_length(&self, length: f64) -> Self {
        let (mut outline, mut left) = (self.clone(), length);
        for (index, piece) in self.pieces().enumerate() {
            let own = piece.arclen(ACCURACY_MM);
            if left < own + ACCURACY_MM && own > 0.0 {
                outline.split(index, piece.inv_arclen(left.min(own), ACCURACY_MM));
                outline.0.truncate(index + 2);
                return outline;
            }
            left -= own;
        }
        let Some(last) = self.pieces().last() else { return outline };
        let end = last.end() + left * Vec2::from_angle((last.end() - last.eval(0.999)).atan2());
        outline.0.truncate(self.0.len() - usize::from(matches!(last, PathSeg::Line(_))));
        if let Some(curved) = outline.0.get_mut(self.0.len() - 1) {
            curved.after = Vec2::ZERO;
        }
        outline.0.push(Vertex::sharp(end));
        outline
    }

    /// Puts a corner in the piece after corner `index`, `share` of the way along. The line keeps its shape.
    pub fn split(&mut self, index: usize, share: f64) {
        let Some(&[from, to]) = self.0.get(index..).and_then(<[_]>::first_chunk) else { return };
        let mut new = Vertex::sharp(piece(from, to).eval(share));
        if let PathSeg::Cubic(curve) = piece(from, to) {
            let (first, second) = (curve.subsegment(0.0..share), curve.subsegment(share..1.0));
            (self.0[index].after, new.before) = (first.p1 - first.p0, first.p2 - first.p3);
            (new.after, self.0[index + 1].before) = (second.p1 - second.p0, second.p2 - second.p3);
        }
        self.0.insert(index + 1, new);
    }

    /// The place on it that is nearest to a point, as [`Self::split`] takes it.
    pub fn nearest(&self, point: Point) -> Option<(usize, f64)> {
        let each = self.pieces().map(|piece| piece.nearest(point, ACCURACY_MM)).enumerate();
        each.min_by(|a, b| a.1.distance_sq.total_cmp(&b.1.distance_sq)).map(|(index, nearest)| (index, nearest.t))
    }

    /// A corner with handles that round it, a third of the way to each neighbour.
    pub fn rounded(&self, index: usize) -> Option<Vertex> {
        let at = self.0.get(index)?.at;
        let [from, to] = [index.wrapping_sub(1), index + 1].map(|index| self.0.get(index).map_or(at, |other| other.at));
        let unit = |way: Vec2| way / way.hypot().max(ACCURACY_MM);
        let direction = unit(unit(at - from) + unit(to - at)) / 3.0;
        Some(Vertex { at, before: -at.distance(from) * direction, after: at.distance(to) * direction })
    }
}
