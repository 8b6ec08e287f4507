//! The quotas of the searches, in steps of about a nanosecond unless said otherwise.
//!
//! They are fixed, or grow only with the input, so that more effort never changes what an earlier step finds.

/// What one unit of effort stands for. The default of ten keeps a search to a few seconds.
pub(crate) const PER_EFFORT: u64 = 100_000_000;

/// A step that others depend on, such as a DFA or a table. It is under half of the default effort, so that a step
/// that fails leaves room for the rest.
pub(crate) const STEP: u64 = 400_000_000;
/// What such a step gets on top for each transition of the input, and at most: a large input needs room for the
/// passes that take near linear time.
pub(crate) const STEP_PER_TRANSITION: u64 = 2000;
pub(crate) const STEP_GROWTH: u64 = 2 * STEP;

/// One slice of a local search. Results are offered between slices, so this is how late a gain can be seen.
pub(crate) const SLICE: u64 = 50_000_000;
/// One test of whether a family is an NFA for the language. A slower family is no use to a local search.
pub(crate) const FAMILY_TEST: u64 = 50_000_000;
/// The rounds of local search without a gain after which the search counts as finished.
pub(crate) const IDLE_ROUNDS: usize = 24;
/// The slices that each start gets in the search for one initial state, which can only save one state.
pub(crate) const ONE_INITIAL_SLICES: usize = 3;

/// Verifying a guess. It is generous, since a guess that is not verified is lost.
pub(crate) const VERIFY: u64 = 2_000_000_000;
/// One pass that drops transitions. It runs on every candidate and seldom saves a state.
pub(crate) const POLISH: u64 = 100_000_000;
/// Settling by antichains whether one state is a union. A hard case must not starve the other states.
pub(crate) const ONE_UNION: u64 = 20_000_000;
/// The DFA of the second direction, at least and for each transition of the first. It only pays if it is smaller.
pub(crate) const SECOND_DFA: u64 = 1_000_000;
pub(crate) const SECOND_DFA_PER_TRANSITION: u64 = 500;

/// The sets of states that are sampled for each state. A few small ones tell a state from the others.
pub(crate) const SAMPLES_PER_STATE: usize = 3;
/// The essential cells for which a graph is built. It takes a bit for each pair, here 50 MB.
pub(crate) const GRAPH_CELLS: usize = 20_000;
/// The conflicts of one call of the SAT solver. Where there is an NFA to find, it is mostly found early.
pub(crate) const SAT_CONFLICTS: usize = 3000;
/// The triples of two states and a transition of the atoms that are encoded. Past it, encoding takes a whole slice.
pub(crate) const SAT_TRIPLES: usize = 60_000;

/// The atoms for an automaton of formulas, and the residuals among them. Without atoms there are only NFAs.
pub(crate) const FORMULA_ATOMS: u64 = 2_000_000_000;
/// The first automaton on a code for the atoms. It has the fewest states, so it gets most of the budget.
pub(crate) const FIRST_CODE: u64 = 6_000_000_000;
/// The columns whose inclusions are all worked out for an antichain, which takes quadratic time.
pub(crate) const ORDERED_COLUMNS: usize = 6000;
