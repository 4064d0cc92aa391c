//! The waveform viewer: a canvas, its zoom buttons and the cursors' reading.

mod draw;
mod plot;

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use glowbench_app::{LedRef, Report, ScopeSource};
use plot::Plot;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::services::worker;
use crate::state::Jump;
use crate::widgets::{Icon, button, icon_button, listen, on_resize};

#[derive(Properties, PartialEq)]
pub struct ViewerProps {
    pub source: ScopeSource,
    /// The LED whose DIN and DOUT are shown too.
    #[prop_or_default]
    pub probe: Option<LedRef>,
    /// The stretch to show; each new value is gone to once.
    #[prop_or_default]
    pub jump: Option<Jump>,
    /// Goes at the left of the toolbar.
    #[prop_or_default]
    pub children: Html,
}

type Shared = Rc<RefCell<Plot>>;

/// Changes the plot, then draws it and reports the cursors, with the plot no longer borrowed.
fn update(plot: &Shared, reading: &UseStateSetter<String>, change: impl FnOnce(&mut Plot)) {
    change(&mut plot.borrow_mut());
    plot.borrow_mut().show();
    let text = plot.borrow().reading();
    reading.set(text);
}

fn connect(plot: &Shared, reading: &UseStateSetter<String>) -> Option<impl Sized + use<>> {
    fn handle<E: JsCast + 'static>(
        (plot, reading, canvas): (&Shared, &UseStateSetter<String>, &web_sys::EventTarget),
        name: &'static str,
        handler: fn(&mut Plot, &E),
    ) -> EventListener {
        let (plot, reading) = (plot.clone(), reading.clone());
        listen(canvas, name, move |event| update(&plot, &reading, |plot| handler(plot, event)))
    }
    let canvas = plot.borrow().canvas.clone()?;
    let target = (plot, reading, canvas.as_ref());
    let listeners = [
        handle(target, "pointerdown", Plot::pointer_down),
        handle(target, "pointermove", Plot::pointer_move),
        handle(target, "pointerup", Plot::pointer_up),
        handle(target, "pointercancel", Plot::pointer_up),
        handle(target, "wheel", Plot::wheel),
        handle(target, "keydown", Plot::key),
    ];
    let (resized, plot, reading) = (plot.clone(), plot.clone(), reading.clone());
    let size = on_resize(&canvas, move || resized.borrow_mut().show());
    let reports = worker::subscribe(move |report, _| match report {
        Report::View(view) => {
            update(&plot, &reading, |plot| plot.set_view(view.as_deref().cloned().unwrap_or_default()))
        }
        Report::Ready => update(&plot, &reading, Plot::forget_query),
        _ => {}
    });
    Some((listeners, size, reports))
}

#[component]
pub fn Viewer(props: &ViewerProps) -> Html {
    let (canvas, plot, reading) = (use_node_ref(), use_mut_ref(Plot::default), use_state_eq(String::new));
    use_effect_with((), {
        let (canvas, plot, reading) = (canvas.clone(), plot.clone(), reading.setter());
        move |()| {
            plot.borrow_mut().canvas = canvas.cast();
            let connection = connect(&plot, &reading);
            move || {
                drop(connection);
                plot.borrow_mut().close();
            }
        }
    });
    use_effect_with((props.source, props.probe, props.jump), {
        let (plot, reading) = (plot.clone(), reading.setter());
        move |&(source, probe, jump)| {
            update(&plot, &reading, |plot| plot.aim(source, probe, jump.and_then(|jump| jump.span)))
        }
    });
    let act = |action: fn(&mut Plot)| {
        let (plot, reading) = (plot.clone(), reading.setter());
        Callback::from(move |_| update(&plot, &reading, action))
    };
    html! {
        <div class="viewer">
            <div class="toolbar">
                { props.children.clone() }
                <output class="cursors" aria-label="Cursors">{ &*reading }</output>
                if props.probe.is_some() && matches!(props.source, ScopeSource::Frame(_)) { { button("Its bits", act(Plot::go_to_highlight)) } }
                { icon_button(Icon::Minus, "Zoom the waveform out", act(|plot| plot.zoom(0.4, 0.5))) }
                { icon_button(Icon::Plus, "Zoom the waveform in", act(|plot| plot.zoom(2.5, 0.5))) }
                { icon_button(Icon::Fit, "Show the whole waveform", act(Plot::fit)) }
            </div>
            <canvas ref={canvas} role="application" aria-label="Waveform" tabindex="0" />
        </div>
    }
}
