//! The handles of the selection, in pixels: a run's corners, and a box to scale and turn by.

use glowbench_editor::Outline;
use kurbo::{Affine, Point, Rect, Vec2};

/// The box stands this far off, so that its handles never cover a corner.
const CLEARANCE: f64 = 15.0;
const TURN_HANDLE_RISE: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Corner(usize),
    /// The Bézier handle of a corner, and whether it is the one after it.
    Tangent(usize, bool),
    /// On this side of the box: -1, 0 or 1 across and down.
    Scale(Vec2),
    Turn,
}

impl Handle {
    pub fn cursor(self) -> &'static str {
        match self {
            Self::Scale(Vec2 { x: 0.0, .. }) => "ns-resize",
            Self::Scale(Vec2 { y: 0.0, .. }) => "ew-resize",
            Self::Scale(Vec2 { x, y }) if x == y => "nwse-resize",
            Self::Scale(_) => "nesw-resize",
            Self::Turn => "grab",
            Self::Corner(_) | Self::Tangent(..) => "crosshair",
        }
    }
}

/// The point of a box on one of its sides.
pub fn side_of(rect: Rect, side: Vec2) -> Point {
    rect.center() + Vec2::new(side.x * rect.width(), side.y * rect.height()) / 2.0
}

#[derive(Default)]
pub struct Handles {
    /// A straight run has none: its ends are its handles.
    pub frame: Option<Rect>,
    /// Those that are first to be grabbed come first.
    pub all: Vec<(Handle, Point)>,
}

impl Handles {
    /// For a selection that takes this room on the stage. Only runs `stretch` one way without the other.
    pub fn of(extent: Rect, stretches: bool, run: Option<(&Outline, Option<usize>)>, to_screen: Affine) -> Self {
        let (mut all, tight) = (Vec::new(), to_screen.transform_rect_bbox(extent));
        if let Some((Outline(corners), selected)) = run {
            if let Some((index, corner)) = selected.and_then(|index| Some((index, corners.get(index)?))) {
                let tangents =
                    [(false, corner.before), (true, corner.after)].into_iter().filter(|it| it.1 != Vec2::ZERO);
                all.extend(tangents.map(|(after, way)| (Handle::Tangent(index, after), to_screen * (corner.at + way))));
            }
            all.extend(
                corners.iter().enumerate().map(|(index, corner)| (Handle::Corner(index), to_screen * corner.at)),
            );
        }
        if run.is_some_and(|(outline, selected)| outline.is_straight() || selected.is_some()) {
            return Self { frame: None, all };
        }
        let frame = tight.inflate(CLEARANCE, CLEARANCE);
        let (wide, tall) = (tight.width() > 1.0, tight.height() > 1.0);
        for (x, y) in [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [(x, -1.0), (x, 0.0), (x, 1.0)]) {
            let is_offered = match (x != 0.0, y != 0.0) {
                (true, true) => wide && tall,
                (across, down) => stretches && (across && wide || down && tall),
            };
            let side = Vec2::new(x, y);
            all.extend(is_offered.then(|| (Handle::Scale(side), side_of(frame, side))));
        }
        all.push((Handle::Turn, Point::new(frame.center().x, frame.y0 - TURN_HANDLE_RISE)));
        Self { frame: Some(frame), all }
    }

    /// What they and the edges of their box cover, for names to keep off.
    pub fn patches(&self) -> Vec<Rect> {
        let edges = self.frame.into_iter().flat_map(|Rect { x0, y0, x1, y1 }| {
            [Rect::new(x0, y0, x1, y0), Rect::new(x0, y1, x1, y1), Rect::new(x0, y0, x0, y1), Rect::new(x1, y0, x1, y1)]
        });
        self.all.iter().map(|(_, at)| Rect::from_center_size(*at, (8.0, 8.0))).chain(edges).collect()
    }

    /// The nearest within reach of a pixel.
    pub fn at(&self, pixel: Point, reach: f64) -> Option<Handle> {
        let near = self.all.iter().map(|(handle, at)| (*handle, at.distance(pixel))).filter(|near| near.1 <= reach);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(handle, _)| handle)
    }
}
