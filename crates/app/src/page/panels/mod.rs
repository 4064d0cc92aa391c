//! The parts of the window. None uses another.

pub mod bus;
pub mod capture;
pub mod code;
pub mod effects;
pub mod hardware;
pub mod inspector;
pub mod light;
pub mod power;
pub mod rig;
pub mod stage;
pub mod timeline;
pub mod waveform;
