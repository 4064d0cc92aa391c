//! From the graph to WebAssembly. Every value has locals of its own, and the engine finds registers for them.

use wasm_encoder::{BlockType, InstructionSink, ValType};

use super::graph::{Binary, FALSE, Graph, Op, Step, TRUE, Value};
use super::live::Uses;
use super::{LANES, Results, VECTORS};
use crate::codegen::real::{LOW_WORD, cycles, low_word, now};
use crate::codegen::word;
use crate::memory::{Cell, SCRATCH};

/// The first locals: the batch's first pixel, the fuel that is left, the pixel's place in the map, and a spare.
const PIXEL: u32 = 0;
const FUEL: u32 = 1;
const POINT: u32 = 2;
const SPARE: u32 = 3;

/// A reciprocal is made this much too large, so that rounding cannot take a whole quotient below itself. With a dividend
/// of 48 bits, that is too little to take any other quotient to the next whole number.
const JUST_OVER_ONE: f64 = 1.0 + 4.0 * f64::EPSILON;

struct Emitter<'a> {
    graph: &'a Graph,
    uses: &'a Uses,
    results: &'a Results,
    /// Each value's local as one word, and its first as vectors. One that does not vary has a single vector.
    locals: Vec<[u32; 2]>,
    bytes: Vec<u8>,
}

/// The bytes of a shuffle that picks these words from two vectors.
fn words(picked: [u8; 4]) -> [u8; 16] {
    std::array::from_fn(|byte| 4 * picked[byte / 4] + byte as u8 % 4)
}

fn vector(lane: impl Fn(u32) -> i32) -> i128 {
    (0..4).fold(0, |all, index| all | i128::from(lane(index) as u32) << (32 * index))
}

fn doubles(value: f64) -> i128 {
    i128::from(value.to_bits()) << 64 | i128::from(value.to_bits())
}

pub fn function(
    graph: &Graph,
    uses: &Uses,
    [before, inside]: &[Vec<Step>; 2],
    results: &Results,
) -> wasm_encoder::Function {
    let values = || (0..graph.nodes.len()).map(Value);
    let scalars = |value: Value| u32::from(uses.is_live(value) && !graph[value].varies);
    let vectors = |value: Value| match graph[value].varies {
        true => VECTORS * u32::from(uses.is_live(value)),
        false => u32::from(uses.is_in_lanes(value)),
    };
    let first_vector = SPARE + 1 + values().map(scalars).sum::<u32>();
    let mut next = [SPARE + 1, first_vector];
    let locals = values().map(|value| {
        let own = next;
        next = [own[0] + scalars(value), own[1] + vectors(value)];
        own
    });
    let mut emitter = Emitter { graph, uses, results, locals: locals.collect(), bytes: Vec::new() };

    emitter.steps(before);
    emitter.cell(Cell::Fuel).local_set(FUEL).loop_(BlockType::Empty);
    emitter.code().local_get(PIXEL).i32_const(LANES as i32).i32_add();
    emitter.cell(Cell::PixelCount).i32_const(16).i32_shr_u().i32_gt_u();
    emitter.end_if();
    emitter.cell(Cell::Map).local_get(PIXEL).i32_const(12).i32_mul().i32_add().local_set(POINT);
    emitter.steps(inside);
    emitter.check_fuel();
    emitter.commit();
    emitter.code().local_get(PIXEL).i32_const(LANES as i32).i32_add().local_set(PIXEL).br(0).end().unreachable().end();
    let mut function =
        wasm_encoder::Function::new([(first_vector, ValType::I32), (next[1] - first_vector, ValType::V128)]);
    function.raw(emitter.bytes);
    function
}

