//! `succinct run`.

use std::path::PathBuf;

use succinct_automata::{Alphabet, Document, Error, Format, parse_text, parse_word, respond, run_named};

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
    let document = load(&source, &args.reading, &args.limits, quiet)?;
    let is_textual = args.reading.has_source()
        || matches!(args.reading.input_format, Some(Format::Regex | Format::Patterns | Format::Words));
    let runner =
        Runner { inputs: document.inputs(), document: &document, is_textual, by_characters: args.text };
    let mut notes = Lines::default();
    let lines = words.iter().map(|word| runner.answer(&word.to_string_lossy(), &mut notes));
    let lines = lines.collect::<Result<Lines, Error>>();
    if !quiet {
        notes.to_stderr();
    }
    to_stdout(lines.map_err(|error| Failure::of(&source.name(), &error, None))?.as_bytes())
        .map(|()| Status::Done)
}

struct Runner<'a> {
    document: &'a Document,
    /// The inputs of a Mealy machine.
    inputs: Option<Alphabet>,
    /// Whether it is a pattern or a word list, which has no alphabet of its own choosing.
    is_textual: bool,
    by_characters: bool,
}

impl Runner<'_> {
    fn answer(&self, text: &str, notes: &mut Lines) -> Result<String, Error> {
        let parse = if self.by_characters { parse_text } else { parse_word };
        let list: Option<Vec<String>> = serde_json::from_str(text).ok().filter(|_| !self.by_characters);
        let as_list =
            || format!("note: `{text}` is read as a list of letters; --text makes each character one");
        let mut unknown = match parse(self.document.alphabet(), text) {
            Ok(letters) => {
                if self.is_textual && letters.len() != text.chars().count() {
                    notes.push(as_list());
                }
                return Ok(recoverable(&succinct_automata::run(self.document, &letters)?));
            }
            Err(error) => error,
        };
        if self.is_textual {
            list.into_iter().for_each(|_| notes.push(as_list()));
            return Ok("false".to_owned());
        }
        // What is no trace of a Mealy machine may be a sequence of its inputs.
        let is_trace = text.contains('/');
        if let Some(inputs) = &self.inputs {
            match parse(inputs, text) {
                Ok(word) => {
                    let names = Vec::from_iter(word.into_iter().map(|input| inputs.name(input)));
                    return Ok(json_list(respond(self.document, &names)?));
                }
                Err(error) if !is_trace => unknown = error,
                Err(_) => {}
            }
        }
        // A list is how `equiv` and `subset` print a word, and that may have letters of the other automaton.
        let Some(list) = list else { return Err(unknown) };
        notes.push(format!("note: {unknown}, so no transition reads it"));
        Ok(match self.inputs.is_some() && !is_trace {
            true => json_list(respond(self.document, &list)?),
            false => recoverable(&run_named(self.document, &list)),
        })
    }
}
