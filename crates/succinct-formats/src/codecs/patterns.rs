//! Files of regular expressions.

use crate::diagnostics::error::{Result, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::regex::glushkov::{self, Pattern};
use crate::{Document, ReadOption, note};

/// Flags that change nothing where the whole word must match and Unicode is the rule.
const IDLE_FLAGS: &str = "gu";

/// The whole text as one pattern.
pub(crate) fn read_whole(text: &str, notes: &mut Notes) -> Result<Document> {
    // The end of a file's only line is no part of it.
    let line = text.strip_suffix('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    let text = line.filter(|line| !line.is_empty() && !line.contains('\n')).unwrap_or(text);
    if text.contains('\n') && !text.starts_with("(?x") {
        notes.push(note!(
            "the file is one pattern, in which a line break is a letter; {} reads one on each line",
            ReadOption::InputFormat.to("patterns")
        ));
    }
    glushkov::read(text)
}

/// The union of the patterns on the lines.
pub(crate) fn read_lines(text: &str, notes: &mut Notes) -> Result<Document> {
    let lines = || text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    if lines().next().is_none() {
        return Err(malformed(text, "the file has no pattern"));
    }
    if let Some((_, number)) = lines().find(|(line, _)| line.trim() != *line && delimited(line).is_none()) {
        notes.push(format!(
            "the pattern on line {number} starts or ends with white space, which is part of it"
        ));
    }
    glushkov::union(lines().map(|(line, _)| pattern(line)))
}

/// The pattern and the flags of a line `/pattern/flags`.
fn delimited(line: &str) -> Option<(&str, &str)> {
    let parts = line.trim().strip_prefix('/')?.rsplit_once('/');
    parts.filter(|(_, flags)| flags.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

fn pattern(line: &str) -> Result<Pattern<'_>> {
    let (pattern, flags) = delimited(line).unwrap_or((line, ""));
    if let Some(at) = flags.find(|flag| !"imsx".contains(flag) && !IDLE_FLAGS.contains(flag)) {
        let flag = &flags[at..=at];
        return Err(unsupported(flag, format!("the flag {} is unknown", quote(flag))).with_help(
            "the flags are i, m, s and x; if the first slash is part of the pattern, write it as `\\/`",
        ));
    }
    Pattern::parse(pattern, flags)
}
