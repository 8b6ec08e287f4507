//! An automaton with merged states, and what became of each.

use succinct_core::{Nfa, StateId};

use crate::rewrite::Rewrite;

/// An automaton whose states are merged states of another.
#[derive(Clone, Debug)]
pub struct Quotient<A> {
    automaton: A,
    image: Vec<Option<StateId>>,
    steps: Vec<Rewrite>,
}

impl<A> Quotient<A> {
    pub(crate) fn new(automaton: A, image: Vec<Option<StateId>>) -> Self {
        Self { automaton, image, steps: Vec::new() }
    }

    /// The smaller automaton.
    pub fn automaton(&self) -> &A {
        &self.automaton
    }

    /// The smaller automaton.
    pub fn into_automaton(self) -> A {
        self.automaton
    }

    /// For each original state, the state that it became; `None` if it was not needed.
    pub fn image(&self) -> &[Option<StateId>] {
        &self.image
    }

    /// The smaller automaton and the [`image`](Self::image).
    pub fn into_parts(self) -> (A, Vec<Option<StateId>>) {
        (self.automaton, self.image)
    }

    /// The steps that led here, if they were recorded.
    #[doc(hidden)]
    pub fn steps(&self) -> &[Rewrite] {
        &self.steps
    }
}

impl Quotient<Nfa> {
    pub(crate) fn trimmed(nfa: &Nfa) -> Self {
        let (automaton, image) = nfa.trim();
        Self { automaton, image, steps: Vec::new() }
    }

    /// Goes on to a quotient of this quotient.
    pub(crate) fn advance(&mut self, next: Self) {
        for state in &mut self.image {
            *state = state.and_then(|state| next.image[state.index()]);
        }
        self.automaton = next.automaton;
        self.steps.extend(next.steps);
    }

    /// Notes the step that led here.
    pub(crate) fn recording(mut self, step: Option<Rewrite>) -> Self {
        self.steps.extend(step.filter(|step| !step.is_empty()));
        self
    }

    pub(crate) fn reverse(&mut self) {
        self.automaton = self.automaton.reverse();
        for step in &mut self.steps {
            step.direction = step.direction.opposite();
        }
    }

    /// Merges each state into `first[state]`, the first of its class.
    pub(crate) fn merging(nfa: &Nfa, first: &[u32]) -> Self {
        let mut image = Vec::with_capacity(first.len());
        let mut fresh = StateId::all(first.len());
        for &first in first {
            image.push(image.get(first as usize).copied().unwrap_or_else(|| fresh.next()));
        }
        Self::new(if fresh.len() == 0 { nfa.clone() } else { nfa.quotient(&image) }, image)
    }
}
