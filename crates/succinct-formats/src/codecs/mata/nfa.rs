//! NFA sections, over named letters or bit vectors.

use succinct_core::kernel::IndexSet;

use super::lines::{Lines, Selection, constants, pass_over, selection};
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::model::bit_vectors::expression::{Constants, Tokens, constant, is_operator, name};
use crate::model::bit_vectors::guards::Guards;
use crate::model::draft::Draft;
use crate::{Document, ReadOption, ReadOptions, note};

/// The largest symbol, which Mata writes for the empty word.
pub(super) const EPSILON: &str = "4294967295";

#[derive(Default)]
struct Reader<'a> {
    constants: Constants<'a>,
    /// Whether that symbol is read as the empty word, and whether it was met.
    takes_epsilon: bool,
    has_epsilon: bool,
    draft: Draft,
    /// The distinct labels of a bit-vector section. Until they are split, arcs hold their numbers.
    labels: IndexSet<&'a str>,
    initial: Vec<&'a str>,
    accepting: Vec<&'a str>,
    epsilon: Vec<&'a str>,
    declared_states: Vec<u32>,
    declared_letters: Vec<&'a str>,
    /// The last source and its number: lines mostly come by source.
    source: (&'a str, u32),
}

pub(super) fn read(lines: Lines, bits: bool, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let text = lines.0;
    let takes_epsilon = options.epsilon.as_deref() != Some("none");
    let mut reader =
        Reader { constants: constants(lines.clone(), !bits), takes_epsilon, ..Reader::default() };
    reader.draft.arcs.reserve(text.len() / 12);
    for line in lines {
        let mut tokens = Tokens(line);
        match tokens.next() {
            None => {}
            Some(key) if key.starts_with('%') => reader.key(key, tokens, notes)?,
            Some(source) if bits => reader.guarded(line, source, tokens.0)?,
            Some(source) => reader.explicit(line, source, tokens)?,
        }
    }
    if reader.has_epsilon && !options.is_epsilon(EPSILON) {
        notes.push(note!(
            "the symbol {} is read as the empty word, as Mata writes it; {} makes it a letter",
            EPSILON,
            ReadOption::Epsilon.to("none")
        ));
    }
    reader.finish(text, bits, notes)
}

impl<'a> Reader<'a> {
    fn key(&mut self, key: &'a str, values: Tokens<'a>, notes: &mut Notes) -> Result<()> {
        match key {
            "%Initial" | "%InitialFormula" => self.initial.push(values.0),
            "%Final" | "%FinalFormula" => self.accepting.push(values.0),
            "%Epsilon" => self.epsilon.extend(values),
            "%Alphabet" | "%Alphabet-enum" => self.declared_letters.extend(values),
            "%States" | "%States-enum" => {
                for token in values {
                    let state = self.state(token)?;
                    self.declared_states.push(state);
                }
            }
            _ if ["%Alphabet-", "%States-", "%Nodes"].iter().any(|known| key.starts_with(known)) => {}
            _ => pass_over(key, notes)?,
        }
        Ok(())
    }

    #[inline]
    fn state(&mut self, token: &str) -> Result<u32> {
        Ok(self.draft.states.intern(&name(token)?))
    }

    #[inline]
    fn source(&mut self, token: &'a str) -> Result<u32> {
        if self.source.0 != token {
            self.source = (token, self.state(token)?);
        }
        Ok(self.source.1)
    }

    fn explicit(&mut self, line: &'a str, source: &'a str, mut tokens: Tokens<'a>) -> Result<()> {
        let source = self.source(source)?;
        let mut rest = (tokens.next(), tokens.next(), tokens.next());
        if rest.1 == Some("&") {
            rest = (rest.0, rest.2, tokens.next());
        }
        match rest {
            (Some("\\false"), Some("\\true"), None) => {}
            (Some(EPSILON), Some(target), None) if self.takes_epsilon => {
                let target = self.state(target)?;
                self.draft.epsilon.push((source, target));
                self.has_epsilon = true;
            }
            (Some(letter), Some(target), None) => {
                let arc = (source, self.draft.letters.intern(&name(letter)?), self.state(target)?);
                self.draft.arcs.push(arc);
            }
            (Some("("), Some(")"), Some(target)) if tokens.next().is_none() => {
                let target = self.state(target)?;
                self.draft.epsilon.push((source, target));
            }
            _ => return Err(malformed(line.trim(), "a transition is a source, a letter and a target")),
        }
        Ok(())
    }

