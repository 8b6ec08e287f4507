//! The tokens of DOT.

use std::borrow::Cow;

use crate::diagnostics::error::{Result, malformed};

/// A token as it stands in the file, with its quotes or angle brackets. Strings with `+` between are one token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a>(pub(super) &'a str);

impl<'a> Token<'a> {
    pub(super) fn is_id(self) -> bool {
        !["{", "}", "[", "]", ";", ",", "=", ":", "+", "->", "--"].contains(&self.0)
    }

    pub(super) fn is(self, keyword: &str) -> bool {
        self.0.eq_ignore_ascii_case(keyword)
    }

    /// The markup of an HTML label.
    pub(super) fn html(self) -> Option<&'a str> {
        self.0.strip_prefix('<')?.strip_suffix('>')
    }

    /// The text between the quotes, escapes and all.
    pub(super) fn raw(self) -> Cow<'a, str> {
        let inside = |string: &'a str| &string[1..string.len() - 1];
        match self.0.strip_prefix('"') {
            None => self.html().unwrap_or(self.0).into(),
            Some(_) if !inside(self.0).contains('"') => inside(self.0).into(),
            Some(_) => {
                let parts = plain_tokens(self.0).unwrap_or_default();
                parts.iter().step_by(2).map(|part| inside(part.0)).collect::<String>().into()
            }
        }
    }

    /// The text of a name, in which entities mean nothing.
    pub(super) fn text(self) -> String {
        self.html().map_or_else(|| unescape(&self.raw(), ""), |html| html.trim().to_owned())
    }
}

/// Undoes the escapes of a quoted string, and those of the characters in `also`.
pub(super) fn unescape(raw: &str, also: &str) -> String {
    let mut text = String::new();
    let mut chars = raw.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.next_if(|&next| c == '\\' && ("\"\\nr\r\n".contains(next) || also.contains(next))) {
            None => text.push(c),
            Some('n' | 'l') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('\r') => drop(chars.next_if_eq(&'\n')),
            Some('\n') => {}
            Some(escaped) => text.push(escaped),
        }
    }
    text
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let offset = |token: Token| token.0.as_ptr().addr() - text.as_ptr().addr();
    let mut joined: Vec<Token> = Vec::new();
    for token in plain_tokens(text)? {
        match joined[..] {
            [.., first, Token("+")] if first.0.starts_with('"') && token.0.starts_with('"') => {
                joined.truncate(joined.len() - 2);
                joined.push(Token(&text[offset(first)..offset(token) + token.0.len()]));
            }
            _ => joined.push(token),
        }
    }
    Ok(joined)
}

fn plain_tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let unclosed = |what: &str| malformed(&rest[..1], format!("this {what} is never closed"));
        let is_word =
            |c: char| c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii() && !c.is_whitespace();
        let (mut escaped, mut depth) = (false, 0);
        let length = match first {
            '#' | '/' if first == '#' || rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").ok_or_else(|| unclosed("comment"))? + 4,
            '"' => {
                let closes = |c: char| {
                    let plain = !std::mem::take(&mut escaped);
                    escaped = plain && c == '\\';
                    plain && c == '"'
                };
                rest[1..].find(closes).ok_or_else(|| unclosed("quote"))? + 2
            }
            '<' => {
                let closes = |c: char| {
                    depth += i32::from(c == '<') - i32::from(c == '>');
                    depth == 0
                };
                rest.find(closes).ok_or_else(|| unclosed("HTML label"))? + 1
            }
            '-' if rest[1..].starts_with(['>', '-']) => 2,
            '{' | '}' | '[' | ']' | ';' | ',' | '=' | ':' | '+' => 1,
            _ if is_word(first) || first == '-' => rest[first.len_utf8()..]
                .find(|c| !is_word(c))
                .map_or(rest.len(), |end| end + first.len_utf8()),
            _ => return Err(malformed(&rest[..first.len_utf8()], "this character must be in quotes")),
        };
        if first != '#' && first != '/' {
            tokens.push(Token(&rest[..length]));
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}
