//! The simulation preorder, and the reduction that it allows.

use std::collections::VecDeque;

use succinct_core::kernel::{BitMatrix, Edge, Graph, IndexSet, Stepper, Successors, bits, sets};
use succinct_core::{Budget, Nfa, StateId, Stop};

use crate::Quotient;
use crate::bisimulation::{both_ways, merge_bisimilar};
use crate::rewrite::Rewrite;

/// The largest forward simulation on an NFA. On a trim DFA it is language inclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simulation {
    /// Row q holds the states that simulate q.
    above: BitMatrix,
}

impl Simulation {
    /// Computes the preorder, on a table of one bit for each pair of states.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("computing simulation");
        let graph = nfa.graph();
        let states = nfa.state_count();
        let mut above = BitMatrix::within(states, states, budget)?;
        let mut reads = BitMatrix::within(nfa.class_count(), states, budget)?;
        budget.spend(graph.edge_count() * (10 + above.width() / 2))?;
        for (state, class, _) in graph.triples() {
            reads.set(class.index(), state.index());
        }
        let all = bits::full(states);
        let accepting = bits::collect(states, nfa.accepting().map(StateId::index));
        for state in StateId::all(states) {
            let row = above.row_mut(state.index());
            row.copy_from_slice(if nfa.is_accepting(state) { &accepting } else { &all });
            for (class, _) in graph.runs(state) {
                bits::intersect(row, reads.row(class.index()));
            }
        }

        // Facts flow backwards from the accepting states, so that order needs the fewest visits.
        let back = graph.reverse();
        let mut queue = VecDeque::from(back.access_words(nfa.accepting()).0);
        let mut queued = vec![false; states];
        for state in &queue {
            queued[state.index()] = true;
        }
        queue.extend(
            StateId::all(states).filter(|state| !std::mem::replace(&mut queued[state.index()], true)),
        );
        let stepper = Stepper::new(&back);
        let mut sources = Successors::default();
        let mut allowed = bits::empty(states);
        while let Some(target) = queue.pop_front() {
            queued[target.index()] = false;
            let work = stepper.step(&sets::from_dense(above.row(target.index())), &mut sources);
            budget.spend(work + (1 + back.edges(target).len()) * (4 + above.width() / 2))?;
            for (class, edges) in back.runs(target) {
                sets::add_to(sources.on(class), &mut allowed);
                for source in edges.iter().map(|edge| edge.target) {
                    let row = above.row_mut(source.index());
                    if !bits::is_subset(row, &allowed) {
                        bits::intersect(row, &allowed);
                        if !std::mem::replace(&mut queued[source.index()], true) {
                            queue.push_back(source);
                        }
                    }
                }
                sets::wipe(sources.on(class), &mut allowed);
            }
        }
        Ok(Self { above })
    }

    /// The slow twin of [`new`](Self::new): strikes out pairs until all that remain obey the definition.
    pub fn naive(nfa: &Nfa) -> Self {
        let states = StateId::all(nfa.state_count());
        let pairs = states.clone().flat_map(|q| states.clone().map(move |p| (q, p)));
        let mut above = BitMatrix::new(states.len(), states.len());
        for (q, p) in pairs.clone() {
            above.set(q.index(), p.index());
        }
        while let Some((q, p)) = pairs.clone().find(|&(q, p)| {
            let answered = |(a, s): (_, StateId)| {
                nfa.transitions(p).any(|(b, t)| a == b && above.get(s.index(), t.index()))
            };
            above.get(q.index(), p.index())
                && (nfa.is_accepting(q) && !nfa.is_accepting(p) || !nfa.transitions(q).all(answered))
        }) {
            bits::remove(above.row_mut(q.index()), p.index());
        }
        Self { above }
    }

    /// Whether `large` simulates `small`, and so accepts all that it does.
    pub fn holds(&self, small: StateId, large: StateId) -> bool {
        self.above.get(small.index(), large.index())
    }

    #[doc(hidden)]
    pub fn above(&self) -> &BitMatrix {
        &self.above
    }
}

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
    let stop = both_ways(&mut quotient, budget, |nfa, budget| {
        // On a DFA, states that simulate each other are bisimilar and no state has a sibling.
        if nfa.is_deterministic() {
            return merge_bisimilar(nfa, record, budget);
        }
        if nfa.state_count() < 256 {
            return merge_similar(nfa, record, budget);
        }
        let mut merged = merge_bisimilar(nfa, record, budget)?;
        merged.advance(merge_similar(merged.automaton(), record, budget)?);
        Ok(merged)
    });
    if stop == Err(Stop::Memory) {
        // The table of pairs does not fit, but bisimulation needs none.
        let stop = both_ways(&mut quotient, budget, |nfa, budget| merge_bisimilar(nfa, record, budget))
            .err()
            .or(Some(Stop::Memory));
        return (quotient, stop);
    }
    (quotient, stop.err())
}

fn merge_similar(nfa: &Nfa, record: bool, budget: &mut Budget) -> Result<Quotient<Nfa>, Stop> {
    let simulation = Simulation::new(nfa, budget)?;
    let above = &simulation.above;
    let first = |q: usize| bits::ones(above.row(q)).find(|&p| above.get(p, q)).unwrap_or(q);
    let first: Vec<u32> = (0..nfa.state_count()).map(|q| first(q) as u32).collect();
    // The first state of each class speaks for it, and keeps only its greatest targets.
    let mut siblings = bits::empty(nfa.state_count());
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
            states.retain(|state| {
                siblings.copy_from_slice(above.row(state.index()));
                bits::remove(&mut siblings, state.index());
                !sets::meets(&set, &siblings)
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
        step.justify(nfa, above, Vec::new());
        step
    });
    Ok(quotient.recording(step))
}
