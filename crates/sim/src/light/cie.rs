//! CIE 1931 colorimetry, as far as LEDs need it.

use std::ops::{Add, Mul};

/// The CIE 1931 2° chromaticity (x, y) of pure light, in the three bands where our parts emit.
const LOCUS: [(f32, [f32; 2]); 19] = [
    (450.0, [0.1566, 0.0177]),
    (455.0, [0.1510, 0.0227]),
    (460.0, [0.1440, 0.0297]),
    (465.0, [0.1355, 0.0399]),
    (470.0, [0.1241, 0.0578]),
    (475.0, [0.1096, 0.0868]),
    (480.0, [0.0913, 0.1327]),
    (515.0, [0.0389, 0.8120]),
    (520.0, [0.0743, 0.8338]),
    (525.0, [0.1142, 0.8262]),
    (530.0, [0.1547, 0.8059]),
    (535.0, [0.1929, 0.7816]),
    (540.0, [0.2296, 0.7543]),
    (610.0, [0.6658, 0.3340]),
    (615.0, [0.6801, 0.3197]),
    (620.0, [0.6915, 0.3083]),
    (625.0, [0.7006, 0.2993]),
    (630.0, [0.7079, 0.2920]),
    (635.0, [0.7140, 0.2859]),
];

/// A colour temperature.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Kelvin(pub f32);

/// Light as CIE 1931 X, Y and Z, where Y is the luminous intensity in millicandela. Lights mix by adding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Xyz(pub [f32; 3]);

/// Light on the sRGB primaries, with no transfer curve. LEDs are more saturated than those, so a part may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinearRgb(pub [f32; 3]);

impl Xyz {
    fn of_chromaticity([x, y]: [f32; 2]) -> Self {
        Self([x / y, 1.0, (1.0 - x - y) / y])
    }

    /// One millicandela with this dominant wavelength and excitation purity, against equal-energy white.
    pub fn of_wavelength(nanometres: f32, purity: f32) -> Self {
        let above = LOCUS.partition_point(|(nm, _)| *nm < nanometres).clamp(1, LOCUS.len() - 1);
        let ((from_nm, from), (to_nm, to)) = (LOCUS[above - 1], LOCUS[above]);
        let share = (nanometres - from_nm) / (to_nm - from_nm);
        let pure = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        Self::of_chromaticity(pure.map(|value| value * purity + (1.0 - purity) / 3.0))
    }

    /// One millicandela from a black body of 1,667 to 25,000 K, by the cubic fit of Kim et al. (2002).
    pub fn of_temperature(temperature: Kelvin) -> Self {
        let cubic = |terms: [f64; 4], at: f64| terms.into_iter().fold(0.0, |sum, term| sum * at + term);
        let kelvin = f64::from(temperature.0).clamp(1_667.0, 25_000.0);
        let x_terms = match kelvin {
            ..4_000.0 => [-0.266_123_9, -0.234_358_9, 0.877_695_6, 0.179_910],
            _ => [-3.025_846_9, 2.107_037_9, 0.222_634_7, 0.240_390],
        };
        let y_terms = match kelvin {
            ..2_222.0 => [-1.106_381_4, -1.348_110_20, 2.185_558_32, -0.202_196_83],
            ..4_000.0 => [-0.954_947_6, -1.374_185_93, 2.091_370_15, -0.167_488_67],
            _ => [3.081_758_0, -5.873_386_70, 3.751_129_97, -0.370_014_83],
        };
        let x = cubic(x_terms, 1_000.0 / kelvin);
        Self::of_chromaticity([x as f32, cubic(y_terms, x) as f32])
    }

    /// The luminous intensity.
    pub fn millicandela(self) -> f32 {
        self.0[1]
    }

    /// Its (x, y).
    pub fn chromaticity(self) -> [f32; 2] {
        let total: f32 = self.0.iter().sum();
        [self.0[0] / total, self.0[1] / total]
    }

    /// The same light on the screen's primaries (IEC 61966-2-1).
    pub fn to_linear_rgb(self) -> LinearRgb {
        let rows = [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]];
        LinearRgb(rows.map(|row: [f32; 3]| row.iter().zip(self.0).map(|(weight, value)| weight * value).sum()))
    }
}

impl LinearRgb {
    /// As sRGB bytes, where `white` millicandela are the screen's brightest. What the screen cannot show is clipped.
    pub fn to_srgb(self, white: f32) -> [u8; 3] {
        self.0.map(|value| {
            let linear = (value / white).clamp(0.0, 1.0);
            let encoded = if linear <= 0.003_130_8 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
            (encoded * 255.0).round() as u8
        })
    }
}

impl Add for Xyz {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|axis| self.0[axis] + other.0[axis]))
    }
}

impl Mul<f32> for Xyz {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}
