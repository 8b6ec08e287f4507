//! The one place that picks a monad and a search for each kind and method.

use succinct_core::{Alphabet, Budget, Letter, Nfa, StateId, Stop, SuccinctAutomaton, Words};
use succinct_formats::{Automaton, Document, Kind, Meaning, Output};
use succinct_generators::kernel::{Certificate, with_unit_start};
use succinct_generators::{self as generators, Origin, Outcome, Proof, RightInverse, Search};
use succinct_minimize::kernel::record_simulation;
use succinct_minimize::minimize;
use succinct_monads::{Field, Formulas, Powerset, VectorSpace};

use crate::certificate::Evidence;
use crate::language::{Language, is_boolean};
use crate::machines::{Minimal, minimal};
use crate::symmetric::Symmetric;
use crate::{Error, Method, Options};

const BOUND_WORK: u64 = 100_000_000;

pub(crate) struct Found {
    pub(crate) alphabet: Alphabet,
    pub(crate) automaton: Automaton,
    pub(crate) origin: Origin,
    pub(crate) proof: Proof,
    pub(crate) stop: Option<Stop>,
    pub(crate) evidence: Evidence,
}

pub(crate) fn default_kind(input: &Document, options: &Options) -> Kind {
    let by_outputs = |outputs: &[Output]| match outputs {
        _ if is_boolean(outputs) => Kind::Nfa,
        _ if outputs.iter().all(|output| matches!(output, Output::Null | Output::Number(_))) => {
            Kind::Weighted
        }
        _ => Kind::Dfa,
    };
    match input.automaton() {
        _ if options.symmetries.is_some() => Kind::Symmetric,
        _ if options.field.is_some() => Kind::Weighted,
        Automaton::Dfa(machine) => by_outputs(machine.values()),
        Automaton::Symmetric(automaton) => {
            Some(by_outputs(automaton.outputs())).filter(|&kind| kind != Kind::Dfa).unwrap_or(Kind::Symmetric)
        }
        Automaton::Weighted(_) => Kind::Weighted,
        _ => Kind::Nfa,
    }
}

pub(crate) fn find(input: &Document, kind: Kind, options: &Options) -> Result<Found, Error> {
    if options.method == Method::Simulation && kind != Kind::Nfa {
        return Err(Error::mismatch("simulation only gives NFAs", "use --to nfa, or another --method"));
    }
    if options.field.is_some() && kind != Kind::Weighted
        || options.symmetries.is_some() && kind != Kind::Symmetric
    {
        return Err(Error::mismatch(
            "a field goes with the kind weighted, and a group with the kind symmetric",
            "leave it out, or change --to",
        ));
    }
    let mut budget = options.scaled_budget();
    // An automaton of formulas is an answer for itself, whatever becomes of the search.
    let is_answer =
        options.method == Method::Best && input.kind() == kind && matches!(kind, Kind::Afa | Kind::Boolean);
    let itself = |proof, stop| Found {
        alphabet: input.alphabet().clone(),
        automaton: input.automaton().clone(),
        origin: Origin::Merged(StateId::all(input.state_count()).map(Some).collect()),
        proof,
        stop,
        evidence: Evidence::default(),
    };
    let found = Language::of(input.automaton(), &mut budget).and_then(|language| {
        let search =
            Search::default().effort(options.effort).letters_per_class(input.alphabet().class_sizes());
        let mut job = Job { input, alphabet: input.alphabet(), language: &language, options, search, budget };
        let found = match kind {
            Kind::Dfa => job.dfa(),
            Kind::Nfa => job.sets(Powerset::NONDETERMINISTIC),
            Kind::Universal => job.sets(Powerset::UNIVERSAL),
            Kind::Afa => job.formulas(Formulas::ALTERNATING),
            Kind::Boolean => job.formulas(Formulas::BOOLEAN),
            Kind::Symmetric => job.symmetric(),
            Kind::Weighted => job.weighted().and_then(|found| job.with_unit_start(found)),
            _ => Err(Error::mismatch(format!("the kind {kind} is unknown here"), "use a newer release")),
        }?;
        let found =
            if options.prove && options.method != Method::Best { job.with_bound(found) } else { found };
        Ok(job.with_evidence(found))
    });
    match found {
        Ok(found) if is_answer && found.automaton.state_count() > input.state_count() => {
            Ok(itself(found.proof, found.stop))
        }
        Err(Error::Stopped(stop)) if is_answer => Ok(itself(Proof::default(), Some(stop))),
        found => found,
    }
}

struct Job<'a> {
    input: &'a Document,
    alphabet: &'a Alphabet,
    language: &'a Language<'a>,
    options: &'a Options,
    search: Search,
    budget: Budget,
}

