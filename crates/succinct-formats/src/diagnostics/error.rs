//! What goes wrong in reading and writing.

use std::ops::Range;
use std::{fmt, io};

use succinct_core::Stop;

use crate::{Format, Note, ReadOption, Setting, note};

/// The sort of fault in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The bytes are no text.
    Encoding,
    /// The text is in no known format.
    Unrecognized,
    /// The text breaks its format's rules.
    Malformed,
    /// The text is well formed, but no finite automaton of a known kind.
    Unsupported,
    /// The text has two readings, and an option must choose.
    Ambiguous,
    /// The input is past one of the [`limits`](crate::limits), or the budget for reading it ended.
    Limit,
}

/// Why an input was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    cause: Cause,
    message: String,
    /// The advice, and its text.
    help: Option<(Note, String)>,
    options: &'static [ReadOption],
    stop: Option<Stop>,
    /// The addresses of the text at fault, until `locate` has turned them into a place.
    addresses: Option<Range<usize>>,
    place: Option<(usize, String, Range<usize>)>,
}

/// The bytes of a long line that are shown on each side of the fault.
const CONTEXT: usize = 60;

impl ReadError {
    pub(crate) fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause,
            message: message.into(),
            help: None,
            options: &[],
            stop: None,
            addresses: None,
            place: None,
        }))
    }

    /// Points at `part`, a slice of the text being read.
    pub(crate) fn at(mut self, part: &str) -> Self {
        let start = part.as_ptr().addr();
        self.0.addresses = Some(start..start + part.len());
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<Note>) -> Self {
        let help = help.into();
        self.0.help = Some((help.clone(), help.to_string()));
        self
    }

    pub(crate) fn settled_by(mut self, options: &'static [ReadOption]) -> Self {
        self.0.options = options;
        self
    }

    pub(crate) fn locate(mut self, text: &str) -> Self {
        let base = text.as_ptr().addr();
        let span = self.0.addresses.take().filter(|span| span.start >= base && span.end <= base + text.len());
        if let Some(span) = span {
            // A fault at the very end is shown on the last line that has any text.
            let start = (span.start - base).min(text.trim_end().len());
            let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
            let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |length| start + length);
            let end = text.floor_char_boundary((span.end - base).min(line_end).min(start + CONTEXT));
            let from = text.floor_char_boundary(start.saturating_sub(CONTEXT).max(line_start));
            let to = text.ceil_char_boundary((end + CONTEXT).min(line_end));
            let line = 1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count();
            self.0.place = Some((line, text[from..to].to_owned(), start - from..end - from));
        }
        self
    }

    /// Says which of several texts the located fault is in.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.place.iter_mut().for_each(|place| place.0 = line);
        self
    }

    /// Why the [budget](crate::ReadOptions::budget) ended, if that is the fault.
    pub fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    /// The sort of fault.
    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What would work, with the options as values.
    pub fn advice(&self) -> Option<&Note> {
        self.0.help.as_ref().map(|help| &help.0)
    }

    /// The [`advice`](Self::advice) as text, with the command's flags.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_ref().map(|help| help.1.as_str())
    }

    /// The options of which any one could make the input readable, for a front end to name in its own way.
    pub fn options(&self) -> &[ReadOption] {
        self.0.options
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.0)
    }

    /// That line, shortened if it is long, and the bytes at fault in it.
    pub fn excerpt(&self) -> Option<(&str, Range<usize>)> {
        self.0.place.as_ref().map(|(_, text, span)| (text.as_str(), span.clone()))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line().map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, "; {help}"))
    }
}

impl std::error::Error for ReadError {}

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

pub(crate) fn malformed(part: &str, message: impl Into<String>) -> ReadError {
    ReadError::new(Cause::Malformed, message).at(part)
}

pub(crate) fn unsupported(part: &str, message: impl Into<String>) -> ReadError {
    ReadError::new(Cause::Unsupported, message).at(part)
}

pub(crate) fn ambiguous(part: &str, message: impl Into<String>, help: impl Into<Note>) -> ReadError {
    ReadError::new(Cause::Ambiguous, message).at(part).with_help(help)
}

pub(crate) fn stopped(stop: Stop) -> ReadError {
    let mut error = ReadError::new(Cause::Limit, format!("the pattern was not read: {stop}"));
    error.0.stop = Some(stop);
    let option = match stop {
        Stop::Effort => "effort",
        Stop::Memory => "memory_limit",
        Stop::Time => "time_limit",
        _ => return error,
    };
    error.with_help(note!("raise {}", Setting::any(option)))
}

pub(crate) fn within(count: usize, limit: usize, what: &str) -> Result<()> {
    if count <= limit {
        Ok(())
    } else {
        Err(ReadError::new(Cause::Limit, format!("more than {limit} {what}, which is the limit")))
    }
}

/// Why a document was not written. Only an I/O error can come after the first byte.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format has no way to say something in the document.
    #[error("the {format} format cannot hold {what}; {instead} can")]
    #[non_exhaustive]
    CannotHold {
        /// The format asked for.
        format: Format,
        /// What does not fit.
        what: String,
        /// A format in which it does.
        instead: Format,
        /// The same as `what`, with any option that it names as a value.
        note: Note,
    },
    /// The picture would have this many nodes and edges, more than [`limits::PICTURE`](crate::limits::PICTURE).
    #[error("the automaton is too large to draw: {0} nodes and edges, and the limit is {limit}; write json or dot", limit = crate::limits::PICTURE)]
    TooLargeToDraw(usize),
    /// No regular expression was found within [`limits::PATTERN`](crate::limits::PATTERN) and the nesting that can be read.
    #[error(
        "no regular expression was found of up to {} characters and {} levels of nesting that is safe for backtracking",
        crate::limits::PATTERN,
        crate::limits::NESTING
    )]
    PatternTooLong,
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl WriteError {
    /// The message, with any option that it names as a value.
    pub fn to_note(&self) -> Note {
        match self {
            Self::CannotHold { format, instead, note, .. } => {
                note!(
                    "the {} format cannot hold {}; {} can",
                    format.to_string(),
                    note.clone(),
                    instead.to_string()
                )
            }
            other => other.to_string().into(),
        }
    }
}

pub(crate) fn cannot_hold(format: Format, what: impl Into<Note>) -> WriteError {
    let note = what.into();
    WriteError::CannotHold { format, what: note.to_string(), instead: Format::Json, note }
}
