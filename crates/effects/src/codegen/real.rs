//! Arithmetic that goes by way of an `f64`.

use wasm_encoder::InstructionSink;

use super::word;
use crate::fixed::ONE;
use crate::memory::NOW;

/// Added to an `f64` below 2 to the 51st, this puts the low 32 bits of the nearest whole number at the bottom of the
/// mantissa, with none of the branches of a conversion.
pub const LOW_WORD: f64 = (3_u64 << 51) as f64;

/// Turns the `f64` on the stack into those bits.
pub fn low_word<'a, 'b>(code: &'a mut InstructionSink<'b>) -> &'a mut InstructionSink<'b> {
    code.f64_const(LOW_WORD.into()).f64_add().i64_reinterpret_f64().i32_wrap_i64()
}

/// Pushes the time, for [`cycles`].
pub fn now(code: &mut InstructionSink) {
    code.i32_const(0).f64_load(word(NOW)).f64_const(f64::from(ONE).into()).f64_mul();
}

/// Turns the time and an interval into the number of intervals that have passed.
pub fn cycles(code: &mut InstructionSink) {
    low_word(code.f64_convert_i32_s().f64_div().f64_floor());
}
