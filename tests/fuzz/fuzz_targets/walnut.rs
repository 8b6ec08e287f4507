//! Any bytes as the format walnut.

#![no_main]

use succinct_automata::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| succinct_tests::exercise(Some(Format::Walnut), bytes));
