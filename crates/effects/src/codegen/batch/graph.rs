//! Operations on 32-bit words, each made once and placed in the outermost loop that has its operands.
//!
//! No operation can trap or changes anything, so any may be computed for a lane that does not need it. Such a lane
//! then holds rubbish, as do all the values of a block that was skipped. Truth is a mask: -1 or 0.

use std::collections::BTreeMap;
use std::ops::Index;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub usize);

pub const FALSE: Value = Value(0);
pub const TRUE: Value = Value(1);
/// What no lane will look at.
pub const UNDEFINED: Value = Value(2);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    ShrUnsigned,
    Min,
    Max,
    MinUnsigned,
    Less,
    LessUnsigned,
    Equal,
    /// The 64-bit product, shifted right by up to 32.
    Product(u32),
    /// The first, shifted left by this much, over the second. It is rubbish if that is 0.
    Quotient(u32),
    /// The first times an [`Op::Reciprocal`], without the fraction.
    Scaled,
    RootOfProduct,
    /// These words of the two vectors, counted from 0 to 7.
    Shuffle([u8; 4]),
}

impl Binary {
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shl | Self::Shr | Self::ShrUnsigned)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    Constant(i32),
    Undefined,
    /// The pixel's number, one of its coordinates, and what the pixel before left in a global variable.
    Pixel,
    Point(Value),
    Inherited(u32),
    /// What changes from one pass of a loop to the next: an index into [`Graph::carried`].
    Carried(usize),
    /// A value of a loop's last pass.
    Last(Value),
    Binary(Binary, Value, Value),
    Select(Value, Value, Value),
    /// From an address that is the same in all lanes, plus a constant.
    Load(Value, u32),
    /// The four words at the address in this lane of each vector, plus a constant.
    Row(Value, u32, u32),
    /// The same at that lane's place in the map.
    MapRow(u32),
    /// 2 to this power over a number that is the same in all lanes, as two `f64`s.
    Reciprocal(Value, u32),
    Abs(Value),
    LeadingZeros(Value),
    Cycles(Value),
    /// In how many lanes a mask is true, and whether it is in any.
    Count(Value),
    Any(Value),
}

/// The least and the greatest that a value can be.
pub type Range = [i64; 2];
pub const ANYTHING: Range = [i32::MIN as i64, i32::MAX as i64];
pub const MASK: Range = [-1, 0];

pub struct Node {
    pub op: Op,
    /// Whether it may differ between lanes.
    pub varies: bool,
    /// It includes 0, which is what a value holds that has never been computed.
    pub range: Range,
    /// The loops around it. The first is the pixel loop.
    depth: usize,
}

/// The tests here are the same for all lanes.
pub enum Step {
    Compute(Value),
    /// Steps that may be skipped unless the test holds.
    Only(Value, Vec<Step>),
    /// Gives up the batch if the test holds.
    Fail(Value),
    Burn(Value),
    Loop {
        enter: Value,
        carried: Vec<Value>,
        steps: Vec<Step>,
        again: Value,
    },
}

#[derive(Default)]
struct Block {
    depth: usize,
    steps: Vec<Step>,
    made: Vec<Op>,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The first value and the next one.
    pub carried: Vec<[Value; 2]>,
    /// What the open blocks have computed.
    known: BTreeMap<Op, Value>,
    open: Vec<Block>,
}

impl Index<Value> for Graph {
    type Output = Node;

    fn index(&self, value: Value) -> &Node {
        &self.nodes[value.0]
    }
}

impl Graph {
    /// One that is inside the pixel loop.
    pub fn new() -> Self {
        let mut graph = Self { open: vec![Block::default()], ..Self::default() };
        [Op::Constant(0), Op::Constant(-1), Op::Undefined].into_iter().for_each(|op| _ = graph.node(op));
        graph.open(true);
        graph
    }

    /// The steps before the pixel loop, and those in it.
    pub fn finish(&mut self) -> [Vec<Step>; 2] {
        [0, 1].map(|depth| std::mem::take(&mut self.open[depth].steps))
    }

    pub fn operands(&self, op: Op) -> Vec<Value> {
        match op {
            Op::Constant(_) | Op::Undefined | Op::Pixel | Op::MapRow(_) | Op::Inherited(_) => vec![],
            Op::Carried(index) => self.carried[index].into(),
            Op::Last(a) | Op::Load(a, _) | Op::Abs(a) | Op::LeadingZeros(a) | Op::Cycles(a) => vec![a],
            Op::Count(a) | Op::Any(a) | Op::Point(a) | Op::Row(a, ..) | Op::Reciprocal(a, _) => vec![a],
            Op::Binary(_, a, b) => vec![a, b],
            Op::Select(test, a, b) => vec![test, a, b],
        }
    }

    fn depth(&self) -> usize {
        self.open.last().map_or(0, |block| block.depth)
    }

    pub fn find(&self, op: Op) -> Option<Value> {
        self.known.get(&op).copied()
    }

    /// An operation as it is. The functions of [`fold`](super::fold) simplify first.
    pub fn node(&mut self, op: Op) -> Value {
        if let Some(known) = self.find(op) {
            return known;
        }
        let operands = self.operands(op);
        let varies = operands.iter().any(|&operand| self[operand].varies);
        let deepest = operands.iter().map(|&operand| self[operand].depth).max().unwrap_or(0);
        let (varies, depth) = match op {
            Op::Pixel | Op::MapRow(_) | Op::Inherited(_) => (true, 1),
            Op::Last(_) => (varies, self.depth()),
            Op::Reciprocal(..) => (true, deepest),
            Op::Count(_) | Op::Any(_) => (false, deepest),
            _ => (varies, deepest),
        };
        self.place(Node { op, varies, range: self.range_of(op), depth })
    }

    fn place(&mut self, node: Node) -> Value {
        let value = Value(self.nodes.len());
        let block = self.open.iter_mut().rfind(|block| block.depth == node.depth).expect("its operands' loop is open");
        block.steps.push(Step::Compute(value));
        block.made.push(node.op);
        self.known.insert(node.op, value);
        self.nodes.push(node);
        value
    }

    /// A value of the innermost loop, whose next is still to be [set](Self::carry_on).
    pub fn carry(&mut self, first: Value, varies: bool, range: Range) -> Value {
        self.carried.push([first; 2]);
        self.place(Node { op: Op::Carried(self.carried.len() - 1), varies, range, depth: self.depth() })
    }

    pub fn carry_on(&mut self, carried: Value, next: Value) {
        if let Op::Carried(index) = self[carried].op {
            self.carried[index][1] = next;
        }
    }

    /// Whether the innermost loop computes it.
    pub fn is_in_loop(&self, value: Value) -> bool {
        self[value].depth == self.depth()
    }

    /// A value as it is seen after the loop that has just been closed.
    pub fn last(&mut self, value: Value) -> Value {
        if self[value].depth > self.depth() { self.node(Op::Last(value)) } else { value }
    }

    pub fn open(&mut self, is_loop: bool) {
        self.open.push(Block { depth: self.depth() + usize::from(is_loop), ..Block::default() });
    }

    pub fn close(&mut self) -> Vec<Step> {
        let block = self.open.pop().unwrap_or_default();
        block.made.iter().for_each(|op| _ = self.known.remove(op));
        block.steps
    }

    pub fn push(&mut self, step: Step) {
        if let Some(block) = self.open.last_mut() {
            block.steps.push(step);
        }
    }
}
