//! Small random automata. One seed gives one automaton, on every machine.

use fastrand::Rng;
use succinct_automata::base::{Alphabet, Class, Dfa, MooreMachine, Nfa, StateId, SuccinctAutomaton, Value};
use succinct_automata::monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};
use succinct_automata::{Automaton, Document};

/// A number below `bound`.
pub fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}

/// The pairs of a state and a class.
pub fn pairs(states: usize, classes: usize) -> impl Iterator<Item = (StateId, Class)> {
    StateId::all(states).flat_map(move |state| Class::all(classes).map(move |class| (state, class)))
}

/// A machine of up to `max_states` states, often with missing transitions. The first of `values` is null.
pub fn machine<O: Value>(rng: &mut Rng, max_states: usize, classes: usize, values: &[O]) -> MooreMachine<O> {
    let (states, gaps) = (below(rng, max_states + 1).max(below(rng, max_states + 1)), below(rng, 3));
    let outputs: Vec<O> = (0..states).map(|_| values[below(rng, values.len())].clone()).collect();
    let present: Vec<_> = pairs(states, classes).filter(|_| below(rng, 6) >= gaps).collect();
    let transitions = present.into_iter().map(|(p, a)| (p, a, StateId::new(below(rng, states))));
    MooreMachine::new(
        classes,
        values[0].clone(),
        outputs,
        (states > 0).then_some(StateId::new(0)),
        transitions,
    )
    .expect("it is deterministic")
}

/// A DFA of up to `max_states` states.
pub fn dfa(rng: &mut Rng, max_states: usize, classes: usize) -> Dfa {
    machine(rng, max_states, classes, &[false, true])
}

/// An NFA with exactly `states` states and about `per_hundred` transitions for each hundred states and class.
pub fn nfa_with(rng: &mut Rng, states: usize, classes: usize, per_hundred: usize) -> Nfa {
    let accepting = (0..states).map(|_| below(rng, 3) == 0).collect();
    let initial: Vec<_> =
        (0..states.min(1 + below(rng, 2))).map(|_| StateId::new(below(rng, states))).collect();
    let count = states * classes * per_hundred / 100;
    let transitions = (0..count).map(|_| {
        (StateId::new(below(rng, states)), Class::new(below(rng, classes)), StateId::new(below(rng, states)))
    });
    Nfa::new(classes, accepting, initial, transitions).expect("the states exist")
}

/// An NFA of up to `max_states` states.
pub fn nfa(rng: &mut Rng, max_states: usize, classes: usize) -> Nfa {
    let (states, density) =
        (below(rng, max_states + 1).max(below(rng, max_states + 1)), 80 + below(rng, 140));
    nfa_with(rng, states, classes, density)
}

/// A weighted automaton with `states` states and small weights, a share of one in `sparsity` not zero.
pub fn weighted(
    rng: &mut Rng,
    field: Field,
    states: usize,
    classes: usize,
    sparsity: usize,
) -> WeightedAutomaton {
    let mut weight = || {
        let text = format!(
            "{}/{}",
            if below(rng, sparsity) == 0 { rng.i64(-3..=3) } else { 0 },
            [1, 1, 7][below(rng, 3)]
        );
        field.element(&text.parse::<Weight>().expect("it is a fraction")).unwrap_or_default()
    };
    let outputs = (0..states).map(|_| weight()).collect();
    let mut vector = || Vector::new(field, StateId::all(states).map(|state| (state, weight())));
    let initial = vector();
    let transitions = pairs(states, classes).map(|(state, class)| (state, class, vector()));
    SuccinctAutomaton::new(VectorSpace::new(field), classes, outputs, initial, transitions)
        .expect("the states exist")
}

/// The letters `a`, `b`, ... and after `z` the numbers from 26.
pub fn alphabet(letters: usize) -> Alphabet {
    let name = |index: usize| {
        if index < 26 { char::from(b'a' + index as u8).to_string() } else { index.to_string() }
    };
    Alphabet::new((0..letters).map(name)).expect("the names differ")
}

/// A document for an automaton that reads `classes` letters.
pub fn document(classes: usize, automaton: impl Into<Automaton>) -> Document {
    Document::new(alphabet(classes), automaton.into()).expect("the parts go together")
}

/// Every word up to a length, shortest first.
pub fn words(classes: usize, max_length: usize) -> Vec<Vec<Class>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < max_length).cloned() {
        words.extend(Class::all(classes).map(|class| [&word[..], &[class]].concat()));
        next += 1;
    }
    words
}
