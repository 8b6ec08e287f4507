//! Any text as a pattern, in the dialect that the variable `DIALECT` names, or else in each.

#![no_main]

use succinct_automata::Dialect;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let chosen: Option<Dialect> = std::env::var("DIALECT").ok().map(|name| name.parse().expect("a dialect"));
    for &dialect in Dialect::ALL.iter().filter(|&&dialect| chosen.is_none_or(|chosen| chosen == dialect)) {
        succinct_tests::exercise_pattern(dialect, text);
    }
});
