//! A layer and a scene, in the inspector.

use std::collections::BTreeSet;

use glowbench_engine::show::title;
use glowbench_project::show::{Blend, Layer, Mapping, Source, Target, TestPattern};
use yew::prelude::*;

use super::{EffectControls, target_name};
use crate::state::{State, Store};
use crate::ui::{button, choice, color, hint, number, percent_slider, section, text, toggle};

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

fn targets(store: &Store, layer: &Layer) -> Vec<(Target, String)> {
    let project = store.project();
    let groups: BTreeSet<_> = project.strips().map(|strip| &strip.group).filter(|group| !group.is_empty()).collect();
    let mut targets = vec![Target::Rig];
    targets.extend(groups.into_iter().cloned().map(Target::Group));
    targets.extend(project.strips().map(|strip| Target::Strip(strip.key)));
    targets.extend(Some(layer.target.clone()).filter(|own| !targets.contains(own)));
    targets.into_iter().map(|target| (target.clone(), target_name(project, &target))).collect()
}

impl State {
    /// Lays a test pattern over the scene, in place of the last one. The scene's effects stay underneath.
    pub fn test(&mut self, pattern: TestPattern) {
        self.edit_scene(|scene| {
            scene.layers.pop_if(|layer| matches!(layer.source, Source::Pattern(_)));
            scene.layers.push(Layer::new(Source::Pattern(pattern)));
        });
        self.cursor.layer = usize::MAX;
    }
}

/// For the current layer, if it is a test pattern.
pub fn test_controls(store: &Store) -> Html {
    let Some(Source::Pattern(pattern)) = store.layer().map(|layer| &layer.source) else { return Html::default() };
    let recolor = store.edit_layer(|layer, new| layer.source = Source::Pattern(TestPattern::Solid(new)));
    html! {
        <>
            if let TestPattern::Solid(solid) = pattern { { color("Colour", *solid, recolor) } }
            { button("End the test", store.set(|state, _| state.remove_layer())) }
        </>
    }
}

pub fn layer_view(store: &Store) -> Html {
    let Some(layer) = store.layer() else {
        return hint("This scene has no layers. Choose an effect from the gallery.");
    };
    let own = match &layer.source {
        Source::Code { name, .. } => Some(text(
            "Name",
            name,
            store.edit_layer(|layer, new| {
                if let Source::Code { name, .. } = &mut layer.source {
                    *name = new;
                }
            }),
        )),
        _ => None,
    };
    html! {
        <>
            <EffectControls />
            if matches!(layer.source, Source::Pattern(_)) { { section(title(&layer.source), test_controls(store)) } }
            { section("Layer", html! {
                <>
                    { own }
                    { choice("Draws on", &layer.target, targets(store, layer), store.edit_layer(|layer, target| layer.target = target)) }
                    { choice("Mapping", &layer.mapping, MAPPINGS.map(named), store.edit_layer(|layer, mapping| layer.mapping = mapping)) }
                    { choice("Blend", &layer.blend, BLENDS.map(named), store.edit_layer(|layer, blend| layer.blend = blend)) }
                    { percent_slider("Opacity", layer.opacity, store.edit_layer(|layer, opacity| layer.opacity = opacity)) }
                    { toggle("Visible", !layer.hidden, store.edit_layer(|layer, visible: bool| layer.hidden = !visible)) }
                </>
            }) }
        </>
    }
}

pub fn scene_view(store: &Store) -> Html {
    let scene = store.scene();
    let fields = html! {
        <>
            { text("Name", &scene.name, store.edit_scene(|scene, name| scene.name = name)) }
            { number("Plays for", scene.seconds, "s", store.edit_scene(|scene, seconds| scene.seconds = seconds)) }
            { number("Fades in over", scene.fade_seconds, "s", store.edit_scene(|scene, seconds| scene.fade_seconds = seconds)) }
            { hint("With two scenes or more, switch on Play in turn, below the list of scenes.") }
        </>
    };
    html! { <>{ section(&format!("Scene {}", store.scene_index() + 1), fields) }<EffectControls /></> }
}