impl Emitter<'_> {
    fn code(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.bytes)
    }

    fn cell(&mut self, cell: Cell) -> InstructionSink<'_> {
        self.code().i32_const(0).i32_load(word(cell.address()));
        self.code()
    }

    /// Leaves the rest of the frame to the plain loop, if the word on the stack is not 0.
    fn end_if(&mut self) {
        self.code().if_(BlockType::Empty).local_get(PIXEL).i32_const(16).i32_shl().return_().end();
    }

    fn check_fuel(&mut self) {
        self.code().local_get(FUEL).i32_const(0).i32_lt_s();
        self.end_if();
    }

    /// Pushes a value's vector with this number.
    fn lanes(&mut self, value: Value, number: u32) -> InstructionSink<'_> {
        let local = self.locals[value.0][1] + if self.graph[value].varies { number } else { 0 };
        self.code().local_get(local);
        self.code()
    }

    /// Pushes a value's word in one lane of the batch.
    fn word(&mut self, value: Value, lane: u32) -> InstructionSink<'_> {
        let local = self.locals[value.0][0];
        match self.graph[value].varies {
            true => _ = self.lanes(value, lane / 4).i32x4_extract_lane(lane as u8 % 4),
            false => _ = self.code().local_get(local),
        }
        self.code()
    }

    /// Pushes a word with a bit for each lane of a mask.
    fn bits(&mut self, mask: Value) -> InstructionSink<'_> {
        self.lanes(mask, 0).i32x4_bitmask();
        for number in 1..VECTORS {
            self.lanes(mask, number).i32x4_bitmask().i32_const(4 * number as i32).i32_shl().i32_or();
        }
        self.code()
    }

    fn commit(&mut self) {
        let Results { color, written, .. } = self.results;
        self.code().i32_const(0).local_get(FUEL).i32_store(word(Cell::Fuel.address()));
        self.cell(Cell::Colors).local_get(PIXEL).i32_const(3).i32_shl().i32_add().local_set(SPARE);
        for number in 0..VECTORS {
            for (half, picked) in [[0, 4, 1, 5], [2, 6, 3, 7]].into_iter().enumerate() {
                self.code().local_get(SPARE);
                color.iter().for_each(|&half| _ = self.lanes(half, number));
                self.code().i8x16_shuffle(words(picked)).v128_store(word(32 * number + 16 * half as u32));
            }
        }
        // A variable is left as the last pixel that assigned to it left it.
        for (&address, it) in written.iter().filter(|(_, it)| it.anywhere != FALSE) {
            if it.anywhere == TRUE {
                self.code().i32_const(0);
                self.word(it.latest, LANES - 1).i32_store(word(address));
                continue;
            }
            self.bits(it.anywhere).local_tee(SPARE).if_(BlockType::Empty);
            for number in 0..VECTORS {
                self.code().i32_const(0);
                self.lanes(it.latest, number).v128_store(word(SCRATCH + 16 * number));
            }
            let mut code = self.code();
            code.i32_const(0).i32_const(31).local_get(SPARE).i32_clz().i32_sub().i32_const(2).i32_shl();
            code.i32_load(word(SCRATCH)).i32_store(word(address)).end();
        }
    }

    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Compute(value) if self.uses.is_live(*value) => self.compute(*value),
                Step::Compute(_) => {}
                Step::Only(test, steps) => {
                    self.word(*test, 0).if_(BlockType::Empty);
                    self.steps(steps);
                    self.code().end();
                }
                Step::Fail(test) => {
                    self.word(*test, 0);
                    self.end_if();
                }
                Step::Burn(fuel) => {
                    self.code().local_get(FUEL);
                    self.word(*fuel, 0).i32_sub().local_set(FUEL);
                }
                Step::Loop { enter, carried, steps, again } => {
                    self.word(*enter, 0).if_(BlockType::Empty);
                    self.carry(carried, 0);
                    self.code().loop_(BlockType::Empty);
                    self.steps(steps);
                    self.check_fuel();
                    self.word(*again, 0).if_(BlockType::Empty);
                    self.carry(carried, 1);
                    self.code().br(1).end().end().end();
                }
            }
        }
    }

    /// Gives a loop's values their first or their next, all at once.
    fn carry(&mut self, carried: &[Value], which: usize) {
        let mut targets = Vec::new();
        for &value in carried.iter().filter(|&&value| self.uses.is_live(value)) {
            let (source, [scalar, first]) = (self.graph.operands(self.graph[value].op)[which], self.locals[value.0]);
            if self.graph[value].varies {
                (0..VECTORS).for_each(|number| _ = self.lanes(source, number));
                targets.extend(first..first + VECTORS);
            } else {
                self.word(source, 0);
                targets.push(scalar);
            }
        }
        targets.into_iter().rev().for_each(|local| _ = self.code().local_set(local));
    }

    fn compute(&mut self, value: Value) {
        let (node, [scalar, first]) = (&self.graph[value], self.locals[value.0]);
        let is_carried = matches!(node.op, Op::Carried(_));
        if node.varies {
            for number in (0..VECTORS).filter(|_| !is_carried) {
                self.in_lanes(node.op, number);
                self.code().local_set(first + number);
            }
            return;
        }
        if !is_carried {
            self.in_one_lane(node.op, 0);
            self.code().local_set(scalar);
        }
        if self.uses.is_in_lanes(value) {
            self.code().local_get(scalar).i32x4_splat().local_set(first);
        }
    }

    fn in_one_lane(&mut self, op: Op, lane: u32) {
        match op {
            Op::Constant(raw) => _ = self.code().i32_const(raw),
            Op::Last(value) => _ = self.word(value, lane),
            Op::Load(address, offset) => _ = self.word(address, lane).i32_load(word(offset)),
            Op::LeadingZeros(value) => _ = self.word(value, lane).i32_clz(),
            Op::Count(mask) => _ = self.bits(mask).i32_popcnt(),
            Op::Any(mask) => {
                self.code().i32_const(0);
                self.lanes(mask, 0);
                (1..VECTORS).for_each(|number| _ = self.lanes(mask, number).v128_or());
                self.code().v128_any_true().i32_sub();
            }
            Op::Cycles(interval) => {
                now(&mut self.code());
                cycles(&mut self.word(interval, lane));
            }
            Op::Abs(value) => _ = self.word(value, lane).i32x4_splat().i32x4_abs().i32x4_extract_lane(0),
            Op::Select(test, a, b) => {
                [a, b, test].into_iter().for_each(|operand| _ = self.word(operand, lane));
                self.code().select();
            }
            Op::Binary(binary, a, b) => self.binary_in_one_lane(binary, [a, b], lane),
            _ => _ = self.code().i32_const(0),
        }
    }

    fn binary_in_one_lane(&mut self, binary: Binary, operands: [Value; 2], lane: u32) {
        match binary {
            Binary::Min | Binary::Max | Binary::MinUnsigned => {
                operands.into_iter().for_each(|it| _ = self.word(it, lane))
            }
            Binary::Less | Binary::LessUnsigned | Binary::Equal => _ = self.code().i32_const(0),
            _ => {}
        }
        for (index, operand) in operands.into_iter().enumerate() {
            let mut code = self.word(operand, lane);
            match (binary, index) {
                (Binary::Product(_), _) => code.i64_extend_i32_s(),
                (Binary::Quotient(shift), 0) => {
                    code.f64_convert_i32_s().f64_const(f64::from(1 << shift).into()).f64_mul()
                }
                (Binary::Quotient(_) | Binary::RootOfProduct, _) => code.f64_convert_i32_s(),
                _ => &mut code,
            };
        }
        let mut code = self.code();
        match binary {
            Binary::Add => code.i32_add(),
            Binary::Sub => code.i32_sub(),
            Binary::Mul => code.i32_mul(),
            Binary::And => code.i32_and(),
            Binary::Or => code.i32_or(),
            Binary::Xor => code.i32_xor(),
            Binary::Shl => code.i32_shl(),
            Binary::Shr => code.i32_shr_s(),
            Binary::ShrUnsigned => code.i32_shr_u(),
            Binary::Min => code.i32_lt_s().select(),
            Binary::Max => code.i32_gt_s().select(),
            Binary::MinUnsigned => code.i32_lt_u().select(),
            Binary::Less => code.i32_lt_s().i32_sub(),
            Binary::LessUnsigned => code.i32_lt_u().i32_sub(),
            Binary::Equal => code.i32_eq().i32_sub(),
            Binary::Product(shift) => code.i64_mul().i64_const(shift.into()).i64_shr_s().i32_wrap_i64(),
            Binary::Quotient(_) => low_word(code.f64_div().f64_trunc()),
            Binary::RootOfProduct => low_word(code.f64_mul().f64_sqrt().f64_floor()),
            Binary::Scaled | Binary::Shuffle(_) => unreachable!("these take only what varies"),
        };
    }

    fn in_lanes(&mut self, op: Op, number: u32) {
        let lane_times = |step: i32| vector(|lane| step.wrapping_mul((4 * number + lane) as i32));
        match op {
            Op::Pixel => _ = self.code().local_get(PIXEL).i32x4_splat().v128_const(lane_times(1)).i32x4_add(),
            Op::Inherited(address) => {
                let added = lane_times(self.results.strides.get(&address).copied().unwrap_or(0));
                self.code().i32_const(0).v128_load32_splat(word(address)).v128_const(added).i32x4_add();
            }
            Op::MapRow(lane) => _ = self.code().local_get(POINT).v128_load(word(12 * (4 * number + lane))),
            Op::Row(address, offset, lane) => _ = self.word(address, 4 * number + lane).v128_load(word(offset)),
            Op::Reciprocal(divisor, shift) => {
                self.code().f64_const((f64::from(1 << shift) * JUST_OVER_ONE).into());
                self.word(divisor, 0).f64_convert_i32_s().f64_div().f64x2_splat();
            }
            Op::Last(value) | Op::Point(value) => _ = self.lanes(value, number),
            Op::Abs(value) => _ = self.lanes(value, number).i32x4_abs(),
            Op::Select(test, a, b) => {
                [a, b, test].into_iter().for_each(|operand| _ = self.lanes(operand, number));
                self.code().v128_bitselect();
            }
            Op::Binary(binary, _, count) if binary.is_shift() && self.graph[count].varies => {
                self.lane_by_lane(op, number);
            }
            Op::Binary(
                binary @ (Binary::Product(_) | Binary::Quotient(_) | Binary::Scaled | Binary::RootOfProduct),
                a,
                b,
            ) => {
                [false, true].into_iter().for_each(|is_upper| self.wide_half(binary, [a, b], number, is_upper));
                self.code().i8x16_shuffle(words([0, 2, 4, 6]));
            }
            Op::Binary(binary, a, b) => self.binary_in_lanes(binary, a, b, number),
            _ => self.lane_by_lane(op, number),
        }
    }

    fn lane_by_lane(&mut self, op: Op, number: u32) {
        for lane in 0..4 {
            self.in_one_lane(op, 4 * number + lane);
            let mut code = self.code();
            if lane == 0 {
                code.i32x4_splat()
            } else {
                code.i32x4_replace_lane(lane as u8)
            };
        }
    }

    /// Two lanes' results in 64 bits each, of which the low words count.
    fn wide_half(&mut self, binary: Binary, operands: [Value; 2], number: u32, is_upper: bool) {
        if let Binary::Product(shift) = binary {
            operands.into_iter().for_each(|operand| _ = self.lanes(operand, number));
            let mut code = self.code();
            if is_upper {
                code.i64x2_extmul_high_i32x4_s()
            } else {
                code.i64x2_extmul_low_i32x4_s()
            };
            code.i32_const(shift as i32).i64x2_shr_u();
            return;
        }
        for (index, operand) in operands.into_iter().enumerate() {
            self.lanes(operand, number);
            if (binary, index) == (Binary::Scaled, 1) {
                break;
            }
            if is_upper && self.graph[operand].varies {
                self.lanes(operand, number).i8x16_shuffle(words([2, 3, 2, 3]));
            }
            self.code().f64x2_convert_low_i32x4_s();
            if let (Binary::Quotient(shift @ 1..), 1) = (binary, index) {
                self.code().v128_const(doubles(f64::from(1 << shift).recip())).f64x2_mul();
            }
        }
        let mut code = self.code();
        match binary {
            Binary::RootOfProduct => code.f64x2_mul().f64x2_sqrt().f64x2_floor(),
            Binary::Scaled => code.f64x2_mul().f64x2_trunc(),
            _ => code.f64x2_div().f64x2_trunc(),
        };
        code.v128_const(doubles(LOW_WORD)).f64x2_add();
    }

    fn binary_in_lanes(&mut self, binary: Binary, a: Value, b: Value, number: u32) {
        self.lanes(a, number);
        let is_shift = binary.is_shift();
        let mut code = if is_shift { self.word(b, 0) } else { self.lanes(b, number) };
        match binary {
            Binary::Add => code.i32x4_add(),
            Binary::Sub => code.i32x4_sub(),
            Binary::Mul => code.i32x4_mul(),
            Binary::And => code.v128_and(),
            Binary::Or => code.v128_or(),
            Binary::Xor => code.v128_xor(),
            Binary::Shl => code.i32x4_shl(),
            Binary::Shr => code.i32x4_shr_s(),
            Binary::ShrUnsigned => code.i32x4_shr_u(),
            Binary::Min => code.i32x4_min_s(),
            Binary::Max => code.i32x4_max_s(),
            Binary::MinUnsigned => code.i32x4_min_u(),
            Binary::Less => code.i32x4_lt_s(),
            Binary::LessUnsigned => code.i32x4_lt_u(),
            Binary::Equal => code.i32x4_eq(),
            Binary::Shuffle(picked) => code.i8x16_shuffle(words(picked)),
            Binary::Product(_) | Binary::Quotient(_) | Binary::Scaled | Binary::RootOfProduct => {
                unreachable!("these are done in halves")
            }
        };
    }
}
