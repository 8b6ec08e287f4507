//! Error messages and exit statuses.

use std::fmt::Display;
use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use succinct_automata::formats::{ReadError, WriteError, visible};
use succinct_automata::{Error, Stop, learning};

use crate::terminal::{self, Lines};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Different = 1,
    BadInput = 2,
    Limit = 3,
}

#[derive(Debug)]
pub struct Failure {
    status: Status,
    text: Lines,
}

impl Failure {
    fn new(status: Status, message: impl Display, help: Option<&str>) -> Self {
        let mut text = Lines::of(format!("error: {message}"));
        if let Some(help) = help {
            text.push(format!("  = help: {help}"));
        }
        Self { status, text }
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::BadInput, message, None)
    }

    pub fn learning(error: &learning::Error) -> Self {
        let list = |word: &[String]| serde_json::Value::from(word);
        match error {
            learning::Error::System(word, cause) => {
                Self::usage(format!("on the query {}: {cause}", list(word)))
            }
            learning::Error::Conflict(traces) => {
                let mut failure = Self::usage("the system is not deterministic");
                traces.iter().for_each(|(word, outputs)| {
                    failure.text.push(format!("  on {} it gave {outputs}", list(word)))
                });
                failure.text.push(
                    "  = help: each query must start afresh; --repeat with a higher number takes a vote",
                );
                failure
            }
            learning::Error::QueryLimit | learning::Error::Stopped(_) => {
                Self::new(Status::Limit, format!("no hypothesis yet: {error}"), None)
            }
            _ => Self::usage(error),
        }
    }

    /// A fault with a file as a whole.
    pub fn at(name: impl Display, cause: impl Display) -> Self {
        Self::usage(format!("{name}: {cause}"))
    }

    pub fn reading(name: &str, error: &ReadError) -> Self {
        let status = if error.stop().is_some() { Status::Limit } else { Status::BadInput };
        let title = error.line().map_or_else(
            || format!("{name}: {}", error.message()),
            |line| format!("{name}:{line}: {}", error.message()),
        );
        let Some((line, (excerpt, span))) = error.line().zip(error.excerpt()) else {
            return Self::new(status, title, error.help());
        };
        let span =
            terminal::excerpt(&excerpt[..span.start]).len()..terminal::excerpt(&excerpt[..span.end]).len();
        let snippet = Snippet::source(terminal::excerpt(excerpt))
            .line_start(line)
            .fold(false)
            .annotation(AnnotationKind::Primary.span(span));
        let group = Group::with_title(Level::ERROR.primary_title(visible(&title))).element(snippet);
        let group = group.elements(error.help().map(|help| Level::HELP.message(visible(help))));
        let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        Self { status, text: Lines::styled(renderer.render(&[group])) }
    }

    pub fn writing(name: impl Display, error: &WriteError) -> Self {
        let too_large = match error {
            WriteError::Io(error) => error.kind() == std::io::ErrorKind::FileTooLarge,
            error => matches!(error, WriteError::TooLargeToDraw(_) | WriteError::PatternTooLong),
        };
        Self::new(if too_large { Status::Limit } else { Status::BadInput }, format!("{name}: {error}"), None)
    }

    /// `cheaper` is advice for when a limit is the cause.
    pub fn of(name: &str, error: &Error, cheaper: Option<&str>) -> Self {
        let limit = |help: Option<String>| {
            Self::new(Status::Limit, format!("{name}: no result: {error}"), help.as_deref())
        };
        let raise = |flag: &str| {
            Some(format!(
                "{}raise {flag}",
                cheaper.map(|cheaper| format!("{cheaper}; or ")).unwrap_or_default()
            ))
        };
        match error {
            Error::Mismatch { cause, .. } => {
                Self::new(Status::BadInput, format!("{name}: {cause}"), Some(&cause.advice().to_string()))
            }
            Error::TooLarge(_) => {
                limit(Some("--method residuals gives the same result without listing it".to_owned()))
            }
            Error::PatternTooLong => limit(None),
            Error::Stopped(Stop::Interrupt) => limit(None),
            Error::Stopped(Stop::Time) => limit(raise("--time-limit")),
            Error::Stopped(Stop::Memory) => limit(raise("--memory-limit")),
            Error::Stopped(_) => limit(raise("--effort")),
            _ => Self::at(name, error),
        }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn text(&self) -> &Lines {
        &self.text
    }
}
