//! Equivalence of any two kinds: each automaton is brought to one of three forms, over the joint alphabet.

use std::borrow::Cow;

use succinct_core::{Budget, Class, StateId, SuccinctAutomaton};
use succinct_formats::{Alignment, Automaton, Document, Meaning, Output, ReadOptions};
use succinct_monads::{Field, VectorSpace, Weight, WeightedAutomaton};

use crate::acceptors::{self, Acceptor, Paths};
use crate::direction::Direction;
use crate::error::{Halt, agree, require};
use crate::machines::{self, Machine};
use crate::report::schema::Certificate;
use crate::symmetric::{self, Symmetric};
use crate::{Error, Map, linear};

pub(crate) struct Pair<'a> {
    pub(crate) input: &'a Document,
    pub(crate) result: &'a Document,
    pub(crate) alignment: &'a Alignment,
    pub(crate) meaning: Meaning,
}

#[derive(Clone)]
pub(crate) enum Form {
    Acceptor(Acceptor),
    /// Its outputs are canonical.
    Machine(Machine),
    /// It is over the field of the comparison.
    Weighted(WeightedAutomaton),
}

impl Pair<'_> {
    /// The forms of the input and the result, if they give every word the same output.
    pub(crate) fn equivalent_forms(
        &self,
        certificate: Option<&Certificate>,
        budget: &mut Budget,
    ) -> Result<[Form; 2], Halt> {
        let input = match self.form(self.input, self.alignment.left(), certificate, budget) {
            // A result that differs is the greater fault, so it is sought first.
            Err(Halt::Wrong(fault)) if certificate.is_some() => {
                return match budget.within(budget.left() / 10, |budget| self.equivalent_forms(None, budget)) {
                    Err(Halt::Differs(word)) => Err(Halt::Differs(word)),
                    _ => Err(Halt::Wrong(format!("the certificate is broken: {fault}"))),
                };
            }
            form => form?,
        };
        if let Automaton::Symmetric(automaton) = self.result.automaton()
            && is_identity(self.alignment.right(), automaton.class_count())
            && !matches!(input, Form::Weighted(_))
        {
            let machine = input.machine(self.meaning, budget)?;
            symmetric::require_members(automaton, budget)?;
            agree(symmetric::difference(automaton, &machine, self.meaning, budget)?)?;
            return Ok([Form::Machine(machine.clone()), Form::Machine(machine)]);
        }
        let result = self.form(self.result, self.alignment.right(), None, budget)?;
        match (&input, &result) {
            (Form::Weighted(left), Form::Weighted(right)) => agree(linear::difference(left, right, budget)?)?,
            (Form::Weighted(weighted), other) | (other, Form::Weighted(weighted)) => {
                self.beside_weights(weighted, other, budget)?
            }
            (Form::Machine(left), Form::Machine(right)) => agree(machines::difference(left, right, budget)?)?,
            (Form::Machine(machine), _) | (_, Form::Machine(machine)) if !machines::is_acceptor(machine) => {
                let sides = [input.machine(self.meaning, budget)?, result.machine(self.meaning, budget)?];
                agree(machines::difference(&sides[0], &sides[1], budget)?)?;
            }
            _ => agree(acceptors::difference([&*input.acceptor()?, &*result.acceptor()?], budget)?)?,
        }
        Ok([input, result])
    }

    /// `classes` has the document's own class for each joint one.
    fn form(
        &self,
        document: &Document,
        classes: &[Option<Class>],
        certificate: Option<&Certificate>,
        budget: &mut Budget,
    ) -> Result<Form, Halt> {
        let order = certificate.and_then(|certificate| numbering(certificate, document));
        let paths = |paths: Paths, budget: &mut Budget| -> Result<Form, Halt> {
            let paths = match certificate.zip(order.as_ref()) {
                Some((certificate, order)) => paths.rewritten(order, &certificate.rewrites, budget)?,
                None => paths,
            };
            Ok(Form::Acceptor(Acceptor::Paths(paths.with_classes(classes))))
        };
        match document.automaton() {
            Automaton::Dfa(machine) => Ok(self.canonical(machine, classes)),
            Automaton::Nfa(nfa) => paths(Paths { nfa: nfa.clone(), negated: false }, budget),
            Automaton::Universal(nfa) => paths(Paths { nfa: nfa.clone().dual(), negated: true }, budget),
            Automaton::Formulas(automaton) => match acceptors::as_paths(automaton) {
                Some(plain) => paths(plain, budget),
                None => Ok(Form::Acceptor(Acceptor::Formulas(automaton.clone(), classes.to_vec()))),
            },
            Automaton::Symmetric(automaton) => {
                symmetric::require_members(automaton, budget)?;
                let machine = match certificate.and_then(|certificate| certificate.machine.as_ref()) {
                    Some(json) => certified_machine(document, automaton, json.get(), budget)?,
                    None => automaton.determinize(budget)?,
                };
                Ok(self.canonical(&machine, classes))
            }
            Automaton::Weighted(automaton) => {
                let mut automaton = in_field(automaton, self.meaning.field().unwrap_or(Field::RATIONAL))?;
                if let Some((certificate, order)) = certificate.zip(order) {
                    automaton = linear::changed(&automaton, &order, &certificate.changes, budget)?;
                }
                Ok(Form::Weighted(linear::with_classes(&automaton, classes)))
            }
            other => Err(Error::Kind(other.kind()).into()),
        }
    }

    fn canonical(&self, machine: &Machine, classes: &[Option<Class>]) -> Form {
        Form::Machine(machine.with_classes(classes).map_outputs(|output| self.meaning.canonical(output)))
    }

    fn beside_weights(
        &self,
        weighted: &WeightedAutomaton,
        other: &Form,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let (direction, machine) = match other {
            Form::Acceptor(acceptor) => {
                let sparser = linear::sparser_direction(weighted, budget)?;
                let (direction, dfa) = acceptors::preferred_dfa(acceptor, sparser, budget)?;
                (direction, dfa.map_outputs(|&accepts| Weight::from(i64::from(accepts))))
            }
            _ => {
                let machine = other.machine(self.meaning, budget)?;
                for output in StateId::all(machine.state_count()).map(|state| machine.output(state)) {
                    weighted
                        .monad()
                        .field()
                        .element(&output.to_weight().ok_or_else(|| Error::NoNumber(output.clone()))?)?;
                }
                (
                    Direction::Forward,
                    machines::minimal(
                        &machine.map_outputs(|output| output.to_weight().unwrap_or_default()),
                        budget,
                    )?,
                )
            }
        };
        let oriented = if direction == Direction::Backward {
            Cow::Owned(VectorSpace::transpose(weighted))
        } else {
            Cow::Borrowed(weighted)
        };
        agree(
            linear::difference_from_machine(&oriented, &machine, budget)?.map(|word| direction.written(word)),
        )
    }

    /// A machine for the language over the letters of a symmetric result.
    pub(crate) fn machine_over_letters(
        &self,
        input: &Form,
        result: &Symmetric,
        budget: &mut Budget,
    ) -> Result<Machine, Halt> {
        match input {
            Form::Machine(machine) if is_identity(self.alignment.right(), result.class_count()) => {
                Ok(machine.clone())
            }
            _ => Ok(result.determinize(budget)?.map_outputs(|output| self.meaning.canonical(output))),
        }
    }
}

