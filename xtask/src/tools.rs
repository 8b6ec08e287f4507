//! The other tools, and the files exchanged with them.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use succinct_automata::prelude::*;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// An empty folder under `target`.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = root().join("target").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Builds the optimized command, and returns its path.
pub fn build() -> Result<String> {
    let cargo = std::env::var("CARGO").unwrap_or_else(|_| "cargo".to_owned());
    let arguments = ["build", "--release", "--locked", "--package", "succinct-cli", "--target-dir", "target"];
    ensure!(Command::new(cargo).args(arguments).current_dir(root()).status()?.success(), "the build failed");
    Ok(root().join("target/release/succinct").to_string_lossy().into_owned())
}

pub fn words(parts: &[&str]) -> Vec<String> {
    parts.iter().map(|&part| part.to_owned()).collect()
}

pub fn interpreter() -> String {
    std::env::var("SUCCINCT_PYTHON").unwrap_or_else(|_| "python3".to_owned())
}

/// A call of a script in `peers`, with the interpreter that `SUCCINCT_PYTHON` names.
pub fn script(name: &str, arguments: &[&str]) -> Vec<String> {
    [words(&[&interpreter(), &root().join("xtask/peers").join(name).to_string_lossy()]), words(arguments)]
        .concat()
}

pub fn python(arguments: &[&str]) -> Vec<String> {
    script("peers.py", arguments)
}

pub fn shell(script: &str) -> Vec<String> {
    words(&["bash", "-o", "pipefail", "-c", script])
}

/// The standard output of a command that must succeed.
pub fn output(command: &[String], folder: &Path) -> Result<String> {
    let output = Command::new(&command[0])
        .args(&command[1..])
        .current_dir(folder)
        .output()
        .with_context(|| command[0].clone())?;
    ensure!(
        output.status.success(),
        "`{}` failed: {}",
        command.join(" "),
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn save(document: &Document, format: Format, path: &Path) -> Result<()> {
    write(document, format, &WriteOptions::default().rename(true), &mut std::fs::File::create(path)?)?;
    if format == Format::Att {
        succinct_automata::formats::write_symbols(
            document.alphabet(),
            &mut std::fs::File::create(path.with_extension("syms"))?,
        )?;
    }
    Ok(())
}

pub fn load(path: &Path) -> Result<Document> {
    let options = ReadOptions::default().epsilon("none").fallback_format(Format::Att);
    Ok(read(&std::fs::read(path)?, &options).with_context(|| path.display().to_string())?.into_document())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tool {
    Mata,
    Foma,
    OpenFst,
    Flint,
    Graphviz,
    Aalpy,
    Mona,
    Node,
    Pcre,
    Latex,
    /// The broker, with its client for Python.
    Mosquitto,
    /// Our own Python package, with the libraries that it converts to.
    Package,
}

impl Tool {
    pub fn install(self) -> &'static str {
        match self {
            Self::Mata => "pip install libmata==1.23.8",
            Self::Foma => "apt-get install foma",
            Self::OpenFst => "apt-get install libfst-tools",
            Self::Flint => "pip install python-flint",
            Self::Graphviz => "apt-get install graphviz",
            Self::Aalpy => "pip install aalpy",
            Self::Mona => "apt-get install mona",
            Self::Node => "apt-get install nodejs",
            Self::Pcre => "apt-get install pcre2-utils",
            Self::Latex => "apt-get install texlive-pictures",
            Self::Mosquitto => "apt-get install mosquitto; pip install paho-mqtt",
            Self::Package => "pip install . greenery libmata -r python/requirements.txt",
        }
    }

    /// `None` if the tool is not installed.
    pub fn version(self) -> Option<String> {
        let command = match self {
            Self::Mata => python(&["version", "libmata"]),
            Self::Foma => words(&["foma", "-v"]),
            Self::OpenFst => shell(
                "command -v fstminimize >/dev/null && (dpkg-query -Wf '${Version}' libfst-tools || echo unknown)",
            ),
            Self::Flint => python(&["version", "python-flint"]),
            Self::Graphviz => shell("dot -V 2>&1"),
            Self::Aalpy => python(&["version", "aalpy"]),
            Self::Mona => shell("command -v mona >/dev/null && (mona || true) | grep -m 1 MONA"),
            Self::Node => words(&["node", "--version"]),
            Self::Pcre => words(&["pcre2test", "-version"]),
            Self::Latex => shell("kpsewhich tikz.sty && pdflatex -version"),
            Self::Mosquitto => {
                output(&shell("PATH=$PATH:/usr/sbin; command -v mosquitto"), root()).ok()?;
                python(&["version", "paho-mqtt"])
            }
            Self::Package => python(&["version", "succinct-automata"]),
        };
        output(&command, root()).ok().map(|version| version.trim().to_owned())
    }
}
