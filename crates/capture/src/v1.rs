//! What the first release had and a later one has superseded.

/// The old name of [`CapturedFrame`](crate::CapturedFrame).
#[deprecated = "renamed to `CapturedFrame`"]
pub type Frame = crate::CapturedFrame;
