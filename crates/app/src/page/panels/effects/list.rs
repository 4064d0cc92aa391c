//! The lists of layers and of scenes.

use glowbench_app::Report;
use glowbench_app::show::ShowReport;
use glowbench_editor::{ProjectField, ShowEdit};
use glowbench_engine::show::name_of;
use glowbench_project::scenes::{Layer, Scene, Source};
use glowbench_project::show::Blend;
use yew::prelude::*;

use crate::services::worker;
use crate::shared::{describe, scene_name, target_name, use_playing};
use crate::state::{Selection, use_refresh_on, use_store};
use crate::widgets::{Icon, counted, icon_button, toggle};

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
    let (scene, current) = (store.scene(), store.cursor().layer);
    let shift = |up, last: Option<&Layer>| {
        current
            .filter(|key| last.is_some_and(|last| last.key != *key))
            .map(|key| store.sending(ShowEdit::ShiftLayer(key, up)))
    };
    let mut new = Layer::new(Source::Gallery("comets".into())).on(store.selected_target());
    // Added as light, so that what was there still shows.
    new.blend = if scene.layers.is_empty() { Blend::Normal } else { Blend::Add };
    let buttons = html! {
        <>
            { icon_button(Icon::Up, "Move the layer up", shift(true, scene.layers.last())) }
            { icon_button(Icon::Down, "Move the layer down", shift(false, scene.layers.first())) }
            { icon_button(Icon::Trash, "Remove the layer", current.map(|key| store.sending(ShowEdit::RemoveLayer(key)))) }
            { icon_button(Icon::Plus, "Add a layer", store.sending(ShowEdit::AddLayer(scene.key, new.into()))) }
        </>
    };
    let item = |layer: &Layer| {
        let detail = match playing.problem_of(layer.key) {
            _ if layer.target.is_none() => html! { "No target" },
            _ if layer.hidden => html! { "Hidden" },
            Some(problem) => html! { <span class="bad" title={describe(problem)}>{ describe(problem) }</span> },
            None if store.design().is_covered(layer.key) => html! { "Covered" },
            None => html! { { target_name(store.design(), layer.target.as_ref()) } },
        };
        row(current == Some(layer.key), name_of(&layer.source), detail, store.sending(Selection::Layer(layer.key)))
    };
    html! {
        <section class="group">
            { heading("Layers", buttons) }
            <ul class="show-list" aria-label="Layers">{ for scene.layers.iter().rev().map(item) }</ul>
        </section>
    }
}

#[component]
pub fn Scenes() -> Html {
    let store = use_store();
    use_refresh_on(|report| matches!(report, Report::Show(ShowReport::State(_))));
    let (show, current, playing) = (&store.design().show, store.cursor().scene, worker::playing_scene());
    let shift = |later, last: Option<&Scene>| {
        last.filter(|last| last.key != current).map(|_| store.sending(ShowEdit::ShiftScene(current, later)))
    };
    let buttons = html! {
        <>
            { icon_button(Icon::Up, "Move the scene up", shift(false, show.scenes.first())) }
            { icon_button(Icon::Down, "Move the scene down", shift(true, show.scenes.last())) }
            { icon_button(Icon::Trash, "Remove the scene", (show.scenes.len() > 1).then(|| store.sending(ShowEdit::RemoveScene(current)))) }
            { icon_button(Icon::Plus, "Add a scene", store.sending(ShowEdit::DuplicateScene(current))) }
        </>
    };
    let item = |(index, scene): (usize, &Scene)| {
        let content = match &scene.layers[..] {
            [layer] => name_of(&layer.source).into(),
            layers => counted(layers.len(), "layer"),
        };
        let detail = html! {
            <>
                if scene.key == playing && (show.cycle || playing != current) && show.scenes.len() > 1 {
                    <span class="now-playing" role="img" aria-label="Playing" title="Playing">{ Icon::Play.html() }</span>
                }
                { content }{ show.cycle.then(|| format!(" · {} s", (scene.seconds * 10.0).round() / 10.0)) }
            </>
        };
        row(scene.key == current, &scene_name(index, scene), detail, store.sending(Selection::Scene(scene.key)))
    };
    html! {
        <section class="group">
            { heading("Scenes", buttons) }
            <ul class="show-list" aria-label="Scenes">{ for show.scenes.iter().enumerate().map(item) }</ul>
            if show.scenes.len() > 1 { { toggle("Play in turn", show.cycle, store.on(ProjectField::Cycle)) } }
        </section>
    }
}
