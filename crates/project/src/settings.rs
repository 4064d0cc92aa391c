//! Settings that hold for the whole rig.

use glowbench_protocol::Milliamps;
use serde::{Deserialize, Serialize};

use crate::Asset;
use crate::quantity::Units;
use crate::strip::is_default;

/// How an effect's colours are corrected before they go on the wire, to simulated and real LEDs alike.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tuning {
    /// The share of full light, from 0 to 1.
    pub brightness: f32,
    /// Whether Gen2 strips dim by lowering their current first, which keeps all 256 levels down to half.
    pub dim_by_gain: bool,
    /// The colour temperature that full white is balanced to.
    pub white_kelvin: Option<f32>,
    /// The exponent applied to each value; 1 leaves them alone.
    pub gamma: f32,
    /// Whether what rounding loses is carried into the next frame.
    pub dither: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { brightness: 1.0, dim_by_gain: false, white_kelvin: None, gamma: 1.0, dither: false }
    }
}

/// What powers and drives the rig.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Supply {
    /// The supply's voltage.
    pub volts: f32,
    /// Its rating, once the user has stated it.
    pub amps: Option<f32>,
    /// Whether frames are dimmed to stay within it.
    pub limit: bool,
    /// The high level of the controller's data pin.
    pub logic_volts: f32,
    /// The energy of the battery to plan with.
    pub battery_wh: f32,
}

impl Supply {
    /// What a USB port can spare, which is the limit for real LEDs until the user states their supply.
    pub const USB: Milliamps = Milliamps(450.0);

    /// The current to stay within. A simulation alone has no limit until a supply is stated.
    pub fn ceiling(&self, real_leds: bool) -> Option<Milliamps> {
        let stated = self.amps.map(|amps| Milliamps(amps * 1_000.0));
        stated.or(real_leds.then_some(Self::USB)).filter(|_| self.limit)
    }
}

impl Default for Supply {
    fn default() -> Self {
        Self { volts: 5.0, amps: None, limit: true, logic_volts: 5.0, battery_wh: 37.0 }
    }
}

/// How the stage presents the light. None of it reaches the wire.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Staging {
    /// In stops, above or below normal.
    pub exposure: f32,
    /// From 0 for bare LEDs to 1 for a milky cover.
    pub diffuser: f32,
    /// Whether each LED differs from the next as much as its datasheet allows.
    pub spread: bool,
    /// What lengths are shown in.
    #[serde(skip_serializing_if = "is_default")]
    pub units: Units,
    /// A picture of the place, behind the LEDs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub photo: Option<Backdrop>,
}

/// A photo or a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Backdrop {
    /// The image.
    pub asset: Asset,
    /// How wide what it shows is.
    pub width_mm: f32,
    /// From 0 to 1.
    pub brightness: f32,
    /// Where its centre is on the stage.
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: [f32; 2],
    /// Whether a drag on it moves it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unlocked: bool,
    /// Whether light and dark are exchanged, so that a plan on white paper does not outshine the LEDs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inverted: bool,
}

impl Backdrop {
    /// Dim enough for the LEDs to stand out.
    pub fn new(asset: Asset, width_mm: f32) -> Self {
        Self { asset, width_mm, brightness: 0.35, at: [0.0; 2], unlocked: false, inverted: false }
    }
}