impl Form {
    /// A machine that reads forwards, with canonical outputs.
    pub(crate) fn machine(&self, meaning: Meaning, budget: &mut Budget) -> Result<Machine, Halt> {
        Ok(match self {
            Self::Machine(machine) => machine.clone(),
            Self::Acceptor(acceptor) => acceptors::forward_dfa(acceptor, budget)?
                .map_outputs(|&accepts| meaning.canonical(&Output::Bool(accepts))),
            Self::Weighted(automaton) => {
                automaton.determinize(budget)?.map_outputs(|weight| Output::Number(weight.clone()))
            }
        })
    }

    pub(crate) fn acceptor(&self) -> Result<Cow<'_, Acceptor>, Halt> {
        match self {
            Self::Acceptor(acceptor) => Ok(Cow::Borrowed(acceptor)),
            Self::Machine(machine) if machines::is_acceptor(machine) => {
                let nfa = machine.to_nfa(|output| output.to_weight() == Some(Weight::ONE));
                Ok(Cow::Owned(Acceptor::Paths(Paths { nfa, negated: false })))
            }
            _ => Err(Halt::Wrong(
                "the report is for a kind that only accepts and rejects, and the result does more".to_owned(),
            )),
        }
    }
}

fn is_identity(classes: &[Option<Class>], count: usize) -> bool {
    classes.iter().copied().eq(Class::all(count).map(Some))
}

/// The number that a certificate gives to each state. A certificate for other states is of no use, and no fault.
fn numbering(certificate: &Certificate, document: &Document) -> Option<Vec<StateId>> {
    let numbers: Map<&str, StateId> =
        certificate.states.iter().map(String::as_str).zip(StateId::all(certificate.states.len())).collect();
    let order =
        document.names().iter().map(|name| numbers.get(&*name).copied()).collect::<Option<Vec<_>>>()?;
    (order.len() == certificate.states.len()).then_some(order)
}

fn in_field(automaton: &WeightedAutomaton, field: Field) -> Result<SuccinctAutomaton<VectorSpace>, Error> {
    let own = automaton.monad().field();
    if own != field && own != Field::RATIONAL {
        return Err(Error::Fields(own, field));
    }
    Ok(VectorSpace::new(field).convert(automaton)?)
}

/// The machine of a certificate, over the letters of the symmetric input, once it is shown to be equivalent.
fn certified_machine(
    input: &Document,
    automaton: &Symmetric,
    json: &str,
    budget: &mut Budget,
) -> Result<Machine, Halt> {
    let document = succinct_formats::read(json.as_bytes(), &ReadOptions::default())
        .map_err(|error| Halt::Wrong(error.to_string()))?
        .into_document();
    let Automaton::Dfa(machine) = document.automaton() else {
        return Err(Halt::Wrong("its machine is not deterministic".to_owned()));
    };
    let own = document.alphabet();
    let classes: Vec<_> =
        input.alphabet().names().map(|name| Some(own.class_of(own.letter(name)?))).collect();
    let meaning = Meaning::of(input);
    let machine = machine.with_classes(&classes);
    let canonical = machine.clone().map_outputs(|output| meaning.canonical(output));
    require(symmetric::difference(automaton, &canonical, meaning, budget)?.is_none(), || {
        "its machine differs from the input".to_owned()
    })?;
    // That covers the input's letters only. For any other letter the input's own null answers.
    let null = automaton.monad().null();
    if meaning.same(machine.null(), null) {
        return Ok(machine);
    }
    Ok(machine.completed_within(budget)?.with_null(null.clone()))
}
