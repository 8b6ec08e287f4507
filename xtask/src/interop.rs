//! Other tools load what we write, and must agree on it.

use std::path::Path;

use anyhow::{Result, ensure};
use succinct_automata::prelude::*;
use succinct_tests::families;

use crate::tools::{self, Tool, load, output, python, save, shell, words};

fn same(ours: &Document, theirs: &Path) -> Result<()> {
    let difference = equivalent(ours, &load(theirs)?, &mut Budget::default())?;
    ensure!(difference.is_none(), "the tool's automaton differs: {difference:?}");
    Ok(())
}

/// Has a tool take `result`, a reduction of `input`. Returns whether it applies.
fn exchange(tool: Tool, input: &Document, result: &Document, folder: &Path) -> Result<bool> {
    let file = |name: &str| folder.join(name);
    let accepts =
        matches!(result.kind(), Kind::Dfa | Kind::Nfa) && matches!(run_empty(result)?, Output::Bool(_));
    let named = result.alphabet().variables().is_none();
    match tool {
        Tool::OpenFst if accepts && named => {
            save(input, Format::Att, &file("input.att"))?;
            save(result, Format::Att, &file("result.att"))?;
            let compile = |name| {
                format!(
                    "fstcompile --isymbols=input.syms --osymbols=input.syms {name}.att | fstdeterminize > {name}.fst"
                )
            };
            output(
                &shell(&format!(
                    "{} && {} && fstequivalent input.fst result.fst && fstprint --isymbols=input.syms --osymbols=input.syms result.fst back.att",
                    compile("input"),
                    compile("result")
                )),
                folder,
            )?;
            same(input, &file("back.att"))?;
        }
        Tool::Foma if accepts && named => {
            save(result, Format::Att, &file("result.att"))?;
            output(
                &words(&[
                    "foma",
                    "-e",
                    "read att result.att",
                    "-e",
                    "minimize net",
                    "-e",
                    "write att > back.att",
                    "-s",
                ]),
                folder,
            )?;
            same(input, &file("back.att"))?;
        }
        Tool::Mata if accepts => {
            save(result, Format::Mata, &file("result.mata"))?;
            let printed = output(&python(&["mata", "load", "result.mata", "back.mata"]), folder)?;
            ensure!(
                printed.split_whitespace().nth(1) == Some(&result.state_count().to_string()),
                "Mata counts other states: {printed}"
            );
            // Mata numbers the letters of bit vectors in its own way.
            if named {
                same(input, &file("back.mata"))?;
            }
        }
        Tool::Aalpy if result.kind() == Kind::Dfa && named => {
            save(result, Format::PlainDot, &file("result.dot"))?;
            let text = std::fs::read_to_string(file("result.dot"))?;
            let kind = ["moore", "mealy"]
                .into_iter()
                .find(|kind| text.contains(&format!("={kind};")))
                .unwrap_or("dfa");
            output(&python(&["aalpy", kind, "result.dot", "back"]), folder)?;
            same(input, &file("back.dot"))?;
        }
        Tool::Graphviz => {
            save(result, Format::Dot, &file("result.dot"))?;
            let drawn = output(&words(&["dot", "-Tplain", "result.dot"]), folder)?;
            ensure!(
                drawn.lines().filter(|line| line.starts_with("node")).count() >= result.state_count(),
                "dot lost a node"
            );
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn run_empty(document: &Document) -> Result<Output> {
    Ok(succinct_automata::run(document, &[])?)
}

pub fn run() -> Result<()> {
    let files = ["examples/third-from-right.json", "examples/four-words.json", "examples/weights.json"]
        .into_iter()
        .map(String::from);
    let files = files.chain(
        ["bare.mata", "bits.mata", "words.timbuk", "acceptor.dot", "mealy.dot", "old.jff"]
            .map(|name| format!("tests/data/{name}")),
    );
    let mut inputs = files.map(|name| load(&tools::root().join(name))).collect::<Result<Vec<_>>>()?;
    inputs.extend([
        families::patterns(2, 1),
        families::word_list(12, 1),
        families::random_nfa(8, 1),
        families::random_dfa(12, 1),
    ]);
    let mut pairs = Vec::new();
    for input in &inputs {
        // Not every kind applies to every input.
        let results =
            Kind::ALL.iter().filter_map(|&kind| reduce(input, &Options::default().to(kind).effort(1)).ok());
        pairs.extend(
            results
                .filter(|result| result.document().size() < 10_000)
                .map(|result| (input, result.into_document())),
        );
    }
    for tool in [Tool::OpenFst, Tool::Foma, Tool::Mata, Tool::Aalpy, Tool::Graphviz] {
        if tool.version().is_none() {
            println!("{tool:?}: skipped; {}", tool.install());
            continue;
        }
        let mut count = 0;
        for (input, result) in
            pairs.iter().filter(|(_, result)| tool != Tool::Graphviz || result.size() < 200)
        {
            count += usize::from(exchange(tool, input, result, &tools::scratch("interop")?)?);
        }
        ensure!(count > 0, "{tool:?} was given nothing");
        println!("{tool:?}: agrees on {count} results");
    }
    Ok(())
}
