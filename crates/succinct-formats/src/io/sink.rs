//! Where a writer puts its bytes and its notes.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use succinct_core::Alphabet;

use crate::diagnostics::error::cannot_hold;
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::{Automaton, Document, Format, Names, Setting, WriteError, note};

pub(crate) type Written = Result<(), WriteError>;

pub(crate) struct Sink<'a> {
    pub(crate) format: Format,
    pub(crate) rename: bool,
    pub(crate) out: BufWriter<&'a mut dyn Write>,
    pub(crate) notes: Notes,
}

impl Sink<'_> {
    #[inline]
    pub(crate) fn put<const N: usize>(&mut self, parts: [&str; N]) -> io::Result<()> {
        parts.iter().try_for_each(|part| self.out.write_all(part.as_bytes()))
    }

    /// A line of `key` and the items, each after a space.
    pub(crate) fn list<S: AsRef<str>>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = S>,
    ) -> io::Result<()> {
        self.put([key])?;
        items.into_iter().try_for_each(|item| self.put([" ", item.as_ref()]))?;
        self.put(["\n"])
    }

    pub(crate) fn refuse_kind(&self, document: &Document) -> WriteError {
        let outputs = if matches!(document.automaton, Automaton::Dfa(_)) {
            " with outputs other than accept and reject"
        } else {
            ""
        };
        cannot_hold(self.format, format!("an automaton of kind {}{outputs}", document.kind()))
    }

    /// Refuses an alphabet of bit vectors, or one with a letter that does not fit.
    pub(crate) fn check_letters(&self, alphabet: &Alphabet, fits: impl Fn(&str) -> bool) -> Written {
        if alphabet.variables().is_some() {
            return Err(WriteError::CannotHold {
                format: self.format,
                what: "bit-vector letters".to_owned(),
                note: "bit-vector letters".into(),
                instead: Format::Mata,
            });
        }
        alphabet
            .names()
            .find(|name| !fits(name))
            .map_or(Ok(()), |name| Err(cannot_hold(self.format, format!("the letter {}", quote(name)))))
    }

    /// The names if all fit. Otherwise numbers, if that is allowed.
    pub(crate) fn names<'n>(
        &self,
        names: &'n Names,
        fits: impl Fn(&str) -> bool,
    ) -> Result<Cow<'n, Names>, WriteError> {
        match names.iter().find(|name| !fits(name)) {
            None => Ok(Cow::Borrowed(names)),
            Some(_) if self.rename => Ok(Cow::Owned(Names::numbered("q", names.len()))),
            Some(name) => Err(cannot_hold(
                self.format,
                note!(
                    "the state name {} ({} numbers the states)",
                    quote(&name),
                    Setting::switch("rename", true)
                ),
            )),
        }
    }
}
