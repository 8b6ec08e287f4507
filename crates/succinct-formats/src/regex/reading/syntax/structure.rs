//! Choices, sequences, repetitions and groups, in every dialect.

use super::atoms::Standing;
use super::scanner::{Scanner, back_reference};
use crate::diagnostics::error::{Result, malformed, stopped, unsupported, within};
use crate::dialect::Dialect::{JavaScript, Pcre, Python, Rust};
use crate::dialect::Flags;
use crate::limits;
use crate::regex::reading::atomic::first_match;
use crate::regex::reading::tree::{Greed, Side, Tree};
use crate::regex::times::Times;

/// A group adds a few levels to a tree. This bounds every recursion over one.
const MAX_DEPTH: usize = 5 * limits::NESTING;

pub(super) struct Parser<'a> {
    pub(super) scanner: Scanner<'a>,
    nesting: usize,
    has_parts: bool,
    /// Whether the default dialect has read something that the `regex` crate refuses.
    pub(super) is_extended: bool,
    /// The first part that the default dialect reads differently from the others.
    pub(super) disputed: Option<&'a str>,
}

enum Group {
    Plain,
    Atomic,
    Look(Side),
    LookNot(Side),
    /// It only sets flags, up to the end of the group around it.
    Flags,
}

impl<'a> Parser<'a> {
    pub(super) fn new(scanner: Scanner<'a>) -> Self {
        Self { scanner, nesting: 0, has_parts: false, is_extended: false, disputed: None }
    }

    pub(super) fn pattern(&mut self) -> Result<Tree> {
        let scanner = &mut self.scanner;
        while scanner.syntax == Pcre
            && (scanner.rest().starts_with("(*UCP)") || scanner.rest().starts_with("(*UTF)"))
        {
            let is_unicode = scanner.has('u') || scanner.rest().starts_with("(*UCP)");
            scanner.engine.flags = scanner.engine.flags.with('u', is_unicode);
            scanner.at += "(*UCP)".len();
        }
        let tree = self.choice()?;
        let scanner = &self.scanner;
        if scanner.peek().is_some() {
            return Err(malformed(&scanner.rest()[..1], "unopened group"));
        }
        match scanner.doubtful.iter().find(|(group, _)| *group <= scanner.groups) {
            Some((_, place)) => Err(back_reference(place)),
            None => self.bounded(tree),
        }
    }

    fn bounded(&self, tree: Tree) -> Result<Tree> {
        within(self.scanner.trees.depth(tree), MAX_DEPTH, "levels in the pattern")
            .map_err(|error| error.at(self.scanner.text))?;
        Ok(tree)
    }

    fn choice(&mut self) -> Result<Tree> {
        let mut parts = vec![self.sequence()?];
        while self.scanner.eat("|") {
            self.has_parts = true;
            let next = self.sequence()?;
            let trees = &mut *self.scanner.trees;
            // Two single characters in a row need only one position.
            if let Some((before, own)) = trees.characters(parts[parts.len() - 1]).zip(trees.characters(next))
            {
                let both = [&before[..], own].concat();
                self.scanner.budget.spend(20 * both.len()).map_err(stopped)?;
                parts.pop();
                parts.push(trees.set(both));
            } else {
                parts.push(next);
            }
        }
        Ok(self.scanner.trees.choice(parts))
    }

    fn sequence(&mut self) -> Result<Tree> {
        let mut parts = Vec::new();
        loop {
            self.skip()?;
            let scanner = &mut self.scanner;
            scanner
                .budget
                .hold(scanner.trees.bytes)
                .and_then(|()| scanner.budget.spend(500))
                .map_err(stopped)?;
            let start = scanner.at;
            if scanner.peek().is_none_or(|next| "|)".contains(next) && !scanner.is_quoted) {
                return Ok(scanner.trees.sequence(parts));
            }
            if self.count()?.is_some() {
                return Err(self.scanner.fault(start, "repetition operator missing expression"));
            }
            let part = match !self.scanner.is_quoted && self.scanner.eat("(") {
                true => self.group(start)?,
                false => Some(self.atom()?),
            };
            if let Some(part) = part {
                self.has_parts = true;
                parts.push(self.repetitions(part, start)?);
            }
        }
    }

    fn atom(&mut self) -> Result<Tree> {
        let scanner = &mut self.scanner;
        let start = scanner.at;
        let is_upper_bound = scanner.rest().strip_prefix("{,").is_some_and(|rest| {
            !scanner.is_quoted && rest.trim_start_matches(|own: char| own.is_ascii_digit()).starts_with('}')
        });
        match scanner.syntax {
            Rust if is_upper_bound => {
                return Err(malformed(&scanner.rest()[..2], "a count needs its least number, as in `{0,3}`"));
            }
            Rust => {
                let (tree, standing) = scanner.rust_atom()?;
                self.is_extended |= standing == Standing::Borrowed;
                self.disputed =
                    self.disputed.or((standing == Standing::Disputed).then(|| scanner.since(start)));
                return Ok(tree);
            }
            Pcre if is_upper_bound => scanner
                .notes
                .push("`{,n}` is read as text, as by PCRE2 up to 10.42; write `{0,n}` for a count"),
            _ => {}
        }
        scanner.atom()
    }

