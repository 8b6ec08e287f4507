//! The seven kinds as three forms of language, and the ways from one form to another.

use std::borrow::Cow;

use succinct_core::{Alphabet, Budget, Class, Dfa, MooreMachine, Nfa, StateId, SuccinctAutomaton};
use succinct_formats::{Automaton, Output};
use succinct_generators::{determinize_symmetric, determinize_weighted, minimize_weighted, unbounded_word};
use succinct_minimize::{Direction, complement, either_minimal_dfa, minimal_dfa, minimize};
use succinct_monads::{Field, Formulas, VectorSpace, Weight, WeightedAutomaton};

use crate::{Error, Mismatch};

pub(crate) type Machine = MooreMachine<Output>;

#[derive(Clone)]
pub(crate) enum Language<'a> {
    /// The words of an NFA or, if `complemented`, all others.
    Words {
        nfa: Cow<'a, Nfa>,
        complemented: bool,
    },
    Machine(Cow<'a, Machine>),
    Weights(Cow<'a, WeightedAutomaton>),
}

/// Whether the outputs are accept and reject.
pub(crate) fn is_boolean<'a>(outputs: impl IntoIterator<Item = &'a Output>) -> bool {
    outputs.into_iter().all(|output| matches!(output, Output::Null | Output::Bool(_)))
}

impl<'a> Language<'a> {
    pub(crate) fn of(automaton: &'a Automaton, budget: &mut Budget) -> Result<Self, Error> {
        Ok(match automaton {
            Automaton::Dfa(machine) => Self::Machine(Cow::Borrowed(machine)),
            Automaton::Nfa(nfa) => Self::Words { nfa: Cow::Borrowed(nfa), complemented: false },
            Automaton::Universal(nfa) => Self::words(nfa.clone().dual(), true),
            Automaton::Formulas(automaton) => Self::of_formulas(automaton, budget)?,
            Automaton::Symmetric(automaton) => {
                Self::Machine(Cow::Owned(with_boolean_null(determinize_symmetric(automaton, budget)?)))
            }
            Automaton::Weighted(automaton) => Self::Weights(Cow::Borrowed(automaton)),
            other => return Err(Mismatch::UnknownKind(other.kind()).into()),
        })
    }

    fn of_formulas(automaton: &SuccinctAutomaton<Formulas>, budget: &mut Budget) -> Result<Self, Error> {
        if let Some(nfa) = Formulas::to_sets(automaton, false) {
            return Ok(Self::words(nfa, false));
        }
        if let Some(universal) = Formulas::to_sets(automaton, true) {
            return Ok(Self::words(universal.dual(), true));
        }
        let nfa =
            match budget.attempt(budget.left() / 2, |budget| Formulas::reversed_dfa(automaton, budget))? {
                Some(reversed) => Nfa::from(minimize(&reversed).automaton()).reverse(),
                None => Nfa::from(&budget.within(budget.left() / 2, |budget| automaton.determinize(budget))?),
            };
        Ok(Self::words(nfa, false))
    }

    pub(crate) fn words(nfa: Nfa, complemented: bool) -> Self {
        Self::Words { nfa: Cow::Owned(nfa), complemented }
    }

    /// Whether this is a language of words to accept, not of outputs or weights.
    pub(crate) fn is_boolean(&self) -> bool {
        match self {
            Self::Words { .. } => true,
            Self::Machine(machine) => is_boolean(machine.values()),
            Self::Weights(_) => false,
        }
    }

