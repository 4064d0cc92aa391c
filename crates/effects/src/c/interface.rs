//! What the firmware calls: start-up, the frame, and a function for each control and each input.

use std::collections::BTreeMap;

use super::linker::{Linker, Written, padded};
use super::names::{self, Namer};
use super::{Options, areas, text};
use crate::fixed::{self, ONE};
use crate::ir::{FunctionId, Global};
use crate::memory::{Cell, first_random};
use crate::predefined::SENSORS;
use crate::{Clock, Control, ControlKind};

/// The parts of the file's public functions that depend on the effect.
#[derive(Default)]
pub struct Interface {
    /// Of the functions for controls and inputs, each with a comment.
    pub prototypes: String,
    pub definitions: String,
    /// The statements of `glowbench_init`, and those of `glowbench_frame`.
    pub start: String,
    pub frame: String,
    /// What [`attempt`] has made, by the name of the function.
    pub entries: BTreeMap<String, Written>,
}

/// A call that comes back even if it slips, and the function that it goes through.
pub fn attempt(name: &str, arguments: &[impl AsRef<str>]) -> (String, Written) {
    let unpacked: Vec<_> = (0..arguments.len()).map(|index| format!("a[{index}]")).collect();
    let unused = arguments.is_empty().then(|| "(void)a;".into());
    let body = statements(unused.into_iter().chain([format!("return {name}({});", unpacked.join(", "))]));
    let list = arguments.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    let list = if list.is_empty() { "NULL".into() } else { format!("(const fixed[]){{{list}}}") };
    (
        format!("attempt(try_{name}, {list})"),
        Written { signature: format!("static fixed try_{name}(const fixed *a)"), body },
    )
}

impl Interface {
    /// A call into the effect, with as many of these arguments as there is a `count` of, and 0 for the rest.
    fn enter(&mut self, linker: &Linker, name: &str, count: usize, arguments: &[impl AsRef<str>]) -> String {
        let arguments = padded(arguments, count);
        if !linker.can_slip() {
            return format!("{name}({})", arguments.join(", "));
        }
        let (call, entry) = attempt(name, &arguments);
        self.entries.insert(name.into(), entry);
        call
    }

    fn call(&mut self, linker: &Linker, id: FunctionId, arguments: &[impl AsRef<str>]) -> String {
        self.enter(linker, linker.function_name(id), linker.units.function(id).parameters, arguments)
    }

    fn call_control(&mut self, linker: &Linker, name: &str, arguments: &[String]) -> String {
        let id = linker.export(name).and_then(Global::callee).expect("a control is an exported function");
        self.call(linker, id, arguments)
    }

    fn declare(&mut self, signature: &str, comment: &str) {
        self.prototypes += &format!("/* {comment} */\n{signature};\n");
    }
}

pub fn write(linker: &mut Linker, options: &Options) -> Interface {
    let mut interface = Interface::default();
    interface.start = start(&mut interface, linker, options);
    interface.frame = frame(&mut interface, linker);
    let mut namer = Namer::default();
    for control in linker.program.controls() {
        add_control(&mut interface, linker, control, &mut namer);
    }
    if linker.program.uses_sound() {
        add_sound(&mut interface, linker);
    }
    if linker.uses.areas.contains(&areas::CLOCK) {
        add_template(&mut interface, &text::fill(include_str!("templates/clock.c"), &[]));
    }
    interface
}

fn statements(lines: impl IntoIterator<Item = String>) -> String {
    let mut out = String::new();
    lines.into_iter().for_each(|line| text::line(&mut out, 1, &line));
    out
}

/// The start of an assignment to a variable, if the effect exports it.
fn assign_exported(linker: &mut Linker, name: &str) -> Option<String> {
    let Global::Variable { address, .. } = linker.export(name)? else { return None };
    Some(format!("{} = ", linker.variable(address)))
}

fn start(interface: &mut Interface, linker: &mut Linker, options: &Options) -> String {
    let mut lines = Vec::new();
    if linker.uses.has_arrays {
        lines.push(format!("{} = AT_HEAP;", linker.variable(Cell::HeapNext.address())));
        lines.push("/* The sensors' arrays come first, whether or not the effect reads them. */".into());
        for (name, length) in SENSORS.into_iter().filter_map(|(name, length)| Some((name, length?))) {
            let array = linker.call(linker.units.builtins.builtin("array"), &[text::number(length as i32 * ONE)]);
            lines.push(format!("{}{array};", assign_exported(linker, name).unwrap_or_default()));
        }
    }
    if linker.uses.areas.contains(&areas::CLOCK) {
        lines
            .push(format!("glowbench_clock({});", Clock::default().fields().map(|field| field.to_string()).join(", ")));
    }
    if linker.uses.variables.contains(&Cell::Seed.address()) {
        lines.push("/* Another number here gives other random numbers. */".into());
        lines.push(format!("{} = (fixed){:#x};", linker.variable(Cell::Seed.address()), first_random(options.seed)));
    }
    lines.push(format!("{}();", linker.function_name(linker.units.builtins.first)));
    lines.push(format!("{};", interface.call(linker, linker.units.effect.first, &["0"])));
    for (name, values) in &options.controls {
        if linker.program.controls().iter().any(|control| control.name == *name) {
            let values: Vec<_> = values.iter().take(3).map(|&value| text::number(fixed::saturating(value))).collect();
            lines.extend(["refuel();".into(), format!("{};", interface.call_control(linker, name, &values))]);
        }
    }
    statements(lines)
}

