//! Mealy machines, as acceptors of their traces. A letter is a pair `input/output`.

use succinct_core::kernel::IndexSet;
use succinct_core::{Alphabet, Letter};

use crate::diagnostics::error::Result;
use crate::{Document, DocumentError};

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
