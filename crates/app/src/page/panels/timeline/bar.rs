//! The buttons above the timeline.

use std::cell::Cell;

use glowbench_editor::{Message, ProjectField, Selection, TimeEdit, snapped, tempo};
use glowbench_project::timeline::SHORTEST_SECONDS;
use yew::prelude::*;

use super::window::clock;
use crate::services::transport::{moment, playhead};
use crate::shared::{MediaMenu, music_controls};
use crate::state::{Action, Notice, Store, Viewing, use_moment, use_store};
use crate::widgets::{
    Icon, Menu, button, hint, icon_button, menu_item, number, optional_number, toggle, toggle_button,
};

/// A hand is this late or early for a beat.
const BY_HAND_SECONDS: f64 = 0.12;

thread_local! {
    static LAST_TAP: Cell<Option<f32>> = const { Cell::new(None) };
}

/// Puts a beat at the playhead.
pub fn tap(store: &Store) {
    let at = playhead() as f32;
    store.send(TimeEdit::Tap(at, LAST_TAP.replace(Some(at)).filter(|_| store.playing)));
}

/// Cuts the scene at the playhead, or while the show plays on the beat that was meant.
pub fn split(store: &Store) {
    let (show, reach) =
        (&store.design().show, if store.playing && store.viewing.snap { BY_HAND_SECONDS } else { 0.01 });
    let (at, scenes) = (snapped(&show.beats, playhead(), reach), show.scenes.len());
    if show.edges().iter().any(|edge| (edge - at).abs() < SHORTEST_SECONDS.into()) {
        return store.send(Notice::info("Move the playhead to where the next scene should start, and split there."));
    }
    store.send(TimeEdit::Split(at));
    if store.design().show.scenes.len() > scenes && !store.playing {
        store.send(Action::Seek(at));
    }
}

#[component]
fn Clock() -> Html {
    let store = use_store();
    use_moment(true);
    html! {
        <div class="clock">
            if store.playing {
                <output aria-label="Position" aria-live="off">{ clock(playhead(), 1) }</output>
            } else {
                { number("Position", playhead() as f32, "s", store.on(|seconds: f32| Action::Seek(seconds.into()))) }
            }
        </div>
    }
}

#[component]
fn Preparing() -> Html {
    use_moment(true);
    let about =
        "The show is being played ahead. Until then, the frame after a long jump is only near the right one at first.";
    html! { if moment().is_preparing { <small class="preparing" title={about}>{ "Preparing" }</small> } }
}

fn beats_menu(store: &Store) -> Html {
    let beats = &store.design().show.beats;
    let tempo = tempo(beats).map(|tempo| (tempo * 10.0).round() / 10.0);
    let retime =
        store.on(|tempo: Option<f32>| tempo.map_or(TimeEdit::ClearBeats, |tempo| TimeEdit::Tempo(tempo, playhead())));
    let near = store.doing(|store, _| {
        let here =
            store.design().show.beats.iter().position(|beat| (f64::from(*beat) - playhead()).abs() < BY_HAND_SECONDS);
        here.into_iter().for_each(|index| store.send(TimeEdit::MoveBeat(index, None)));
    });
    html! {
        <>
            <div class="menu-fields">
                { optional_number("Even tempo", tempo, "bpm", retime) }
                { number("Move all by", 0.0, "ms", store.on(|millis: f32| TimeEdit::ShiftBeats(millis / 1e3))) }
                { hint("On the music, drag a beat to move it. Double-click to add or remove one.") }
            </div>
            <button type="button" class="stay" onclick={store.doing(|store, _| tap(store))}>
                { "Tap" }<small>{ "Or press T, as the show plays. Taps replace the beats among them" }</small>
            </button>
            if let Some(tempo) = tempo {
                { menu_item("Move to the off-beats", "By half a beat", store.sending(TimeEdit::ShiftBeats(30.0 / tempo))) }
                { menu_item("Remove the beat at the playhead", "", near) }
                { menu_item("Remove all beats", "", store.sending(TimeEdit::ClearBeats)) }
            }
        </>
    }
}

/// `zoom` takes a factor, or 0 for the whole show.
pub fn view(store: &Store, zoom: Callback<f64>) -> Html {
    let (show, viewing) = (&store.design().show, store.viewing);
    let (edges, index) = (show.edges(), store.scene_index());
    let range = store.range.is_none().then_some([edges[index], edges[index + 1]]);
    let start = store.range.map_or(if show.cycle { 0.0 } else { edges[index] }, |[from, _]| from);
    let label = tempo(&show.beats).map_or("Beats".into(), |tempo| format!("{tempo:.0} bpm"));
    let toggle_loop = store.doing(move |store, _| {
        store.send(Action::Loop(range));
        range
            .filter(|[from, to]| !(*from..*to).contains(&playhead()))
            .inspect(|[from, _]| store.send(Action::Seek(*from)));
    });
    let remove = match store.selection() {
        Selection::Layer(_) => icon_button(Icon::Trash, "Remove the layer", store.sending(Message::RemoveSelection)),
        Selection::Scene(_) if show.scenes.len() > 1 => {
            icon_button(Icon::Trash, "Remove the scene", store.sending(Message::RemoveSelection))
        }
        _ => icon_button(Icon::Trash, "Remove the selected scene or layer", None),
    };
    let handle = store.clone();
    html! {
        <div class="timeline-bar">
            { icon_button(Icon::Rewind, "Go to the start", store.sending(Action::Seek(start))) }
            <Clock />
            { toggle_button(Icon::Loop, "Loop", "or drag along the ruler with Shift", range.is_none(), toggle_loop) }
            { toggle_button(Icon::Magnet, "Snap to beats", "", viewing.snap, store.sending(Viewing { snap: !viewing.snap, ..viewing })) }
            { button("Split", store.doing(|store, _| split(store))) }
            { button("Append a scene", store.sending(TimeEdit::AddScene)) }
            { remove }
            <MediaMenu />
            { music_controls(store) }
            <Menu id="beats" label={html! { { label } }} content={move |()| beats_menu(&handle)} />
            if show.scenes.len() > 1 && !show.cycle { { toggle("Play in turn", show.cycle, store.on(ProjectField::Cycle)) } }
            <div class="zoom">
                <Preparing />
                { icon_button(Icon::Minus, "Zoom the timeline out", zoom.reform(|_| 0.5)) }
                { icon_button(Icon::Plus, "Zoom the timeline in", zoom.reform(|_| 2.0)) }
                { icon_button(Icon::Fit, "Show the whole timeline", zoom.reform(|_| 0.0)) }
            </div>
        </div>
    }
}
