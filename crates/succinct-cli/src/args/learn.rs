//! The options of `succinct learn`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::NonEmptyStringValueParser;
use succinct_automata::learning::{Answers, Learning};
use succinct_automata::{Field, Kind};

use super::groups::{Limits, Reading, Writing};
use crate::units::parse_duration;
use crate::values::{explained, kind_help, one_of};

pub const EXAMPLES: &str = "\
The program gets one line of JSON for each query: a list of letters, to run from a fresh start. It answers with one
line of JSON: an output, or a list with one for each prefix or for each input.

Examples:
  succinct learn --alphabet inputs.txt --cache answers.jsonl -o model.json -- python3 harness.py
  succinct learn --alphabet inputs.txt --interchangeable c0,c1,c2 --output-fields __ -o model.json -- ./broker
  succinct learn --target rules.mata --to nfa";

#[derive(Args)]
pub struct Learn {
    /// The program and its arguments; it is started without a shell
    #[arg(last = true, value_name = "PROGRAM", requires = "alphabet")]
    pub program: Vec<OsString>,
    /// The program's letters, one on each line or as a JSON list
    #[arg(long, value_name = "FILE", requires = "program")]
    pub alphabet: Option<PathBuf>,
    /// Learn a known automaton instead, with an exact teacher; --regex, --patterns or --words can stand for it
    #[arg(long, value_name = "FILE")]
    pub target: Option<PathBuf>,
    /// The kind of the result [default: symmetric with --interchangeable; else nfa, weighted or dfa, by the first answer]
    #[arg(long, value_name = "KIND", value_parser = explained(Kind::ALL, Kind::name, kind_help))]
    pub to: Option<Kind>,
    /// The field of a weighted result: Q or a prime [default: Q]
    #[arg(long)]
    pub field: Option<Field>,
    /// What the program gives outputs for [default: by its first answer]
    #[arg(long, value_parser = one_of(Answers::ALL.iter().copied(), Answers::name), requires = "alphabet")]
    pub answers: Option<Answers>,
    /// Names within the letters that the system should treat alike
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub interchangeable: Vec<String>,
    /// An output has a field for each of those names, in a fixed order and with this between them
    #[arg(long, value_name = "SEPARATOR", requires = "interchangeable", value_parser = NonEmptyStringValueParser::new())]
    pub output_fields: Option<String>,
    /// Keep each answer in this file as it comes, and ask nothing that it has
    #[arg(long, value_name = "FILE")]
    pub cache: Option<PathBuf>,
    /// Words to try before the random tests, one on each line
    #[arg(long, value_name = "FILE")]
    pub examples: Option<PathBuf>,
    /// The random tests that the result must pass
    #[arg(long, value_name = "N", default_value_t = Learning::DEFAULT_TESTS)]
    pub tests: u64,
    /// The same seed gives the same tests
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Ask each word up to this many times, and take the answer that has most of the votes
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub repeat: u16,
    /// Stop after this many queries and tests, with the last hypothesis
    #[arg(long, value_name = "N")]
    pub max_queries: Option<u64>,
    /// How long the program may take for one answer
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = parse_duration)]
    pub timeout: Duration,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}
