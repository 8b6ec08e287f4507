//! Files of regular expressions.

use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::regex::reading::{self, Pattern, Union};
use crate::{Cause, Document, ReadOption, ReadOptions, Setting, note};

/// The notes on single patterns that are given for one input.
const MAX_NOTES: usize = 10;

/// The whole text as one pattern.
pub(crate) fn read_whole(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    // The end of a file's only line is no part of it.
    let line = text.strip_suffix('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    let text = line.filter(|line| !line.is_empty() && !line.contains('\n')).unwrap_or(text);
    if text.contains('\n') && !text.starts_with("(?x") {
        notes.push(note!(
            "the file is one pattern, in which a line break is a letter; {} reads one on each line",
            ReadOption::InputFormat.to("patterns")
        ));
    }
    reading::read(text, options, notes)
}

/// The union of the patterns on the lines.
pub(crate) fn read_lines(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let lines = || text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let delimited = |line| delimited(line).filter(|_| options.delimiters != Some(false));
    let keep = Setting::switch(ReadOption::Delimiters, false);
    if lines().next().is_none() {
        return Err(malformed(text, "the file has no pattern"));
    }
    if let Some((_, number)) = lines().find(|(line, _)| line.trim() != *line && delimited(line).is_none()) {
        notes.push(format!(
            "the pattern on line {number} starts or ends with white space, which is part of it"
        ));
    }
    if let Some((_, number)) =
        lines().find(|(line, _)| options.delimiters.is_none() && delimited(line).is_some())
    {
        notes.push(note!(
            "line {} is read as /pattern/flags; {} says that this is meant, and {} keeps the slashes",
            number.to_string(),
            ReadOption::Delimiters.on(),
            keep.clone()
        ));
    }
    let mut union = Union::new(options);
    for (line, number) in lines() {
        let pattern =
            delimited(line).map_or(Pattern::new(line), |(text, flags)| Pattern::new(text).flags(flags));
        add_numbered(&mut union, pattern, &format!("line {number}"), notes).map_err(|error| {
            match error.cause() == Cause::Unsupported && error.message().starts_with("the flag") {
                true => {
                    error.with_help(note!("if the slashes are part of the pattern, use {}", keep.clone()))
                }
                false => error,
            }
        })?;
    }
    union.finish()
}

/// Adds one of several patterns, and says in each note which.
pub(crate) fn add_numbered(
    union: &mut Union,
    pattern: Pattern,
    place: &str,
    notes: &mut Notes,
) -> Result<()> {
    let mut own = Notes::default();
    union.add(pattern, &mut own)?;
    for note in own.0 {
        match notes.0.len() {
            ..MAX_NOTES => notes.push(note!("{}: {}", place, note)),
            _ => notes.push("later patterns have notes too"),
        }
    }
    Ok(())
}

/// The pattern and the flags of a line `/pattern/flags`.
fn delimited(line: &str) -> Option<(&str, &str)> {
    let parts = line.trim().strip_prefix('/')?.rsplit_once('/');
    parts.filter(|(_, flags)| flags.bytes().all(|byte| byte.is_ascii_alphabetic()))
}
