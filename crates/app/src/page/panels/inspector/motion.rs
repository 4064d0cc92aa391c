//! A control that can be moved: by keyframes, a wave, the sound or a MIDI knob.

use std::cell::RefCell;

use glowbench_editor::{Edit, LayerField};
use glowbench_project::scenes::{Layer, LayerKey};
use glowbench_project::timeline::{Band, Easing, Keyframe, Motion, Signal, Waveform};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::services::live;
use crate::shared::{scene_time, values_now};
use crate::state::{Action, Notice, Store, Tab, use_moment};
use crate::widgets::{Icon, button, hint, named_choice, number, toggle_button};

/// Draws a control under a label, at some values.
pub type Field<'a> = &'a dyn Fn(&str, &[f64], Callback<Vec<f64>>) -> Html;

#[derive(Clone, Copy, PartialEq)]
enum Mover {
    Nothing,
    Keyframes,
    Wave,
    Sound,
    Midi,
}

const MOVERS: [(Mover, &str); 5] = [
    (Mover::Nothing, "Nothing"),
    (Mover::Keyframes, "Keyframes"),
    (Mover::Wave, "A wave (LFO)"),
    (Mover::Sound, "The sound"),
    (Mover::Midi, "A MIDI knob"),
];
const EASINGS: [(Easing, &str); 5] = [
    (Easing::Linear, "Linear"),
    (Easing::In, "Start slowly"),
    (Easing::Out, "End slowly"),
    (Easing::Smooth, "Smooth"),
    (Easing::Hold, "Hold, then jump"),
];
const WAVEFORMS: [(Waveform, &str); 4] =
    [(Waveform::Sine, "Sine"), (Waveform::Triangle, "Triangle"), (Waveform::Saw, "Saw"), (Waveform::Square, "Square")];
const BANDS: [(Band, &str); 4] =
    [(Band::Bass, "Bass"), (Band::Mids, "Mids"), (Band::Treble, "Treble"), (Band::All, "All of it")];

/// The project, the layer and the name of a control.
type Whose = (u32, LayerKey, String);

thread_local! {
    /// The keyframes that were last given up for something else, in case the user was only trying that.
    static SET_ASIDE: RefCell<Option<(Whose, Motion)>> = const { RefCell::new(None) };
}

/// One control of one layer.
pub struct Knob<'a> {
    pub name: &'a str,
    pub label: &'a str,
    /// Where it stands until the user has set it. Empty if that is not known.
    pub own: &'a [f64],
    /// Where a signal takes it between, at first. A colour has none, and goes from black to its own.
    pub range: Option<[f64; 2]>,
}

fn follow(store: &Store, key: LayerKey, name: &str, signal: Signal, [low, high]: [Vec<f64>; 2]) {
    store.send(Edit::Layer(key, LayerField::Motion(name.into(), Some(Motion::Follows { signal, low, high }))));
    if signal != Signal::Midi(0, 0) {
        return;
    }
    let (handle, name) = (store.clone(), name.to_owned());
    live::learn(move |channel, number| {
        let motion = handle.design().show.layer(key).and_then(|layer| layer.motions.get(&name)).cloned();
        if let Some(Motion::Follows { signal: Signal::Midi(0, _), low, high }) = motion {
            follow(&handle, key, &name, Signal::Midi(channel, number), [low, high]);
        }
    });
    connect_midi(store);
}

fn connect_midi(store: &Store) {
    let store = store.clone();
    spawn_local(async move {
        store.send(live::listen_to_midi(true).await.map_or_else(|why| Notice::error(why).into(), Action::Midi));
    });
}

