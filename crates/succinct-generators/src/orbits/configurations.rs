//! From a symmetric automaton back to a Moore machine, without visiting every element of the group.

use std::collections::VecDeque;

use succinct_core::kernel::{Edge, Graph, HashMap, IndexSet};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop, SuccinctAutomaton, Value};
use succinct_monads::kernel::StabilizerChain;
use succinct_monads::{GroupAction, Permutation, Shifted};

type Symmetric<O> = SuccinctAutomaton<GroupAction<O>>;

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
    let pairs = automaton.state_count() * (1 + automaton.class_count());
    if let Some(machine) =
        budget.attempt(5_000_000 + 20_000 * pairs as u64, |budget| automaton.determinize(budget))?
    {
        return Ok(machine);
    }
    let mut found =
        Configurations { automaton, terms: Vec::new(), known: HashMap::default(), alike: HashMap::default() };
    let initial = found.intern(automaton.initial().clone(), budget)?;
    let mut values = IndexSet::from_iter([automaton.monad().null().clone()]);
    let mut graph = Graph::new(automaton.class_count());
    let mut labels = Vec::new();
    while let Some(term) = found.terms.get(graph.len()).cloned() {
        labels.push(values.insert_full(automaton.output(&term)).0 as u32);
        budget.spend(automaton.class_count() * (50 + 3 * automaton.monad().identity().degree()))?;
        let mut row = Vec::new();
        for class in Class::all(automaton.class_count()) {
            row.extend(
                found.intern(automaton.step(&term, class), budget)?.map(|target| Edge { class, target }),
            );
        }
        graph.push_row(row);
    }
    Ok(MooreMachine::from_graph(graph, initial, labels, values.into_iter().collect()))
}

struct Configurations<'a, O: Value> {
    automaton: &'a Symmetric<O>,
    terms: Vec<Shifted>,
    known: HashMap<Shifted, StateId>,
    /// The configurations with one state and the same outputs for words of up to one letter.
    alike: HashMap<(StateId, Vec<O>), Vec<StateId>>,
}

impl<O: Value> Configurations<'_, O> {
    fn intern(&mut self, term: Shifted, budget: &mut Budget) -> Result<Option<StateId>, Stop> {
        let Some((by, state)) = term.parts() else { return Ok(None) };
        if let Some(&known) = self.known.get(&term) {
            return Ok(Some(known));
        }
        let automaton = self.automaton;
        budget.spend((1 + automaton.class_count()) * (100 + 2 * by.degree()))?;
        budget.hold(
            self.known.len() * (64 + 4 * by.degree())
                + self.terms.len() * automaton.class_count() * size_of::<O>(),
        )?;
        let next =
            Class::all(automaton.class_count()).map(|class| automaton.output(&automaton.step(&term, class)));
        let alike = self.alike.entry((state, next.chain([automaton.output(&term)]).collect())).or_default();
        let mut same = None;
        for &other in alike.iter() {
            if equivalent(automaton, &term, &self.terms[other.index()], budget)? {
                same = Some(other);
                break;
            }
        }
        let id = same.unwrap_or_else(|| {
            alike.push(StateId::new(self.terms.len()));
            self.terms.push(term.clone());
            StateId::new(self.terms.len() - 1)
        });
        self.known.insert(term, id);
        Ok(Some(id))
    }
}

/// Hopcroft and Karp's test, up to the action of the group: states are joined with the element that relates
/// them, and each class keeps the subgroup that is assumed to fix it. Both can grow only so often.
fn equivalent<O: Value>(
    automaton: &Symmetric<O>,
    left: &Shifted,
    right: &Shifted,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let identity = automaton.monad().identity();
    let mut parents: HashMap<Option<StateId>, (Permutation, Option<StateId>)> = HashMap::default();
    let mut fixing: HashMap<StateId, StabilizerChain> = HashMap::default();
    let mut queue = VecDeque::from([(left.clone(), right.clone())]);
    while let Some((left, right)) = queue.pop_front() {
        budget.spend(300 + 10 * identity.degree())?;
        if automaton.output(&left) != automaton.output(&right) {
            return Ok(false);
        }
        let [(g, x), (h, y)] = [&left, &right].map(|term| {
            let (mut by, mut state) =
                term.parts().map_or((identity.clone(), None), |(by, state)| (by.clone(), Some(state)));
            while let Some((further, parent)) = parents.get(&state) {
                (by, state) = (by.after(further), *parent);
            }
            (by, state)
        });
        // The missing term is fixed by every element, so it stays the root of its class.
        let ((g, x), (h, y)) = if x.is_none() { ((h, y), (g, x)) } else { ((g, x), (h, y)) };
        let (Some(state), relation) = (x, g.inverse().after(&h)) else { continue };
        if x != y {
            parents.insert(x, (relation, y));
        } else if relation.is_identity() || fixing.get(&state).is_some_and(|chain| chain.contains(&relation))
        {
            continue;
        } else if let Some(chain) = fixing.get_mut(&state) {
            chain.insert(relation, budget)?;
        } else {
            fixing.insert(state, StabilizerChain::new(0..identity.degree(), &[relation], budget)?);
        }
        budget.spend(automaton.class_count() * (60 + 4 * identity.degree()))?;
        budget.hold((queue.len() + automaton.class_count()) * (96 + 8 * identity.degree()))?;
        queue.extend(
            Class::all(automaton.class_count())
                .map(|a| (automaton.step(&left, a), automaton.step(&right, a))),
        );
    }
    Ok(true)
}
