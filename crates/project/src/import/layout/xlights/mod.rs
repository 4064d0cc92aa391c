//! An xLights show (`xlights_rgbeffects.xml`), or models exported from one (`.xmodel`).

mod channels;
mod groups;
mod model;
mod place;
mod shapes;
mod xml;

use std::collections::{BTreeMap, BTreeSet};

pub use channels::NETWORKS_FILE;
use channels::{Networks, Origin, Start};
use model::{Model, Type};
use shapes::Shape;
use xml::Element;

use super::draft::{listed, too_many};
use super::space::{Vector, extent, length};
use super::{Draft, kind};
use crate::import::{ImportError, decode, excerpt, refuse, shorten};
use crate::limits::MAX_LEDS;

/// Pixels on props and houses are about two inches apart.
const USUAL_PITCH_MM: f32 = 50.0;
/// A show with more is refused, and one with fewer loses its largest models until it fits a project.
const MAX_SHOW_LEDS: usize = 10 * MAX_LEDS as usize;
/// xLights' own default.
const PREVIEW: [f64; 2] = [1_280.0, 720.0];

/// A model that becomes a strip.
struct Kept<'a> {
    model: &'a Model<'a>,
    points: Vec<Vector>,
    has_strays: bool,
    start: Start,
}

fn models<'a>(elements: &'a [Element<'a>]) -> Vec<Model<'a>> {
    let mut models = BTreeMap::<usize, Model>::new();
    for (at, element) in elements.iter().enumerate() {
        let is_listed = element.parent.is_none_or(|parent| elements[parent].tag == "models");
        match element.parent.and_then(|parent| models.get_mut(&parent)) {
            Some(model) if element.tag == "controllerconnection" => model.connection = Some(element),
            None if is_listed || element.has("CustomModel") || element.has("CustomModelCompressed") => {
                models.extend(Model::new(element).map(|model| (at, model)))
            }
            _ => {}
        }
    }
    models.into_values().collect()
}

/// The shape of each model that has pixels of its own. In a show, one that is too large by itself has none.
fn shapes(models: &[Model], is_show: bool) -> Result<Vec<Option<Shape>>, ImportError> {
    let (mut all, mut leds) = (Vec::new(), 0);
    for model in models {
        // A custom model that is opened by itself is wanted for its shape, whatever its strings are.
        let is_wanted = if is_show {
            model.has_pixels() && !model.has("ShadowModelFor")
        } else {
            model.has_pixels() || model.kind == Some(Type::Custom)
        };
        let shape = model.kind.filter(|_| is_wanted).map(|kind| {
            if !model.has_counts() && !is_show {
                return refuse("it is no custom model, and does not say how many nodes it has");
            }
            shapes::shape(model, kind, !model.has("WorldPosX") && !is_show)
        });
        let shape = match shape.transpose() {
            Err(why) if models.len() > 1 && too_many::<()>().is_err_and(|limit| limit == why) => {
                leds += MAX_LEDS as usize;
                None
            }
            shape => shape.or_else(|why| refuse(format_args!("in the model {}, {why}", excerpt(&model.name))))?,
        };
        leds += shape.as_ref().map_or(0, |shape| shape.points.len());
        if leds > MAX_SHOW_LEDS {
            return too_many();
        }
        all.push(shape);
    }
    Ok(all)
}

/// Takes the largest models out until the rest fit a project, and gives their names.
fn make_room<'a>(kept: &mut Vec<Kept<'a>>) -> Vec<&'a String> {
    let mut leds: usize = kept.iter().map(|kept| kept.points.len()).sum();
    let mut by_size: Vec<_> = kept.iter_mut().collect();
    by_size.sort_by_key(|kept| kept.points.len());
    let mut names = Vec::new();
    while let Some(largest) = by_size.pop().filter(|_| leds > MAX_LEDS as usize) {
        leds -= std::mem::take(&mut largest.points).len();
        names.push(&largest.model.name);
    }
    kept.retain(|kept| !kept.points.is_empty());
    names
}

