//! The output for a word.

use succinct_core::{Alphabet, Class, Letter};
use succinct_formats::{Document, OTHER_LETTER, Output, find_letter};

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
    let has_other = alphabet.letter(OTHER_LETTER).is_some();
    let by_characters =
        has_other || alphabet.names().all(|name| name.chars().count() == 1 || name.starts_with("[\\u{"));
    // Where any character is a letter, only a named letter of several characters shows that the text is a list.
    let is_list = |parts: &Vec<String>| {
        !has_other || parts.iter().any(|part| part.chars().count() > 1 && alphabet.letter(part).is_some())
    };
    let separated = separated.filter(is_list);
    let likeliest = serde_json::from_str(text)
        .ok()
        .or(separated.clone())
        .unwrap_or_else(|| if by_characters { characters.clone() } else { vec![text.to_owned()] });
    readings.extend(separated.into_iter().chain([characters]));
    let letters = |names: &[String]| names.iter().map(|name| find_letter(alphabet, name)).collect();
    match readings.iter().find_map(|reading| letters(reading)) {
        Some(letters) => Ok(letters),
        None if text == "ε" => Ok(Vec::new()),
        None => likeliest.iter().map(|name| letter_or_other(alphabet, name)).collect(),
    }
}

/// The letters of a text in which each character is one.
///
/// # Errors
///
/// If a character is no letter of the alphabet.
pub fn parse_text(alphabet: &Alphabet, text: &str) -> Result<Vec<Letter>, Error> {
    text.chars().map(|c| letter_or_other(alphabet, c.encode_utf8(&mut [0; 4]))).collect()
}

pub(crate) fn letter_or_other(alphabet: &Alphabet, name: &str) -> Result<Letter, Error> {
    find_letter(alphabet, name)
        .or_else(|| alphabet.letter(OTHER_LETTER))
        .ok_or_else(|| Error::UnknownLetter(name.to_owned()))
}
