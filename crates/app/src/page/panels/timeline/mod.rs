//! The Timeline panel: scenes, layers, keyframes and music along the show's time.

mod bar;
mod grip;
mod input;
mod lanes;
mod ruler;
mod window;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub use bar::{split, tap};
use gloo::timers::callback::Interval;
use glowbench_editor::Message;
use glowbench_project::AssetKey;
use glowbench_project::soundtrack::Soundtrack;
use grip::Grip;
use input::Hand;
use lanes::{Lanes, lane};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, HtmlInputElement};
use window::{Window, clock};
use yew::prelude::*;

use crate::services::assets;
use crate::services::transport::{moment, playhead};
use crate::state::{Action, Store, use_store};
use crate::widgets::{Surface, hint, listen, on_resize, setter};

const PLAYHEAD_MS: u32 = 16;

thread_local! {
    /// How the timeline of a project was last zoomed, for when its tab is opened again.
    static ZOOM: Cell<(u32, Option<Window>)> = const { Cell::new((0, None)) };
}

#[hook]
fn use_soundtrack(key: Option<AssetKey>) -> Option<Soundtrack> {
    let loaded = use_state(|| None::<(AssetKey, Soundtrack)>);
    let setter = loaded.setter();
    use_effect_with(key, |&key| {
        spawn_local(async move {
            let content = async { assets::bytes(key?).await }.await;
            setter.set(key.zip(content.and_then(|content| Soundtrack::open(content.into()).ok())));
        });
    });
    loaded.as_ref().filter(|(own, _)| Some(*own) == key).map(|(_, track)| track.clone())
}

/// Moves the playhead outside the virtual DOM, and turns the page when it runs out of view.
fn move_playhead(
    playhead_line: &Element,
    hand: &RefCell<Hand>,
    was_seen: bool,
    look: &Callback<Option<Window>>,
) -> bool {
    let (time, (window, whole, is_dragging)) =
        (playhead(), (hand.borrow().window, hand.borrow().whole, hand.borrow().is_dragging()));
    let style = window.style(time, time);
    if playhead_line.get_attribute("style").as_ref() != Some(&style) {
        let attributes =
            [("style", style), ("aria-valuenow", format!("{time:.3}")), ("aria-valuetext", clock(time, 2))];
        attributes.iter().for_each(|(name, value)| _ = playhead_line.set_attribute(name, value));
    }
    let _ =
        playhead_line.toggle_attribute_with_force("data-busy", moment().position.is_approximate && !moment().playing);
    let is_seen = window.shows(time, time);
    if was_seen && !is_seen && !is_dragging {
        look.emit(window.moved(1.0, window.from, time - window.time(0.05), whole));
    }
    is_seen
}

fn on<E: 'static>(
    store: &Store,
    hand: &Rc<RefCell<Hand>>,
    handle: fn(&mut Hand, &Store, &E) -> Option<Action>,
) -> Callback<E> {
    let hand = hand.clone();
    store.doing(move |store, event| {
        let action = handle(&mut hand.borrow_mut(), store, &event);
        action.into_iter().for_each(|action| store.send(action));
    })
}

