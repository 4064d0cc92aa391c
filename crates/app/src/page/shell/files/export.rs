//! The Export menu.

use gloo::file::futures::read_as_bytes;
use glowbench_app::Report;
use glowbench_app::capture::Export as Pixels;
use glowbench_app::show::{Export, ShowReport, ShowRequest};
use glowbench_engine::show::title;
use glowbench_project::export::{self, LayoutFormat};
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::services::download::{download, file_name};
use crate::services::{capture, lazy, worker};
use crate::state::{Action, Notice, Store, use_store};
use crate::widgets::{Menu, button, choice, number, percent, setter};

const MAX_VIDEO_SECONDS: f32 = 120.0;

async fn record(store: &Store, seconds: f32) -> Result<(), JsValue> {
    let canvas = gloo::utils::document().query_selector("canvas[aria-label=Stage]")?.ok_or(JsValue::NULL)?;
    let video = lazy::record(&canvas, seconds).await?;
    let bytes = read_as_bytes(&video.clone().into()).await.map_err(|_| JsValue::NULL)?;
    let ending = if video.type_().contains("mp4") { "mp4" } else { "webm" };
    download(&file_name(&store.design().name, ending), &video.type_(), &bytes);
    Ok(())
}

fn save_layout(store: &Store, format: LayoutFormat) {
    let named = |ending| file_name(&store.design().name, ending);
    let (name, media_type) = match format {
        // WLED finds it by this name.
        LayoutFormat::Ledmap => ("ledmap.json".into(), "application/json"),
        LayoutFormat::Pixelblaze => (named("map.json"), "application/json"),
        LayoutFormat::Xmodel => (named("xmodel"), "application/octet-stream"),
        _ => (named("csv"), "text/csv"),
    };
    match export::layout(store.design(), format) {
        Ok(file) => {
            download(&name, media_type, file.text.as_bytes());
            if !file.notes.is_empty() {
                store.send(Notice::info(file.notes.join(" ")));
            }
        }
        Err(why) => store.send(Notice::error(format!("Nothing was exported: {why}."))),
    }
}

fn layouts(store: &Store) -> Html {
    let formats = [
        ("WLED ledmap", LayoutFormat::Ledmap),
        ("Pixelblaze map", LayoutFormat::Pixelblaze),
        ("xLights model", LayoutFormat::Xmodel),
        ("Coordinates (.csv)", LayoutFormat::Csv),
    ];
    let item = |(name, format): (&'static str, LayoutFormat)| {
        let store = store.clone();
        button(name, Callback::from(move |_| save_layout(&store, format)))
    };
    html! { <div class="layout-exports"><h3>{ "Where the LEDs are" }</h3>{ for formats.map(item) }</div> }
}

fn item(name: &'static str, about: String, onclick: Callback<MouseEvent>, disabled: bool) -> Html {
    html! { <button type="button" {onclick} {disabled}>{ name }<small>{ about }</small></button> }
}

#[component]
pub fn ExportMenu() -> Html {
    let (store, seconds, step_ms) = (use_store(), use_state(|| 10.0), use_state(|| 25));
    let (progress, recording) = (use_state_eq(|| None), use_state_eq(|| false));
    use_effect_with((), {
        let (store, progress) = (store.clone(), progress.setter());
        move |()| {
            let subscription = worker::subscribe(move |report, attachment| match report {
                Report::Show(ShowReport::Progress(share)) => progress.set(Some(*share)),
                Report::Ready => progress.set(None),
                Report::Show(ShowReport::File(file)) => {
                    progress.set(None);
                    match file {
                        Ok((name, ending)) => {
                            let bytes = attachment.unchecked_ref::<Uint8Array>().to_vec();
                            download(&file_name(name, ending), "application/octet-stream", &bytes);
                        }
                        Err(why) => store.send(Notice::error(format!("Nothing was exported: {why}."))),
                    }
                }
                _ => {}
            });
            move || drop(subscription)
        }
    });
    let label = match *progress {
        Some(share) => format!("Exporting {}", percent(share)),
        None => if *recording { "Recording…" } else { "Export" }.into(),
    };
    let content = move |()| {
        let ask = |what| Callback::from(move |_| worker::send_show(ShowRequest::Export(what)));
        let (handle, length, busy) = (store.clone(), *seconds, recording.setter());
        let video = Callback::from(move |_| {
            if !(0.5..=MAX_VIDEO_SECONDS).contains(&length) {
                return handle
                    .send(Notice::error(format!("A video may be from 0.5 to {MAX_VIDEO_SECONDS} seconds long.")));
            }
            let (store, busy) = (handle.clone(), busy.clone());
            store.send(Action::Playing(true));
            busy.set(true);
            spawn_local(async move {
                record(&store, length).await.unwrap_or_else(|error| store.send(Notice::error(lazy::message(error))));
                busy.set(false);
            });
        });
        let effect = store.layer().map_or("The effect", |layer| title(&layer.source));
        let output = store.output().map_or("the output", |output| &output.name);
        let rates =
            [(50, "20 a second"), (25, "40 a second"), (20, "50 a second")].map(|(step, name)| (step, name.into()));
        let sequence = ask(Export::Sequence { seconds: *seconds, step_ms: *step_ms });
        html! {
            <>
                if let Some(name) = capture::name() {
                    { item("Captured pixels (.csv)", format!("Every frame of {name}"), Callback::from(|_| capture::export(Pixels::Csv)), false) }
                    { item("Captured pixels (.json)", "The same, as frames for the glowbench command".into(), Callback::from(|_| capture::export(Pixels::Json)), false) }
                }
                { item("Pixelblaze pattern (.epe)", format!("{effect}, with its controls as you have them"), ask(Export::Pattern), false) }
                { item("Wire (.vcd)", format!("One simulated frame of {output}, for PulseView"), ask(Export::Wire(store.output().map(|output| output.key).unwrap_or_default())), false) }
                { item("Video (.webm)", "The stage, recorded as it plays".into(), video, *recording) }
                { item("Sequence (.fseq)", "The show, for xLights and Falcon Player".into(), sequence, progress.is_some()) }
                <div class="menu-fields">
                    { number("Length", *seconds, "s", setter(&seconds)) }
                    { choice("Sequence frames", &*step_ms, rates, setter(&step_ms)) }
                </div>
                { layouts(&store) }
            </>
        }
    };
    html! { <Menu id="export" label={html! { { label } }} {content} /> }
}
