//! The edits of several strips at once.

use std::collections::{BTreeMap, BTreeSet};

use glowbench_project::limits::{MAX_LEDS, MAX_STRIPS};
use glowbench_project::scenes::{SceneKey, Source};
use glowbench_project::show::{MAX_LAYERS, Target};
use glowbench_project::{Design, OutputKey, Strip, StripKey};
use kurbo::{Rect, Vec2};

use crate::editor::Applied;
use crate::{Repetition, ShowEdit, StripField, StripsEdit, arrange, extent_of_all};

impl StripsEdit {
    pub(crate) fn apply(self, design: &mut Design, keys: &[StripKey]) -> Applied {
        match self {
            Self::Set(StripField::Group(name)) => group(design, keys, name.trim()),
            Self::Set(field) => keys.iter().for_each(|key| field.clone().set(design, *key)),
            Self::Group => group(design, keys, &unused_group(design)),
            Self::Move(by) => arrange::shift(design, keys, by),
            Self::Turn(about, degrees) => arrange::turn(design, keys, about, degrees),
            Self::Scale(about, by) => arrange::scale(design, keys, about, by),
            Self::Mirror(axis) => arrange::mirror(design, keys, axis),
            Self::Reverse => arrange::reverse(design, keys),
            Self::Align(axis, share) => arrange::align(design, keys, axis, share),
            Self::Distribute(axis) => arrange::distribute(design, keys, axis),
            Self::Duplicate => {
                let step = Repetition::step_for(extent_of_all(design, keys).unwrap_or_default());
                return repeat(design, keys, 2, Repetition::Row(step));
            }
            Self::Repeat(times, how) => {
                let mut applied = repeat(design, keys, times, how);
                applied.strips.extend(keys);
                return applied;
            }
            Self::Remove => keys.iter().for_each(|key| design.remove_strip(*key)),
            Self::Play(scene, source) => return play(design, keys, scene, &source),
        }
        Applied::default()
    }
}

impl Repetition {
    /// A step that leaves room between copies of this size: below something long, and otherwise beside it.
    pub fn step_for(size: Rect) -> Vec2 {
        let gap = (size.size().max_side() / 8.0).max(40.0);
        let round = |mm: f64| (mm / 10.0).ceil() * 10.0;
        let is_long = size.width() > 2.0 * size.height();
        if is_long { Vec2::new(0.0, round(size.height() + gap)) } else { Vec2::new(round(size.width() + gap), 0.0) }
    }
}

fn unused_group(design: &Design) -> String {
    let taken: BTreeSet<_> = design.strips().map(|strip| &strip.group).collect();
    (1..).map(|number| format!("Group {number}")).find(|name| !taken.contains(name)).unwrap_or_default()
}

/// The layers of a group that this empties follow its strips, or are left with no target if those have no group any more.
pub(crate) fn group(design: &mut Design, keys: &[StripKey], name: &str) {
    let mut left = BTreeSet::new();
    for key in keys {
        left.extend(design.strip_mut(*key).map(|strip| std::mem::replace(&mut strip.group, name.into())));
    }
    design.strips().for_each(|strip| _ = left.remove(&strip.group));
    for layer in design.show.scenes.iter_mut().flat_map(|scene| &mut scene.layers) {
        if matches!(&layer.target, Some(Target::Group(old)) if left.contains(old)) {
            layer.target = (!name.is_empty()).then(|| Target::Group(name.into()));
        }
    }
}

/// Each round of copies follows the one before it on the wire.
fn repeat(design: &mut Design, keys: &[StripKey], times: u32, how: Repetition) -> Applied {
    let (centre, chosen) = (extent_of_all(design, keys).unwrap_or_default().center(), BTreeSet::from_iter(keys));
    let (mut originals, mut ends) = (Vec::<(OutputKey, Strip)>::new(), BTreeMap::new());
    for output in &design.outputs {
        for (place, strip) in output.strips.iter().enumerate().filter(|(_, strip)| chosen.contains(&strip.key)) {
            originals.push((output.key, strip.clone()));
            ends.insert(output.key, place);
        }
    }
    let own_layers =
        |design: &Design, key| design.show.layers().filter(|it| it.target == Some(Target::Strip(key))).count();
    let (mut applied, mut short_of_layers) = (Applied::default(), 0);
    for round in 1..times {
        // The design's check refuses what has got past a limit.
        if originals.is_empty() || design.strips().count() > MAX_STRIPS || design.leds() > MAX_LEDS as usize {
            break;
        }
        for (output, original) in &originals {
            let mut copy = original.clone();
            match how {
                Repetition::Row(step) => copy.shift([step.x, step.y, 0.0].map(|mm| (mm * f64::from(round)) as f32)),
                Repetition::Circle(way) => {
                    arrange::turn_strip(&mut copy, centre + way, 360.0 * f64::from(round) / f64::from(times));
                }
            }
            let (key, end) = (design.add_copy(*output, copy), ends.entry(*output).or_default());
            *end += 1;
            design.move_strip(key, *output, *end);
            short_of_layers += usize::from(own_layers(design, key) < own_layers(design, original.key));
            applied.strips.push(key);
        }
    }
    applied.remark = (short_of_layers > 0).then(|| {
        format!(
            "A scene holds {MAX_LAYERS} layers, so {short_of_layers} of the copies lack their own. Group the strips, and give the group an effect."
        )
    });
    applied
}

/// Strips that are in no group become one, so that they share a layer. Others must not lose theirs, and each gets a layer.
fn play(design: &mut Design, keys: &[StripKey], scene: SceneKey, source: &Source) -> Applied {
    let mut targets: Vec<_> = keys.iter().map(|key| Target::Strip(*key)).collect();
    let mut remark = None;
    if keys.iter().all(|key| design.strip(*key).is_some_and(|strip| strip.group.is_empty())) {
        let name = unused_group(design);
        group(design, keys, &name);
        remark = Some(format!("The strips are now \"{name}\", so that they share the effect."));
        targets = vec![Target::Group(name)];
    }
    let mut selection = None;
    for target in targets {
        let layers = design.show.scene(scene).map_or(&[][..], |scene| &scene.layers);
        let layer = layers.iter().rfind(|layer| layer.target.as_ref() == Some(&target)).map(|layer| layer.key);
        selection = ShowEdit::Play { scene, layer, target, source: source.clone() }.apply(design);
    }
    Applied { selection, remark, ..Applied::default() }
}
