//! Operations on languages, for every kind that accepts and rejects.
//!
//! Alphabets are aligned as for [`equivalent`](crate::equivalent). A result is not reduced, and is of the kind that
//! comes without needless determinization; [`to_nfa`] and [`reduce`](crate::reduce) turn it into another.
//!
//! ```
//! use succinct_automata::operations::{accepted_words, complement, intersection, to_regex, word_outside};
//! use succinct_automata::{Budget, read_pattern};
//!
//! let budget = &mut Budget::default();
//! let [digits, padded] = [read_pattern("[0-9]+")?, read_pattern("0.+")?];
//! let numbers = intersection(&digits, &complement(&padded, budget)?, budget)?;
//! assert_eq!(to_regex(&numbers, budget)?, "0|[1-9][0-9]*");
//! assert_eq!(word_outside(&digits, &numbers, budget)?, Some(vec!["0".to_owned(), "0".to_owned()]));
//! assert_eq!(accepted_words(&numbers, Budget::default())?.nth(10).transpose()?.unwrap().concat(), "10");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod counting;
mod formulas;
mod pattern;
mod rational;
mod sets;
mod words;

use succinct_core::{Alphabet, Budget, Class};
use succinct_formats::{Alignment, Automaton, Document, Format, Kind, Names, example_letter, read_pattern};

pub use num_bigint::BigUint;

pub use self::counting::{RandomWords, count_words, count_words_of_length, is_finite, random_words};
pub use self::pattern::{to_pattern, to_regex};
pub use self::rational::{concatenation, reversal, star};
use self::sets::{Paths, Signs};
pub use self::words::{AcceptedWords, accepted_words};
use crate::Error;

fn combine(left: &Document, right: &Document, signs: Signs, budget: &mut Budget) -> Result<Document, Error> {
    budget.enter("combining");
    let alignment = Alignment::new(left.alphabet(), right.alphabet())?;
    let operands = [(left, alignment.left()), (right, alignment.right())];
    let automaton = match operands.iter().any(|(document, _)| formulas::needs_formulas(document)) {
        true => formulas::combine(operands, signs, budget)?,
        false => {
            let [ours, theirs] = operands.map(|(document, own)| Paths::over(document, own, budget));
            let both = ours?.negated(signs.operands[0]).meet(theirs?.negated(signs.operands[1]), budget)?;
            both.negated(signs.result).into_automaton(budget)?
        }
    };
    let result = Document::new(alignment.alphabet().clone(), automaton).expect("it reads the joint classes");
    let result = result.inheriting(left, right);
    // Each prefix of a trace is a trace. A union and an intersection keep that so, and a difference does not.
    let is_mealy = left.is_mealy() && right.is_mealy() && signs.operands == [signs.result; 2];
    Ok(if is_mealy { result.into_mealy().expect("the letters of both are pairs") } else { result })
}

/// The words that either accepts.
///
/// # Errors
///
/// If an automaton does more than accept and reject, the alphabets cannot be compared, or the budget ends.
pub fn union(left: &Document, right: &Document, budget: &mut Budget) -> Result<Document, Error> {
    combine(left, right, Signs { operands: [true, true], result: true }, budget)
}

/// The words that both accept.
///
/// # Errors
///
/// As for [`union`].
pub fn intersection(left: &Document, right: &Document, budget: &mut Budget) -> Result<Document, Error> {
    combine(left, right, Signs { operands: [false, false], result: false }, budget)
}

/// The words that `left` accepts and `right` rejects.
///
/// # Errors
///
/// As for [`union`].
pub fn difference(left: &Document, right: &Document, budget: &mut Budget) -> Result<Document, Error> {
    combine(left, right, Signs { operands: [false, true], result: false }, budget)
}

/// The words that just one of the two accepts.
///
/// # Errors
///
/// As for [`union`].
pub fn symmetric_difference(
    left: &Document,
    right: &Document,
    budget: &mut Budget,
) -> Result<Document, Error> {
    union(&difference(left, right, budget)?, &difference(right, left, budget)?, budget)
}

/// A shortest accepted word. `None` if the language is empty.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends.
pub fn shortest_word(document: &Document, budget: &mut Budget) -> Result<Option<Vec<String>>, Error> {
    let word = Paths::of(document, budget)?.shortest_word(budget)?;
    Ok(word.map(|word| instance(document.alphabet(), &word)))
}

