//! The fewest states for automata of formulas: generators from the whole algebra.

use succinct_core::kernel::{BitMatrix, sets};
use succinct_core::{Budget, Nfa, StateId, Stop, SuccinctAutomaton};
use succinct_minimize::{complement_nfa, distinguish_machines};
use succinct_monads::{Circuit, Formulas};

use super::codes::Coder;
use super::redundancy::Separation;
use super::{FormulaAutomaton, bounds};
use crate::powerset::atoms::{Atoms, BitRows};
use crate::{
    Generators, Objective, Origin, Outcome, Proof, Search, quotas, smallest_nfa, smallest_universal_automaton,
};

/// The alternating or Boolean automaton with the fewest states that the search finds, and a lower bound.
///
/// With m atoms, a Boolean automaton gets ⌈log₂ m⌉ states, which is the fewest possible. An alternating one
/// gets at most the least k with C(k, ⌊k/2⌋) ≥ m, and no more than the smallest NFA or universal automaton
/// found. There is always an answer: if the atoms do not fit the budget, it is one of those two.
pub fn smallest_formulas(
    monad: Formulas,
    nfa: &Nfa,
    search: &Search,
    budget: &mut Budget,
) -> Outcome<FormulaAutomaton> {
    let sizes = search.class_sizes(nfa.class_count());
    let mut best =
        Best { monad, sizes: &sizes, objective: search.objective, found: None, proof: Proof::default() };
    let fallback = fallback(nfa, search, budget);
    let mut stop = budget.within(most_of(budget), |budget| best.try_atoms(nfa, search, budget)).err();
    if let Some(search) = &best.search_on(search) {
        let existential = smallest_nfa(nfa, search, budget);
        stop = Stop::decisive(stop, existential.stop);
        best.offer(existential.map(|nfa| from_sets(monad, &nfa, false)));
        match smallest_universal_automaton(nfa, search, budget) {
            Ok(universal) => {
                stop = Stop::decisive(stop, universal.stop);
                best.offer(
                    universal.map(|automaton| from_sets(monad, &automaton.into_complement().dual(), true)),
                );
            }
            Err(ended) => stop = Stop::decisive(stop, Some(ended)),
        }
    }
    if let Some(fallback) = fallback {
        best.offer(fallback.map(|nfa| from_sets(monad, &nfa, false)));
    }
    best.into_outcome(stop)
}

/// [`smallest_formulas`] for the words that an NFA rejects, as of a universal automaton. Its own states always
/// give an answer, even where no NFA for those words fits the budget.
pub fn smallest_formulas_of_complement(
    monad: Formulas,
    complement: &Nfa,
    search: &Search,
    budget: &mut Budget,
) -> Outcome<FormulaAutomaton> {
    let sizes = search.class_sizes(complement.class_count());
    let mut best =
        Best { monad, sizes: &sizes, objective: search.objective, found: None, proof: Proof::default() };
    let conjunctions = |nfa: Nfa| from_sets(monad, &nfa.dual(), true);
    let fallback = fallback(complement, search, budget);
    let found = budget.within(most_of(budget), |budget| {
        let nfa = complement_nfa(complement, budget)?;
        Ok(smallest_formulas(monad, &nfa, &search.clone().record(false), budget))
    });
    let mut stop = match found {
        Ok(outcome) => {
            let stop = outcome.stop;
            best.proof = outcome.proof.clone();
            best.offer(outcome);
            stop
        }
        // Negating a table keeps its columns apart, and its antichains.
        Err(stop) => Stop::decisive(Some(stop), best.prove_by_sample(complement, budget).err()),
    };
    if let Some(search) = best.search_on(search) {
        let universal = smallest_nfa(complement, &search, budget);
        stop = Stop::decisive(stop, universal.stop);
        best.offer(universal.map(conjunctions));
    }
    if let Some(fallback) = fallback {
        best.offer(fallback.map(conjunctions));
    }
    best.into_outcome(stop)
}

/// The atoms of a large input can take all the time there is, so something to fall back on comes first.
fn fallback(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Option<Outcome<Nfa>> {
    (nfa.state_count() >= quotas::FALLBACK_STATES).then(|| {
        budget.within(budget.left() / 4, |budget| smallest_nfa(nfa, &search.clone().effort(0), budget))
    })
}

/// The share of a step that may fail, which leaves room for what stands in for it.
fn most_of(budget: &Budget) -> u64 {
    budget.left() / 4 * 3
}

struct Best<'a> {
    monad: Formulas,
    sizes: &'a [u64],
    objective: Objective,
    found: Option<((u64, u64), Outcome<FormulaAutomaton>)>,
    proof: Proof,
}

