//! 16.16 fixed-point numbers, held in an `i32`.

pub const ONE: i32 = 1 << 16;

/// The nearest 16.16 number. Out of range it wraps, as arithmetic does.
pub fn wrapping(value: f64) -> i32 {
    (value * f64::from(ONE)).round() as i64 as i32
}

/// The nearest 16.16 number. Out of range it saturates, as a value sent to a controller does.
pub fn saturating(value: f64) -> i32 {
    (value * f64::from(ONE)).round() as i32
}

pub fn to_f64(raw: i32) -> f64 {
    f64::from(raw) / f64::from(ONE)
}

/// A number as a controller's compiler reads it: cut short, and without its lowest bit.
pub fn literal(value: f64) -> i32 {
    (value * f64::from(ONE)) as i64 as i32 & !1
}
