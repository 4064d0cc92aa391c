//! Runs: strips that are sold by the metre and laid along a line. A run starts where its outline starts, and each LED is in
//! the middle of its own piece, so it has one length, [`Strip::length_mm`].

use glowbench_project::limits::{MAX_BENDS, MAX_LEDS, PITCH_MM};
use glowbench_project::{Bend, Design, Layout, Placement, Strip, StripKey, has_depth};
use kurbo::{Affine, Point, Rect, Vec2};

use crate::{Outline, Vertex};

/// Whether a strip is straight, or follows a flat line.
pub fn is_run(strip: &Strip) -> bool {
    match &strip.layout {
        Layout::Path { points } => points.len() > 1 && !has_depth(points),
        layout => *layout == Layout::Line,
    }
}

/// The number of LEDs that comes nearest to a length.
pub fn cut_for(length_mm: f64, pitch_mm: f32) -> u32 {
    ((length_mm / f64::from(pitch_mm)).round() as u32).max(1)
}

pub(crate) fn flat([x, y, _]: glowbench_project::Point) -> Point {
    Point::new(x.into(), y.into())
}

/// From a strip's own millimetres to the stage's.
fn frame(place: Placement) -> Affine {
    Affine::rotate(f64::from(place.degrees).to_radians()).then_translate(flat(place.at).to_vec2())
}

/// To a thousandth, which keeps files and links short.
fn short(value: f64) -> f32 {
    ((value * 1_000.0).round() / 1_000.0) as f32 + 0.0
}

impl Outline {
    /// The line that a run covers, from end to end.
    pub fn of(design: &Design, strip: &Strip) -> Option<Self> {
        let (whole, pitch) = (Self::whole(design, strip)?, strip.spacing_mm());
        let fits = cut_for(whole.length(), pitch) == strip.leds;
        Some(if fits { whole } else { whole.with_length(f64::from(pitch) * f64::from(strip.leds)) })
    }

    /// The line as it was drawn. It is kept whole when a run is shortened, so that lengthening it brings its corners back.
    fn whole(design: &Design, strip: &Strip) -> Option<Self> {
        let pitch = f64::from(strip.spacing_mm());
        let own = match (&strip.layout, design.outline(strip.key)) {
            _ if !is_run(strip) => return None,
            (Layout::Path { .. }, Some(bends)) => Self(bends.iter().map(vertex).collect()),
            (Layout::Path { points }, None) => {
                let scale = Affine::scale(strip.place.pitch_mm.into());
                let leds =
                    Self::smoothed(&points.iter().map(|point| scale * flat(*point)).collect::<Vec<_>>(), 0.1 * pitch);
                let grown = |outline: Self| outline.with_length(outline.length() + pitch / 2.0).reversed();
                grown(grown(leds))
            }
            _ => Self::through([-0.5, 0.5].map(|side| (side * pitch * f64::from(strip.leds), 0.0))),
        };
        Some(own.transformed(frame(strip.place)))
    }
}

fn vertex(bend: &Bend) -> Vertex {
    let [at, before, after] = bend.map(|[x, y]| Vec2::new(x.into(), y.into()));
    Vertex { at: at.to_point(), before, after }
}

fn bend(vertex: &Vertex) -> Bend {
    [vertex.at.to_vec2(), vertex.before, vertex.after].map(|Vec2 { x, y }| [x, y].map(short))
}

/// Makes a strip a run of so many LEDs along a line.
pub(crate) fn lay(design: &mut Design, key: StripKey, outline: &Outline, leds: u32, pitch_mm: f32) {
    let (mut options, pitch) = (design.options(key), f64::from(pitch_mm));
    let ([first, .., last], Some(strip)) = (&outline.0[..], design.strip_mut(key)) else { return };
    (strip.leds, strip.place.pitch_mm) = (leds, pitch_mm);
    let (length, depth) = (pitch * f64::from(leds), strip.place.at[2]);
    if !(1..=MAX_LEDS).contains(&leds) || !PITCH_MM.contains(&pitch_mm) || outline.0.len() > MAX_BENDS {
        // The design's check refuses it, with the reason.
        return design.set_outline(key, Some(outline.0.iter().map(bend).collect()));
    }
    let mut bends = None;
    if outline.is_straight() {
        let angle = (last.at - first.at).atan2();
        let middle = first.at + length / 2.0 * Vec2::from_angle(angle);
        strip.layout = Layout::Line;
        (strip.place.at, strip.place.degrees) = ([short(middle.x), short(middle.y), depth], short(angle.to_degrees()));
    } else {
        let to_last = outline.with_length(length - pitch / 2.0);
        let points = to_last.reversed().with_length((length - pitch).max(1e-3)).reversed().flattened(0.02 * pitch);
        let middle =
            points.iter().fold(Rect::from_points(first.at, first.at), |all, point| all.union_pt(*point)).center();
        strip.place.at = [short(middle.x), short(middle.y), depth];
        let to_own = frame(strip.place).inverse();
        let in_pitches = points.into_iter().map(|point| to_own.then_scale(1.0 / pitch) * point);
        strip.layout = Layout::Path { points: in_pitches.map(|Point { x, y }| [short(x), short(y), 0.0]).collect() };
        bends = Some(outline.transformed(to_own).0.iter().map(bend).collect());
    }
    (options.mirrored, options.reversed) = (false, false);
    design.set_options(key, options);
    design.set_outline(key, bends);
}

/// Lays a strip along a line, at its present density, with as many LEDs as that takes.
pub(crate) fn fit(design: &mut Design, key: StripKey, outline: &Outline) {
    if let Some(pitch) = design.strip(key).map(Strip::spacing_mm) {
        lay(design, key, outline, cut_for(outline.length(), pitch), pitch);
    }
}

/// Changes the corners of a run, which then takes as many LEDs as its new line.
pub(crate) fn reshape(design: &mut Design, key: StripKey, change: impl FnOnce(&mut Outline)) {
    if let Some(mut outline) = design.strip(key).and_then(|strip| Outline::of(design, strip)) {
        change(&mut outline);
        fit(design, key, &outline);
    }
}

/// Gives a strip of any shape another number of LEDs or another pitch. A run grows from its first LED.
pub(crate) fn resize(design: &mut Design, key: StripKey, leds: u32, pitch_mm: f32) {
    if let Some(outline) = design.strip(key).and_then(|strip| Outline::whole(design, strip)) {
        lay(design, key, &outline, leds, pitch_mm);
    } else if let Some(strip) = design.strip_mut(key) {
        (strip.leds, strip.place.pitch_mm) = (leds, pitch_mm);
    }
}
