//! Characters and counts as text. Without a dialect they are spelled so that the `regex` crate and Python's `re` read
//! the same. Those disagree on `\d`, `\w` and `\s`, which are then never used alone.

use std::cell::RefCell;
use std::rc::Rc;

use succinct_core::kernel::HashMap;

use crate::dialect::{Dialect, Flags, PythonVersion};
use crate::model::ranges::{self, Ranges};
use crate::regex::classes::{self, Engine};

pub(super) const NOTHING: &str = r"[^\s\S]";
pub(super) const EMPTY_WORD: &str = "()";

/// The properties that are written for Rust. Other engines may have another version of Unicode than our tables.
const PROPERTIES: [&str; 8] = [r"\pL", r"\pN", r"\pM", r"\pP", r"\pS", r"\pZ", r"\p{Lu}", r"\p{Ll}"];

pub(super) struct Speller {
    engine: Engine,
    /// Each name with its characters.
    shorthands: Vec<(String, Ranges)>,
    /// Where case is ignored, the characters that need not be listed if their small letter is.
    capitals: Ranges,
    known: RefCell<HashMap<Ranges, Option<Rc<str>>>>,
}

impl Speller {
    pub(super) fn new(dialect: Option<Dialect>, python: PythonVersion) -> Self {
        let engine = Engine { dialect: dialect.unwrap_or_default(), python, flags: Flags::default() };
        let letters = "wWdDsS".chars().filter(|_| dialect.is_some());
        let mut shorthands =
            Vec::from_iter(letters.map(|letter| (format!("\\{letter}"), engine.shorthand(letter))));
        if dialect == Some(Dialect::Rust) {
            shorthands
                .extend(PROPERTIES.map(|name| (name.to_owned(), ranges::normalized(classes::known(name)))));
        }
        Self { engine, shorthands, capitals: Vec::new(), known: RefCell::default() }
    }

    /// The speller for a pattern that starts with `(?i)`, if the dialect has that.
    pub(super) fn ignoring_case(dialect: Dialect, python: PythonVersion) -> Option<Self> {
        (dialect != Dialect::JavaScript).then(|| {
            let mut speller = Self::new(Some(dialect), python);
            speller.engine.flags = speller.engine.flags.with('i', true);
            speller.shorthands.retain(|(name, _)| !name.starts_with(r"\p"));
            speller.capitals = classes::known(r"[\p{Changes_When_Casefolded}ı]");
            speller
        })
    }

    pub(super) fn opening(&self) -> &'static str {
        if self.engine.flags.has('i') { "(?i)" } else { "" }
    }

    /// A set that is normalized and not empty. `None` if case is ignored, and the set tells cases apart.
    pub(super) fn set(&self, set: &Ranges) -> Option<Rc<str>> {
        if let Some(known) = self.known.borrow().get(set) {
            return known.clone();
        }
        let text = (self.engine.folded(set.clone()) == *set).then(|| Rc::from(self.shortest(set)));
        self.known.borrow_mut().insert(set.clone(), text.clone());
        text
    }

    fn shortest(&self, set: &Ranges) -> String {
        let others = ranges::complement(set.clone());
        if let [(first, last)] = self.without_capitals(set)[..]
            && first == last
        {
            return self.character(first, r"\.+*?()|[]{}^$");
        }
        match self.shorthands.iter().find(|(_, own)| own == set) {
            Some((name, _)) => name.clone(),
            None if others.is_empty() => r"[\s\S]".to_owned(),
            None if *set == self.engine.dot() => ".".to_owned(),
            None => shorter(format!("[{}]", self.members(set)), format!("[^{}]", self.members(&others))),
        }
    }

    /// What stands between the brackets. The shorthand that saves most is taken, for as long as one saves anything.
    fn members(&self, set: &Ranges) -> String {
        let within =
            Vec::from_iter(self.shorthands.iter().filter(|(_, own)| ranges::difference(own, set).is_empty()));
        let (mut names, mut rest) = (String::new(), set.clone());
        let mut listed = self.listed(&rest);
        loop {
            let with = |(name, own): &&(String, Ranges)| {
                let left = ranges::difference(&rest, own);
                (name.clone(), self.listed(&left), left)
            };
            let length = |(name, text, _): &(String, String, Ranges)| name.len() + text.chars().count();
            match within
                .iter()
                .map(with)
                .min_by_key(length)
                .filter(|best| length(best) < listed.chars().count())
            {
                Some((name, text, left)) => (names, listed, rest) = (names + &name, text, left),
                None => return names + &listed,
            }
        }
    }

    fn without_capitals(&self, set: &Ranges) -> Ranges {
        let small = ranges::difference(set, &self.capitals);
        let missing = ranges::difference(set, &self.engine.folded(small.clone()));
        ranges::normalized([small, missing].concat())
    }

    fn listed(&self, set: &Ranges) -> String {
        // Python reads `[[`, `&&`, `~~`, `||` and `--` with a warning, and the crate as operations on sets.
        let member = |point| self.character(point, r"\[]^-");
        let range = |(first, last): (u32, u32)| match last - first {
            0 => member(first),
            1 => member(first) + &member(last),
            _ => member(first) + "-" + &member(last),
        };
        let list = |set: Ranges| ranges::joined(set).into_iter().map(range).collect();
        if self.capitals.is_empty() {
            list(set.clone())
        } else {
            shorter(list(self.without_capitals(set)), list(set.clone()))
        }
    }

    fn character(&self, point: u32, special: &str) -> String {
        match (char::from_u32(point), self.engine.dialect) {
            (Some('\n'), _) => r"\n".to_owned(),
            (Some('\t'), _) => r"\t".to_owned(),
            (Some('\r'), _) => r"\r".to_owned(),
            (Some('/'), Dialect::JavaScript) => r"\/".to_owned(),
            (_, Dialect::JavaScript) if point > 0xffff => format!("\\u{{{point:x}}}"),
            (Some(own), _) if special.contains(own) => format!("\\{own}"),
            (Some(own), _) if own == ' ' || own.is_ascii_graphic() || own.is_alphanumeric() => own.into(),
            _ if point <= 0xff => format!("\\x{point:02x}"),
            (_, Dialect::Pcre) => format!("\\x{{{point:x}}}"),
            _ if point <= 0xffff => format!("\\u{point:04x}"),
            _ => format!("\\U{point:08x}"),
        }
    }
}

pub(super) fn shorter(first: String, second: String) -> String {
    std::cmp::min_by_key(first, second, |text| text.chars().count())
}

/// `most` is `None` where there is no bound.
pub(super) fn quantifier(least: u32, most: Option<u32>) -> String {
    match (least, most) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) if most == least => format!("{{{least}}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    }
}
