//! What is measured.

use std::path::{Path, PathBuf};

use anyhow::Result;
use succinct_automata::prelude::*;
use succinct_tests::families;

use crate::tools;

const DICTIONARY: &str = "/usr/share/dict/american-english";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    MataSimulation,
    MataForward,
    MataBackward,
    /// The three above: their times added, with a time-out as the limit, and the fewest states of any.
    MataAll,
    Foma,
    OpenFst,
    Flint,
    /// The rank modulo 2^61 - 1.
    FlintModular,
}

enum Input {
    Generated(Box<dyn Fn() -> Result<Document>>, Format),
    File(PathBuf),
}

pub struct Case {
    /// The cases of a group add up to one ratio. A family has one case, then the same at ten times the size.
    pub group: &'static str,
    pub name: String,
    input: Input,
    pub options: Vec<String>,
    pub output: Format,
    pub peers: &'static [Peer],
    pub on_one_thread: bool,
}

impl Case {
    /// The input, and the path of its file.
    pub fn prepare(&self, folder: &Path) -> Result<(Document, String)> {
        match &self.input {
            Input::File(path) => Ok((tools::load(path)?, path.to_string_lossy().into_owned())),
            Input::Generated(make, format) => {
                let (document, name) = (make()?, format!("input.{}", format.extension().unwrap_or_default()));
                tools::save(&document, *format, &folder.join(&name))?;
                if self.options.iter().any(|option| option == "--symmetry") {
                    let swap = serde_json::json!({"a": "b", "b": "a"});
                    let names: Vec<&str> = document.alphabet().names().collect();
                    let turn: serde_json::Value =
                        names.iter().zip(names.iter().cycle().skip(1)).map(|(&a, &b)| (a, b)).collect();
                    let group = serde_json::json!([{"letters": swap, "outputs": swap}, {"letters": turn, "outputs": turn}]);
                    std::fs::write(folder.join("group.json"), group.to_string())?;
                }
                Ok((document, name))
            }
        }
    }
}

fn case(
    group: &'static str,
    name: String,
    input: Input,
    options: &str,
    output: Format,
    peers: &'static [Peer],
) -> Case {
    Case {
        group,
        name,
        input,
        options: options.split_whitespace().map(String::from).collect(),
        output,
        peers,
        on_one_thread: false,
    }
}

