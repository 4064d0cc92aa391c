//! Scenes, layers and keyframes, laid along the window.

use glowbench_engine::show::name_of;
use glowbench_project::scenes::{Layer, Scene};
use glowbench_project::timeline::{Motion, Signal};
use yew::prelude::*;

use super::grip::Grip;
use super::window::{Window, clock};
use crate::shared::{control_label, scene_name};
use crate::state::{Selection, Store};

/// Points of a control's curve.
const CURVE_POINTS: u32 = 160;

/// Collects the grips that it draws. Each element names its own by `data-grip`.
pub struct Lanes<'a> {
    pub store: &'a Store,
    pub window: Window,
    pub grips: Vec<(Grip, f64)>,
}

pub fn lane(class: &'static str, name: &str, content: Html) -> Html {
    html! { <div class={classes!("lane", class)}><span title={name.to_owned()}>{ name }</span><div>{ content }</div></div> }
}

impl Lanes<'_> {
    pub fn grip(&mut self, class: &'static str, label: String, grip: Grip, time: f64) -> Html {
        self.grips.push((grip, time));
        html! {
            <i class={classes!("hold", class)} role="slider" tabindex="0" title={label.clone()} aria-label={label}
                aria-valuenow={format!("{time:.3}")} aria-valuemin="0" aria-valuemax="86400" aria-valuetext={clock(time, 2)}
                data-grip={(self.grips.len() - 1).to_string()} style={self.window.style(time, time)} />
        }
    }

    fn block(&self, name: String, [from, to]: [f64; 2], is_current: bool, selection: Selection) -> Html {
        let (style, onclick) = (self.window.style(from, to), self.store.sending(selection));
        html! { <button type="button" class="block" aria-current={is_current.then_some("true")} {style} {onclick}>{ name }</button> }
    }

    fn scene(&mut self, index: usize, scene: &Scene, span @ [start, end]: [f64; 2]) -> Html {
        let (name, faded) = (scene_name(index, scene), start + f64::from(scene.transition_seconds()));
        html! {
            <>
                { self.block(name.clone(), span, scene.key == self.store.cursor().scene, Selection::Scene(scene.key)) }
                <b class="fade" style={self.window.style(start, faded)} />
                { self.grip("edge", format!("End of {name}"), Grip::SceneEnd(scene.key), end) }
                { self.grip("fader", format!("Transition into {name}"), Grip::Transition(scene.key, span), faded) }
            </>
        }
    }

    fn layer(&mut self, layer: &Layer, span @ [start, end]: [f64; 2]) -> Html {
        let (name, key, is_current) = (name_of(&layer.source), layer.key, Some(layer.key) == self.store.cursor().layer);
        let own @ [from, to] = [Some(layer.starts), layer.ends]
            .map(|time| time.map_or(end, |time| end.min(start + f64::from(time.max(0.0)))));
        html! {
            <>
                { self.block(if layer.hidden { format!("{name} (hidden)") } else { name.into() }, own, is_current, Selection::Layer(key)) }
                if is_current {
                    { self.grip("edge", format!("Start of {name}"), Grip::LayerStart(key, span), from) }
                    { self.grip("edge", format!("End of {name}"), Grip::LayerEnd(key, span), to) }
                }
            </>
        }
    }

    /// How a control's value goes. A colour's line is level.
    fn curve(&self, name: &str, motion: &Motion, [start, end]: [f64; 2]) -> Html {
        let (from, to) = (start.max(self.window.from), end.min(self.window.time(1.02)));
        let own = || {
            motion.keyframes().iter().filter(|keyframe| keyframe.values.len() == 1).map(|keyframe| keyframe.values[0])
        };
        let (low, high) = (own().fold(f64::MAX, f64::min), own().fold(f64::MIN, f64::max));
        let point = |number: u32| {
            let time = from + (to - from) * f64::from(number) / f64::from(CURVE_POINTS) - start;
            let value = *motion.values(name, time, |_| None)?.first()?;
            Some(format!("{number},{:.1} ", if high > low { 9.0 - 8.0 * (value - low) / (high - low) } else { 5.0 }))
        };
        let points: String = (0..=CURVE_POINTS).filter_map(point).collect();
        html! { <svg viewBox={format!("0 0 {CURVE_POINTS} 10")} preserveAspectRatio="none" style={self.window.style(from, to)}><polyline {points} /></svg> }
    }

    fn motion(&mut self, layer: &Layer, name: &str, motion: &Motion, span @ [start, end]: [f64; 2]) -> Html {
        let label = control_label(name);
        let mut content = vec![match motion {
            Motion::Follows { signal, .. } => {
                let what = match signal {
                    Signal::Wave(..) => "Follows a wave",
                    Signal::Sound(_) => "Follows the sound",
                    _ => "Follows a MIDI knob",
                };
                html! { <small style={self.window.style(start, end)}>{ what }</small> }
            }
            _ => self.curve(name, motion, span),
        }];
        for (index, keyframe) in motion.keyframes().iter().enumerate() {
            let (time, grip) = (start + f64::from(keyframe.at), Grip::Keyframe(layer.key, span, name.into(), index));
            if self.window.shows(time, time) {
                let class = if (start - 0.01..end + 0.01).contains(&time) { "key" } else { "key outside" };
                content.push(self.grip(class, format!("Keyframe {} of {label}", index + 1), grip, time));
            }
        }
        lane("keys", &label, content.into_iter().collect())
    }

    /// The scenes, then their layers from the top down. Below the selected layer is a lane for each control that moves.
    pub fn all(&mut self) -> Html {
        let (store, window) = (self.store, self.window);
        let (show, edges) = (&store.design().show, store.design().show.edges());
        let scenes =
            || show.scenes.iter().enumerate().map(|(index, scene)| (index, scene, [edges[index], edges[index + 1]]));
        let seen = || scenes().filter(|(.., [from, to])| window.shows(*from, *to));
        let mut lanes =
            vec![lane("scenes", "Scenes", seen().map(|(index, scene, span)| self.scene(index, scene, span)).collect())];
        for depth in 0..show.scenes.iter().map(|scene| scene.layers.len()).max().unwrap_or(0) {
            let layers = || seen().filter_map(|(_, scene, span)| Some((scene.layers.iter().nth_back(depth)?, span)));
            let blocks = layers().map(|(layer, span)| self.layer(layer, span)).collect();
            lanes.push(lane("layers", if depth == 0 { "Layers" } else { "" }, blocks));
            for (layer, span) in layers().filter(|(layer, _)| Some(layer.key) == store.cursor().layer) {
                lanes.extend(layer.motions.iter().map(|(name, motion)| self.motion(layer, name, motion, span)));
            }
        }
        lanes.into_iter().collect()
    }
}
