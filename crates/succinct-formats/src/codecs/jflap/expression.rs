//! JFLAP's regular expressions: `+` is choice, `!` the empty word and `ø` the empty language.

use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::regex::reading;
use crate::{Dialect, Document, ReadOptions};

/// `place` is the element in the file, since entities keep its text from being a part of that.
pub(super) fn read(expression: &str, place: &str, notes: &mut Notes) -> Result<Document> {
    let expression = if expression.contains('\n') { expression.trim() } else { expression };
    let mut pattern = String::new();
    let mut expects_operand = true;
    for c in expression.chars() {
        if expects_operand && "+*)".contains(c) {
            return Err(malformed(
                place,
                format!("an operand is missing before `{c}`; JFLAP writes the empty word as `!`"),
            ));
        }
        expects_operand = "+(".contains(c);
        match c {
            '+' => pattern.push('|'),
            '*' | '(' | ')' => pattern.push(c),
            '!' | 'λ' | 'ε' => pattern.push_str("()"),
            'ø' | '∅' => pattern.push_str("[a&&b]"),
            _ => regex_syntax::escape_into(c.encode_utf8(&mut [0; 4]), &mut pattern),
        }
    }
    if expects_operand && !expression.is_empty() {
        return Err(malformed(place, "the expression ends too early; to JFLAP, `+` is a choice"));
    }
    if let Some(c) = expression.chars().find(|&c| " |?.[".contains(c)) {
        notes.push(format!("as in JFLAP, `{c}` is a letter in a regular expression"));
    }
    reading::read(&pattern, &ReadOptions::default().dialect(Dialect::Rust), notes)
        .map_err(|error| error.at(place))
}
