//! Small formulas for rows. Only the assignments that some atom shows matter; all others are don't-cares.
//!
//! A formula is grown in factored form: take the literal that best tells the wanted atoms from the unwanted,
//! solve the part where it holds, and go on with the wanted atoms that are left.

use succinct_core::kernel::{BitMatrix, Block, HashMap, bits, sets};
use succinct_core::{Budget, StateId, Stop};
use succinct_monads::{Circuit, Formula, Formulas, GateId};

pub(super) struct Synthesis<'a> {
    negation: bool,
    /// The row of each state, and for each atom the states that have it.
    states: &'a BitMatrix,
    columns: BitMatrix,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Literal {
    state: usize,
    positive: bool,
}

/// The conjunction of `guards` and, unless there are no parts, the disjunction of the parts.
#[derive(Default)]
struct Node {
    guards: Vec<Literal>,
    parts: Vec<usize>,
}

/// A formula with each node before its parts.
struct Tree {
    nodes: Vec<Node>,
    literals: usize,
}

impl<'a> Synthesis<'a> {
    pub(super) fn new(monad: Formulas, states: &'a BitMatrix) -> Self {
        Self { negation: monad.has_negation(), states, columns: states.transpose() }
    }

    /// A formula over the states for each row, all on one circuit. Each row must have one.
    pub(super) fn formulas<'b>(
        &self,
        rows: impl Iterator<Item = &'b [Block]>,
        budget: &mut Budget,
    ) -> Result<Vec<Formula>, Stop> {
        budget.enter("minimizing formulas");
        let mut circuit = Circuit::default();
        let mut known: HashMap<Vec<Block>, GateId> = HashMap::default();
        known.insert(Vec::new(), circuit.constant(false));
        known.insert(sets::from_dense(&bits::full(self.states.columns())), circuit.constant(true));
        for (state, row) in self.states.rows().enumerate() {
            known.entry(sets::from_dense(row)).or_insert_with(|| circuit.state(StateId::new(state)));
        }
        let mut roots = Vec::new();
        for row in rows {
            if !known.contains_key(row) {
                known.insert(row.to_vec(), self.formula(row, &mut circuit, budget)?);
                budget.hold(64 * circuit.gates().len())?;
            }
            roots.push(known[row]);
        }
        Ok(roots.into_iter().map(circuit.finish()).collect())
    }

    /// The smaller of a disjunction that accepts the row and the dual of one that accepts the rest.
    fn formula(&self, row: &[Block], circuit: &mut Circuit, budget: &mut Budget) -> Result<GateId, Stop> {
        let mut rest = bits::full(self.states.columns());
        bits::subtract(&mut rest, &sets::to_dense(row, self.states.columns()));
        let rest = sets::from_dense(&rest);
        let direct = self.grow(row, &rest, true, usize::MAX, budget)?.expect("there is no limit");
        let dual = self.grow(&rest, row, false, direct.literals, budget)?;
        let (tree, polarity) = dual.map_or((direct, true), |dual| (dual, false));
        let mut gates: Vec<Option<GateId>> = vec![None; tree.nodes.len()];
        for (index, node) in tree.nodes.iter().enumerate().rev() {
            let mut parts: Vec<GateId> = node.parts.iter().filter_map(|&part| gates[part]).collect();
            let mut factors: Vec<GateId> = Vec::new();
            for literal in &node.guards {
                let state = circuit.state(StateId::new(literal.state));
                factors.push(if literal.positive == polarity { state } else { circuit.not(state) });
            }
            // One order of inputs lets equal subformulas be shared.
            parts.sort_unstable();
            if !parts.is_empty() {
                factors.push(if polarity { circuit.or(parts) } else { circuit.and(parts) });
            }
            factors.sort_unstable();
            gates[index] = Some(if polarity { circuit.and(factors) } else { circuit.or(factors) });
        }
        Ok(gates[0].expect("a tree has a root"))
    }

    /// A formula with fewer than `limit` literals that holds on `wanted` and nowhere on `unwanted`. Without
    /// negation, all its literals have the sign `polarity`.
    fn grow(
        &self,
        wanted: &[Block],
        unwanted: &[Block],
        polarity: bool,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<Tree>, Stop> {
        let mut tree = Tree { nodes: vec![Node::default()], literals: 0 };
        let mut tasks = vec![(0, wanted.to_vec(), unwanted.to_vec())];
        while let Some((node, all_wanted, mut unwanted)) = tasks.pop() {
            let mut wanted = all_wanted.clone();
            let all_unwanted = unwanted.clone();
            let mut plain = Vec::new();
            while !wanted.is_empty() && !unwanted.is_empty() {
                tree.literals += 1;
                if tree.literals >= limit {
                    return Ok(None);
                }
                let literal = self.choose(&wanted, &unwanted, polarity, budget)?;
                let inside = self.keep(&wanted, literal, true);
                let outside = self.keep(&wanted, literal, false);
                let still_unwanted = self.keep(&unwanted, literal, true);
                if outside.is_empty() && wanted == all_wanted {
                    tree.nodes[node].guards.push(literal);
                    unwanted = still_unwanted;
                    continue;
                }
                if still_unwanted.is_empty() {
                    plain.push(literal);
                } else {
                    let part = tree.nodes.len();
                    tree.nodes.push(Node { guards: vec![literal], parts: Vec::new() });
                    tree.nodes[node].parts.push(part);
                    tasks.push((part, inside, still_unwanted));
                }
                wanted = outside;
            }
            // A literal that was the best choice at the time can be needless after later ones.
            if tree.nodes[node].parts.is_empty() {
                tree.literals -= self.drop_needless(&mut plain, 0, &all_wanted, false, budget)?;
            }
            if tree.nodes[node].parts.is_empty() && plain.is_empty() {
                let inherited = usize::from(node > 0);
                tree.literals -=
                    self.drop_needless(&mut tree.nodes[node].guards, inherited, &all_unwanted, true, budget)?;
            }
            for literal in plain {
                let part = tree.nodes.len();
                tree.nodes.push(Node { guards: vec![literal], parts: Vec::new() });
                tree.nodes[node].parts.push(part);
            }
        }
        Ok(Some(tree))
    }

    /// Drops literals from position `from` on as long as no atom of `set` gives `value` to all that remain.
    fn drop_needless(
        &self,
        literals: &mut Vec<Literal>,
        from: usize,
        set: &[Block],
        value: bool,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let before = literals.len();
        for index in (from..before.saturating_sub(1)).rev().filter(|_| before <= 64) {
            budget.spend(before * set.len())?;
            let literal = literals.remove(index);
            let left = |block: &Block| {
                literals.iter().fold(block.bits, |left, &l| left & self.word(block, l, value))
            };
            if set.iter().any(|block| left(block) != 0) {
                literals.insert(index, literal);
            }
        }
        Ok(before - literals.len())
    }

    /// The best literal among those that hold on the first wanted atom and rule out some unwanted one.
    fn choose(
        &self,
        wanted: &[Block],
        unwanted: &[Block],
        polarity: bool,
        budget: &mut Budget,
    ) -> Result<Literal, Stop> {
        let column = self.columns.row(sets::ones(wanted).next().expect("some atom is wanted"));
        let literals =
            (0..self.states.len()).map(|state| Literal { state, positive: bits::contains(column, state) });
        let all_hits = sets::count(wanted) as u128;
        let all_misses = sets::count(unwanted) as u128;
        let mut best = None;
        let mut work = 100 + self.states.len();
        for literal in literals.filter(|literal| self.negation || literal.positive == polarity) {
            let holding = |set: &[Block], all: u128| {
                let ones = sets::count_within(set, self.states.row(literal.state)) as u128;
                if literal.positive { ones } else { all - ones }
            };
            work += 30 + (wanted.len() + unwanted.len()) / 2;
            let misses = holding(unwanted, all_misses);
            if misses < all_misses {
                let hits = holding(wanted, all_hits);
                // The wanted atoms reached, times the gain in their share, in fixed point.
                let gain = ((hits << 32) / (hits + misses)) as i128
                    - ((all_hits << 32) / (all_hits + all_misses)) as i128;
                best = best.max(Some((misses == 0, hits as i128 * gain, std::cmp::Reverse(literal))));
            }
        }
        budget.spend(work)?;
        Ok(best.expect("the states separate the wanted atoms from the unwanted").2.0)
    }

    fn word(&self, block: &Block, literal: Literal, value: bool) -> u64 {
        let word = self.states.row(literal.state)[block.index as usize];
        if literal.positive == value { word } else { !word }
    }

    /// The atoms of a set on which a literal has a value.
    fn keep(&self, set: &[Block], literal: Literal, value: bool) -> Vec<Block> {
        let kept = set
            .iter()
            .map(|block| Block { index: block.index, bits: block.bits & self.word(block, literal, value) });
        kept.filter(|block| block.bits != 0).collect()
    }
}
