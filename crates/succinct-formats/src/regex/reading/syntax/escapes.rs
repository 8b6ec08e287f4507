//! What follows a backslash in Python, PCRE and JavaScript.

use super::scanner::{Scanner, back_reference};
use crate::diagnostics::error::{Result, unsupported};
use crate::dialect::Dialect::{JavaScript, Pcre, Python};
use crate::model::ranges::{self, Ranges};
use crate::regex::classes;
use crate::regex::reading::tree::{BOUNDARY, NO_BOUNDARY, Side, Tree};

pub(super) const HORIZONTAL_SPACE: &str = r"[\t\p{Zs}\x{180e}]";
const VERTICAL_SPACE: &str = r"[\n-\r\x85\x{2028}\x{2029}]";

/// A character, or a class such as `\d`.
pub(super) enum Member {
    Point(u32),
    Class(Ranges),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    Pattern,
    Brackets,
}

pub(super) fn signed(set: Ranges, is_negated: bool) -> Ranges {
    if is_negated { ranges::complement(set) } else { set }
}

impl Scanner<'_> {
    /// An escape outside brackets. Its backslash, at `start`, is taken already.
    pub(super) fn escape(&mut self, start: usize) -> Result<Tree> {
        let tree = match (self.next(), self.syntax) {
            (Some('b'), _) => self.trees.between(self.engine.shorthand('w'), BOUNDARY),
            (Some('B'), _) => self.no_boundary(),
            (Some('A'), Python | Pcre) | (Some('G'), Pcre) => self.trees.edge(Side::Behind, Vec::new()),
            (Some('z'), Python | Pcre) | (Some('Z'), Python) => self.trees.edge(Side::Ahead, Vec::new()),
            (Some('Z'), Pcre) => self.trees.last_line_end(),
            (Some('K'), Pcre) => Tree::EMPTY,
            (Some('R'), Pcre) => self.line_break(),
            (Some('N'), Pcre) if !self.rest().starts_with("{U+") => {
                self.set(ranges::complement(vec![(10, 10)]))
            }
            (Some('g'), Pcre) if self.rest().starts_with(['<', '\'']) => {
                return Err(unsupported(self.since(start), "a call of a group cannot be read"));
            }
            (Some('g' | 'k'), Pcre) => return Err(back_reference(self.since(start))),
            (Some('k'), JavaScript) if self.peek() == Some('<') => {
                return Err(back_reference(self.since(start)));
            }
            (Some('X' | 'C'), Pcre) => {
                return Err(unsupported(
                    self.since(start),
                    "a letter is one character, so this cannot be read",
                ));
            }
            _ => {
                self.at = start + 1;
                match self.member(start, Within::Pattern)? {
                    Member::Point(point) => self.literal(point),
                    Member::Class(set) => self.set(set),
                }
            }
        };
        Ok(tree)
    }

    fn no_boundary(&mut self) -> Tree {
        let inside = self.trees.between(self.engine.shorthand('w'), NO_BOUNDARY);
        if self.syntax != Python || self.engine.python.0 >= 14 {
            return inside;
        }
        let sides = [Side::Behind, Side::Ahead].map(|side| self.trees.anything(side));
        let is_not_empty = self.trees.choice(sides.into());
        self.trees.sequence(vec![inside, is_not_empty])
    }

    /// PCRE's `\R`, which never stops between `\r` and `\n`.
    fn line_break(&mut self) -> Tree {
        let [carriage_return, line_feed] = ['\r', '\n'].map(|own| self.trees.character(own));
        let pair = self.trees.sequence(vec![carriage_return, line_feed]);
        let single = vec![self.trees.look_not(Side::Ahead, pair), self.set(classes::known(VERTICAL_SPACE))];
        let single = self.trees.sequence(single);
        self.trees.choice(vec![pair, single])
    }

    /// An escape that stands for a character or a class.
    pub(super) fn member(&mut self, start: usize, within: Within) -> Result<Member> {
        let letter = self.next().ok_or_else(|| self.fault(start, "the pattern ends in a backslash"))?;
        let is_capital = letter.is_ascii_uppercase();
        let class = match (letter.to_ascii_lowercase(), self.syntax) {
            ('d' | 's' | 'w', _) => self.engine.shorthand(letter),
            ('h', Pcre) => signed(classes::known(HORIZONTAL_SPACE), is_capital),
            ('v', Pcre) => signed(classes::known(VERTICAL_SPACE), is_capital),
            ('p', Pcre) => signed(self.property(start)?, is_capital),
            ('p', JavaScript) if self.has('u') => {
                self.engine.folded(signed(self.property(start)?, is_capital))
            }
            _ => return self.point(letter, start, within).map(Member::Point),
        };
        Ok(Member::Class(class))
    }

    fn point(&mut self, letter: char, start: usize, within: Within) -> Result<u32> {
        Ok(match (letter, self.syntax) {
            ('a', Python | Pcre) => 7,
            ('b', _) => 8,
            ('t', _) => 9,
            ('n', _) => 10,
            ('v', _) => 11,
            ('f', _) => 12,
            ('r', _) => 13,
            ('e', Pcre) => 27,
            ('0'..='9', _) => self.numbered(start, within)?,
            ('c', Pcre) => match self.next().filter(|own| (' '..='~').contains(own)) {
                Some(own) => u32::from(own.to_ascii_uppercase()) ^ 64,
                None => return Err(self.fault(start, r"`\c` needs a printable ASCII character")),
            },
            ('c', JavaScript) => {
                let fits = |own: char| {
                    own.is_ascii_alphabetic()
                        || within == Within::Brackets && (own.is_ascii_digit() || own == '_')
                };
                self.take(1, fits).bytes().next().map(|own| u32::from(own) % 32).unwrap_or_else(|| {
                    self.at = start + 1;
                    '\\'.into()
                })
            }
            ('x', Pcre) if self.eat("{") => self.braced(start, 16)?,
            ('N', Pcre) if self.eat("{U+") => self.braced(start, 16)?,
            ('o', Pcre) if self.eat("{") => self.braced(start, 8)?,
            ('x', Pcre) => u32::from_str_radix(self.take(2, |own| own.is_ascii_hexdigit()), 16).unwrap_or(0),
            ('x' | 'u' | 'U', Python) => {
                let point = self.hexadecimal(if letter == 'x' {
                    2
                } else if letter == 'u' {
                    4
                } else {
                    8
                });
                point.ok_or_else(|| self.fault(start, "this escape is incomplete, or is no character"))?
            }
            ('N', Python) => {
                return Err(unsupported(self.since(start), "names of characters cannot be read")
                    .with_help(r"write the character itself, or its number as in `\u2014`"));
            }
            ('x', JavaScript) => self.hexadecimal(2).unwrap_or(letter.into()),
            ('u', JavaScript) if self.has('u') && self.eat("{") => self.braced(start, 16)?,
            ('u', JavaScript) => self.code_units().unwrap_or(letter.into()),
            (_, JavaScript) if letter.is_ascii_alphabetic() => {
                self.notes.push(format!(r"to JavaScript, `\{letter}` is just the letter {letter}"));
                letter.into()
            }
            _ if letter.is_ascii_alphabetic() => {
                return Err(self.fault(start, "unrecognized escape sequence"));
            }
            _ => letter.into(),
        })
    }

    /// Exactly so many digits. Nothing is taken otherwise.
    fn hexadecimal(&mut self, count: usize) -> Option<u32> {
        let digits =
            self.rest().get(..count).filter(|digits| digits.bytes().all(|own| own.is_ascii_hexdigit()))?;
        let point = u32::from_str_radix(digits, 16).ok().filter(|&point| point <= char::MAX.into())?;
        self.at += count;
        Some(point)
    }

    fn braced(&mut self, start: usize, radix: u32) -> Result<u32> {
        let point = u32::from_str_radix(self.until('}', start)?, radix).ok();
        point
            .filter(|&point| point <= char::MAX.into())
            .ok_or_else(|| self.fault(start, "this is no character"))
    }

    /// Four digits, and the second half if they are the first of a surrogate pair.
    fn code_units(&mut self) -> Option<u32> {
        let first = self.hexadecimal(4)?;
        let after = self.at;
        if (0xd800..0xdc00).contains(&first)
            && self.eat(r"\u")
            && let Some(second @ 0xdc00..0xe000) = self.hexadecimal(4)
        {
            return Some(0x10000 + ((first - 0xd800) << 10) + second - 0xdc00);
        }
        self.at = after;
        self.note_surrogates(first, first);
        Some(first)
    }

    /// Without the flag `u`, JavaScript matches the halves of a character past U+FFFF one by one.
    pub(super) fn note_surrogates(&mut self, first: u32, last: u32) {
        if self.syntax == JavaScript && !self.has('u') && first < 0xe000 && (0xd800..=0xffff).contains(&last)
        {
            self.notes.push(
                "the pattern matches halves of surrogate pairs, but a letter here is a whole character, \
                 as under the flag u; those halves match nothing",
            );
        }
    }

    /// A back-reference, or a character in octal.
    fn numbered(&mut self, start: usize, within: Within) -> Result<u32> {
        self.at = start + 1;
        let digits = self.take(8, |own| own.is_ascii_digit());
        let number: u32 = digits.parse().unwrap_or(u32::MAX);
        let whole = self.since(start);
        self.at = start + 1;
        let octal =
            self.take(if self.syntax == JavaScript && digits >= "4" { 2 } else { 3 }, |own| own.is_digit(8));
        if within == Within::Pattern && !digits.starts_with('0') {
            match self.syntax {
                Python if octal.len() < 3 => return Err(back_reference(whole)),
                Pcre if number < 10 || number <= self.groups || octal.is_empty() => {
                    return Err(back_reference(whole));
                }
                JavaScript => self.doubtful.push((number, whole)),
                _ => {}
            }
        }
        match u32::from_str_radix(octal, 8) {
            Ok(point) if point < 256 || self.syntax == Pcre => Ok(point),
            Err(_) if self.syntax != Python => Ok(self.next().map_or(0, u32::from)),
            _ => Err(self.fault(start, "this is no character in octal")),
        }
    }

    /// What follows `\p`.
    fn property(&mut self, start: usize) -> Result<Ranges> {
        let name = if self.eat("{") { self.until('}', start)? } else { self.take(1, char::is_alphabetic) };
        let bare = name.strip_prefix('^').unwrap_or(name);
        let lookup = |prefix: &str| classes::lookup(&format!(r"\p{{{prefix}{bare}}}"));
        let set = match (bare, self.syntax) {
            ("L&", Pcre) => classes::lookup(r"\p{LC}"),
            ("Xan", Pcre) => classes::lookup(r"[\p{L}\p{N}]"),
            ("Xwd", Pcre) => classes::lookup(r"[\p{L}\p{N}_]"),
            ("Xsp" | "Xps", Pcre) => classes::lookup(r"[\s\x{180e}]"),
            // To PCRE a script's name also means the characters that the script shares with others.
            (_, Pcre) => lookup("").map(|own| [own, lookup("scx=").unwrap_or_default()].concat()),
            _ => lookup(""),
        };
        Ok(signed(set.ok_or_else(|| self.fault(start, "Unicode property not found"))?, bare != name))
    }
}
