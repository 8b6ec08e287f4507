//! Between DFAs and NFAs.

use crate::determinizer::Determinizer;
use crate::{Budget, Dfa, MooreMachine, Nfa, Stop, Value};

impl<O: Value> MooreMachine<O> {
    /// The NFA with these states and transitions that accepts where `accepts` holds of the output.
    pub fn to_nfa(&self, accepts: impl FnMut(&O) -> bool) -> Nfa {
        let accepted: Vec<bool> = self.values.iter().map(accepts).collect();
        let accepting = self.labels.iter().map(|&label| accepted[label as usize]).collect();
        Nfa::from_graph(self.graph.clone(), self.initial.into_iter().collect(), accepting)
    }
}

impl From<&Dfa> for Nfa {
    fn from(dfa: &Dfa) -> Self {
        // Missing transitions reject in an NFA, so a null that accepts needs a state of its own.
        if *dfa.null() { dfa.completed().to_nfa(|&output| output) } else { dfa.to_nfa(|&output| output) }
    }
}

impl Nfa {
    /// The DFA with the same states, if this NFA is deterministic.
    ///
    /// # Errors
    ///
    /// Otherwise the NFA comes back.
    pub fn into_dfa(self) -> Result<Dfa, Self> {
        if !self.is_deterministic() {
            return Err(self);
        }
        let labels = self.accepting.into_iter().map(u32::from).collect();
        Ok(Dfa::from_graph(self.graph, self.initial.first().copied(), labels, vec![false, true]))
    }

    /// The subset construction. The empty subset is left out.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Dfa, Stop> {
        let mut subsets = Determinizer::new(self);
        subsets.advance(budget)?;
        Ok(subsets.into_dfa())
    }
}
