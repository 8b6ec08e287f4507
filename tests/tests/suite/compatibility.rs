//! Files of each format version, which every later release must open whole. Never edit the fixtures.

use succinct_automata::prelude::*;
use succinct_tests::families::{broker, first_repeat};

use crate::{parse, path};

#[test]
fn format_1_opens_with_its_proofs() {
    let fixture = |name: String| std::fs::read(path("data/format-1").join(name)).unwrap();
    let input = parse(fixture("input.mata".into()));
    for &kind in Kind::ALL {
        let (result, report) = (
            parse(fixture(format!("{kind}.json"))),
            Report::from_json(&fixture(format!("{kind}.report.json"))).unwrap(),
        );
        assert_eq!((result.kind(), report.kind()), (kind, kind));
        assert_eq!(check(&input, &result, &report, &mut Budget::default()).unwrap(), Verdict::Holds);
    }
    for (name, original) in [("bits.json", "bits.mata"), ("tracks.json", "tracks.txt")] {
        let original = parse(crate::dialects::content(original));
        let format = if name == "bits.json" { Format::Mata } else { Format::Walnut };
        assert_eq!(crate::text(&parse(fixture(name.into())), format), crate::text(&original, format));
    }
}

#[test]
fn format_2_opens_whole() {
    let fixture = |name: &str| std::fs::read_to_string(path("data/format-2").join(name)).unwrap();
    for (name, input) in [("pairs.json", broker(2)), ("letters.json", first_repeat(3).0)] {
        let result = parse(fixture(name));
        assert_eq!((result.kind(), result.is_mealy()), (Kind::Symmetric, input.is_mealy()));
        crate::assert_equivalent(&result, &input);
        crate::assert_equivalent(&parse(crate::text(&result, Format::Json)), &input);
    }
    for (old, new, fault) in [
        ("\"by\": \"g1\"", "\"by\": \"g9\"", "is not in `elements`"),
        ("\"letters\": [[0,1]]", "\"letters\": [[0,3]]", "a position below 3"),
        ("\"letters\": [[0,1]]", "\"letters\": [[0,1],[1,2]]", "stands twice"),
        ("[\"g1\", \"g2\"]", "[\"g2\"]", "is not in the group"),
    ] {
        let error =
            read(fixture("letters.json").replace(old, new).as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.message().contains(fault) && error.line().is_some(), "{error}");
    }
}
