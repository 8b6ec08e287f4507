//! The reduction that simulation allows.

use succinct_core::kernel::{Edge, Graph, HashMap, IndexSet, sets};
use succinct_core::{Budget, Nfa, StateId, Stop};

use super::bisimulation::{both_ways, merge_bisimilar};
use crate::rewrite::{Claim, Rewrite};
use crate::{Quotient, Simulation};

/// From this many states on, bisimulation goes first. It is near linear, and gives most of the gain.
const MANY_STATES: usize = 256;

/// From this many states on, it does so in both directions before any pairs are listed.
const LARGE: usize = 10_000;

/// Reduces an NFA without determinizing it: merges states that simulate each other and drops transitions to
/// states that a sibling simulates, forwards and backwards, to a fixed point.
///
/// If the budget ends, the NFA reached so far comes back with the reason.
///
/// ```
/// use succinct_minimize::{Budget, Class, Nfa, StateId, reduce_by_simulation};
///
/// let ([p, q, r], a) = ([0, 1, 2].map(StateId::new), Class::new(0));
/// let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)])?;
/// let (quotient, stop) = reduce_by_simulation(&nfa, &mut Budget::default());
/// assert_eq!((quotient.automaton().state_count(), stop), (2, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce_by_simulation(nfa: &Nfa, budget: &mut Budget) -> (Quotient<Nfa>, Option<Stop>) {
    record_simulation(nfa, false, budget)
}

/// [`reduce_by_simulation`], which also writes down its steps if `record` is set.
pub fn record_simulation(nfa: &Nfa, record: bool, budget: &mut Budget) -> (Quotient<Nfa>, Option<Stop>) {
    let mut quotient = Quotient::trimmed(nfa);
    let stop = reduce(&mut quotient, record, budget).err();
    (quotient, stop)
}

fn reduce(quotient: &mut Quotient<Nfa>, record: bool, budget: &mut Budget) -> Result<(), Stop> {
    let bisimulation =
        |quotient: &mut Quotient<Nfa>, budget: &mut Budget| merge_bisimilar(quotient, record, budget);
    if quotient.automaton().state_count() >= LARGE {
        both_ways(quotient, budget, bisimulation)?;
    }
    let outcome = both_ways(quotient, budget, |quotient, budget| {
        // On a DFA, states that simulate each other are bisimilar and no state has a sibling.
        if quotient.automaton().is_deterministic() {
            return bisimulation(quotient, budget);
        }
        if quotient.automaton().state_count() >= MANY_STATES {
            bisimulation(quotient, budget)?;
        }
        let (simulation, stop) = Simulation::partial(quotient.automaton(), budget);
        quotient.advance(merge_similar(quotient.automaton(), &simulation, record));
        stop.map_or(Ok(()), Err)
    });
    if outcome == Err(Stop::Memory) {
        // The pairs do not fit, but bisimulation needs none.
        both_ways(quotient, budget, bisimulation)?;
    }
    outcome
}

fn merge_similar(nfa: &Nfa, simulation: &Simulation, record: bool) -> Quotient<Nfa> {
    // Two states simulate each other if the same states simulate them.
    let mut first_with = HashMap::default();
    let first: Vec<u32> = StateId::all(nfa.state_count())
        .map(|state| *first_with.entry(simulation.above(state)).or_insert(state.index() as u32))
        .collect();
    // The first state of each class speaks for it, and keeps only its greatest targets.

    let mut pruned_pairs = IndexSet::default();
    let mut greatest = |mut states: Vec<StateId>| {
        if states.len() > 1 {
            for state in &mut states {
                *state = StateId::new(first[state.index()] as usize);
            }
            states.sort_unstable();
            states.dedup();
            let set = sets::from_sorted(states.iter().map(|state| state.index()));
            let all = record.then(|| states.clone());
            states.retain(|&state| {
                sets::common(&set, simulation.above(state)).map(|block| block.bits.count_ones()).sum::<u32>()
                    == 1
            });
            for small in all.into_iter().flatten().filter(|small| states.binary_search(small).is_err()) {
                let large = states.iter().find(|large| simulation.holds(small, **large));
                pruned_pairs.extend(large.map(|&large| (small, large)));
            }
        }
        states
    };
    let mut graph = Graph::new(nfa.class_count());
    let mut row = Vec::new();
    for state in StateId::all(nfa.state_count()) {
        for (class, run) in nfa.graph().runs(state).filter(|_| first[state.index()] as usize == state.index())
        {
            if let [only] = run {
                row.push(*only);
            } else {
                let targets = greatest(run.iter().map(|edge| edge.target).collect());
                row.extend(targets.into_iter().map(|target| Edge { class, target }));
            }
        }
        graph.push_row(row.drain(..));
    }
    let pruned = Nfa::from_graph(graph, greatest(nfa.initial().to_vec()), nfa.outputs().to_vec());
    let mut quotient = Quotient::merging(&pruned, &first);
    quotient.advance(Quotient::trimmed(quotient.automaton()));
    let step = record.then(|| {
        let mut step = Rewrite { pruned: pruned_pairs.into_iter().collect(), ..Rewrite::merging(&first) };
        step.justify(nfa, simulation, Vec::new());
        step
    });
    quotient.recording(step)
}

impl Rewrite {
    /// Claims all that the step relies on. `found` are the pairs of antichain searches that succeeded, and
    /// `simulation` is what they, and everything else, may appeal to.
    pub fn justify(&mut self, nfa: &Nfa, simulation: &Simulation, found: Vec<Claim>) {
        let mut claims = IndexSet::from_iter(found);
        for (state, parts) in &self.replaced {
            claims.insert((*state, parts.clone()));
            claims.extend(parts.iter().map(|&part| (part, vec![*state])));
        }
        claims.extend(self.pruned.iter().map(|&(small, large)| (small, vec![large])));
        let mut next = 0;
        while let Some((state, others)) = claims.get_index(next).cloned() {
            for (class, edges) in nfa.graph().runs(state) {
                let answers = nfa.graph().post(&others, class);
                for target in edges
                    .iter()
                    .map(|edge| edge.target)
                    .filter(|target| answers.binary_search(target).is_err())
                {
                    // An answer that is claimed already, or that the target simulates in turn, adds the least.
                    let simulating = answers.iter().filter(|answer| simulation.holds(target, **answer));
                    let cost = |answer: &&StateId| {
                        (!claims.contains(&(target, vec![**answer])), !simulation.holds(**answer, target))
                    };
                    if let Some(&answer) = simulating.min_by_key(cost) {
                        claims.insert((target, vec![answer]));
                    }
                }
            }
            next += 1;
        }
        self.claims = claims.into_iter().collect();
    }
}
