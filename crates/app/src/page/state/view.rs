//! How the project is being looked at. None of it is saved.

use glowbench_app::ScopeSource;
use glowbench_project::StripKey;
use glowbench_protocol::Nanos;
use glowbench_sim::light::Camera;

/// A panel of the dock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Effects,
    Timeline,
    Code,
    Waveform,
    Bus,
    Light,
    Power,
    Hardware,
    Capture,
}

impl Tab {
    /// In order. A visit opens on the first.
    pub const ALL: &[Self] = &[
        Self::Effects,
        Self::Timeline,
        Self::Code,
        Self::Waveform,
        Self::Bus,
        Self::Light,
        Self::Power,
        Self::Hardware,
        Self::Capture,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Effects => "Effects",
            Self::Timeline => "Timeline",
            Self::Code => "Code",
            Self::Waveform => "Waveform",
            Self::Bus => "Bus",
            Self::Light => "Light",
            Self::Power => "Power",
            Self::Hardware => "Hardware",
            Self::Capture => "Capture",
        }
    }
}

/// What the pointer does on the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Hand,
    /// Draws a new strip, or a new line for this one.
    Pen(Option<StripKey>),
    Freehand(Option<StripKey>),
    /// Marks two points on the photo, to scale it by.
    Ruler,
}

impl Tool {
    pub fn draws(self) -> bool {
        !matches!(self, Self::Select | Self::Hand)
    }

    /// The strip that it gives a new line.
    pub fn redraws(self) -> Option<StripKey> {
        if let Self::Pen(key) | Self::Freehand(key) = self { key } else { None }
    }
}

/// Who is looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observer {
    Eye,
    Camera,
    MovingEye,
}

/// How the stage is looked at. It is not saved with the project.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewing {
    pub orbit: bool,
    /// Whether a grid is shown, and snapped to.
    pub grid: bool,
    /// Whether things snap at all.
    pub snap: bool,
    pub observer: Observer,
    pub camera: Camera,
    pub camera_fps: f32,
    pub eye_pixels_per_ms: f32,
}

impl Default for Viewing {
    fn default() -> Self {
        let camera = Camera { shutter: Nanos::micros(250), readout: Nanos::millis(25) };
        Self {
            orbit: false,
            grid: false,
            snap: true,
            observer: Observer::Eye,
            camera,
            camera_fps: 30.0,
            eye_pixels_per_ms: 30.0,
        }
    }
}

/// Where the waveform viewer is asked to go. `serial` makes a second request for the same place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    pub source: ScopeSource,
    pub span: Option<(Nanos, Nanos)>,
    pub serial: u32,
}
