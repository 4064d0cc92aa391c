//! The stage: the simulated chips' light, laid out as in life. Pixel data goes from the worker straight to WebGL.

mod camera;
mod fixtures;
mod input;
mod pace;
mod renderer;
mod scene;
mod view;

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use glowbench_app::Report;
use view::View;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::services::worker;
use crate::state::{Action, Observer, Viewing, use_store};
use crate::widgets::{Icon, button, icon_button, listen, on_resize};

type Shared = Rc<RefCell<View>>;

/// There is no view until the canvases are in the document.
fn with_view(slot: &RefCell<Option<Shared>>, change: impl FnOnce(&mut View)) {
    if let Some(view) = &*slot.borrow() {
        change(&mut view.borrow_mut());
    }
}

fn handle<E: JsCast + 'static>(
    view: &Shared,
    name: &'static str,
    handler: fn(&mut View, &E) -> Option<Action>,
) -> EventListener {
    let (view, canvas) = (view.clone(), view.borrow().canvas.clone());
    listen(&canvas, name, move |event| {
        let action = handler(&mut view.borrow_mut(), event);
        let store = view.borrow().store.clone();
        let sketch = view.borrow_mut().gesture.finished.take();
        if let Some(action) = action {
            store.send(action);
        }
        if let Some((key, points)) = sketch {
            input::follow_path(&store, key, points.into());
        }
    })
}

/// Ties the view to its events, for as long as the result is kept.
fn connect(view: &Shared) -> impl Sized + use<> {
    let listeners = [
        handle(view, "pointerdown", View::pointer_down),
        handle(view, "pointermove", View::pointer_move),
        handle(view, "pointerup", View::pointer_up),
        handle(view, "pointercancel", View::pointer_up),
        handle(view, "wheel", View::wheel),
        handle(view, "keydown", View::key),
        // Preventing the default asks the browser for the context back.
        listen(&view.borrow().canvas, "webglcontextlost", Event::prevent_default),
        handle(view, "webglcontextrestored", |view, _: &Event| {
            view.restore();
            None
        }),
    ];
    let (resized, lit) = (view.clone(), view.clone());
    let size = on_resize(&view.borrow().canvas, move || resized.borrow_mut().refresh());
    let lights = worker::subscribe(move |report, attachment| {
        if let (Report::Lights, Some(lights)) = (report, attachment.dyn_ref()) {
            lit.borrow_mut().set_lights(Clone::clone(lights));
        }
    });
    (listeners, size, lights)
}

#[component]
pub fn Stage() -> Html {
    let store = use_store();
    let (canvas, overlay, can_draw) = (use_node_ref(), use_node_ref(), use_state_eq(|| true));
    let view = use_mut_ref(|| None::<Shared>);
    use_effect_with((), {
        let (canvas, overlay, store, slot, can_draw) =
            (canvas.clone(), overlay.clone(), store.clone(), view.clone(), can_draw.clone());
        move |()| {
            let view = canvas.cast().zip(overlay.cast()).map(|(canvas, overlay)| View::new(canvas, overlay, store));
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
            let solid = store.design().strips().any(scene::is_solid);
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
            <canvas ref={overlay} class={classes!("fixtures", store.design().stage.photo.is_some().then_some("photo"))} aria-hidden="true" />
            if !*can_draw {
                <p class="stage-message" role="alert">
                    { "The stage needs WebGL2, which this browser has switched off or does not have. Turn on hardware acceleration in \
                       its settings, or use a current Chrome, Edge or Firefox. Everything else on this page still works." }
                </p>
            }
            <div class="stage-tools">
                { observer.map(|name| button(format!("Leave {}", name.to_lowercase()), store.sending(Viewing { observer: Observer::Eye, ..store.viewing }))) }
                <button type="button" class="icon-button" aria-label="3D view" title="3D view" aria-pressed={store.viewing.orbit.to_string()}
                    onclick={store.sending(Viewing { orbit: !store.viewing.orbit, ..store.viewing })}>{ Icon::Cube.html() }</button>
                { tool(Icon::Minus, "Zoom out", |view| view.zoom(0.8)) }
                { tool(Icon::Plus, "Zoom in", |view| view.zoom(1.25)) }
                { tool(Icon::Fit, "Fit the rig", View::fit) }
            </div>
        </div>
    }
}
