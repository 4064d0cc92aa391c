//! The worker's side of the Effects, Timeline and Code panels.

use std::cell::Cell;

use glowbench_app::Report;
use glowbench_app::show::{Focus, Heard, Moment, Playing, ShowReport, ShowRequest};
use glowbench_editor::{Cursor, LedRef};
use glowbench_effects::Clock;
use glowbench_engine::Engine;
use glowbench_engine::show::{Player, Previews, Stepping};
use js_sys::{Date, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};

use crate::export::{Exports, attach};
use crate::{TICK_MS, now_ms, report};

const STATE_MS: f64 = 100.0;
/// How long effects may take to catch up before they leap: as the show plays, and after a seek or while it is paused.
const CATCHING_UP_MS: [f64; 2] = [25.0, 150.0];
/// How much of a tick is left free when the show is being prepared.
const SPARE_MS: f64 = 5.0;
/// Older news of the music is no guide.
const HEARD_FOR_MS: f64 = 2_000.0;

thread_local! {
    static DEADLINE_MS: Cell<f64> = const { Cell::new(0.0) };
}

/// Makes a player fit for a clock that does not wait.
pub fn make_live(player: &mut Player) {
    player.set_stepping(Stepping::Whole);
    player.set_hurry(|| now_ms() > DEADLINE_MS.get());
}

/// Gives effects their time for one frame.
pub fn allow_a_frame(is_patient: bool) {
    DEADLINE_MS.set(now_ms() + CATCHING_UP_MS[usize::from(is_patient)]);
}

#[derive(Default)]
pub struct ShowSession {
    cursor: Cursor,
    held: bool,
    led: Option<LedRef>,
    speed: f32,
    /// Whether the show has yet to go to the cursor's scene.
    must_go: bool,
    heard: Option<Heard>,
    reported: Option<Playing>,
    moment: Moment,
    is_preparing: bool,
    state_due_ms: f64,
    previews: Previews,
    exports: Exports,
}

impl ShowSession {
    /// Returns whether the picture may have changed, which matters while the show is paused.
    pub fn handle(&mut self, request: ShowRequest, attachment: &JsValue, engine: &mut Engine) -> bool {
        let bytes = attachment.dyn_ref().map(Uint8Array::to_vec);
        match request {
            ShowRequest::Focus(Focus { cursor, hold, led, speed, timeline, range }) => {
                self.must_go |= cursor.cue != self.cursor.cue || hold && !self.held;
                self.heard.take_if(|_| speed != self.speed);
                (self.cursor, self.held, self.led, self.speed, self.state_due_ms) = (cursor, hold, led, speed, 0.0);
                let (leaps, player) = (engine.player().position().leaps, engine.player());
                player.hold(hold);
                player.set_speed(speed);
                player.set_timeline(timeline, range);
                return player.position().leaps != leaps;
            }
            ShowRequest::Seek(None) => {}
            ShowRequest::Seek(Some(seconds)) => {
                self.must_go = false;
                engine.player().seek(seconds);
                return true;
            }
            ShowRequest::Heard(heard) => self.heard = Some(heard),
            ShowRequest::Asset(key) => {
                engine.player().set_asset(key, bytes.map(Into::into));
                return true;
            }
            ShowRequest::Live(input, size) => {
                engine.player().set_live(input, bytes.as_deref().map(|bytes| (size, bytes)));
                return bytes.is_none();
            }
            ShowRequest::Knob(channel, number, position) => {
                engine.player().set_knob(channel, number, position);
                return true;
            }
            ShowRequest::Sound(sound) => engine.player().set_sound(sound.map(|sound| *sound)),
            ShowRequest::Trigger(name) => {
                return self.layer(engine).map(|layer| engine.player().trigger(layer, &name)).is_some();
            }
            ShowRequest::Restart => return self.layer(engine).map(|layer| engine.player().restart(layer)).is_some(),
            ShowRequest::Previews => attach(ShowReport::Previews, &self.previews.render(now_ms())),
            ShowRequest::Export(what) => self.exports.handle(what, self.cursor, engine),
        }
        false
    }

    /// For another project: from the start of the cursor's scene.
    pub fn start_over(&mut self, engine: &mut Engine) {
        engine.player().seek(0.0);
        (self.must_go, self.state_due_ms) = (true, 0.0);
    }

    /// Makes the next [`Self::after_frame`] report.
    pub fn project_changed(&mut self) {
        self.state_due_ms = 0.0;
    }

    /// Returns whether the picture must be made again if the show is paused.
    pub fn before_frame(&mut self, engine: &mut Engine, playing: bool) -> bool {
        let (now, position) = (Date::new_0(), engine.player().position());
        engine.player().set_clock(Clock((now.get_time() / 1e3 - now.get_timezone_offset() * 60.0) as i64));
        self.heard
            .take_if(|it| !playing || it.leaps != position.leaps || (now.get_time() - it.at_ms).abs() > HEARD_FOR_MS);
        if let Some(Heard { played, at_ms, .. }) = self.heard {
            engine.player().follow(played + (now.get_time() - at_ms) / 1e3 * f64::from(self.speed));
        }
        allow_a_frame(!playing || position.played == 0.0);
        // A new scene may be asked for just ahead of the design that has it.
        let Some(scene) = engine.design().show.scene_index(self.cursor.scene).filter(|_| self.must_go) else {
            return !playing && position.is_approximate;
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

    /// For a tick that began at `tick_ms`.
    pub fn after_frame(&mut self, engine: &mut Engine, playing: bool, tick_ms: f64) {
        let (is_preparing, speed) = (self.is_preparing, self.speed);
        let moment = Moment { position: engine.player().position(), at_ms: Date::now(), playing, speed, is_preparing };
        let is_due = now_ms() >= self.state_due_ms || moment.position.leaps != self.moment.position.leaps;
        if is_due {
            self.state_due_ms = now_ms() + STATE_MS;
            self.report_state(engine);
        }
        if (playing, is_preparing) != (self.moment.playing, self.moment.is_preparing)
            || (is_due || !playing) && moment.position != self.moment.position
        {
            self.moment = moment;
            report(&Report::Show(ShowReport::Moment(moment)));
        }
        DEADLINE_MS.set((tick_ms + TICK_MS - SPARE_MS).max(now_ms() + 1.0));
        self.is_preparing = engine.player().prepare();
    }

    fn report_state(&mut self, engine: &mut Engine) {
        let layer = self.layer(engine);
        let (details, framing) =
            (engine.player().report(layer), layer.and_then(|layer| engine.player().framing(layer)));
        let code = engine.player().code_report(layer, self.led);
        let scene = &engine.design().show.scenes[details.scene];
        let layers = scene.layers.iter().map(|layer| layer.key).collect();
        let state = Playing { scene: scene.key, layers, report: details, code, framing };
        if self.reported.as_ref() != Some(&state) {
            report(&Report::Show(ShowReport::State(Box::new(self.reported.insert(state).clone()))));
        }
    }
}
