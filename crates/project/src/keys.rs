//! Handing out keys. None that is handed out is 0, which stands for a key that a file left out.

use std::collections::BTreeSet;

/// Keys that are not `taken`: those after the highest, and past the last number the gaps.
pub fn unused(taken: impl IntoIterator<Item = u32>) -> impl Iterator<Item = u32> {
    let taken: BTreeSet<_> = taken.into_iter().collect();
    let highest = taken.last().copied().unwrap_or(0);
    (highest..u32::MAX).map(|key| key + 1).chain((1..highest).filter(move |key| !taken.contains(key)))
}

/// The first of [`unused`].
pub fn next(taken: impl IntoIterator<Item = u32>) -> u32 {
    unused(taken).next().unwrap_or_default()
}

/// Replaces each 0 with a key of its own.
pub fn fill<'a>(keys: impl IntoIterator<Item = &'a mut u32>) {
    let (missing, taken): (Vec<_>, Vec<_>) = keys.into_iter().partition(|key| **key == 0);
    missing.into_iter().zip(unused(taken.into_iter().map(|key| *key))).for_each(|(key, new)| *key = new);
}