    fn guarded(&mut self, line: &'a str, source: &'a str, rest: &'a str) -> Result<()> {
        let source = self.source(source)?;
        // The target is the last token. Without quotes and comments, it is found from the end.
        let tail = match memchr::memchr2(b'"', b'#', rest.as_bytes()) {
            None => rest.trim_ascii_end().rsplit([' ', '\t']).next().unwrap_or(rest),
            Some(_) => rest,
        };
        let target = Tokens(tail).last().filter(|target| !is_operator(target));
        let label = target.map(|target| rest[..target.as_ptr().addr() - rest.as_ptr().addr()].trim_ascii());
        let label =
            label.map(|label| label.strip_suffix('&').unwrap_or(label)).filter(|label| !label.is_empty());
        let Some((label, target)) = label.zip(target) else {
            return Err(malformed(line.trim(), "a transition is a source, a formula and a target"));
        };
        match self.constants.value(target) {
            None => {
                let arc = (source, self.labels.insert_full(label).0 as u32, self.state(target)?);
                self.draft.arcs.push(arc);
                Ok(())
            }
            Some(value) if !value || constant(label) == Some(false) => Ok(()),
            Some(_) => Err(malformed(target, "a transition of an NFA cannot lead to a constant")),
        }
    }

    fn finish(mut self, text: &str, bits: bool, notes: &mut Notes) -> Result<Document> {
        let selections = [
            selection("%Initial", &self.initial, &self.constants)?,
            selection("%Final", &self.accepting, &self.constants)?,
        ];
        if matches!(selections[0], Selection::AllBut(_)) {
            notes.push("`%Initial` is read as a formula; Mata itself takes just the states that it names, and drops any `!`".to_owned());
        }
        let [initial, accepting] = selections.each_ref().map(|selection| {
            selection.tokens().iter().map(|token| self.state(token)).collect::<Result<Vec<_>>>()
        });
        self.draft.initial = selections[0].resolve(initial?, self.draft.states.len());
        self.draft.accepting = selections[1].resolve(accepting?, self.draft.states.len());
        undeclared(text, "state", self.draft.states.names(), &self.declared_states)?;
        if bits {
            self.split()?;
        } else {
            self.drop_epsilon_letters()?;
            let declared = self
                .declared_letters
                .iter()
                .filter(|&&token| !(self.epsilon.contains(&token) || token == EPSILON && self.takes_epsilon));
            let declared = declared
                .map(|token| Ok(self.draft.letters.intern(&name(token)?)))
                .collect::<Result<Vec<_>>>()?;
            undeclared(text, "letter", self.draft.letters.names(), &declared)?;
        }
        self.draft.into_nfa()
    }

    fn drop_epsilon_letters(&mut self) -> Result<()> {
        if self.epsilon.is_empty() {
            return Ok(());
        }
        let silent = self.epsilon.iter().map(|token| name(token)).collect::<Result<Vec<_>>>()?;
        let old = std::mem::take(&mut self.draft.letters);
        let new: Vec<_> = old
            .names()
            .iter()
            .map(|letter| (!silent.contains(&letter)).then(|| self.draft.letters.intern(&letter)))
            .collect();
        self.draft.epsilon.extend(
            self.draft.arcs.iter().filter(|arc| new[arc.1 as usize].is_none()).map(|arc| (arc.0, arc.2)),
        );
        self.draft.arcs.retain_mut(|arc| new[arc.1 as usize].map(|letter| arc.1 = letter).is_some());
        Ok(())
    }

    fn split(&mut self) -> Result<()> {
        if let Some(token) = self.epsilon.first() {
            return Err(crate::diagnostics::error::unsupported(
                token,
                "epsilon moves over bit vectors cannot be read",
            ));
        }
        let mut guards = Guards::default();
        let gates = self.labels.iter().map(|label| guards.parse(label)).collect::<Result<Vec<_>>>()?;
        self.draft.split_guards(&guards, &gates)
    }
}

/// Refuses a name that is in use but not in the list, if the file has a list.
fn undeclared(text: &str, what: &str, used: &crate::Names, declared: &[u32]) -> Result<()> {
    let mut listed = vec![declared.is_empty(); used.len()];
    declared.iter().for_each(|&id| listed[id as usize] = true);
    let Some(missing) = listed.iter().position(|&listed| !listed).and_then(|id| used.iter().nth(id)) else {
        return Ok(());
    };
    let uses = Lines(text)
        .flat_map(|line| Tokens(line).enumerate())
        .filter(|(place, _)| what == "state" || *place == 1);
    let token = uses.map(|(_, token)| token).find(|token| name(token).is_ok_and(|name| name == missing));
    Err(malformed(
        token.unwrap_or_default(),
        format!("the {what} {} is not among those that the file lists", quote(&missing)),
    ))
}
