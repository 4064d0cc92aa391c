//! Makes each operation as cheap as its operands allow, by their constants and their ranges. Results stay exact.

use super::LANES;
use super::graph::{ANYTHING, Binary, FALSE, Graph, MASK, Op, Range, TRUE, UNDEFINED, Value};
use crate::fixed::ONE;
use crate::memory::{Cell, FIXED_END, HEAP_SLACK};

fn products([a, b]: Range, [c, d]: Range) -> Range {
    let all = [a * c, a * d, b * c, b * d];
    [all.into_iter().fold(i64::MAX, i64::min), all.into_iter().fold(i64::MIN, i64::max)]
}

fn fits([low, high]: Range) -> bool {
    low >= ANYTHING[0] && high <= ANYTHING[1]
}

fn compute(binary: Binary, a: i32, b: i32) -> i32 {
    let (wide_a, wide_b) = (i64::from(a), i64::from(b));
    match binary {
        Binary::Add => a.wrapping_add(b),
        Binary::Sub => a.wrapping_sub(b),
        Binary::Mul => a.wrapping_mul(b),
        Binary::And => a & b,
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::Shl => a.wrapping_shl(b as u32),
        Binary::Shr => a.wrapping_shr(b as u32),
        Binary::ShrUnsigned => (a as u32).wrapping_shr(b as u32) as i32,
        Binary::Min => a.min(b),
        Binary::Max => a.max(b),
        Binary::MinUnsigned => (a as u32).min(b as u32) as i32,
        Binary::Less => -i32::from(a < b),
        Binary::LessUnsigned => -i32::from((a as u32) < b as u32),
        Binary::Equal => -i32::from(a == b),
        Binary::Product(shift) => ((wide_a * wide_b) >> shift) as i32,
        Binary::Quotient(shift) => (wide_a << shift).checked_div(wide_b).unwrap_or(0) as i32,
        Binary::RootOfProduct => libm::sqrt((wide_a * wide_b).abs() as f64) as i64 as i32,
        Binary::Scaled | Binary::Shuffle(_) => unreachable!("these take only what varies"),
    }
}

impl Graph {
    pub fn constant(&mut self, raw: i32) -> Value {
        self.node(Op::Constant(raw))
    }

    pub fn raw(&self, value: Value) -> Option<i32> {
        if let Op::Constant(raw) = self[value].op { Some(raw) } else { None }
    }

    fn is_mask(&self, value: Value) -> bool {
        self[value].range[0] >= -1 && self[value].range[1] <= 0
    }

    pub(super) fn range_of(&self, op: Op) -> Range {
        let range = match op {
            Op::Constant(raw) => return [raw.into(); 2],
            Op::Undefined => [0; 2],
            Op::Pixel => [0, i16::MAX.into()],
            Op::Point(_) => [0, i64::from(ONE) - 1],
            Op::Count(_) | Op::LeadingZeros(_) => [0, i64::from(LANES).max(32)],
            Op::Any(_) => MASK,
            Op::Last(value) => self[value].range,
            Op::Abs(value) => [0, self[value].range[1].max(-self[value].range[0])],
            Op::Select(_, a, b) => [self[a].range[0].min(self[b].range[0]), self[a].range[1].max(self[b].range[1])],
            Op::Binary(binary, a, b) => self.binary_range(binary, a, b),
            _ => ANYTHING,
        };
        if fits(range) { [range[0].min(0), range[1].max(0)] } else { ANYTHING }
    }

    fn binary_range(&self, binary: Binary, left: Value, right: Value) -> Range {
        let ([a, b], [c, d]) = (self[left].range, self[right].range);
        match (binary, self.raw(right).map(|count| count & 31)) {
            (Binary::Add, _) => [a + c, b + d],
            (Binary::Sub, _) => [a - d, b - c],
            (Binary::Mul, _) => products([a, b], [c, d]),
            (Binary::Product(shift), _) => products([a, b], [c, d]).map(|end| end >> shift),
            (Binary::Less | Binary::LessUnsigned | Binary::Equal, _) => MASK,
            (Binary::And | Binary::Or | Binary::Xor, _) if self.is_mask(left) && self.is_mask(right) => MASK,
            (Binary::And | Binary::MinUnsigned, _) if a >= 0 && c >= 0 => [0, b.min(d)],
            (Binary::And | Binary::MinUnsigned, _) if a >= 0 || c >= 0 => [0, if a >= 0 { b } else { d }],
            (Binary::Shl, Some(count)) => [a << count, b << count],
            (Binary::ShrUnsigned, Some(count)) if a < 0 => [0, i64::from(u32::MAX) >> count],
            (Binary::Shr | Binary::ShrUnsigned, Some(count)) => [a >> count, b >> count],
            (Binary::Min, _) => [a.min(c), b.min(d)],
            (Binary::Max, _) => [a.max(c), b.max(d)],
            _ => ANYTHING,
        }
    }

