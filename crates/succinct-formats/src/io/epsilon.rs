//! Letters that people write for the empty word.

use crate::diagnostics::note::Notes;
use crate::model::draft::Draft;
use crate::{ReadOption, ReadOptions, note};

const LIKELY: [&str; 12] =
    ["ε", "ϵ", "ɛ", "𝜀", "λ", "Λ", "eps", "epsilon", "lambda", "\\epsilon", "\\varepsilon", "\\lambda"];

pub(crate) fn note_likely_epsilon(draft: &Draft, options: &ReadOptions, notes: &mut Notes) {
    if let Some(letter) =
        LIKELY.iter().find(|letter| options.epsilon.is_none() && draft.letters.find(letter).is_some())
    {
        notes.push(note!(
            "`{}` is read as a letter; {} makes it the empty word",
            *letter,
            ReadOption::Epsilon.to(letter)
        ));
    }
}
