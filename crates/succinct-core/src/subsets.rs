//! The subset construction, which can pause when its budget ends and go on later.

use crate::kernel::{Block, Edge, Graph, SetTable, Stepper, Successors, bits, sets};
use crate::{Budget, Dfa, Nfa, StateId, Stop};

#[derive(Clone, Debug)]
pub struct Subsets {
    stepper: Stepper,
    sets: SetTable,
    graph: Graph,
    accepting: Vec<u64>,
    /// The states that accept and loop on every class, and the set that stands for all that hold one.
    everything: Option<(Vec<u64>, Vec<Block>)>,
}

/// The states that accept and loop on every class.
pub(crate) fn sinks(nfa: &Nfa) -> Vec<StateId> {
    let loops = |q| nfa.transitions(q).filter(|&(_, target)| target == q).count() == nfa.class_count();
    nfa.accepting().filter(|&q| loops(q)).collect()
}

impl Subsets {
    /// Starts the plain construction: each state of the result is exactly the subset that its words reach.
    pub fn new(nfa: &Nfa) -> Self {
        let mut sets = SetTable::default();
        if !nfa.initial().is_empty() {
            sets.intern(&sets::from_sorted(nfa.initial().iter().map(|state| state.index())));
        }
        Self {
            stepper: Stepper::new(nfa.graph()),
            sets,
            graph: Graph::new(nfa.class_count()),
            accepting: bits::collect(nfa.state_count(), nfa.accepting().map(StateId::index)),
            everything: None,
        }
    }

    /// Starts a construction that merges the subsets which plainly accept every word, as after a match of
    /// `.*pattern.*`. Only the language of the result is meaningful.
    pub fn collapsing(nfa: &Nfa) -> Self {
        let sinks: Vec<usize> = sinks(nfa).into_iter().map(StateId::index).collect();
        let everything = sinks.first().map(|&sink| {
            (bits::collect(nfa.state_count(), sinks.iter().copied()), sets::from_sorted([sink]))
        });
        Self { everything, ..Self::new(nfa) }
    }

    /// Goes on until every subset has its transitions, or the budget ends.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        budget.enter("determinizing");
        let mut successors = Successors::default();
        let mut row = Vec::new();
        while !self.is_done() {
            budget.hold(self.sets.bytes() + self.graph.bytes())?;
            let work = self.stepper.step(self.sets.get(self.graph.len()), &mut successors);
            let mut previous: (&[Block], usize) = (&[], 0);
            for (class, mut set) in successors.iter() {
                if let Some((_, sink)) = self.everything.as_ref().filter(|(sinks, _)| sets::meets(set, sinks))
                {
                    set = sink;
                }
                if set != previous.0 {
                    previous = (set, self.sets.intern(set).0);
                }
                row.push(Edge { class, target: StateId::new(previous.1) });
            }
            // Look-ups slow down once the table has outgrown the cache.
            let misses = if self.sets.len() > 1 << 18 { 60 * row.len() } else { 0 };
            self.graph.push_row(row.drain(..));
            let spent = budget.spend(work + misses);
            if !self.is_done() {
                spent?;
            }
        }
        Ok(())
    }

    pub fn is_done(&self) -> bool {
        self.graph.len() == self.sets.len()
    }

    /// The subsets found so far, in breadth-first order.
    pub fn sets(&self) -> &SetTable {
        &self.sets
    }

    /// The automaton of the subsets found so far. Those that still wait have no transitions.
    pub fn into_parts(mut self) -> (Dfa, SetTable) {
        while !self.is_done() {
            self.graph.push_row([]);
        }
        let labels = self.sets.iter().map(|set| u32::from(sets::meets(set, &self.accepting))).collect();
        let initial = (!self.sets.is_empty()).then_some(StateId::new(0));
        (Dfa::from_graph(self.graph, initial, labels, vec![false, true]), self.sets)
    }

    pub fn into_dfa(self) -> Dfa {
        self.into_parts().0
    }
}
