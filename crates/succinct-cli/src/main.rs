//! The `succinct` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    succinct_cli::run(std::env::args_os()).into()
}
