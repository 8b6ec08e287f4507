//! `succinct-check` can be used by itself.

use succinct_check::{Budget, ReadOptions, Report, Verdict, check, read};

#[test]
fn it_needs_no_other_crate() {
    let [input, result] = ["0 1 a a\n1\n", "0 0 a a\n0\n"]
        .map(|text| read(text.as_bytes(), &ReadOptions::default()).unwrap().into_document());
    let report =
        Report::from_json(br#"{"format": 1, "kind": "dfa", "states": 1, "lower_bound": 1}"#).unwrap();
    assert_eq!(check(&input, &result, &report, &mut Budget::default()), Ok(Verdict::Differs(Vec::new())));
}
