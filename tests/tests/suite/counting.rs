//! Concatenation, star, reversal, counts and random words, against lists of words.

use std::collections::{BTreeMap, BTreeSet};

use succinct_automata::operations::*;
use succinct_automata::prelude::*;
use succinct_automata::{digest, run_named};
use succinct_tests::patterns::{Expression, texts};

use crate::{for_seeds, parse, regex};

const LENGTH: usize = 5;

fn listed(document: &Document) -> BTreeSet<String> {
    let accepts = |text: &String| {
        run_named(document, &Vec::from_iter(text.chars().map(String::from))) == Output::Bool(true)
    };
    texts(&['a', 'b'], LENGTH).into_iter().filter(accepts).collect()
}

/// A language over `a` and `b`, in any kind that accepts and rejects.
fn language(rng: &mut fastrand::Rng) -> Document {
    let given = regex(&format!("(?=[ab]*$){}", Expression::random(rng, 3, &[])));
    let kind = [Kind::Dfa, Kind::Nfa, Kind::Universal, Kind::Afa, Kind::Boolean][rng.usize(..5)];
    let result = reduce(&given, &Options::default().to(kind).effort(0)).unwrap().into_document();
    let [before, after] = [&given, &result].map(|own| digest(own, &mut Budget::default()).unwrap());
    assert_eq!(before, after);
    if rng.bool() { result } else { given }
}

fn joined(left: &BTreeSet<String>, right: &BTreeSet<String>) -> BTreeSet<String> {
    let all = left.iter().flat_map(|first| right.iter().map(move |second| format!("{first}{second}")));
    all.filter(|word| word.len() <= LENGTH).collect()
}

#[test]
fn each_operation_gives_the_words_that_it_should() {
    for_seeds(150, |rng| {
        let budget = &mut Budget::default();
        let (left, right) = (language(rng), language(rng));
        let (ours, theirs) = (listed(&left), listed(&right));
        assert_eq!(listed(&concatenation(&left, &right, budget).unwrap()), joined(&ours, &theirs));
        assert_eq!(listed(&symmetric_difference(&left, &right, budget).unwrap()), &ours ^ &theirs);
        let reversed = ours.iter().map(|word| word.chars().rev().collect()).collect();
        assert_eq!(listed(&reversal(&left, budget).unwrap()), reversed);
        let rounds = (0..LENGTH).fold(BTreeSet::from([String::new()]), |all, _| &all | &joined(&all, &ours));
        assert_eq!(listed(&star(&left, budget).unwrap()), rounds);
        for length in 0..=LENGTH {
            let own = Vec::from_iter(ours.iter().filter(|word| word.len() == length));
            assert_eq!(count_words_of_length(&left, length, budget).unwrap(), own.len().into());
            let drawn = Vec::from_iter(random_words(&left, length, 1, budget).unwrap().take(5));
            assert_eq!(drawn.len(), if own.is_empty() { 0 } else { 5 });
            assert!(drawn.iter().all(|word| own.contains(&&word.concat())));
        }
        let first = accepted_words(&left, Budget::default()).unwrap().take(300).count();
        let count = count_words(&left, budget).unwrap();
        assert_eq!(is_finite(&left, budget).unwrap(), count.is_some());
        assert_eq!(count.map_or(300u32.into(), |count| count.min(300u32.into())), BigUint::from(first));
        assert_eq!(is_empty(&left, budget).unwrap(), first == 0);
    });
}

#[test]
fn counts_are_exact_over_characters_and_assignments() {
    let budget = &mut Budget::default();
    let characters = BigUint::from(0x110000u32 - 0x800);
    assert_eq!(count_words(&regex("(?s).{20}"), budget).unwrap(), Some(characters.pow(20)));
    let late = regex("[ab]*a[ab]{60}");
    assert_eq!(count_words_of_length(&late, 100, budget).unwrap(), BigUint::from(2u32).pow(99));
    assert!(random_words(&late, 61, 0, budget).unwrap().take(20).all(|word| word[0] == "a"));
    let bits = parse("@NFA-bits\n%Initial p\n%Final q\np (a1 | a2) q\nq a3 r\n");
    assert_eq!(count_words(&bits, budget).unwrap(), Some(6u32.into()));
}

#[test]
fn random_words_are_uniform_and_repeat_with_their_seed() {
    let draw =
        |seed| random_words(&regex("aa|[ab]a|c[a-h]"), 2, seed, &mut Budget::default()).unwrap().take(10_000);
    let mut counts = BTreeMap::new();
    draw(0).for_each(|word| *counts.entry(word).or_insert(0) += 1);
    assert!(counts.len() == 10 && counts.values().all(|count| (880..1120).contains(count)), "{counts:?}");
    assert!(draw(1).eq(draw(1)) && draw(1).ne(draw(2)));
}
