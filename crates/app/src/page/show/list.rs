//! The lists of layers and of scenes.

use glowbench_engine::show::title;
use glowbench_project::show::{Blend, Layer, Scene, Source};
use yew::prelude::*;

use super::{describe, target_name, use_playing};
use crate::state::{Selection, State, Store, use_store};
use crate::ui::{Icon, counted, icon_button, toggle};

fn heading(title: &'static str, buttons: Html) -> Html {
    html! { <div class="list-heading"><h3>{ title }</h3>{ buttons }</div> }
}

fn row(current: bool, name: &str, detail: Html, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <li>
            <button type="button" class="row" aria-current={current.then_some("true")} {onclick}>
                <span class="name">{ name }</span><span class="detail">{ detail }</span>
            </button>
        </li>
    }
}

#[component]
pub fn Layers() -> Html {
    let store = use_store();
    let playing = use_playing(&store);
    let (layers, current) = (&store.scene().layers, store.layer_index());
    let swap = |other: Option<usize>| {
        let (from, to) = current.zip(other.filter(|other| *other < layers.len()))?;
        Some(store.set(move |state, _| {
            state.edit_scene(|scene| scene.layers.swap(from, to));
            state.select_layer(to);
        }))
    };
    let add = store.set(|state, _| {
        // Added as light, so that what was there still shows.
        let blend = if state.scene().layers.is_empty() { Blend::Normal } else { Blend::Add };
        state.add_layer(Layer {
            blend,
            target: state.selected_target(),
            ..Layer::new(Source::Gallery("comets".into()))
        });
    });
    let remove = current.map(|_| store.set(|state, _| state.remove_layer()));
    let buttons = html! {
        <>
            { icon_button(Icon::Up, "Move the layer up", swap(current.map(|index| index + 1))) }
            { icon_button(Icon::Down, "Move the layer down", swap(current.and_then(|index| index.checked_sub(1)))) }
            { icon_button(Icon::Trash, "Remove the layer", remove) }
            { icon_button(Icon::Plus, "Add a layer", add) }
        </>
    };
    let item = |(index, layer): (usize, &Layer)| {
        let detail = match playing.problem_of(index) {
            _ if layer.hidden => html! { "Hidden" },
            Some(problem) => html! { <span class="bad" title={describe(problem)}>{ describe(problem) }</span> },
            None if store.project().is_covered(store.scene(), index) => html! { "Covered" },
            None => html! { { target_name(store.project(), &layer.target) } },
        };
        row(current == Some(index), title(&layer.source), detail, store.set(move |state, _| state.select_layer(index)))
    };
    html! {
        <section class="group">
            { heading("Layers", buttons) }
            <ul class="show-list" aria-label="Layers">{ for layers.iter().enumerate().rev().map(item) }</ul>
        </section>
    }
}

impl State {
    pub fn remove_layer(&mut self) {
        if let Some(index) = self.layer_index() {
            self.edit_scene(|scene| drop(scene.layers.remove(index)));
        }
    }

    pub fn remove_scene(&mut self) {
        let index = self.scene_index();
        if self.project().show.scenes.len() > 1 {
            self.edit(None, |project| drop(project.show.scenes.remove(index)));
        }
    }

    fn select_scene(&mut self, scene: usize) {
        self.cursor.go_to(scene);
        self.selection = Selection::Scene;
    }
}

pub fn scenes(store: &Store) -> Html {
    let (show, current) = (&store.project().show, store.scene_index());
    let swap = |other: Option<usize>| {
        let other = other.filter(|other| *other < show.scenes.len())?;
        Some(store.set(move |state, _| {
            state.edit(None, |project| project.show.scenes.swap(current, other));
            state.select_scene(other);
        }))
    };
    let add = store.set(move |state, _| {
        let copy = Scene { name: String::new(), ..state.scene().clone() };
        let next = state.scene_index() + 1;
        state.edit(None, |project| project.show.scenes.insert(next, copy));
        state.select_scene(next);
    });
    let buttons = html! {
        <>
            { icon_button(Icon::Up, "Move the scene up", swap(current.checked_sub(1))) }
            { icon_button(Icon::Down, "Move the scene down", swap(Some(current + 1))) }
            { icon_button(Icon::Trash, "Remove the scene", (show.scenes.len() > 1).then(|| store.set(|state, _| state.remove_scene()))) }
            { icon_button(Icon::Plus, "Add a scene", add) }
        </>
    };
    let item = |(index, scene): (usize, &Scene)| {
        let name = if scene.name.is_empty() { format!("Scene {}", index + 1) } else { scene.name.clone() };
        let content = match &scene.layers[..] {
            [layer] => title(&layer.source).into(),
            layers => counted(layers.len(), "layer"),
        };
        let detail = if show.cycle { format!("{content} · {} s", scene.seconds) } else { content };
        row(index == current, &name, html! { { detail } }, store.set(move |state, _| state.select_scene(index)))
    };
    html! {
        <section class="group">
            { heading("Scenes", buttons) }
            <ul class="show-list" aria-label="Scenes">{ for show.scenes.iter().enumerate().map(item) }</ul>
            if show.scenes.len() > 1 {
                { toggle("Play in turn", show.cycle, store.edit(|project, cycle| project.show.cycle = cycle)) }
            }
        </section>
    }
}
