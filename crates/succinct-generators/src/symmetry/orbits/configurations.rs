//! From a symmetric automaton back to a Moore machine, without visiting every element of the group.
//!
//! A configuration is a group element and a state. Those that differ by an element of the state's stabilizer have one
//! language, and become one state of the machine.

use succinct_core::kernel::{Edge, Graph, HashMap, IndexSet, Table};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop, Value};
use succinct_monads::{Permutation, Shifted};

use super::stabilizers::{Stabilizers, Symmetric};

/// A Moore machine for the language of a symmetric automaton.
///
/// Generalized determinization has a state for each pair of a group element and a state. This merges the
/// pairs with one language as it goes, so its work follows the size of the result instead.
///
/// # Errors
///
/// If the budget ends.
pub fn determinize_symmetric<O: Value>(
    automaton: &Symmetric<O>,
    budget: &mut Budget,
) -> Result<MooreMachine<O>, Stop> {
    budget.enter("determinizing");
    let moves = Moves::new(automaton, budget)?;
    let mut found = Configurations {
        moves: &moves,
        stabilizers: Stabilizers::new(automaton),
        terms: Vec::new(),
        nodes: vec![Node::Empty; automaton.state_count()],
    };
    let initial = automaton.initial().parts();
    let initial = initial.map(|(by, state)| found.intern(by.clone(), state, budget)).transpose()?;
    let mut values = IndexSet::from_iter([automaton.monad().null().clone()]);
    let mut graph = Graph::new(automaton.class_count());
    let mut labels = Vec::new();
    while let Some((by, state)) = found.terms.get(graph.len()).cloned() {
        let source = StateId::new(graph.len());
        labels.push(values.insert_full(automaton.output(&Shifted::new(by.clone(), state))).0 as u32);
        let mut targets: HashMap<Target, StateId> = HashMap::default();
        targets.insert(Target { element: IDENTITY, state }, source);
        let mut row = Vec::new();
        for &(class, target) in moves.rows.row(state.index()) {
            let next = match targets.get(&target) {
                Some(&known) => known,
                None => found.intern(by.after(&moves.elements[target.element]), target.state, budget)?,
            };
            targets.insert(target, next);
            row.push(Edge { class: Class::new(by.apply(class.index())), target: next });
        }
        budget.spend(100 + 30 * row.len())?;
        budget.hold(graph.bytes() + found.terms.len() * (160 + 4 * by.degree()))?;
        row.sort_unstable();
        graph.push_row(row);
    }
    Ok(MooreMachine::from_graph(graph, initial, labels, values.into_iter().collect()))
}

/// The number of the identity among the elements.
const IDENTITY: usize = 0;

/// Where a transition leads, with its element by number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Target {
    element: usize,
    state: StateId,
}

/// The transitions, in a form in which a word runs without any product of permutations.
struct Moves<'a, O: Value> {
    automaton: &'a Symmetric<O>,
    rows: Table<(Class, Target)>,
    elements: IndexSet<Permutation>,
    inverses: Vec<Permutation>,
}

impl<'a, O: Value> Moves<'a, O> {
    fn new(automaton: &'a Symmetric<O>, budget: &mut Budget) -> Result<Self, Stop> {
        let identity = automaton.monad().identity();
        let mut elements = IndexSet::from_iter([identity.clone()]);
        let mut rows = Table::default();
        for state in StateId::all(automaton.state_count()) {
            budget.spend(automaton.transitions(state).len() * (30 + identity.degree() / 4))?;
            rows.push_row(automaton.transitions(state).filter_map(|(class, term)| {
                let (by, state) = term.parts()?;
                Some((class, Target { element: elements.insert_full(by.clone()).0, state }))
            }));
        }
        let inverses = elements.iter().map(Permutation::inverse).collect();
        Ok(Self { automaton, rows, elements, inverses })
    }

    /// The output for a word from a configuration. `back` is the inverse of `by`.
    fn run(&self, by: &Permutation, back: &Permutation, mut state: StateId, word: &[Class]) -> O {
        let group = self.automaton.monad();
        let mut passed: Vec<usize> = Vec::new();
        for class in word {
            let own = back.apply(class.index());
            let own = passed.iter().fold(own, |letter, &element| self.inverses[element].apply(letter));
            let row = self.rows.row(state.index());
            let Ok(place) = row.binary_search_by_key(&own, |(class, _)| class.index()) else {
                return group.null().clone();
            };
            let target = row[place].1;
            passed.extend((target.element != IDENTITY).then_some(target.element));
            state = target.state;
        }
        let shifts = passed.iter().rev().map(|&element| &self.elements[element]).chain([by]);
        shifts.fold(self.automaton.outputs()[state.index()].clone(), |output, by| group.act(by, output))
    }
}

/// A node of the tree that sorts the configurations of one state, so that a new one is compared with only one other.
#[derive(Clone)]
enum Node<O> {
    Empty,
    Leaf(StateId),
    /// The output for this word leads to the next node.
    Question(Vec<Class>, HashMap<O, usize>),
}

struct Configurations<'a, O: Value> {
    moves: &'a Moves<'a, O>,
    stabilizers: Stabilizers<'a, O>,
    terms: Vec<(Permutation, StateId)>,
    /// The root of each state's tree, then the other nodes.
    nodes: Vec<Node<O>>,
}

impl<O: Value> Configurations<'_, O> {
    /// The state of the machine that has the language of a configuration.
    fn intern(&mut self, by: Permutation, state: StateId, budget: &mut Budget) -> Result<StateId, Stop> {
        budget.spend(100 + 2 * by.degree())?;
        let back = by.inverse();
        let mut node = state.index();
        loop {
            let next = self.nodes.len();
            match &mut self.nodes[node] {
                Node::Empty => {
                    let new = StateId::new(self.terms.len());
                    self.nodes[node] = Node::Leaf(new);
                    self.terms.push((by, state));
                    return Ok(new);
                }
                Node::Question(word, answers) => {
                    budget.spend(60 + word.len() * (20 + word.len()))?;
                    node = *answers.entry(self.moves.run(&by, &back, state, word)).or_insert(next);
                    self.nodes.extend((node == next).then_some(Node::Empty));
                }
                &mut Node::Leaf(known) => {
                    let other = &self.terms[known.index()].0;
                    let pair = [&by, other].map(|by| Shifted::new(by.clone(), state));
                    let Some(word) = self.stabilizers.difference(pair, budget)? else { return Ok(known) };
                    let answer = self.moves.run(other, &other.inverse(), state, &word);
                    self.nodes[node] = Node::Question(word, HashMap::from_iter([(answer, next)]));
                    self.nodes.push(Node::Leaf(known));
                }
            }
        }
    }
}
