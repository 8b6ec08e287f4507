//! What is released, we keep.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::tools;

/// The last release, and the libraries that it had.
const RELEASED: &str = "4b02801";
const LIBRARIES: [&str; 7] = ["core", "monads", "minimize", "generators", "formats", "check", "automata"];

pub fn run() -> Result<()> {
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new("cargo");
        command.args(arguments).current_dir(tools::root());
        command
    };
    if !cargo(&["semver-checks", "--version"]).output().context("cargo")?.status.success() {
        ensure!(
            cargo(&["install", "--locked", "cargo-semver-checks"]).status()?.success(),
            "cargo-semver-checks could not be installed"
        );
    }
    // Before version 1 any new minor version may break, so the kind of release is given and not inferred.
    let mut check = cargo(&["semver-checks", "--baseline-rev", RELEASED, "--release-type", "minor"]);
    check.args(LIBRARIES.map(|library| format!("--package=succinct-{library}")));
    ensure!(check.status()?.success(), "a program written against {RELEASED} could break");
    Ok(())
}
