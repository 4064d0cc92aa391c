//! The stage: the simulated chips' light, laid out as in life. Pixel data goes from the worker straight to WebGL.

mod aids;
mod backdrop;
mod camera;
mod film;
mod fixtures;
mod grab;
mod handles;
mod input;
mod keys;
mod names;
mod pace;
mod picture;
mod renderer;
mod scene;
mod sketch;
mod tools;
mod view;

use std::cell::RefCell;
use std::rc::Rc;

pub use film::Film;
use gloo::events::EventListener;
use glowbench_app::Report;
use glowbench_app::show::ShowReport;
use view::View;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::services::worker;
use crate::state::{Observer, Viewing, use_store};
use crate::widgets::{Icon, button, icon_button, listen, on_resize, toggle_button};

type Shared = Rc<RefCell<View>>;

/// Changes the view, and then tells the store what came of it.
fn change(view: &Shared, change: impl FnOnce(&mut View)) {
    let mut borrowed = view.borrow_mut();
    change(&mut borrowed);
    let (store, actions, offer) = (borrowed.store.clone(), std::mem::take(&mut borrowed.outbox), borrowed.offer.take());
    drop(borrowed);
    actions.into_iter().for_each(|action| store.send(action));
    offer.into_iter().for_each(|offer| store.send(offer.once(store.design())));
}

/// There is no view until the canvases are in the document.
fn with_view(slot: &RefCell<Option<Shared>>, action: impl FnOnce(&mut View)) {
    if let Some(view) = &*slot.borrow() {
        change(view, action);
    }
}

fn handle<E: JsCast + 'static>(view: &Shared, name: &'static str, handler: fn(&mut View, &E)) -> EventListener {
    let (view, canvas) = (view.clone(), view.borrow().canvas.clone());
    listen(&canvas, name, move |event| change(&view, |view| handler(view, event)))
}

/// Ties the view to its events, for as long as the result is kept.
fn connect(view: &Shared) -> impl Sized + use<> {
    let listeners = [
        handle(view, "pointerdown", View::pointer_down),
        handle(view, "mousedown", View::mouse_down),
        handle(view, "pointermove", View::pointer_move),
        handle(view, "pointerup", View::pointer_up),
        handle(view, "pointercancel", View::pointer_cancel),
        handle(view, "dblclick", View::double_click),
        handle(view, "wheel", View::wheel),
        handle(view, "keydown", View::key),
        // The right button pans.
        listen(&view.borrow().canvas, "contextmenu", Event::prevent_default),
        // Preventing the default asks the browser for the context back.
        listen(&view.borrow().canvas, "webglcontextlost", Event::prevent_default),
        handle(view, "webglcontextrestored", |view, _: &Event| view.restore()),
    ];
    let (resized, lit) = (view.clone(), view.clone());
    let size = on_resize(&view.borrow().canvas, move || resized.borrow_mut().refresh());
    let lights = worker::subscribe(move |report, attachment| {
        if let (Report::Lights, Some(lights)) = (report, attachment.dyn_ref()) {
            lit.borrow_mut().set_lights(Clone::clone(lights));
        } else if matches!(report, Report::Show(ShowReport::State(_) | ShowReport::Moment(_))) {
            lit.borrow_mut().follow_picture();
        }
    });
    (listeners, size, lights)
}

#[component]
pub fn Stage() -> Html {
    let store = use_store();
    let (nodes, can_draw) = (use_memo((), |()| <[NodeRef; 5]>::default()), use_state_eq(|| true));
    let [canvas, backdrop, overlay, tag, scale_bar] = &*nodes;
    let view = use_mut_ref(|| None::<Shared>);
    use_effect_with((), {
        let (nodes, store, slot, can_draw) = (nodes.clone(), store.clone(), view.clone(), can_draw.clone());
        move |()| {
            let [canvas, backdrop, overlay, tag, scale_bar] = &*nodes;
            let make = || {
                Some(View::new(
                    [canvas.cast()?, backdrop.cast()?, overlay.cast()?],
                    [tag.cast()?, scale_bar.cast()?],
                    store,
                ))
            };
            let view = make();
            can_draw.set(view.as_ref().is_some_and(|view| view.borrow().can_draw()));
            let connection = view.as_ref().map(connect);
            *slot.borrow_mut() = view;
            move || drop(connection)
        }
    });
    use_effect_with(store.clone(), {
        let view = view.clone();
        move |store| with_view(&view, |view| view.set_store(store.clone()))
    });
    use_effect_with(store.opened, {
        let store = store.clone();
        move |_| {
            // A photo shows only in the flat view.
            let solid = store.design().stage.photo.is_none() && store.design().strips().any(scene::is_solid);
            store.send(Viewing { orbit: solid, ..store.viewing });
        }
    });

    let tool = |icon, label: &'static str, action: fn(&mut View)| {
        let view = view.clone();
        icon_button(icon, label, Callback::from(move |_| with_view(&view, action)))
    };
    let observer = match store.viewing.observer {
        Observer::Eye => None,
        Observer::Camera => Some("Camera view"),
        Observer::MovingEye => Some("Moving-eye view"),
    };
    html! {
        <div class="stage">
            <canvas ref={canvas} role="application" aria-label="Stage" tabindex="0" />
            <div class={classes!("overlays", store.design().stage.photo.is_some().then_some("with-photo"))} aria-hidden="true">
                <canvas ref={backdrop} class="photo" />
                <canvas ref={overlay} class="fixtures" />
            </div>
            <p ref={tag} class="stage-tag" aria-live="polite" />
            if !store.presenting { { tools::toolbar(&store) }<tools::Prompt /> }
            if !*can_draw {
                <p class="stage-message" role="alert">
                    { "The stage needs WebGL2, which this browser has switched off or does not have. Turn on hardware acceleration in \
                       its settings, or use a current Chrome, Edge or Firefox. Everything else on this page still works." }
                </p>
            }
            <div class="stage-tools looking">
                <span ref={scale_bar} class="scale-bar" />
                { observer.map(|name| button(format!("Leave {}", name.to_lowercase()), store.sending(Viewing { observer: Observer::Eye, ..store.viewing }))) }
                { toggle_button(Icon::Cube, "3D view", "", store.viewing.orbit, store.sending(Viewing { orbit: !store.viewing.orbit, ..store.viewing })) }
                { tool(Icon::Minus, "Zoom out", |view| view.zoom(0.8)) }
                { tool(Icon::Plus, "Zoom in", |view| view.zoom(1.25)) }
                { tool(Icon::Fit, "Fit the rig", View::fit) }
            </div>
        </div>
    }
}
