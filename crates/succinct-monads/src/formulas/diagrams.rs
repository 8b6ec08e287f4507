//! Operations on decision diagrams, with a limit on their work.
//!
//! An operation can visit every pair of nodes and still have a small result, so the size of the result is no limit.

use biodivine_lib_bdd::Bdd;
use succinct_core::{Budget, Stop};

/// A Boolean operation on values that may not be known yet.
pub type Operation = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// The steps and the bytes that one pair of nodes takes.
const PAIR_STEPS: usize = 60;
const PAIR_BYTES: usize = 64;
/// With at most this many pairs of nodes for each node, they are not counted beforehand.
const FEW_PAIRS: usize = 8;

/// Combines two diagrams, if the budget has room for every pair of nodes that this visits.
pub fn combine(left: &Bdd, right: &Bdd, operation: Operation, budget: &mut Budget) -> Result<Bdd, Stop> {
    let nodes = left.size() + right.size();
    let mut pairs = nodes;
    if left.size().saturating_mul(right.size()) > FEW_PAIRS * nodes {
        // The dry run keeps its pairs too, so its own limit grows only as far as the budget allows.
        let mut limit = FEW_PAIRS * nodes;
        pairs = loop {
            if let Some((_, pairs)) = Bdd::check_binary_op(limit, left, right, operation) {
                break pairs;
            }
            budget.spend(PAIR_STEPS * limit)?;
            limit *= 4;
            budget.hold(PAIR_BYTES * limit)?;
        };
    }
    budget.spend(PAIR_STEPS * pairs + nodes)?;
    Ok(Bdd::binary_op(left, right, operation))
}
