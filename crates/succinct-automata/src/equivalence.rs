//! Equivalence of automata of any two kinds.

use succinct_core::{Alphabet, Budget, Class, Letter};
use succinct_formats::{Alignment, Document, Output};
use succinct_generators::distinguish_weighted;
use succinct_minimize::{distinguish_machines, distinguish_nfas};
use succinct_monads::Field;

use crate::language::{Language, Machine};
use crate::{Error, run};

/// A word on which two automata differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    word: Vec<String>,
    outputs: [Output; 2],
}

impl Difference {
    /// The letters of the word. It is a shortest one, but for rare cases over the rationals.
    pub fn word(&self) -> &[String] {
        &self.word
    }

    /// What the first and the second automaton give for it.
    pub fn outputs(&self) -> &[Output; 2] {
        &self.outputs
    }
}

/// Compares two automata of any kinds: `None` if they give every word the same output.
///
/// A word with a letter that an automaton lacks has no output there. Beside Booleans or weights, outputs count
/// as numbers, with false and null as 0; beside a prime field, they are taken modulo the prime.
pub fn equivalent(
    left: &Document,
    right: &Document,
    budget: &mut Budget,
) -> Result<Option<Difference>, Error> {
    let alignment = Alignment::new(left.alphabet(), right.alphabet())?;
    let sides = [(left, alignment.left()), (right, alignment.right())];
    let [ours, theirs] = sides.map(|(document, old)| {
        Language::of(document.automaton(), budget).map(|language| language.with_classes(old))
    });
    let Some(word) = distinguish(&ours?, &theirs?, alignment.alphabet(), budget)? else { return Ok(None) };
    let [first, second] = sides.map(|(document, old)| {
        let own: Option<Vec<Letter>> =
            word.iter().map(|class| Some(document.alphabet().members(old[class.index()]?)[0])).collect();
        match (own, run(document, &[])?) {
            (Some(own), _) => run(document, &own),
            (None, Output::Bool(_)) => Ok(Output::Bool(false)),
            (None, _) => Ok(Output::Null),
        }
    });
    let word = alignment.alphabet().spell(&word).into_iter().map(String::from).collect();
    Ok(Some(Difference { word, outputs: [first?, second?] }))
}

/// The field in which to compare, if either side has weights.
pub(crate) fn common_field(left: &Language, right: &Language) -> Option<Field> {
    [left.field(), right.field()].into_iter().flatten().max_by_key(|field| field.modulus())
}

fn distinguish(
    left: &Language,
    right: &Language,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Option<Vec<Class>>, Error> {
    if let Some(field) = common_field(left, right) {
        let (left, right) =
            (left.weighted(field, alphabet, budget)?, right.weighted(field, alphabet, budget)?);
        return Ok(distinguish_weighted(&left, &right, budget)?);
    }
    let is_complement = |language: &Language| matches!(language, Language::Words { complemented: true, .. });
    let is_machine = |language: &Language| matches!(language, Language::Machine(_));
    if left.is_boolean() && right.is_boolean() && !(is_machine(left) && is_machine(right)) {
        let complement = [left, right].iter().all(|language| is_complement(language) || is_machine(language));
        let (left, right) =
            (left.nfa(complement, alphabet, budget)?, right.nfa(complement, alphabet, budget)?);
        return Ok(distinguish_nfas(&left, &right, budget)?);
    }
    let as_numbers = left.is_boolean() || right.is_boolean();
    let comparable = |machine: Machine| {
        machine.map_outputs(|output| match output {
            Output::Text(text) => Output::from_text(text),
            _ if as_numbers => output.to_weight().map_or(Output::Null, Output::Number),
            _ => output.clone(),
        })
    };
    let (left, right) =
        (left.machine(alphabet, budget)?.into_owned(), right.machine(alphabet, budget)?.into_owned());
    Ok(distinguish_machines(&comparable(left), &comparable(right)))
}
