//! Mealy machines, as acceptors of their traces. A letter is a pair `input/output`.

use succinct_core::kernel::{IndexMap, IndexSet};
use succinct_core::{Alphabet, Letter};
use succinct_monads::{GroupAction, Permutation};

use crate::{Document, DocumentError, Output};

/// The input and the output of a letter. The output may have slashes, and the input may be one.
pub(crate) fn split_pair(letter: &str) -> Option<(&str, &str)> {
    letter.strip_prefix("//").map(|output| ("/", output)).or_else(|| letter.split_once('/'))
}

impl Document {
    /// The same document as a Mealy machine: its letters are pairs `input/output`, and it accepts the traces.
    ///
    /// # Errors
    ///
    /// If a letter is no such pair.
    pub fn into_mealy(mut self) -> Result<Self, DocumentError> {
        if let Some(letter) = self.alphabet.names().find(|letter| split_pair(letter).is_none()) {
            return Err(DocumentError::NoPair(letter.to_owned()));
        }
        self.conventions.is_mealy = true;
        Ok(self)
    }

    /// Whether the letters are pairs of an input and an output.
    pub fn is_mealy(&self) -> bool {
        self.conventions.is_mealy
    }

    /// The inputs of a Mealy machine.
    pub fn inputs(&self) -> Option<Alphabet> {
        let pairs = Letter::all(self.alphabet.len()).map(|letter| Some(self.pair(letter)?.0));
        Alphabet::new(pairs.collect::<Option<IndexSet<&str>>>()?).ok().filter(|_| self.is_mealy())
    }

    /// The input and the output of one of the letters of a Mealy machine.
    pub fn pair(&self, letter: Letter) -> Option<(&str, &str)> {
        split_pair(self.alphabet.name(letter)).filter(|_| self.is_mealy())
    }
}

/// An element of a group in cycles. For a Mealy machine they are over the inputs, or over the outputs if it moves no
/// input. An element that does not permute the two apart is shown over the letters.
#[doc(hidden)]
pub fn cycles(group: &GroupAction<Output>, by: &Permutation, is_mealy: bool) -> String {
    let symmetry = is_mealy.then(|| group.symmetry(by));
    let parted = symmetry.as_ref().and_then(|symmetry| {
        let mut sides: [IndexMap<&str, &str>; 2] = Default::default();
        for (from, to) in symmetry.letters() {
            let [from, to] = [split_pair(from)?, split_pair(to)?].map(<[&str; 2]>::from);
            if (0..2).any(|side| *sides[side].entry(from[side]).or_insert(to[side]) != to[side]) {
                return None;
            }
        }
        sides.into_iter().map(spell_cycles).find(|spelled| !spelled.is_empty())
    });
    parted.unwrap_or_else(|| group.cycles(by))
}

fn spell_cycles(mut images: IndexMap<&str, &str>) -> String {
    images.retain(|from, to| from != to);
    let mut text = String::new();
    for first in Vec::from_iter(images.keys().copied()) {
        let mut cycle = Vec::new();
        let mut name = first;
        while let Some(next) = images.swap_remove(name) {
            cycle.push(std::mem::replace(&mut name, next));
        }
        if !cycle.is_empty() {
            text += &format!("({})", cycle.join(" "));
        }
    }
    text
}
