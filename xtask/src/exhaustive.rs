//! `best` against brute force, on every language over two letters with a complete DFA of a few states.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use rayon::prelude::*;
use succinct_automata::base::{Dfa, StateId};
use succinct_automata::prelude::*;
use succinct_tests::random::{document, pairs};

/// A minimal complete DFA in breadth-first order: for each state, its output and its two successors.
type Language = Vec<(bool, [u8; 2])>;

/// The language of a DFA of up to eight states, by code that shares nothing with the library.
fn language(
    start: usize,
    accepts: impl Fn(usize) -> bool,
    step: impl Fn(usize, usize) -> usize,
    states: usize,
) -> Language {
    let mut class: [usize; 8] = std::array::from_fn(|q| usize::from(q < states && accepts(q)));
    for _ in 0..states {
        let keys: [usize; 8] = std::array::from_fn(|q| {
            if q < states { class[q] * 64 + class[step(q, 0)] * 8 + class[step(q, 1)] } else { usize::MAX }
        });
        let refined = keys.map(|key| keys.iter().position(|&other| other == key).unwrap_or(0));
        if std::mem::replace(&mut class, refined) == refined {
            break;
        }
    }
    let (mut order, mut language) = (vec![class[start]], Language::new());
    while let Some(&state) = order.get(language.len()) {
        let successors = [0, 1].map(|letter| {
            let target = class[step(state, letter)];
            order.iter().position(|&known| known == target).unwrap_or_else(|| {
                order.push(target);
                order.len() - 1
            }) as u8
        });
        language.push((accepts(state), successors));
    }
    language
}

/// The languages of all NFAs with `n` states, as far as their DFAs have at most `limit`.
fn nfa_languages(n: usize, limit: usize) -> Vec<Language> {
    let sets = 1usize << n;
    let of_transitions = |code: usize| {
        let targets = move |q: usize, letter: usize| code >> (n * (2 * q + letter)) & (sets - 1);
        let steps: Vec<[usize; 2]> = (0..sets)
            .map(|set| {
                [0, 1].map(|a| (0..n).filter(|q| set >> q & 1 == 1).fold(0, |all, q| all | targets(q, a)))
            })
            .collect();
        // Up to renaming, the initial states are the first few.
        let choices = (n.min(1)..=n)
            .flat_map(|initial| (0..sets).map(move |accepting| ((1 << initial) - 1, accepting)));
        let languages = choices.map(|(initial, accepting)| {
            language(initial, |set| set & accepting != 0, |set, a| steps[set][a], sets)
        });
        languages.filter(|language| language.len() <= limit).collect::<std::collections::HashSet<_>>()
    };
    (0..1usize << (2 * n * n)).into_par_iter().flat_map_iter(of_transitions).collect()
}

pub fn run(states: usize) -> Result<()> {
    let mut fewest: HashMap<Language, usize> = HashMap::new();
    for n in 0..states {
        nfa_languages(n, states).into_iter().for_each(|language| _ = fewest.entry(language).or_insert(n));
    }
    // What no smaller NFA accepts needs as many states as the DFA has.
    for (code, accepting) in (0..states.pow(2 * states as u32))
        .flat_map(|code| (0..1 << states).map(move |accepting| (code, accepting)))
    {
        let step = |q: usize, a: usize| code / states.pow((2 * q + a) as u32) % states;
        fewest.entry(language(0, |q| accepting >> q & 1 == 1, step, states)).or_insert(states);
    }
    let judge = |(language, &least): (&Language, &usize)| {
        let transitions = pairs(language.len(), 2)
            .map(|(q, a)| (q, a, StateId::new(language[q.index()].1[a.index()].into())));
        let input = document(
            2,
            Dfa::new(2, false, language.iter().map(|state| state.0), Some(StateId::new(0)), transitions)?,
        );
        let result = reduce(&input, &Options::default())?;
        let (found, bound) = (result.document().state_count(), result.lower_bound());
        ensure!(
            bound <= least && least <= found,
            "{language:?}: bound {bound}, true minimum {least}, found {found}"
        );
        ensure!(
            equivalent(&input, result.document(), &mut Budget::default())?.is_none(),
            "{language:?}: the result differs"
        );
        Ok((found == least, bound == least))
    };
    let verdicts = fewest.par_iter().map(judge).collect::<Result<Vec<_>>>()?;
    let (met, proven) = (
        verdicts.iter().filter(|verdict| verdict.0).count(),
        verdicts.iter().filter(|verdict| verdict.1).count(),
    );
    println!(
        "{} languages: no bound exceeds the minimum; best meets it on {met}, and the bound on {proven}",
        verdicts.len()
    );
    Ok(())
}

#[test]
fn no_bound_exceeds_the_minimum_up_to_three_states() {
    run(3).unwrap();
}
