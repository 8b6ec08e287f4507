//! Operations on alternating and Boolean automata. The operands stand side by side, under one initial formula.

use succinct_core::{Budget, Class, StateId, SuccinctAutomaton};
use succinct_formats::{Automaton, Document};
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use super::sets::{Paths, Signs};
use crate::Error;

/// Whether an automaton would have to be determinized to become an NFA or the complement of one.
pub(super) fn needs_formulas(document: &Document) -> bool {
    matches!(document.automaton(), Automaton::Formulas(automaton) if [false, true].iter().all(|&all| Formulas::to_sets(automaton, all).is_none()))
}

#[derive(Default)]
struct Assembly {
    circuit: Circuit,
    outputs: Vec<bool>,
    transitions: Vec<(StateId, Class, GateId)>,
}

impl Assembly {
    /// Adds the states of an automaton over the joint classes, and returns the gate of its language.
    fn add(
        &mut self,
        document: &Document,
        own: &[Option<Class>],
        budget: &mut Budget,
    ) -> Result<GateId, Error> {
        let first = self.outputs.len();
        let shifted = |state: StateId| StateId::new(first + state.index());
        let Automaton::Formulas(automaton) = document.automaton() else {
            let Paths { nfa, is_negated } = Paths::over(document, own, budget)?;
            let mut any = |states: Vec<StateId>| {
                let gates: Vec<GateId> =
                    states.into_iter().map(|state| self.circuit.state(shifted(state))).collect();
                self.circuit.or(gates)
            };
            for state in StateId::all(nfa.state_count()) {
                budget.spend(50 * nfa.transitions(state).len())?;
                self.outputs.push(nfa.is_accepting(state));
                for (class, run) in nfa.graph().runs(state) {
                    self.transitions.push((
                        shifted(state),
                        class,
                        any(run.iter().map(|edge| edge.target).collect()),
                    ));
                }
            }
            let language = any(nfa.initial().to_vec());
            return Ok(self.signed(language, is_negated));
        };
        let (circuit, roots) = Formulas::circuit(automaton);
        let mut copies: Vec<GateId> = Vec::new();
        for (_, gate) in circuit.gates() {
            let inputs: Vec<GateId> = gate.inputs().iter().map(|input| copies[input.index()]).collect();
            copies.push(match gate {
                Gate::Constant(value) => self.circuit.constant(*value),
                Gate::State(state) => self.circuit.state(shifted(*state)),
                Gate::Not(_) => self.circuit.not(inputs[0]),
                Gate::And(_) => self.circuit.and(inputs),
                _ => self.circuit.or(inputs),
            });
        }
        let joint = succinct_core::kernel::new_classes(automaton.class_count(), own);
        self.outputs.extend(automaton.outputs());
        for ((state, class, _), root) in automaton.all_transitions().zip(&roots[1..]) {
            budget.spend(20 * joint.row(class.index()).len())?;
            self.transitions.extend(
                joint.row(class.index()).iter().map(|&class| (shifted(state), class, copies[root.index()])),
            );
        }
        let mut language = vec![copies[roots[0].index()]];
        // A formula can be true whatever follows, so one more state rejects the letters that the automaton lacks.
        if own.contains(&None) {
            let guard = StateId::new(self.outputs.len());
            let gate = self.circuit.state(guard);
            self.outputs.push(true);
            self.transitions.extend(
                Class::all(own.len())
                    .filter(|class| own[class.index()].is_some())
                    .map(|class| (guard, class, gate)),
            );
            language.push(gate);
        }
        Ok(self.circuit.and(language))
    }

    fn signed(&mut self, gate: GateId, is_negated: bool) -> GateId {
        if is_negated { self.circuit.not(gate) } else { gate }
    }

    fn finish(mut self, classes: usize, initial: GateId) -> Automaton {
        let has_negation = self.circuit.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
        let monad = if has_negation { Formulas::BOOLEAN } else { Formulas::ALTERNATING };
        self.transitions.sort_unstable();
        let formula = self.circuit.finish();
        let transitions =
            self.transitions.into_iter().map(|(state, class, gate)| (state, class, formula(gate)));
        Automaton::Formulas(SuccinctAutomaton::from_sorted(
            monad,
            classes,
            self.outputs,
            formula(initial),
            transitions,
        ))
    }
}

pub(super) fn combine(
    operands: [(&Document, &[Option<Class>]); 2],
    signs: Signs,
    budget: &mut Budget,
) -> Result<Automaton, Error> {
    let mut assembly = Assembly::default();
    let mut gates = Vec::new();
    for ((document, own), is_negated) in operands.into_iter().zip(signs.operands) {
        let language = assembly.add(document, own, budget)?;
        gates.push(assembly.signed(language, is_negated != signs.result));
    }
    // By De Morgan, so that a union needs no negation.
    let initial = if signs.result { assembly.circuit.or(gates) } else { assembly.circuit.and(gates) };
    Ok(assembly.finish(operands[0].1.len(), initial))
}

pub(super) fn complement(
    document: &Document,
    own: &[Option<Class>],
    budget: &mut Budget,
) -> Result<Automaton, Error> {
    let mut assembly = Assembly::default();
    let language = assembly.add(document, own, budget)?;
    let initial = assembly.signed(language, true);
    Ok(assembly.finish(own.len(), initial))
}
