//! The output for a word.

use succinct_core::{Alphabet, Class, Letter};
use succinct_formats::{Document, Output, find_letter};

use crate::Error;

/// The output of an automaton for a word over its alphabet.
///
/// # Errors
///
/// If a letter is not one of the alphabet.
pub fn run(document: &Document, word: &[Letter]) -> Result<Output, Error> {
    let alphabet = document.alphabet();
    let class = |&letter: &Letter| {
        (letter.index() < alphabet.len())
            .then(|| alphabet.class_of(letter))
            .ok_or_else(|| Error::UnknownLetter(format!("{letter:?}")))
    };
    let word = &word.iter().map(class).collect::<Result<Vec<Class>, _>>()?;
    Ok(document.automaton().run(word))
}

/// The letters of a word as people type it: a JSON list, one letter, letters with commas or spaces between,
/// or one character for each letter. The first reading that fits the alphabet counts.
///
/// Over bit vectors, a letter is a formula that settles which letter it is, such as `a1 & !a2`.
///
/// # Errors
///
/// If no reading fits the alphabet.
pub fn parse_word(alphabet: &Alphabet, text: &str) -> Result<Vec<Letter>, Error> {
    let characters: Vec<String> = text.chars().map(String::from).collect();
    let owned =
        |parts: &mut dyn Iterator<Item = &str>| parts.map(|part| part.trim().to_owned()).collect::<Vec<_>>();
    let mut readings: Vec<Vec<String>> = serde_json::from_str(text).into_iter().collect();
    readings.extend((!text.is_empty()).then(|| vec![text.to_owned()]));
    // Where a comma or a space is itself a letter, it separates nothing.
    let separates = |sign: &str| text.contains(sign) && find_letter(alphabet, sign).is_none();
    let separated = match (separates(","), separates(" ")) {
        (true, _) => Some(owned(&mut text.split(','))),
        (_, true) => Some(owned(&mut text.split_whitespace())),
        _ => None,
    };
    let by_characters = alphabet.names().all(|name| name.chars().count() == 1 || name.starts_with("[\\u{"));
    let likeliest = serde_json::from_str(text)
        .ok()
        .or(separated.clone())
        .unwrap_or_else(|| if by_characters { characters.clone() } else { vec![text.to_owned()] });
    readings.extend(separated.into_iter().chain([characters]));
    let letters = |names: &[String]| {
        names
            .iter()
            .map(|name| find_letter(alphabet, name).ok_or_else(|| Error::UnknownLetter(name.clone())))
            .collect()
    };
    readings.iter().map(|reading| letters(reading)).find(Result::is_ok).unwrap_or_else(|| match text {
        "ε" => Ok(Vec::new()),
        _ => letters(&likeliest),
    })
}
