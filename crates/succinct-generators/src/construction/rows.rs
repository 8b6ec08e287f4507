//! The construction for any monad that can combine rows.

use succinct_core::kernel::{HashMap, IndexMap, IndexSet, mix};
use succinct_core::{Budget, DistributiveLaw, MooreMachine, StateId, Stop, SuccinctAutomaton, Value};
use succinct_monads::{Law, LawViolation};

use super::columns::require_pointwise;
use crate::{ColumnTable, Generators, Origin, Outcome, Redundancy, TableError, construct};

/// A monad with the pointwise law that can find a combination of rows. That is all that the construction needs.
///
/// A row holds the outputs of one state on a list of suffixes. Where a term is one state, perhaps negated, as in the
/// example of [`Monad`](crate::Monad):
///
/// ```
/// # use succinct_generators::{Algebra, DistributiveLaw, Monad, RowMonad, StateId, check_combine};
/// # #[derive(Clone, Debug)] struct Negation;
/// # impl Monad for Negation { type Term = (bool, StateId); fn unit(&self, q: StateId) -> Self::Term { (false, q) }
/// #     fn bind(&self, t: &Self::Term, mut f: impl FnMut(StateId) -> Self::Term) -> Self::Term { let u = f(t.1); (u.0 != t.0, u.1) } }
/// # impl Algebra<Self> for Negation { type Element = bool;
/// #     fn evaluate(&self, t: &(bool, StateId), mut g: impl FnMut(StateId) -> bool) -> bool { g(t.1) != t.0 } }
/// # impl DistributiveLaw for Negation {}
/// impl RowMonad for Negation {
///     fn combine(&self, row: &[bool], generators: &[&[bool]]) -> Option<(bool, StateId)> {
///         let gives_row = |&(negated, q): &(bool, StateId)| generators[q.index()].iter().zip(row).all(|(a, b)| (a != b) == negated);
///         StateId::all(generators.len()).flat_map(|q| [(false, q), (true, q)]).find(gives_row)
///     }
/// }
/// check_combine(&Negation, &[(true, StateId::new(1))], &[false, true]).unwrap();
/// ```
pub trait RowMonad: DistributiveLaw {
    /// The term that gives `row`, if there is one. State `i` of the term stands for `generators[i]`.
    ///
    /// The construction evaluates the term on every column, and drops it unless it gives the row. So it is enough
    /// to return the only candidate, such as the greatest combination below the row. A term that is missed costs
    /// states, and never the language; [`check_combine`] looks for such misses.
    fn combine(&self, row: &[Self::Element], generators: &[&[Self::Element]]) -> Option<Self::Term>;

    /// [`combine`](Self::combine), for monads in which that can take long. The construction calls this one.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    fn combine_within(
        &self,
        row: &[Self::Element],
        generators: &[&[Self::Element]],
        _budget: &mut Budget,
    ) -> Result<Option<Self::Term>, Stop> {
        Ok(self.combine(row, generators))
    }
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
    if let Some(missing) = monad.missing().filter(gives_row) {
        return Ok(Some(missing));
    }
    budget.spend_on_value(row.last().map_or(0, |output| monad.output_size(output)))?;
    Ok(monad.combine_within(row, generators, budget)?.filter(gives_row))
}

/// The random tables on which each sample term is tried.
const TRIALS: u64 = 64;
/// The most columns of such a table.
const MAX_COLUMNS: u64 = 5;

/// Tests that [`RowMonad::combine`] misses no term. Each of `terms` is evaluated on random rows of `outputs`, the same
/// in each run, and `combine` must find a term for the row that comes out.
///
/// # Errors
///
/// [`Law::Combine`] with the rows on which it fails, or [`Law::NoSamples`] for an empty list.
pub fn check_combine<M: RowMonad>(
    monad: &M,
    terms: &[M::Term],
    outputs: &[M::Element],
) -> Result<(), LawViolation> {
    if terms.is_empty() || outputs.is_empty() {
        return Err(LawViolation::new(Law::NoSamples, "an empty list".to_owned()));
    }
    let mut draws = (0..).map(mix);
    let mut below = |bound: u64| draws.next().map_or(0, |draw| draw % bound) as usize;
    for term in terms.iter().flat_map(|term| (0..TRIALS).map(move |_| term)) {
        let mut states = 0;
        monad.for_each_state(term, |state| states = states.max(state.index() + 1));
        let columns = 1 + below(MAX_COLUMNS);
        // A generator that the term does not need must not get in the way.
        let states = states + below(2);
        let mut random_row =
            || Vec::from_iter((0..columns).map(|_| outputs[below(outputs.len() as u64)].clone()));
        let generators = Vec::from_iter((0..states).map(|_| random_row()));
        let generators = Vec::from_iter(generators.iter().map(Vec::as_slice));
        let value = |column: usize| monad.evaluate(term, |state| generators[state.index()][column].clone());
        let row = Vec::from_iter((0..columns).map(value));
        if !matches!(combination(monad, &row, &generators, &mut Budget::default()), Ok(Some(_))) {
            let case = format!("the row {row:?}, which the term {term:?} makes of {generators:?}");
            return Err(LawViolation::new(Law::Combine, case));
        }
    }
    Ok(())
}