    /// A value as another plus a constant.
    pub fn split(&self, value: Value) -> (Value, i32) {
        match self[value].op {
            Op::Constant(raw) => (FALSE, raw),
            Op::Binary(Binary::Add, base, added) => self.raw(added).map_or((value, 0), |raw| (base, raw)),
            _ => (value, 0),
        }
    }

    /// [`Self::binary`] with a constant.
    pub fn with(&mut self, binary: Binary, a: Value, raw: i32) -> Value {
        let b = self.constant(raw);
        self.binary(binary, a, b)
    }

    pub fn binary(&mut self, binary: Binary, a: Value, b: Value) -> Value {
        use Binary::*;
        let ([low, high], [other_low, other_high]) = (self[a].range, self[b].range);
        let is_ones = |raw: i32| raw & raw.wrapping_add(1) == 0;
        match (binary, self.raw(a), self.raw(b)) {
            (_, Some(a), Some(b)) => self.constant(compute(binary, a, b)),
            (Add | Mul | And | Or | Xor | Min | Max | Equal, Some(_), _) => self.binary(binary, b, a),
            (Add | Or | Xor | Shl | Shr | ShrUnsigned, _, Some(0)) | (And, _, Some(-1)) => a,
            (Mul | And, _, Some(0)) | (Or, _, Some(-1)) => b,
            (Sub, _, Some(raw)) => self.with(Add, a, raw.wrapping_neg()),
            (Add, _, Some(raw)) if self.split(a).1 != 0 => {
                let (base, added) = self.split(a);
                self.with(Add, base, added.wrapping_add(raw))
            }
            (Mul, _, Some(raw)) if raw.count_ones() == 1 => self.with(Shl, a, raw.trailing_zeros() as i32),
            (And, _, Some(raw)) if is_ones(raw) && low >= 0 && high <= raw.into() => a,
            (Min, ..) if high <= other_low => a,
            (Max, ..) if low >= other_high => a,
            (Less, ..) if high < other_low => TRUE,
            (Less, ..) if low >= other_high => FALSE,
            (Shr | ShrUnsigned, _, Some(_)) if self.range_of(Op::Binary(binary, a, b)) == [0; 2] => FALSE,
            _ => self.node(Op::Binary(binary, a, b)),
        }
    }

    fn negated(&self, mask: Value) -> Option<Value> {
        if let Op::Binary(Binary::Xor, inner, TRUE) = self[mask].op { Some(inner) } else { None }
    }

    pub fn not(&mut self, mask: Value) -> Value {
        self.negated(mask).unwrap_or_else(|| self.binary(Binary::Xor, mask, TRUE))
    }

    /// A mask as the language's 1 or 0.
    pub fn number(&mut self, mask: Value) -> Value {
        self.with(Binary::And, mask, ONE)
    }

    /// Whether a number is not 0.
    pub fn truth(&mut self, value: Value) -> Value {
        match self[value].op {
            Op::Binary(Binary::And, mask, one) if self.is_mask(mask) && self.raw(one) == Some(ONE) => mask,
            _ => {
                let is_zero = self.binary(Binary::Equal, value, FALSE);
                self.not(is_zero)
            }
        }
    }

    pub fn any(&mut self, mask: Value) -> Value {
        if self[mask].varies { self.node(Op::Any(mask)) } else { mask }
    }

    pub fn count(&mut self, mask: Value) -> Value {
        if self[mask].varies { self.node(Op::Count(mask)) } else { self.with(Binary::And, mask, LANES as i32) }
    }

    pub fn select(&mut self, test: Value, a: Value, b: Value) -> Value {
        if test == TRUE || a == b || b == UNDEFINED {
            return a;
        }
        if test == FALSE || a == UNDEFINED {
            return b;
        }
        if let Some(opposite) = self.negated(test) {
            return self.select(opposite, b, a);
        }
        match self[test].op {
            Op::Binary(Binary::Less, p, q) if (p, q) == (a, b) => self.binary(Binary::Min, a, b),
            Op::Binary(Binary::Less, p, q) if (q, p) == (a, b) => self.binary(Binary::Max, a, b),
            Op::Binary(Binary::Less, p, FALSE) if p == b && self[a].op == Op::Binary(Binary::Sub, FALSE, b) => {
                self.node(Op::Abs(b))
            }
            _ if b == FALSE => self.binary(Binary::And, test, a),
            _ if a == FALSE && b == TRUE => self.not(test),
            _ => self.node(Op::Select(test, a, b)),
        }
    }

