//! StateSets of states, and the subset construction.

use bitvec::vec::BitVec;
use succinct_core::{Budget, Class, Dfa, Nfa, StateId, Stop};

use super::Paths;
use crate::Set;

/// Takes sets of states to their successors. A set is a sorted list.
pub(crate) struct Stepper {
    /// For each state, its transitions by class and target.
    rows: Vec<Box<[(Class, StateId)]>>,
    by_class: Vec<Vec<StateId>>,
    marks: BitVec<u64>,
}

impl Stepper {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let rows = StateId::all(nfa.state_count()).map(|state| nfa.transitions(state).collect()).collect();
        Self {
            rows,
            by_class: vec![Vec::new(); nfa.class_count()],
            marks: BitVec::repeat(false, nfa.state_count()),
        }
    }

    /// The successors on one class.
    pub(crate) fn on(
        &mut self,
        set: &[StateId],
        class: Class,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, Stop> {
        let mut targets = Vec::new();
        for state in set {
            let row = &self.rows[state.index()];
            let edges =
                row[row.partition_point(|edge| edge.0 < class)..].iter().take_while(|edge| edge.0 == class);
            targets.extend(edges.map(|edge| edge.1));
        }
        budget.spend(10 + 2 * set.len() + targets.len())?;
        tidy(&mut targets, &mut self.marks);
        Ok(targets)
    }

    /// The successors on each class, until the next call.
    pub(crate) fn all(&mut self, set: &[StateId]) -> (&[Vec<StateId>], usize) {
        self.by_class.iter_mut().for_each(Vec::clear);
        let mut work = self.by_class.len();
        for state in set {
            work += self.rows[state.index()].len();
            for &(class, target) in &self.rows[state.index()] {
                self.by_class[class.index()].push(target);
            }
        }
        for targets in &mut self.by_class {
            tidy(targets, &mut self.marks);
        }
        (&self.by_class, work)
    }
}

/// Sorts a list and drops its repeats. `marks` is all zeros before and after.
fn tidy(states: &mut Vec<StateId>, marks: &mut BitVec<u64>) {
    if states.is_sorted_by(|a, b| a < b) {
        return;
    }
    if 256 * states.len() < marks.len() {
        states.sort_unstable();
        states.dedup();
        return;
    }
    let words = marks.as_raw_mut_slice();
    for state in states.drain(..) {
        words[state.index() / 64] |= 1 << (state.index() % 64);
    }
    for (index, word) in words.iter_mut().enumerate() {
        while *word != 0 {
            states.push(StateId::new(64 * index + word.trailing_zeros() as usize));
            *word &= *word - 1;
        }
    }
}

pub(crate) fn is_subset(small: &[StateId], large: &[StateId]) -> bool {
    small.len() <= large.len() && small.iter().all(|state| large.binary_search(state).is_ok())
}

/// A determinization that can pause when its budget ends, and go on later.
pub(crate) trait Determinize: Send + Sync {
    fn advance(&mut self, budget: &mut Budget) -> Result<Dfa, Stop>;
}

/// The sets found so far, and the transitions of those that are done.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) sets: Set<Box<[StateId]>>,
    pub(crate) outputs: Vec<bool>,
    transitions: Vec<(StateId, Class, StateId)>,
    bytes: usize,
}

impl Found {
    pub(crate) fn number(&mut self, set: &[StateId]) -> StateId {
        StateId::new(self.sets.get_index_of(set).unwrap_or_else(|| {
            self.bytes += 48 + size_of_val(set);
            self.sets.insert_full(set.into()).0
        }))
    }

    pub(crate) fn add(&mut self, source: usize, class: Class, target: &[StateId]) {
        let target = self.number(target);
        self.transitions.push((StateId::new(source), class, target));
    }

    /// At most two of these tables grow large at once, so each may take twice the usual share.
    pub(crate) fn hold(&self, budget: &Budget) -> Result<(), Stop> {
        budget.hold((self.bytes + size_of_val(&self.transitions[..])) / 2)
    }

    pub(crate) fn finish(&mut self, classes: usize, null: bool) -> Dfa {
        let Self { outputs, transitions, .. } = std::mem::take(self);
        Dfa::new(classes, null, outputs, Some(StateId::new(0)), transitions).expect("sets move to sets")
    }
}

pub(crate) struct Subsets {
    paths: Paths,
    stepper: Stepper,
    /// Whether a state accepts and loops on every class. Any set with such a state accepts what that one does.
    accepts_all: Vec<bool>,
    found: Found,
}

impl Subsets {
    pub(crate) fn new(paths: Paths) -> Self {
        let nfa = &paths.nfa;
        let loops = |state| nfa.transitions(state).filter(|&(_, target)| target == state).count();
        let accepts_all = StateId::all(nfa.state_count())
            .map(|state| nfa.is_accepting(state) && loops(state) == nfa.class_count())
            .collect();
        let mut found = Found::default();
        found.number(nfa.initial());
        Self { stepper: Stepper::new(nfa), accepts_all, found, paths }
    }
}

impl Determinize for Subsets {
    fn advance(&mut self, budget: &mut Budget) -> Result<Dfa, Stop> {
        let Paths { nfa, negated } = &self.paths;
        let mut work = 0;
        while let Some(set) = self.found.sets.get_index(self.found.outputs.len()) {
            budget.spend(work)?;
            self.found.hold(budget)?;
            let source = self.found.outputs.len();
            self.found.outputs.push(set.iter().any(|&state| nfa.is_accepting(state)) != *negated);
            let (successors, steps) = self.stepper.all(set);
            work = steps;
            for (class, targets) in
                Class::all(successors.len()).zip(successors).filter(|(_, targets)| !targets.is_empty())
            {
                let sink = targets.iter().find(|target| self.accepts_all[target.index()]);
                self.found.add(source, class, sink.map_or(targets, std::slice::from_ref));
                work += 20 + targets.len();
            }
        }
        Ok(self.found.finish(nfa.class_count(), *negated))
    }
}
