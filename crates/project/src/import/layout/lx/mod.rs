//! A fixture of LX or Chromatik, as its `JsonFixture` reads it. y runs up and z away.

mod expression;
mod geometry;
mod lenient;
mod scope;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use scope::{Budget, Scope, items};
use serde_json::Value;

use super::draft::{listed, too_many};
use super::space::{Transform, Vector};
use super::{Draft, Host, Up, json, kind};
use crate::import::{ImportError, MAX_IMPORT_BYTES, decode, excerpt, refuse, shorten};
use crate::limits::MAX_LEDS;

const MAX_DEPTH: usize = 16;
const MAX_FILES: usize = 1_000;
/// The lists of components, in the order that LX reads them, with the type of those that state none.
const LISTS: [(&str, &str); 5] =
    [("points", "point"), ("strips", "strip"), ("arcs", "arc"), ("children", ""), ("components", "")];

struct Walk<'a> {
    host: &'a mut dyn Host,
    files: BTreeMap<String, Option<Rc<Value>>>,
    bytes: usize,
    /// The names of the fixtures that the walk is inside.
    inside: Vec<String>,
    points: Vec<Vector>,
    missing: BTreeSet<String>,
    classes: BTreeSet<String>,
    reorders: bool,
}

fn parse(text: &str) -> Result<Value, ImportError> {
    json::parse(&lenient::quoted(text))
}

impl Walk<'_> {
    fn file(&mut self, name: &str) -> Result<Option<Rc<Value>>, ImportError> {
        if let Some(known) = self.files.get(name) {
            return Ok(known.clone());
        }
        let stays_below = name.split('/').all(|part| !matches!(part, "" | "..") && !part.contains(['\\', ':']));
        let bytes = if stays_below { self.host.companion(&format!("{name}.lxf")) } else { None };
        self.bytes += bytes.as_ref().map_or(0, Vec::len);
        if self.files.len() == MAX_FILES || self.bytes > MAX_IMPORT_BYTES {
            return refuse("the fixtures that it names are more than 1,000 files or 16 MB");
        }
        let file = bytes.map(|bytes| parse(&decode(&bytes)?).map(Rc::new)).transpose();
        let file = file.or_else(|why| refuse(format_args!("in the fixture {}, {why}", excerpt(name))))?;
        Ok(self.files.entry(name.into()).or_insert(file).clone())
    }

    /// A fixture by its type, with its full name. LX looks beside the fixture that names it first.
    fn find(&mut self, kind: &str) -> Result<Option<(String, Rc<Value>)>, ImportError> {
        let folder = self.inside.last().and_then(|parent| parent.rsplit_once('/'));
        let beside = folder.map(|(folder, _)| format!("{folder}/{kind}"));
        for name in beside.into_iter().chain([kind.trim_start_matches('/').into()]) {
            if let Some(file) = self.file(&name)? {
                return Ok(Some((name, file)));
            }
        }
        Ok(None)
    }

    /// Notices outputs that do not simply send the points in their order.
    fn outputs(&mut self, object: &Value, scope: Scope) -> Result<(), ImportError> {
        for output in object.get("output").into_iter().chain(items(object, "outputs")) {
            scope.budget.spend(0)?;
            let is_reversed = || !matches!(scope.number(output, "reverse"), Ok(None | Some(0.0)));
            let is_rearranged =
                ["segments", "stride", "repeat", "duplicate"].iter().any(|key| output.get(key).is_some());
            self.reorders |= scope.is_enabled(output).unwrap_or(true) && (is_rearranged || is_reversed());
        }
        Ok(())
    }

    /// `component` is what names the fixture, and `outer` the scope that this is written in.
    fn fixture(&mut self, file: &Value, component: &Value, frame: Transform, outer: Scope) -> Result<(), ImportError> {
        let parameters = outer.parameters_of(file, component)?;
        let scope = Scope { budget: outer.budget, parameters: &parameters, instance: None };
        let frame = geometry::transformed(geometry::transformed(frame, file, scope)?, component, outer)?;
        for (list, kind) in LISTS {
            // Empty places in a list cost time too.
            scope.budget.spend(file[list].as_array().map_or(0, Vec::len))?;
            for component in items(file, list) {
                if !scope.is_enabled(component)? {
                    continue;
                }
                let kind = if kind.is_empty() { scope.text(component, "type")? } else { kind.into() };
                let instances = scope.count(component, "instances")?;
                for instance in 0..instances.unwrap_or(1) {
                    let instance = instances.map(|instances| (instance, instances));
                    self.component(&kind, component, frame, Scope { instance, ..scope })?;
                }
            }
        }
        self.outputs(file, scope)
    }

    fn component(&mut self, kind: &str, component: &Value, frame: Transform, scope: Scope) -> Result<(), ImportError> {
        let listed: usize =
            ["coords", "transforms", "outputs"].iter().filter_map(|key| component[key].as_array()).map(Vec::len).sum();
        scope.budget.spend(kind.len() + listed)?;
        self.outputs(component, scope)?;
        if let Some(shape) = geometry::shape(kind, component, scope)? {
            let frame =
                geometry::transformed(geometry::placed(frame, component, shape.angles, scope)?, component, scope)?;
            self.points.extend(shape.points.into_iter().map(|point| frame.apply(point)));
            return if self.points.len() > MAX_LEDS as usize { too_many() } else { Ok(()) };
        }
        match kind {
            "" => return refuse("a component has no \"type\""),
            "class" => _ = self.classes.insert(shorten(&scope.text(component, "class")?)),
            _ if self.inside.len() == MAX_DEPTH => {
                return refuse(format_args!("the fixture {} is inside itself, or {MAX_DEPTH} others", excerpt(kind)));
            }
            _ => match self.find(kind)? {
                None => _ = self.missing.insert(format!("{}.lxf", shorten(kind))),
                Some((name, file)) => {
                    self.inside.push(name);
                    self.fixture(&file, component, geometry::placed(frame, component, [0.0; 3], scope)?, scope)?;
                    self.inside.pop();
                }
            },
        }
        Ok(())
    }
}

pub fn read(text: &str, draft: &mut Draft) -> Result<(), ImportError> {
    (draft.kind, draft.up) = (&kind::LX, Up::YUp);
    let file = parse(text)?;
    let (files, bytes, inside, points, missing, classes, reorders) = Default::default();
    let mut walk = Walk { host: draft.host, files, bytes, inside, points, missing, classes, reorders };
    let scope = Scope { budget: &Budget::new(), parameters: &BTreeMap::new(), instance: None };
    walk.fixture(&file, &Value::Null, Transform::NONE, scope)?;

    let Walk { points, missing, classes, reorders, .. } = walk;
    if points.is_empty() && !missing.is_empty() {
        return refuse(format_args!("its LEDs are in other files: {}", listed(missing)));
    }
    if points.is_empty() && !classes.is_empty() {
        return refuse(format_args!("its LEDs are placed by Java classes: {}", listed(classes)));
    }
    draft.note_about("Left out, as their files were not opened with this one", missing);
    draft.note_about("Left out, as they are Java classes", classes);
    let parameters = file["parameters"].as_object().into_iter().flatten();
    draft.note_about("Parameters that have their default values", parameters.map(|(name, _)| name));
    if reorders {
        draft.note("Its outputs may reverse or rearrange the LEDs. That is not applied: they are in the order of its components");
    }
    draft.add(file["label"].as_str().unwrap_or_default(), &points).map(drop)
}
