//! Finds beats in three steps: how strongly something starts at each moment, the tempo at which that repeats, and the
//! chain of strong moments that keeps nearest to the tempo. The last is from Ellis, "Beat tracking by dynamic programming".

use std::ops::RangeInclusive;

pub const ONSETS_PER_SECOND: usize = 200;
/// Beats a minute. Faster music gets every other beat, and slower music the half beats too.
const TEMPOS: RangeInclusive<f32> = 76.0..=168.0;
/// What a beat that comes early or late costs, against how strong it is.
const TIGHTNESS: f32 = 400.0;
/// The first bin of each band, at 47 Hz a bin, and the end of the last.
const EDGES: [usize; 17] = [1, 3, 5, 7, 10, 14, 19, 26, 36, 50, 69, 95, 131, 180, 248, 341, 470];
/// A drum's thump marks the beat more often than anything else does.
const WEIGHTS: [f32; 2] = [1.6, 1.3];
/// How many moments back each is compared.
const LAG: usize = 3;

/// For each moment, how much the sound has grown: by its loudness, and by its ratio, in which quiet notes count too.
#[derive(Debug, Default)]
pub struct Onsets {
    before: [[f32; EDGES.len() - 1]; LAG],
    loudness: Vec<f32>,
    ratio: Vec<f32>,
}

impl Onsets {
    /// Takes the next moment's power in each bin.
    pub fn hear(&mut self, power: [f32; 512]) {
        let now = std::array::from_fn(|band| power[EDGES[band]..EDGES[band + 1]].iter().sum::<f32>().sqrt());
        let pairs = now.into_iter().zip(std::mem::replace(&mut self.before[self.ratio.len() % LAG], now));
        let weighed =
            |(band, (now, before)): (usize, (f32, f32))| (now - before).max(0.0) * WEIGHTS.get(band).unwrap_or(&1.0);
        self.loudness.push(pairs.clone().enumerate().map(weighed).map(|growth| growth * growth).sum::<f32>().sqrt());
        self.ratio.push(pairs.map(|(now, before)| ((now + 1e-3) / (before + 1e-3)).ln().max(0.0)).sum());
    }
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + f64::from(value), count + 1));
    (sum / f64::from(count.max(1))) as f32
}

/// As deviations from their mean.
fn standardised(values: &[f32]) -> Vec<f32> {
    let middle = mean(values.iter().copied());
    let spread = mean(values.iter().map(|value| (value - middle).powi(2))).sqrt().max(1e-9);
    values.iter().map(|value| (value - middle) / spread).collect()
}

fn period_of(tempo: f32) -> f32 {
    60.0 * ONSETS_PER_SECOND as f32 / tempo
}

/// The moments from beat to beat, unless nothing repeats.
fn period(strength: &[f32]) -> Option<f32> {
    let [shortest, longest] = [TEMPOS.end(), TEMPOS.start()].map(|tempo| period_of(*tempo));
    let alike = |lag: usize| mean(strength.iter().zip(strength.iter().skip(lag)).map(|(a, b)| a * b));
    let likeness: Vec<_> = (0..4 * longest as usize + 8).map(alike).collect();
    let at = |lag: f32| likeness[lag as usize] + (likeness[lag as usize + 1] - likeness[lag as usize]) * lag.fract();
    let score = |period: f32| mean([1.0, 2.0, 3.0, 4.0].into_iter().map(|beats| at(beats * period)));
    let periods = ((8.0 * shortest) as usize..=(8.0 * longest) as usize).map(|eighths| eighths as f32 / 8.0);
    let best = periods.max_by(|a, b| score(*a).total_cmp(&score(*b)))?;
    // Half a tempo repeats as well as the tempo does. Which of the two it is shows once there are beats to compare.
    (score(best) > 0.05).then_some(if best / 2.0 >= shortest { best / 2.0 } else { best })
}

fn chain(strength: &[f32], period: f32) -> Vec<usize> {
    let gaps = (period * 0.6) as usize..=(period * 1.6) as usize;
    let costs: Vec<_> = gaps.map(|gap| (gap, TIGHTNESS * (gap as f32 / period).ln().powi(2))).collect();
    // For each moment: the worth of the best chain that ends on it, and the beat before.
    let mut best: Vec<(f32, Option<usize>)> = Vec::with_capacity(strength.len());
    for (at, own) in strength.iter().enumerate() {
        let links =
            costs.iter().filter_map(|(gap, cost)| at.checked_sub(*gap).map(|from| (best[from].0 - cost, Some(from))));
        let (worth, from) = links.fold((0.0, None), |best, link| if link.0 > best.0 { link } else { best });
        best.push((worth + own.max(0.0), from));
    }
    let last =
        (best.len().saturating_sub(period as usize)..best.len()).max_by(|a, b| best[*a].0.total_cmp(&best[*b].0));
    let mut beats: Vec<_> = std::iter::successors(last, |at| best[*at].1).collect();
    beats.reverse();
    beats
}

/// The time of each beat, in seconds.
pub fn find(onsets: &Onsets) -> Vec<f32> {
    let (loudness, ratio) = (standardised(&onsets.loudness), standardised(&onsets.ratio));
    let both: Vec<_> = loudness.iter().zip(&ratio).map(|(loudness, ratio)| loudness + 0.4 * ratio).collect();
    let strength = standardised(&both);
    let Some(period) = period(&strength) else { return Vec::new() };
    let mut beats = chain(&strength, period);
    let around =
        |at: usize| loudness[at.saturating_sub(2)..loudness.len().min(at + 3)].iter().copied().fold(0.0, f32::max);
    let [even, odd] = [0, 1].map(|first| mean(beats.iter().skip(first).step_by(2).map(|at| around(*at))));
    if 2.0 * period <= period_of(*TEMPOS.start()) && even.min(odd) < 0.55 * even.max(odd) {
        beats = chain(&strength, 2.0 * period);
    }
    // A chain runs on through the silence before and after the music.
    let usual = mean(beats.iter().map(|at| around(*at)));
    let is_heard = |at: &usize| around(*at) > 0.15 * usual;
    let heard = beats.iter().position(is_heard).zip(beats.iter().rposition(is_heard));
    heard
        .map_or(&[][..], |(first, last)| &beats[first..=last])
        .iter()
        .map(|at| *at as f32 / ONSETS_PER_SECOND as f32)
        .collect()
}
