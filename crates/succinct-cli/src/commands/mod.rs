//! One module for each subcommand, and what they share.

pub mod check;
pub mod combine;
pub mod compare;
pub mod convert;
pub mod equiv;
pub mod learn;
pub mod questions;
pub mod reduce;
pub mod run;
pub mod subset;
pub mod words;

use rayon::prelude::*;
use succinct_automata::formats::json_string;
use succinct_automata::{Difference, Document, Kind, Meaning, Scope};

use crate::args::{Limits, Reading};
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::limits::Watch;
use crate::terminal::{Lines, recoverable};

/// Runs a job for each of `count` inputs, in parallel. A job's log is printed as it ends, and one that fails
/// does not stop the rest. Bad input outranks a limit in the status.
fn for_each(
    count: usize,
    quiet: bool,
    watch: &Watch,
    job: impl Fn(usize, &mut Lines) -> Result<(), Failure> + Sync,
) -> Status {
    let one = |index: usize| {
        let mut log = Lines::default();
        let failure = job(index, &mut log).err();
        if quiet {
            log = Lines::default();
        }
        if let Some(failure) = &failure {
            log.append(failure.text());
        }
        watch.aside(|| log.to_stderr());
        failure.map(|failure| failure.status())
    };
    let failed: Vec<Status> = if count == 1 {
        Vec::from_iter(one(0))
    } else {
        (0..count).into_par_iter().with_max_len(1).filter_map(one).collect()
    };
    failed.into_iter().min_by_key(|&status| status as u8).unwrap_or(Status::Done)
}

/// Reads an automaton and prints its reader's notes.
fn load(source: &Source, reading: &Reading, limits: &Limits, quiet: bool) -> Result<Document, Failure> {
    let mut log = Lines::default();
    let document = source.load(reading, limits, &mut log);
    if !quiet {
        log.to_stderr();
    }
    document
}

fn describe(document: &Document) -> String {
    describe_as(document.kind(), document)
}

fn describe_as(kind: Kind, document: &Document) -> String {
    let states = document.state_count();
    format!("{kind} {states} state{}, size {}", if states == 1 { "" } else { "s" }, document.size())
}

/// What to call two automata that agree on every word.
fn equivalence(left: &Document, right: &Document) -> String {
    Meaning::modulus(left, right)
        .map_or("equivalent".to_owned(), |prime| format!("equivalent modulo {prime}"))
}

fn describe_bound(states: usize, lower_bound: usize, scope: &Scope) -> Option<String> {
    let claim = match lower_bound {
        _ if lower_bound == states => "smallest possible".to_owned(),
        0 => return None,
        _ => format!("at least {lower_bound} needed"),
    };
    Some(format!("{claim} {scope}").trim_end().to_owned())
}

/// A JSON list, which `succinct run` takes as it is. An output that a Mealy machine does not give is null.
fn json_list(items: impl IntoIterator<Item = Option<impl AsRef<str>>>) -> String {
    let spell = |item: Option<_>| item.as_ref().map(AsRef::as_ref).map_or("null".to_owned(), json_string);
    format!("[{}]", items.into_iter().map(spell).collect::<Vec<_>>().join(","))
}

fn describe_difference(difference: &Difference, names: [String; 2]) -> Lines {
    let (what, word, outputs) = match difference.responses() {
        Some(responses) => ("inputs", responses.inputs(), responses.outputs().clone().map(json_list)),
        None => ("word", difference.word(), difference.outputs().each_ref().map(recoverable)),
    };
    let mut lines = Lines::of(format!("different on the {what} {}", json_list(word.iter().map(Some))));
    for (name, output) in names.iter().zip(outputs) {
        lines.push(format!("  {name} gives {output}"));
    }
    lines
}
