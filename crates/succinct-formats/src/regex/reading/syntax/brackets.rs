//! Classes in brackets, in Python, PCRE and JavaScript.

use super::escapes::{HORIZONTAL_SPACE, Member, Within, signed};
use super::scanner::Scanner;
use crate::diagnostics::error::{Result, malformed, stopped, unsupported};
use crate::dialect::Dialect::{JavaScript, Pcre, Python};
use crate::model::ranges::{self, Ranges};
use crate::regex::classes;

impl Scanner<'_> {
    /// The opening bracket, at `start`, is taken already.
    pub(super) fn brackets(&mut self, start: usize) -> Result<Ranges> {
        self.skip_in_brackets();
        let is_negated = !self.is_quoted && self.eat("^");
        // Ignoring case adds to the characters that are listed, and not to classes.
        let (mut listed, mut classes) = (Vec::new(), Vec::new());
        let mut is_first = true;
        loop {
            self.skip_in_brackets();
            if (!is_first || self.syntax == JavaScript) && !self.is_quoted && self.eat("]") {
                return Ok(signed([self.engine.folded(listed), classes].concat(), is_negated));
            }
            is_first = false;
            let from = self.at;
            let mut members = vec![self.bracket_member(start)?];
            self.skip_in_brackets();
            let is_range = !self.is_quoted && !self.rest().starts_with("-]") && self.eat("-");
            if is_range {
                self.skip_in_brackets();
                members.push(self.bracket_member(start)?);
            }
            match members[..] {
                [Member::Point(first), Member::Point(last)] if first <= last => {
                    self.note_surrogates(first, last);
                    listed.push((first, last));
                    continue;
                }
                [Member::Point(_), Member::Point(_)] => {
                    return Err(
                        self.fault(from, "invalid character class range, the start must be <= the end")
                    );
                }
                [_, _] if self.syntax == Python => {
                    return Err(self.fault(from, "invalid range boundary, must be a literal"));
                }
                [_, _] => members.push(Member::Point('-'.into())),
                _ => {}
            }
            for member in members {
                match member {
                    Member::Point(point) => listed.push((point, point)),
                    Member::Class(set) => {
                        self.budget.spend(50 * (classes.len() + set.len())).map_err(stopped)?;
                        classes = ranges::normalized([classes, set].concat());
                    }
                }
            }
        }
    }

    fn skip_in_brackets(&mut self) {
        while self.eat_quote_mark() || self.has('X') && !self.is_quoted && (self.eat(" ") || self.eat("\t")) {
        }
    }

    fn bracket_member(&mut self, opening: usize) -> Result<Member> {
        let start = self.at;
        match self.next() {
            None => Err(malformed(&self.text[opening..=opening], "unclosed character class")),
            Some(own) if self.is_quoted => Ok(Member::Point(own.into())),
            Some('\\') => self.member(start, Within::Brackets),
            Some('[') if self.syntax == Pcre && self.eat(":") => {
                let name = self.take(usize::MAX, |own| !":[]".contains(own));
                if self.eat(":]") {
                    return self.posix_class(name, start).map(Member::Class);
                }
                self.at = start + 1;
                Ok(Member::Point('['.into()))
            }
            Some(own) => Ok(Member::Point(own.into())),
        }
    }

    fn posix_class(&mut self, name: &str, start: usize) -> Result<Ranges> {
        let bare = name.strip_prefix('^').unwrap_or(name);
        let set = match (bare, self.has('u')) {
            ("digit" | "space" | "word", _) => self.engine.shorthand(bare.as_bytes()[0].into()),
            ("lower" | "upper", false) if self.has('i') => classes::known("[[:alpha:]]"),
            (
                "alnum" | "alpha" | "blank" | "cntrl" | "graph" | "lower" | "print" | "punct" | "upper",
                false,
            )
            | ("ascii" | "xdigit", _) => classes::known(&format!("[[:{bare}:]]")),
            ("alnum", _) => classes::known(r"[\p{L}\p{N}]"),
            ("alpha", _) => classes::known(r"\p{L}"),
            ("blank", _) => classes::known(HORIZONTAL_SPACE),
            ("cntrl", _) => classes::known(r"\p{Cc}"),
            ("lower", _) => classes::known(r"\p{Ll}"),
            ("upper", _) => classes::known(r"\p{Lu}"),
            _ => return Err(unsupported(self.since(start), "this POSIX class cannot be read")),
        };
        Ok(signed(set, bare != name))
    }
}
