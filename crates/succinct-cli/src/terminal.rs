//! What reaches the user's screen. Names, letters and outputs come from files, so each line is escaped here.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use succinct_automata::Output;
use succinct_automata::formats::{WriteError, json_string, visible};

/// Lines of text in which no character controls the terminal.
#[derive(Debug, Default)]
pub struct Lines(String);

impl Lines {
    pub fn of(line: impl Display) -> Self {
        let mut lines = Self::default();
        lines.push(line);
        lines
    }

    /// Text whose parts were escaped before our own colours and line breaks were added.
    pub fn styled(text: String) -> Self {
        Self(text + "\n")
    }

    pub fn push(&mut self, line: impl Display) {
        self.0 += &visible(&line.to_string());
        self.0.push('\n');
    }

    pub fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    pub fn to_stderr(&self) {
        // There is nowhere left to report a failure of standard error.
        _ = io::stderr().write_all(self.as_bytes());
    }
}

impl<T: Display> FromIterator<T> for Lines {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut lines = Self::default();
        for line in items {
            lines.push(line);
        }
        lines
    }
}

/// An output as a program can read it back: as it is, or as a JSON string if it starts with a quote or has a
/// control character.
pub fn recoverable(output: &Output) -> String {
    let text = output.to_string();
    if text.starts_with('"') || visible(&text) != text { json_string(&text) } else { text }
}

/// A line of a file, with its tabs.
pub fn excerpt(line: &str) -> String {
    line.split('\t').map(visible).collect::<Vec<_>>().join("\t")
}

/// Writes a file's content to a stream: as it is for a program, and escaped if the stream is a terminal.
pub fn write_to(
    mut stream: impl Write + IsTerminal,
    write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    if !stream.is_terminal() {
        write(&mut stream)?;
        return Ok(stream.flush()?);
    }
    let mut content = Vec::new();
    write(&mut content)?;
    for line in String::from_utf8_lossy(&content).split_terminator('\n') {
        writeln!(stream, "{}", excerpt(line))?;
    }
    Ok(())
}
