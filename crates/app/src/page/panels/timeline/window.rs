//! The stretch of the show that is in view.

/// The shortest stretch, in seconds.
const CLOSEST: f64 = 0.5;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Window {
    pub from: f64,
    pub seconds: f64,
}

impl Window {
    /// All of a show, with room to make it longer.
    pub fn around(length: f64) -> Self {
        Self { from: 0.0, seconds: 1.05 * length }
    }

    /// How far across it a time is.
    pub fn share(self, time: f64) -> f64 {
        (time - self.from) / self.seconds
    }

    pub fn time(self, share: f64) -> f64 {
        (self.from + share * self.seconds).max(0.0)
    }

    pub fn shows(self, from: f64, to: f64) -> bool {
        self.share(to) >= 0.0 && self.share(from) <= 1.0
    }

    /// The style of something from one time to another. What is outside is cut off, so that names stay in view.
    pub fn style(self, from: f64, to: f64) -> String {
        let least = if from < to { 0.0 } else { -0.1 };
        let [left, right] = [from, to].map(|time| 100.0 * self.share(time).clamp(least, 1.02));
        format!("left:{left:.3}%;width:{:.3}%", right - left)
    }

    /// Closer by a factor, with one time staying where it is, and then so many seconds later. `None` is all of `whole`.
    pub fn moved(self, factor: f64, still: f64, later: f64, whole: Self) -> Option<Self> {
        let seconds = (self.seconds / factor).max(CLOSEST);
        let from = (still - self.share(still) * seconds + later).min(whole.seconds - seconds).max(0.0);
        (seconds < 0.999 * whole.seconds).then_some(Self { from, seconds })
    }
}

/// `1:05.25`, with so many decimals.
pub fn clock(seconds: f64, decimals: usize) -> String {
    let hundredths = (seconds * 100.0).round() as u64;
    let whole = format!("{}:{:02}.{:02}", hundredths / 6_000, hundredths / 100 % 60, hundredths % 100);
    whole[..whole.len() - [3, 1, 0][decimals]].into()
}
