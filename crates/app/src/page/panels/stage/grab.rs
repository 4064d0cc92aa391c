//! Drags that edit: each turns the pointer's place into one edit of the design as it was when the drag began.

use glowbench_editor::{Edit, Guides, Outline, ProjectField, StripField, StripsEdit, Vertex, in_eighths, is_run};
use glowbench_project::StripKey;
use kurbo::{Point, Rect, Vec2};

use super::handles::{Handle, side_of};
use super::picture::Placed;
use super::view::View;

/// Within this many pixels, things snap.
const SNAP_REACH: f64 = 6.0;
/// The least that a drag scales by. It does not flip what it scales.
const LEAST_SCALE: f64 = 0.01;
const TURN_STEP_DEGREES: f64 = 15.0;

/// The keys that are held.
#[derive(Clone, Copy, Default)]
pub struct Held {
    /// Shift: lines keep to 45°, turns to 15°, and boxes to their proportions.
    pub strict: bool,
    /// Ctrl: nothing snaps.
    pub free: bool,
}

#[derive(Clone, Copy)]
pub enum Grabbed {
    Strips,
    Handle(Handle),
    /// The photo, which was here.
    Photo([f32; 2]),
    /// A picture on the LEDs as it was, and whether it is held by a handle.
    Picture(Placed, bool),
}

/// What was so when the drag began.
pub struct Grab {
    pub what: Grabbed,
    from: Point,
    keys: Vec<StripKey>,
    extent: Rect,
    stretches: bool,
    outline: Outline,
    guides: Guides,
}

impl View {
    /// Takes hold of the selection or the photo, at a point of the stage.
    pub fn grab(&self, what: Grabbed, keys: Vec<StripKey>, from: Point) -> Grab {
        let (design, outline) = (&self.scene.project, self.outline.clone().unwrap_or_default());
        let mut guides = Guides::of(design, &keys);
        if let Grabbed::Handle(Handle::Corner(own)) = what {
            outline.0.iter().enumerate().filter(|(index, _)| *index != own).for_each(|(_, other)| guides.add(other.at));
        }
        let stretches = design.strips().any(|strip| is_run(strip) && keys.contains(&strip.key));
        Grab { what, from, extent: self.scene.extent_of(&keys).unwrap_or_default(), keys, stretches, outline, guides }
    }

    /// How far snapping moves a box, along the axes on which `free` is not 0. It notes the guides to draw.
    pub fn snap(&mut self, guides: &Guides, rect: Rect, free: Vec2, held: Held) -> Vec2 {
        if held.free || !self.store.viewing.snap {
            self.gesture.lines = [None; 2];
            return Vec2::ZERO;
        }
        let pull = guides.pull(rect, self.camera.millimetres(SNAP_REACH), self.grid_step());
        let [across, down] = [free.x != 0.0, free.y != 0.0];
        self.gesture.lines = [pull.lines[0].filter(|_| across), pull.lines[1].filter(|_| down)];
        Vec2::new(if across { pull.by.x } else { 0.0 }, if down { pull.by.y } else { 0.0 })
    }

    /// Where a point ends up that is put at `to`. With Shift it keeps to 45° steps from `anchor`.
    pub fn place(&mut self, guides: &Guides, anchor: Option<Point>, to: Point, held: Held) -> Point {
        let (to, free) = steer(anchor, to, held);
        to + self.snap(guides, Rect::from_points(to, to), free, held)
    }

    /// The edit for a pointer that has come to a point, and a few words about it if the strip's length does not say it all.
    pub fn pulled(&mut self, grab: &Grab, to: Point, held: Held) -> Option<(Edit, Option<String>)> {
        let (moved, centre) = (to - grab.from, grab.extent.center());
        let strips = |edit| Edit::Strips(grab.keys.clone(), edit);
        let corner = |index, vertex| strips(StripsEdit::Set(StripField::Corner(index, vertex)));
        Some(match grab.what {
            Grabbed::Photo([x, y]) => (ProjectField::PhotoAt([x + moved.x as f32, y + moved.y as f32]).into(), None),
            Grabbed::Picture(placed, false) => (placed.moved(steer(Some(grab.from), to, held).0 - grab.from), None),
            Grabbed::Picture(placed, true) => {
                let (edit, words) = placed.scaled(grab.from, to);
                (edit, Some(words))
            }
            Grabbed::Strips => {
                let (to, free) = steer(Some(grab.from), to, held);
                let by = to - grab.from + self.snap(&grab.guides, grab.extent + (to - grab.from), free, held);
                (strips(StripsEdit::Move([by.x as f32, by.y as f32, 0.0])), None)
            }
            Grabbed::Handle(Handle::Corner(index)) => {
                let (own, neighbour) =
                    (*grab.outline.0.get(index)?, grab.outline.0.get(index.checked_sub(1).unwrap_or(1)));
                let at = self.place(&grab.guides, neighbour.map(|neighbour| neighbour.at), own.at + moved, held);
                (corner(index, Vertex { at, ..own }), None)
            }
            Grabbed::Handle(Handle::Tangent(index, after)) => {
                let own = *grab.outline.0.get(index)?;
                (corner(index, own.with_handle(after, steer(Some(own.at), to, held).0)), None)
            }
            Grabbed::Handle(Handle::Turn) => {
                let (from, to, step) =
                    (grab.from - centre, to - centre, if held.strict { TURN_STEP_DEGREES } else { 1.0 });
                let degrees = (from.cross(to).atan2(from.dot(to)).to_degrees() / step).round() * step + 0.0;
                (strips(StripsEdit::Turn(centre, degrees)), Some(format!("{degrees}°")))
            }
            Grabbed::Handle(Handle::Scale(side)) => {
                let (anchor, edge) = (side_of(grab.extent, -side), side_of(grab.extent, side));
                let to =
                    edge + moved + self.snap(&grab.guides, Rect::from_points(edge + moved, edge + moved), side, held);
                let (old, new) = (edge - anchor, to - anchor);
                let factor = |new: f64, old: f64| if old == 0.0 { 1.0 } else { (new / old).max(LEAST_SCALE) };
                let by = match held.strict || !grab.stretches {
                    true => Vec2::splat(factor(new.dot(old), old.hypot2())),
                    false => Vec2::new(factor(new.x, old.x), factor(new.y, old.y)),
                };
                let size = [by.x * grab.extent.width(), by.y * grab.extent.height()];
                let [width, height] = size.map(|mm| self.scene.project.stage.units.describe(mm as f32));
                (strips(StripsEdit::Scale(anchor, by)), Some(format!("{width} × {height}")))
            }
        })
    }
}

/// The point as Shift allows it, and the axes along which it may still snap.
pub fn steer(anchor: Option<Point>, to: Point, held: Held) -> (Point, Vec2) {
    let Some(anchor) = anchor.filter(|_| held.strict) else { return (to, Vec2::splat(1.0)) };
    let to = in_eighths(anchor, to);
    (to, if to.x == anchor.x || to.y == anchor.y { to - anchor } else { Vec2::ZERO })
}
