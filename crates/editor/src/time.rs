//! The edits of the timeline: edges between scenes, keyframes, music and beats.

use std::collections::BinaryHeap;

use glowbench_project::Design;
use glowbench_project::scenes::{Layer, Scene, Show};
use glowbench_project::timeline::{
    Keyframe, MAX_BEATS, Motion, OPACITY, SHORTEST_SECONDS, Transition, seconds_at, step_at,
};

use crate::{Selection, TimeEdit};

/// The length of a scene that is added empty.
const NEW_SECONDS: f32 = 5.0;
/// A tap that comes later than this after the last starts a new run.
const LONGEST_TAP_SECONDS: f32 = 2.0;
/// A tap replaces a beat that is this near.
const TAP_REACH: f32 = 0.15;

/// The beat that is nearest to a time, if one is within reach, and otherwise the nearest step.
pub fn snapped(beats: &[f32], seconds: f64, reach: f64) -> f64 {
    let after = beats.partition_point(|beat| f64::from(*beat) < seconds);
    let around = beats[after.saturating_sub(1)..].iter().take(2).map(|beat| f64::from(*beat));
    let nearest = around.min_by(|a, b| (a - seconds).abs().total_cmp(&(b - seconds).abs()));
    nearest.filter(|beat| (beat - seconds).abs() <= reach).unwrap_or(seconds_at(step_at(seconds)))
}

/// Beats a minute, by the mean of the gaps that are near the usual one.
pub fn tempo(beats: &[f32]) -> Option<f32> {
    let gaps = || beats.windows(2).map(|pair| pair[1] - pair[0]);
    // Gaps are not negative, and so in the order of their bits.
    let sorted = gaps().map(f32::to_bits).collect::<BinaryHeap<_>>().into_sorted_vec();
    let usual = f32::from_bits(*sorted.get(sorted.len() / 2)?);
    let near = || gaps().filter(move |gap| (gap - usual).abs() < 0.2 * usual);
    Some(60.0 * near().count() as f32 / near().sum::<f32>()).filter(|tempo| tempo.is_finite())
}

/// Moves a scene's start later, and leaves what happens in it where it is in the show.
/// A layer that starts with it goes on doing so, unless the scene `is_split` and the layer can carry on from the first half.
fn start_later(scene: &mut Scene, by: f32, is_split: bool) {
    scene.seconds = (scene.seconds - by).max(SHORTEST_SECONDS);
    for layer in &mut scene.layers {
        let earliest = if layer.source.has_position() { f32::MIN } else { 0.0 };
        if layer.starts != 0.0 || is_split {
            layer.starts = (layer.starts - by).max(earliest);
        }
        layer.ends = layer.ends.map(|ends| (ends - by).max(layer.starts));
        for motion in layer.motions.values_mut() {
            if let Motion::Keyframes(keyframes) = motion {
                keyframes.iter_mut().for_each(|key| key.at -= by);
            }
        }
    }
}

/// Gives the time of a scene that was at this index to the one before it, or else to the one after.
pub(crate) fn close_gap(show: &mut Show, index: usize, seconds: f32) {
    match index.checked_sub(1) {
        Some(before) => show.scenes[before].seconds += seconds,
        None => start_later(&mut show.scenes[0], -seconds, false),
    }
}

fn split(show: &mut Show, seconds: f64) -> Option<Selection> {
    let (index, start) = show.scene_at(seconds);
    let (first, length) = (&mut show.scenes[index], (seconds - start) as f32);
    let mut second =
        Some(first.clone()).filter(|it| length >= SHORTEST_SECONDS && it.seconds - length >= SHORTEST_SECONDS)?;
    first.seconds = length;
    first.layers.retain(|layer| layer.starts < length);
    second.layers.retain(|layer| layer.ends.is_none_or(|ends| ends > length));
    start_later(&mut second, length, true);
    (second.name, second.transition, second.fade_seconds) = (String::new(), Transition::Cut, 0.5);
    show.cycle = true;
    Some(Selection::Scene(show.insert_scene(index + 1, second)))
}

fn set_tempo(show: &mut Show, tempo: f32, through: f64) {
    let (gap, through) = (60.0 / f64::from(tempo), snapped(&show.beats, through, f64::MAX));
    let end = show.edges()[show.scenes.len()].max(show.analysis.as_ref().map_or(0.0, |music| music.seconds.into()));
    let beats = (0..MAX_BEATS).map(|number| through % gap + number as f64 * gap);
    show.beats = beats.take_while(|beat| *beat < end).map(|beat| beat as f32).collect();
}

fn add_beat(beats: &mut Vec<f32>, at: f32) {
    beats.insert(beats.partition_point(|beat| *beat < at), at.max(0.0));
}

