//! The report, format 1: a result's figures and the words of its proof.

use std::borrow::Cow;
use std::io::{self, Write};

use succinct_check::schema::{self, Listed, WordTree};
use succinct_core::kernel::IndexSet;
use succinct_core::{Alphabet, Class, Stop, Words};
use succinct_formats::Kind;
use succinct_generators::kernel::{Layer, Reason};
use succinct_generators::{Bound, Cases, Proof};
use succinct_minimize::Direction;

use crate::Reduction;

/// Words that are written out in full take quadratic space for a long chain. Past this many letters they are
/// written as trees, and only a part of them in full.
const MAX_LETTERS: u64 = 20_000_000;
const SHORTENED_LETTERS: u64 = 100_000;

/// How a report names the end of a search.
pub fn stop_name(stop: Option<Stop>) -> &'static str {
    match stop {
        None => "finished",
        Some(Stop::Memory) => "memory-limit",
        Some(Stop::Time) => "time-limit",
        Some(Stop::Interrupt) => "interrupt",
        Some(_) => "effort",
    }
}

impl Reduction {
    /// Writes the report as JSON.
    pub fn write_report(&self, out: &mut dyn Write) -> io::Result<()> {
        let document = self.document();
        let alphabet = document.alphabet();
        let proof = self.proof();
        let mut bounds = Vec::from_iter(self.bounds().iter().filter_map(|own| bound(own, alphabet)));
        let mut listed = Cow::Borrowed(proof);
        if proof.prefixes().letters() + proof.suffixes().letters() > MAX_LETTERS {
            listed = Cow::Owned(shorten(proof, document.kind()));
            let schema::Proof { prefixes, suffixes } = words(proof, alphabet);
            bounds.push(schema::Bound {
                kind: "table".to_owned(),
                lower_bound: proof.lower_bound(),
                prefix_tree: prefixes.0,
                suffix_tree: suffixes.0,
                ..schema::Bound::default()
            });
        }
        let scope = self.scope();
        let fields = schema::Fields {
            format: 1,
            kind: document.kind().to_string(),
            field: scope.field().map(|field| field.to_string()),
            group: scope.group().map(Vec::from),
            alphabet: scope.alphabet().map(Vec::from),
            zero_apart: scope.keeps_zero_apart(),
            method: Some(self.method().to_string()),
            states: document.state_count(),
            size: Some(document.size()),
            lower_bound: listed.lower_bound(),
            smallest: Some(self.is_smallest()),
            stop: Some(stop_name(self.stop()).to_owned()),
            proof: Some(words(&listed, alphabet)),
            bounds,
            certificate: self.certificate.clone(),
        };
        fields.write(out)
    }
}

fn words(proof: &Proof, alphabet: &Alphabet) -> schema::Proof {
    schema::Proof {
        prefixes: Listed(tree(proof.prefixes(), Direction::Forward, alphabet)),
        suffixes: Listed(tree(proof.suffixes(), Direction::Backward, alphabet)),
    }
}

fn bound(own: &Bound, alphabet: &Alphabet) -> Option<schema::Bound> {
    let shown_by = |kind: &str, proof: &Proof| {
        let schema::Proof { prefixes, suffixes } = words(proof, alphabet);
        schema::Bound {
            kind: kind.to_owned(),
            lower_bound: own.lower_bound(),
            prefixes,
            suffixes,
            ..schema::Bound::default()
        }
    };
    let plain = |kind: &str, letters: &[Class]| schema::Bound {
        kind: kind.to_owned(),
        lower_bound: own.lower_bound(),
        letters: alphabet.spell(letters).into_iter().map(String::from).collect(),
        ..schema::Bound::default()
    };
    let by_cases = |kind: &str, cases: &Cases| schema::Bound {
        letter: cases.letters.get(cases.letter).map(|&class| alphabet.spell(&[class])[0].to_owned()),
        cases: cases.cases.iter().map(case).collect(),
        ..plain(kind, &cases.letters)
    };
    Some(match own {
        Bound::Cycles(cases) => by_cases("cycles", cases),
        Bound::Refutation(cases) => schema::Bound { encoding: Some(1), ..by_cases("refutation", cases) },
        Bound::Layers(own) => schema::Bound {
            layers: own.layers.iter().map(|one| layer(one, own.letters.len())).collect::<Option<_>>()?,
            ..plain("layers", &own.letters)
        },
        Bound::Fooling(proof) => shown_by("fooling", proof),
        Bound::Antichain(proof) => shown_by("antichain", proof),
        Bound::Pumping(proof, class) => schema::Bound {
            letter: Some(alphabet.spell(&[*class])[0].to_owned()),
            ..shown_by("pumping", proof)
        },
        Bound::Sum(parts) => schema::Bound {
            parts: parts.iter().map(|part| bound(part, alphabet)).collect::<Option<_>>()?,
            ..plain("sum", &[])
        },
        _ => return None,
    })
}

fn case((cycles, reason): &(Vec<usize>, Reason)) -> schema::Case {
    let case = schema::Case { cycles: cycles.clone(), ..schema::Case::default() };
    match reason.clone() {
        Reason::Branch(pair) => schema::Case { word: Some(pair), ..case },
        Reason::Refuted { pinned, cells, lemmas } => schema::Case { pinned, cells, lemmas, ..case },
    }
}

/// Within a layer, each letter is named by its number.
fn layer(own: &Layer, letters: usize) -> Option<schema::Layer> {
    let numbers = (0..letters + own.entries.len() + own.exits.len()).map(|letter| letter.to_string());
    let bound = bound(&own.bound, &Alphabet::new(numbers).ok()?)?;
    Some(schema::Layer { entries: own.entries.clone(), exits: own.exits.clone(), bound })
}

/// A proof with few letters. Any part of a fooling set is one; other tables show nothing in part.
fn shorten(proof: &Proof, kind: Kind) -> Proof {
    if !matches!(kind, Kind::Nfa | Kind::Universal) {
        return Proof::default();
    }
    let [prefixes, suffixes] =
        [proof.prefixes(), proof.suffixes()].map(|words| words.fold(0u64, |length, _| length + 1));
    let mut letters = 0;
    let fits = |pair: &usize| {
        letters += prefixes[*pair] + suffixes[*pair];
        letters <= SHORTENED_LETTERS
    };
    let count = (0..prefixes.len()).take_while(fits).count();
    Proof::new(count, proof.prefixes().select(0..count), proof.suffixes().select(0..count))
}

/// Words as a tree that grows in this direction: at the end of a prefix, and at the start of a suffix.
fn tree(words: &Words, direction: Direction, alphabet: &Alphabet) -> WordTree {
    let mut nodes = IndexSet::default();
    let mut extend =
        |&parent: &u32, class: Class| nodes.insert_full((parent, class.index() as u32)).0 as u32 + 1;
    let follow = |word: Vec<Class>| match direction {
        Direction::Forward => word.into_iter().fold(0, |node, class| extend(&node, class)),
        Direction::Backward => word.into_iter().rfold(0, |node, class| extend(&node, class)),
    };
    let words = match words.is_reversed() == (direction == Direction::Backward) {
        true => words.pruned().fold(0, extend),
        false => words.iter().map(follow).collect(),
    };
    let letters = Class::all(alphabet.class_count()).map(|class| alphabet.spell(&[class])[0].to_owned());
    WordTree { letters: letters.collect(), nodes: nodes.into_iter().collect(), words }
}
