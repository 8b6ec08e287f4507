//! The project's chores: `cargo xtask --help`.

mod bench;
mod exhaustive;
mod interop;
mod measure;
mod semver;
mod tidy;
mod tools;

use std::process::Command;

use anyhow::{Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run what CI runs
    Ci,
    /// Check that no imports run in a circle
    Tidy,
    /// Have cargo-semver-checks hold the libraries against the last release
    Semver,
    /// Time the command beside its peers
    Bench(bench::Args),
    /// Hold our readers and writers against other tools, by their answers on words
    Interop,
    /// Hold `best` against brute force on every language with a small DFA over two letters
    Exhaustive {
        /// The most states of the complete DFA
        #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..=4))]
        states: u8,
    },
    #[command(hide = true)]
    Measure(measure::Args),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Ci => {
            let status = Command::new("bash").arg(".ci/run").current_dir(tools::root()).status()?;
            ensure!(status.success(), "CI failed");
            Ok(())
        }
        Task::Tidy => tidy::run(),
        Task::Semver => semver::run(),
        Task::Bench(args) => bench::run(&args),
        Task::Interop => interop::run(),
        Task::Exhaustive { states } => exhaustive::run(states.into()),
        Task::Measure(args) => measure::serve(&args),
    }
}
