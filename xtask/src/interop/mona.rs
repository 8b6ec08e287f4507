//! MONA's drawing of a formula must give the answers of its own table of transitions.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use succinct_automata::prelude::*;
use succinct_automata::run_named;
use succinct_tests::random::below;

use crate::tools::{load, output, save, words};

/// The words on which the two are compared.
const WORDS: usize = 200;

fn formula(rng: &mut Rng, depth: usize) -> String {
    let set = |rng: &mut Rng| ["A", "B", "C"][below(rng, 3)];
    match below(rng, if depth == 0 { 6 } else { 12 }) {
        0 => format!("{} sub {}", set(rng), set(rng)),
        1 => format!("x in {}", set(rng)),
        2 => format!("{} in {}", below(rng, 3), set(rng)),
        3 => format!("(all1 p: p in {} => p + {} notin {})", set(rng), 1 + below(rng, 2), set(rng)),
        4 => format!("(ex1 p: p < x & p in {})", set(rng)),
        5 => "b".to_owned(),
        6 => format!("~({})", formula(rng, depth - 1)),
        operator => format!(
            "({} {} {})",
            formula(rng, depth - 1),
            ["&", "|", "<=>"][operator % 3],
            formula(rng, depth - 1)
        ),
    }
}

/// The automaton as `mona -w` lists it.
struct Table<'a> {
    initial: &'a str,
    accepting: Vec<&'a str>,
    /// The source, a `0`, `1` or `X` for each track, and the target.
    transitions: Vec<[&'a str; 3]>,
}

impl<'a> Table<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let field = |key: &str| text.lines().find_map(|line| line.strip_prefix(key)).context(key.to_owned());
        let transition = |line: &'a str| {
            let (source, rest) = line.strip_prefix("State ")?.split_once(':')?;
            let (bits, target) = rest.split_once("-> state")?;
            Some([source, bits.trim(), target.trim()])
        };
        Ok(Self {
            initial: field("Initial state:")?.trim(),
            accepting: field("Accepting states:")?.split_whitespace().collect(),
            transitions: text.lines().filter_map(transition).collect(),
        })
    }

    fn accepts(&self, word: &[Vec<bool>]) -> Result<bool> {
        let mut state = self.initial;
        for letter in word {
            let fits = |bits: &str| {
                bits.chars().zip(letter).all(|(bit, &value)| bit == 'X' || (bit == '1') == value)
            };
            let taken = self.transitions.iter().find(|[source, bits, _]| *source == state && fits(bits));
            state = taken.context("MONA's table lacks a transition")?[2];
        }
        Ok(self.accepting.contains(&state))
    }
}

pub fn trial(rng: &mut Rng, folder: &Path) -> Result<()> {
    std::fs::write(folder.join("f.mona"), format!("var2 A, B, C; var1 x; var0 b;\n{};\n", formula(rng, 3)))?;
    // Without -u, MONA has don't-care states.
    let flags = if rng.bool() { vec!["mona", "-q", "-u"] } else { vec!["mona", "-q"] };
    let mona = |flag: &str| output(&words(&[&flags[..], &[flag, "f.mona"]].concat()), folder);
    std::fs::write(folder.join("theirs.dot"), mona("-gw")?)?;
    let listing = mona("-w")?;
    let table = Table::parse(&listing)?;
    let drawn = load(&folder.join("theirs.dot"))?;
    save(reduce(&drawn, &Options::default().effort(1))?.document(), Format::Dot, &folder.join("ours.dot"))?;
    let back = load(&folder.join("ours.dot"))?;
    let tracks = table.transitions.first().map_or(0, |transition| transition[1].len());
    for _ in 0..WORDS {
        let word: Vec<Vec<bool>> =
            (0..below(rng, 7)).map(|_| (0..tracks).map(|_| below(rng, 3) == 0).collect()).collect();
        let spell = |letter: &Vec<bool>| {
            let literals =
                (1..).zip(letter).map(|(track, &bit)| format!(" & {}a{track}", if bit { "" } else { "!" }));
            format!("true{}", literals.collect::<String>())
        };
        let letters = Vec::from_iter(word.iter().map(spell));
        let theirs = Output::Bool(table.accepts(&word)?);
        ensure!(
            [&drawn, &back].iter().all(|ours| run_named(ours, &letters) == theirs),
            "MONA gives {theirs} on {letters:?}"
        );
    }
    Ok(())
}
