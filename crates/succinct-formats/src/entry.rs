//! The entry points, which pick a reader or a writer.

use std::io::{BufWriter, Write};

use succinct_monads::Symmetry;

use crate::codecs::{att, ba, csv, dot, jflap, json, mata, patterns, timbuk, walnut, words};
use crate::diagnostics::error::{Result, cannot_hold, within};
use crate::diagnostics::note::Notes;
use crate::io::decode;
use crate::io::sink::Sink;
use crate::pictures::kinds::picture;
use crate::pictures::{svg, tikz};
use crate::regex::elimination;
use crate::regex::reading::{Pattern, Union};
use crate::{
    Cause, Document, Format, Note, Output, ReadError, ReadOptions, WriteError, WriteOptions, detect, limits,
};

/// A document that was read, with what its reader has to say.
#[derive(Clone, Debug)]
pub struct Reading {
    document: Document,
    format: Format,
    notes: Vec<Note>,
    spelled: Vec<String>,
}

impl Reading {
    fn new(document: Document, format: Format, notes: Notes) -> Self {
        Self { document, format, spelled: notes.0.iter().map(Note::to_string).collect(), notes: notes.0 }
    }

    /// The automaton.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The automaton.
    pub fn into_document(self) -> Document {
        self.document
    }

    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The guesses made and the conventions followed, which the user should hear of.
    pub fn typed_notes(&self) -> &[Note] {
        &self.notes
    }

    /// The [`typed_notes`](Self::typed_notes) as text, with the command's flags.
    pub fn notes(&self) -> &[String] {
        &self.spelled
    }
}

/// Reads an automaton. Epsilon moves are removed; the states and their names stay.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading> {
    within(bytes.len(), limits::FILE_BYTES, "bytes")?;
    let mut notes = Notes::default();
    let text = &*decode::text(bytes, options.encoding.as_deref(), &mut notes)?;
    let read_as = |format: Format| {
        let mut notes = notes.clone();
        let document = parse(text, format, options, &mut notes).map_err(|error| error.locate(text))?;
        Ok(Reading::new(document, format, notes))
    };
    if let Some(format) = options.format.or_else(|| detect::by_header(text)) {
        return read_as(format);
    }
    let guess = detect::by_punctuation(text).map_err(|error| error.locate(text));
    // Any text file may end in .txt, any text is a pattern, and only AT&T text may be empty.
    let is_telling = |&format: &Format| match format {
        Format::Walnut => false,
        Format::Att | Format::Foma => true,
        _ => !text.trim().is_empty() && (format.can_be_read() && format != Format::Regex || guess.is_err()),
    };
    let Some(named) = options.fallback.filter(is_telling) else { return read_as(guess?) };
    read_as(named).or_else(|error: ReadError| match guess {
        Ok(format) if format != named && error.cause() == Cause::Malformed => read_as(format).or(Err(error)),
        _ => Err(error),
    })
}

fn parse(text: &str, format: Format, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    match format {
        Format::Json => json::kinds::read_json(text, notes),
        Format::Mata | Format::Vtf => mata::read(text, options, notes),
        Format::Ba => ba::read(text, notes),
        Format::Timbuk => timbuk::read(text, notes),
        Format::Att | Format::Foma => att::read(text, options, notes),
        Format::Dot | Format::PlainDot | Format::AutomataLibDot => dot::read(text, options, notes),
        Format::Jflap | Format::Jflap8 => jflap::read(text, options, notes),
        Format::Walnut => walnut::read(text, options),
        Format::Regex => patterns::read_whole(text, options, notes),
        Format::Patterns => patterns::read_lines(text, options, notes),
        Format::Words => words::read(text, notes),
        Format::Svg => Err(ReadError::new(Cause::Unsupported, "an SVG file is only a picture")),
        Format::Tikz | Format::Csv => {
            Err(ReadError::new(Cause::Unsupported, format!("the format {format} is for output only")))
        }
    }
}

