//! Symmetric automata. The group is never listed.

mod action;
mod orbits;

use succinct_core::{Budget, Class, StateId, Stop, SuccinctAutomaton};
use succinct_formats::{Meaning, Output};
use succinct_monads::{GroupAction, Permutation, Shifted};

use self::action::Action;
use crate::error::{Halt, require};
use crate::machines::{self, Machine};
use crate::words::trace;
use crate::{Map, Set, Word};

pub(crate) type Symmetric = SuccinctAutomaton<GroupAction<Output>>;

/// The most permutations of the outputs that are listed.
const MAX_OUTPUT_ACTIONS: usize = 5040;

pub(crate) fn require_members(automaton: &Symmetric, budget: &mut Budget) -> Result<(), Halt> {
    let terms = automaton.all_transitions().map(|(_, _, term)| term).chain([automaton.initial()]);
    let used: Set<&Permutation> = terms.filter_map(|term| Some(term.parts()?.0)).collect();
    let outside = automaton.monad().first_outside(&Vec::from_iter(used), budget)?;
    require(outside.is_none(), || "a symmetric automaton uses a permutation outside its group".to_owned())
}

/// A shortest word on which a symmetric automaton and a machine with canonical outputs differ.
pub(crate) fn difference(
    automaton: &Symmetric,
    machine: &Machine,
    meaning: Meaning,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    if let Some(action) = Action::new(automaton.monad(), meaning) {
        let minimal = action.minimal(machine, meaning.canonical(automaton.monad().null()), budget)?;
        if anchors(automaton, &minimal, &action, budget)?.is_some() {
            return Ok(None);
        }
    }
    // The definition itself: follow every pair of a term and a state that some word reaches.
    let mut pairs = Set::from_iter([(automaton.initial().clone(), machine.initial())]);
    let mut ways = vec![None];
    let mut next = 0;
    let degree = automaton.monad().identity().degree();
    while let Some((term, state)) = pairs.get_index(next).cloned() {
        if meaning.canonical(&automaton.output(&term))
            != *state.map_or(machine.null(), |state| machine.output(state))
        {
            return Ok(Some(trace(&ways, next)));
        }
        budget.spend(automaton.class_count() * (50 + 2 * degree))?;
        budget.hold(pairs.len() * (80 + 4 * degree))?;
        for class in Class::all(automaton.class_count()) {
            if pairs
                .insert((automaton.step(&term, class), state.and_then(|state| machine.step(state, class))))
            {
                ways.push(Some((next, class)));
            }
        }
        next += 1;
    }
    Ok(None)
}

/// If the two are shown to be equivalent: for each state of the automaton, a state of the machine in its orbit.
///
/// The first time that a state x is met, as g·x beside the machine's p, its transitions are followed. When it is
/// met again, as h·x beside q, it is enough that h·g⁻¹ takes the language of p to that of q.
fn anchors(
    automaton: &Symmetric,
    machine: &Machine,
    action: &Action,
    budget: &mut Budget,
) -> Result<Option<Vec<StateId>>, Stop> {
    let output = |state: Option<StateId>| state.map_or(machine.null(), |state| machine.output(state));
    let identity = automaton.monad().identity();
    let degree = identity.degree();
    let mut anchors: Map<StateId, Anchor> = Map::default();
    let mut images = Images::new(machine, action);
    // Transitions still to follow, by a state and its own class. Their terms would take a permutation each.
    let mut waiting: Vec<(StateId, Class)> = Vec::new();
    let mut met = Some((automaton.initial().clone(), machine.initial()));
    while let Some((term, beside)) = met {
        if action.meaning.canonical(&automaton.output(&term)) != *output(beside) {
            return Ok(None);
        }
        budget.spend(50 + degree / 16)?;
        let holds = match term.parts().map(|(by, state)| (by, state, anchors.get(&state))) {
            None => beside.is_none(),
            Some((by, _, Some(anchor))) if *by == anchor.by => anchor.beside == beside,
            Some((by, _, Some(anchor))) => {
                budget.spend(2 * degree)?;
                images.takes(by.after(&anchor.back), anchor.beside, beside, budget)?
            }
            Some((by, state, None)) => {
                let back = by.inverse();
                // The missing transitions of the two must match too, so every class that either has is followed.
                let mut classes: Set<Class> = automaton.transitions(state).map(|(class, _)| class).collect();
                if action.splits(automaton.monad().null()) {
                    classes.extend(Class::all(automaton.class_count()));
                } else if let Some(beside) = beside {
                    let theirs = machine.transitions(beside);
                    classes.extend(theirs.map(|(class, _)| Class::new(back.apply(class.index()))));
                }
                waiting.extend(classes.into_iter().map(|class| (state, class)));
                anchors.insert(state, Anchor { by: by.clone(), back, beside });
                budget.spend(degree)?;
                budget.hold(8 * waiting.len() + anchors.len() * (64 + 8 * degree))?;
                !action.splits(&automaton.outputs()[state.index()])
            }
        };
        if !holds {
            return Ok(None);
        }
        met = match waiting.pop() {
            None => None,
            Some((state, class)) => {
                let Anchor { by, beside, .. } = &anchors[&state];
                let own = automaton.transition(state, class);
                let term = match own.parts() {
                    None => own,
                    Some((then, target)) if then == identity => Shifted::new(by.clone(), target),
                    Some((then, target)) => {
                        budget.spend(degree)?;
                        Shifted::new(by.after(then), target)
                    }
                };
                let class = Class::new(by.apply(class.index()));
                Some((term, beside.and_then(|state| machine.step(state, class))))
            }
        };
    }
    Ok(Some(anchors.into_values().filter_map(|anchor| anchor.beside).collect()))
}

