//! The strips' names. Each takes the first of a few places in which it covers no other name or strip, or else is left out.

use glowbench_project::{Design, Layout, Strip};
use kurbo::{Point, Rect, Size, Vec2};

use crate::widgets::{Surface, css_value};

/// A strip as it lies on the screen.
pub struct Seen<'a> {
    pub strip: &'a Strip,
    pub leds: Vec<Point>,
    /// Around them, and around a fan's frame.
    pub bounds: Rect,
    pub selected: bool,
    pub pitch: f64,
}

impl Seen<'_> {
    /// The middles of the places for a name of this size, the best first: inside a ring, beside stacked fans, and otherwise
    /// below. The name of the only selected strip stands clear of its handles.
    fn places(&self, design: &Design, size: Size, clearance: f64) -> Vec<Point> {
        let (Self { strip, bounds, pitch, .. }, middle) = (self, self.bounds.center());
        let gap = (0.4 * pitch + 3.0).max(7.0).max(clearance) + size.height / 2.0;
        let (above, below) = (Point::new(middle.x, bounds.y0 - gap), Point::new(middle.x, bounds.y1 + gap));
        let aside = size.width / 2.0 + gap - size.height / 2.0;
        let (left, right) = (Point::new(bounds.x0 - aside, middle.y), Point::new(bounds.x1 + aside, middle.y));
        let fan_along = |axis: usize| {
            design.strips().filter(|other| matches!(other.layout, Layout::Fan { .. })).any(|other| {
                let apart = |axis: usize| (other.place.at[axis] - strip.place.at[axis]).abs();
                apart(1 - axis) < 0.3 * apart(axis)
            })
        };
        let nearest = self.leds.iter().min_by(|a, b| a.distance(below).total_cmp(&b.distance(below)));
        let best = match (&strip.layout, nearest) {
            (Layout::Ring, _) if bounds.height() > 70.0 => Point::new(middle.x, bounds.y0 + 0.6 * pitch + 14.0),
            (Layout::Fan { .. }, _) if fan_along(1) && !fan_along(0) => right,
            (Layout::Fan { .. }, _) => above,
            // The foot of an L's or a slope's box may be far from the strip.
            (Layout::Line | Layout::Path { .. }, Some(nearest)) if nearest.distance(below) > gap + 40.0 => {
                *nearest + (gap + size.width / 3.0) * (below - *nearest).normalize()
            }
            _ => below,
        };
        vec![
            best,
            below,
            above,
            right,
            left,
            below + Vec2::new(size.width + 4.0, 0.0),
            below - Vec2::new(size.width + 4.0, 0.0),
        ]
    }
}

/// Each name is on a dark patch, which keeps it readable on a bright photo. None goes on what is `taken`.
pub fn draw(surface: &Surface, design: &Design, mut strips: Vec<Seen<'_>>, mut taken: Vec<Rect>) {
    let ink = css_value(if design.stage.photo.is_some() { "--text" } else { "--text-faint" });
    let (accent, patch, screen) =
        (css_value("--accent"), css_value("--patch"), Rect::new(0.0, 0.0, surface.width, surface.height));
    strips.sort_by_key(|seen| !seen.selected);
    let alone = strips.iter().filter(|seen| seen.selected).count() == 1;
    for seen in strips.iter().filter(|seen| !seen.strip.name.is_empty() && seen.bounds.overlaps(screen)) {
        let size = Size::new(surface.text_width(&seen.strip.name) + 8.0, 16.0);
        let places = seen.places(design, size, if seen.selected && alone { 21.0 } else { 0.0 });
        let free = places.into_iter().map(|middle| Rect::from_center_size(middle, size));
        let free: Vec<_> = free.filter(|rect| !taken.iter().any(|other| other.overlaps(*rect))).collect();
        let covers = |rect: &Rect, other: &Seen<'_>| {
            other.bounds.overlaps(*rect) && other.leds.iter().any(|led| rect.contains(*led))
        };
        let is_clear = |rect: &&Rect| screen.contains_rect(**rect) && !strips.iter().any(|other| covers(rect, other));
        // On another strip it would be taken for that one's.
        let will_do = |rect: &&Rect| {
            seen.selected || !strips.iter().any(|other| other.strip.key != seen.strip.key && covers(rect, other))
        };
        let Some(&rect) = free.iter().find(is_clear).or_else(|| free.iter().find(will_do)) else { continue };
        if design.stage.photo.is_some() {
            surface.fill(rect.x0.round(), rect.y0.round(), rect.width().round(), rect.height(), &patch);
        }
        surface.text(
            &seen.strip.name,
            rect.center().x,
            rect.center().y,
            "center",
            if seen.selected { &accent } else { &ink },
        );
        taken.push(rect);
    }
}
