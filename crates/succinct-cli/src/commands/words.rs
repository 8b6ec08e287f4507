//! `succinct words`.

use std::io::Write;
use std::path::Path;

use succinct_automata::formats::{characters, visible};
use succinct_automata::operations::{accepted_words, random_words};
use succinct_automata::{Error, parse_word};

use super::{json_list, load};
use crate::args::Words;
use crate::failure::{Failure, Status};
use crate::files::Files;
use crate::limits::Watch;
use crate::terminal::Lines;

pub fn run(args: &Words, quiet: bool) -> Result<Status, Failure> {
    let [source] = args.reading.exactly(args.input.as_slice(), "words takes one automaton")?;
    let document = load(&source, &args.reading, &args.limits, quiet)?;
    let fail = |error: Error| Failure::of(&source.name(), &error, None);
    let mut budget = Watch::new(true, false).options(&args.limits).scaled_budget();
    let mut words: Box<dyn Iterator<Item = _>> = match args.length {
        Some(length) => {
            let mut drawn = random_words(&document, length, args.seed, &mut budget).map_err(fail)?.peekable();
            if !quiet && drawn.peek().is_none() {
                Lines::of(format!("note: {}: no word has the length {length}", source.name())).to_stderr();
            }
            Box::new(drawn.map(Ok))
        }
        None => Box::new(accepted_words(&document, budget).map_err(fail)?),
    };
    // Each line is one that `succinct run` reads as that word.
    let is_text = characters(document.alphabet()).is_some();
    let line = |word: Vec<String>| {
        let is_faithful = |text: &String| {
            is_text
                && visible(text) == **text
                && parse_word(document.alphabet(), text).is_ok_and(|letters| letters.len() == word.len())
        };
        Some(word.concat()).filter(is_faithful).unwrap_or_else(|| json_list(word.iter().map(Some)))
    };
    let mut stop = None;
    Files::default().write(Path::new("-"), |out| {
        let mut out = std::io::BufWriter::new(out);
        for word in
            words.by_ref().take(args.limit).map_while(|word| word.map_err(|own| stop = Some(own)).ok())
        {
            writeln!(out, "{}", line(word))?;
        }
        Ok(out.flush()?)
    })?;
    if let Some(stop) = stop {
        return Err(fail(stop.into()));
    }
    if !quiet && !args.random && words.next().is_some() {
        Lines::of(format!(
            "note: {}: there are more than {} words; --limit prints more",
            source.name(),
            args.limit
        ))
        .to_stderr();
    }
    Ok(Status::Done)
}
