//! Keeps a slow graphics card, or a browser that draws WebGL in software, from making the whole page sluggish.

/// A card that has not been seen to finish a picture within this is slow. Browsers report a finished picture a frame or
/// two late, also on a display of 30 Hz.
const PATIENCE_MS: f64 = 70.0;
const LONGEST_REST_MS: f64 = 500.0;

/// Times one picture after another. On a slow card they never queue up, and each is followed by a rest half as long as
/// it took. While it [is timing](Self::is_timing), it must be asked as soon as the card is free.
#[derive(Default)]
pub struct Pace {
    /// When the picture that is being timed was begun.
    begun_ms: Option<f64>,
    slow: bool,
    rest_until_ms: f64,
}

impl Pace {
    /// `busy` is about the timed picture. One that is `urgent`, because the user is moving something, skips the rest.
    pub fn may_draw(&mut self, now_ms: f64, busy: bool, urgent: bool) -> bool {
        if let Some(took_ms) = self.begun_ms.map(|begun_ms| now_ms - begun_ms) {
            if busy {
                return !self.slow && took_ms < PATIENCE_MS;
            }
            (self.begun_ms, self.slow) = (None, took_ms > PATIENCE_MS);
            self.rest_until_ms = if self.slow { now_ms + (took_ms / 2.0).min(LONGEST_REST_MS) } else { 0.0 };
        }
        urgent || now_ms >= self.rest_until_ms
    }

    pub fn is_timing(&self) -> bool {
        self.begun_ms.is_some()
    }

    pub fn start_timing(&mut self, now_ms: f64) {
        self.begun_ms = Some(now_ms);
    }
}
