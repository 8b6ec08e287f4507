//! Letters that people write for the empty word.

use crate::ReadOptions;
use crate::model::draft::Draft;

const LIKELY: [&str; 12] =
    ["ε", "ϵ", "ɛ", "𝜀", "λ", "Λ", "eps", "epsilon", "lambda", "\\epsilon", "\\varepsilon", "\\lambda"];

pub(crate) fn note_likely_epsilon(draft: &Draft, options: &ReadOptions, notes: &mut Vec<String>) {
    if let Some(letter) =
        LIKELY.iter().find(|letter| options.epsilon.is_none() && draft.letters.find(letter).is_some())
    {
        notes.push(format!("`{letter}` is read as a letter; --epsilon {letter} makes it the empty word"));
    }
}
