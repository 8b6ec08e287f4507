//! A list of words, one on each line, as the tree of their prefixes. Each character is a letter.

use crate::diagnostics::error::{Result, within};
use crate::diagnostics::note::Notes;
use crate::model::draft::Draft;
use crate::{Document, Names, limits};

/// A hunspell dictionary starts with its number of stems.
fn is_hunspell(lines: &[&str]) -> bool {
    let is_number =
        |line: &&str| line.split_whitespace().next().is_some_and(|first| first.parse::<u64>().is_ok());
    matches!(lines, [count, stems @ ..] if is_number(count)
        && (stems.iter().any(|stem| stem.contains('/')) || count.parse() == Ok(stems.len()) && !stems.iter().all(is_number)))
}

pub(crate) fn read(text: &str, notes: &mut Notes) -> Result<Document> {
    let words: Vec<&str> = text.lines().map(str::trim).filter(|word| !word.is_empty()).collect();
    if is_hunspell(&words) {
        notes.push("this looks like a hunspell dictionary, whose count and flags are read as words; hunspell's unmunch lists its words".to_owned());
    }
    read_words(words)
}

/// The tree of some words, each as it stands. The empty word may be among them.
///
/// # Errors
///
/// If the tree is past one of the [`limits`].
pub fn read_words<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Document> {
    let mut words = Vec::from_iter(words);
    words.sort_unstable();
    let mut draft = Draft { initial: vec![0], ..Draft::default() };
    // The letters of the previous word, each with the state after it.
    let mut path: Vec<(char, u32)> = Vec::new();
    for word in words {
        path.truncate(word.chars().zip(&path).take_while(|(letter, step)| *letter == step.0).count());
        for letter in word.chars().skip(path.len()) {
            let (source, target) = (path.last().map_or(0, |step| step.1), draft.arcs.len() as u32 + 1);
            within(target as usize, limits::STATES, "states")?;
            draft.arcs.push((source, draft.letters.intern(letter.encode_utf8(&mut [0; 4])), target));
            path.push((letter, target));
        }
        draft.accepting.push(path.last().map_or(0, |step| step.1));
    }
    draft.numbered = Some(Names::numbered("q", draft.arcs.len() + 1));
    Ok(draft.into_acceptor()?.with_text(true))
}