impl Best<'_> {
    fn states(&self) -> usize {
        self.found.as_ref().map_or(usize::MAX, |(_, outcome)| outcome.automaton.state_count())
    }

    fn is_proven(&self) -> bool {
        self.states() == self.proof.lower_bound()
    }

    /// The search for an NFA or a universal automaton, unless none can be better.
    fn search_on(&self, search: &Search) -> Option<Search> {
        let mut search = search.clone();
        if self.objective == Objective::States {
            // An NFA on k states has at most 2^k atoms, so it only wins where they are many or form long chains.
            search.ceiling = self.states().saturating_add(1);
        }
        (!self.is_proven() || self.objective == Objective::Size).then_some(search)
    }

    fn into_outcome(self, stop: Option<Stop>) -> Outcome<FormulaAutomaton> {
        let stop = stop.filter(|_| !self.is_proven());
        let (_, found) = self.found.expect("an NFA is always found");
        // The bounds on an NFA do not hold for formulas.
        Outcome { proof: self.proof, bounds: Vec::new(), stop, ..found }
    }

    fn cost(&self, automaton: &FormulaAutomaton) -> Option<(u64, u64)> {
        let cost = self.objective.cost(automaton.state_count(), Formulas::size(automaton, self.sizes));
        self.found.as_ref().is_none_or(|(known, _)| cost < *known).then_some(cost)
    }

    fn offer(&mut self, outcome: Outcome<FormulaAutomaton>) {
        if let Some(cost) = self.cost(&outcome.automaton) {
            self.found = Some((cost, outcome));
        }
    }

    fn prove_by_sample(&mut self, nfa: &Nfa, budget: &mut Budget) -> Result<(), Stop> {
        let proof =
            budget.attempt(quotas::STEP, |budget| bounds::sampled_formula_bound(self.monad, nfa, budget))?;
        self.proof = proof.unwrap_or_default();
        Ok(())
    }

    fn try_atoms(&mut self, nfa: &Nfa, search: &Search, budget: &mut Budget) -> Result<(), Stop> {
        let start = budget.spent();
        let atoms = match budget.within(quotas::FORMULA_ATOMS, |budget| Atoms::of(nfa, budget)) {
            Ok(atoms) => atoms,
            Err(stop) => return self.prove_by_sample(nfa, budget).and(Err(stop)),
        };
        // Generating residuals tell all atoms apart, and show which contain each other.
        let mut rows = BitRows::new(&atoms);
        let mut test = Separation::new(self.monad, atoms.count());
        let generators =
            budget.attempt(quotas::FORMULA_ATOMS, |budget| Generators::find(&mut rows, &mut test, budget))?;
        let table = generators.as_ref().map(|generators| {
            let mut table = BitMatrix::new(0, atoms.count());
            for &row in generators.elements() {
                table.push_row(&sets::to_dense(rows.table().get(row), atoms.count()));
            }
            table
        });
        match generators.as_ref().zip(table.as_ref()) {
            Some((generators, table)) => {
                self.proof = bounds::proof(self.monad, table, generators.words(), &atoms.suffixes(), budget)?
            }
            None => self.prove_by_sample(nfa, budget)?,
        }

        let coder = Coder::new(self.monad, &atoms);
        let mut offer_residuals = |best: &mut Self, budget: &mut Budget| {
            let Some(generators) = &generators else { return Ok(()) };
            let build = |budget: &mut Budget| generators.automaton(&rows, &mut test, budget);
            if let Some(automaton) = budget.attempt(quotas::FIRST_CODE, build)? {
                best.offer(Outcome::new(automaton, Origin::Residuals(generators.words().clone())));
            }
            Ok(())
        };
        let may_win = search.objective == Objective::Size
            || generators.as_ref().is_some_and(|generators| generators.elements().len() <= coder.width());
        if may_win {
            offer_residuals(self, budget)?;
        }
        let coded = budget.within(most_of(budget), |budget| {
            self.try_codes(&coder, &atoms, table.as_ref(), |spent| search.allows(spent - start), budget)
        });
        if self.found.is_none() && !may_win {
            offer_residuals(self, budget)?;
        }
        coded
    }

    /// `allows` says whether another code may be tried after this much work.
    fn try_codes(
        &mut self,
        coder: &Coder,
        atoms: &Atoms,
        table: Option<&BitMatrix>,
        allows: impl Fn(u64) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for assignment in coder.assignments(table) {
            let first = self.found.is_none();
            if !first && (coder.width() > self.states() || !allows(budget.spent())) {
                break;
            }
            let work = if first { quotas::FIRST_CODE } else { quotas::STEP };
            match budget.within(work, |budget| coder.automaton(&assignment, budget)) {
                Ok(automaton) if self.cost(&automaton).is_some() => {
                    let reversed = Formulas::reversed_dfa(&automaton, budget)?;
                    if distinguish_machines(&atoms.dfa, &reversed).is_none() {
                        self.offer(Outcome::new(automaton, Origin::Fresh));
                    }
                }
                Err(stop) if first || stop.is_final() => return Err(stop),
                _ => {}
            }
        }
        Ok(())
    }
}

/// An NFA as disjunctions, or a universal automaton as conjunctions.
fn from_sets(monad: Formulas, nfa: &Nfa, all: bool) -> FormulaAutomaton {
    let mut circuit = Circuit::default();
    let mut junction = |states: Vec<StateId>| {
        let gates: Vec<_> = states.into_iter().map(|state| circuit.state(state)).collect();
        if all { circuit.and(gates) } else { circuit.or(gates) }
    };
    let initial = junction(nfa.initial().to_vec());
    let mut transitions = Vec::new();
    for state in StateId::all(nfa.state_count()) {
        // A missing transition accepts in a universal automaton, and rejects here.
        let classes: Vec<_> = match all {
            true => succinct_core::Class::all(nfa.class_count()).collect(),
            false => nfa.graph().runs(state).map(|(class, _)| class).collect(),
        };
        transitions.extend(
            classes.into_iter().map(|class| (state, class, junction(nfa.graph().post(&[state], class)))),
        );
    }
    let formula = circuit.finish();
    let transitions = transitions.into_iter().map(|(state, class, gate)| (state, class, formula(gate)));
    SuccinctAutomaton::from_sorted(
        monad,
        nfa.class_count(),
        nfa.outputs().to_vec(),
        formula(initial),
        transitions,
    )
}
