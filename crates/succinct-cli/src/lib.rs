//! The `succinct` command: the only Rust code that opens files, prints, or picks an exit status.
//!
//! It is a library only so that the Python package can bring the command too.

mod args;
mod commands;
mod failure;
mod files;
mod input;
mod learning;
mod limits;
mod output;
mod signals;
mod terminal;
mod units;
mod values;

use std::ffi::OsString;

use clap::{ArgMatches, CommandFactory, FromArgMatches};
use succinct_automata::operations;

use crate::args::{Cli, Command};
use crate::failure::{Failure, Status};

#[doc(hidden)]
pub use crate::learning::cache::Cache;
#[doc(hidden)]
pub use crate::units::{parse_bytes, parse_duration};

/// Runs the command on a command line, and returns its exit status. For help and for bad usage it ends the process.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = Cli::command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let own = matches.subcommand().map_or(&matches, |(_, own)| own);
    let status = dispatch(&cli, own).unwrap_or_else(|failure| {
        failure.text().to_stderr();
        failure.status()
    });
    status as u8
}

/// `matches` are those of the subcommand, which know the order of its arguments.
fn dispatch(cli: &Cli, matches: &ArgMatches) -> Result<Status, Failure> {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|error| Failure::usage(format!("cannot start {threads} threads: {error}")))?;
    }
    match &cli.command {
        Command::Reduce(args) => commands::reduce::run(args, cli.quiet),
        Command::Compare(args) => commands::compare::run(args, cli.quiet),
        Command::Equiv(args) => commands::equiv::run(args, cli.quiet),
        Command::Run(args) => commands::run::run(args, cli.quiet),
        Command::Convert(args) => commands::convert::run(args, cli.quiet),
        Command::Check(args) => commands::check::run(args, cli.quiet),
        Command::Combine(args) => commands::combine::run(args, matches, cli.quiet),
        Command::Complement(args) => commands::combine::complement(args, cli.quiet),
        Command::Star(args) => commands::combine::unary("star", operations::star, args, cli.quiet),
        Command::Reverse(args) => commands::combine::unary("reversal", operations::reversal, args, cli.quiet),
        Command::Empty(args) => commands::questions::empty(args, cli.quiet),
        Command::Finite(args) => commands::questions::finite(args, cli.quiet),
        Command::Count(args) => commands::questions::count(args, cli.quiet),
        Command::Subset(args) => commands::subset::run(args, matches, cli.quiet),
        Command::Learn(args) => commands::learn::run(args, cli.quiet),
        Command::Words(args) => commands::words::run(args, cli.quiet),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "succinct", &mut script);
            output::to_stdout(&script).map(|()| Status::Done)
        }
    }
}
