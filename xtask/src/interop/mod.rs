//! Other tools and we must give the same answers on words: for the files that we write, and for those that they do.

mod inputs;
mod mona;
mod mosquitto;
mod patterns;
mod tikz;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde::Deserialize;
use succinct_automata::formats::OTHER_LETTER;
use succinct_automata::prelude::*;
use succinct_tests::random;

use crate::tools::{self, Tool, load, output, save, script};

const SEEDS: u64 = 40;

type Word = Vec<String>;

#[derive(Deserialize)]
struct Reply {
    answers: Vec<String>,
    words: Vec<Word>,
}

/// All words of up to three of these letters.
fn short_words<'a>(letters: impl Iterator<Item = &'a str>) -> Vec<Word> {
    let letters = Vec::from_iter(letters);
    let spell = |word: Vec<Class>| word.iter().map(|class| letters[class.index()].to_owned()).collect();
    random::words(letters.len(), 3).into_iter().map(spell).collect()
}

fn same_answers(document: &Document, words: &[Word], theirs: &[String]) -> Result<()> {
    ensure!(words.len() == theirs.len(), "the tool gave {} answers for {} words", theirs.len(), words.len());
    let alphabet = document.alphabet();
    for (word, theirs) in words.iter().zip(theirs) {
        let letters: Option<Vec<Letter>> =
            word.iter().map(|name| alphabet.letter(name).or(alphabet.letter(OTHER_LETTER))).collect();
        let ours =
            letters.map_or(Ok(Output::Bool(false)), |letters| succinct_automata::run(document, &letters))?;
        ensure!(ours.to_string() == *theirs, "on {word:?} we give {ours} and the tool {theirs}");
    }
    Ok(())
}

/// Has a tool run the words, and write the automaton to `back`.
fn ask(tool: &str, source: &str, words: &[Word], back: &str, folder: &Path) -> Result<Reply> {
    std::fs::write(folder.join("words.json"), serde_json::to_string(words)?)?;
    let printed = output(&script("answers.py", &[tool, source, "words.json", back]), folder)?;
    Ok(serde_json::from_str(printed.lines().last().unwrap_or_default())?)
}

/// The tool answers as we do on our file, and we answer as it does on its file.
fn exchange(tool: &str, document: &Document, format: Format, words: &[Word], folder: &Path) -> Result<()> {
    let [ours, back] =
        ["ours", "back"].map(|stem| format!("{stem}.{}", format.extension().unwrap_or_default()));
    save(document, format, &folder.join(&ours))?;
    let reply = ask(tool, &ours, words, &back, folder)?;
    same_answers(document, words, &reply.answers).context("on our file")?;
    same_answers(&load(&folder.join(back))?, &reply.words, &reply.answers).context("on the tool's file")
}

fn trial(tool: Tool, rng: &mut Rng, folder: &Path) -> Result<()> {
    let send = |name: &str, document: Document, format: Format| {
        exchange(name, &document, format, &short_words(document.alphabet().names()), folder)
    };
    match tool {
        Tool::Foma => {
            send("foma", inputs::nfa(rng, tool), Format::Foma)?;
            // With "any other letter": `z` is one, and so is a letter that foma's file does not name.
            ask("foma", &inputs::foma_expression(rng, 3), &[], "open.att", folder)?;
            let words = short_words(["a", "b", " ", "z"].into_iter());
            let open = load(&folder.join("open.att"))?;
            let theirs = ask("foma", "open.att", &words, "back.att", folder)?.answers;
            same_answers(&open, &words, &theirs)?;
            let reduced = reduce(&open, &Options::default().output_format(Format::Att).effort(1))?;
            same_answers(reduced.document(), &words, &theirs)?;
            exchange_open(reduced.document(), &words, folder)
        }
        Tool::Mona => mona::trial(rng, folder),
        Tool::Node => patterns::trial(succinct_automata::Dialect::JavaScript, rng, folder),
        Tool::Pcre => patterns::trial(succinct_automata::Dialect::Pcre, rng, folder),
        Tool::OpenFst => send("openfst", inputs::nfa(rng, tool), Format::Att),
        Tool::Mata => send("mata", inputs::nfa(rng, tool), Format::Mata),
        Tool::Graphviz => {
            send("graphviz", inputs::nfa(rng, tool), Format::Dot)?;
            std::fs::write(folder.join("drawn.dot"), inputs::drawing(rng))?;
            let words = short_words(["a", "b", "é"].into_iter());
            // Graphviz is asked about each, since it does not always read what it writes as the same graph.
            [["drawn.dot", "back.dot"], ["back.dot", "again.dot"]].iter().try_for_each(|[name, back]| {
                let theirs = ask("graphviz", name, &words, back, folder)?.answers;
                same_answers(&load(&folder.join(name))?, &words, &theirs)
            })
        }
        _ => {
            let dfa = reduce(&inputs::nfa(rng, tool), &Options::default().complete(true))?;
            send("dfa", dfa.into_document(), Format::PlainDot)?;
            send("moore", inputs::moore(rng), Format::PlainDot)?;
            send("mealy", inputs::mealy(rng), Format::PlainDot)
        }
    }
}

/// Only our file is held against foma, whose own drops a letter that is on no transition.
fn exchange_open(document: &Document, words: &[Word], folder: &Path) -> Result<()> {
    save(document, Format::Att, &folder.join("ours.att"))?;
    same_answers(document, words, &ask("foma", "ours.att", words, "back.att", folder)?.answers)
}

pub fn run() -> Result<()> {
    let mut all_agree = true;
    for tool in [
        Tool::OpenFst,
        Tool::Foma,
        Tool::Mata,
        Tool::Aalpy,
        Tool::Graphviz,
        Tool::Mona,
        Tool::Node,
        Tool::Pcre,
    ] {
        if tool.version().is_none() {
            println!("{tool:?}: skipped; {}", tool.install());
            continue;
        }
        let seeds = (0..SEEDS).try_for_each(|seed| {
            trial(tool, &mut Rng::with_seed(seed), &tools::scratch(&format!("interop/{tool:?}"))?)
                .with_context(|| format!("seed {seed}"))
        });
        match &seeds {
            Ok(()) => println!("{tool:?}: agrees on {SEEDS} seeds"),
            Err(error) => println!("{tool:?}: differs on {error:#}; the files are in target/interop"),
        }
        all_agree &= seeds.is_ok();
    }
    ensure!(all_agree, "a tool differs");
    match Tool::Latex.version() {
        Some(_) => tikz::compile(&tools::scratch("interop/tikz")?)?,
        None => println!("TikZ: skipped; {}", Tool::Latex.install()),
    }
    match Tool::Mosquitto.version() {
        Some(_) => mosquitto::learn(&tools::scratch("interop/mosquitto")?)?,
        None => println!("Mosquitto: skipped; {}", Tool::Mosquitto.install()),
    }
    if Tool::Package.version().and(Tool::Mata.version()).is_none() {
        println!("libmata's objects: skipped; {}", Tool::Package.install());
        return Ok(());
    }
    output(
        &tools::words(&[
            &tools::interpreter(),
            "-m",
            "pytest",
            "-q",
            "python/tests/test_peers.py",
            "-k",
            "libmata",
        ]),
        tools::root(),
    )?;
    println!("libmata's objects: agree");
    Ok(())
}
