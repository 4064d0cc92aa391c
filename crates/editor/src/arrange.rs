//! Moving, turning, scaling, mirroring and lining up strips, in the plane of the stage.

use std::collections::BTreeSet;

use glowbench_project::{Bounds, Design, Strip, StripKey, StripOptions};
use kurbo::{Affine, Axis, Point, Rect, Vec2};

use crate::run::{self, flat};
use crate::{Outline, is_run};

/// The room that a strip takes, given where its LEDs are. A run reaches half a pitch beyond them at each end.
pub fn extent(strip: &Strip, leds: &[glowbench_project::Point]) -> Rect {
    let mut rect = Bounds::of(leds).map_or(Rect::ZERO, |bounds| Rect::from_points(flat(bounds.min), flat(bounds.max)));
    if let (true, Some(&[first, second]), Some(&[before, last])) =
        (is_run(strip), leds.first_chunk(), leds.last_chunk())
    {
        rect = rect.union_pt(flat(second).lerp(flat(first), 1.5)).union_pt(flat(before).lerp(flat(last), 1.5));
    }
    rect
}

fn chosen<'a>(design: &'a Design, keys: &[StripKey]) -> impl Iterator<Item = &'a Strip> + use<'a> {
    let keys = BTreeSet::from_iter(keys.iter().copied());
    design.strips().filter(move |strip| keys.contains(&strip.key))
}

fn extents(design: &Design, keys: &[StripKey]) -> Vec<(StripKey, Rect)> {
    chosen(design, keys).map(|strip| (strip.key, extent(strip, &design.positions_of(strip)))).collect()
}

/// The room that these strips take together.
pub fn extent_of_all(design: &Design, keys: &[StripKey]) -> Option<Rect> {
    extents(design, keys).into_iter().map(|(_, rect)| rect).reduce(|a, b| a.union(b))
}

fn for_each(design: &mut Design, keys: &[StripKey], change: impl FnMut(&mut Strip)) {
    let keys = BTreeSet::from_iter(keys);
    let strips = design.outputs.iter_mut().flat_map(|output| &mut output.strips);
    strips.filter(|strip| keys.contains(&strip.key)).for_each(change);
}

fn carry(strip: &mut Strip, transform: Affine) {
    let Point { x, y } = transform * flat(strip.place.at);
    strip.place.at = [x as f32, y as f32, strip.place.at[2]];
}

/// From -180 to 180.
fn wrapped(degrees: f32) -> f32 {
    180.0 - (180.0 - degrees).rem_euclid(360.0)
}

pub(crate) fn shift(design: &mut Design, keys: &[StripKey], by: glowbench_project::Point) {
    for_each(design, keys, |strip| strip.shift(by));
}

pub(crate) fn turn_strip(strip: &mut Strip, about: Point, degrees: f64) {
    carry(strip, Affine::rotate_about(degrees.to_radians(), about));
    strip.place.degrees = wrapped(strip.place.degrees + degrees as f32);
}

pub(crate) fn turn(design: &mut Design, keys: &[StripKey], about: Point, degrees: f64) {
    for_each(design, keys, |strip| turn_strip(strip, about, degrees));
}

/// Each of these strips that is a run, with its line, and the others.
fn runs_and_others(design: &Design, keys: &[StripKey]) -> (Vec<(Strip, Outline)>, Vec<StripKey>) {
    let runs = chosen(design, keys).filter_map(|strip| Some((strip.clone(), Outline::of(design, strip)?)));
    (runs.collect(), chosen(design, keys).filter(|strip| !is_run(strip)).map(|strip| strip.key).collect())
}

fn change_options(design: &mut Design, keys: &[StripKey], change: fn(&mut StripOptions)) {
    for &key in keys {
        let mut options = design.options(key);
        change(&mut options);
        design.set_options(key, options);
    }
}

/// A run keeps its density and gets other LEDs. Any other shape keeps its LEDs and its proportions, and gets another pitch.
pub(crate) fn scale(design: &mut Design, keys: &[StripKey], about: Point, by: Vec2) {
    let transform =
        Affine::translate(-about.to_vec2()).then_scale_non_uniform(by.x, by.y).then_translate(about.to_vec2());
    let (runs, others) = runs_and_others(design, keys);
    runs.iter().for_each(|(strip, outline)| run::fit(design, strip.key, &outline.transformed(transform)));
    for_each(design, &others, |strip| {
        carry(strip, transform);
        strip.place.pitch_mm *= (by.x * by.y).abs().sqrt() as f32;
    });
}

/// Exchanges left and right, or top and bottom, about the middle of them all.
pub(crate) fn mirror(design: &mut Design, keys: &[StripKey], axis: Axis) {
    let Some(all) = extent_of_all(design, keys) else { return };
    let transform = Affine::reflect(all.center(), along(axis, 1.0).turn_90());
    let (runs, others) = runs_and_others(design, keys);
    for (strip, outline) in runs {
        run::lay(design, strip.key, &outline.transformed(transform), strip.leds, strip.spacing_mm());
    }
    change_options(design, &others, |options| options.mirrored ^= true);
    for_each(design, &others, |strip| {
        carry(strip, transform);
        strip.place.degrees = wrapped(if axis == Axis::Horizontal { 0.0 } else { 180.0 } - strip.place.degrees);
    });
}

/// Puts each strip's first LED where its last one is.
pub(crate) fn reverse(design: &mut Design, keys: &[StripKey]) {
    let (runs, others) = runs_and_others(design, keys);
    for (strip, outline) in runs {
        let exact = outline.with_length(f64::from(strip.spacing_mm()) * f64::from(strip.leds));
        run::lay(design, strip.key, &exact.reversed(), strip.leds, strip.spacing_mm());
    }
    change_options(design, &others, |options| options.reversed ^= true);
}

fn along(axis: Axis, distance: f64) -> Vec2 {
    if axis == Axis::Horizontal { Vec2::new(distance, 0.0) } else { Vec2::new(0.0, distance) }
}

fn slide(design: &mut Design, key: StripKey, axis: Axis, distance: f64) {
    design.strip_mut(key).into_iter().for_each(|strip| carry(strip, Affine::translate(along(axis, distance))));
}

/// Lines up the place that is `share` of the way across each strip with that place of them all.
pub(crate) fn align(design: &mut Design, keys: &[StripKey], axis: Axis, share: f64) {
    let place = |rect: Rect| (1.0 - share) * rect.get_coords(axis).0 + share * rect.get_coords(axis).1;
    let Some(all) = extent_of_all(design, keys) else { return };
    extents(design, keys).into_iter().for_each(|(key, own)| slide(design, key, axis, place(all) - place(own)));
}

/// Makes the gaps between them equal. The first and the last stay.
pub(crate) fn distribute(design: &mut Design, keys: &[StripKey], axis: Axis) {
    let mut spans: Vec<_> = extents(design, keys).into_iter().map(|(key, rect)| (key, rect.get_coords(axis))).collect();
    spans.sort_by(|(_, a), (_, b)| (a.0 + a.1).total_cmp(&(b.0 + b.1)));
    let [(_, (mut next, _)), _, .., (_, (_, end))] = spans[..] else { return };
    let gap = (end - next - spans.iter().map(|(_, (from, to))| to - from).sum::<f64>()) / (spans.len() - 1) as f64;
    for (key, (from, to)) in spans {
        slide(design, key, axis, next - from);
        next += to - from + gap;
    }
}
