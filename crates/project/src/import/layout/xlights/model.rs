//! What every type of model has: a name, counts, a corner that it starts in, and channels.

use std::ops::Deref;

use super::xml::Element;
use crate::import::layout::draft::too_many;
use crate::import::{ImportError, excerpt, refuse};
use crate::limits::MAX_LEDS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Arches,
    CandyCanes,
    Circle,
    Cube,
    Custom,
    Icicles,
    Line,
    Matrix,
    MultiPoint,
    PolyLine,
    Sphere,
    Spinner,
    Star,
    Tree,
    Window,
    Wreath,
}

const MATRIX: [&str; 3] = ["NumStrings", "NodesPerString", "StrandsPerString"];
const STRINGS: [&str; 3] = ["NumStrings", "NodesPerString", "LightsPerNode"];

/// Each type, with a word that is in its `DisplayAs` or its tag, and the newer names of `parm1`, `parm2` and `parm3`.
const TYPES: [(Type, &str, [&str; 3]); 16] = [
    (Type::Arches, "arch", ["NumArches", "NodesPerArch", "LightsPerNode"]),
    (Type::CandyCanes, "cane", ["NumCanes", "NodesPerCane", "LightsPerNode"]),
    (Type::Circle, "circle", ["NumStrings", "NodesPerString", "CenterPercent"]),
    (Type::Cube, "cube", ["CubeWidth", "CubeHeight", "CubeDepth"]),
    (Type::Custom, "custom", ["CustomWidth", "CustomHeight", ""]),
    (Type::Icicles, "icicle", STRINGS),
    (Type::Line, "single", STRINGS),
    (Type::Matrix, "matrix", MATRIX),
    (Type::MultiPoint, "multipoint", STRINGS),
    (Type::PolyLine, "poly", STRINGS),
    (Type::Sphere, "sphere", MATRIX),
    (Type::Spinner, "spinner", ["NumStrings", "NodesPerArm", "ArmsPerString"]),
    (Type::Star, "star", ["NumStrings", "NodesPerString", "StarPoints"]),
    (Type::Tree, "tree", MATRIX),
    (Type::Window, "window", ["TopNodes", "SideNodes", "BottomNodes"]),
    (Type::Wreath, "wreath", STRINGS),
];

pub struct Model<'a> {
    element: &'a Element<'a>,
    /// Its `ControllerConnection`.
    pub connection: Option<&'a Element<'a>>,
    pub name: String,
    /// `None` for one that is not made of pixels, such as a DMX fixture, or that is new.
    pub kind: Option<Type>,
    count_names: [&'static str; 3],
}

impl<'a> Deref for Model<'a> {
    type Target = Element<'a>;
    fn deref(&self) -> &Element<'a> {
        self.element
    }
}

/// The product of some counts, if that many LEDs are allowed.
pub fn product<const N: usize>(counts: [usize; N]) -> Result<usize, ImportError> {
    let product = counts.into_iter().fold(1, usize::saturating_mul);
    if product > MAX_LEDS as usize { too_many() } else { Ok(product) }
}

impl<'a> Model<'a> {
    /// `None` for an element that is no model.
    pub fn new(element: &'a Element<'a>) -> Option<Self> {
        let is_custom = element.has("CustomModel") || element.has("CustomModelCompressed");
        let is_model = element.tag.ends_with("model") && element.tag != "submodel" || element.tag.starts_with("dmx");
        if !is_custom && !is_model || element.is("DisplayAs", "ModelGroup") {
            return None;
        }
        let called = match element.text("DisplayAs") {
            called if !called.is_empty() => called.to_ascii_lowercase(),
            _ if is_custom => "custom".into(),
            _ => element.tag.clone(),
        };
        let known = TYPES.into_iter().find(|(_, word, _)| called.contains(word));
        let count_names = known.map_or(["DmxChannelCount", "", ""], |(_, _, names)| names);
        Some(Self {
            element,
            connection: None,
            name: element.text("name").into(),
            kind: known.map(|(kind, ..)| kind),
            count_names,
        })
    }

    /// Whether the file gives it a size at all.
    pub fn has_counts(&self) -> bool {
        let others = ["parm1", "parm2", "PointData", "CustomModel", "CustomModelCompressed"];
        self.count_names.iter().chain(&others).any(|name| self.has(name))
    }

    /// `parm1`, `parm2` and `parm3`, by their newer names or else by those.
    pub fn counts(&self, defaults: [usize; 3]) -> Result<[usize; 3], ImportError> {
        let [a, b, c] = [0, 1, 2].map(|at| {
            let Some(name) =
                [self.count_names[at], ["parm1", "parm2", "parm3"][at]].into_iter().find(|name| self.has(name))
            else {
                return Ok(defaults[at]);
            };
            match self.number(name) {
                Some(count @ 0.0..=1e6) => Ok(count as usize),
                Some(1e6..) => too_many(),
                _ => refuse(format_args!("{name} is {}, which is not a count", excerpt(&self.text(name)))),
            }
        });
        Ok([a?, b?, c?])
    }

    pub fn starts_left(&self) -> bool {
        !self.is("Dir", "R")
    }

    pub fn starts_at_bottom(&self) -> bool {
        !self.has("StartSide") || self.is("StartSide", "B")
    }

    /// The sizes of its rings, from the inside.
    pub fn layers(&self, name: &str) -> Vec<usize> {
        self.numbers(name)
            .into_iter()
            .filter(|size| *size >= 1.0)
            .map(|size| size.min(MAX_LEDS.into()) as usize)
            .collect()
    }

    /// Whether each of its nodes has a colour of its own. Other strings light as a whole, or in one colour.
    pub fn has_pixels(&self) -> bool {
        let strings = self.text("StringType").to_ascii_lowercase();
        self.kind.is_some() && (strings.is_empty() || strings.ends_with(" nodes"))
    }

    pub fn channels_per_node(&self) -> usize {
        match self.text("StringType").to_ascii_lowercase().as_str() {
            "rgbww nodes" => 5,
            strings if strings.contains("single color") || strings.starts_with("strobes") => 1,
            strings if strings.contains('w') => 4,
            _ => 3,
        }
    }

    /// The channels of a model that is left out, which those after it still count.
    pub fn channels_left_out(&self) -> usize {
        let [strings, nodes, _] = self.counts([1; 3]).unwrap_or([1; 3]);
        let has_nodes = self.has_pixels() || self.is("StringType", "Node Single Color");
        let nodes = match self.kind {
            None => return self.number("NumChannels").map_or(strings, |channels| channels as usize),
            Some(Type::Custom) => super::shapes::last_custom_node(self),
            Some(Type::Cube | Type::PolyLine | Type::MultiPoint | Type::Window) if !has_nodes => 1,
            Some(_) if has_nodes => strings.saturating_mul(nodes),
            Some(Type::Arches) => strings.saturating_mul(nodes),
            Some(_) => strings,
        };
        nodes.saturating_mul(self.channels_per_node())
    }
}
