//! Mata's tokens and Boolean formulas.

use std::borrow::Cow;

use succinct_monads::{Circuit, GateId};

use crate::diagnostics::error::{Result, malformed};

/// The tokens of a line up to its comment. A quoted token keeps its quotes.
pub(crate) struct Tokens<'a>(pub(crate) &'a str);

const SPACE: u8 = 1;
const OPERATOR: u8 = 2;
const COMMENT: u8 = 3;

const ROLES: [u8; 256] = {
    let mut roles = [0; 256];
    (roles[b' ' as usize], roles[b'\t' as usize], roles[b'\r' as usize], roles[b'\n' as usize]) =
        (SPACE, SPACE, SPACE, SPACE);
    (roles[b'(' as usize], roles[b')' as usize], roles[b'!' as usize]) = (OPERATOR, OPERATOR, OPERATOR);
    (roles[b'&' as usize], roles[b'|' as usize], roles[b'#' as usize]) = (OPERATOR, OPERATOR, COMMENT);
    roles
};

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.0.as_bytes();
        // A backslash at the end of a line joins the next one.
        let joins = |at: usize| {
            bytes[at] == b'\\' && self.0[at + 1..].trim_start_matches([' ', '\t', '\r']).starts_with('\n')
        };
        let start = (0..bytes.len()).find(|&at| ROLES[bytes[at] as usize] != SPACE && !joins(at))?;
        let end = match ROLES[bytes[start] as usize] {
            COMMENT => return None,
            OPERATOR => start + 1,
            _ if bytes[start] == b'"' => {
                let mut escaped = false;
                let closes = |&at: &usize| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = bytes[at] == b'\\';
                        bytes[at] == b'"'
                    }
                };
                (start + 1..bytes.len()).find(closes).map_or(bytes.len(), |at| at + 1)
            }
            _ => (start + 1..bytes.len())
                .find(|&at| ROLES[bytes[at] as usize] != 0 || joins(at))
                .unwrap_or(bytes.len()),
        };
        let token = &self.0[start..end];
        self.0 = &self.0[end..];
        Some(token)
    }
}

pub(crate) fn is_operator(token: &str) -> bool {
    ROLES[token.as_bytes()[0] as usize] == OPERATOR
}

pub(crate) fn constant(token: &str) -> Option<bool> {
    match token {
        "\\true" | "true" => Some(true),
        "\\false" | "false" => Some(false),
        _ => None,
    }
}

/// Which tokens are constants in one section. Older files spell them without the backslash, but a state may be called
/// `true` too.
#[derive(Clone, Default)]
pub(crate) struct Constants<'a> {
    pub(crate) names: Vec<&'a str>,
}

impl Constants<'_> {
    pub(crate) fn value(&self, token: &str) -> Option<bool> {
        constant(token).filter(|_| !self.names.contains(&token))
    }
}

/// The name that a token spells.
pub(crate) fn name(token: &str) -> Result<Cow<'_, str>> {
    let Some(quoted) = token.strip_prefix('"') else {
        return if is_operator(token) {
            Err(malformed(token, format!("expected a name, found `{token}`")))
        } else {
            Ok(token.into())
        };
    };
    let (mut name, mut chars) = (String::new(), quoted.chars().peekable());
    while let Some(c) = chars.next() {
        match c {
            '"' => return Ok(name.into()),
            '\\' => name.push(chars.next_if(|c| matches!(c, '"' | '\\')).unwrap_or('\\')),
            _ => name.push(c),
        }
    }
    Err(malformed(token, "this quote is never closed"))
}

/// Whether a name is one token as it stands, to Mata too.
pub(crate) fn is_plain(name: &str) -> bool {
    !name.is_empty()
        && constant(name).is_none()
        && !name.chars().any(|c| c.is_whitespace() || c.is_control() || "()!&|#%@\"\\".contains(c))
}

pub(crate) fn spell(name: &str) -> Cow<'_, str> {
    if is_plain(name) {
        return name.into();
    }
    // Mata keeps both of two backslashes, so one is only doubled where it would escape what follows.
    let mut quoted = String::from('"');
    for (at, c) in name.char_indices() {
        if c == '"'
            || c == '\\' && name[at + 1..].chars().next().is_none_or(|next| matches!(next, '"' | '\\'))
        {
            quoted.push('\\');
        }
        quoted.push(c);
    }
    (quoted + "\"").into()
}

/// A formula between parentheses, while it is read.
#[derive(Default)]
struct Group {
    disjuncts: Vec<GateId>,
    conjuncts: Vec<GateId>,
    negated: bool,
}

impl Group {
    fn end_disjunct(&mut self, circuit: &mut Circuit) {
        let conjunction = circuit.and(self.conjuncts.drain(..));
        self.disjuncts.push(conjunction);
    }

    fn close(mut self, circuit: &mut Circuit) -> GateId {
        self.end_disjunct(circuit);
        circuit.or(self.disjuncts)
    }
}

/// Parses a formula into a circuit, with `symbol` giving the gate of each name. It does not recurse.
pub(crate) fn parse<'a>(
    text: &'a str,
    constants: &Constants,
    circuit: &mut Circuit,
    mut symbol: impl FnMut(&mut Circuit, &'a str) -> Result<GateId>,
) -> Result<GateId> {
    let (mut outer, mut group, mut expects_operand) = (Vec::new(), Group::default(), true);
    for token in Tokens(text) {
        let operand = match (expects_operand, token) {
            (true, "!") => {
                group.negated ^= true;
                continue;
            }
            (true, "(") => {
                outer.push(std::mem::take(&mut group));
                continue;
            }
            (false, "&" | "|") => {
                if token == "|" {
                    group.end_disjunct(circuit);
                }
                expects_operand = true;
                continue;
            }
            (false, ")") => {
                let parent =
                    outer.pop().ok_or_else(|| malformed(token, "this parenthesis closes nothing"))?;
                std::mem::replace(&mut group, parent).close(circuit)
            }
            (false, _) => return Err(malformed(token, "expected `&` or `|` here")),
            (true, _) if is_operator(token) => {
                return Err(malformed(token, format!("expected a name, found `{token}`")));
            }
            (true, _) => match constants.value(token) {
                Some(value) => circuit.constant(value),
                None => symbol(circuit, token)?,
            },
        };
        group.conjuncts.push(if std::mem::take(&mut group.negated) { circuit.not(operand) } else { operand });
        expects_operand = false;
    }
    if expects_operand || !outer.is_empty() {
        return Err(malformed(&text[text.trim_end().len()..], "the formula ends too early"));
    }
    Ok(group.close(circuit))
}
