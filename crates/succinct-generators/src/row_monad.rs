//! The construction for any monad that can combine rows.

use succinct_core::kernel::IndexSet;
use succinct_core::{Budget, DistributiveLaw, MooreMachine, StateId, Stop, SuccinctAutomaton, Value};

use crate::table::require_pointwise;
use crate::{ColumnTable, Generators, Origin, Outcome, Redundancy, TableError, construct};

/// A monad with the pointwise law that can find a combination of rows. That is all that the construction needs.
pub trait RowMonad: DistributiveLaw {
    /// The term that gives `row`, if there is one. State `i` of the term stands for `generators[i]`.
    ///
    /// The construction evaluates the term on every column, and drops it unless it gives the row. So it is enough
    /// to return the only candidate, such as the greatest combination below the row.
    fn combine(&self, row: &[Self::Element], generators: &[&[Self::Element]]) -> Option<Self::Term>;
}

/// The term over some rows that gives another, if there is one.
///
/// # Errors
///
/// The limit that ended the work.
pub fn combination<M: RowMonad>(
    monad: &M,
    row: &[M::Element],
    generators: &[&[M::Element]],
    budget: &mut Budget,
) -> Result<Option<M::Term>, Stop> {
    budget.spend(100 + row.len() + generators.len() * (10 + row.len() / 4))?;
    if let Some(same) = generators.iter().position(|generator| *generator == row) {
        return Ok(Some(monad.unit(StateId::new(same))));
    }
    let gives_row = |term: &M::Term| {
        let mut is_over_generators = true;
        monad.for_each_state(term, |state| is_over_generators &= state.index() < generators.len());
        let value = |column: usize| monad.evaluate(term, |state| generators[state.index()][column].clone());
        is_over_generators && row.iter().enumerate().all(|(column, wanted)| value(column) == *wanted)
    };
    Ok(monad.missing().filter(gives_row).or_else(|| monad.combine(row, generators).filter(gives_row)))
}

/// The test for redundancy that a [`RowMonad`] gives, for use with [`construct`] on a [`ColumnTable`].
#[derive(Clone, Debug)]
pub struct ByRows<M> {
    monad: M,
    generators: IndexSet<usize>,
}

impl<M: RowMonad> ByRows<M> {
    /// The test, with no generators yet.
    pub fn new(monad: M) -> Self {
        Self { monad, generators: IndexSet::default() }
    }
}

pub(crate) fn rows<'a, O: Value>(
    table: &'a ColumnTable<O>,
    elements: impl IntoIterator<Item = &'a usize>,
) -> Vec<&'a [O]> {
    elements.into_iter().map(|&element| table.row(element)).collect()
}

impl<M: RowMonad> Redundancy<ColumnTable<M::Element>> for ByRows<M> {
    type Monad = M;

    fn monad(&self) -> M {
        self.monad.clone()
    }

    fn insert(&mut self, _: &ColumnTable<M::Element>, element: usize) {
        self.generators.insert(element);
    }

    fn remove(&mut self, _: &ColumnTable<M::Element>, element: usize) {
        self.generators.swap_remove(&element);
    }

    fn is_redundant(
        &mut self,
        table: &ColumnTable<M::Element>,
        element: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(combination(&self.monad, table.row(element), &rows(table, &self.generators), budget)?.is_some())
    }

    /// # Panics
    ///
    /// If [`RowMonad::combine`] misses a term that exists.
    fn decompose(
        &mut self,
        table: &ColumnTable<M::Element>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<M::Term>, Stop> {
        let generators = rows(table, generators);
        let term = |&element: &usize| {
            let term = combination(&self.monad, table.row(element), &generators, budget)?;
            Ok(term.expect("`combine` finds a term wherever there is one"))
        };
        elements.iter().map(term).collect()
    }
}

/// The paper's construction, without listing the free algebra: the succinct automaton on a minimal set of
/// generators among the states of the minimal machine. It chooses those that [`enumerate`](crate::enumerate) does.
///
/// ```
/// use succinct_generators::{Budget, Class, Dfa, Powerset, StateId, reduce_machine};
///
/// // The DFA that remembers the last three letters, and accepts if the oldest is letter 1.
/// let shift = (0..16).map(|i| (StateId::new(i / 2), Class::new(i % 2), StateId::new(i % 8)));
/// let dfa = Dfa::new(2, false, (0..8).map(|q| q >= 4), Some(StateId::new(0)), shift)?;
/// let nfa = reduce_machine(&Powerset::NONDETERMINISTIC, &dfa, &mut Budget::default())?;
/// assert_eq!(nfa.automaton().state_count(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the monad's law is not the pointwise one, or a limit ended the work.
///
/// # Panics
///
/// If [`RowMonad::combine`] misses a term that exists.
pub fn reduce_machine<M: RowMonad>(
    monad: &M,
    machine: &MooreMachine<M::Element>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<M>>, TableError> {
    let mut table = ColumnTable::of_machine(machine, budget)?;
    let outcome = construct(&mut table, &mut ByRows::new(monad.clone()), budget)?;
    require_pointwise(outcome.automaton())?;
    Ok(outcome)
}

/// Reduces an automaton of the monad itself, without determinizing it. The generators are chosen among its own
/// states, or among the residuals if those are fewer, so the result is never larger than the input.
///
/// # Errors
///
/// If the monad's law is not the pointwise one, or a limit ended the work.
///
/// # Panics
///
/// If [`RowMonad::combine`] misses a term that exists.
pub fn reduce_automaton<M: RowMonad>(
    automaton: &SuccinctAutomaton<M>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<M>>, TableError> {
    let test = || ByRows::new(automaton.monad().clone());
    let mut table = ColumnTable::of_automaton(automaton, budget)?;
    let residuals = budget.attempt(budget.left() / 2, |budget| construct(&mut table, &mut test(), budget))?;

    let mut table = table.with_own_states();
    let mut test = test();
    let generators = Generators::find(&mut table, &mut test, budget)?;
    if let Some(residuals) =
        residuals.filter(|residuals| residuals.automaton().state_count() < generators.elements().len())
    {
        return Ok(residuals);
    }
    let kept: IndexSet<usize> = generators.elements().iter().copied().collect();
    let image = |state| kept.get_index_of(&table.element_of(state)).map(StateId::new);
    let origin = Origin::Merged(StateId::all(automaton.state_count()).map(image).collect());
    Ok(Outcome::new(generators.automaton(&table, &mut test, budget)?, origin))
}