/// A show's unit by its ruler, or a lone model's by the size that it was exported with.
fn unit_mm(elements: &[Element], kept: &[Kept]) -> Option<f64> {
    const UNITS: [(&str, f64); 6] = [("m", 1e3), ("cm", 10.0), ("mm", 1.0), ("y", 914.4), ("f", 304.8), ("i", 25.4)];
    if let Some(ruler) = elements.iter().find(|element| element.is("DisplayAs", "Ruler")) {
        let drawn = length(["X2", "Y2", "Z2"].map(|name| ruler.number(name).unwrap_or(0.0)));
        return Some(ruler.number("Length")? * UNITS.get(ruler.number("Units").unwrap_or(0.0) as usize)?.1 / drawn);
    }
    let [Kept { model, points, .. }] = kept else { return None };
    let size = match elements.iter().find(|element| element.tag == "dimensions") {
        Some(size) => {
            let (_, mm) = UNITS.into_iter().find(|(unit, _)| size.is("units", unit)).unwrap_or(UNITS[2]);
            [size.number("width")? * mm, size.number("height")? * mm]
        }
        None => [model.number("widthmm")?, model.number("heightmm")?],
    };
    let [width, height, _] = extent(points).1;
    Some(if width >= height { size[0] / width } else { size[1] / height })
}

fn networks(draft: &mut Draft) -> Networks {
    let Some(bytes) = draft.host.companion(NETWORKS_FILE) else { return Networks::default() };
    let networks = decode(&bytes).and_then(|text| Ok(Networks::new(&xml::elements(&text)?)));
    networks.inspect_err(|why| draft.note(format_args!("{NETWORKS_FILE} was not used: {why}"))).unwrap_or_default()
}

/// Notes where the strips, one after another, are not what the show's channels are.
fn note_channels(kept: &[Kept], draft: &mut Draft) {
    let origins: BTreeSet<_> =
        kept.iter().map(|kept| &kept.start.origin).filter(|origin| **origin != Origin::Unknown).collect();
    if origins.len() > 1 {
        draft.note(format_args!(
            "The controllers are in the order of their names. For the show's own order, open it with {NETWORKS_FILE}"
        ));
    }
    let unknown = kept.iter().filter(|kept| kept.start.origin == Origin::Unknown);
    draft.note_about("Put last, as their start channels cannot be worked out", unknown.map(|kept| &kept.model.name));
    let (mut shared, mut after_gaps) = (Vec::new(), Vec::new());
    for strips in
        kept.chunk_by(|a, b| a.start.origin == b.start.origin).filter(|all| all[0].start.origin != Origin::Unknown)
    {
        let mut end = strips[0].start.channel;
        for Kept { model, points, start, .. } in strips {
            shared.extend((start.channel < end).then_some(&model.name));
            after_gaps.extend((start.channel > end).then_some(&model.name));
            end = end.max(start.channel + (points.len() * model.channels_per_node()) as i64);
        }
    }
    draft.note_about("Models that share channels with another, and have LEDs of their own here", shared);
    draft.note_about("Gaps in the channels were closed before", after_gaps);
}

/// Notes what the models have that strips do not.
fn note_settings(kept: &[Kept], elements: &[Element], draft: &mut Draft) {
    let mut note = |what, test: fn(&Kept) -> bool| {
        draft.note_about(what, kept.iter().filter(|kept| test(kept)).map(|kept| &kept.model.name))
    };
    note("Models with nodes that have no place, which stay on the wire", |kept| kept.has_strays);
    note("Models of plain strings, with an LED here for each string", |kept| !kept.model.has_pixels());
    note("Models that are switched off in xLights, and kept here", |kept| kept.model.is("Active", "0"));
    note("Models with five channels, read as RGBW", |kept| kept.model.channels_per_node() == 5);
    note("Models whose strings have start channels of their own, and follow each other here", |kept| {
        kept.model.is_on("Advanced") && kept.model.has("String2")
    });
    note("Models whose controller adds null pixels, groups, zigzags or reverses them, which is not applied", |kept| {
        let settings =
            [("nullNodes", 0.0), ("endNullNodes", 0.0), ("reverse", 0.0), ("zigZag", 0.0), ("groupCount", 1.0)];
        let is_set =
            |(name, none)| kept.model.connection.and_then(|port| port.number(name)).is_some_and(|set| set > none);
        settings.into_iter().any(is_set)
    });
    if kept.iter().any(|kept| place::is_by_shares(kept.model)) {
        draft.note("The show is from before xLights had 3D, so the sizes of its models are approximate");
    }
    let previews: BTreeSet<_> =
        kept.iter().map(|kept| kept.model.text("LayoutGroup")).filter(|name| !name.is_empty()).collect();
    if previews.len() > 1 {
        draft.note_about("The models of these previews share one stage", previews);
    }
    match elements.iter().filter(|element| element.tag == "submodel").count() {
        0 => {}
        count => draft.note(format_args!("Submodels left out, whose LEDs are in their models: {count}")),
    }
}

