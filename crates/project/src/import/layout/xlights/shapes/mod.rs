//! The nodes of each type of model in channel order, in the model's own units. y runs up and z towards the viewer.

mod custom;
mod hung;
mod path;
mod round;
mod strands;

pub use custom::last_custom_node;

use super::model::{Model, Type};
use crate::import::ImportError;
use crate::import::layout::space::Vector;

/// How a shape is put in the show.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    /// By its centre, with a scale and a rotation.
    Centre,
    /// Between two points, to which this much of its x axis is stretched.
    Ends(f64),
    /// By its own corners, with a scale.
    Corners,
}

pub struct Shape {
    pub points: Vec<Vector>,
    pub anchor: Anchor,
    /// Whether the file gives some of its nodes no place.
    pub has_strays: bool,
}

impl Shape {
    fn new(points: Vec<Vector>, anchor: Anchor) -> Self {
        Self { points, anchor, has_strays: false }
    }
}

/// The place of a node in a run that is wired out on every other place, and back on the rest.
fn alternate(node: usize, run: usize) -> usize {
    if node < run.div_ceil(2) { 2 * node } else { 2 * (run - 1 - node) + 1 }
}

/// The place of a step in a run that goes forwards or backwards.
fn directed(step: usize, run: usize, forwards: bool) -> usize {
    if forwards { step } else { run - 1 - step }
}

/// `is_alone` is for a model with no show around it.
pub fn shape(model: &Model, kind: Type, is_alone: bool) -> Result<Shape, ImportError> {
    match kind {
        Type::Arches => hung::arches(model),
        Type::CandyCanes => hung::canes(model),
        Type::Icicles => hung::icicles(model),
        Type::Line => hung::line(model),
        Type::Circle => round::circle(model),
        Type::Spinner => round::spinner(model),
        Type::Star => round::star(model),
        Type::Window => round::window(model),
        Type::Wreath => round::wreath(model),
        Type::Cube => strands::cube(model),
        Type::Matrix => strands::matrix(model),
        Type::Sphere => strands::sphere(model),
        Type::Tree => strands::tree(model),
        Type::MultiPoint => path::multi_point(model),
        Type::PolyLine => path::poly_line(model),
        Type::Custom => custom::custom(model, is_alone),
    }
}
