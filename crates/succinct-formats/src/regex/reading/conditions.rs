//! Boolean functions, each stored once as its decision diagram.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use succinct_core::kernel::{HashMap, IndexSet};
use succinct_core::{Budget, Stop};
use succinct_monads::kernel::combine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Condition(u32);

impl Condition {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);
}

/// A node of a diagram: a variable, and the places of the nodes for where it is false and true. The constants have
/// the places 0 and 1, and the nodes come after them.
pub(super) type Branch = (usize, [usize; 2]);

pub(super) struct Conditions {
    variables: BddVariableSet,
    diagrams: IndexSet<Bdd>,
    conjunctions: HashMap<[Condition; 2], Condition>,
    negations: HashMap<Condition, Condition>,
    bytes: usize,
}

impl Conditions {
    pub(super) fn new(variables: u16) -> Self {
        let variables = BddVariableSet::new_anonymous(variables);
        let diagrams = IndexSet::from_iter([variables.mk_false(), variables.mk_true()]);
        Self {
            variables,
            diagrams,
            conjunctions: HashMap::default(),
            negations: HashMap::default(),
            bytes: 0,
        }
    }

    fn add(&mut self, diagram: Bdd) -> Condition {
        self.bytes += 100 + 12 * diagram.size();
        Condition(self.diagrams.insert_full(diagram).0 as u32)
    }

    pub(super) fn variable(&mut self, index: usize) -> Condition {
        self.add(self.variables.mk_var(BddVariable::from_index(index)))
    }

    pub(super) fn not(&mut self, condition: Condition) -> Condition {
        if condition <= Condition::TRUE {
            return Condition(1 - condition.0);
        }
        self.negations.get(&condition).copied().unwrap_or_else(|| {
            let negation = self.add(self.diagrams[condition.0 as usize].not());
            self.negations.extend([(condition, negation), (negation, condition)]);
            negation
        })
    }

    pub(super) fn and(
        &mut self,
        left: Condition,
        right: Condition,
        budget: &mut Budget,
    ) -> Result<Condition, Stop> {
        let pair = [left.min(right), left.max(right)];
        if pair[0] == Condition::TRUE {
            return Ok(pair[1]);
        }
        if pair[0] == Condition::FALSE || left == right {
            return Ok(pair[0]);
        }
        if let Some(&known) = self.conjunctions.get(&pair) {
            return Ok(known);
        }
        budget.spend(1000)?;
        budget.hold(self.bytes)?;
        let [left, right] = pair.map(|condition| &self.diagrams[condition.0 as usize]);
        let both = self.add(combine(left, right, op_function::and, budget)?);
        self.conjunctions.insert(pair, both);
        Ok(both)
    }

    pub(super) fn or(
        &mut self,
        left: Condition,
        right: Condition,
        budget: &mut Budget,
    ) -> Result<Condition, Stop> {
        let [left, right] = [left, right].map(|condition| self.not(condition));
        let neither = self.and(left, right, budget)?;
        Ok(self.not(neither))
    }

    /// "If `test` then `high` else `low`".
    pub(super) fn branch(
        &mut self,
        test: Condition,
        [low, high]: [Condition; 2],
        budget: &mut Budget,
    ) -> Result<Condition, Stop> {
        let otherwise = self.not(test);
        let cases = [self.and(test, high, budget)?, self.and(otherwise, low, budget)?];
        self.or(cases[0], cases[1], budget)
    }

    /// The nodes of a condition that is no constant. The last is the root.
    pub(super) fn branches(&self, condition: Condition) -> Vec<Branch> {
        let diagram = &self.diagrams[condition.0 as usize];
        let branch = |node| {
            let links = [diagram.low_link_of(node), diagram.high_link_of(node)];
            (diagram.var_of(node).to_index(), links.map(|link| link.to_index()))
        };
        diagram.pointers().skip(2).map(branch).collect()
    }
}
