//! The command line.

mod groups;
mod learn;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use succinct_automata::Kind;

pub use self::groups::{Goal, Limits, Reading, Writing};
pub use self::learn::Learn;
use crate::values::{explained, kind_help};

const EXAMPLES: &str = "\
Examples:
  succinct reduce rules.mata -o small.mata        the smallest NFA found, with a bound
  succinct compare model.dot                      which kind is smallest for this file
  succinct reduce --regex '(a|b)*a.{2}' -o a.svg  a picture
  succinct equiv rules.mata small.mata            the same language, or a word that differs

Exit status: 0 done, 1 a difference was found, 2 bad input or usage, 3 a limit left no result.";

const REDUCE_EXAMPLES: &str = "\
Examples:
  succinct reduce rules.mata -o small.mata --report proof.json
  succinct reduce lexicon.att --to dfa -o minimal.att
  succinct reduce weights.json --explain
  succinct reduce rules/*.mata -o small --output-format mata --time-limit 10s
  cat model.dot | succinct reduce - --to afa";

const RUN_EXAMPLES: &str = "\
Examples:
  succinct run small.json abba ''                 one character for each letter; the empty word
  succinct run model.dot syn,fin                  longer letters, with commas or spaces between; a Mealy machine's inputs
  succinct run model.dot syn/ack,fin/ack          whether it has this trace
  succinct run bits.mata 'a1 & !a2, a1 & a2'      bit vectors
  succinct run any.json '[\"a,b\", \"c\"]'            a JSON list always works";

/// Turns a finite automaton into the smallest equivalent one it can find, and proves how small it can be
#[derive(Parser)]
#[command(name = "succinct", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print no summary, notes or progress
    #[arg(short, long, global = true, help_heading = "General")]
    pub quiet: bool,
    /// Threads to use; the result is the same on any number [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make an automaton smaller
    #[command(after_help = REDUCE_EXAMPLES)]
    Reduce(Reduce),
    /// Reduce to every kind that applies, and show the results side by side
    #[command(after_help = "Example:\n  succinct compare rules.mata --json")]
    Compare(Compare),
    /// Tell whether two automata of any kinds agree on every word
    #[command(after_help = "Example:\n  succinct equiv answer.jff --regex '(ab)*'")]
    Equiv(Equiv),
    /// Print the output for each word
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Write an automaton in another format, with the same states
    #[command(after_help = "Example:\n  succinct convert homework.jff -o homework.svg")]
    Convert(Convert),
    /// The union, intersection, difference or concatenation of two languages
    #[command(
        after_help = "Example:\n  succinct combine difference --regex '[a-z]+' --words keywords.txt -o names.mata"
    )]
    Combine(Combine),
    /// The words that an automaton rejects: over its own letters, or for a pattern over all characters
    #[command(after_help = "Example:\n  succinct complement --regex '.*ab.*' --output-format regex")]
    Complement(Unary),
    /// Any number of accepted words in a row
    #[command(after_help = "Example:\n  succinct star --words syllables.txt -o words.mata")]
    Star(Unary),
    /// The accepted words, each from its last letter to its first
    #[command(after_help = "Example:\n  succinct reverse lexicon.att -o endings.att")]
    Reverse(Unary),
    /// Tell whether an automaton accepts no word
    #[command(after_help = "Example:\n  succinct empty --regex '(?=a)b'")]
    Empty(Question),
    /// Tell whether an automaton accepts only finitely many words
    #[command(after_help = "Example:\n  succinct finite lexicon.att")]
    Finite(Question),
    /// Print the number of accepted words
    #[command(after_help = "Example:\n  succinct count --regex '[a-z]+[0-9]+' --length 8")]
    Count(Count),
    /// Tell whether the second automaton accepts every word of the first
    #[command(after_help = "Example:\n  succinct subset model.mata --regex '(ab)*'")]
    Subset(Equiv),
    /// Print the shortest accepted words in order, or random ones
    #[command(after_help = "Example:\n  succinct words answer.jff --limit 5")]
    Words(Words),
    /// Learn an automaton from a running program, by asking it about words
    #[command(after_help = learn::EXAMPLES)]
    Learn(Box<Learn>),
    /// Verify a result and the proof in its report
    #[command(after_help = "Example:\n  succinct check rules.mata small.mata proof.json")]
    Check(Check),
    /// Print a script of completions for a shell
    #[command(after_help = "Example:\n  source <(succinct completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Reduce {
    /// Files in any known format; - is standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The kind of the result [default: nfa, or weighted for numbers, or dfa for other outputs; one that the output format holds]
    #[arg(long, value_name = "KIND", value_parser = explained(Kind::ALL, Kind::name, kind_help))]
    pub to: Option<Kind>,
    #[command(flatten)]
    pub goal: Goal,
    /// Write the figures and the proof as JSON; a folder for several inputs
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Write the generators of a symmetric result's group, for --symmetry; a folder for several inputs
    #[arg(long, value_name = "FILE")]
    pub write_symmetry: Option<PathBuf>,
    /// Tell what became of each state, and the generators of a group
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Compare {
    /// A file in any known format; - is standard input
    pub input: Option<PathBuf>,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub goal: Goal,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Equiv {
    /// Two files; --regex, --patterns or --words can stand for either
    #[arg(value_name = "AUTOMATON")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(override_usage = "succinct run [OPTIONS] <AUTOMATON> <WORD>...")]
pub struct Run {
    /// A file, unless --regex or --words stands for it, and then the words
    #[arg(value_name = "AUTOMATON WORD", required = true, allow_negative_numbers = true)]
    pub arguments: Vec<std::ffi::OsString>,
    /// Each character of a word is a letter, commas and spaces too
    #[arg(long)]
    pub text: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Convert {
    /// Files in any known format; - is standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Number the states where the format cannot take their names
    #[arg(long)]
    pub rename: bool,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(override_usage = "succinct check [OPTIONS] <INPUT> <RESULT> <REPORT>")]
pub struct Check {
    /// The input, unless --regex or --words stands for it, the result, and the report
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Operation {
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
    Concatenation,
}

#[derive(Args)]
pub struct Combine {
    /// What to make of the two
    pub operation: Operation,
    /// Two files; --regex, --patterns or --words can stand for either
    #[arg(value_name = "AUTOMATON")]
    pub inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Question {
    /// A file in any known format; - is standard input
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Count {
    /// Count only the words with this many letters
    #[arg(long, value_name = "N")]
    pub length: Option<usize>,
    #[command(flatten)]
    pub of: Question,
}

#[derive(Args)]
pub struct Unary {
    /// A file in any known format; - is standard input
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub writing: Writing,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Words {
    /// A file in any known format; - is standard input
    pub input: Option<PathBuf>,
    /// The most words to print
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub limit: usize,
    /// Draw words of one length, all equally likely
    #[arg(long, requires = "length")]
    pub random: bool,
    /// The length of the random words
    #[arg(long, value_name = "N", requires = "random")]
    pub length: Option<usize>,
    /// The same seed gives the same random words
    #[arg(long, value_name = "N", default_value_t = 0, requires = "random")]
    pub seed: u64,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Reading,
}