#[component]
pub fn TimelinePanel() -> Html {
    let (store, zoomed, hand) = (use_store(), use_state_eq(|| ZOOM.get().1), use_mut_ref(Hand::default));
    if ZOOM.replace((store.opened, *zoomed)).0 != store.opened {
        zoomed.set(None);
    }
    let (body, playhead_line, refresh) = (use_node_ref(), use_node_ref(), use_force_update());
    let show = &store.design().show;
    let music = use_soundtrack(show.analysis.as_ref().map(|analysis| analysis.asset.key));
    let (length, has_music_lane) = (show.edges()[show.scenes.len()], show.analysis.is_some() || !show.beats.is_empty());
    let (canvas, was_dragging, last) = (hand.borrow().canvas.clone(), hand.borrow().is_dragging(), hand.borrow().whole);
    // The scale holds still under a drag that makes the show longer.
    let whole = if was_dragging {
        last
    } else {
        Window::around(length.max(show.analysis.as_ref().map_or(0.0, |it| it.seconds.into())))
    };
    let window = zoomed.and_then(|window| window.moved(1.0, window.from, 0.0, whole)).unwrap_or(whole);

    use_effect_with((), {
        let (hand, look, body, line, refresh) =
            (hand.clone(), setter(&zoomed), body.clone(), playhead_line.clone(), refresh.clone());
        move |()| {
            let (wheeled, turn, mut was_seen) = (hand.clone(), look.clone(), false);
            let wheel = move |event: &WheelEvent| {
                let window = wheeled.borrow().wheel(event);
                window.into_iter().for_each(|window| turn.emit(window));
            };
            let listeners = body
                .cast::<Element>()
                .map(|body| (listen(&body, "wheel", wheel), on_resize(&body, move || refresh.force_update())));
            let timer = Interval::new(PLAYHEAD_MS, move || {
                was_seen = line.cast().is_some_and(|line| move_playhead(&line, &hand, was_seen, &look));
            });
            move || drop((listeners, timer))
        }
    });
    use_effect({
        let (canvas, design) = (canvas.clone(), store.design().clone());
        move || {
            let surface = canvas.cast().and_then(|canvas| Surface::begin(&canvas));
            surface.inspect(|surface| ruler::draw(surface, window, music.as_ref(), &design.show.beats, has_music_lane));
        }
    });

    let mut lanes = Lanes { store: &store, window, grips: vec![(Grip::Playhead, 0.0)] };
    let range = store.range.map(|[from, to]| {
        html! {
            <>
                <b class="loop" style={window.style(from, to)} />
                { lanes.grip("loop-end", "Start of the loop".into(), Grip::Loop(to), from) }
                { lanes.grip("loop-end", "End of the loop".into(), Grip::Loop(from), to) }
            </>
        }
    });
    let rows = lanes.all();
    let mut held = hand.borrow_mut();
    (held.window, held.whole, held.grips, held.has_music_lane) = (window, whole, lanes.grips, has_music_lane);
    drop(held);

    let release = |keeps: bool| {
        let (hand, refresh) = (hand.clone(), refresh.clone());
        store.doing(move |store, _: PointerEvent| {
            let released = hand.borrow_mut().release();
            match released {
                Some(Some((grip, time))) if keeps => grip.click(store, time),
                Some(_) => store.send(Message::EndDrag(keeps)),
                None => {}
            }
            refresh.force_update();
        })
    };
    let zoom = setter(&zoomed)
        .reform(move |factor| window.moved(factor, playhead().clamp(window.from, window.time(1.0)), 0.0, whole));
    let scroll = setter(&zoomed).reform(move |event: InputEvent| {
        Some(Window { from: event.target_unchecked_into::<HtmlInputElement>().value_as_number(), ..window })
    });
    html! {
        <div class="timeline">
            { bar::view(&store, zoom) }
            <div class="lanes" tabindex="-1" ref={body} onpointerdown={on(&store, &hand, Hand::press)} onpointermove={on(&store, &hand, Hand::pull)}
                onpointerup={release(true)} onpointercancel={release(false)} ondblclick={on(&store, &hand, Hand::double_click)}
                onkeydown={on(&store, &hand, Hand::key)}>
                <div>
                    { lane(if has_music_lane { "ruler with-music" } else { "ruler" }, if has_music_lane { "Music" } else { "" }, html! { <><canvas ref={canvas} />{ range }</> }) }
                    { rows }
                    if show.layers().all(|layer| layer.motions.is_empty()) {
                        { hint("Split makes a change at the playhead. The ◇ beside a control in the inspector gives it a keyframe there, and then offers a wave, the sound or MIDI instead.") }
                    }
                    <div class="over"><i ref={playhead_line} class="playhead" role="slider" tabindex="0" aria-label="Playhead" aria-valuemin="0" aria-valuemax={format!("{length:.3}")} data-grip="0" /></div>
                </div>
            </div>
            if window != whole {
                <input type="range" class="scroll" aria-label="Scroll the timeline" min="0" max={(whole.seconds - window.seconds).to_string()} step="any"
                    value={window.from.to_string()} style={format!("--thumb:{:.1}%", (100.0 * window.seconds / whole.seconds).max(3.0))} oninput={scroll} />
            }
        </div>
    }
}
