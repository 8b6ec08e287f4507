//! The groups of options that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use succinct_automata::formats::DotKind;
use succinct_automata::generators::Search;
use succinct_automata::{Dialect, Field, Format, Match, Method, Objective};

use crate::units::{parse_bytes, parse_duration};
use crate::values::{explained, formats, method_help, one_of};

#[derive(Args)]
pub struct Goal {
    /// How to find the states
    #[arg(long, default_value = "best", value_parser = explained(Method::ALL, Method::name, method_help))]
    pub method: Method,
    /// What to make small: the states, or the states plus the size
    #[arg(long, default_value = "states", value_parser = one_of(Objective::ALL.iter().copied(), Objective::name))]
    pub objective: Objective,
    /// The field of a weighted result: Q or a prime [default: the input's, or Q]
    #[arg(long)]
    pub field: Option<Field>,
    /// A JSON list of the permutations that generate the group of a symmetric result [default: the input's, or sought]
    #[arg(long, value_name = "FILE")]
    pub symmetry: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Writing {
    /// The file to write, in the format of its extension; a folder for several inputs [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The format to write [default: by extension, or json]
    #[arg(long, value_name = "FORMAT", value_parser = formats(|format| format.extension().is_some()))]
    pub output_format: Option<Format>,
    /// The engine that a written pattern is for [default: that of --dialect, or both Rust and Python]
    #[arg(long, value_name = "DIALECT", value_parser = one_of(Dialect::ALL.iter().copied(), Dialect::name))]
    pub output_dialect: Option<Dialect>,
    /// Write a DFA with its dead state, so that no transition is missing
    #[arg(long)]
    pub complete: bool,
    /// Also write the symbol table for AT&T text
    #[arg(long, value_name = "FILE")]
    pub write_symbols: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// How hard to search, counted in work and not in time, so that runs repeat
    #[arg(long, value_name = "N", default_value_t = Search::DEFAULT_EFFORT)]
    pub effort: u64,
    /// Stop after this long, with the best result so far: 30, 1.5s, 200ms, 5m
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub time_limit: Option<Duration>,
    /// Keep the tables of the search to about this size: 500M, 8G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    pub memory_limit: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// Take a regular expression as input
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub regex: Vec<String>,
    /// Take a list of words as input, one on each line
    #[arg(long, value_name = "FILE")]
    pub words: Vec<PathBuf>,
    /// Take the union of a file's regular expressions as input, one on each line, also as /pattern/flags
    #[arg(long, value_name = "FILE")]
    pub patterns: Vec<PathBuf>,
    /// The engine whose syntax and meaning patterns have [default: rust]
    #[arg(long, value_parser = one_of(Dialect::ALL.iter().copied(), Dialect::name))]
    pub dialect: Option<Dialect>,
    /// Which part of a word a pattern must match
    #[arg(long = "match", value_name = "PART", default_value = "whole", value_parser = one_of(Match::ALL.iter().copied(), Match::name))]
    pub matching: Match,
    /// A line /a/i of --patterns is a pattern with flags [default: so, with a note]
    #[arg(long, conflicts_with = "no_delimiters")]
    pub delimiters: bool,
    /// The slashes on a line of --patterns are part of the pattern
    #[arg(long)]
    pub no_delimiters: bool,
    /// The format to read [default: by content]
    #[arg(long, value_name = "FORMAT", value_parser = formats(|format| format.can_be_read()))]
    pub input_format: Option<Format>,
    /// The encoding of a file that is not Unicode, such as shift_jis [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Which of several automata in one file to read [default: 1]
    #[arg(long, value_name = "N")]
    pub automaton: Option<usize>,
    /// The symbol table for AT&T text [default: INPUT.syms, if there is one]
    #[arg(long, value_name = "FILE")]
    pub symbols: Option<PathBuf>,
    /// The label of the empty word in AT&T text, DOT or JFLAP; or none
    #[arg(long, value_name = "LABEL")]
    pub epsilon: Option<String>,
    /// The initial state of AT&T text or DOT
    #[arg(long, value_name = "STATE")]
    pub start: Option<String>,
    /// A fourth column of AT&T text is a weight; every Walnut output but 0 accepts
    #[arg(long)]
    pub acceptor: bool,
    /// The weights of AT&T text are rationals, not tropical
    #[arg(long)]
    pub rational_weights: bool,
    /// What a DOT graph stands for [default: by content]
    #[arg(long, value_name = "KIND", value_parser = one_of(DotKind::ALL.iter().copied(), DotKind::name))]
    pub dot_kind: Option<DotKind>,
    /// A JFLAP or DOT label a,b means a or b
    #[arg(long)]
    pub comma_is_choice: bool,
    /// A DOT label such as 'a b', a|b, a,b or 0-9 is a choice of letters
    #[arg(long)]
    pub label_is_choice: bool,
    /// DOT labels are guards: formulas such as 'p & !q', or MONA's tracks [default: where that is plain]
    #[arg(long, conflicts_with_all = ["no_guards", "label_is_choice"])]
    pub guards: bool,
    /// DOT labels are letters, even if they look like guards
    #[arg(long)]
    pub no_guards: bool,
}
