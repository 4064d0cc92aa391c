//! A layer and a scene, in the inspector.

use std::collections::BTreeSet;

use glowbench_editor::{LayerField, SceneField, ShowEdit};
use glowbench_engine::show::title;
use glowbench_project::scenes::Layer;
use glowbench_project::show::{Blend, Mapping, Source, Target, TestPattern};
use glowbench_protocol::Color;
use yew::prelude::*;

use super::controls::{EffectControls, light, well};
use crate::shared::target_name;
use crate::state::Store;
use crate::widgets::{button, choice, color, hint, number, percent_slider, section, text, toggle, warning};

const BLENDS: [(Blend, &str); 7] = [
    (Blend::Normal, "Normal"),
    (Blend::Add, "Add"),
    (Blend::Screen, "Screen"),
    (Blend::Multiply, "Multiply"),
    (Blend::Lighten, "Lighten"),
    (Blend::Darken, "Darken"),
    (Blend::Difference, "Difference"),
];

const MAPPINGS: [(Mapping, &str); 4] = [
    (Mapping::Fill, "Stretch"),
    (Mapping::Contain, "Keep proportions"),
    (Mapping::EachStrip, "Each strip"),
    (Mapping::Wire, "Along the wire"),
];

fn named<T>((value, name): (T, &str)) -> (T, String) {
    (value, name.into())
}

fn targets(store: &Store, layer: &Layer) -> Vec<(Option<Target>, String)> {
    let design = store.design();
    let groups: BTreeSet<_> = design.strips().map(|strip| &strip.group).filter(|group| !group.is_empty()).collect();
    let mut targets = vec![Some(Target::Rig)];
    targets.extend(groups.into_iter().cloned().map(Target::Group).map(Some));
    targets.extend(design.strips().map(|strip| Some(Target::Strip(strip.key))));
    targets.extend(Some(layer.target.clone()).filter(|own| !targets.contains(own)));
    targets.into_iter().map(|target| (target.clone(), target_name(design, target.as_ref()))).collect()
}

/// For the current layer, if it is a test pattern.
pub fn test_controls(store: &Store) -> Html {
    let Some(&Layer { key, source: Source::Pattern(pattern), .. }) = store.layer() else { return Html::default() };
    let recolor = store.on_layer(key, |new| {
        let [red, green, blue] = light(new).map(|light| (light * 255.0).round() as u8);
        LayerField::Pattern(TestPattern::Solid(Color::rgb(red, green, blue)))
    });
    html! {
        <>
            if let TestPattern::Solid(Color { r, g, b, .. }) = pattern {
                { color("Colour", well([r, g, b].map(|duty| f64::from(duty) / 255.0)), recolor) }
            }
            { button("End the test", store.sending(ShowEdit::RemoveLayer(key))) }
        </>
    }
}

pub fn layer_view(store: &Store) -> Html {
    let Some(layer @ &Layer { key, .. }) = store.layer() else { return Html::default() };
    html! {
        <>
            if layer.target.is_none() { { warning("Its strip was removed. Choose what it draws on, below.") } }
            <EffectControls />
            if matches!(layer.source, Source::Pattern(_)) { { section(title(&layer.source), test_controls(store)) } }
            { section("Layer", html! {
                <>
                    if let Source::Code { name, .. } = &layer.source { { text("Name", name, store.on_layer(key, LayerField::Name)) } }
                    { choice("Draws on", &layer.target, targets(store, layer), store.on_layer(key, LayerField::Target)) }
                    { choice("Mapping", &layer.mapping, MAPPINGS.map(named), store.on_layer(key, LayerField::Mapping)) }
                    { choice("Blend", &layer.blend, BLENDS.map(named), store.on_layer(key, LayerField::Blend)) }
                    { percent_slider("Opacity", layer.opacity, store.on_layer(key, LayerField::Opacity)) }
                    { toggle("Visible", !layer.hidden, store.on_layer(key, |visible: bool| LayerField::Hidden(!visible))) }
                </>
            }) }
        </>
    }
}

pub fn scene_view(store: &Store) -> Html {
    let scene = store.scene();
    let fields = html! {
        <>
            { text("Name", &scene.name, store.on_scene(scene.key, SceneField::Name)) }
            { number("Plays for", scene.seconds, "s", store.on_scene(scene.key, SceneField::Seconds)) }
            { number("Fades in over", scene.fade_seconds, "s", store.on_scene(scene.key, SceneField::FadeSeconds)) }
            if scene.layers.is_empty() { { hint("This scene has no layers. Choose an effect from the gallery.") } }
            if !store.design().show.cycle { { hint("With two scenes or more, switch on Play in turn, below the list of scenes.") } }
        </>
    };
    html! { <>{ section(&format!("Scene {}", store.scene_index() + 1), fields) }<EffectControls /></> }
}
