//! Any bytes as the format json.

#![no_main]

use succinct_automata::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| succinct_tests::exercise(Some(Format::Json), bytes));
