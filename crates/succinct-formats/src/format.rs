//! The formats, and the entry points that pick a reader or a writer.

use std::fmt;
use std::io::{BufWriter, Write};
use std::str::FromStr;

use succinct_monads::Symmetry;

use crate::error::{Result, cannot_hold, quote, within};
use crate::view::Sink;
use crate::{Cause, Document, Output, ReadError, ReadOptions, WriteError, WriteOptions};
use crate::{att, ba, decode, detect, dot, jflap, json, limits, mata, regex, svg, timbuk, walnut, words};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// This project's own, which holds every kind.
    Json,
    /// Mata's NFA and AFA sections.
    Mata,
    /// The ancestor of Mata's format.
    Vtf,
    /// RABIT's and Reduce's, read as an automaton on finite words.
    Ba,
    /// Timbuk's, with words as unary trees.
    Timbuk,
    /// AT&T text, as OpenFst, foma and HFST write it.
    Att,
    /// Graphviz, as AutomataLib and AALpy write it, with letter ranges where many edges are parallel.
    Dot,
    /// The same with one edge for each letter, always.
    PlainDot,
    /// A picture. Output only.
    Svg,
    /// JFLAP up to version 7.
    Jflap,
    /// JFLAP 8.
    Jflap8,
    /// Walnut's word automata.
    Walnut,
    /// A regular expression that must match the whole word. Input only.
    Regex,
    /// One word on each line. Input only.
    Words,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::Mata,
        Self::Vtf,
        Self::Ba,
        Self::Timbuk,
        Self::Att,
        Self::Dot,
        Self::PlainDot,
        Self::Svg,
        Self::Jflap,
        Self::Jflap8,
        Self::Walnut,
        Self::Regex,
        Self::Words,
    ];

    /// The name, then the extensions with the usual one first.
    fn spellings(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Json => ("json", &["json"]),
            Self::Mata => ("mata", &["mata"]),
            Self::Vtf => ("vtf", &["vtf"]),
            Self::Ba => ("ba", &["ba"]),
            Self::Timbuk => ("timbuk", &["timbuk", "tmb"]),
            Self::Att => ("att", &["att"]),
            Self::Dot => ("dot", &["dot", "gv"]),
            Self::PlainDot => ("plain-dot", &["dot"]),
            Self::Svg => ("svg", &["svg"]),
            Self::Jflap => ("jflap", &["jff"]),
            Self::Jflap8 => ("jflap8", &["jflap"]),
            Self::Walnut => ("walnut", &["txt", "walnut"]),
            Self::Regex => ("regex", &[]),
            Self::Words => ("words", &[]),
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    /// The usual extension, for a format that can be written.
    pub fn extension(self) -> Option<&'static str> {
        self.spellings().1.first().copied()
    }

    /// The format that an extension stands for.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.spellings().1.iter().any(|known| known.eq_ignore_ascii_case(extension)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("format", name, Self::ALL, Self::name)
            .or_else(|error| Self::from_extension(name).ok_or(error))
    }
}

/// A name that is none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownName(String);

impl UnknownName {
    #[doc(hidden)]
    pub fn find<T: Copy>(
        what: &str,
        name: &str,
        choices: &[T],
        spell: fn(T) -> &'static str,
    ) -> Result<T, Self> {
        choices.iter().copied().find(|&choice| spell(choice) == name).ok_or_else(|| {
            let names: Vec<_> = choices.iter().copied().map(spell).collect();
            Self(format!("{} is no {what}; use one of {}", quote(name), names.join(", ")))
        })
    }
}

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
        Format::Json => json::read(text, &mut notes),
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
        Format::Json => json::write(document, &mut sink),
        Format::Mata | Format::Vtf => mata::write(document, &mut sink),
        Format::Ba => ba::write(document, &mut sink),
        Format::Timbuk => timbuk::write(document, &mut sink),
        Format::Att => att::write(document, &mut sink),
        Format::Dot | Format::PlainDot => dot::write(document, &mut sink),
        Format::Svg => svg::write(document, &mut sink),
        Format::Jflap | Format::Jflap8 => jflap::write(document, &mut sink),
        Format::Walnut => walnut::write(document, &mut sink),
        Format::Regex | Format::Words => Err(cannot_hold(format, "an automaton, as it is for input only")),
    }?;
    sink.out.flush()?;
    Ok(sink.notes)
}

/// Which of the automata of a file to read.
pub(crate) fn choose_section(count: usize, options: &ReadOptions, notes: &mut Vec<String>) -> Result<usize> {
    match options.automaton {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        Some(number) => Err(ReadError::new(
            Cause::Malformed,
            format!("there is no automaton {number}: the file has {count}"),
        )),
        None => {
            notes.extend((count > 1).then(|| {
                format!("the file has {count} automata and only the first is read; --automaton picks another")
            }));
            Ok(0)
        }
    }
}
