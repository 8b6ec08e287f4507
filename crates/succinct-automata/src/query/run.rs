//! The output for a word.

use succinct_core::{Alphabet, Class, Letter};
use succinct_formats::{Document, OTHER_LETTER, Output, covering_letter, find_letter};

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

/// The output for a word whose letters are given by name, as [`equivalent`](crate::equivalent) and
/// [`word_outside`](crate::operations::word_outside) give them. The word may be over the alphabet of another
/// automaton. If it has a letter that this one lacks, it is rejected: the output is false, 0 or the machine's null.
///
/// ```
/// use succinct_automata::{Output, read_pattern, run_named};
///
/// assert_eq!(run_named(&read_pattern("ab")?, &["a", "b"]), Output::Bool(true));
/// assert_eq!(run_named(&read_pattern("ab")?, &["a", "z"]), Output::Bool(false));
/// # Ok::<(), succinct_automata::ReadError>(())
/// ```
pub fn run_named(document: &Document, word: &[impl AsRef<str>]) -> Output {
    let alphabet = document.alphabet();
    match parse_letters(alphabet, word) {
        Ok(letters) => {
            document.automaton().run(&Vec::from_iter(letters.into_iter().map(|a| alphabet.class_of(a))))
        }
        Err(_) => document.automaton().rejection(),
    }
}

/// The letters with these names. Over bit vectors a name is any formula that settles which letter it is.
///
/// # Errors
///
/// If a name is no letter of the alphabet.
pub fn parse_letters(alphabet: &Alphabet, names: &[impl AsRef<str>]) -> Result<Vec<Letter>, Error> {
    names.iter().map(|name| letter_or_other(alphabet, name.as_ref())).collect()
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
    // A list is how words are printed, so it is never taken apart into its brackets and quotes.
    if let Ok(names) = serde_json::from_str::<Vec<String>>(text)
        && let listed = parse_letters(alphabet, &names)
        && (listed.is_ok() || alphabet.letter(text).is_none())
    {
        return listed;
    }
    let characters: Vec<String> = text.chars().map(String::from).collect();
    let owned =
        |parts: &mut dyn Iterator<Item = &str>| parts.map(|part| part.trim().to_owned()).collect::<Vec<_>>();
    let mut readings = Vec::from_iter((!text.is_empty()).then(|| vec![text.to_owned()]));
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
    let likeliest = separated
        .clone()
        .unwrap_or_else(|| if by_characters { characters.clone() } else { vec![text.to_owned()] });
    readings.extend(separated.into_iter().chain([characters]));
    let letters = |names: &[String]| names.iter().map(|name| find_letter(alphabet, name)).collect();
    match readings.iter().find_map(|reading| letters(reading)) {
        Some(letters) => Ok(letters),
        None if text == "ε" => Ok(Vec::new()),
        None => parse_letters(alphabet, &likeliest),
    }
}

/// The letters of a text in which each character is one.
///
/// # Errors
///
/// If a character is no letter of the alphabet.
pub fn parse_text(alphabet: &Alphabet, text: &str) -> Result<Vec<Letter>, Error> {
    // Finding the range that has a character is slow, so it is done once for each.
    let mut known = succinct_core::kernel::HashMap::default();
    let letter = |own: char| {
        known.entry(own).or_insert_with(|| letter_or_other(alphabet, own.encode_utf8(&mut [0; 4]))).clone()
    };
    text.chars().map(letter).collect()
}

fn letter_or_other(alphabet: &Alphabet, name: &str) -> Result<Letter, Error> {
    covering_letter(alphabet, name).ok_or_else(|| Error::UnknownLetter(name.to_owned()))
}
