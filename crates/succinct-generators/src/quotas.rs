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
pub(crate) const IDLE_ROUNDS: u64 = 24;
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
/// The essential cells of a complement past which they are not searched.
pub(crate) const COMPLEMENT_CELLS: usize = 1000;
/// Up to so many states, no other start helps the annealing on a complement.
pub(crate) const ANNEALING_ALONE: usize = 16;
/// With so many states between the best NFA and its bound, the solver gets only one round in so many.
pub(crate) const WIDE_GAP: usize = 4;
pub(crate) const ROUNDS_ACROSS_A_WIDE_GAP: u32 = 4;
/// The work of the rounds on a small table that come before the slower starts.
pub(crate) const YOUNG_ROUNDS: u64 = 60_000_000;
/// Those rounds may go on without a gain for so many times as long as local search may.
pub(crate) const SMALL_PATIENCE: u64 = 8;
/// With more states than that, the work that local search on families may first spend without a gain.
pub(crate) const SHORT_TURN: u64 = SLICE;
/// One search for cases of cycles, on one letter.
pub(crate) const CYCLES: u64 = 20_000_000;
/// Each step of the first round on a small table. A later one also gets one part in so many of all rounds before it.
pub(crate) const FIRST_ROUND: u64 = 500_000;
pub(crate) const ROUND_GROWTH: u64 = 16;
/// The work of those rounds after which the layers are first searched. They get so many times that work, and are
/// searched again when it has grown by so much.
pub(crate) const FIRST_LAYERS: u64 = 100_000_000;
pub(crate) const LAYER_SHARE: u64 = 3;
pub(crate) const LAYER_GROWTH: u64 = 8;

/// The atoms for an automaton of formulas, and the residuals among them. Without atoms there are only NFAs.
pub(crate) const FORMULA_ATOMS: u64 = 2_000_000_000;
/// The first automaton on a code for the atoms. It has the fewest states, so it gets most of the budget.
pub(crate) const FIRST_CODE: u64 = 6_000_000_000;
/// The columns whose inclusions are all worked out for an antichain, which takes quadratic time.
pub(crate) const ORDERED_COLUMNS: usize = 6000;

/// The work on the states' own words, for each state, on top of a step's.
pub(crate) const OWN_WORDS_PER_STATE: u64 = 6000;
/// The states from which own words are tried before a DFA is. Below that, a DFA costs little and proves more.
pub(crate) const OWN_WORDS_FIRST: usize = 1000;
/// The sweeps over the states without a pair that may gain nothing. Each tries one more pair of words for each.
pub(crate) const IDLE_SWEEPS: usize = 30;
/// The rows and the columns of a table for antichains and cycles, which look at every cell.
pub(crate) const SMALL_TABLE: usize = 3000;
/// How often a block is split again, and how many of its splits are followed. Deeper ones only find fooling sets.
pub(crate) const SPLIT_DEPTH: usize = 4;
pub(crate) const SPLIT_WIDTH: usize = 3;
/// The work that local search may spend without a gain, for each pair of states. A small family has few moves.
pub(crate) const PATIENCE_PER_PAIR: u64 = 400_000;
/// The slices that this work is cut into at least, so that a small family gets several rounds too.
pub(crate) const SLICES_OF_PATIENCE: u64 = 16;
/// The residuals once a DFA is known. They are what another method gives, so they get several steps.
pub(crate) const RESIDUAL_STEPS: u64 = 4;
/// The states from which an NFA is reduced before its atoms are sought, in case those spend the budget.
pub(crate) const FALLBACK_STATES: usize = 5000;
/// The codes for all stretches of one DFA. The shortest that were found by then are kept.
pub(crate) const CODES: u64 = SLICE;
/// The flips for each bit of a code, after which it counts as too short.
pub(crate) const FLIPS_PER_BIT: usize = 150;
/// The attempts at a shorter code that may fail. One is often just unlucky.
pub(crate) const CODE_FAILURES: usize = 2;
/// A result within one part in this many of its bound is not held against residuals that outran a step.
pub(crate) const CLOSE_ENOUGH: usize = 20;
/// The transitions of a residual automaton, in all and for each move, from which it is not worth keeping canonical.
/// The complement of a few thousand words would have a hundred million.
pub(crate) const DENSE_TRANSITIONS: usize = 1_000_000;
pub(crate) const DENSE_TARGETS: usize = 8;

/// All passes that drop unions where no DFA fits.
pub(crate) const DROPPING_UNIONS: u64 = 2 * STEP;
/// A family that is stuck may trail the best one by one part in this many.
pub(crate) const LAG: usize = 32;
/// A family that is stuck loses one member in this many.
pub(crate) const SHAKE: usize = 3;
/// A start may exceed the best NFA by one part in so many, or by so many states. Larger ones never catch up.
pub(crate) const START_EXCESS: usize = 4;
pub(crate) const START_SLACK: usize = 40;
