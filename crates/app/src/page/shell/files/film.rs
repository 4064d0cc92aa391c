//! Makes a GIF or a video of the show, a frame at a time: the worker lights it, the stage draws it, `www/film.js` packs it.

use std::cell::Cell;
use std::rc::Rc;

use glowbench_app::Report;
use glowbench_app::show::{Export, ShowReport, ShowRequest};
use glowbench_engine::show::Position;
use glowbench_project::limits::within;
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use crate::panels::stage::Film;
use crate::services::download::{download_blob, file_name};
use crate::services::{assets, lazy, worker};
use crate::state::{Notice, Store, Task};

#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub is_gif: bool,
    pub seconds: f32,
    pub fps: u8,
    pub rows: u32,
}

/// The error is `None` where the worker has said why.
async fn frame(number: u32, fps: u8) -> Result<(Uint8Array, Position), Option<String>> {
    let (position, mut subscription) = (Rc::new(Cell::new(Position::default())), None);
    let lights = Promise::new(&mut |resolve, reject| {
        let position = position.clone();
        subscription = Some(worker::subscribe(move |report, attachment| match report {
            Report::Show(ShowReport::FilmFrame(place)) => {
                position.set(*place);
                let _ = resolve.call1(&JsValue::NULL, attachment);
            }
            Report::Show(ShowReport::File(Err(_))) | Report::Ready => _ = reject.call0(&JsValue::NULL),
            _ => {}
        }));
    });
    worker::send_show(ShowRequest::Export(Export::FilmFrame { number, fps }));
    Ok((JsFuture::from(lights).await.map_err(|_| None)?.unchecked_into(), position.get()))
}

async fn make(store: &Store, task: &Task, Format { is_gif, seconds, fps, rows }: Format) -> Result<(), Option<String>> {
    within("the length in seconds", seconds, 0.1..=if is_gif { 60.0 } else { 1_200.0 })?;
    let (design, frames) = (store.design().clone(), ((seconds * f32::from(fps)).round() as u32).max(1));
    let (mut lights, start) = frame(0, fps).await?;
    let mut film =
        Film::new(design.clone(), rows).await.ok_or("it takes LEDs, and a browser with WebGL2".to_owned())?;
    let music = async { assets::content(design.music.as_ref().filter(|_| start.lap.is_some())?.key).await };
    let file = match is_gif {
        true => lazy::open_gif(&film.canvas, fps).await,
        false => {
            lazy::open_video(&film.canvas, fps, music.await, serde_wasm_bindgen::to_value(&start).unwrap_or_default())
                .await
        }
    };
    let (file, progress) = (file.map_err(lazy::message)?, task.progress());
    let made = async {
        for number in 0..frames {
            if number > 0 {
                (lights, _) = frame(number, fps).await?;
            }
            film.draw(&lights);
            file.add(number).await.map_err(lazy::message)?;
            progress(number as f32 / frames as f32);
            task.is_wanted().then_some(()).ok_or(None)?;
        }
        Ok::<_, Option<String>>(file.finish().await.map_err(lazy::message)?)
    };
    let made = made.await;
    file.close();
    let made = made?;
    download_blob(&file_name(&design.name, made.type_().rsplit('/').next().unwrap_or_default()), made.into());
    Ok(())
}

pub async fn export(store: Store, format: Format) {
    let Some(task) = Task::begin(&store, format!("Making the {}", if format.is_gif { "GIF" } else { "video" })) else {
        return;
    };
    if let Err(Some(why)) = make(&store, &task, format).await
        && task.is_wanted()
    {
        store.send(Notice::error(format!("Nothing was exported: {why}.")));
    }
    // After Cancel that has been sent, and another film may be under way.
    if task.is_wanted() {
        worker::send_show(ShowRequest::Export(Export::End));
    }
}
