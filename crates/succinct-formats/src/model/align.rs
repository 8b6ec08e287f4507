//! One alphabet for two automata, and the letter that a user's text stands for.

use succinct_core::{Alphabet, Class, Letter};

use super::bit_vectors::guards::Guards;
use super::characters::{OTHER_LETTER, of_letters};
use super::ranges;
use crate::ReadError;
use crate::diagnostics::error::Result;

/// Why two alphabets cannot be compared.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AlignError {
    /// One has variables and the other has none.
    #[error("one automaton reads bit vectors and the other named letters, so they have no word in common")]
    Mixed,
    /// The bit-vector letters are no formulas, or are too intricate.
    #[error(transparent)]
    Labels(#[from] ReadError),
}

/// The letters of two alphabets together, in the classes that neither tells apart.
#[derive(Clone, Debug)]
pub struct Alignment {
    alphabet: Alphabet,
    classes: [Vec<Option<Class>>; 2],
}

/// A letter of both, with what it is in each.
type Joint = (String, [Option<Letter>; 2]);

impl Alignment {
    /// Named letters match by name. Bit-vector letters, and ranges of characters, are split until they match.
    /// A letter that one side lacks is its [`OTHER_LETTER`], if it has that.
    pub fn new(left: &Alphabet, right: &Alphabet) -> Result<Self, AlignError> {
        let sides = [left, right];
        let (letters, variables) = match sides.map(|side| side.variables().is_some()) {
            _ if left.names().eq(right.names()) => (by_name(sides), left.variables().map(<[String]>::to_vec)),
            [true, true] => by_assignments(sides).map(|(letters, variables)| (letters, Some(variables)))?,
            [false, false] => (by_characters(sides), None),
            _ if left.is_empty() || right.is_empty() => {
                (by_name(sides), left.variables().or(right.variables()).map(<[String]>::to_vec))
            }
            _ => return Err(AlignError::Mixed),
        };
        let classes = |letter: Letter| {
            [0, 1].map(|side| letters[letter.index()].1[side].map(|own| sides[side].class_of(own)))
        };
        let alphabet = Alphabet::new(letters.iter().map(|letter| letter.0.as_str()))
            .map_err(|_| AlignError::Mixed)?
            .grouped_by(classes);
        let old = |side: usize| {
            Class::all(alphabet.class_count())
                .map(|class| classes(alphabet.members(class)[0])[side])
                .collect()
        };
        let classes = [old(0), old(1)];
        Ok(Self { alphabet: variables.into_iter().fold(alphabet, Alphabet::with_variables), classes })
    }

    /// The joint alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// For each joint class, its class in the left alphabet, if that has its letters.
    pub fn left(&self) -> &[Option<Class>] {
        &self.classes[0]
    }

    /// The same for the right alphabet.
    pub fn right(&self) -> &[Option<Class>] {
        &self.classes[1]
    }
}

fn by_name([left, right]: [&Alphabet; 2]) -> Vec<Joint> {
    let names = left.names().chain(right.names().filter(|name| left.letter(name).is_none()));
    names.map(|name| (name.to_owned(), [left.letter(name), right.letter(name)])).collect()
}

/// A position among the letters of both alphabets as a side and a letter.
fn place(joint: &mut Joint, index: usize, left: &Alphabet) {
    let side = usize::from(index >= left.len());
    joint.1[side] = Some(Letter::new(index - side * left.len()));
}

fn by_characters([left, right]: [&Alphabet; 2]) -> Vec<Joint> {
    let mut letters = by_name([left, right]);
    let is_range =
        |name: &str| ranges::parse(name).is_some_and(|set| set.iter().any(|(first, last)| first < last));
    if left.names().chain(right.names()).any(is_range) {
        letters.retain(|letter| {
            ranges::parse(&letter.0).is_none() && (letter.0 != OTHER_LETTER || !letter.1.contains(&None))
        });
        for (holders, ranges) in ranges::pieces(&[of_letters(left), of_letters(right)].concat()) {
            let mut joint = (ranges::spell(&ranges), [None; 2]);
            holders.into_iter().for_each(|index| place(&mut joint, index, left));
            letters.push(joint);
        }
    }
    let others = [left, right].map(|side| side.letter(OTHER_LETTER));
    for (_, own) in &mut letters {
        *own = [own[0].or(others[0]), own[1].or(others[1])];
    }
    letters
}

fn by_assignments([left, right]: [&Alphabet; 2]) -> Result<(Vec<Joint>, Vec<String>)> {
    let mut guards = Guards::default();
    let gates =
        left.names().chain(right.names()).map(|name| guards.parse(name)).collect::<Result<Vec<_>>>()?;
    let split = guards.split(&gates)?;
    let mut letters: Vec<Joint> =
        guards.spell(&gates, &split)?.into_iter().map(|name| (name, [None; 2])).collect();
    for (index, within) in split.within.rows().enumerate() {
        within.iter().for_each(|&letter| place(&mut letters[letter as usize], index, left));
    }
    Ok((letters, guards.sorted_variables()))
}

/// The letter that stands for one of another alphabet: as [`find_letter`] gives it, or else the [`OTHER_LETTER`]. A
/// formula may have variables that this alphabet lacks.
#[doc(hidden)]
pub fn covering_letter(alphabet: &Alphabet, text: &str) -> Option<Letter> {
    match alphabet.variables() {
        Some(_) => alphabet.letter(text).or_else(|| letter_of_formula(alphabet, text, |_| true)),
        None => find_letter(alphabet, text).or_else(|| alphabet.letter(OTHER_LETTER)),
    }
}

/// A letter of the one class that a formula meets.
fn letter_of_formula(
    alphabet: &Alphabet,
    formula: &str,
    is_allowed: impl Fn(&str) -> bool,
) -> Option<Letter> {
    let mut guards = Guards::default();
    let gates = alphabet.names().chain([formula]).map(|name| guards.parse(name));
    let gates = gates.collect::<Result<Vec<_>>>().ok()?;
    if !guards.variables.names().iter().all(|name| is_allowed(&name)) {
        return None;
    }
    let split = guards.split(&gates).ok()?;
    let pieces = split.within.row(alphabet.len());
    let meets = |letter: &Letter| split.within.row(letter.index()).iter().any(|piece| pieces.contains(piece));
    let mut met = Letter::all(alphabet.len()).filter(meets);
    let first = met.next()?;
    met.all(|other| alphabet.class_of(other) == alphabet.class_of(first)).then_some(first)
}

/// The letter with this name; or the range that has this character; or, in a bit-vector alphabet, the letter
/// that this formula lies within. It is never the [`OTHER_LETTER`] for another name.
pub fn find_letter(alphabet: &Alphabet, text: &str) -> Option<Letter> {
    if let Some(letter) = alphabet.letter(text) {
        return Some(letter);
    }
    if let Some(variables) = alphabet.variables() {
        return letter_of_formula(alphabet, text, |name| variables.iter().any(|own| own == name));
    }
    let wanted = ranges::parse(text)?;
    let holds = |own: Vec<(u32, u32)>| {
        wanted.iter().all(|(a, b)| own.iter().any(|(first, last)| first <= a && b <= last))
    };
    alphabet.names().position(|name| ranges::parse(name).is_some_and(holds)).map(Letter::new)
}
