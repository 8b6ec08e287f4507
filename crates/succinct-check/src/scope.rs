//! Among which automata a lower bound holds.

use std::fmt;

use succinct_core::{Budget, Class, StateId};
use succinct_formats::{Alignment, Automaton, Document, Meaning, Output};
use succinct_monads::Field;

use crate::Set;
use crate::acceptors::uses_every_letter;

/// The work on showing that each letter is on an accepted word. Without that, a claim names its alphabet.
const LETTERS_WORK: u64 = 100_000_000;

/// The characters up to which the generators of a group, or some letters, are spelled out in a sentence.
const MAX_SPELLED: usize = 60;

/// What narrows a lower bound, beyond the kind of the result. It displays as the words that follow "smallest
/// possible", such as "over Q", or as nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    field: Option<Field>,
    group: Option<Vec<String>>,
    alphabet: Option<Vec<String>>,
    keeps_zero_apart: bool,
}

impl Scope {
    /// The scope of any bound for this result.
    pub fn of(input: &Document, result: &Document) -> Self {
        let meaning = Meaning::between(input, result);
        let mut scope = Self::default();
        match result.automaton() {
            Automaton::Weighted(automaton) => scope.field = Some(automaton.monad().field()),
            Automaton::Dfa(machine) => {
                let states = StateId::all(machine.state_count());
                let loops = |state: &StateId| {
                    Class::all(machine.class_count()).all(|class| machine.step(*state, class) == Some(*state))
                };
                let given = states.clone().map(|state| machine.output(state));
                let null = (!machine.is_total()).then(|| machine.null());
                let dead = states.filter(loops).map(|state| machine.output(state));
                scope.keeps_zero_apart = keeps_zero_apart(meaning, given.chain(null), dead);
            }
            Automaton::Symmetric(automaton) => {
                let group = automaton.monad();
                scope.group = Some(group.generators().iter().map(|by| group.cycles(by)).collect());
                let is_total =
                    automaton.all_transitions().count() == automaton.state_count() * automaton.class_count();
                let given = automaton.outputs().iter().chain((!is_total).then(|| group.null()));
                scope.keeps_zero_apart = keeps_zero_apart(meaning, given, automaton.outputs().iter());
            }
            Automaton::Universal(_) | Automaton::Formulas(_) => {
                scope.alphabet = needed_alphabet(input, result)
            }
            _ => {}
        }
        scope
    }

    /// The field of a weighted result.
    pub fn field(&self) -> Option<Field> {
        self.field
    }

    /// The generators of the group of a symmetric result, in cycles.
    pub fn group(&self) -> Option<&[String]> {
        self.group.as_deref()
    }

    /// The letters, if the bound is only for automata that have all of them. An automaton rejects the words with a
    /// letter that it lacks, and a universal or an alternating one can save a state that way.
    pub fn alphabet(&self) -> Option<&[String]> {
        self.alphabet.as_deref()
    }

    /// Whether the bound is only for machines that tell 0 from no output, as the input does.
    pub fn keeps_zero_apart(&self) -> bool {
        self.keeps_zero_apart
    }
}

/// The letters of both automata, unless every equivalent automaton must have them anyway.
fn needed_alphabet(input: &Document, result: &Document) -> Option<Vec<String>> {
    let alignment = Alignment::new(input.alphabet(), result.alphabet()).ok()?;
    let has_all = |classes: &[Option<Class>]| !classes.contains(&None);
    let decide =
        |document| uses_every_letter(document, &mut Budget::default().with_work(LETTERS_WORK)).ok()?;
    let is_forced = has_all(alignment.left())
        && has_all(alignment.right())
        && [input, result].into_iter().find_map(decide) == Some(true);
    (!is_forced).then(|| alignment.alphabet().names().map(String::from).collect())
}

/// Whether an automaton that took 0, false and null for one could save a state, by a merger or as its dead state.
fn keeps_zero_apart<'a>(
    meaning: Meaning,
    given: impl Iterator<Item = &'a Output>,
    mut dead: impl Iterator<Item = &'a Output>,
) -> bool {
    if meaning.same(&Output::Null, &Output::Bool(false)) {
        return false;
    }
    let spelled: Set<&Output> = given.collect();
    let count =
        |meaning: Meaning| spelled.iter().map(|output| meaning.canonical(output)).collect::<Set<_>>().len();
    count(Meaning::TRUTH) < count(meaning)
        || dead.any(|output| Meaning::TRUTH.may_be_missing(output) && !meaning.may_be_missing(output))
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self
            .field
            .map(|field| field.modulus().map_or("over Q".to_owned(), |prime| format!("over GF({prime})")));
        let group = self.group.as_ref().map(|generators| match generators.join(" and ") {
            _ if generators.is_empty() => "for the trivial group".to_owned(),
            spelled if spelled.chars().count() <= MAX_SPELLED => format!("for the group of {spelled}"),
            _ if generators.len() == 1 => "for the group of its one generator".to_owned(),
            _ => format!("for the group of its {} generators", generators.len()),
        });
        let alphabet = self.alphabet.as_ref().map(|letters| match letters.join(", ") {
            spelled if spelled.chars().count() > MAX_SPELLED => format!("over its {} letters", letters.len()),
            spelled if letters.len() == 1 => format!("over the letter {spelled}"),
            spelled => format!("over the letters {spelled}"),
        });
        let zero = self.keeps_zero_apart.then(|| "with 0 apart from no output".to_owned());
        f.write_str(&[field, group, alphabet, zero].into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