/// The test for redundancy that a [`RowMonad`] gives, for use with [`construct`] on a [`ColumnTable`].
#[derive(Clone, Debug)]
pub struct RowTest<M: RowMonad> {
    monad: M,
    generators: IndexSet<usize>,
    /// The elements that were found redundant, in that order. State `i` of a term stands for element `i`.
    found: IndexMap<usize, M::Term>,
}

impl<M: RowMonad> RowTest<M> {
    /// The test, with no generators yet.
    pub fn new(monad: M) -> Self {
        Self { monad, generators: IndexSet::default(), found: IndexMap::default() }
    }

    /// A term over the final generators for each element that was found redundant. Its first term was over generators
    /// that either stayed or were found redundant later, so the last element is worked out first.
    fn by_substitution(
        &self,
        generators: &[usize],
        budget: &mut Budget,
    ) -> Result<HashMap<usize, M::Term>, Stop> {
        let units = StateId::all(generators.len()).map(|state| self.monad.unit(state));
        let mut terms: HashMap<usize, M::Term> = generators.iter().copied().zip(units).collect();
        let mut size = 0;
        for (&element, term) in self.found.iter().rev() {
            let term = self.monad.bind(term, |other| terms[&other.index()].clone());
            let term = self.monad.normalize_within(term, budget)?;
            size += self.monad.size(&term);
            budget.spend(50 + 50 * self.monad.size(&term))?;
            budget.hold(32 * size)?;
            terms.insert(element, term);
        }
        Ok(terms)
    }
}

pub(crate) fn rows<'a, O: Value>(
    table: &'a ColumnTable<O>,
    elements: impl IntoIterator<Item = &'a usize>,
) -> Vec<&'a [O]> {
    elements.into_iter().map(|&element| table.row(element)).collect()
}

impl<M: RowMonad> Redundancy<ColumnTable<M::Element>> for RowTest<M> {
    type Monad = M;

    fn monad(&self) -> M {
        self.monad.clone()
    }

    fn insert(&mut self, _: &ColumnTable<M::Element>, element: usize) {
        self.generators.insert(element);
        self.found.shift_remove(&element);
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
        let term = combination(&self.monad, table.row(element), &rows(table, &self.generators), budget)?;
        let Some(term) = term else { return Ok(false) };
        let term = self.monad.map(&term, |state| StateId::new(self.generators[state.index()]));
        self.found.shift_remove(&element);
        self.found.insert(element, term);
        Ok(true)
    }

    fn decompose(
        &mut self,
        table: &ColumnTable<M::Element>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<M::Term>, Stop> {
        let final_rows = rows(table, generators);
        let mut substituted = HashMap::default();
        let mut terms = Vec::new();
        for element in elements {
            let term = combination(&self.monad, table.row(*element), &final_rows, budget)?;
            if term.is_none() && substituted.is_empty() {
                substituted = self.by_substitution(generators, budget)?;
            }
            terms.push(term.unwrap_or_else(|| substituted[element].clone()));
        }
        Ok(terms)
    }
}

/// The paper's construction, without listing the free algebra: the succinct automaton on a minimal set of
/// generators among the states of the minimal machine. It chooses those that [`enumerate`](crate::enumerate()) does.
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
pub fn reduce_machine<M: RowMonad>(
    monad: &M,
    machine: &MooreMachine<M::Element>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<M>>, TableError> {
    let mut table = ColumnTable::of_machine(machine, budget)?;
    let outcome = construct(&mut table, &mut RowTest::new(monad.clone()), budget)?;
    require_pointwise(outcome.automaton())?;
    Ok(outcome)
}

/// Reduces an automaton of the monad itself, without determinizing it. The generators are chosen among its own
/// states, or among the residuals if those are fewer, so the result is never larger than the input.
///
/// # Errors
///
/// If the monad's law is not the pointwise one, or a limit ended the work.
pub fn reduce_automaton<M: RowMonad>(
    automaton: &SuccinctAutomaton<M>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<M>>, TableError> {
    let test = || RowTest::new(automaton.monad().clone());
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
