//! Where the show is, and the music that plays along. The worker says where; the music then sets the pace.

use std::cell::{Cell, RefCell};

use glowbench_app::show::{Heard, Moment, ShowRequest};
use glowbench_project::AssetKey;
use js_sys::Date;

use super::lazy::{self, Music};
use super::{assets, worker};

thread_local! {
    static LATEST: Cell<Moment> = Cell::default();
    /// The music that is wanted, and the same once it has been decoded.
    static WANTED: Cell<Option<AssetKey>> = const { Cell::new(None) };
    static MUSIC: RefCell<Option<Music>> = const { RefCell::new(None) };
}

/// What the worker last said.
pub fn moment() -> Moment {
    LATEST.get()
}

/// The time of the show by now, in seconds.
pub fn playhead() -> f64 {
    let Moment { position, at_ms, playing, speed, .. } = moment();
    let since = if playing { ((Date::now() - at_ms) / 1e3).clamp(0.0, 0.25) * f64::from(speed) } else { 0.0 };
    (position.seconds + since).min(position.lap.map_or(f64::MAX, |[_, end]| end))
}

/// Takes the show to be at a time that the worker has yet to reach.
pub fn expect(seconds: f64) {
    let mut moment = Moment { at_ms: Date::now(), ..moment() };
    (moment.position.seconds, moment.position.lap) = (seconds, None);
    LATEST.set(moment);
}

pub fn hear(moment: Moment) {
    LATEST.set(moment);
    MUSIC.with_borrow(|music| {
        let Some(music) = music else { return };
        let js = serde_wasm_bindgen::to_value(&moment).ok().filter(|_| moment.playing && moment.position.lap.is_some());
        match js.map(|moment| music.follow(&moment)) {
            Some(Some(played)) => {
                worker::send_show(ShowRequest::Heard(Heard {
                    leaps: moment.position.leaps,
                    played,
                    at_ms: Date::now(),
                }));
            }
            Some(None) => {}
            None => music.stop(),
        }
    });
}

/// Plays this music with the show from now on, or none. Returns whether the browser waits for a touch before it does.
pub async fn set_music(key: Option<AssetKey>) -> Result<bool, String> {
    WANTED.set(key);
    MUSIC.take().inspect(Music::close);
    let Some(file) = async { assets::content(key?).await }.await else { return Ok(false) };
    let music = lazy::open_music(&file).await.map_err(lazy::message)?;
    let (is_blocked, is_wanted) = (music.is_blocked(), WANTED.get() == key);
    if is_wanted { MUSIC.replace(Some(music)) } else { Some(music) }.inspect(Music::close);
    Ok(is_blocked && is_wanted)
}
