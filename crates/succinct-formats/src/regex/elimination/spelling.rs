//! Characters and counts, spelled so that the `regex` crate and Python's `re` read the same. They disagree on `\d`,
//! `\w` and `\s`, so those are never used alone.

use crate::model::ranges::{self, Ranges};

pub(super) const NOTHING: &str = r"[^\s\S]";
pub(super) const EMPTY_WORD: &str = "()";
const SURROGATES: (u32, u32) = (0xd800, 0xdfff);

/// Sorted, with touching ranges joined and no surrogates.
pub(super) fn normalized(ranges: Ranges) -> Ranges {
    ranges::complement(ranges::complement(ranges))
}

fn character(point: u32, special: &str) -> String {
    match char::from_u32(point) {
        Some('\n') => r"\n".to_owned(),
        Some('\t') => r"\t".to_owned(),
        Some('\r') => r"\r".to_owned(),
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c) if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.into(),
        _ if point <= 0xff => format!("\\x{point:02x}"),
        _ if point <= 0xffff => format!("\\u{point:04x}"),
        _ => format!("\\U{point:08x}"),
    }
}

fn members(ranges: &[(u32, u32)]) -> String {
    // Python reads `[[`, `&&`, `~~`, `||` and `--` with a warning, and the crate as operations on sets.
    let member = |point| character(point, r"\[]^-");
    let mut text = String::new();
    let mut ranges = ranges.iter().copied().peekable();
    while let Some((first, mut last)) = ranges.next() {
        if last + 1 == SURROGATES.0
            && let Some((_, end)) = ranges.next_if(|next| next.0 == SURROGATES.1 + 1)
        {
            last = end;
        }
        text += &member(first);
        text += if last > first + 1 { "-" } else { "" };
        text.extend((last > first).then(|| member(last)));
    }
    text
}

/// A set of characters that is [`normalized`] and not empty.
pub(super) fn set(ranges: &Ranges) -> String {
    let others = ranges::complement(ranges.clone());
    match (&ranges[..], &others[..]) {
        (&[(first, last)], _) if first == last => character(first, r"\.+*?()|[]{}^$"),
        (_, []) => r"[\s\S]".to_owned(),
        (_, [(10, 10)]) => ".".to_owned(),
        _ => std::cmp::min_by_key(
            format!("[{}]", members(ranges)),
            format!("[^{}]", members(&others)),
            |text| text.chars().count(),
        ),
    }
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
