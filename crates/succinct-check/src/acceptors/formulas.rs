//! Automata of formulas. Read backwards they are deterministic, on the sets of states that accept the rest.

use succinct_core::{Budget, Class, Dfa, Nfa, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use super::Paths;
use super::subsets::{Determinize, Found};

/// The automaton as an NFA, if it only has disjunctions, or as a universal one, if it only has conjunctions.
pub(crate) fn as_paths(automaton: &SuccinctAutomaton<Formulas>) -> Option<Paths> {
    [false, true].into_iter().find_map(|negated| Some(Paths { nfa: junctions(automaton, negated)?, negated }))
}

/// One more state, the last, accepts everything. It stands for true, or in a negated automaton for false.
fn junctions(automaton: &SuccinctAutomaton<Formulas>, negated: bool) -> Option<Nfa> {
    let (circuit, roots) = Formulas::circuit(automaton);
    let sink = StateId::new(automaton.state_count());
    let state =
        |gate: &GateId| if let Gate::State(state) = circuit.gate(*gate) { Some(*state) } else { None };
    let targets = |root: &GateId| match (circuit.gate(*root), negated) {
        (Gate::Constant(value), _) => Some(Vec::from_iter((*value != negated).then_some(sink))),
        (Gate::Or(inputs), false) | (Gate::And(inputs), true) => inputs.iter().map(state).collect(),
        _ => state(root).map(|state| vec![state]),
    };
    let classes = Class::all(automaton.class_count());
    let mut edges: Vec<_> = classes.clone().map(|class| (sink, class, sink)).collect();
    for ((source, class, _), root) in automaton.all_transitions().zip(&roots[1..]) {
        edges.extend(targets(root)?.into_iter().map(|target| (source, class, target)));
    }
    for source in StateId::all(automaton.state_count()).filter(|_| negated) {
        let listed: Vec<Class> = automaton.transitions(source).map(|(class, _)| class).collect();
        edges.extend(
            classes
                .clone()
                .filter(|class| listed.binary_search(class).is_err())
                .map(|class| (source, class, sink)),
        );
    }
    let accepting = automaton.outputs().iter().map(|&accepts| accepts != negated).chain([true]).collect();
    Nfa::new(classes.len(), accepting, targets(&roots[0])?, edges).ok()
}

/// Whether two automata have the same outputs and formulas, state by state and on each joint class.
pub(super) fn are_identical(
    [(left, ours), (right, theirs)]: [(&SuccinctAutomaton<Formulas>, &[Option<Class>]); 2],
) -> bool {
    let Some(classes) = ours.iter().zip(theirs).map(|(a, b)| a.zip(*b)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    if left.outputs() != right.outputs() {
        return false;
    }
    let mut formulas = vec![left.initial().clone(), right.initial().clone()];
    for state in StateId::all(left.state_count()) {
        formulas.extend(
            classes.iter().flat_map(|&(a, b)| [left.transition(state, a), right.transition(state, b)]),
        );
    }
    Circuit::gather(&formulas).1.chunks(2).all(|pair| pair[0] == pair[1])
}

pub(super) struct Backwards {
    circuit: Circuit,
    initial: GateId,
    /// For each class, the states that have a transition on it, with its formula.
    by_class: Vec<Vec<(StateId, GateId)>>,
    joint: Vec<Option<Class>>,
    states: usize,
    found: Found,
}

impl Backwards {
    pub(super) fn new(automaton: &SuccinctAutomaton<Formulas>, joint: &[Option<Class>]) -> Self {
        let (circuit, roots) = Formulas::circuit(automaton);
        let mut by_class = vec![Vec::new(); automaton.class_count()];
        for ((state, class, _), &root) in automaton.all_transitions().zip(&roots[1..]) {
            by_class[class.index()].push((state, root));
        }
        let states = automaton.state_count();
        let mut found = Found::default();
        found
            .number(&Vec::from_iter(StateId::all(states).filter(|state| automaton.outputs()[state.index()])));
        Self { circuit, initial: roots[0], by_class, joint: joint.to_vec(), states, found }
    }

    /// The value of each gate on up to 64 sets at once, one in each bit.
    fn evaluate(&self, sets: std::ops::Range<usize>, budget: &mut Budget) -> Result<Vec<u64>, Stop> {
        let mut states = vec![0u64; self.states];
        for (bit, set) in sets.enumerate() {
            for state in &self.found.sets[set] {
                states[state.index()] |= 1 << bit;
            }
        }
        let mut values: Vec<u64> = Vec::new();
        let mut work = 0;
        for (_, gate) in self.circuit.gates() {
            let inputs = gate.inputs().iter().map(|input| values[input.index()]);
            work += 1 + inputs.len();
            values.push(match gate {
                Gate::Constant(value) => {
                    if *value {
                        !0
                    } else {
                        0
                    }
                }
                Gate::State(state) => states[state.index()],
                Gate::Not(input) => !values[input.index()],
                Gate::And(_) => inputs.fold(!0, |all, input| all & input),
                Gate::Or(_) => inputs.fold(0, |any, input| any | input),
            });
        }
        budget.spend(work).map(|()| values)
    }
}

impl Determinize for Backwards {
    fn advance(&mut self, budget: &mut Budget) -> Result<Dfa, Stop> {
        let mut target = Vec::new();
        let mut work = 0;
        while self.found.outputs.len() < self.found.sets.len() {
            budget.spend(std::mem::take(&mut work))?;
            self.found.hold(budget)?;
            let first = self.found.outputs.len();
            let batch = first..self.found.sets.len().min(first + 64);
            let values = self.evaluate(batch.clone(), budget)?;
            for source in batch {
                let holds = |gate: GateId| values[gate.index()] >> (source - first) & 1 == 1;
                self.found.outputs.push(holds(self.initial));
                for (class, transitions) in Class::all(self.by_class.len()).zip(&self.by_class) {
                    target.clear();
                    target
                        .extend(transitions.iter().filter(|(_, gate)| holds(*gate)).map(|(state, _)| *state));
                    self.found.add(source, class, &target);
                    work += 20 + transitions.len();
                }
            }
        }
        Ok(self.found.finish(self.by_class.len(), false).with_classes(&self.joint))
    }
}
