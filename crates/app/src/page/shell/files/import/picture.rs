//! A picture of a layout and of the way that its wire runs.

use std::f64::consts::TAU;
use std::rc::Rc;

use glowbench_project::import::layout::Reading;
use glowbench_project::{Bounds, Point};
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use crate::widgets::{Surface, css_value, on_resize};

const MARGIN: f64 = 30.0;
/// With more LEDs than these, their numbers would overprint, and the wire would hide them.
const MOST_NUMBERED: usize = 40;
const MOST_WIRED: usize = 8_000;
/// More dots than this look no different, and take long to draw.
const MOST_DOTS: usize = 30_000;

/// From the front, and a little from above and from the right, so that depth shows.
fn seen([x, y, z]: Point) -> Point {
    [x + 0.15 * z, y - 0.15 * z, 0.0]
}

fn dot(surface: &Surface, [x, y]: [f64; 2], radius: f64) {
    surface.pen.move_to(x + radius, y);
    // This fails only for a negative radius.
    let _ = surface.pen.arc(x, y, radius, 0.0, TAU);
}

fn draw(canvas: &HtmlCanvasElement, reading: &Reading) -> Option<()> {
    let surface = Surface::begin(canvas)?;
    let points: Vec<_> = reading.points().into_iter().map(seen).collect();
    let bounds = Bounds::of(&points)?;
    let ([width, height, _], [middle_x, middle_y, _]) = (bounds.size().map(f64::from), bounds.centre().map(f64::from));
    let room = |pixels: f64, size: f64| (pixels - 2.0 * MARGIN) / size.max(1e-30);
    let scale = room(surface.width, width).min(room(surface.height, height));
    let place = |point: &Point| {
        let [x, y, _] = point.map(f64::from);
        [surface.width / 2.0 + (x - middle_x) * scale, surface.height / 2.0 + (y - middle_y) * scale]
    };
    let places: Vec<_> = points.iter().map(place).collect();
    let [accent, trace, text, dim, room] = ["--accent", "--trace", "--text", "--text-dim", "--room"].map(css_value);

    let (mut rest, mut starts) = (&places[..], Vec::new());
    for run in &reading.runs {
        let own;
        (own, rest) = rest.split_at(run.points.len());
        starts.push(own[0]);
        if places.len() <= MOST_WIRED {
            surface.line(own.iter().copied(), 1.0, &trace);
        }
    }
    let radius = (22.0 / (places.len() as f64).sqrt()).clamp(0.5, 3.0);
    surface.pen.set_fill_style_str(&text);
    for &[x, y] in places.iter().step_by(places.len().div_ceil(MOST_DOTS)) {
        if radius < 1.0 {
            surface.pen.fill_rect(x - radius, y - radius, 2.0 * radius, 2.0 * radius);
        } else {
            surface.pen.begin_path();
            dot(&surface, [x, y], radius);
            surface.pen.fill();
        }
    }
    surface.pen.begin_path();
    starts
        .iter()
        .for_each(|start| dot(&surface, *start, radius + if starts.len() > MOST_NUMBERED { 0.7 } else { 2.0 }));
    surface.pen.set_fill_style_str(&accent);
    surface.pen.fill();

    // The ends go first, so that they are the ones to stay where two labels would meet.
    let last = (starts.len() == 1 || places.len() <= MOST_NUMBERED).then_some((places.len() - 1, &text));
    let between = (0..places.len()).filter(|_| places.len() <= MOST_NUMBERED).map(|led| (led, &dim));
    let mut labelled = Vec::<[f64; 2]>::new();
    for (led, color) in [(0, &accent)].into_iter().chain(last).chain(between) {
        let (label, [x, y]) = (led.to_string(), places[led]);
        if labelled.iter().all(|other| (other[0] - x).abs() > 16.0 || (other[1] - y).abs() > 14.0) {
            let width = surface.text_width(&label) + 4.0;
            surface.fill(x + 4.0, y - 18.0, width, 13.0, &room);
            surface.text(&label, x + 6.0, y - 11.0, "left", color);
            labelled.push([x, y]);
        }
    }
    Some(())
}

/// Compares by identity, as 100,000 points would be slow to compare at each render.
#[derive(Clone)]
pub struct Shown(pub Rc<Reading>);

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub shown: Shown,
}

#[component]
pub fn Picture(Props { shown }: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), shown.clone()), |(node, Shown(reading))| {
        // An observer is also called once when it starts.
        let watch = node.cast::<HtmlCanvasElement>().map(|canvas| {
            let (target, reading) = (canvas.clone(), reading.clone());
            on_resize(&canvas, move || _ = draw(&target, &reading))
        });
        move || drop(watch)
    });
    html! {
        <figure>
            <canvas ref={node} role="img" aria-label="The layout, with the order of its wire" />
            <figcaption class="hint"><i />{ "Where a strip starts. LEDs count from 0" }</figcaption>
        </figure>
    }
}