impl Job<'_> {
    /// `own_states` says that the search ran on the states of the input, so that an origin can refer to them.
    fn found(&self, outcome: Outcome<Automaton>, own_states: bool) -> Found {
        let origin = outcome.origin().clone();
        let origin =
            if own_states || matches!(origin, Origin::Residuals(_)) { origin } else { Origin::Fresh };
        let (proof, stop) = (outcome.proof().clone(), outcome.stop());
        let evidence = Evidence::of_steps(outcome.certificate().clone());
        Found {
            alphabet: self.alphabet.clone(),
            automaton: outcome.into_automaton(),
            origin,
            proof,
            stop,
            evidence,
        }
    }

    /// Keeps the certificate if it starts from the input's own states, and otherwise seeks one that does.
    fn with_evidence(&mut self, found: Found) -> Found {
        let evidence = match (self.input.kind(), found.automaton.kind()) {
            _ if !self.options.prove => Evidence::default(),
            (Kind::Weighted, Kind::Weighted) if self.options.method != Method::Enumerate => return found,
            (Kind::Weighted | Kind::Symmetric, _) => {
                Evidence::of_input(self.input, self.options.field, &mut self.budget).unwrap_or_default()
            }
            _ if found.evidence.steps.rewrites.is_empty() => Evidence::default(),
            _ => return found,
        };
        Found { evidence, ..found }
    }

    /// Whether the NFA that a search starts from has the input's own states, so that its steps can be verified.
    fn records(&self, complemented: bool) -> bool {
        let has_own_states = match self.input.automaton() {
            Automaton::Formulas(automaton) => {
                [false, true].iter().any(|&all| Formulas::to_sets(automaton, all).is_some())
            }
            _ => true,
        };
        self.options.prove
            && has_own_states
            && matches!(self.language, Language::Words { complemented: own, .. } if *own == complemented)
    }

    /// Adds a quick lower bound, if one comes within a small budget.
    fn with_bound(&mut self, found: Found) -> Found {
        let proof = self.budget.within(BOUND_WORK, |budget| match &found.automaton {
            Automaton::Nfa(nfa) => Ok(generators::sampled_fooling_set(nfa, budget)?),
            Automaton::Universal(nfa) => Ok(generators::sampled_fooling_set(&nfa.clone().dual(), budget)?),
            Automaton::Formulas(automaton) => {
                let nfa = self.language.nfa(false, self.alphabet, budget)?;
                Ok(generators::sampled_formula_bound(*automaton.monad(), &nfa, budget)?)
            }
            _ => Ok(found.proof.clone()),
        });
        match proof {
            Ok(proof) => Found { proof, ..found },
            Err(Error::Stopped(stop)) if stop.is_final() => Found { stop: Some(stop), ..found },
            Err(_) => found,
        }
    }

    fn dfa(&mut self) -> Result<Found, Error> {
        let machine = self.language.machine(self.alphabet, &mut self.budget)?;
        let Minimal { machine, image } = minimal(&machine, Meaning::of(self.input));
        let own_states = self.input.kind() == Kind::Dfa
            || matches!(self.input.automaton(), Automaton::Nfa(nfa) if nfa.is_deterministic());
        let origin = if own_states { Origin::Merged(image) } else { Origin::Fresh };
        let proof = Proof::new(machine.state_count(), Words::default(), Words::default());
        Ok(Found {
            alphabet: self.alphabet.clone(),
            automaton: Automaton::Dfa(machine),
            origin,
            proof,
            stop: None,
            evidence: Evidence::default(),
        })
    }

    fn sets(&mut self, monad: Powerset) -> Result<Found, Error> {
        let universal = monad == Powerset::UNIVERSAL;
        let record = self.records(universal);
        let search = self
            .search
            .clone()
            .record(record)
            .one_initial_state(!universal && self.options.format.has_one_initial_state());
        let (language, alphabet, budget) = (self.language, self.alphabet, &mut self.budget);
        let own_states = if universal {
            self.input.kind() == Kind::Universal
        } else {
            matches!(self.input.kind(), Kind::Dfa | Kind::Nfa)
        };
        // A universal automaton is an NFA for the complement, with its outputs negated.
        let wrap = |nfa: Nfa| if universal { Automaton::Universal(nfa.dual()) } else { Automaton::Nfa(nfa) };
        let outcome = match self.options.method {
            Method::Enumerate => generators::enumerate(&monad, &language.dfa(alphabet, budget)?, budget)?
                .map(|automaton| {
                    let nfa = Powerset::flatten(&automaton);
                    if universal { nfa.dual() } else { nfa }
                }),
            Method::Residuals => generators::residual_nfa(
                &*language.nfa(universal, alphabet, budget)?,
                RightInverse::Simplified,
                budget,
            )?,
            Method::Best => {
                generators::smallest_nfa(&*language.nfa(universal, alphabet, budget)?, &search, budget)
            }
            Method::Simulation => {
                let (quotient, stop) =
                    record_simulation(&*language.nfa(false, alphabet, budget)?, record, budget);
                let steps = Certificate { rewrites: quotient.steps().to_vec(), ..Certificate::default() };
                let origin = Origin::Merged(quotient.image().to_vec());
                return Ok(Found {
                    stop,
                    evidence: Evidence::of_steps(steps),
                    ..self.found(Outcome::new(wrap(quotient.into_automaton()), origin), own_states)
                });
            }
        };
        Ok(self.found(outcome.map(wrap), own_states))
    }

    fn formulas(&mut self, monad: Formulas) -> Result<Found, Error> {
        let search = self.search.clone().record(self.records(false));
        let (language, alphabet, budget) = (self.language, self.alphabet, &mut self.budget);
        let outcome = match self.options.method {
            Method::Enumerate => {
                generators::enumerate_formulas(monad, &language.dfa(alphabet, budget)?, budget)?
            }
            Method::Residuals => {
                generators::residual_formulas(monad, &*language.nfa(false, alphabet, budget)?, budget)?
            }
            _ => generators::smallest_formulas(
                monad,
                &*language.nfa(false, alphabet, budget)?,
                &search,
                budget,
            ),
        };
        Ok(self.found(outcome.map(Automaton::Formulas), matches!(self.input.kind(), Kind::Dfa | Kind::Nfa)))
    }

    fn symmetric(&mut self) -> Result<Found, Error> {
        let symmetries = match (&self.options.symmetries, self.input.automaton()) {
            (Some(symmetries), _) => symmetries.clone(),
            (None, Automaton::Symmetric(own)) => {
                own.monad().generators().iter().map(|by| own.monad().symmetry(by)).collect()
            }
            _ => {
                return Err(Error::mismatch(
                    "a symmetric automaton needs a group",
                    "give its generating permutations with --symmetry",
                ));
            }
        };
        let alphabet = self.alphabet.clone().grouped_by(|letter| letter);
        let old: Vec<_> =
            Letter::all(alphabet.len()).map(|letter| Some(self.alphabet.class_of(letter))).collect();
        let machine = self.language.machine(self.alphabet, &mut self.budget)?;
        let transitions = machine.graph().size(&self.alphabet.class_sizes());
        self.budget.hold(usize::try_from(8 * transitions).unwrap_or(usize::MAX))?;
        let meaning = Meaning::of(self.input);
        let machine = minimal(&machine.with_classes(&old), meaning).machine;
        let task = Symmetric::new(&alphabet, &symmetries, meaning, self.options.method, &machine);
        let (outcome, bound) = task.smallest(machine, self.input, &mut self.budget)?;
        let proof = Proof::new(bound, Words::default(), Words::default());
        Ok(Found { alphabet, proof, ..self.found(outcome.map(Automaton::Symmetric), false) })
    }

    /// AT&T text starts in one state, and any vector can be a state.
    fn with_unit_start(&mut self, mut found: Found) -> Result<Found, Error> {
        if let Automaton::Weighted(automaton) = &found.automaton
            && self.options.format.has_one_initial_state()
            && let Some((started, change)) = with_unit_start(automaton, &mut self.budget)?
        {
            found.automaton = Automaton::Weighted(started);
            found.origin = Origin::Fresh;
            found.evidence.steps.changes.push(change);
        }
        Ok(found)
    }

    fn weighted(&mut self) -> Result<Found, Error> {
        let (language, alphabet, budget) = (self.language, self.alphabet, &mut self.budget);
        let field = self.options.field.or(language.field()).unwrap_or(Field::RATIONAL);
        let monad = VectorSpace::new(field);
        if self.options.method == Method::Enumerate {
            if field == Field::RATIONAL {
                return Err(Error::mismatch(
                    "the free algebra over Q is infinite, so it cannot be listed",
                    "use --method residuals, or --field with a prime",
                ));
            }
            let outcome = generators::enumerate(&monad, &language.numeric(field, alphabet, budget)?, budget)?;
            let proof = generators::minimize_weighted(outcome.automaton(), budget)?.proof().clone();
            return Ok(Found { proof, ..self.found(outcome.map(Automaton::Weighted), false) });
        }
        let outcome = match language {
            Language::Weights(_) => {
                generators::minimize_weighted(&*language.weighted(field, alphabet, budget)?, budget)?
            }
            _ if language.is_boolean() => {
                generators::weighted_from_nfa(&*language.nfa(false, alphabet, budget)?, field, budget)?
            }
            _ => {
                let minimal = minimize(&language.numeric(field, alphabet, budget)?).into_automaton();
                let outcome =
                    generators::minimize_weighted(&SuccinctAutomaton::from_moore(monad, &minimal), budget)?;
                let origin = match outcome.origin() {
                    Origin::Basis { kept, .. } => Origin::Residuals(
                        minimal.access_words().1.select(kept.iter().map(|state| state.index())),
                    ),
                    _ => Origin::Fresh,
                };
                return Ok(Found { origin, ..self.found(outcome.map(Automaton::Weighted), false) });
            }
        };
        Ok(self.found(outcome.map(Automaton::Weighted), self.input.kind() == Kind::Weighted))
    }
}