impl TimeEdit {
    /// Returns what it added.
    pub(crate) fn apply(self, design: &mut Design) -> Option<Selection> {
        let show = &mut design.show;
        match self {
            Self::AddScene => {
                let mut scene = Scene::default();
                (scene.seconds, scene.fade_seconds, show.cycle) = (NEW_SECONDS, 0.5, true);
                return Some(Selection::Scene(show.insert_scene(usize::MAX, scene)));
            }
            Self::Split(seconds) => return split(show, seconds),
            Self::MoveEnd(key, seconds) => {
                let index = show.scene_index(key)?;
                let (end, (scene, later)) = (show.edges()[index + 1], show.scenes[index..].split_first_mut()?);
                let room = later.first().map_or(f32::MAX, |next| next.seconds - SHORTEST_SECONDS);
                let by = ((seconds - end) as f32).min(room).max(SHORTEST_SECONDS - scene.seconds);
                scene.seconds = (scene.seconds + by).max(SHORTEST_SECONDS);
                later.iter_mut().take(1).for_each(|next| start_later(next, by, false));
            }
            Self::SetMusic(music, analysis, beats) => {
                // The show lasts as long as its music, unless scenes that were timed already go on for longer.
                let (last, edges) = (show.scenes.len() - 1, show.edges());
                if last == 0 || edges[last + 1] < analysis.seconds.into() {
                    show.scenes[last].seconds = (analysis.seconds - edges[last] as f32).max(SHORTEST_SECONDS);
                }
                if last == 0 && show.analysis.is_none() {
                    // Music starts at once each time, and so should its light.
                    show.scenes[0].transition = Transition::Cut;
                }
                (design.music, show.analysis, show.beats, show.cycle) = (Some(music), Some(analysis), beats, true);
            }
            Self::RemoveMusic => (design.music, show.analysis, show.beats) = (None, None, Vec::new()),
            Self::Tap(at, before) => {
                let from = before
                    .filter(|before| (0.0..LONGEST_TAP_SECONDS).contains(&(at - before)))
                    .unwrap_or(at - TAP_REACH);
                show.beats.retain(|beat| *beat <= from || *beat > at + TAP_REACH);
                add_beat(&mut show.beats, at);
            }
            Self::MoveBeat(index, to) => {
                show.beats.get(index)?;
                show.beats.remove(index);
                to.into_iter().for_each(|to| add_beat(&mut show.beats, to));
            }
            Self::AddBeat(at) => add_beat(&mut show.beats, at),
            Self::ShiftBeats(by) => {
                show.beats.iter_mut().for_each(|beat| *beat += by);
                show.beats.retain(|beat| *beat >= 0.0);
            }
            Self::Tempo(tempo, through) => set_tempo(show, tempo, through),
            Self::ClearBeats => show.beats.clear(),
        }
        None
    }
}

/// Makes a control stand still at these values.
fn rest(layer: &mut Layer, name: &str, values: Vec<f64>) {
    match values[..] {
        [opacity] if name == OPACITY => layer.opacity = opacity as f32,
        _ => _ = layer.controls.insert(name.into(), values),
    }
}

/// Sets a control: at a time of its scene if it has keyframes, and otherwise for good.
pub(crate) fn set_control(layer: &mut Layer, name: &str, values: Vec<f64>, at: f32) {
    let Some(Motion::Keyframes(keyframes)) = layer.motions.get_mut(name) else { return rest(layer, name, values) };
    match keyframes.iter_mut().find(|key| key.is_at(at)) {
        Some(key) => key.values = values,
        None => keyframes.insert(keyframes.partition_point(|key| key.at < at), Keyframe::new(at, values)),
    }
}

/// The keyframes of a control, if it has one with this index.
pub(crate) fn keyframes<'a>(layer: &'a mut Layer, name: &str, index: usize) -> Option<&'a mut Vec<Keyframe>> {
    let Motion::Keyframes(keyframes) = layer.motions.get_mut(name)? else { return None };
    (index < keyframes.len()).then_some(keyframes)
}

/// It stays between its neighbours. With no time it goes, and after the last the control stays where that had it.
pub(crate) fn move_keyframe(layer: &mut Layer, name: &str, index: usize, to: Option<f32>) {
    let Some(all) = keyframes(layer, name, index) else { return };
    if let Some(to) = to {
        let (step, before) = (seconds_at(1) as f32, index.checked_sub(1).map(|before| all[before].at));
        let (earliest, latest) = (before.unwrap_or(f32::MIN), all.get(index + 1).map_or(f32::MAX, |next| next.at));
        all[index].at = to.max(earliest + step).min(latest - step).max(earliest);
    } else if let (removed, true) = (all.remove(index), all.is_empty()) {
        layer.motions.remove(name);
        rest(layer, name, removed.values);
    }
}
