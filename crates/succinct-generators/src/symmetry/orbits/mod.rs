//! Symmetric automata (section 6.1.3): one state for each orbit of residuals. The group is never listed.

mod configurations;
mod isomorphism;
mod stabilizers;

use succinct_core::kernel::{Edge, Graph, HashMap, IndexSet};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop, SuccinctAutomaton, Value};
use succinct_minimize::{language_classes, minimize};
use succinct_monads::{GroupAction, Permutation, Shifted};

pub use self::configurations::determinize_symmetric;
use self::isomorphism::Matcher;
use crate::{Outcome, Proof, Redundancy, construct};

/// The symmetric automaton with the fewest states: one for each orbit that the residuals meet.
///
/// The machine reads the group's letters. Its language need not be invariant.
/// The lower bound is the number of orbits, and has no words.
///
/// # Errors
///
/// If the budget ends.
pub fn orbit_automaton<O: Value>(
    group: &GroupAction<O>,
    machine: &MooreMachine<O>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<GroupAction<O>>>, Stop> {
    budget.enter("finding orbits");
    // Only the group's own null can stand for a missing transition.
    let minimal = if machine.null() == group.null() {
        minimize(machine)
    } else {
        budget.hold((machine.state_count() + 1).saturating_mul(16 * machine.class_count()))?;
        minimize(&machine.with_null(group.null().clone()))
    };
    let minimal = minimal.into_automaton();
    let mut orbits = Orbits::new(group, &minimal, budget)?;
    let outcome = construct(&mut &minimal, &mut orbits, budget)?;
    let proof = Proof::new(outcome.automaton.state_count(), Default::default(), Default::default());
    Ok(Outcome { proof, ..outcome })
}

/// The redundancy test: a state is redundant if its orbit has a generator.
struct Orbits<O> {
    group: GroupAction<O>,
    /// For each state, the first state of its orbit and the element that takes that one's language to its own.
    places: Vec<(usize, Permutation)>,
    has_generator: Vec<bool>,
}

impl<O: Value> Orbits<O> {
    fn new(group: &GroupAction<O>, machine: &MooreMachine<O>, budget: &mut Budget) -> Result<Self, Stop> {
        let states = machine.state_count();
        budget.hold(states * (48 + 4 * group.identity().degree() + 8 * group.generators().len()))?;
        let mut on_states = Vec::new();
        for generator in group.generators() {
            budget.spend(200 * (states + machine.graph().edge_count()))?;
            on_states.push(images(
                machine,
                |letter| generator.apply(letter),
                |output| group.act(generator, output.clone()),
            ));
        }
        // Where the generators keep to the residuals, following them gives whole orbits. Elsewhere it gives
        // pieces, which a search joins.
        let mut places: Vec<Option<(usize, Permutation)>> = vec![None; states];
        let mut matcher = None;
        for first in 0..states {
            if places[first].is_some() {
                continue;
            }
            places[first] = Some((first, group.identity().clone()));
            let mut piece = vec![(first, group.identity().clone())];
            let mut next = 0;
            let mut whole = true;
            while let Some((state, by)) = piece.get(next).cloned() {
                budget.spend(on_states.len() * (20 + 2 * by.degree()))?;
                for (generator, images) in group.generators().iter().zip(&on_states) {
                    whole &= images[state].is_some_and(|image| {
                        places[image.index()].as_ref().is_none_or(|place| place.0 == first)
                    });
                    if let Some(image) =
                        images[state].map(StateId::index).filter(|&image| places[image].is_none())
                    {
                        places[image] = Some((first, generator.after(&by)));
                        piece.push((image, generator.after(&by)));
                    }
                }
                next += 1;
            }
            if !whole {
                let matcher = match &mut matcher {
                    Some(matcher) => matcher,
                    none => none.insert(Matcher::new(group, machine, budget)?),
                };
                if let Some((root, shift)) = matcher.place(StateId::new(first), budget)? {
                    for (state, by) in piece {
                        places[state] = Some((root.index(), by.after(&shift)));
                    }
                }
            }
        }
        Ok(Self {
            group: group.clone(),
            places: places.into_iter().flatten().collect(),
            has_generator: vec![false; states],
        })
    }
}

/// For each state of a minimal machine, the state that has its language with the classes and outputs permuted.
pub(crate) fn images<O: Value>(
    machine: &MooreMachine<O>,
    on_class: impl Fn(usize) -> usize,
    on_output: impl Fn(&O) -> O,
) -> Vec<Option<StateId>> {
    let states = machine.state_count();
    let mut graph: Graph = machine.graph().clone();
    for row in machine.graph().rows() {
        let moved = |edge: &Edge| Edge {
            class: Class::new(on_class(edge.class.index())),
            target: StateId::new(edge.target.index() + states),
        };
        let mut row: Vec<Edge> = row.iter().map(moved).collect();
        row.sort_unstable();
        graph.push_row(row);
    }
    let mut values: IndexSet<O> = machine.values().iter().cloned().collect();
    let moved: Vec<u32> =
        machine.values().iter().map(|o| values.insert_full(on_output(o)).0 as u32).collect();
    let labels =
        machine.labels().iter().copied().chain(machine.labels().iter().map(|&label| moved[label as usize]));
    let both = MooreMachine::from_graph(graph, None, labels.collect(), values.into_iter().collect());
    language_classes(&both)[states..]
        .iter()
        .map(|first| first.filter(|first| first.index() < states))
        .collect()
}

impl<'a, O: Value> Redundancy<&'a MooreMachine<O>> for Orbits<O> {
    type Monad = GroupAction<O>;

    fn monad(&self) -> GroupAction<O> {
        self.group.clone()
    }

    fn insert(&mut self, _: &&'a MooreMachine<O>, element: usize) {
        self.has_generator[self.places[element].0] = true;
    }

    fn remove(&mut self, _: &&'a MooreMachine<O>, element: usize) {
        self.has_generator[self.places[element].0] = false;
    }

    fn is_redundant(
        &mut self,
        _: &&'a MooreMachine<O>,
        element: usize,
        _: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(self.has_generator[self.places[element].0])
    }

    fn decompose(
        &mut self,
        _: &&'a MooreMachine<O>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Shifted>, Stop> {
        budget.spend((generators.len() + elements.len()) * (30 + self.group.identity().degree()))?;
        let back = |(state, &generator): (StateId, &usize)| {
            (self.places[generator].0, (state, self.places[generator].1.inverse()))
        };
        let by_orbit: HashMap<usize, _> = StateId::all(generators.len()).zip(generators).map(back).collect();
        let term = |&element: &usize| {
            let (orbit, by) = &self.places[element];
            Shifted::new(by.after(&by_orbit[orbit].1), by_orbit[orbit].0)
        };
        Ok(elements.iter().map(term).collect())
    }
}
