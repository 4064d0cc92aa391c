//! What the first release had and a later one has superseded.

/// The old name of [`UsbInterface`](crate::UsbInterface).
#[deprecated = "renamed to `UsbInterface`"]
pub type Port = crate::UsbInterface;
