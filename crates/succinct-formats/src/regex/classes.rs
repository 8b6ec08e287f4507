//! What `.`, `\w`, `\d`, `\s` and ignoring case mean to each engine.

use std::sync::{LazyLock, OnceLock};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::dialect::{Dialect, Flags, PythonVersion};
use crate::model::ranges::{self, Ranges};

pub(super) const ANY: (u32, u32) = (0, char::MAX as u32);
pub(super) const ASCII: (u32, u32) = (0, 127);

/// The characters of an expression that matches just one.
pub(super) fn of_hir(hir: &Hir) -> Option<Ranges> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Class(Class::Bytes(class)) => {
            Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Literal(literal) => ranges::parse(str::from_utf8(&literal.0).ok()?),
        _ => None,
    }
}

/// The characters of a class in the syntax of the `regex` crate, if it is one.
pub(super) fn lookup(class: &str) -> Option<Ranges> {
    of_hir(&regex_syntax::parse(class).ok()?)
}

/// The same for a class that is written in this crate.
pub(super) fn known(class: &str) -> Ranges {
    lookup(class).expect("it is a class")
}

/// The characters that a version of Python knows.
fn assigned(python: PythonVersion) -> &'static Ranges {
    const UNICODE: [&str; 5] = ["13.0", "14.0", "15.0", "15.1", "16.0"];
    static ASSIGNED: [OnceLock<Ranges>; UNICODE.len()] = [const { OnceLock::new() }; _];
    let index = usize::from(python.0.saturating_sub(10)).min(UNICODE.len() - 1);
    ASSIGNED[index].get_or_init(|| known(&format!(r"\p{{Age={}}}", UNICODE[index])))
}

/// Each two characters that are the same but for case, in order: by Unicode's simple folding, and with the Turkish
/// `ı` and `İ`, which only Python takes for an `i`.
static CASE_PAIRS: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
    let mut pairs = Vec::new();
    let points = known(r"\p{Changes_When_Casemapped}").into_iter().flat_map(|(first, last)| first..=last);
    for own in points.filter_map(char::from_u32) {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(own, own)]);
        class.case_fold_simple();
        pairs.extend(class.iter().flat_map(|range| range.start()..=range.end()).map(|other| (own, other)));
    }
    pairs.extend("iIıİ".chars().flat_map(|own| "iIıİ".chars().map(move |other| (own, other))));
    pairs.retain(|(own, other)| own != other);
    pairs.sort_unstable();
    pairs
});

/// What JavaScript compares without the flag `u`.
fn canonical(own: char) -> char {
    match Vec::from_iter(own.to_uppercase())[..] {
        [upper] if own.len_utf16() == 1 && (own.is_ascii() || !upper.is_ascii()) => upper,
        _ => own,
    }
}

/// An engine with its flags.
#[derive(Clone, Copy, Debug)]
pub(super) struct Engine {
    pub(super) dialect: Dialect,
    pub(super) python: PythonVersion,
    pub(super) flags: Flags,
}

impl Engine {
    /// The characters that end a line.
    pub(super) fn line_ends(self) -> Ranges {
        match self.dialect {
            Dialect::JavaScript => vec![(10, 10), (13, 13), (0x2028, 0x2029)],
            _ if self.flags.has('R') => vec![(10, 10), (13, 13)],
            _ => vec![(10, 10)],
        }
    }

    pub(super) fn dot(self) -> Ranges {
        ranges::complement(if self.flags.has('s') { Vec::new() } else { self.line_ends() })
    }

    /// The characters of `\d`, `\s` or `\w`, or for a capital letter all others.
    pub(super) fn shorthand(self, letter: char) -> Ranges {
        static WORD: LazyLock<Ranges> = LazyLock::new(|| known(r"[\p{L}\p{N}_]"));
        let is_unicode = match self.dialect {
            Dialect::Rust | Dialect::Python => !self.flags.has('a'),
            Dialect::Pcre => self.flags.has('u'),
            Dialect::JavaScript => false,
        };
        let mut set = match (letter.to_ascii_lowercase(), self.dialect, is_unicode) {
            ('d', _, false) => vec![(48, 57)],
            ('d', _, true) => known(r"\d"),
            ('s', Dialect::JavaScript, _) => known(r"[\s\x{feff}--\x85]"),
            ('s', _, false) => vec![(9, 13), (32, 32)],
            ('s', Dialect::Python, _) => known(r"[\s\x1c-\x1f]"),
            ('s', Dialect::Pcre, _) => known(r"[\s\x{180e}]"),
            ('s', ..) => known(r"\s"),
            (_, _, false) => vec![(48, 57), (65, 90), (95, 95), (97, 122)],
            (_, Dialect::Rust, _) => known(r"\w"),
            _ => WORD.clone(),
        };
        match self.dialect {
            Dialect::Python if is_unicode => set = ranges::intersection(&set, assigned(self.python)),
            Dialect::JavaScript => set = self.folded(set),
            _ => {}
        }
        if letter.is_ascii_uppercase() { ranges::complement(set) } else { ranges::normalized(set) }
    }

    /// Under the flag `i`, with all that differ from a member only by case.
    pub(super) fn folded(self, mut set: Ranges) -> Ranges {
        if !self.flags.has('i') {
            return set;
        }
        let are_alike = |pair: [char; 2]| match self.dialect {
            _ if self.flags.has('a') => pair.iter().all(char::is_ascii),
            Dialect::Python => pair.iter().all(|&own| ranges::contains(assigned(self.python), own.into())),
            _ if pair.iter().any(|&own| "ıİ".contains(own)) => false,
            Dialect::JavaScript if !self.flags.has('u') => canonical(pair[0]) == canonical(pair[1]),
            _ => true,
        };
        for (first, last) in set.clone() {
            let from = CASE_PAIRS.partition_point(|pair| u32::from(pair.0) < first);
            let pairs = CASE_PAIRS[from..].iter().take_while(|pair| u32::from(pair.0) <= last);
            let alike = pairs.filter(|&&pair| are_alike(pair.into()));
            set.extend(alike.map(|&(_, other)| (u32::from(other), u32::from(other))));
        }
        ranges::normalized(set)
    }
}
