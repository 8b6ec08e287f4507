//! Any bytes as the format regex.

#![no_main]

use succinct_automata::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| succinct_tests::exercise(Some(Format::Regex), bytes));
