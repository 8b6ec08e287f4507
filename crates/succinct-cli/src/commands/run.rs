//! `succinct run`.

use std::path::PathBuf;

use succinct_automata::{Error, parse_word};

use super::load;
use crate::args::Run;
use crate::failure::{Failure, Status};
use crate::output::to_stdout;
use crate::terminal::{Lines, recoverable};

pub fn run(args: &Run, quiet: bool) -> Result<Status, Failure> {
    let is_given = !args.reading.regex.is_empty() || !args.reading.words.is_empty();
    let (files, words) = args.arguments.split_at(usize::from(!is_given));
    let [source] =
        args.reading.exactly(&Vec::from_iter(files.iter().map(PathBuf::from)), "run takes one automaton")?;
    if words.is_empty() {
        return Err(Failure::usage("no word to run; the empty word is ''"));
    }
    let document = load(&source, &args.reading, quiet)?;
    let line = |word: &std::ffi::OsString| match parse_word(document.alphabet(), &word.to_string_lossy()) {
        // A pattern or a word list has no alphabet of its own choosing: other letters just do not match.
        Err(Error::UnknownLetter(_)) if is_given => Ok("false".to_owned()),
        word => Ok(recoverable(&succinct_automata::run(&document, &word?)?)),
    };
    let lines = words.iter().map(line).collect::<Result<Lines, Error>>();
    to_stdout(lines.map_err(|error| Failure::of(&source.name(), &error, None))?.as_bytes())
        .map(|()| Status::Done)
}
