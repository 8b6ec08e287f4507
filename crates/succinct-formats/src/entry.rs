//! The entry points, which pick a reader or a writer.

use std::io::{BufWriter, Write};

use succinct_monads::Symmetry;

use crate::error::{Result, cannot_hold, within};
use crate::formats::{att, ba, dot, jflap, json, mata, regex, timbuk, walnut, words};
use crate::pictures::svg;
use crate::shared::view::Sink;
use crate::shared::{decode, detect};
use crate::{Cause, Document, Format, Output, ReadError, ReadOptions, WriteError, WriteOptions};
use crate::{kinds, limits};

/// A document that was read, with what its reader has to say.
#[derive(Clone, Debug)]
pub struct Reading {
    document: Document,
    format: Format,
    notes: Vec<String>,
}

impl Reading {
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
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Reads an automaton. Epsilon moves are removed; the states and their names stay.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading> {
    within(bytes.len(), limits::FILE_BYTES, "bytes")?;
    let mut notes = Vec::new();
    let text = &*decode::text(bytes, options.encoding.as_deref(), &mut notes)?;
    let format = options
        .format
        .map_or_else(|| detect::format(text, options.fallback), Ok)
        .map_err(|error| error.locate(text))?;
    let document = match format {
        Format::Json => kinds::read_json(text, &mut notes),
        Format::Mata | Format::Vtf => mata::read(text, options, &mut notes),
        Format::Ba => ba::read(text, &mut notes),
        Format::Timbuk => timbuk::read(text, &mut notes),
        Format::Att => att::read(text, options, &mut notes),
        Format::Dot | Format::PlainDot => dot::read(text, options, &mut notes),
        Format::Jflap | Format::Jflap8 => jflap::read(text, options, &mut notes),
        Format::Walnut => walnut::read(text, options),
        Format::Regex => regex::read(text),
        Format::Words => words::read(text),
        Format::Svg => Err(ReadError::new(Cause::Unsupported, "an SVG file is only a picture")),
    };
    Ok(Reading { document: document.map_err(|error| error.locate(text))?, format, notes })
}

/// Reads a JSON list of generating permutations. `outputs` are those of the automaton that they act on; they
/// tell whether a name such as `1` is a number or text.
pub fn read_symmetries(bytes: &[u8], outputs: &[Output]) -> Result<Vec<Symmetry<Output>>> {
    let text = &*decode::decode_text(bytes)?;
    json::symmetries(text, outputs).map_err(|error| error.locate(text))
}

/// Writes a document, and returns notes on what the format made it change.
pub fn write(
    document: &Document,
    format: Format,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Vec<String>, WriteError> {
    let (fitted, notes) = document.fitted(format).unzip();
    let document = fitted.as_ref().unwrap_or(document);
    let out = BufWriter::with_capacity(1 << 16, out);
    let mut sink = Sink { format, rename: options.rename, out, notes: notes.unwrap_or_default() };
    match format {
        Format::Json => kinds::write_json(document, &mut sink),
        Format::Mata | Format::Vtf => mata::write(document, &mut sink),
        Format::Ba => ba::write(document, &mut sink),
        Format::Timbuk => timbuk::write(document, &mut sink),
        Format::Att => att::write(document, &mut sink),
        Format::Dot | Format::PlainDot => dot::write(document, &mut sink),
        Format::Svg => svg::write(document.state_count(), || kinds::picture(document), &mut sink),
        Format::Jflap | Format::Jflap8 => jflap::write(document, &mut sink),
        Format::Walnut => walnut::write(document, &mut sink),
        Format::Regex | Format::Words => Err(cannot_hold(format, "an automaton, as it is for input only")),
    }?;
    sink.out.flush()?;
    Ok(sink.notes)
}