/// Whether an automaton accepts no word.
///
/// # Errors
///
/// As for [`shortest_word`].
pub fn is_empty(document: &Document, budget: &mut Budget) -> Result<bool, Error> {
    Ok(shortest_word(document, budget)?.is_none())
}

/// The words that an automaton rejects: over its own letters, or over all characters if it
/// [is text](Document::is_text). That of an NFA is a universal automaton with the same states, and the other way round.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends.
pub fn complement(document: &Document, budget: &mut Budget) -> Result<Document, Error> {
    let everything = match document.is_text() {
        true => read_pattern("(?s).").expect("it is a pattern").alphabet().clone(),
        false => document.alphabet().clone(),
    };
    let alignment = Alignment::new(document.alphabet(), &everything)?;
    let automaton = match formulas::needs_formulas(document) {
        true => formulas::complement(document, alignment.left(), budget)?,
        false => Paths::over(document, alignment.left(), budget)?.negated(true).into_automaton(budget)?,
    };
    let result = Document::new(alignment.alphabet().clone(), automaton).expect("it reads the joint classes");
    Ok(result.inheriting(document, document))
}

/// A shortest word that `left` accepts and `right` rejects. `None` if the one language lies within the other.
///
/// # Errors
///
/// As for [`union`].
pub fn word_outside(
    left: &Document,
    right: &Document,
    budget: &mut Budget,
) -> Result<Option<Vec<String>>, Error> {
    budget.enter("comparing languages");
    let alignment = Alignment::new(left.alphabet(), right.alphabet())?;
    let ours = Paths::over(left, alignment.left(), budget)?;
    let word = ours.within(
        &Paths::over(right, alignment.right(), budget)?,
        succinct_minimize::word_outside,
        budget,
    )?;
    Ok(word.map(|word| instance(alignment.alphabet(), &word)))
}

/// Whether `right` accepts every word that `left` does. Where it does not, this can be far quicker than [`word_outside`].
///
/// # Errors
///
/// As for [`union`].
pub fn is_subset(left: &Document, right: &Document, budget: &mut Budget) -> Result<bool, Error> {
    budget.enter("comparing languages");
    let alignment = Alignment::new(left.alphabet(), right.alphabet())?;
    let ours = Paths::over(left, alignment.left(), budget)?;
    Ok(ours.within(
        &Paths::over(right, alignment.right(), budget)?,
        succinct_minimize::is_included,
        budget,
    )?)
}

/// A word of these classes. For a range of characters it has the first.
fn instance(alphabet: &Alphabet, word: &[Class]) -> Vec<String> {
    let spell = |class: &Class| {
        // A letter that shows on a screen makes the better example.
        let members = alphabet.members(*class);
        let letter = *members
            .iter()
            .find(|&&letter| alphabet.name(letter).starts_with(char::is_alphanumeric))
            .unwrap_or(&members[0]);
        example_letter(alphabet, alphabet.name(letter))
    };
    word.iter().map(spell).collect()
}

/// The same language as an NFA, or as a DFA where it comes out deterministic. A DFA or an NFA stays as it is.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends.
pub fn to_nfa(document: &Document, budget: &mut Budget) -> Result<Document, Error> {
    let nfa = Paths::of(document, budget)?.into_nfa(budget)?;
    if document.kind() == Kind::Nfa {
        return Ok(document.clone());
    }
    let names = match document.kind() {
        Kind::Dfa if nfa.state_count() == document.state_count() => document.names().clone(),
        _ => Names::numbered("q", nfa.state_count()),
    };
    Ok(document.derive(
        document.alphabet().clone(),
        nfa.into_dfa().map_or_else(Automaton::Nfa, Automaton::from),
        names,
    ))
}

/// Whether the result of an operation must go through [`to_nfa`] before other tools can read it in a format.
pub fn needs_nfa(document: &Document, format: Format) -> bool {
    match document.kind() {
        Kind::Universal | Kind::Boolean => format != Format::Json,
        Kind::Afa => !matches!(format, Format::Json | Format::Mata),
        _ => false,
    }
}
