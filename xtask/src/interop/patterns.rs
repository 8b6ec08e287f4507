//! Node and `pcre2test` must match what we read from a pattern, and what we write for them.

use std::path::Path;

use anyhow::{Result, ensure};
use fastrand::Rng;
use succinct_automata::formats::Cause;
use succinct_automata::operations::to_pattern;
use succinct_automata::prelude::*;
use succinct_automata::{Dialect, Match, Pattern, read_patterns, run_named};
use succinct_tests::patterns::{Expression, texts};

use crate::tools::{output, words};

const PATTERNS_PER_SEED: usize = 25;

/// Prints for each word whether the pattern matches.
const NODE_SCRIPT: &str = r"
const [pattern, flags, words] = JSON.parse(require('fs').readFileSync('input.json'));
console.log(words.map(word => +new RegExp(pattern, flags).test(word)).join(''));";

/// Atoms whose meaning depends on the dialect.
fn atoms(dialect: Dialect) -> Vec<&'static str> {
    let own = match dialect {
        Dialect::Pcre => {
            r"\Z \z \A \R \h \V \N [[:upper:]] [[:^alpha:]] \Q-\E \x{e9} \p{Lu} []k] (?-i)K a*+ (?:a|ak)?+ "
        }
        _ => r"[^] [] \cJ \u00e9 \x4b [\w-a] \12 a{,1} \- [\b-\r]",
    };
    r"$ ^ \s \S \w \W \d . k É [^k] [a-z] [^\W] [\s\d] \b".split(' ').chain(own.split(' ')).collect()
}

/// Whether the engine finds the pattern in each word. `None` if it refuses the pattern.
fn search(
    dialect: Dialect,
    pattern: &str,
    flags: &str,
    texts: &[String],
    folder: &Path,
) -> Result<Option<Vec<bool>>> {
    if dialect == Dialect::JavaScript {
        std::fs::write(folder.join("input.json"), serde_json::to_string(&(pattern, flags, texts))?)?;
        let printed = output(&words(&["node", "-e", NODE_SCRIPT]), folder)?;
        return Ok(Some(printed.trim().chars().map(|answer| answer == '1').collect()));
    }
    let hex: String = pattern.bytes().map(|byte| format!("{byte:02x}")).collect();
    let line = |text: &String| {
        text.chars().map(|own| format!("\\x{{{:x}}}", u32::from(own))).collect::<String>() + "\\\n"
    };
    let modifiers = format!("{flags},hex,utf,no_start_optimize,no_auto_possess");
    let lines: String = texts.iter().map(line).collect();
    std::fs::write(
        folder.join("input.txt"),
        format!("/{hex}/{}\n{lines}", modifiers.trim_start_matches(',')),
    )?;
    let printed = output(&words(&["pcre2test", "-q", "input.txt"]), folder)?;
    let answers = printed.lines().filter(|line| line.starts_with(" 0:") || *line == "No match");
    Ok(Some(answers.map(|line| line != "No match").collect())
        .filter(|_| !printed.contains("lookbehind assertion")))
}

pub fn trial(dialect: Dialect, rng: &mut Rng, folder: &Path) -> Result<()> {
    let texts = texts(&['a', 'b', '-', '\n', '\r', 'K', '\u{212a}', 'é', '\u{a0}', '1'], 3);
    let groups: &[&str] =
        if dialect == Dialect::Pcre { &["=", "!", "<=", "<!", ">"] } else { &["=", "!", "<=", "<!"] };
    let atoms = atoms(dialect);
    for _ in 0..PATTERNS_PER_SEED {
        let shared = Expression::random(rng, 3, groups).to_string().replace(r"\W", ".");
        let vary = |own: char| {
            if own == '.' { format!("(?:{})", atoms[rng.usize(..atoms.len())]) } else { own.into() }
        };
        let pattern: String = shared.chars().map(vary).collect();
        let flags: String = "ims".chars().filter(|_| rng.u8(..3) == 0).collect();
        let (matching, anchored) = match rng.bool() {
            true => (Match::Anywhere, pattern.clone()),
            false => (Match::Whole, format!(r"(?<![\s\S])(?:{pattern})(?![\s\S])")),
        };
        let options = ReadOptions::default().dialect(dialect).matching(matching);
        let document = match read_patterns(&[Pattern::new(&pattern).flags(&flags)], &options) {
            Err(error) if error.cause() == Cause::Unsupported && error.message().contains("atomic") => {
                continue;
            }
            reading => reading?.into_document(),
        };
        let accepts = |text: &String| {
            run_named(&document, &Vec::from_iter(text.chars().map(String::from))) == Output::Bool(true)
        };
        let ours = Vec::from_iter(texts.iter().map(accepts));
        let written =
            to_pattern(&document, &WriteOptions::default().dialect(dialect), &mut Budget::default())?;
        let written = format!("^(?:{})(?![\\s\\S])", written.text());
        let own_flags = if dialect == Dialect::JavaScript { "u" } else { "" };
        for (pattern, flags) in [(&anchored, &*flags), (&written, own_flags)] {
            if let Some(theirs) = search(dialect, pattern, flags, &texts, folder)? {
                ensure!(theirs.len() == ours.len(), "no answers for /{pattern}/{flags}");
                let apart =
                    texts.iter().zip(ours.iter().zip(theirs)).find(|(_, (ours, theirs))| *ours != theirs);
                ensure!(apart.is_none(), "/{pattern}/{flags}: {apart:?}");
            }
        }
    }
    Ok(())
}
