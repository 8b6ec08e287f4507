//! Any bytes as the formulas of bit-vector labels.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| succinct_tests::exercise_labels(bytes));