pub fn generated() -> Vec<Case> {
    const DFA_PEERS: &[Peer] = &[Peer::Foma, Peer::OpenFst];
    const RESIDUALS: &[Peer] = &[Peer::MataForward];
    type Family = (&'static str, usize, fn(usize) -> Document, &'static str, Format, &'static [Peer]);
    let families: [Family; 12] = [
        (
            "n-th from the right, residuals",
            14,
            families::nth_from_right,
            "--method residuals",
            Format::Mata,
            RESIDUALS,
        ),
        (
            "byte patterns, residuals",
            10,
            |n| families::patterns(n, 1),
            "--method residuals",
            Format::Mata,
            RESIDUALS,
        ),
        ("byte patterns, best", 10, |n| families::patterns(n, 1), "", Format::Mata, &[]),
        (
            "random NFA, simulation",
            500,
            |n| families::random_nfa(n, 1),
            "--method simulation",
            Format::Mata,
            &[Peer::MataSimulation],
        ),
        ("random DFA, dfa", 100_000, |n| families::random_dfa(n, 1), "--to dfa", Format::Att, DFA_PEERS),
        ("chain, dfa", 100_000, families::chain, "--to dfa", Format::Att, DFA_PEERS),
        ("word list, dfa", 30_000, |n| families::word_list(n, 1), "--to dfa", Format::Att, DFA_PEERS),
        (
            "word list, residuals",
            30_000,
            |n| families::word_list(n, 1),
            "--method residuals",
            Format::Mata,
            RESIDUALS,
        ),
        ("hidden basis, weighted", 10, |n| families::hidden_basis(n, 30, 1).1, "", Format::Json, &[]),
        (
            "first repeat, symmetric",
            12,
            |n| families::first_repeat(n).0,
            "--symmetry group.json",
            Format::Json,
            &[],
        ),
        (
            "first repeat, group sought",
            12,
            |n| families::shuffled(&families::first_repeat(n).0, 1),
            "--to symmetric",
            Format::Json,
            &[],
        ),
        (
            "random DFA, group sought",
            10_000,
            |n| families::random_dfa(n, 1),
            "--to symmetric",
            Format::Json,
            &[],
        ),
    ];
    let mut cases = Vec::new();
    for (group, size, make, options, format, peers) in families {
        cases.extend([size, 10 * size].map(|n| {
            let input = Input::Generated(Box::new(move || Ok(make(n))), format);
            Case { on_one_thread: n > size, ..case(group, format!("n = {n}"), input, options, format, peers) }
        }));
    }
    type Large = (&'static str, fn(usize, u64) -> Document);
    let large: [Large; 2] =
        [("rule set, best", families::rule_set), ("Levenshtein, best", families::levenshtein)];
    for (group, make) in large {
        cases.extend([10_000, 100_000, 1_000_000].map(|n| {
            let input = Input::Generated(Box::new(move || Ok(make(n, 1))), Format::Mata);
            Case {
                on_one_thread: n > 10_000,
                ..case(group, format!("n = {n}"), input, "", Format::Mata, &[])
            }
        }));
    }
    let single = |group, size: usize, make: fn(usize) -> Document, options, format, peers| Case {
        on_one_thread: true,
        ..case(
            group,
            format!("n = {size}"),
            Input::Generated(Box::new(move || Ok(make(size))), format),
            options,
            format,
            peers,
        )
    };
    let moore = |states| families::random_moore(states, 1);
    cases.extend([
        single(
            "n-th from the right, dfa",
            20,
            families::nth_from_right,
            "--to dfa",
            Format::Att,
            &[Peer::Foma],
        ),
        single("random Moore, weighted", 2000, moore, "--to weighted", Format::Json, &[Peer::FlintModular]),
        single("large random Moore, weighted", 8000, moore, "--to weighted", Format::Json, &[]),
    ]);
    let counter =
        || Ok(read(b"a{0,49}|a{51,}", &ReadOptions::default().input_format(Format::Regex))?.into_document());
    let search = case(
        "local search, best",
        "all lengths but 50".to_owned(),
        Input::Generated(Box::new(counter), Format::Mata),
        "",
        Format::Mata,
        &[],
    );
    cases.push(Case { on_one_thread: true, ..search });
    if !Path::new(DICTIONARY).exists() {
        println!("wamerican: skipped; apt-get install wamerican");
        return cases;
    }
    let trie = || {
        Ok(read(&std::fs::read(DICTIONARY)?, &ReadOptions::default().input_format(Format::Words))?
            .into_document())
    };
    for (group, options, format, peers) in [
        ("wamerican, dfa", "--to dfa", Format::Att, DFA_PEERS),
        ("wamerican, residuals", "--method residuals", Format::Mata, RESIDUALS),
        ("wamerican, over GF(2)", "--field 2", Format::Json, &[]),
    ] {
        cases.push(Case {
            on_one_thread: true,
            ..case(group, "trie".to_owned(), Input::Generated(Box::new(trie), format), options, format, peers)
        });
    }
    cases
}

/// The jobs on each NFA of a folder. Files that hold none are passed over.
pub fn corpus(folder: &Path) -> Result<Vec<Case>> {
    let mut paths = std::fs::read_dir(folder.canonicalize()?)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        tools::load(path)
            .is_ok_and(|document| matches!(succinct_automata::run(&document, &[]), Ok(Output::Bool(_))))
    });
    paths.sort();
    let jobs: [(&str, &str, Format, &[Peer]); 4] = [
        ("corpus, residuals", "--method residuals", Format::Mata, &[Peer::MataForward]),
        ("corpus, simulation", "--method simulation", Format::Mata, &[Peer::MataSimulation]),
        ("corpus, best", "", Format::Mata, &[Peer::MataAll]),
        ("corpus armc, weighted", "--to weighted", Format::Json, &[Peer::Flint]),
    ];
    let mut cases = Vec::new();
    for (group, options, output, peers) in jobs {
        for path in &paths {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            if output != Format::Json || name.starts_with("armc") {
                cases.push(case(group, name, Input::File(path.clone()), options, output, peers));
            }
        }
    }
    Ok(cases)
}
