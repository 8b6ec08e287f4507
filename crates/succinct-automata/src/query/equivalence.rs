//! Equivalence of automata of any two kinds.

use succinct_core::{Alphabet, Budget, Class};
use succinct_formats::{Alignment, Document, Meaning, Output, example_letter};
use succinct_generators::distinguish_weighted;
use succinct_minimize::{distinguish_machines, distinguish_nfas};

use crate::language::{Language, Machine};
use crate::{Error, Responses};

/// A word on which two automata differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    word: Vec<String>,
    example: Vec<String>,
    outputs: [Output; 2],
    responses: Option<Box<Responses>>,
}

impl Difference {
    /// The letters of the word. It is a shortest one, but for rare cases over the rationals.
    pub fn word(&self) -> &[String] {
        &self.word
    }

    /// The word with one character in place of each letter that stands for a range of them, or for any other letter.
    pub fn example(&self) -> Vec<String> {
        self.example.clone()
    }

    /// What the first and the second automaton give for it.
    pub fn outputs(&self) -> &[Output; 2] {
        &self.outputs
    }

    /// For two Mealy machines, the word as a sequence of inputs, with the outputs of each.
    pub fn responses(&self) -> Option<&Responses> {
        self.responses.as_deref()
    }
}

/// Compares two automata of any kinds: `None` if they give every word the same output.
///
/// [`Meaning::between`] says when two outputs are the same, and [`Meaning::modulus`] whether that is only
/// modulo a prime. An automaton rejects each word with a letter that it lacks.
///
/// # Errors
///
/// If the alphabets or the outputs cannot be compared, or the budget ends.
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
    let meaning = Meaning::between(left, right);
    let word = distinguish(&ours?, &theirs?, meaning, alignment.alphabet(), budget)?;
    Ok(word.map(|word| difference(left, right, &alignment, &word)))
}

/// What two automata give for a word over their joint classes.
pub(crate) fn difference(
    left: &Document,
    right: &Document,
    alignment: &Alignment,
    word: &[Class],
) -> Difference {
    let sides = [(left, alignment.left()), (right, alignment.right())];
    let outputs = sides.map(|(document, old)| {
        let own: Option<Vec<Class>> = word.iter().map(|class| old[class.index()]).collect();
        own.map_or_else(|| document.automaton().rejection(), |own| document.automaton().run(&own))
    });
    let word: Vec<String> = alignment.alphabet().spell(word).into_iter().map(String::from).collect();
    let responses = Responses::new([left, right], &word).map(Box::new);
    let example = word.iter().map(|name| example_letter(alignment.alphabet(), name)).collect();
    Difference { word, example, outputs, responses }
}

fn distinguish(
    left: &Language,
    right: &Language,
    meaning: Meaning,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Option<Vec<Class>>, Error> {
    if let Some(field) = meaning.field() {
        let left = left.weighted(field, alphabet, budget)?;
        let right = right.weighted(field, alphabet, budget)?;
        return Ok(distinguish_weighted(&left, &right, budget)?);
    }
    let is_complement = |language: &Language| matches!(language, Language::Words { complemented: true, .. });
    let is_machine = |language: &Language| matches!(language, Language::Machine(_));
    if left.is_boolean() && right.is_boolean() && !(is_machine(left) && is_machine(right)) {
        let complement = [left, right].iter().all(|language| is_complement(language) || is_machine(language));
        let left = left.nfa(complement, alphabet, budget)?;
        let right = right.nfa(complement, alphabet, budget)?;
        return Ok(distinguish_nfas(&left, &right, budget)?);
    }
    let comparable = |machine: Machine| machine.map_outputs(|output| meaning.canonical(output));
    let left = left.machine(alphabet, budget)?.into_owned();
    let right = right.machine(alphabet, budget)?.into_owned();
    Ok(distinguish_machines(&comparable(left), &comparable(right)))
}
