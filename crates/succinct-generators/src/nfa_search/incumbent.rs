//! The best NFA and the best bound so far.

use succinct_core::{Budget, Nfa, StateId, Stop};
use succinct_minimize::{Direction, distinguish_nfas, reduce_by_simulation};

use super::polish::own_states::own_generators;
use crate::{Bound, Objective, Origin, Outcome, Proof, Search, quotas};

pub(super) struct Incumbent {
    pub(super) outcome: Outcome<Nfa>,
    class_sizes: Vec<u64>,
    objective: Objective,
    /// Whether determinizing forwards, and backwards, has stayed within its quota so far.
    can_determinize: [bool; 2],
    /// Whether an NFA with several initial states gets a start state before it counts.
    pub(super) one_initial: bool,
}

impl Incumbent {
    pub(super) fn new(nfa: Nfa, origin: Origin, search: &Search) -> Self {
        Self {
            class_sizes: search.class_sizes(nfa.class_count()),
            objective: search.objective,
            outcome: Outcome::new(nfa, origin),
            can_determinize: [true; 2],
            one_initial: false,
        }
    }

    pub(super) fn nfa(&self) -> &Nfa {
        &self.outcome.automaton
    }

    pub(super) fn states(&self) -> usize {
        self.nfa().state_count()
    }

    pub(super) fn bound(&self) -> usize {
        self.outcome.lower_bound()
    }

    pub(super) fn prove(&mut self, proof: Proof) {
        if proof.lower_bound() > self.outcome.proof.lower_bound() {
            self.outcome.bounds.retain(|bound| bound.lower_bound() > proof.lower_bound());
            self.outcome.proof = proof;
        }
    }

    pub(super) fn prove_by(&mut self, bound: Bound) {
        match bound {
            Bound::Fooling(proof) => self.prove(proof),
            bound if bound.lower_bound() > self.bound() => self.outcome.bounds = vec![bound],
            _ => {}
        }
    }

    /// Whether an NFA with this many states could be better.
    pub(super) fn has_use_for(&self, states: usize) -> bool {
        self.objective.cost(states, 0) <= self.cost(self.nfa())
    }

    fn cost(&self, nfa: &Nfa) -> (u64, u64) {
        self.objective.cost(nfa.state_count(), nfa.graph().size(&self.class_sizes))
    }

    /// Takes an NFA that is equivalent by construction, if it is smaller, and says whether it was.
    pub(super) fn offer(&mut self, nfa: &Nfa, origin: &Origin) -> bool {
        if self.one_initial && nfa.initial().len() > 1 {
            return self.offer(&nfa.with_start().trim().0, &Origin::Fresh);
        }
        let is_smaller = self.cost(nfa) < self.cost(self.nfa());
        if is_smaller {
            self.outcome.automaton =
                if matches!(origin, Origin::Fresh) { breadth_first(nfa) } else { nfa.clone() };
            self.outcome.origin = origin.clone();
        }
        is_smaller
    }

    /// Takes a guess, if it is no larger and an independent check finds it equivalent.
    pub(super) fn offer_guess(&mut self, nfa: Nfa, budget: &mut Budget) -> Result<(), Stop> {
        if !self.has_use_for(nfa.state_count()) {
            return Ok(());
        }
        let (nfa, origin) = self.polished(nfa, Origin::Fresh, budget)?;
        if self.cost(&nfa) < self.cost(self.nfa()) {
            let verdict =
                budget.attempt(quotas::VERIFY, |budget| distinguish_nfas(self.nfa(), &nfa, budget))?;
            debug_assert!(verdict.iter().all(Option::is_none), "the search verifies its covers too");
            if verdict.is_some_and(|difference| difference.is_none()) {
                self.offer(&nfa, &origin);
            }
        }
        Ok(())
    }

    /// Takes an NFA that is equivalent by construction, after dropping what it does not need.
    pub(super) fn offer_polished(
        &mut self,
        nfa: Nfa,
        origin: Origin,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.offer(&nfa, &origin);
        let (nfa, origin) = self.polished(nfa, origin, budget)?;
        self.offer(&nfa, &origin);
        Ok(())
    }

    /// Drops the states and transitions that others make needless, in both directions, to a fixed point.
    fn polished(
        &mut self,
        mut nfa: Nfa,
        mut origin: Origin,
        budget: &mut Budget,
    ) -> Result<(Nfa, Origin), Stop> {
        let mut idle = 0;
        let mut direction = Direction::Forward;
        while idle < 2 {
            let oriented = direction.orient(nfa.clone());
            // The atoms of its states are the sets of the other direction.
            let can_determinize = &mut self.can_determinize[direction.opposite() as usize];
            let exact = budget.attempt(if *can_determinize { quotas::POLISH } else { 0 }, |budget| {
                own_generators(&oriented, budget)
            })?;
            let is_exact = exact.is_some();
            *can_determinize = is_exact;
            let (smaller, image) = exact.unwrap_or_else(|| {
                let quotient =
                    budget.within(quotas::POLISH, |budget| reduce_by_simulation(&oriented, budget)).0;
                (quotient.automaton().clone(), quotient.image().to_vec())
            });
            let smaller = direction.orient(smaller);
            idle += 1;
            if self.cost(&smaller) < self.cost(&nfa) {
                origin = follow(origin, &image, direction == Direction::Forward && is_exact);
                (nfa, idle) = (smaller, 1);
            }
            direction = direction.opposite();
            budget.spend(1)?;
        }
        Ok((nfa, origin))
    }
}

/// New states read best when they are numbered from the start.
fn breadth_first(nfa: &Nfa) -> Nfa {
    let order = nfa.graph().access_words(nfa.initial().iter().copied()).0;
    let mut image = vec![None; nfa.state_count()];
    for (old, new) in order.iter().zip(StateId::all(order.len())) {
        image[old.index()] = Some(new);
    }
    nfa.quotient(&image)
}

/// The origin of a quotient. Residuals remain so only if each state kept its language and its place.
fn follow(origin: Origin, image: &[Option<StateId>], languages_kept: bool) -> Origin {
    match origin {
        Origin::Merged(first) => {
            Origin::Merged(first.into_iter().map(|state| image[state?.index()]).collect())
        }
        Origin::Residuals(_)
            if languages_kept && image.iter().copied().eq(StateId::all(image.len()).map(Some)) =>
        {
            origin
        }
        _ => Origin::Fresh,
    }
}