    /// Passes over comments, and over white space in a verbose pattern.
    fn skip(&mut self) -> Result<()> {
        let scanner = &mut self.scanner;
        let syntax = scanner.syntax;
        let is_space = |own: char| match syntax {
            Rust => own.is_whitespace(),
            Pcre => "\t\n\x0b\x0c\r \u{85}\u{200e}\u{200f}\u{2028}\u{2029}".contains(own),
            _ => "\t\n\x0b\x0c\r ".contains(own),
        };
        loop {
            let start = scanner.at;
            while scanner.eat_quote_mark() {}
            if scanner.is_quoted {
                return Ok(());
            }
            if matches!(syntax, Python | Pcre) && scanner.eat("(?#") {
                Self::comment(scanner, ')')
                    .then_some(())
                    .ok_or_else(|| scanner.fault(start, "unclosed comment"))?;
            } else if scanner.has('x') && scanner.take(usize::MAX, is_space).is_empty() && scanner.eat("#") {
                Self::comment(scanner, '\n');
            }
            if scanner.at == start {
                return Ok(());
            }
        }
    }

    /// Takes the rest of a comment, and says whether it had its end. Only Python heeds a backslash there.
    fn comment(scanner: &mut Scanner, end: char) -> bool {
        while let Some(own) = scanner.next() {
            if own == end {
                return true;
            }
            if own == '\\' && scanner.syntax == Python {
                scanner.next();
            }
        }
        false
    }

