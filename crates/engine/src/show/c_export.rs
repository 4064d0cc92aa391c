//! A layer's effect as C, for other people's firmware.

use glowbench_effects::{Program, c};
use glowbench_project::limits::Refusal;
use glowbench_project::scenes::Layer;
use glowbench_project::show::Blend;
use glowbench_project::{Design, Supply, palette};

use super::layer::{code_of, name_of};
use super::rig::Rig;

/// A layer's effect with its controls, its palette and the map of its LEDs, which come in the rig's order.
///
/// The sketch gets the design's brightness, gamma and current limit, and the colour order of the layer's first strip.
pub fn layer_as_c(design: &Design, layer: &Layer, library: c::Library) -> Result<c::Export, Refusal> {
    let name = name_of(&layer.source);
    let code = code_of(&layer.source).ok_or_else(|| format!("{name} is not an effect with code, so it cannot be C"))?;
    let strips: Vec<_> = design.strips().filter(|strip| layer.draws_on(strip.key, &strip.group)).collect();
    let first = strips.first().ok_or_else(|| format!("{name} draws on no LEDs"))?;
    let program = Program::compile(code).map_err(|error| format!("{name}: {error}"))?;

    let mut options = c::Options::default();
    options.name = name.into();
    let set = program.controls().iter().filter_map(|control| layer.controls.get_key_value(&control.name));
    options.controls = set.map(|(name, values)| (name.clone(), values.clone())).collect();
    options.palette = palette::for_effect(&layer.palette);
    let sketch = &mut options.sketch;
    (sketch.library, sketch.order) = (library, first.wire_order().to_string());
    (sketch.brightness, sketch.gamma) = (design.tuning.brightness, design.tuning.gamma);
    sketch.milliamps = design.supply.amps.map_or(Supply::USB.0, |amps| amps * 1e3).round() as u32;

    let rig = Rig::of(design, false);
    options.seed = rig.seed(layer);
    let mut export = c::export(&program, &rig.map(layer), &options).map_err(|error| format!("{name}: {error}"))?;
    let notes = [
        (!layer.motions.is_empty(), "Keyframes and whatever else moves the layer's controls are left out."),
        (layer.opacity < 1.0 || layer.blend != Blend::Normal, "The layer's opacity and blend are left out."),
        (strips.len() > 1, "The sketch drives the layer's strips as one chain on one pin, in the rig's order."),
        (
            strips.iter().any(|strip| strip.wire_order() != first.wire_order()),
            "The strips differ in their colour order, and the sketch has that of the first.",
        ),
    ];
    export.notes.extend(notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.into()));
    Ok(export)
}