    /// The same language over other classes. A word with a class that is not among the old ones is rejected.
    pub(crate) fn with_classes(&self, old: &[Option<Class>]) -> Language<'static> {
        match self {
            Self::Words { nfa, complemented: true } if old.contains(&None) => {
                let before = StateId::new(0);
                let after = StateId::new(1);
                let all = Class::all(old.len());
                let edges = all.flat_map(|class| {
                    [
                        (before, class, if old[class.index()].is_some() { before } else { after }),
                        (after, class, after),
                    ]
                });
                let foreign =
                    Nfa::new(old.len(), vec![false, true], [before], edges).expect("the two states exist");
                Language::words(nfa.with_classes(old).union(&foreign), true)
            }
            Self::Words { nfa, complemented } => Language::words(nfa.with_classes(old), *complemented),
            Self::Machine(machine) => Language::Machine(Cow::Owned(machine.with_classes(old))),
            Self::Weights(automaton) => Language::Weights(Cow::Owned(automaton.with_classes(old))),
        }
    }

    /// An NFA for the language or, if `complement`, for all other words.
    pub(crate) fn nfa(
        &self,
        complement: bool,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Cow<'_, Nfa>, Error> {
        let (nfa, complemented) = match self {
            Self::Words { nfa, complemented } => (Cow::Borrowed(&**nfa), *complemented),
            _ => (Cow::Owned(Nfa::from(&self.dfa(alphabet, budget)?)), false),
        };
        if complemented == complement {
            return Ok(nfa);
        }
        Ok(Cow::Owned(succinct_minimize::complement_nfa(&nfa, budget)?))
    }

    /// A DFA, if the outputs can only mean accept and reject. A deterministic input keeps its states.
    pub(crate) fn dfa(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Dfa, Error> {
        let mut machine = self.machine(alphabet, budget)?;
        if !is_boolean(machine.values()) {
            machine = Cow::Owned(machine.into_owned().map_outputs(|output| match output {
                Output::Text(text) => Output::from_text(text),
                other => other.clone(),
            }));
        }
        let [zero, one] = [Weight::ZERO, Weight::ONE].map(Output::Number);
        let odd =
            machine.values().iter().find(|output| !is_boolean([*output]) && ![&zero, &one].contains(output));
        if let Some(output) = odd {
            let are_numbers = machine.values().iter().all(|output| output.to_weight().is_some());
            return Err(Mismatch::NotAnAcceptor { output: output.clone(), are_numbers }.into());
        }
        let undefined = || {
            *machine.null() == Output::Null && !machine.is_total()
                || StateId::all(machine.state_count()).any(|state| *machine.output(state) == Output::Null)
        };
        if machine.values().contains(&zero) && undefined() {
            return Err(Mismatch::ZeroApart.into());
        }
        Ok(machine.into_owned().map_outputs(|output| *output == one || *output == Output::Bool(true)))
    }

    /// A Moore machine. A deterministic input keeps its states.
    pub(crate) fn machine(
        &self,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Cow<'_, Machine>, Error> {
        let boolean = |dfa: Dfa| Cow::Owned(dfa.map_outputs(|&accepts| Output::Bool(accepts)));
        Ok(match self {
            Self::Machine(machine) => Cow::Borrowed(&**machine),
            Self::Words { nfa, complemented: true } => {
                boolean(complement(&minimal_dfa(nfa, budget)?, budget)?)
            }
            Self::Words { nfa, .. } => {
                boolean(nfa.clone().into_owned().into_dfa().or_else(|nfa| minimal_dfa(&nfa, budget))?)
            }
            Self::Weights(automaton) => {
                let minimal = minimize_weighted(automaton, budget)?.into_automaton();
                if let Some(word) =
                    budget.attempt(budget.left() / 10, |budget| unbounded_word(&minimal, budget))?.flatten()
                {
                    return Err(Mismatch::Unbounded(
                        alphabet.spell(&word).into_iter().map(String::from).collect(),
                    )
                    .into());
                }
                Cow::Owned(
                    determinize_weighted(&minimal, budget)?
                        .map_outputs(|weight| Output::Number(weight.clone())),
                )
            }
        })
    }

    /// The field of a weighted input.
    pub(crate) fn field(&self) -> Option<Field> {
        if let Self::Weights(automaton) = self { Some(automaton.monad().field()) } else { None }
    }

    /// A Moore machine with outputs in a field.
    pub(crate) fn numeric(
        &self,
        field: Field,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<MooreMachine<Weight>, Error> {
        if self.field().is_some() {
            let minimal = minimize_weighted(&*self.weighted(field, alphabet, budget)?, budget)?;
            return Ok(determinize_weighted(minimal.automaton(), budget)?);
        }
        let machine = self.machine(alphabet, budget)?;
        let weight = |output: &Output| {
            let why = || Mismatch::NoNumber(output.clone());
            Ok(field.element(&output.to_weight().ok_or_else(why)?)?)
        };
        machine.values().iter().map(weight).collect::<Result<Vec<_>, Error>>()?;
        Ok(machine.into_owned().map_outputs(|output| weight(output).unwrap_or_default()))
    }

    /// A weighted automaton over a field. A weighted input keeps its states.
    pub(crate) fn weighted(
        &self,
        field: Field,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Cow<'_, WeightedAutomaton>, Error> {
        let monad = VectorSpace::new(field);
        Ok(match self {
            Self::Weights(automaton) if *automaton.monad() == monad => Cow::Borrowed(&**automaton),
            Self::Weights(automaton) if self.field() == Some(Field::RATIONAL) => {
                Cow::Owned(monad.convert(automaton)?)
            }
            Self::Weights(automaton) => {
                return Err(Mismatch::Fields(automaton.monad().field(), field).into());
            }
            Self::Words { nfa, complemented } => {
                let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
                let dfa = if *complemented { complement(&dfa, budget)? } else { dfa };
                let automaton = SuccinctAutomaton::from_moore(
                    monad,
                    &dfa.map_outputs(|&accepts| i64::from(accepts).into()),
                );
                Cow::Owned(if direction == Direction::Forward {
                    automaton
                } else {
                    VectorSpace::transpose(&automaton)
                })
            }
            Self::Machine(_) => {
                Cow::Owned(SuccinctAutomaton::from_moore(monad, &self.numeric(field, alphabet, budget)?))
            }
        })
    }
}

/// The same machine with false for null, if its other outputs are Booleans.
fn with_boolean_null(machine: Machine) -> Machine {
    let boolean = machine.values().len() > 1 && is_boolean(machine.values());
    if boolean { machine.map_outputs(|output| Output::Bool(*output == Output::Bool(true))) } else { machine }
}
