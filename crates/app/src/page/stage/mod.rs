//! The stage: the simulated chips' light, laid out as in life. Pixel data goes from the worker straight to WebGL.

mod camera;
mod fixtures;
mod input;
mod pace;
mod photo;
mod renderer;
mod scene;
mod view;

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use glowbench_app::Report;
use glowbench_protocol::Nanos;
use glowbench_sim::light::Camera;
pub use photo::{open_photo, photo_controls};
use view::View;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::state::{Action, use_store};
use crate::ui::{Icon, button, icon_button, listen, on_resize};
use crate::worker;

/// The light, on each of the screen's primaries, that normal exposure shows as fully bright. A 12 mA LED gives about this.
pub const WHITE_MCD: f32 = 2_500.0;

/// Who is looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observer {
    Eye,
    Camera,
    MovingEye,
}

/// How the stage is looked at. It is not saved with the project.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewing {
    pub orbit: bool,
    pub observer: Observer,
    pub camera: Camera,
    pub camera_fps: f32,
    pub eye_pixels_per_ms: f32,
}

impl Default for Viewing {
    fn default() -> Self {
        let camera = Camera { shutter: Nanos::micros(250), readout: Nanos::millis(25) };
        Self { orbit: false, observer: Observer::Eye, camera, camera_fps: 30.0, eye_pixels_per_ms: 30.0 }
    }
}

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
        if let Some(action) = action {
            store.dispatch(action);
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
            let solid = store.project().strips().any(scene::is_solid);
            store.update(move |state| state.viewing.orbit = solid);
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
            <canvas ref={overlay} class={classes!("fixtures", store.project().stage.photo.is_some().then_some("photo"))} aria-hidden="true" />
            if !*can_draw {
                <p class="stage-message" role="alert">
                    { "The stage needs WebGL2, which this browser has switched off or does not have. Turn on hardware acceleration in \
                       its settings, or use a current Chrome, Edge or Firefox. Everything else on this page still works." }
                </p>
            }
            <div class="stage-tools">
                { observer.map(|name| button(format!("Leave {}", name.to_lowercase()), store.set(|state, _| state.viewing.observer = Observer::Eye))) }
                <button type="button" class="icon-button" aria-label="3D view" title="3D view" aria-pressed={store.viewing.orbit.to_string()}
                    onclick={store.set(|state, _| state.viewing.orbit = !state.viewing.orbit)}>{ Icon::Cube.html() }</button>
                { tool(Icon::Minus, "Zoom out", |view| view.zoom(0.8)) }
                { tool(Icon::Plus, "Zoom in", |view| view.zoom(1.25)) }
                { tool(Icon::Fit, "Fit the rig", View::fit) }
            </div>
        </div>
    }
}
