//! The one part of the learner that knows the monad: the term that makes a leaf's row of the generators' rows.

use dashu_ratio::RBig;
use succinct_core::kernel::{IndexSet, bits};
use succinct_core::{Algebra, Budget, DistributiveLaw, StateId, Stop};
use succinct_generators::{RowMonad, combination};
use succinct_monads::{Field, Powerset, StateSet, Vector, VectorSpace, Weight};

/// The outputs of a monad's automata.
pub(super) type Element<M> = <M as Algebra<M>>::Element;

pub(super) trait Combiner<M: DistributiveLaw> {
    /// A term for the row of `leaf`, in which state `i` stands for leaf `i`. Rows only ever grow at their ends.
    fn combine(
        &mut self,
        rows: &[Vec<Element<M>>],
        leaf: usize,
        generators: &IndexSet<usize>,
        budget: &mut Budget,
    ) -> Result<Option<M::Term>, Stop>;

    /// Whether a new generator can make an older one redundant.
    fn may_supersede(&self) -> bool {
        true
    }

    /// An output that decides every term in which some state has it.
    fn decisive(&self) -> Option<Element<M>> {
        None
    }
}

/// By the monad's own `combine`, as the construction on a known automaton has it.
pub(super) struct ByRows<M>(pub(super) M);

impl<M: RowMonad> Combiner<M> for ByRows<M> {
    fn combine(
        &mut self,
        rows: &[Vec<Element<M>>],
        leaf: usize,
        generators: &IndexSet<usize>,
        budget: &mut Budget,
    ) -> Result<Option<M::Term>, Stop> {
        let own = Vec::from_iter(generators.iter().map(|&generator| &rows[generator][..]));
        let term = combination(&self.0, &rows[leaf], &own, budget)?;
        Ok(term.map(|term| self.0.map(&term, |state| StateId::new(generators[state.index()]))))
    }
}

/// Sets of few generators, since each member of a set costs queries when a counterexample is traced.
pub(super) struct BySets {
    /// The output that a union keeps: true, or for a universal automaton false.
    kept: bool,
    /// For each leaf, the columns with that output, and how many columns were looked at.
    sets: Vec<(Vec<u64>, usize)>,
}

impl BySets {
    pub(super) fn new(monad: Powerset) -> Self {
        Self { kept: monad == Powerset::NONDETERMINISTIC, sets: Vec::new() }
    }
}

impl Combiner<Powerset> for BySets {
    fn combine(
        &mut self,
        rows: &[Vec<bool>],
        leaf: usize,
        generators: &IndexSet<usize>,
        budget: &mut Budget,
    ) -> Result<Option<StateSet>, Stop> {
        self.sets.resize(rows.len(), (Vec::new(), 0));
        for &own in generators.iter().chain([&leaf]) {
            let (set, known) = &mut self.sets[own];
            set.resize(rows[own].len().div_ceil(64), 0);
            (*known..rows[own].len())
                .filter(|&column| rows[own][column] == self.kept)
                .for_each(|column| bits::insert(set, column));
            *known = rows[own].len();
        }
        let wanted = &self.sets[leaf].0;
        budget.spend(50 + generators.len() * (4 + wanted.len()))?;
        let mut within = Vec::from_iter(
            generators.iter().copied().filter(|&own| bits::is_subset(&self.sets[own].0, wanted)),
        );
        within.sort_by_cached_key(|&own| std::cmp::Reverse(bits::count(&self.sets[own].0)));
        let mut union = vec![0; wanted.len()];
        within.retain(|&own| {
            let adds = !bits::is_subset(&self.sets[own].0, &union);
            bits::unite(&mut union, &self.sets[own].0);
            adds
        });
        Ok((union == *wanted).then(|| within.into_iter().map(StateId::new).collect()))
    }

    fn decisive(&self) -> Option<bool> {
        Some(self.kept)
    }
}

