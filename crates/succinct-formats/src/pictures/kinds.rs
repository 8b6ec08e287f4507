//! How each built-in kind is drawn.

use succinct_core::kernel::HashMap;
use succinct_core::{Class, Nfa, StateId, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, Gate, GateId, GroupAction, Permutation, Weight, WeightedAutomaton};

use super::{Arrows, Label, Picture, Shape, Target};
use crate::model::cycles::used_elements;
use crate::{Automaton, Cycles, Document, Output};

pub(crate) fn picture(document: &Document) -> Picture {
    let outputs = StateId::all(document.state_count()).map(|state| document.automaton.output(state));
    Picture::new(&document.alphabet, &document.names, document.is_mealy(), outputs, |picture| match &document
        .automaton
    {
        Automaton::Dfa(machine) => Arrows::plain(machine.initial(), machine.graph()),
        Automaton::Nfa(nfa) => Arrows::plain(nfa.initial().iter().copied(), nfa.graph()),
        Automaton::Universal(nfa) => universal(nfa, picture),
        Automaton::Formulas(automaton) => formulas(automaton, picture),
        Automaton::Symmetric(automaton) => symmetric(automaton, picture),
        Automaton::Weighted(automaton) => weighted(automaton),
    })
}

fn universal(nfa: &Nfa, picture: &mut Picture) -> Arrows {
    let mut squares: HashMap<Vec<StateId>, usize> = HashMap::default();
    let mut all = |states: Vec<StateId>| match states[..] {
        [only] => (only.index(), None),
        _ => {
            let square = |states: &Vec<StateId>| {
                picture.gate(Shape::Conjunction, "", states.iter().map(|state| state.index()))
            };
            (*squares.entry(states).or_insert_with_key(square), None)
        }
    };
    let initial = vec![all(nfa.initial().to_vec())];
    let moves = |state| {
        Class::all(nfa.class_count()).map(|class| (class, all(nfa.graph().post(&[state], class)))).collect()
    };
    Arrows { initial, moves: StateId::all(nfa.state_count()).map(moves).collect() }
}

fn formulas(automaton: &SuccinctAutomaton<Formulas>, picture: &mut Picture) -> Arrows {
    let (circuit, roots) = Formulas::circuit(automaton);
    let mut roots = draw(picture, &circuit, &roots).into_iter();
    Arrows::of_terms(automaton, |_| roots.next().unwrap_or_default())
}

fn symmetric(automaton: &SuccinctAutomaton<GroupAction<Output>>, picture: &mut Picture) -> Arrows {
    let used = used_elements(automaton);
    let cycles = Cycles::new(automaton.monad(), picture.is_mealy);
    let spelled: Vec<String> = used.iter().map(|by| cycles.of(by)).collect();
    // The paper's `x/g` would be a second slash in a Mealy machine.
    let is_named = picture.is_mealy || spelled.iter().any(|text| text.chars().count() > MAX_INLINE);
    let note = |by: &Permutation| match used.get_index_of(by) {
        Some(index) if is_named => Some(format!("g{}", index + 1)),
        Some(index) => Some(spelled[index].clone()),
        None => (!is_named).then(|| "e".to_owned()),
    };
    let mut arrows = Arrows::of_terms(automaton, |term| {
        Vec::from_iter(term.parts().map(|(by, state)| (state.index(), note(by))))
    });
    if automaton.initial().parts().is_some_and(|(by, _)| by.is_identity()) {
        arrows.initial[0].1 = None;
    }
    if is_named {
        picture.legend =
            (1..).zip(spelled).map(|(number, text)| Label::line(&format!("g{number} = {text}"))).collect();
    }
    arrows
}

fn weighted(automaton: &WeightedAutomaton) -> Arrows {
    let target = |(state, weight): &(StateId, Weight)| {
        (state.index(), (*weight != Weight::ONE).then(|| weight.to_string()))
    };
    Arrows::of_terms(automaton, |vector| vector.terms().iter().map(target).collect())
}

/// Draws the gates, and returns the disjuncts of each root.
fn draw(picture: &mut Picture, circuit: &Circuit, roots: &[GateId]) -> Vec<Vec<Target>> {
    let mut is_input = vec![false; circuit.gates().len()];
    circuit.gates().flat_map(|(_, gate)| gate.inputs()).for_each(|input| is_input[input.index()] = true);
    let mut nodes: Vec<Vec<usize>> = Vec::new();
    for (id, gate) in circuit.gates() {
        let inputs: Vec<usize> =
            gate.inputs().iter().flat_map(|input| nodes[input.index()].clone()).collect();
        nodes.push(match gate {
            Gate::State(state) => vec![state.index()],
            Gate::Constant(false) => Vec::new(),
            Gate::Or(_) if !is_input[id.index()] => inputs,
            Gate::Or(_) => vec![picture.gate(Shape::Operator, "∨", inputs.into_iter())],
            Gate::Not(_) => vec![picture.gate(Shape::Operator, "¬", inputs.into_iter())],
            Gate::Constant(true) | Gate::And(_) => {
                vec![picture.gate(Shape::Conjunction, "", inputs.into_iter())]
            }
        });
    }
    roots.iter().map(|root| nodes[root.index()].iter().map(|&node| (node, None)).collect()).collect()
}

/// The characters up to which an element is drawn on its edge. Longer ones go to a legend.
const MAX_INLINE: usize = 10;