fn frame(interface: &mut Interface, linker: &mut Linker) -> String {
    let mut lines = vec![match linker.export("beforeRender") {
        Some(Global::Function(id)) if linker.units.function(id).parameters > 0 => {
            format!("{};", interface.call(linker, id, &["delta"]))
        }
        Some(Global::Function(id)) => format!("(void)delta, {};", interface.call(linker, id, &["0"])),
        Some(Global::Variable { address, .. }) => {
            let variable = linker.variable(address);
            let call = interface.enter(linker, "call_value", 1 + linker.survey.width, &[&variable, "delta"]);
            format!("if (is_function({variable})) {call};")
        }
        _ => "(void)delta;".into(),
    }];
    // Renderers can be variables, which `beforeRender` may just have set.
    let mut choice = "0".to_owned();
    for renderer in linker.renderers.clone().into_iter().rev() {
        choice = match renderer {
            Global::Function(id) => linker.handle(id),
            Global::Variable { address, .. } => format!("is_function({0}) ? {0} : {choice}", linker.variable(address)),
            Global::Constant(_) => choice,
        };
    }
    lines.push(format!("{};", linker.call(linker.units.builtins.builtin("$frame"), &[&choice, "0", "N(PIXELS)"])));
    statements(lines)
}

fn add_control(interface: &mut Interface, linker: &Linker, control: &Control, namer: &mut Namer) {
    let (verb, parameters, meaning): (_, &[_], _) = match control.kind {
        ControlKind::Slider => ("set", &["value"], "from 0 to 1"),
        ControlKind::HsvPicker => ("set", &["hue", "saturation", "value"], "each from 0 to 1"),
        ControlKind::RgbPicker => ("set", &["red", "green", "blue"], "each from 0 to 1"),
        ControlKind::Toggle => ("set", &["on"], "1 or 0"),
        ControlKind::InputNumber => ("set", &["value"], "from -32768 to 32767"),
        ControlKind::Trigger => ("trigger", &[], "a button"),
        ControlKind::ShowNumber => ("get", &[], "a number to show"),
        ControlKind::Gauge => ("get", &[], "a gauge from 0 to 1"),
    };
    let name = namer.name(&format!("glowbench_{verb}_"), &control.label.to_ascii_lowercase());
    let declared: Vec<_> = parameters.iter().map(|name| format!("double {name}")).collect();
    let declared = if declared.is_empty() { "void".into() } else { declared.join(", ") };
    let signature = format!("{} {name}({declared})", if verb == "get" { "double" } else { "void" });
    interface.declare(&signature, &format!("{}: {meaning}.", names::comment(&control.label)));

    let arguments: Vec<_> = parameters.iter().map(|name| format!("fix_from({name})")).collect();
    let call = interface.call_control(linker, &control.name, &arguments);
    let dropped = parameters.iter().zip(&arguments).filter(|(_, argument)| !call.contains(*argument));
    let mut lines: Vec<_> = dropped.map(|(name, _)| format!("(void){name};")).collect();
    lines.push("refuel();".into());
    lines.push(if verb == "get" { format!("return reading({call});") } else { format!("{call};") });
    interface.definitions += &format!("\n{signature}\n{{\n{}}}\n", statements(lines));
}

fn add_sound(interface: &mut Interface, linker: &mut Linker) {
    let values = [
        ("frequencyData", "ARRAY_HANDLES"),
        ("energyAverage", "fix_from(energy)"),
        ("maxFrequency", "fix_from(peak_hz)"),
        ("maxFrequencyMagnitude", "fix_from(peak)"),
        // Patterns tell that a board is there by its overwriting `light`.
        ("light", "N(0.5)"),
    ];
    let lines = values.map(|(name, value)| Some(format!("{}{value};", assign_exported(linker, name)?)));
    let assignments = statements(lines.into_iter().flatten());
    add_template(interface, &text::fill(include_str!("templates/sound.c"), &[("assignments", &assignments)]));
}

/// Adds a function that starts with its comment.
fn add_template(interface: &mut Interface, function: &str) {
    let (head, _) = function.split_once("\n{").expect("the template is a function");
    interface.prototypes += &format!("{head};\n");
    interface.definitions += &format!("\n{}", function.split_once("*/\n").map_or(function, |(_, code)| code));
}
