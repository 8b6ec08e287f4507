//! The tests that span several crates, in one binary so that they link once.

mod bad_input;
mod best;
mod bounds;
mod compatibility;
mod construction;
mod counting;
mod custom;
mod dialects;
mod drawings;
mod forged;
mod grammars;
mod guards;
mod kinds;
mod large;
mod lattices;
mod learning;
mod mealy;
mod minimize;
mod monads;
mod neighbours;
mod nulls;
mod operations;
mod outputs;
mod outside;
mod paper;
mod patterns;
mod refutations;
mod reuse;
mod round_trip;
mod scale;
mod symmetries;
mod unsound;
mod verdicts;
mod written;

use std::path::{Path, PathBuf};

use fastrand::Rng;
use succinct_automata::base::Letter;
use succinct_automata::prelude::*;

/// Runs a property on the seeds up to `count`, and names the seed on which it fails.
fn for_seeds(count: u64, property: impl Fn(&mut Rng)) {
    for seed in 0..count {
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| property(&mut Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "the property fails on seed {seed}");
    }
}

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn parse(text: impl AsRef<[u8]>) -> Document {
    parse_with(text, &ReadOptions::default())
}

fn parse_with(text: impl AsRef<[u8]>, options: &ReadOptions) -> Document {
    let reading = read(text.as_ref(), options);
    reading
        .unwrap_or_else(|error| panic!("{error} in\n{}", String::from_utf8_lossy(text.as_ref())))
        .into_document()
}

fn regex(pattern: &str) -> Document {
    parse_with(pattern, &ReadOptions::default().input_format(Format::Regex))
}

fn example(name: &str) -> Document {
    parse(std::fs::read(path("../examples").join(name)).unwrap())
}

fn case(name: &str) -> Document {
    parse(std::fs::read(path("data/cases").join(name)).unwrap())
}

fn text(document: &Document, format: Format) -> String {
    let mut bytes = Vec::new();
    write(document, format, &WriteOptions::default(), &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn report(reduction: &Reduction) -> String {
    let mut bytes = Vec::new();
    reduction.write_report(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_equivalent(left: &Document, right: &Document) {
    assert_eq!(equivalent(left, right, &mut Budget::default()).unwrap(), None);
}

/// Reduces, and holds the result against the input: by the checker, and apart from it by running short words.
fn reduced(input: &Document, options: &Options) -> Reduction {
    let reduction = reduce(input, options).unwrap();
    let (result, letters) = (reduction.document(), input.alphabet().len());
    let verdict = check(
        input,
        result,
        &Report::from_json(report(&reduction).as_bytes()).unwrap(),
        &mut Budget::default(),
    );
    assert_eq!(verdict.unwrap(), Verdict::Holds);
    let field = if let Automaton::Weighted(weighted) = result.automaton() {
        weighted.monad().field()
    } else {
        Field::RATIONAL
    };
    let value = |output: Output| output.to_weight().map(|weight| field.element(&weight)).ok_or(output);
    for word in succinct_tests::random::words(letters, [5, 5, 4, 3].get(letters).copied().unwrap_or(1)) {
        let word: Vec<Letter> = word.iter().map(|class| Letter::new(class.index())).collect();
        assert_eq!(value(run(result, &word).unwrap()), value(run(input, &word).unwrap()), "{word:?}");
    }
    reduction
}

fn to(kind: Kind, method: Method) -> Options {
    Options::default().to(kind).method(method)
}

fn states(reduction: &Reduction) -> usize {
    reduction.document().state_count()
}
