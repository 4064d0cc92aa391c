//! The worker that reads and holds one capture.

mod opened;

use std::ops::{ControlFlow, Range};

use gloo::events::EventListener;
use glowbench_app::capture::{CaptureReport, CaptureRequest, Reading, Refused, Summary};
use glowbench_app::{Report, Request, pack, unpack};
use glowbench_capture::{Capture, Error, ReadOptions};
use js_sys::Uint8Array;
use opened::Opened;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn global() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(report: &Report, attachment: &JsValue) {
    let (message, moved) = pack(report, attachment);
    // This fails only when the page is gone.
    let _ = global().post_message_with_transfer(&message, &moved);
}

fn report(report: CaptureReport) {
    post(&Report::Capture(report), &JsValue::UNDEFINED);
}

/// Reports one stage of the work as this part of the whole, in steps of a percent.
fn progress(stage: Range<f32>) -> impl FnMut(f32) -> ControlFlow<()> {
    let mut last = 0.0;
    move |done: f32| {
        if (done - last).abs() >= 0.01 {
            last = done;
            report(CaptureReport::Progress(stage.start + done * (stage.end - stage.start)));
        }
        ControlFlow::Continue(())
    }
}

#[derive(Default)]
struct Desk {
    /// The capture, and the sample rate that it was read with.
    capture: Option<(Capture, Option<f64>)>,
    opened: Option<Opened>,
}

impl Desk {
    fn handle(&mut self, request: Request, attachment: JsValue) {
        let with_bytes = |report, bytes: Vec<u8>| post(&Report::Capture(report), &Uint8Array::from(&bytes[..]));
        match (request, &self.opened) {
            (Request::Capture(CaptureRequest::Analyse(reading)), _) => {
                let outcome = self.analyse(&reading, attachment).map_err(|error| Refused {
                    message: error.to_string(),
                    channels: self.capture.as_ref().map_or(Vec::new(), |(capture, _)| opened::channel_names(capture)),
                    needs_rate: matches!(error, Error::NoSampleRate),
                });
                report(CaptureReport::Done(outcome));
            }
            (Request::Capture(CaptureRequest::Frame(index)), Some(opened)) => {
                if let Some(frame) = opened.analysis.frames.get(index) {
                    with_bytes(CaptureReport::Frame(frame.start, frame.end), opened.colors(index));
                }
            }
            (Request::Capture(CaptureRequest::Export(format)), Some(opened)) => {
                with_bytes(CaptureReport::Exported(format), opened.export(format));
            }
            (Request::Scope(Some(query)), Some(opened)) => {
                post(&Report::View(Some(Box::new(opened.scope.view(query.viewport)))), &JsValue::UNDEFINED);
            }
            _ => {}
        }
    }

    fn analyse(&mut self, reading: &Reading, file: JsValue) -> Result<Box<Summary>, Error> {
        self.opened = None;
        let (capture, _) = match self.capture.take().filter(|(_, rate)| *rate == reading.sample_rate) {
            Some(kept) => self.capture.insert(kept),
            None => {
                let (file, sample_rate) = (glowbench_app::blob::reader(file.unchecked_into())?, reading.sample_rate);
                let capture = glowbench_capture::read_with(file, ReadOptions { sample_rate }, progress(0.0..0.6))?;
                self.capture.insert((capture, sample_rate))
            }
        };
        let opened = self.opened.insert(Opened::new(capture, reading, progress(0.6..0.9))?);
        Ok(Box::new(opened.summary(capture)))
    }
}

fn main() {
    console_error_panic_hook::set_once();
    let mut desk = Desk::default();
    EventListener::new(&global(), "message", move |event| {
        match unpack(&event.unchecked_ref::<MessageEvent>().data()) {
            Ok((request, attachment)) => desk.handle(request, attachment),
            Err(why) => post(&Report::Unreadable(why), &JsValue::UNDEFINED),
        }
    })
    .forget();
    report(CaptureReport::Ready);
}