    /// The 64-bit product, shifted right. Vectors have no quick way to that, so it is done in 32 bits where it can be.
    pub fn product(&mut self, a: Value, b: Value, shift: u32) -> Value {
        let size = |value: Value| self[value].range[1] - self[value].range[0];
        let (a, mut b) = if size(a) < size(b) { (b, a) } else { (a, b) };
        let mut shift = shift;
        if let Some(raw) = self.raw(b) {
            let zeros = raw.trailing_zeros().min(shift).min(31);
            (b, shift) = (self.constant(raw >> zeros), shift - zeros);
        }
        if shift >= 32 {
            let high = self.binary(Binary::Product(32), a, b);
            return self.with(Binary::Shr, high, shift as i32 - 32);
        }
        let narrow = |range: Range| match products(range, self[b].range) {
            whole if fits(whole) || shift == 0 => Some(Binary::Shr),
            [low, high] => (low >= 0 && high <= u32::MAX.into()).then_some(Binary::ShrUnsigned),
        };
        let fraction = ((1_u32 << shift) - 1) as i32;
        if let Some(down) = narrow(self[a].range) {
            let whole = self.binary(Binary::Mul, a, b);
            return self.with(down, whole, shift as i32);
        }
        let Some(down) = narrow([0, fraction.into()]) else { return self.binary(Binary::Product(shift), a, b) };
        let [upper, lower] = [(Binary::Shr, shift as i32), (Binary::And, fraction)].map(|(binary, raw)| {
            let part = self.with(binary, a, raw);
            self.binary(Binary::Mul, part, b)
        });
        let lower = self.with(down, lower, shift as i32);
        self.binary(Binary::Add, upper, lower)
    }

    /// `a` shifted left, over `b`, rounded towards 0. Dividing by 0 gives 0.
    pub fn quotient(&mut self, a: Value, b: Value, shift: u32) -> Value {
        if let Some(divisor) = self.raw(b).filter(|&raw| raw > 0 && raw.count_ones() == 1) {
            let down = divisor.trailing_zeros() as i32 - shift as i32;
            if down <= 0 {
                return self.with(Binary::Shl, a, -down);
            }
            let is_negative = self.with(Binary::Shr, a, 31);
            let rounding = self.with(Binary::And, is_negative, (1 << down) - 1);
            let rounded = self.binary(Binary::Add, a, rounding);
            return self.with(Binary::Shr, rounded, down);
        }
        let is_sound = self.truth(b);
        if self[a].varies && !self[b].varies {
            let reciprocal = self.node(Op::Reciprocal(b, shift));
            let reciprocal = self.binary(Binary::And, reciprocal, is_sound);
            return self.binary(Binary::Scaled, a, reciprocal);
        }
        let quotient = self.binary(Binary::Quotient(shift), a, b);
        self.binary(Binary::And, quotient, is_sound)
    }

    pub fn remainder(&mut self, a: Value, b: Value) -> Value {
        let (whole, is_sound) = (self.quotient(a, b, 0), self.truth(b));
        let taken = self.binary(Binary::Mul, whole, b);
        let rest = self.binary(Binary::Sub, a, taken);
        self.binary(Binary::And, rest, is_sound)
    }

    /// One word of each of four rows. Loads from neighbouring addresses share most of the work.
    fn column(&mut self, row: impl Fn(u32) -> Op, word: u8) -> Value {
        let [a, b, c, d] = [0, 1, 2, 3].map(|lane| self.node(row(lane)));
        let zipped = Binary::Shuffle([0, 4, 1, 5].map(|picked| picked + (word & 2)));
        let (low, high) = (self.binary(zipped, a, b), self.binary(zipped, c, d));
        self.binary(Binary::Shuffle([0, 1, 4, 5].map(|picked| picked + 2 * (word & 1))), low, high)
    }

    pub fn point(&mut self, axis: u8) -> Value {
        let coordinate = self.column(Op::MapRow, axis);
        self.node(Op::Point(coordinate))
    }

    /// From an address that is inside the memory in every lane, plus a constant.
    pub fn load_inside(&mut self, address: Value, offset: u32) -> Value {
        match self[address].varies {
            true => self.column(|lane| Op::Row(address, offset & !12, lane), (offset / 4 % 4) as u8),
            false => self.node(Op::Load(address, offset)),
        }
    }

    /// A lane that does not need it may have any address, which is kept inside the memory.
    pub fn load(&mut self, address: Value) -> Value {
        let (base, offset) = self.split(address);
        let [low, high] = self[base].range;
        if low >= 0 && offset >= 0 && high + i64::from(offset) <= FIXED_END.into() {
            return self.load_inside(base, offset as u32);
        }
        let (base, offset) = if (offset as u32) < HEAP_SLACK - 16 { (base, offset) } else { (address, 0) };
        let end = self.node(Op::Load(FALSE, Cell::HeapEnd.address()));
        let inside = self.binary(Binary::MinUnsigned, base, end);
        self.load_inside(inside, offset as u32)
    }
}