/// How a state was first met: shifted by an element, whose inverse is `back`, and beside a state of the machine.
struct Anchor {
    by: Permutation,
    back: Permutation,
    beside: Option<StateId>,
}

/// Where elements of the group take the languages of a minimal machine's states, as far as that is known.
struct Images<'a> {
    machine: &'a Machine,
    action: &'a Action<'a>,
    /// The transitions of each state, by class.
    rows: Vec<Vec<(Class, StateId)>>,
    known: Map<Permutation, Vec<Option<StateId>>>,
}

impl<'a> Images<'a> {
    fn new(machine: &'a Machine, action: &'a Action) -> Self {
        let rows =
            StateId::all(machine.state_count()).map(|state| machine.transitions(state).collect()).collect();
        Self { machine, action, rows, known: Map::default() }
    }

    /// Whether `by` takes the language of one state to that of another. After a no, the table is of no more use.
    fn takes(
        &mut self,
        by: Permutation,
        from: Option<StateId>,
        to: Option<StateId>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let Some((from, to)) = from.zip(to).filter(|_| !by.is_identity()) else { return Ok(from == to) };
        let (machine, rows) = (self.machine, &self.rows);
        if !self.known.contains_key(&by) {
            budget.spend(rows.len() / 4)?;
            // The table only saves work, so it starts afresh when it grows too large.
            if budget.hold(8 * rows.len() * self.known.len()).is_err() {
                self.known.clear();
            }
        }
        let known = self.known.entry(by.clone()).or_insert_with(|| vec![None; rows.len()]);
        if let Some(image) = known[from.index()].replace(to) {
            return Ok(image == to);
        }
        let mut waiting = vec![(from, to)];
        while let Some((p, q)) = waiting.pop() {
            let (ours, theirs) = (&rows[p.index()], &rows[q.index()]);
            budget.spend(20 + 2 * ours.len())?;
            if self.action.act(&by, machine.output(p)) != *machine.output(q) || ours.len() != theirs.len() {
                return Ok(false);
            }
            for &(class, target) in ours {
                let moved = by.apply(class.index());
                let image = if theirs.len() == machine.class_count() {
                    Some(theirs[moved].1)
                } else {
                    machine.step(q, Class::new(moved))
                };
                match (image, known[target.index()]) {
                    (Some(image), None) => {
                        known[target.index()] = Some(image);
                        waiting.push((target, image));
                    }
                    (image, earlier) if image.is_none() || image != earlier => return Ok(false),
                    _ => {}
                }
            }
        }
        Ok(true)
    }
}

/// The states that any symmetric automaton with this one's group needs for the machine's language.
pub(crate) fn fewest_states(
    automaton: &Symmetric,
    machine: &Machine,
    meaning: Meaning,
    budget: &mut Budget,
) -> Result<usize, Stop> {
    let smallest = machines::smallest(machine, meaning, budget)?;
    let Some(action) = Action::new(automaton.monad(), meaning) else {
        return Ok(smallest.state_count().min(1));
    };
    let minimal = action.minimal(&smallest, smallest.null().clone(), budget)?;
    let all = || StateId::all(minimal.state_count());
    if action.splits(&Output::Null) {
        // The group moves false but not a missing transition, so one state can serve several orbits. Residuals
        // that it serves through elements which permute the outputs alike share their orbit and their output.
        let is_dead = |state: &StateId| {
            minimal.output(*state) == smallest.null()
                && minimal.transitions(*state).all(|(_, target)| target == *state)
        };
        let live: Vec<StateId> = all().filter(|state| !is_dead(state)).collect();
        let orbits = orbits::of(&minimal, &action, &live, budget)?;
        let classes: Set<_> =
            orbits.into_iter().zip(live.iter().map(|&state| minimal.output(state))).collect();
        return Ok(
            output_actions(&action).map_or(classes.len().min(1), |count| classes.len().div_ceil(count))
        );
    }
    // Each residual is in the orbit of an anchor, so the other states need no look.
    let roots = anchors(automaton, &minimal, &action, budget)?.unwrap_or_else(|| all().collect());
    Ok(Set::from_iter(orbits::of(&minimal, &action, &roots, budget)?).len())
}

/// The number of ways in which the group permutes the outputs, unless they are too many to list.
fn output_actions(action: &Action) -> Option<usize> {
    let mut found = Set::from_iter([Vec::from_iter(action.moved.keys().cloned())]);
    let mut next = 0;
    while let Some(images) = found.get_index(next).cloned() {
        if found.len() > MAX_OUTPUT_ACTIONS {
            return None;
        }
        found.extend(
            action
                .group
                .generators()
                .iter()
                .map(|by| images.iter().map(|output| action.act(by, output)).collect()),
        );
        next += 1;
    }
    Some(found.len())
}
