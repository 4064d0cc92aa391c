//! Drops the steps that no result needs, and the tests that would cost more than they could save.

use super::graph::{Binary, FALSE, Graph, Op, Step, Value};

/// Steps are worth a test if they come to about this many instructions. A test that differs from pixel to pixel is often
/// mispredicted, and one that holds for the whole frame never is.
const WORTH_A_TEST: usize = 40;
const WORTH_A_STEADY_TEST: usize = 8;

/// How each value is needed.
pub struct Uses {
    live: Vec<bool>,
    in_lanes: Vec<bool>,
}

impl Uses {
    pub fn is_live(&self, value: Value) -> bool {
        self.live[value.0]
    }

    pub fn count(&self) -> usize {
        self.live.iter().filter(|is_live| **is_live).count()
    }

    /// Whether it is needed as a vector.
    pub fn is_in_lanes(&self, value: Value) -> bool {
        self.in_lanes[value.0]
    }

    fn need(&mut self, graph: &Graph, value: Value) {
        let mut open = vec![value];
        while let Some(value) = open.pop() {
            if !std::mem::replace(&mut self.live[value.0], true) {
                for operand in graph.operands(graph[value].op) {
                    self.in_lanes[operand.0] |= graph[value].varies;
                    open.push(operand);
                }
            }
        }
    }

    fn need_effects(&mut self, graph: &Graph, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Compute(_) => {}
                Step::Fail(value) | Step::Burn(value) => self.need(graph, *value),
                Step::Only(_, steps) => self.need_effects(graph, steps),
                Step::Loop { enter, steps, again, .. } => {
                    [enter, again].into_iter().for_each(|test| self.need(graph, *test));
                    self.need_effects(graph, steps);
                }
            }
        }
    }

    /// Opens the blocks that are not worth their test. Returns the cost of all the steps.
    fn weigh(&mut self, graph: &Graph, steps: Vec<Step>, out: &mut Vec<Step>) -> usize {
        let mut total = 0;
        for mut step in steps {
            total += match &mut step {
                Step::Compute(value) if !self.is_live(*value) => 0,
                Step::Compute(value) => match graph[*value].op {
                    Op::Binary(
                        Binary::Product(_) | Binary::Quotient(_) | Binary::Scaled | Binary::RootOfProduct,
                        ..,
                    ) => 10,
                    Op::Row(..) => 3,
                    _ => 1,
                },
                Step::Fail(FALSE) => continue,
                Step::Fail(_) | Step::Burn(_) => 2,
                Step::Loop { steps, .. } => WORTH_A_TEST + self.weigh(graph, std::mem::take(steps), steps),
                Step::Only(test, steps) => {
                    let cost = self.weigh(graph, std::mem::take(steps), steps);
                    if cost < if matches!(graph[*test].op, Op::Any(_)) { WORTH_A_TEST } else { WORTH_A_STEADY_TEST } {
                        out.append(steps);
                        total += cost;
                        continue;
                    }
                    self.need(graph, *test);
                    cost
                }
            };
            out.push(step);
        }
        total
    }
}

pub fn prune(graph: &Graph, steps: [Vec<Step>; 2], results: Vec<Value>) -> ([Vec<Step>; 2], Uses) {
    let mut uses = Uses { live: vec![false; graph.nodes.len()], in_lanes: vec![false; graph.nodes.len()] };
    for result in results {
        uses.in_lanes[result.0] = true;
        uses.need(graph, result);
    }
    uses.need_effects(graph, &steps[1]);
    let steps = steps.map(|steps| {
        let mut kept = Vec::new();
        uses.weigh(graph, steps, &mut kept);
        kept
    });
    (steps, uses)
}
