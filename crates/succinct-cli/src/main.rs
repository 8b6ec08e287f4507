//! The `succinct` command: the only code that opens files, prints, or picks an exit status.

mod args;
mod commands;
mod failure;
mod files;
mod input;
mod limits;
mod output;
mod signals;
mod terminal;
mod units;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command};
use crate::failure::{Failure, Status};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let status = dispatch(&cli).unwrap_or_else(|failure| {
        failure.text().to_stderr();
        failure.status()
    });
    ExitCode::from(status as u8)
}

fn dispatch(cli: &Cli) -> Result<Status, Failure> {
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
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "succinct", &mut script);
            output::to_stdout(&script).map(|()| Status::Done)
        }
    }
}