/// Gaussian elimination that keeps its work as columns are added. The generators only ever gain members.
pub(super) struct ByElimination {
    field: Field,
    /// For each generator, a column and the combination of generators that is 1 there and 0 at the others' columns.
    pivots: Vec<(usize, Vector)>,
}

impl ByElimination {
    pub(super) fn new(field: Field) -> Self {
        Self { field, pivots: Vec::new() }
    }

    fn sum<'a>(
        &self,
        parts: impl Iterator<Item = (Weight, &'a Vector)>,
        budget: &mut Budget,
    ) -> Result<Vector, Stop> {
        let mut terms = Vec::new();
        for (factor, vector) in parts.filter(|(factor, _)| !factor.is_zero()) {
            budget.spend(vector.terms().len() * (100 + factor.bits()))?;
            terms.extend(
                vector.terms().iter().map(|(state, weight)| (*state, self.field.multiply(weight, &factor))),
            );
        }
        Ok(Vector::new(self.field, terms))
    }

    /// The combination that agrees with a row on the pivots, and the first column on which it does not.
    fn fit(
        &self,
        rows: &[Vec<Weight>],
        leaf: usize,
        budget: &mut Budget,
    ) -> Result<(Vector, Option<usize>), Stop> {
        let term =
            self.sum(self.pivots.iter().map(|(column, unit)| (rows[leaf][*column].clone(), unit)), budget)?;
        budget.spend(50 * term.terms().len() * rows[leaf].len())?;
        let differs =
            (0..rows[leaf].len()).rfind(|&column| self.value(&term, rows, column) != rows[leaf][column]);
        Ok((term, differs))
    }

    fn value(&self, term: &Vector, rows: &[Vec<Weight>], column: usize) -> Weight {
        VectorSpace::new(self.field).evaluate(term, |state| rows[state.index()][column].clone())
    }

    fn add(&mut self, rows: &[Vec<Weight>], generator: usize, budget: &mut Budget) -> Result<(), Stop> {
        let (term, Some(column)) = self.fit(rows, generator, budget)? else { return Ok(()) };
        let minus_one = self.field.multiply(&Weight::from(-1), &Weight::ONE);
        let own = Vector::new(self.field, [(StateId::new(generator), Weight::ONE)]);
        let rest = self.sum([(Weight::ONE, &own), (minus_one.clone(), &term)].into_iter(), budget)?;
        let inverse = Weight::from_ratio(RBig::ONE / self.value(&rest, rows, column).ratio());
        let unit =
            self.sum([(self.field.element(&inverse).unwrap_or_default(), &rest)].into_iter(), budget)?;
        let mut pivots = Vec::new();
        for (own, old) in &self.pivots {
            let factor = self.field.multiply(&minus_one, &self.value(old, rows, column));
            pivots.push((*own, self.sum([(Weight::ONE, old), (factor, &unit)].into_iter(), budget)?));
        }
        pivots.push((column, unit));
        self.pivots = pivots;
        Ok(())
    }
}

impl Combiner<VectorSpace> for ByElimination {
    fn combine(
        &mut self,
        rows: &[Vec<Weight>],
        leaf: usize,
        generators: &IndexSet<usize>,
        budget: &mut Budget,
    ) -> Result<Option<Vector>, Stop> {
        for &generator in generators.iter().skip(self.pivots.len()) {
            self.add(rows, generator, budget)?;
        }
        let (term, differs) = self.fit(rows, leaf, budget)?;
        Ok(differs.is_none().then_some(term))
    }

    fn may_supersede(&self) -> bool {
        false
    }
}

/// Leaves differ pairwise, so in a deterministic automaton each is a generator.
pub(super) struct Never;

impl<M: DistributiveLaw> Combiner<M> for Never {
    fn combine(
        &mut self,
        _: &[Vec<Element<M>>],
        _: usize,
        _: &IndexSet<usize>,
        _: &mut Budget,
    ) -> Result<Option<M::Term>, Stop> {
        Ok(None)
    }

    fn may_supersede(&self) -> bool {
        false
    }
}