/// The control, with a button for keyframes while the timeline is open, and below it what moves it.
pub fn movable(store: &Store, layer: &Layer, knob: Knob<'_>, field: Field<'_>) -> Html {
    let (key, name, motion) = (layer.key, knob.name.to_owned(), layer.motions.get(knob.name));
    let now = values_now(store, layer, knob.name).unwrap_or_else(|| knob.own.into());
    let set = store.doing({
        let name = name.clone();
        move |store, values| {
            store.send(Edit::Layer(key, LayerField::Controls(vec![(name.clone(), values)], scene_time(store))))
        }
    });
    if motion.is_none() && store.tab != Some(Tab::Timeline) {
        return field(knob.label, &now, set);
    }
    let known = if now.is_empty() { vec![0.5; if knob.range.is_some() { 1 } else { 3 }] } else { now.clone() };
    let ends = match motion {
        Some(Motion::Follows { low, high, .. }) => [low.clone(), high.clone()],
        _ => knob.range.map_or([vec![0.0; known.len()], known.clone()], |range| range.map(|end| vec![end])),
    };
    let (name_now, first) = (name.clone(), known.clone());
    let choose = store.doing({
        let ends = ends.clone();
        move |store, mover| {
            let send = |motion| store.send(Edit::Layer(key, LayerField::Motion(name_now.clone(), motion)));
            let whose = (store.opened, key, name_now.clone());
            let old = store.design().show.layer(key).and_then(|layer| layer.motions.get(&name_now)).cloned();
            let earlier = SET_ASIDE.with_borrow(Clone::clone).filter(|(own, _)| *own == whose && old.is_some());
            old.filter(|old| !old.keyframes().is_empty())
                .into_iter()
                .for_each(|old| SET_ASIDE.set(Some((whose.clone(), old))));
            let signal = match mover {
                Mover::Keyframes if let Some((_, keyframes)) = earlier => return send(Some(keyframes)),
                Mover::Nothing => return send(None),
                Mover::Keyframes => {
                    return send(Some(Motion::Keyframes(vec![Keyframe::new(scene_time(store), first.clone())])));
                }
                Mover::Wave => Signal::Wave(Waveform::Sine, 2.0),
                Mover::Sound => Signal::Sound(Band::Bass),
                Mover::Midi => Signal::Midi(0, 0),
            };
            follow(store, key, &name_now, signal, ends.clone());
        }
    });
    let (keyframes, time) = (motion.map_or(&[][..], Motion::keyframes), scene_time(store));
    let here = keyframes.iter().position(|keyframe| keyframe.is_at(time));
    let (mover, details) = match motion {
        None => (Mover::Nothing, Html::default()),
        Some(Motion::Follows { signal, .. }) => signal_fields(store, key, &name, *signal, ends, field),
        Some(_) => {
            // Easing belongs to the stretch that the playhead is in.
            let index = here.unwrap_or(keyframes.partition_point(|keyframe| keyframe.at < time).saturating_sub(1));
            let name = name.clone();
            let ease = store.on_layer(key, move |easing| LayerField::Easing(name.clone(), index, easing));
            let advice = "Move the playhead and change it, for the next keyframe.";
            (
                Mover::Keyframes,
                if keyframes.len() > 1 {
                    named_choice("Easing", &keyframes[index.min(keyframes.len() - 1)].easing, &EASINGS, ease)
                } else {
                    hint(advice)
                },
            )
        }
    };
    let press = match here {
        Some(index) => store.sending(Edit::Layer(key, LayerField::MoveKeyframe(name, index, None))),
        None if keyframes.is_empty() => choose.reform(|_| Mover::Keyframes),
        None => set.reform(move |_| known.clone()),
    };
    let label = knob.label;
    html! {
        <>
            if matches!(mover, Mover::Nothing | Mover::Keyframes) {
                <div class={classes!("movable", motion.map(|_| "moved"))}>
                    { field(label, &now, set) }
                    { toggle_button(Icon::Keyframe, format!("Keyframe for {label}"), "", here.is_some(), press) }
                </div>
            } else {
                <p class="field"><span>{ label }</span></p>
            }
            if motion.is_some() {
                <div class="motion" role="group" aria-label={format!("What moves {label}")}>
                    { named_choice("Moved by", &mover, &MOVERS, choose) }{ details }
                </div>
            }
        </>
    }
}

fn signal_fields(
    store: &Store,
    key: LayerKey,
    name: &str,
    signal: Signal,
    ends: [Vec<f64>; 2],
    field: Field<'_>,
) -> (Mover, Html) {
    let name = name.to_owned();
    let set = store.doing(move |store, (signal, ends)| follow(store, key, &name, signal, ends));
    let own = ends.clone();
    let set_signal = set.reform(move |signal| (signal, own.clone()));
    let (mover, fields) = match signal {
        Signal::Wave(waveform, seconds) => (
            Mover::Wave,
            html! {
                <>
                    { named_choice("Shape", &waveform, &WAVEFORMS, set_signal.reform(move |new| Signal::Wave(new, seconds))) }
                    { number("Every", seconds, "s", set_signal.reform(move |new| Signal::Wave(waveform, new))) }
                </>
            },
        ),
        Signal::Midi(channel, number) => (
            Mover::Midi,
            html! {
                <div class="buttons">
                    { hint(if channel == 0 { "Turn a knob.".into() } else { format!("Knob {number}, channel {channel}") }) }
                    { button("Learn", set_signal.reform(|_| Signal::Midi(0, 0))) }
                    if !store.midi && channel > 0 { { button("Connect MIDI", store.doing(|store, _| connect_midi(store))) } }
                </div>
            },
        ),
        Signal::Sound(band) => (Mover::Sound, named_choice("Band", &band, &BANDS, set_signal.reform(Signal::Sound))),
        _ => (Mover::Nothing, Html::default()),
    };
    let end = |index: usize| {
        let own = ends.clone();
        let with = move |values| {
            let mut ends = own.clone();
            ends[index] = values;
            (signal, ends)
        };
        field(["From", "To"][index], &ends[index], set.reform(with))
    };
    (mover, html! { <>{ fields }{ end(0) }{ end(1) }</> })
}

/// Draws the component again as the playhead moves, if the current layer has keyframes.
#[hook]
pub fn use_keyframed_values(store: &Store) {
    use_moment(store.layer().is_some_and(|layer| layer.motions.values().any(|motion| !motion.keyframes().is_empty())));
}