    /// Takes a quantifier, if one is next.
    fn count(&mut self) -> Result<Option<Times>> {
        let scanner = &mut self.scanner;
        let start = scanner.at;
        let syntax = scanner.syntax;
        let number = |scanner: &mut Scanner<'a>| {
            scanner
                .take(usize::MAX, |own| own.is_ascii_digit() || syntax == Rust && own.is_whitespace())
                .trim()
        };
        match scanner.next().filter(|_| !scanner.is_quoted) {
            Some('*') => return Ok(Some(Times::ANY)),
            Some('+') => return Ok(Some(Times { least: 1, most: None })),
            Some('?') => return Ok(Some(Times::MAYBE)),
            Some('{') => {
                let least = number(scanner);
                let has_comma = scanner.eat(",");
                let most = if has_comma { number(scanner) } else { least };
                if (!least.is_empty() || has_comma && syntax == Python) && scanner.eat("}") {
                    let parse = |digits: &str| {
                        let number = (!digits.is_empty()).then(|| digits.parse::<u32>()).transpose();
                        number.map_err(|_| scanner.fault(start, "decimal literal invalid"))
                    };
                    let times = Times { least: parse(least)?.unwrap_or(0), most: parse(most)? };
                    if times.most.is_some_and(|most| most < times.least) {
                        return Err(scanner
                            .fault(start, "invalid repetition count range, the start must be <= the end"));
                    }
                    let text = scanner.since(start);
                    self.disputed =
                        self.disputed.or(Some(text).filter(|text| text.contains(char::is_whitespace)));
                    return Ok(Some(times));
                }
            }
            _ => {}
        }
        scanner.at = start;
        Ok(None)
    }

    /// A part with the quantifiers that follow it.
    fn repetitions(&mut self, mut tree: Tree, start: usize) -> Result<Tree> {
        let syntax = self.scanner.syntax;
        for stacked in 0.. {
            self.skip()?;
            let place = self.scanner.at;
            let Some(times) = self.count()? else { break };
            if stacked > 0 && matches!(syntax, Python | JavaScript) {
                return Err(self.scanner.fault(place, "a repetition is repeated; put it in a group"));
            }
            if syntax == Pcre {
                self.skip()?;
            }
            let scanner = &mut self.scanner;
            let modifier = scanner.peek().filter(|_| !scanner.is_quoted);
            if modifier == Some('+') && matches!(syntax, Python | Pcre) {
                scanner.next();
                // Python never goes back into an earlier round either.
                let body = if syntax == Python { self.atomic(tree, start)? } else { tree };
                let all = self.scanner.trees.repeat(body, times, Greed::Greedy);
                tree = self.atomic(all, start)?;
                continue;
            }
            if modifier == Some('+') {
                self.disputed = self.disputed.or(Some(&scanner.text[place..=scanner.at]));
            }
            let is_lazy = (modifier == Some('?') && scanner.eat("?")) != scanner.has('U');
            tree = scanner.trees.repeat(tree, times, if is_lazy { Greed::Lazy } else { Greed::Greedy });
        }
        Ok(tree)
    }

    fn atomic(&mut self, tree: Tree, start: usize) -> Result<Tree> {
        self.bounded(tree)?;
        let before = self.scanner.trees.bytes;
        let first = first_match(self.scanner.trees, tree);
        self.scanner.budget.spend(10 * (self.scanner.trees.bytes - before)).map_err(stopped)?;
        first.ok_or_else(|| {
            let why = "an atomic or possessive part cannot be read if it repeats something that can be empty, \
                       or has a large count";
            unsupported(self.scanner.since(start), why)
        })
    }

    /// The opening parenthesis, at `start`, is taken already. `None` if the group only sets flags.
    fn group(&mut self, start: usize) -> Result<Option<Tree>> {
        let outer = self.scanner.engine.flags;
        let group = self.opening(start)?;
        if let Group::Flags = group {
            return Ok(None);
        }
        let opening = &self.scanner.text[start..=start];
        self.nesting += 1;
        self.has_parts = true;
        self.is_extended |= !matches!(group, Group::Plain);
        if self.nesting > limits::NESTING {
            return Err(malformed(opening, format!("more than {} groups are nested", limits::NESTING)));
        }
        let body = self.choice()?;
        if !self.scanner.eat(")") {
            return Err(malformed(opening, "unclosed group"));
        }
        self.nesting -= 1;
        self.scanner.engine.flags = outer;
        Ok(Some(match group {
            Group::Atomic => self.atomic(body, start)?,
            Group::Look(side) => self.scanner.trees.look(side, body),
            Group::LookNot(side) => self.scanner.trees.look_not(side, body),
            Group::Plain | Group::Flags => body,
        }))
    }

    fn opening(&mut self, start: usize) -> Result<Group> {
        let scanner = &mut self.scanner;
        let syntax = scanner.syntax;
        if syntax == Pcre && scanner.eat("*") {
            return Err(unsupported(
                scanner.since(start),
                "PCRE's verbs cannot be read, but for `(*UTF)` and `(*UCP)`",
            ));
        }
        if !scanner.eat("?") {
            scanner.groups += 1;
            return Ok(Group::Plain);
        }
        let sign = ["=", "!", "<=", "<!", ">", "|", "P<", "<", "'", "P=", "(", "P>", "&", "R"];
        let is_flag = syntax == Rust && scanner.peek() == Some('R');
        let sign = sign.into_iter().find(|sign| !is_flag && scanner.eat(sign)).unwrap_or_default();
        let is_number =
            scanner.rest().trim_start_matches(['+', '-']).starts_with(|own: char| own.is_ascii_digit());
        match (sign, syntax) {
            ("=", _) => Ok(Group::Look(Side::Ahead)),
            ("!", _) => Ok(Group::LookNot(Side::Ahead)),
            ("<=", _) => Ok(Group::Look(Side::Behind)),
            ("<!", _) => Ok(Group::LookNot(Side::Behind)),
            (">", Python | Pcre) => Ok(Group::Atomic),
            ("|", Pcre) => Ok(Group::Plain),
            ("P<", Rust | Python | Pcre) | ("<", Rust | Pcre | JavaScript) | ("'", Pcre) => {
                let name = scanner.until(if sign == "'" { '\'' } else { '>' }, start)?;
                if name.is_empty()
                    || name.contains(|own: char| {
                        own.is_ascii() && !own.is_alphanumeric() && !"_$.[]".contains(own)
                    })
                {
                    return Err(scanner.fault(start, "invalid capture group name"));
                }
                scanner.groups += 1;
                Ok(Group::Plain)
            }
            ("P=", _) => Err(back_reference(scanner.since(start))),
            ("(", _) => Err(unsupported(scanner.since(start), "a conditional group cannot be read")),
            ("", _) if !is_number => self.flags(start),
            ("P>" | "&" | "R" | "", _) => Err(unsupported(
                scanner.since(start),
                "a call of a group cannot be read: recursion is not regular",
            )),
            _ => Err(scanner.fault(start, format!("the dialect {syntax} has no such group"))),
        }
    }

    /// What follows `(?` in `(?i)`, `(?i-s:` or `(?:`.
    fn flags(&mut self, start: usize) -> Result<Group> {
        let scanner = &mut self.scanner;
        let (syntax, before) = (scanner.syntax, scanner.engine.flags);
        let known = match syntax {
            Rust => "imsxuUR",
            Python => "imsxau",
            Pcre => "imsxUJn",
            JavaScript => "ims",
        };
        let mut flags: Flags = before;
        if syntax == Pcre && scanner.eat("^") {
            flags = "imsxX".chars().fold(flags, |flags, flag| flags.with(flag, false));
        }
        let mut on = true;
        let end = loop {
            match scanner.next() {
                Some(end @ (':' | ')')) => break end,
                Some('-') if on => on = false,
                Some('u') if known.contains('u') => flags = flags.with('a', !on),
                Some('x') if syntax == Pcre => {
                    let is_double = scanner.eat("x");
                    flags = flags.with('x', on).with('X', on && is_double);
                }
                Some(flag) if known.contains(flag) => flags = flags.with(flag, on),
                _ => return Err(scanner.fault(start, "unrecognized flag")),
            }
        };
        scanner.engine.flags = flags;
        match (end, syntax) {
            (':', _) => Ok(Group::Plain),
            (_, JavaScript) => {
                Err(scanner.fault(start, "JavaScript has its flags after the pattern, as in `/a/i`"))
            }
            (_, Python) if self.has_parts && flags != before || !on => Err(scanner
                .fault(start, "to Python, flags without a group stand at the start, and only switch on")),
            _ => Ok(Group::Flags),
        }
    }
}
