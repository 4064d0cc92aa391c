//! A compiled effect, and what the host needs to know to run it.

use std::collections::BTreeMap;
use std::sync::Arc;

use oxc_span::Span;

use crate::controls::{self, Control};
use crate::error::{Error, Fault, fault};
use crate::front::hints;
use crate::ir::{Global, Probe, Unit, Units};
use crate::{builtins, codegen, front};

/// The longest source that is compiled.
pub const MAX_SOURCE_BYTES: usize = 256 * 1024;
const MAX_CONTROLS: usize = 128;
const MAX_WARNINGS: usize = 20;

const RENDERERS: [&str; 3] = ["render", "render2D", "render3D"];

/// The functions that may draw a map with this many dimensions, the best first.
pub(crate) fn renderers(dimensions: i32) -> [&'static str; 3] {
    let preference = match dimensions {
        0 => [0, 1, 2],
        2 => [1, 2, 0],
        _ => [2, 1, 0],
    };
    preference.map(|index| RENDERERS[index])
}

/// Where the host finds a function or a value.
#[derive(Clone, Copy)]
pub(crate) enum Export {
    Handle(i32),
    Variable(u32),
}

/// An effect's source, compiled. Cloning it is cheap.
#[derive(Clone)]
pub struct Program(pub(crate) Arc<Compiled>);

pub(crate) struct Compiled {
    pub source: String,
    pub wasm: Vec<u8>,
    /// Handles: the built-in functions' set-up, the effect's top-level code, and the pixel loop.
    pub set_up: i32,
    pub main: i32,
    pub frame: i32,
    /// How many functions have a handle.
    pub handles: u32,
    /// See [`codegen::Output::batched`].
    pub batched: Vec<i32>,
    pub exports: BTreeMap<String, Export>,
    /// Exported variables, in the order of the source.
    pub variables: Vec<(String, u32)>,
    pub controls: Vec<Control>,
    pub backing_variables: BTreeMap<String, Vec<u32>>,
    pub paints: bool,
    pub sets_white: bool,
    pub is_random: bool,
    pub probes: Vec<Probe>,
    pub warnings: Vec<Error>,
}

impl Program {
    /// Compiles a source, or returns its first error.
    pub fn compile(source: &str) -> Result<Self, Error> {
        compile(source, false).map(|compiled| Self(Arc::new(compiled))).map_err(|fault| fault.locate(source))
    }

    /// The same effect, noting its values as it runs.
    pub(crate) fn probed(&self) -> Option<Self> {
        compile(self.source(), true).ok().map(|compiled| Self(Arc::new(compiled)))
    }

    /// Whether the two differ only in their numbers.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_rest = |byte: &u8| !byte.is_ascii_digit() && !b".-".contains(byte);
        self.source().bytes().filter(is_rest).eq(other.source().bytes().filter(is_rest))
    }

    /// The text that was compiled.
    pub fn source(&self) -> &str {
        &self.0.source
    }

    /// The first 20 things in it that run, and are probably not what was meant.
    pub fn warnings(&self) -> &[Error] {
        &self.0.warnings
    }

    /// The effect's controls, in the order of the source.
    pub fn controls(&self) -> &[Control] {
        &self.0.controls
    }

    /// Whether the effect takes its colours from a palette.
    pub fn uses_palette(&self) -> bool {
        self.0.paints
    }

    /// Whether the effect calls the built-in `rgbw`, which a Pixelblaze does not have.
    pub fn uses_white(&self) -> bool {
        self.0.sets_white
    }

    /// Whether the effect calls `random`, so that its [seed](crate::Start::seed) matters.
    pub fn uses_random(&self) -> bool {
        self.0.is_random
    }

    /// Whether the effect reads the sensor board's microphone.
    pub fn uses_sound(&self) -> bool {
        let sound = ["frequencyData", "energyAverage", "maxFrequency", "maxFrequencyMagnitude"];
        sound.iter().any(|name| self.0.exports.contains_key(*name))
    }
}

