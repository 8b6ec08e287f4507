//! The paper's construction on the leaves: some are generators, and each has a term of those.

use succinct_core::kernel::IndexSet;
use succinct_core::{Budget, Class, DistributiveLaw, StateId, Stop};
use succinct_generators::{Generators, Redundancy, StateSpace};

use super::combiners::{Combiner, Element};

/// The leaves as a space for the construction. It is asked for no transitions, since edges are found by queries.
struct Leaves<'a, O> {
    rows: &'a [Vec<O>],
    /// The old generators come first, so that they stay if they can.
    order: Vec<usize>,
}

impl<O: Clone> StateSpace for Leaves<'_, O> {
    type Output = O;

    fn class_count(&self) -> usize {
        0
    }

    fn initial(&self) -> Option<usize> {
        Some(0)
    }

    fn output(&self, element: usize) -> O {
        self.rows[element][0].clone()
    }

    fn successors(&mut self, _: usize, _: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        Ok(Vec::new())
    }

    fn seeds(&self) -> Vec<usize> {
        self.order.clone()
    }
}

pub(super) struct Basis<M: DistributiveLaw> {
    pub(super) monad: M,
    pub(super) combiner: Box<dyn Combiner<M>>,
    pub(super) generators: Vec<usize>,
    /// For each leaf a term, in which state `i` stands for leaf `i`, and the columns on which it is known to hold.
    terms: Vec<Option<(M::Term, usize)>>,
    /// The generators of the construction under way, and whether any is new.
    current: IndexSet<usize>,
    was_generator: Vec<bool>,
    has_grown: bool,
}

impl<M: DistributiveLaw> Basis<M> {
    pub(super) fn new(monad: M, combiner: Box<dyn Combiner<M>>) -> Self {
        let (generators, terms, was_generator) = Default::default();
        Self {
            monad,
            combiner,
            generators,
            terms,
            current: IndexSet::default(),
            was_generator,
            has_grown: false,
        }
    }

    pub(super) fn term(&self, leaf: usize) -> &M::Term {
        &self.terms[leaf].as_ref().expect("the construction has given each leaf a term").0
    }

    /// The generators in the terms of some leaves.
    pub(super) fn support(&self, leaves: impl IntoIterator<Item = usize>) -> IndexSet<usize> {
        let mut support = IndexSet::default();
        for leaf in leaves {
            self.monad.for_each_state(self.term(leaf), |state| _ = support.insert(state.index()));
        }
        support
    }

    /// Brings the generators and the terms in line with the rows.
    pub(super) fn construct(&mut self, rows: &[Vec<Element<M>>], budget: &mut Budget) -> Result<(), Stop> {
        self.terms.resize(rows.len(), None);
        self.was_generator = vec![false; rows.len()];
        self.generators.iter().for_each(|&generator| self.was_generator[generator] = true);
        let others = (0..rows.len()).filter(|&leaf| !self.was_generator[leaf]);
        let mut leaves = Leaves { rows, order: self.generators.iter().copied().chain(others).collect() };
        (self.current, self.has_grown) = (IndexSet::default(), false);
        let generators = Generators::find(&mut leaves, self, budget)?.elements().to_vec();
        let terms = self.decompose(&leaves, &generators, &Vec::from_iter(0..rows.len()), budget)?;
        for (leaf, term) in terms.into_iter().enumerate() {
            let term = self.monad.map(&term, |state| StateId::new(generators[state.index()]));
            self.terms[leaf] = Some((term, rows[leaf].len()));
        }
        self.generators = generators;
        Ok(())
    }

    /// Whether a leaf's last term is one of the current generators, and holds on the columns that came since.
    fn still_holds(&mut self, rows: &[Vec<Element<M>>], leaf: usize) -> bool {
        let Some((term, checked)) = &mut self.terms[leaf] else { return false };
        let mut is_current = true;
        self.monad.for_each_state(term, |state| is_current &= self.current.contains(&state.index()));
        let holds = |column: usize| {
            self.monad.evaluate(term, |state| rows[state.index()][column].clone()) == rows[leaf][column]
        };
        let holds = is_current && (*checked..rows[leaf].len()).all(holds);
        *checked = if holds { rows[leaf].len() } else { *checked };
        holds
    }

    /// The term of a leaf over the current generators. One that was found over a generator that has gone since takes
    /// that generator's own term in its place.
    fn resolved(
        &mut self,
        rows: &[Vec<Element<M>>],
        leaf: usize,
        budget: &mut Budget,
    ) -> Result<M::Term, Stop> {
        if self.current.contains(&leaf) {
            return Ok(self.monad.unit(StateId::new(leaf)));
        }
        if self.still_holds(rows, leaf) {
            return Ok(self.term(leaf).clone());
        }
        let mut term = self
            .combiner
            .combine(rows, leaf, &self.current, budget)?
            .unwrap_or_else(|| self.term(leaf).clone());
        loop {
            let mut is_current = true;
            let next = self.monad.bind(&term, |state| match self.current.contains(&state.index()) {
                true => self.monad.unit(state),
                false => {
                    is_current = false;
                    self.term(state.index()).clone()
                }
            });
            if is_current {
                return Ok(term);
            }
            budget.spend(100 + 50 * self.monad.size(&next))?;
            term = self.monad.normalize_within(next, budget)?;
        }
    }
}

impl<M: DistributiveLaw> Redundancy<Leaves<'_, Element<M>>> for Basis<M> {
    type Monad = M;

    fn monad(&self) -> M {
        self.monad.clone()
    }

    fn insert(&mut self, _: &Leaves<Element<M>>, leaf: usize) {
        self.has_grown |= !self.was_generator[leaf];
        self.current.insert(leaf);
        self.terms[leaf] = None;
    }

    fn remove(&mut self, _: &Leaves<Element<M>>, leaf: usize) {
        self.current.swap_remove(&leaf);
        self.was_generator[leaf] = true;
    }

    fn is_redundant(
        &mut self,
        leaves: &Leaves<Element<M>>,
        leaf: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(50)?;
        // More columns never make a generator redundant. Only a new generator can.
        if self.was_generator[leaf] && !(self.has_grown && self.combiner.may_supersede()) {
            return Ok(false);
        }
        if !self.still_holds(leaves.rows, leaf) {
            let term = self.combiner.combine(leaves.rows, leaf, &self.current, budget)?;
            self.terms[leaf] = term.map(|term| (term, leaves.rows[leaf].len()));
        }
        Ok(self.terms[leaf].is_some())
    }

    fn decompose(
        &mut self,
        leaves: &Leaves<Element<M>>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<M::Term>, Stop> {
        self.current = generators.iter().copied().collect();
        let mut terms = Vec::new();
        for &leaf in elements {
            let term = self.resolved(leaves.rows, leaf, budget)?;
            terms
                .push(self.monad.map(&term, |state| {
                    StateId::new(self.current.get_index_of(&state.index()).unwrap_or(0))
                }));
        }
        Ok(terms)
    }
}
