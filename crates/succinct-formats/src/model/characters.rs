//! Automata whose words are text.

use succinct_core::Alphabet;

use super::ranges::{self, Ranges};
use crate::Document;

/// The characters of each letter as inclusive ranges of code points, and none for a letter that is a longer name.
/// "Any other letter" has the characters that are left.
pub fn of_letters(alphabet: &Alphabet) -> Vec<Ranges> {
    let mut sets: Vec<Ranges> =
        alphabet.names().map(|name| ranges::parse(name).unwrap_or_default()).collect();
    if let Some(other) = alphabet.letter(OTHER_LETTER) {
        sets[other.index()] = ranges::complement(sets.concat());
    }
    sets
}

/// The characters of each letter, as sorted and inclusive ranges of code points. `None` unless each letter is a
/// character, a range of them, or "any other letter".
pub fn characters(alphabet: &Alphabet) -> Option<Vec<Vec<(u32, u32)>>> {
    let is_spelled = |name: &str| name == OTHER_LETTER || ranges::parse(name).is_some();
    (alphabet.variables().is_none() && alphabet.names().all(is_spelled)).then(|| of_letters(alphabet))
}

/// The first character of a letter that is a character or a range of them.
#[doc(hidden)]
pub fn first_character(letter: &str) -> Option<char> {
    ranges::parse(letter)?.into_iter().flat_map(|(first, last)| first..=last).find_map(char::from_u32)
}

/// A letter's name, with one character in place of a range of them or of "any other letter".
#[doc(hidden)]
pub fn example_letter(alphabet: &Alphabet, name: &str) -> String {
    let character = match alphabet.letter(name).filter(|_| name == OTHER_LETTER) {
        Some(other) => {
            let left = &of_letters(alphabet)[other.index()];
            let readable = ('a'..='z').chain('0'..='9').find(|&own| ranges::contains(left, own.into()));
            readable.or(left.first().and_then(|range| char::from_u32(range.0)))
        }
        None => first_character(name),
    };
    character.map_or_else(|| name.to_owned(), String::from)
}

impl Document {
    /// Whether the automaton comes from a pattern or a word list. Its words are then any text: it rejects those with
    /// a character that it does not name, and its complement accepts them.
    pub fn is_text(&self) -> bool {
        self.conventions.is_text
    }

    /// The same document with that said of it. It has no effect unless the letters are [`characters`].
    pub fn with_text(mut self, is_text: bool) -> Self {
        self.conventions.is_text = is_text && characters(&self.alphabet).is_some();
        self
    }

    /// For the result of an operation on `left` and `right`: it takes over what their files said.
    #[doc(hidden)]
    pub fn inheriting(mut self, left: &Self, right: &Self) -> Self {
        let [left, right] = [&left.conventions, &right.conventions];
        self.conventions.walnut_header =
            left.walnut_header.clone().filter(|_| left.walnut_header == right.walnut_header);
        self.conventions.has_bare_spaces = left.has_bare_spaces || right.has_bare_spaces;
        self.with_text(left.is_text || right.is_text)
    }
}

/// The letter that stands for every letter that its alphabet does not name, as in foma and HFST.
pub const OTHER_LETTER: &str = "@_IDENTITY_SYMBOL_@";
