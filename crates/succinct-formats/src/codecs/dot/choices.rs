//! Labels that stand for several letters: lists with spaces between, as foma draws them, and ranges.

use super::labels::items;

/// The most numbers in a range such as `10-20`.
const MAX_NUMBERS: u32 = 1000;

/// The letters of `a-z`, `0..9` or `10-20`.
fn range(text: &str) -> Option<Vec<String>> {
    let (first, last) = text.split_once("..").or_else(|| text.split_once(['-', '–']))?;
    let number = |text: &str| text.parse::<u32>().ok().filter(|number| number.to_string() == text);
    if let Some((first, last)) = number(first).zip(number(last)) {
        return (first < last && last - first < MAX_NUMBERS)
            .then(|| (first..=last).map(|n| n.to_string()).collect());
    }
    let (first, last) = first.parse::<char>().ok().zip(last.parse::<char>().ok())?;
    let are_alike =
        [char::is_ascii_lowercase, char::is_ascii_uppercase].iter().any(|is| is(&first) && is(&last));
    (are_alike && first < last).then(|| (first..=last).map(String::from).collect())
}

/// The letters of `[a-z0-9_]`. Without a range, brackets are more likely part of a name.
fn class(text: &str) -> Option<Vec<String>> {
    let inside = Vec::from_iter(text.strip_prefix('[')?.strip_suffix(']')?.chars());
    if inside.first() == Some(&'^') || inside.contains(&'\\') {
        return None;
    }
    let mut letters = Vec::new();
    let mut has_range = false;
    let mut rest = &inside[..];
    while let Some(first) = rest.first() {
        let ranged = rest.get(..3).and_then(|three| range(&String::from_iter(three)));
        has_range |= ranged.is_some();
        rest = &rest[if ranged.is_some() { 3 } else { 1 }..];
        letters.extend(ranged.unwrap_or_else(|| vec![first.to_string()]));
    }
    has_range.then_some(letters)
}

/// The parts of a label between commas, line breaks, spaces and bars.
fn parts(label: &str) -> Vec<&str> {
    let listed = items(label).unwrap_or_else(|| vec![label]);
    let mut parts = Vec::new();
    for word in listed.into_iter().flat_map(str::split_whitespace) {
        parts.extend(word.split('|').filter(|part| !part.is_empty()));
    }
    // foma draws a comma or a bar among its letters as it is.
    let words = Vec::from_iter(label.split_whitespace());
    let is_spaced = words.iter().all(|word| word.chars().count() == 1) && !words.is_empty();
    let separates =
        words.len() % 2 == 1 && words.iter().skip(1).step_by(2).all(|word| [",", "|"].contains(word));
    if is_spaced && !separates {
        words
    } else if parts.is_empty() {
        vec![label]
    } else {
        parts
    }
}

/// The letters of a label that is read as a choice.
pub(super) fn letters(label: &str) -> Vec<String> {
    let spread = |part: &str| range(part).or_else(|| class(part)).unwrap_or_else(|| vec![part.to_owned()]);
    parts(label).into_iter().flat_map(spread).collect()
}

/// Whether a label is more likely several letters than a name such as `insert coin`. `is_label` tells whether a text
/// is the label of some edge.
pub(super) fn is_likely(label: &str, is_label: impl Fn(&str) -> bool) -> bool {
    let parts = parts(label.trim());
    let has_range = parts.iter().any(|part| range(part).or_else(|| class(part)).is_some());
    // foma ends each letter with a space.
    let is_list = label.ends_with(' ')
        || parts.iter().all(|part| part.chars().count() == 1 || part.parse::<u64>().is_ok())
        || parts.iter().all(|part| is_label(part));
    has_range || parts.len() > 1 && is_list
}
