//! The lines and the keys that all sections have.

use crate::diagnostics::error::{Result, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::model::bit_vectors::expression::{self, Constants, Tokens};

/// The lines of a text. One that ends in a backslash goes on with the next.
#[derive(Clone)]
pub(super) struct Lines<'a>(pub(super) &'a str);

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let (text, mut start) = (self.0, 0);
        let end = loop {
            let Some(length) = memchr::memchr(b'\n', &text.as_bytes()[start..]) else { break text.len() };
            let line = text[start..start + length].trim_ascii_end();
            if !line.ends_with('\\') || Tokens(line).last().is_none_or(|token| !token.ends_with('\\')) {
                break start + length;
            }
            start += length + 1;
        };
        self.0 = text.get(end + 1..).unwrap_or(&text[end..]);
        (!text.is_empty()).then_some(&text[..end])
    }
}

/// `true` and `false` are names where they are declared or start a line. With `has_plain_targets`, also at its end.
pub(super) fn constants<'a>(lines: Lines<'a>, has_plain_targets: bool) -> Constants<'a> {
    let text = lines.0;
    let is_name = |word: &&str| {
        let mut places = memchr::memmem::find_iter(text.as_bytes(), word);
        places.any(|at| !text[..at].ends_with('\\'))
            && lines.clone().any(|line| {
                let mut tokens = Tokens(line);
                match tokens.next() {
                    Some(key)
                        if key.starts_with("%States")
                            || key.starts_with("%Alphabet") && !has_plain_targets =>
                    {
                        tokens.any(|token| token == *word)
                    }
                    Some(first) if !first.starts_with('%') => {
                        first == *word || has_plain_targets && tokens.last() == Some(word)
                    }
                    _ => false,
                }
            })
    };
    Constants { names: ["true", "false"].into_iter().filter(is_name).collect() }
}

/// Mata passes over a key that it does not know. One that is nearly a known key is more likely a slip.
pub(super) fn pass_over(key: &str, notes: &mut Notes) -> Result<()> {
    let lower = key.to_lowercase();
    if ["%ini", "%fin", "%sta", "%eps", "%alp", "%acc"].iter().any(|stem| lower.starts_with(stem)) {
        return Err(malformed(key, format!("the key {} is unknown", quote(key))));
    }
    if !["%Name", "%Attribute"].iter().any(|known| key.starts_with(known))
        && !notes.0.iter().any(|note| note.to_string().starts_with("the key"))
    {
        notes.push(format!("the key {} is unknown, and is passed over as in Mata", quote(key)));
    }
    Ok(())
}

/// What `%Initial` or `%Final` says of the states.
pub(super) enum Selection<'a> {
    These(Vec<&'a str>),
    AllBut(Vec<&'a str>),
}

/// Reads the values of a key: a list, a disjunction, a constant, or a conjunction of negations.
pub(super) fn selection<'a>(
    key: &'a str,
    values: &[&'a str],
    constants: &Constants,
) -> Result<Selection<'a>> {
    let tokens = values.iter().flat_map(|values| Tokens(values));
    let mut tokens: Vec<&str> = tokens
        .filter(|&token| token != "(" && token != ")" || values.iter().any(|text| text.contains("!(")))
        .collect();
    if tokens.iter().all(|&token| token == "|" || !expression::is_operator(token)) {
        let all = tokens.iter().any(|token| constants.value(token) == Some(true));
        tokens.retain(|&token| token != "|" && constants.value(token).is_none());
        return Ok(if all { Selection::AllBut(Vec::new()) } else { Selection::These(tokens) });
    }
    let mut excluded = Vec::new();
    for conjunct in tokens.split(|&token| token == "&") {
        match *conjunct {
            [constant] if constants.value(constant) == Some(true) => {}
            ["!", name] if !expression::is_operator(name) && constants.value(name).is_none() => {
                excluded.push(name)
            }
            _ => {
                let error = unsupported(
                    conjunct.first().unwrap_or(&key),
                    format!("this formula after `{key}` names no set of states"),
                );
                return Err(error.with_help("write a list of states, or a conjunction of negated states"));
            }
        }
    }
    Ok(Selection::AllBut(excluded))
}

impl Selection<'_> {
    pub(super) fn tokens(&self) -> &[&str] {
        let (Self::These(tokens) | Self::AllBut(tokens)) = self;
        tokens
    }

    /// The states selected, out of `count`, given those that the tokens name.
    pub(super) fn resolve(&self, named: Vec<u32>, count: usize) -> Vec<u32> {
        if let Self::These(_) = self {
            return named;
        }
        let mut selected = vec![true; count];
        named.into_iter().for_each(|state| selected[state as usize] = false);
        (0..count as u32).filter(|&state| selected[state as usize]).collect()
    }
}
