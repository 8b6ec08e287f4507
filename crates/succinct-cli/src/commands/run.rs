//! `succinct run`.

use std::path::PathBuf;

use succinct_automata::{Error, Format, parse_text, parse_word, respond};

use super::{json_list, load};
use crate::args::Run;
use crate::failure::{Failure, Status};
use crate::output::to_stdout;
use crate::terminal::{Lines, recoverable};

pub fn run(args: &Run, quiet: bool) -> Result<Status, Failure> {
    let (files, words) = args.arguments.split_at(usize::from(!args.reading.has_source()));
    let [source] =
        args.reading.exactly(&Vec::from_iter(files.iter().map(PathBuf::from)), "run takes one automaton")?;
    if words.is_empty() {
        return Err(Failure::usage("no word to run; the empty word is ''"));
    }
    let document = load(&source, &args.reading, quiet)?;
    let is_textual = args.reading.has_source()
        || matches!(args.reading.input_format, Some(Format::Regex | Format::Patterns | Format::Words));
    let inputs = document.inputs();
    let line = |word: &std::ffi::OsString| {
        let text = word.to_string_lossy();
        let parse = if args.text { parse_text } else { parse_word };
        let letters = match parse(document.alphabet(), &text) {
            // A pattern or a word list has no alphabet of its own choosing: other letters just do not match.
            Err(Error::UnknownLetter(_)) if is_textual => return Ok("false".to_owned()),
            // What is no trace of a Mealy machine may be a sequence of its inputs.
            Err(error) => {
                let Some(inputs) = &inputs else { return Err(error) };
                let word =
                    parse(inputs, &text).map_err(|own| if text.contains('/') { error } else { own })?;
                let names: Vec<&str> = word.into_iter().map(|input| inputs.name(input)).collect();
                return Ok(json_list(respond(&document, &names)?));
            }
            Ok(letters) => letters,
        };
        if is_textual && !quiet && letters.len() != text.chars().count() {
            Lines::of(format!(
                "note: `{text}` is read as a list of letters; --text makes each character one"
            ))
            .to_stderr();
        }
        Ok(recoverable(&succinct_automata::run(&document, &letters)?))
    };
    let lines = words.iter().map(line).collect::<Result<Lines, Error>>();
    to_stdout(lines.map_err(|error| Failure::of(&source.name(), &error, None))?.as_bytes())
        .map(|()| Status::Done)
}
