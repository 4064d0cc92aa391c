//! The worker's side of the Effects and Code panels.

use glowbench_app::Report;
use glowbench_app::show::{Export, Focus, Playing, ShowReport, ShowRequest};
use glowbench_capture::VcdWriter;
use glowbench_editor::Cursor;
use glowbench_effects::Clock;
use glowbench_engine::Engine;
use glowbench_engine::show::{self, Previews, Sequence};
use glowbench_project::export;
use glowbench_protocol::{Nanos, Pulse};
use js_sys::{Date, Uint8Array};

use crate::{now_ms, report, report_with};

const STATE_MS: f64 = 100.0;
/// How much of each tick may go to a sequence.
const EXPORT_MS: f64 = 10.0;

#[derive(Default)]
pub struct ShowSession {
    cursor: Cursor,
    held: bool,
    /// Whether the show has yet to go to the cursor's scene.
    must_go: bool,
    reported: Option<Playing>,
    state_due_ms: f64,
    previews: Previews,
    sequence: Option<Sequence>,
}

impl ShowSession {
    /// Returns whether the picture may have changed, which matters while the show is paused.
    pub fn handle(&mut self, request: ShowRequest, engine: &mut Engine) -> bool {
        match request {
            ShowRequest::Focus(Focus { cursor, hold, speed }) => {
                self.must_go |= cursor.cue != self.cursor.cue || hold && !self.held;
                (self.cursor, self.held, self.state_due_ms) = (cursor, hold, 0.0);
                engine.player().hold(hold);
                engine.player().set_speed(speed);
            }
            ShowRequest::Sound(sound) => engine.player().set_sound(sound.map(|sound| *sound)),
            ShowRequest::Trigger(name) => {
                return self.layer(engine).map(|layer| engine.player().trigger(layer, &name)).is_some();
            }
            ShowRequest::Restart => return self.layer(engine).map(|layer| engine.player().restart(layer)).is_some(),
            ShowRequest::Previews => attach(ShowReport::Previews, &self.previews.render(now_ms())),
            ShowRequest::Export(what) => self.export(what, engine).unwrap_or_else(refuse),
        }
        false
    }

    /// Makes the next [`Self::after_frame`] report.
    pub fn project_changed(&mut self) {
        self.state_due_ms = 0.0;
    }

    /// Returns whether the scene changed.
    pub fn before_frame(&mut self, engine: &mut Engine, playing: bool) -> bool {
        let now = Date::new_0();
        engine.player().set_clock(Clock((now.get_time() / 1e3 - now.get_timezone_offset() * 60.0) as i64));
        // A new scene may be asked for just ahead of the design that has it.
        let Some(scene) = engine.design().show.scene_index(self.cursor.scene).filter(|_| self.must_go) else {
            return false;
        };
        engine.player().go_to(scene, playing);
        self.must_go = false;
        true
    }

    /// The place of the cursor's layer in the scene that is playing, if it is there.
    fn layer(&self, engine: &mut Engine) -> Option<usize> {
        let (scene, layer) = engine.design().show.locate(self.cursor.layer?)?;
        (scene == engine.player().scene()).then_some(layer)
    }

    pub fn after_frame(&mut self, engine: &mut Engine) {
        let start_ms = now_ms();
        if start_ms >= self.state_due_ms {
            self.state_due_ms = start_ms + STATE_MS;
            let layer = self.layer(engine);
            let details = engine.player().report(layer);
            let scene = &engine.design().show.scenes[details.scene];
            let state = Playing {
                scene: scene.key,
                layers: scene.layers.iter().map(|layer| layer.key).collect(),
                report: details,
            };
            if self.reported.as_ref() != Some(&state) {
                report(&Report::Show(ShowReport::State(Box::new(self.reported.insert(state).clone()))));
            }
            if let Some(sequence) = &self.sequence {
                report(&Report::Show(ShowReport::Progress(sequence.progress())));
            }
        }
        while let Some(mut sequence) = self.sequence.take_if(|_| now_ms() < start_ms + EXPORT_MS) {
            match sequence.advance() {
                Ok(None) => self.sequence = Some(sequence),
                Ok(Some(file)) => deliver(&engine.design().name, "fseq", &file),
                Err(why) => refuse(why),
            }
        }
    }

    fn export(&mut self, what: Export, engine: &Engine) -> Result<(), String> {
        let project = engine.design();
        match what {
            Export::Pattern => {
                let layer = self.cursor.layer.and_then(|key| project.show.layer(key));
                let effect = layer.and_then(|layer| Some((show::title(&layer.source), show::with_settings(layer)?)));
                let (name, source) = effect.ok_or("select a layer that has an effect first")?;
                deliver(name, "epe", export::epe(name, &source).as_bytes());
            }
            Export::Sequence { seconds, step_ms } => {
                let scene = project.show.scene_index(self.cursor.scene).filter(|_| !project.show.cycle).unwrap_or(0);
                self.sequence = Some(Sequence::of(project, scene, seconds, step_ms)?);
            }
            Export::Wire(key) => {
                let recording = project.output_index(key).and_then(|index| engine.record_frame(index));
                let found = project.output(key).filter(|output| output.leds() > 0).zip(recording);
                let (output, recording) = found.ok_or("select an output that has strips first")?;
                // A decoder needs to see the reset before the frame as well as the one after it.
                let moved = |time: Nanos| time - recording.start + output.effective_timing().reset;
                let mut file = Vec::new();
                let written = VcdWriter::new(&mut file).and_then(|mut vcd| {
                    for pulse in &recording.trace.sent {
                        vcd.pulse(Pulse { start: moved(pulse.start), ..*pulse })?;
                    }
                    vcd.finish(moved(recording.end))
                });
                written.map_err(|error| error.to_string())?;
                deliver(&format!("{} {}", project.name, output.name), "vcd", &file);
            }
        }
        Ok(())
    }
}

fn attach(message: ShowReport, bytes: &[u8]) {
    report_with(&Report::Show(message), &Uint8Array::from(bytes));
}

fn deliver(name: &str, ending: &str, file: &[u8]) {
    attach(ShowReport::File(Ok((name.into(), ending.into()))), file);
}

fn refuse(why: String) {
    report(&Report::Show(ShowReport::File(Err(why))));
}
