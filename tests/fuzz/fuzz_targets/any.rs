//! Any bytes, with the format told from the content.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| succinct_tests::exercise(None, bytes));