/// Reads a regular expression that is text already, so that every character of it counts as it stands.
///
/// # Errors
///
/// If the pattern is malformed, is not regular, or is past one of the [`limits`].
pub fn read_pattern(pattern: &str) -> Result<Document> {
    read_patterns(&[Pattern::new(pattern)], &ReadOptions::default()).map(Reading::into_document)
}

/// Reads the union of regular expressions. If there are several, the line of an error is the number of its pattern.
///
/// ```
/// use succinct_formats::{Dialect, Match, Pattern, ReadOptions, read_patterns};
///
/// let options = ReadOptions::default().dialect(Dialect::Pcre).matching(Match::Anywhere);
/// let rules = read_patterns(&[Pattern::new(r"\bselect\b").flags("i"), Pattern::new(r"\.\./")], &options)?;
/// assert!(rules.document().is_text() && rules.notes().is_empty());
/// # Ok::<(), succinct_formats::ReadError>(())
/// ```
///
/// # Errors
///
/// If a pattern is malformed, is not regular, or is past one of the [`limits`] or the budget.
pub fn read_patterns(patterns: &[Pattern], options: &ReadOptions) -> Result<Reading> {
    let mut notes = Notes::default();
    let mut union = Union::new(options);
    if let [only] = patterns {
        union.add(*only, &mut notes).map_err(|error| error.locate(only.text))?;
    } else {
        for (&pattern, number) in patterns.iter().zip(1..) {
            patterns::add_numbered(&mut union, pattern, &format!("pattern {number}"), &mut notes)
                .map_err(|error| error.locate(pattern.text).on_line(number))?;
        }
    }
    Ok(Reading::new(union.finish()?, Format::Patterns, notes))
}

/// Reads a JSON list of generating permutations. `outputs` are those of the automaton that they act on; they
/// tell whether a name such as `1` is a number or text.
pub fn read_symmetries(bytes: &[u8], outputs: &[Output]) -> Result<Vec<Symmetry<Output>>> {
    let text = &*decode::decode_text(bytes)?;
    json::symmetries(text, outputs).map_err(|error| error.locate(text))
}

impl Document {
    /// [`read_symmetries`] for a group that acts on this automaton.
    ///
    /// # Errors
    ///
    /// If the text is no such list.
    pub fn read_symmetries(&self, bytes: &[u8]) -> Result<Vec<Symmetry<Output>>> {
        read_symmetries(bytes, self.automaton.values().unwrap_or(&[self.automaton.rejection()]))
    }
}

/// [`write_with_notes`], with the notes as text that names the command's flags.
pub fn write(
    document: &Document,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<String>, WriteError> {
    Ok(write_with_notes(document, format, options, out)?.iter().map(Note::to_string).collect())
}

/// Writes a document, and returns notes on what the format made it change.
pub fn write_with_notes(
    document: &Document,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<Note>, WriteError> {
    let (fitted, notes) = document.fitted(format).unzip();
    let document = fitted.as_ref().unwrap_or(document);
    let out = BufWriter::with_capacity(1 << 16, out);
    let mut sink = Sink { format, rename: options.rename, out, notes: Notes::default() };
    sink.notes.extend(notes.into_iter().flatten());
    match format {
        Format::Json => json::kinds::write_json(document, &mut sink),
        Format::Mata | Format::Vtf => mata::write(document, &mut sink),
        Format::Ba => ba::write(document, &mut sink),
        Format::Timbuk => timbuk::write(document, &mut sink),
        Format::Att | Format::Foma => att::write(document, &mut sink),
        Format::Dot | Format::PlainDot | Format::AutomataLibDot => dot::write(document, &mut sink),
        Format::Svg => svg::write(document.state_count(), || picture(document), &mut sink),
        Format::Jflap | Format::Jflap8 => jflap::write(document, &mut sink),
        Format::Walnut => walnut::write(document, &mut sink),
        Format::Tikz => tikz::write(document.state_count(), || picture(document), &mut sink),
        Format::Csv => csv::write(document, &mut sink),
        Format::Regex => elimination::write(document, options, &mut sink),
        Format::Words | Format::Patterns => Err(cannot_hold(format, "an automaton, as it is for input only")),
    }?;
    sink.out.flush()?;
    Ok(sink.notes.0)
}