/// The exported names. An effect that exports no render function is forgiven a missing `export`.
pub(crate) fn exported(unit: &Unit) -> Result<Vec<&str>, Fault> {
    let mut names: Vec<&str> = unit.exports.iter().map(String::as_str).collect();
    let renders = |names: &[&str]| names.iter().any(|name| RENDERERS.contains(name));
    if !renders(&names) {
        names.extend(RENDERERS.iter().chain(&["beforeRender"]).filter(|name| unit.globals.contains_key(**name)));
    }
    if !renders(&names) {
        let same_but_for_case =
            |of: &&str| hints::misspelling(unit, of).is_some_and(|(name, _)| name.eq_ignore_ascii_case(of));
        let mut likeliest = RENDERERS.into_iter().find(same_but_for_case).into_iter().chain(RENDERERS);
        if let Some((of, (name, span))) = likeliest.find_map(|of| Some((of, hints::misspelling(unit, of)?))) {
            return fault(span, format!("nothing draws the pixels: write `{of}` in place of `{name}`"));
        }
        return fault(Span::default(), "nothing draws the pixels: add `export function render(index) { … }`");
    }
    Ok(names)
}

/// The module of an effect that exports these names.
pub(crate) fn link(unit: &Unit, names: &[&str], in_batches: bool) -> codegen::Output {
    let builtins = &*builtins::UNIT;
    let function = |name: &&str| match unit.globals.get(*name) {
        Some(Global::Function(id)) => Some(*id),
        _ => None,
    };
    let mut entries = vec![builtins.first, unit.first, builtins.builtin("$frame"), builtins.builtin("$notAFunction")];
    entries.extend(names.iter().filter_map(function));
    let renderers: Vec<_> =
        names.iter().filter(|name| in_batches && RENDERERS.contains(name)).filter_map(function).collect();
    codegen::generate(Units { builtins, effect: unit }, &entries, &renderers)
}

fn compile(source: &str, is_probed: bool) -> Result<Compiled, Fault> {
    if source.len() > MAX_SOURCE_BYTES {
        return fault(Span::default(), format!("the effect is longer than {} KB", MAX_SOURCE_BYTES / 1024));
    }
    let builtins = &*builtins::UNIT;
    let unit = if is_probed { front::read_probed(source, builtins) } else { front::read(source, Some(builtins)) }?;
    let names = exported(&unit)?;
    let [frame, paint, rgbw, random] = ["$frame", "paint", "rgbw", "random"].map(|name| builtins.builtin(name));
    let output = link(&unit, &names, !is_probed);

    let mut warnings: Vec<Fault> =
        unit.warnings.iter().cloned().chain(hints::unheard_before_render(&unit, &names)).collect();
    warnings.sort_by_key(|warning| warning.span.start);
    let mut compiled = Compiled {
        warnings: warnings.into_iter().take(MAX_WARNINGS).map(|warning| warning.locate(source)).collect(),
        source: source.into(),
        set_up: output.handles[&builtins.first],
        main: output.handles[&unit.first],
        frame: output.handles[&frame],
        handles: output.handles.len() as u32,
        paints: output.functions.contains(&paint),
        sets_white: output.functions.contains(&rgbw),
        is_random: output.functions.contains(&random),
        probes: unit.probes.clone().unwrap_or_default(),
        wasm: output.wasm,
        batched: output.batched,
        exports: BTreeMap::new(),
        variables: Vec::new(),
        controls: Vec::new(),
        backing_variables: BTreeMap::new(),
    };
    for name in names {
        let export = match unit.globals[name] {
            Global::Constant(_) => continue,
            Global::Variable { address, .. } => {
                compiled.variables.push((name.into(), address));
                Export::Variable(address)
            }
            Global::Function(id) => {
                if let Some((control, own)) = Control::named(name).zip(id.checked_sub(unit.first)) {
                    let function = &unit.functions[own];
                    if compiled.controls.len() == MAX_CONTROLS {
                        return fault(
                            Span::sized(function.site, 8),
                            format!("an effect may have {MAX_CONTROLS} controls"),
                        );
                    }
                    compiled.controls.push(control);
                    let backing = controls::backing_variables(function, &unit);
                    compiled.backing_variables.extend(backing.map(|addresses| (name.into(), addresses)));
                }
                Export::Handle(output.handles[&id])
            }
        };
        compiled.exports.insert(name.into(), export);
    }
    Ok(compiled)
}