pub fn read(text: &str, draft: &mut Draft) -> Result<(), ImportError> {
    let is_show = text.contains("<xrgb");
    (draft.kind, draft.usual_pitch_mm) = (if is_show { &kind::SHOW } else { &kind::XMODEL }, USUAL_PITCH_MM);
    let elements = xml::elements(text)?;
    let models = models(&elements);
    if models.is_empty() {
        draft.kind = &kind::OTHER_XML;
        return refuse("this XML has no xLights models");
    }
    if draft.reading.name.eq_ignore_ascii_case("xlights_rgbeffects") {
        // Every show's file is called that.
        draft.reading.name = kind::SHOW.name.into();
    }
    let setting = |name: &str| elements.iter().find(|element| element.tag == name).and_then(|it| it.number("value"));
    let preview = is_show
        .then(|| [setting("previewwidth").unwrap_or(PREVIEW[0]), setting("previewheight").unwrap_or(PREVIEW[1])]);

    let shapes = shapes(&models, is_show)?;
    let length = |(model, shape): (&Model, &Option<Shape>)| {
        let channels = shape.as_ref().map(|shape| shape.points.len() * model.channels_per_node());
        channels.unwrap_or_else(|| model.channels_left_out()).min(i32::MAX as usize) as i64
    };
    let lengths: Vec<_> = models.iter().zip(&shapes).map(length).collect();
    let starts = channels::starts(&models, &lengths, &if is_show { networks(draft) } else { Networks::default() });

    let (mut kept, [mut empty, mut shadows, mut large, mut others]) = (Vec::new(), [const { Vec::new() }; 4]);
    for ((model, shape), start) in models.iter().zip(shapes).zip(starts) {
        match shape {
            Some(shape) if shape.points.is_empty() => empty.push(&model.name),
            Some(shape) => kept.push(Kept {
                model,
                points: place::placed(model, &shape, preview),
                has_strays: shape.has_strays,
                start,
            }),
            None if !model.has_pixels() => others.push(&model.name),
            None if model.has("ShadowModelFor") => shadows.push(&model.name),
            None => large.push(&model.name),
        }
    }
    large.extend(make_room(&mut kept));
    if kept.is_empty() && !large.is_empty() {
        return too_many();
    }
    if kept.is_empty() && !others.is_empty() {
        return refuse(format_args!("it has no pixels, only plain strings or DMX fixtures: {}", listed(others)));
    }
    draft.note_about("Left out, as a project holds 100,000 LEDs and these are the largest", large);
    draft.note_about("Left out, as they are plain strings, DMX fixtures or other things than pixels", others);
    draft.note_about("Left out, as they only shadow another model", shadows);
    draft.note_about("Left out, as they have no nodes", empty);
    if is_show || models.iter().all(|model| model.has("StartChannel")) {
        kept.sort_by(|a, b| a.start.cmp(&b.start));
        note_channels(&kept, draft);
    }
    note_settings(&kept, &elements, draft);
    draft.unit_mm = unit_mm(&elements, &kept);
    for Kept { model, points, .. } in &kept {
        let run = draft.add(&model.name, points)?;
        let port = model.connection.map(|connection| connection.text("Port")).unwrap_or_default();
        (run.white, run.port) =
            (model.channels_per_node() > 3, shorten(&format!("{port} {}", model.text("Controller"))));
    }
    if is_show || kept.len() > 1 {
        groups::assign(&elements, draft);
    }
    Ok(())
}
